//! Merges the copies of a nonterminal that have the same trees.

use itertools::Itertools;

use super::Rewritten;
use crate::grammar::{Nonterminal, Rule, RuleId, Rules, Symbol};
use crate::support::{Budget, Result, coarsest_partition};

impl Rewritten {
    /// Merges nonterminals whose rules have the same origins and, in turn, mergeable parts.
    pub fn merged(&self, budget: &Budget) -> Result<Self> {
        let rules = &self.rules;
        let signature = |lhs: usize, classes: &[u32]| {
            let of_rule = |&id: &RuleId| -> Vec<u32> {
                let parts = rules[id].used().map(|used| classes[used.index()]);
                std::iter::once(self.origins[id.index()].index() as u32).chain(parts).collect()
            };
            rules.of(Nonterminal::new(lhs)).iter().map(of_rule).sorted_unstable().concat()
        };
        let classes = coarsest_partition(vec![0; rules.nonterminal_count()], signature, budget)?;
        let merged = |nonterminal: Nonterminal| Nonterminal::new(classes[nonterminal.index()] as usize);
        let rename = |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |used| merged(used).into());
        let leaders: Vec<_> = rules.nonterminals().unique_by(|&lhs| merged(lhs)).collect();
        let kept = leaders.iter().flat_map(|&leader| rules.of(leader));
        let rule = |id: RuleId| Rule { lhs: merged(rules[id].lhs), rhs: rules[id].rhs.iter().map(rename).collect() };
        let (list, origins) = kept.map(|&id| (rule(id), self.origins[id.index()])).unzip();
        Ok(Self { rules: Rules::new(merged(rules.start), rules.terminal_count, leaders.len(), list), origins })
    }

    /// The nonterminal of the `first` rules that this one, which has a rule, is a copy or a piece of.
    pub fn source_of(&self, nonterminal: Nonterminal, first: &Rules) -> Nonterminal {
        first[self.origins[self.rules.of(nonterminal)[0].index()]].lhs
    }
}
