//! The causes at work in one word: the nodes of its forest that can be derived in two ways.

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::places::Site;
use crate::grammar::RuleId;
use crate::support::{Budget, Result};
use crate::tree::{ForestNode, Fork, SharedForest};

/// What a place at one phrase counts against the memory limit, on any machine.
const USE_BYTES: usize = 128;

/// A place at which trees of the word part.
#[derive(Debug, Clone)]
pub(crate) struct Occurrence {
    pub site: Site,
    /// Its first use: the leftmost, and of those the shortest.
    pub fork: Fork,
    pub span: Range<usize>,
    /// The number of different phrases at which they do.
    pub times: usize,
}

/// Each place once, in the order of their first uses.
#[derive(Debug, Clone)]
pub(crate) struct Occurrences(pub Vec<Occurrence>);

impl Occurrences {
    pub fn of(forest: &SharedForest, budget: &Budget) -> Result<Self> {
        let ambiguous = forest.nodes.iter().enumerate().filter(|(_, node)| node.families.len() > 1);
        let mut found: IndexMap<Site, Occurrence, FxBuildHasher> = IndexMap::default();
        // Precedence can make several nodes of one phrase.
        let mut seen = FxHashSet::default();
        for (index, node) in ambiguous.sorted_by_key(|(_, node)| (node.span.start, node.span.end)) {
            let by_rule = families_by_rule(node);
            for (site, families) in sites_among(&by_rule) {
                budget.spend(16)?;
                budget.hold(USE_BYTES.saturating_mul(seen.len()))?;
                let (fork, span) = (Fork { node: index, families }, node.span.clone());
                let occurrence = found.entry(site).or_insert(Occurrence { site, fork, span, times: 0 });
                if seen.insert((site, node.span.clone())) {
                    occurrence.times += 1;
                }
            }
        }
        Ok(Self(found.into_values().collect()))
    }
}

/// The smallest phrase of the word at which trees part at this place.
pub(super) fn fork_at(forest: &SharedForest, site: Site) -> Option<Fork> {
    let [one, other] = site.both();
    let forks = forest.nodes.iter().enumerate().filter_map(|(index, node)| {
        let first = node.families.iter().position(|family| family.rule == Some(one))?;
        let second = node.families.iter().rposition(|family| family.rule == Some(other))?;
        (first != second).then_some(Fork { node: index, families: [first, second] })
    });
    forks.min_by_key(|fork| forest.nodes[fork.node].span.len())
}

/// The indexes of the first and the last of a node's families that have one rule.
#[derive(Clone, Copy)]
struct Families {
    rule: RuleId,
    first: usize,
    last: usize,
}

/// In the order of the rules.
fn families_by_rule(node: &ForestNode) -> Vec<Families> {
    let mut by_rule = BTreeMap::new();
    for (index, family) in node.families.iter().enumerate() {
        let Some(rule) = family.rule else { continue };
        by_rule.entry(rule).or_insert(Families { rule, first: index, last: index }).last = index;
    }
    by_rule.into_values().collect()
}

/// The places of a node, each with two families that show it. They come one by one, since n rules make n²/2 choices.
fn sites_among(by_rule: &[Families]) -> impl Iterator<Item = (Site, [usize; 2])> + '_ {
    let split = |own: &Families| (own.first != own.last).then_some((Site::Split(own.rule), [own.first, own.last]));
    let choice = |[one, other]: [&Families; 2]| (Site::Choice(one.rule, other.rule), [one.first, other.first]);
    by_rule.iter().filter_map(split).chain(by_rule.iter().array_combinations().map(choice))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cyk::Parser;
    use crate::support::{Error, Limit, Limits};
    use crate::testing::spaced;

    #[test]
    fn the_choices_among_many_rules_count_against_the_memory() {
        let names = (0..200).map(|index| format!("A{index}")).collect_vec();
        let rules = names.iter().map(|name| format!("{name} -> a")).join("; ");
        let (grammar, budget) = (spaced(&format!("S -> {}; {rules}", names.join(" | "))), Budget::default());
        let (parser, word) = (Parser::new(&grammar).unwrap(), grammar.word("a").unwrap());
        let forest = parser.parse(&word, &budget).unwrap().shared_forest(&budget).unwrap();
        assert_eq!(Occurrences::of(&forest, &budget).unwrap().0.len(), 200 * 199 / 2);
        let small = Limits::new().max_memory(1 << 20).start();
        assert!(matches!(Occurrences::of(&forest, &small), Err(Error::Limit(Limit::Memory))));
    }
}
