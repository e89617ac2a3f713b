//! Lets the search for a word that tells two grammars apart take turns with the search for a proof.
//!
//! Both grammars are built in one pool, so their sentences of one length are equal exactly if they are the same node.
//! The search goes up by length, and so finds a shortest difference. Agreement up to some length proves nothing:
//! equality is claimed only for a reason in [`Sameness`]. Turns double in length and are counted in steps, so the
//! outcome is the same on any machine.

use rustc_hash::FxHashSet;

use super::pair::Pair;
use super::proofs::{Proofs, Sameness};
use crate::grammar::{Grammar, Word};
use crate::language::{Language, Multiplicity};
use crate::support::{Budget, Error, Limit, Result};

/// Most differences are short, so the search has this long before any proof.
const FIRST_TURN: u64 = 30_000;
/// A proof is the likelier end once the short words agree.
const PROOF_STEPS_PER_STEP: u64 = 4;
/// The proofs have the rest.
const MEMORY_FOR_SEARCH: f64 = 0.75;

#[derive(Debug, Clone)]
pub(crate) enum Finding {
    /// The word belongs to the grammar with the index `only_in`.
    Word {
        word: Word,
        only_in: usize,
    },
    Proved(Sameness),
    Nothing,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    /// No longer word is looked at.
    pub longest: Option<u64>,
    pub steps_for_search: u64,
    pub steps_for_proof: u64,
}

pub(crate) struct Contest<'a> {
    grammars: [&'a Grammar; 2],
    pair: Pair,
    language: Language,
    /// No shorter word is what was last sought.
    pub searched_below: u64,
}

impl<'a> Contest<'a> {
    pub fn new(grammars: [&'a Grammar; 2], budget: &Budget) -> Result<Self> {
        let pair = Pair::new(grammars, budget)?;
        let language = Language::new(&pair.rules, Multiplicity::Ignored, budget)?;
        Ok(Self { grammars, pair, language, searched_below: 0 })
    }

    /// Seeks the first word that is in one language only, or a proof that there is none.
    pub fn compare(&mut self, effort: Effort, budget: &Budget) -> Result<Finding> {
        if self.pair.has_same_rules(budget)? {
            return Ok(Finding::Proved(Sameness::SameRules));
        }
        self.settle(&[0, 1], effort, budget)
    }

    /// After a word of the other grammar alone: the same for the words that only this `side` has.
    pub fn converse(&mut self, side: usize, effort: Effort, budget: &Budget) -> Result<Finding> {
        self.settle(&[side], effort, budget)
    }

    /// Whether each of the `sides` has only words that the other has too.
    fn settle(&mut self, sides: &[usize], effort: Effort, budget: &Budget) -> Result<Finding> {
        let Self { grammars, pair, language, searched_below } = self;
        let mut search =
            WordSearch { grammars: *grammars, pair, language, searched_below, sides, longest: effort.longest };
        let mut proofs = Proofs::new(*grammars, pair, sides, effort.steps_for_proof);
        let (mut for_search, mut turn) = (effort.steps_for_search, FIRST_TURN);
        // A search that runs out of memory fails the whole only if no proof comes.
        let mut shortage = None;
        while for_search > 0 || !proofs.are_done() {
            if for_search > 0 {
                let searching = |part: &Budget| part.attempt(turn.min(for_search), |part| search.run(part));
                match budget.with_portion(MEMORY_FOR_SEARCH, searching) {
                    Ok(Some(Finding::Nothing)) => for_search = 0,
                    Ok(Some(finding)) => return Ok(finding),
                    Ok(None) => for_search = for_search.saturating_sub(turn),
                    Err(error @ Error::Limit(Limit::Memory)) => (for_search, shortage) = (0, Some(error)),
                    Err(error) => return Err(error),
                }
            }
            if !proofs.are_done() {
                let proving = |part: &Budget| proofs.advance(turn.saturating_mul(PROOF_STEPS_PER_STEP), part);
                if let Some(sameness) = budget.with_portion(1.0 - MEMORY_FOR_SEARCH, proving)? {
                    return Ok(Finding::Proved(sameness));
                }
            }
            turn = turn.saturating_mul(2);
        }
        shortage.map_or(Ok(Finding::Nothing), Err)
    }
}

/// The search for a word that one of the `sides` has alone. It goes on where it was cut short.
struct WordSearch<'a> {
    grammars: [&'a Grammar; 2],
    pair: &'a Pair,
    language: &'a mut Language,
    searched_below: &'a mut u64,
    sides: &'a [usize],
    longest: Option<u64>,
}

impl WordSearch<'_> {
    fn run(&mut self, budget: &Budget) -> Result<Finding> {
        let (starts, longest_words) = (self.pair.starts, self.pair.rules.longest());
        let last = self.sides.iter().map(|&side| longest_words[starts[side].index()].unwrap_or(u64::MAX)).max();
        loop {
            let length = *self.searched_below;
            if Some(length) > last {
                return Ok(Finding::Proved(Sameness::Finite));
            }
            if self.longest.is_some_and(|longest| length > longest) {
                return Ok(Finding::Nothing);
            }
            self.language.sentences(length, budget)?;
            let (pool, sets) = (self.language.pool(), starts.map(|start| self.language.phrases(start, length)));
            let found = match *self.sides {
                [side] => {
                    let outside =
                        pool.first_outside([sets[side], sets[1 - side]], &mut FxHashSet::default(), budget)?;
                    outside.map(|tokens| (tokens, side))
                }
                _ => (sets[0] != sets[1]).then(|| pool.first_difference(sets)),
            };
            if let Some((tokens, only_in)) = found {
                let word = Word::of(&self.pair.both, tokens).in_grammar(self.grammars[only_in]);
                return Ok(Finding::Word { word, only_in });
            }
            budget.report(length);
            *self.searched_below += 1;
        }
    }
}
