//! Whether a tree is among those that rewritten rules keep.

use itertools::Itertools;

use super::Tree;
use crate::grammar::{Nonterminal, Symbol};
use crate::normal::Rewritten;
use crate::support::{Budget, Result};

impl Tree {
    /// Finds for each node, from the leaves up, the copies of its nonterminal that have its subtree.
    pub(crate) fn is_tree_of(&self, kept: &Rewritten, budget: &Budget) -> Result<bool> {
        let by_origin = kept.origins.iter().copied().zip(kept.rules.list()).into_group_map();
        let mut copies: Vec<Vec<Nonterminal>> = vec![Vec::new(); self.nodes().len()];
        for node in self.nodes().rev() {
            let as_leaf = || self.grammar().placeholder_rule(node.symbol().nonterminal()?);
            let Some(rules) = node.rule().or_else(as_leaf).and_then(|origin| by_origin.get(&origin)) else { continue };
            budget.spend(16 * rules.len())?;
            let fits = |rhs: &[Symbol]| {
                let mut parts = rhs.iter().zip(node.children());
                parts.all(|(symbol, child)| {
                    symbol.nonterminal().is_none_or(|copy| copies[child.index()].contains(&copy))
                })
            };
            copies[node.index()] = rules.iter().filter(|rule| fits(&rule.rhs)).map(|rule| rule.lhs).collect();
        }
        Ok(copies[0].contains(&kept.rules.start))
    }
}
