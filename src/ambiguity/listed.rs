//! The first ambiguous words, in order.

use crate::cyk::{Count, Parser};
use crate::grammar::{Grammar, Word};
use crate::language::{Language, Multiplicity};
use crate::lr::kept_rules;
use crate::support::{Budget, Error, Limit, Result};

#[derive(Debug, Default)]
pub(crate) struct Listing {
    pub words: Vec<(Word, Count)>,
    /// What kept the list from being as long as was asked.
    pub limit: Option<Limit>,
}

pub(crate) fn list_ambiguous(
    grammar: &Grammar,
    wanted: usize,
    longest: Option<u64>,
    budget: &Budget,
) -> Result<Listing> {
    if wanted == 0 {
        return Ok(Listing::default());
    }
    let mut words = Vec::new();
    let mut list = || {
        let kept = kept_rules(grammar, budget)?;
        let mut language = Language::new(&kept.rules, Multiplicity::Marked, budget)?;
        let parser = Parser::of_kept(grammar, kept, budget)?;
        let last_length = longest.unwrap_or(u64::MAX).min(language.longest().unwrap_or(u64::MAX));
        for length in 0..=last_length {
            let sentences = language.sentences(length, budget)?;
            for word in language.pool().list(grammar, sentences, true).take(wanted - words.len()) {
                budget.hold(words.len() * (256 + 16 * word.len()))?;
                let word = word.written_out(budget)?;
                let count = parser.parse(&word, budget)?.count(budget)?;
                words.push((word, count));
            }
            if words.len() == wanted {
                break;
            }
        }
        Ok(())
    };
    match list() {
        Ok(()) => Ok(Listing { words, limit: None }),
        Err(Error::Limit(limit)) => Ok(Listing { words, limit: Some(limit) }),
        Err(error) => Err(error),
    }
}
