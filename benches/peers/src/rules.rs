//! Grammars for the peers. They are read here, so that a misreading by gramlens shows as a different answer.

use anyhow::{Context, Result};
use indexmap::IndexSet;
use itertools::Itertools;

/// The symbol for any token that is no terminal. No rule holds it.
pub const UNKNOWN: usize = 0;
pub const START: usize = 1;

/// A grammar whose symbols are numbers.
pub struct Rules {
    /// Terminals keep their double quotes.
    pub symbols: IndexSet<String>,
    pub rules: IndexSet<(usize, Vec<usize>)>,
}

impl Rules {
    /// Reads NLTK's notation: `%start S`, then lines such as `S -> S "a" | ε`.
    pub fn read(text: &str) -> Result<Self> {
        let start = text.lines().find_map(|line| line.strip_prefix("%start")).context("no %start line")?;
        let mut symbols = IndexSet::from(["\"\"".to_owned(), start.trim().to_owned()]);
        let mut number = |name: &str| symbols.insert_full(name.to_owned()).0;
        let mut rules = IndexSet::new();
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', '%'])) {
            let (lhs, alternatives) = line.split_once(" -> ").with_context(|| format!("not a rule: {line}"))?;
            let lhs = number(lhs.trim());
            for rhs in alternatives.split(" | ") {
                rules.insert((lhs, rhs.split_whitespace().filter(|&name| name != "ε").map(&mut number).collect()));
            }
        }
        Ok(Self { symbols, rules })
    }

    pub fn word(&self, text: &str) -> Vec<usize> {
        let number = |token| self.symbols.get_index_of(&format!("\"{token}\"")).unwrap_or(UNKNOWN);
        text.split_whitespace().map(number).collect()
    }

    /// For the scripts: a line of all symbols, then a line of numbers for each rule, its left side first.
    pub fn listing(&self) -> String {
        let rules = self.rules.iter().map(|(lhs, rhs)| format!("{lhs} {}\n", rhs.iter().format(" ")));
        format!("{}\n{}", self.symbols.iter().format(" "), rules.format(""))
    }
}
