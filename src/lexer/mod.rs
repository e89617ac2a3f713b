//! Text to tokens as ANTLR 4 makes them, and tokens back to a text.
//!
//! The longest match in the current mode wins, and then the earliest rule. Rules may call each other and
//! themselves, and a non-greedy loop depends on the order of choices, so no crate for regular expressions
//! gives these tokens exactly.
//!
//! | file | job |
//! | --- | --- |
//! | `rules` | what a reader hands over: patterns and commands |
//! | `network` | those as a nondeterministic automaton with calls |
//! | `automaton` | its ordered simulation, kept as a deterministic automaton that grows on demand |
//! | `scan` | text to tokens, in linear time |
//! | `census` | a text for each rule, or the proof that it has none |
//! | `write` | tokens to a text that gives just those |

mod automaton;
mod census;
mod network;
mod rules;
mod scan;
#[cfg(test)]
mod tests;
mod write;

use std::sync::{Mutex, PoisonError};

use automaton::{Automaton, Cache};
use census::Census;
pub(crate) use census::Fate;
pub(crate) use network::Flaw;
use network::Network;
pub(crate) use rules::{Commands, Effect, ModeChange, Pattern, TokenRule, TokenType};
pub(crate) use scan::Token;

use crate::support::{Budget, Result};

#[derive(Debug)]
pub(crate) struct Lexer {
    network: Network,
    census: Census,
    /// Each use takes one, so that threads never wait for each other.
    idle_caches: Mutex<Vec<Cache>>,
}

impl Lexer {
    /// The rules are in the order of their priority. Lexing begins in mode 0.
    pub fn new(rules: &[TokenRule]) -> Result<Self, Flaw> {
        let network = Network::new(rules)?;
        Ok(Self { census: Census::new(&network), network, idle_caches: Mutex::default() })
    }

    /// Gives `emit` each token that a parser sees, and each stretch of text that no rule matches.
    pub fn scan(&self, text: &str, budget: &Budget, emit: impl FnMut(Token) -> Result<()>) -> Result<()> {
        self.with_automaton(|automaton| scan::scan(automaton, text, budget, emit))
    }

    /// A text that gives exactly these tokens, if a bounded search finds one. Else the most of them that it could write.
    pub fn write(&self, tokens: &[TokenType], budget: &Budget) -> Result<Result<String, usize>> {
        self.with_automaton(|automaton| write::write(automaton, &self.census, tokens, budget))
    }

    /// What becomes of the texts of one rule. `None` for a fragment.
    pub fn fate(&self, rule: usize) -> Option<Fate<'_>> {
        self.census.fate(&self.network, rule)
    }

    pub fn matches_empty(&self, rule: usize) -> bool {
        self.network.is_nullable[rule]
    }

    /// The tokens that some text may hand to a parser, with repeats. No other token ever reaches one.
    pub fn possible_tokens(&self) -> impl Iterator<Item = TokenType> {
        self.census.possible_tokens(&self.network)
    }

    fn with_automaton<T>(&self, work: impl FnOnce(&mut Automaton<'_>) -> Result<T>) -> Result<T> {
        let idle = || self.idle_caches.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut automaton = Automaton::new(&self.network, spare.unwrap_or_default());
        // A cache that a limit left half filled is dropped.
        let outcome = work(&mut automaton)?;
        idle().extend(automaton.into_cache());
        Ok(outcome)
    }
}
