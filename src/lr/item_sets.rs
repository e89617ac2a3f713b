//! The states of a table as textbooks show them.
//!
//! They differ from our own in two ways. Textbooks add S′ → S, so they have no state after the end of input, and accept
//! where we shift it. And they number states in the order in which one meets them: breadth first, and in each state by
//! the order of its items. For `S → C C, C → c C | d`, the first state's items have S, C, c and d after the dot, so
//! those lead to the states 1, 2, 3 and 4.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::automaton::{Item, StateId};
use super::lookahead::{LookaheadGraph, node_of};
use super::table::ParseTable;
use crate::grammar::{RuleId, Symbol, Terminal};
use crate::support::{Budget, Limit, Result};

/// Of all states together, where an item counts once and once more for each lookahead.
const MOST_ITEMS: usize = 4_000_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct ShownItem {
    /// One of the table's rules; `None` for S′ → S.
    pub rule: Option<RuleId>,
    pub dot: usize,
    /// Empty if they were not asked for.
    pub lookaheads: Vec<Terminal>,
}

#[derive(Debug, Clone)]
pub(crate) struct ItemSet {
    /// The table's own number for it.
    pub state: StateId,
    /// The kernel comes first.
    pub items: Vec<ShownItem>,
    pub kernel_size: usize,
    /// To positions in the list of item sets.
    pub transitions: Vec<(Symbol, usize)>,
}

impl ParseTable {
    pub fn item_sets(&self, with_lookaheads: bool, budget: &Budget) -> Result<Vec<ItemSet>> {
        let (grammar, automaton) = (&self.grammar, &self.automaton);
        let end = self.rules().end_of_input();
        let tokens_by_node = match with_lookaheads {
            true => Some(LookaheadGraph::new(grammar, automaton, budget)?.tokens_by_node(budget)?),
            false => None,
        };
        let shown = |state, item: Item| {
            let rule = (!grammar.is_added(item.rule)).then_some(item.rule);
            let lookaheads = match (&tokens_by_node, rule) {
                (None, _) => Vec::new(),
                (Some(_), None) => vec![end],
                (Some(tokens), _) => tokens.ones(node_of(grammar, automaton, state, item)).map(Terminal::new).collect(),
            };
            ShownItem { rule, dot: item.dot as usize, lookaheads }
        };

        let mut met: IndexSet<StateId, FxBuildHasher> = IndexSet::from_iter([0]);
        let (mut sets, mut items, mut size) = (Vec::new(), Vec::new(), 0);
        while let Some(&state) = met.get_index(sets.len()) {
            let kernel = automaton.kernels[state as usize].iter().copied();
            let kernel = kernel.sorted_by_key(|item| !grammar.is_added(item.rule)).collect_vec();
            grammar.close(&kernel, &mut items);
            let after_dots = items.iter().filter_map(|&item| grammar.rest(item).first().copied()).unique();
            let onward = after_dots.filter(|&symbol| symbol != end.into());
            let transitions = onward.filter_map(|symbol| Some((symbol, met.insert_full(self.next(state, symbol)?).0)));
            let transitions = transitions.collect();
            let items = items.iter().map(|&item| shown(state, item)).collect_vec();
            size += items.iter().map(|item| 1 + item.lookaheads.len()).sum::<usize>();
            budget.spend(32 * items.len())?;
            budget.hold(48 * size)?;
            if size > MOST_ITEMS {
                return Err(Limit::Size("the item sets are too large".into()).into());
            }
            sets.push(ItemSet { state, items, kernel_size: kernel.len(), transitions });
        }
        Ok(sets)
    }

    /// What the states of all four methods that have the same items, lookaheads apart, have in common.
    pub fn core(&self, state: StateId) -> Vec<(RuleId, u32)> {
        self.automaton.kernels[state as usize].iter().map(|item| (item.rule, item.dot)).collect()
    }
}
