//! One input as files that every contender can read, and the check that all answer alike.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use tempfile::TempDir;

use crate::rules::Rules;

pub const GRAMMAR_FILE: &str = "grammar.cfg";

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Task {
    /// The answer is 1 for a word of the language, else 0.
    Accept,
    /// The answer is the number of trees.
    Count,
}

pub struct Job {
    pub task: Task,
    folder: TempDir,
    /// For each file of words, who answered first, and what.
    first_answers: RefCell<HashMap<PathBuf, (String, Vec<String>)>>,
}

impl Job {
    /// The `checks` are short, so that a peer too slow for the `timed` words is still compared.
    pub fn new(task: Task, grammar: &str, checks: &[String], timed: &[String]) -> Result<Self> {
        let job = Self { task, folder: TempDir::new()?, first_answers: RefCell::default() };
        fs::write(job.grammar(), grammar)?;
        fs::write(job.folder().join("rules.txt"), Rules::read(grammar)?.listing())?;
        fs::write(job.checks(), checks.join("\n"))?;
        fs::write(job.timed(), timed.join("\n"))?;
        Ok(job)
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn grammar(&self) -> PathBuf {
        self.folder().join(GRAMMAR_FILE)
    }

    pub fn checks(&self) -> PathBuf {
        self.folder().join("checks.txt")
    }

    pub fn timed(&self) -> PathBuf {
        self.folder().join("timed.txt")
    }

    /// Fails unless these are the answers that were first given for the file of `words`.
    pub fn agree(&self, who: impl Display, words: &Path, answers: Vec<String>) -> Result<()> {
        let mut first_answers = self.first_answers.borrow_mut();
        let Some((first, expected)) = first_answers.get(words) else {
            let rejected = answers.iter().filter(|&answer| answer == "0").count();
            ensure!(answers.is_empty() || rejected < answers.len(), "{who} rejects every word");
            ensure!(answers.len() < 2 || rejected > 0, "{who} rejects no word, so the comparison would be weak");
            first_answers.insert(words.to_owned(), (who.to_string(), answers));
            return Ok(());
        };
        ensure!(answers.len() == expected.len(), "{who} gives {} answers, {first} {}", answers.len(), expected.len());
        if let Some(line) = answers.iter().zip(expected).position(|(answer, expected)| answer != expected) {
            let text = fs::read_to_string(words)?;
            let word = text.lines().nth(line).unwrap_or_default();
            bail!("DIFFERENT ANSWERS for `{word:.200}`: {who} says {}, {first} {}", answers[line], expected[line]);
        }
        Ok(())
    }
}
