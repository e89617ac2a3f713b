//! One word parsed: its count, its trees and its forest, in the user's grammar.

use std::ops::Range;

use super::count::{Cardinality, Count};
use super::engine::Phrase;
use super::forest::BYTES_PER_NODE;
use super::parser::{Parser, Rejection};
use crate::grammar::{RuleId, Word};
use crate::support::{Budget, Error, Result};
use crate::tree::{Preference, SharedForest, Tree};

#[derive(Debug)]
pub(crate) struct Parse<'a> {
    pub(super) parser: &'a Parser,
    pub(super) word: &'a Word,
    pub(super) found: Found<'a>,
}

#[derive(Debug)]
pub(super) enum Found<'a> {
    /// As the kept rules of its leftmost derivation.
    OnlyTree(Vec<RuleId>),
    Chart(Box<Phrase<'a>>),
}

impl Parse<'_> {
    pub fn rejection(&self) -> Option<Rejection> {
        let Found::Chart(phrase) = &self.found else { return None };
        phrase.failure.as_ref().map(|failure| self.parser.name_failure(failure))
    }

    pub fn count(&self, budget: &Budget) -> Result<Count> {
        match &self.found {
            Found::OnlyTree(_) => Ok(Count(Cardinality::Finite(1u8.into()))),
            Found::Chart(phrase) => Ok(self.parser.name_count(phrase.count(budget)?)),
        }
    }

    /// Where the grammar orders its choices, the tree that its parser builds changes places with the first.
    pub fn trees(&self, ranks: Range<u64>, budget: &Budget) -> Result<Vec<Tree>> {
        let phrase = match &self.found {
            Found::OnlyTree(rules) if ranks.contains(&0) => {
                budget.hold(BYTES_PER_NODE.saturating_mul(rules.len()))?;
                return Ok(vec![self.tree(rules)]);
            }
            Found::OnlyTree(_) => return Ok(Vec::new()),
            Found::Chart(phrase) => phrase,
        };
        let by_rules = |ranks: Range<u64>| -> Result<Vec<Tree>> {
            Ok(phrase.leftmost(ranks, budget)?.into_iter().map(|rules| self.tree(&rules)).collect())
        };
        let mut trees = by_rules(ranks.clone())?;
        let is_alone = phrase.has_one_tree || ranks.start == 0 && ranks.end > 1 && trees.len() == 1;
        if self.parser.grammar.marks().decisions.is_none() || trees.is_empty() || is_alone {
            return Ok(trees);
        }
        let forest = self.shared_forest(budget)?;
        if let Some(preference) = Preference::new(&forest, budget)? {
            let built = preference.tree();
            let first = if ranks.start == 0 {
                std::mem::replace(&mut trees[0], built.clone())
            } else {
                by_rules(0..1)?.remove(0)
            };
            if let Some(place) = trees.iter_mut().skip(usize::from(ranks.start == 0)).find(|tree| **tree == built) {
                *place = first;
            }
        }
        Ok(trees)
    }

    fn tree(&self, kept_rules: &[RuleId]) -> Tree {
        Tree::from_leftmost(self.word, kept_rules.iter().map(|rule| self.parser.kept.origins[rule.index()]))
    }

    pub fn shared_forest(&self, budget: &Budget) -> Result<SharedForest> {
        let shared =
            |phrase: &Phrase<'_>| phrase.whole_forest(budget)?.shared(self.word, &self.parser.kept.origins, budget);
        match &self.found {
            Found::OnlyTree(_) => shared(&self.parser.chart(self.word, budget)?),
            Found::Chart(phrase) if phrase.failure.is_none() => shared(phrase),
            Found::Chart(_) => Err(Error::input("a word that is not in the language has no forest")),
        }
    }
}
