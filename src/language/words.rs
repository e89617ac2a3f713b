//! The sentences of some rules, length by length.
//!
//! A nonterminal with at least c tokens around it in every sentence is needed only up to n − c tokens for the sentences
//! of n. Under `S → a a A b`, those of five tokens need A only up to two.
//!
//! So each unit and length is *due* at the shortest sentence that can use it, and they are built in that order. A part
//! is never due later than the whole; among those due together, shorter ones come first, and then earlier units. So
//! all parts are there when they are needed.

use super::layers::{Layers, Unit};
use super::pool::{Diagram, Pool};
use super::sum::Multiplicity;
use crate::grammar::{Contexts, Nonterminal, Rules, Shortest};
use crate::normal::Rewritten;
use crate::support::{Budget, Result};

#[derive(Debug)]
pub(crate) struct Language {
    layers: Layers,
    /// By unit: the fewest tokens around it in a sentence. Sentences of n tokens need it up to n minus these.
    contexts: Vec<Option<u64>>,
    shortest: Option<u64>,
    longest: Option<u64>,
}

/// A unit's next length. These are built in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Due {
    /// The length of the shortest sentence that can use it.
    sentence: u64,
    length: u64,
    unit: Unit,
}

impl Language {
    pub fn new(rules: &Rules, multiplicity: Multiplicity, budget: &Budget) -> Result<Self> {
        let rules = Rewritten::new(rules).trimmed().split().rules;
        let shortest = Shortest::new(&rules);
        let (contexts, shortest) = (Contexts::new(&rules, &shortest), shortest.length(rules.start));
        let longest = rules.longest()[rules.start.index()];
        let layers = Layers::new(rules, multiplicity, budget)?;
        let contexts = layers.units().map(|unit| contexts.length(layers.member(unit))).collect();
        Ok(Self { layers, contexts, shortest, longest })
    }

    /// `None` for the empty language.
    pub fn shortest(&self) -> Option<u64> {
        self.shortest
    }

    /// No sentence is longer; `None` for an infinite language.
    pub fn longest(&self) -> Option<u64> {
        self.longest
    }

    pub fn pool(&self) -> &Pool {
        &self.layers.pool
    }

    /// The sentences of this length.
    pub fn sentences(&mut self, length: u64, budget: &Budget) -> Result<Diagram> {
        let layers = &mut self.layers;
        loop {
            budget.spend(layers.units().len())?;
            budget.hold(layers.bytes())?;
            let next_of = |unit: Unit| {
                let length = layers.next_length(unit)?;
                Some(Due { sentence: length.saturating_add(self.contexts[unit]?), length, unit })
            };
            let mut due: Vec<Due> = layers.units().filter_map(next_of).filter(|next| next.sentence <= length).collect();
            let Some(earliest) = due.iter().map(|next| next.sentence).min() else {
                return Ok(layers.words(layers.rules().start, length));
            };
            due.retain(|next| next.sentence == earliest);
            due.sort_unstable();
            for Due { unit, .. } in due {
                let words = layers.build(unit, budget)?;
                layers.store(unit, words);
            }
        }
    }

    /// The words of a nonterminal that the start derives on its own, for a length whose sentences are built.
    pub fn phrases(&self, nonterminal: Nonterminal, length: u64) -> Diagram {
        self.layers.words(nonterminal, length)
    }
}
