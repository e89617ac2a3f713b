//! The contenders that are written in Rust. [`crate::contender`] has their protocol.

mod gearley;
mod heap;
mod plain_cyk;

use std::collections::HashSet;
use std::fmt::Display;
use std::path::Path;
use std::time::Instant;
use std::{fs, io};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use gramlens::{Grammar, Parser};
use itertools::Itertools;

use crate::job::{GRAMMAR_FILE, Task};
use crate::rules::Rules;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Worker {
    Gramlens,
    Gearley,
    GearleyLookahead,
    PlainCyk,
}

impl Worker {
    pub fn serve(self, task: Task, folder: &Path) -> Result<()> {
        let text = fs::read_to_string(folder.join(GRAMMAR_FILE))?;
        match self {
            Self::Gramlens => {
                let grammar: Grammar = text.parse()?;
                let parser = Parser::new(&grammar)?;
                let split = |text: &str| Ok(grammar.word(text)?);
                match task {
                    Task::Accept => self.reply(split, |word| Ok(u8::from(parser.accepts(word)?))),
                    Task::Count => self.reply(split, |word| Ok(parser.count(word)?)),
                }
            }
            Self::Gearley | Self::GearleyLookahead => {
                ensure!(task == Task::Accept, "gearley is set up only to recognise");
                let rules = Rules::read(&text)?;
                let parser = gearley::Parser::new(&rules, self == Self::GearleyLookahead);
                self.reply(|text| Ok(rules.word(text)), |word| Ok(u8::from(parser.accepts(word))))
            }
            Self::PlainCyk => {
                ensure!(task == Task::Count, "the plain CYK only counts");
                let rules = Rules::read(&text)?;
                self.reply(|text| Ok(rules.word(text)), |word| Ok(plain_cyk::count(&rules, word)))
            }
        }
    }

    /// Only `answer` is timed.
    fn reply<Word, Answer: Display>(
        self,
        split: impl Fn(&str) -> Result<Word>,
        answer: impl Fn(&Word) -> Result<Answer>,
    ) -> Result<()> {
        let mut seen = HashSet::new();
        for path in io::stdin().lines() {
            let path = path?;
            let words: Vec<_> = fs::read_to_string(&path)?.lines().map(&split).try_collect()?;
            let run = || {
                let start = Instant::now();
                (words.iter().map(&answer).collect::<Result<Vec<_>>>(), start.elapsed())
            };
            // Counting the heap costs time, so peers and repeats are spared it.
            let is_counted = self == Self::Gramlens && seen.insert(path);
            let ((answers, time), peak_bytes) = if is_counted { heap::peak_of(run) } else { (run(), 0) };
            println!("{} {peak_bytes} {}", time.as_secs_f64(), answers?.iter().format(" "));
        }
        Ok(())
    }
}
