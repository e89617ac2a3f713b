//! One word parsed: its count, its trees and its forest, in the user's grammar.

use std::ops::Range;

use super::count::{Cardinality, Count};
use super::engine::Phrase;
use super::forest::BYTES_PER_NODE;
use super::parser::{Parser, Rejection};
use crate::grammar::{RuleId, Word};
use crate::lr::Stacks;
use crate::support::{Budget, Error, Result};
use crate::tree::{Preference, SharedForest, Tree};

#[derive(Debug)]
pub(crate) struct Parse<'a> {
    parser: &'a Parser,
    word: &'a Word,
    found: Found<'a>,
}

#[derive(Debug)]
enum Found<'a> {
    /// As the kept rules of its leftmost derivation.
    OnlyTree(Vec<RuleId>),
    Chart(Box<Phrase<'a>>),
}

impl Parser {
    /// The trees with these ranks, counted from 0, as far as the word has so many. The order is fixed:
    /// earlier rules come first, and among endlessly many trees, smaller ones. For an ANTLR grammar the
    /// first is the one that ANTLR builds.
    pub fn trees(&self, word: &Word, ranks: Range<u64>) -> Result<Vec<Tree>> {
        let budget = self.limits.start();
        self.parse(&self.own(word), &budget)?.trees(ranks, &budget)
    }

    /// The word must be one of this parser's grammar.
    pub(crate) fn parse<'a>(&'a self, word: &'a Word, budget: &Budget) -> Result<Parse<'a>> {
        debug_assert!(word.grammar().is(&self.grammar));
        let only_tree = |stacks: &Stacks| stacks.only_tree(&self.kept.rules, word.terminals(), budget);
        let found = match self.by_stacks(word, budget, only_tree)? {
            Some(rules) => Found::OnlyTree(rules),
            None => Found::Chart(Box::new(self.chart(word, budget)?)),
        };
        Ok(Parse { parser: self, word, found })
    }
}

impl Parse<'_> {
    pub fn rejection(&self) -> Option<Rejection> {
        let Found::Chart(phrase) = &self.found else { return None };
        phrase.failure.as_ref().map(|failure| self.parser.name_failure(failure))
    }

    pub fn count(&self, budget: &Budget) -> Result<Count> {
        Ok(self.parser.name_count(match &self.found {
            Found::OnlyTree(_) => Cardinality::Finite(1u8.into()),
            Found::Chart(phrase) => phrase.count(budget)?,
        }))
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
        if self.parser.grammar.marks().decisions.is_none() || phrase.has_one_tree || trees.is_empty() {
            return Ok(trees);
        }
        // Looking for a second tree takes far less than the whole forest.
        let may_be_alone = ranks.start == 0 && trees.len() == 1;
        if may_be_alone && (ranks.end > 1 || phrase.leftmost(1..2, budget)?.is_empty()) {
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
