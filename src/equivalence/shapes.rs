//! Whether every tree of some rules is, but for the names in it, a tree of some others. Then so is every word.
//!
//! This is inclusion of tree automata, from the leaves up. For each nonterminal of the first rules it collects, over all
//! its trees, the set of the second's nonterminals that have a tree of that shape. Each set of the start must hold the
//! other start.
//!
//! For `E → E + T | a, T → a` in `X → X + X | a`, both E and T have just the set {X}.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::grammar::{Nonterminal, Rule, RuleId, Rules, Terminal};
use crate::support::{Budget, Result};

/// Nonterminals of the wider rules, sorted.
type Set = Vec<Nonterminal>;

/// Both have the same terminals.
pub(crate) fn has_all_shapes(wider: &Rules, narrower: &Rules, budget: &Budget) -> Result<bool> {
    let shape = |rule: &Rule| -> Vec<Option<Terminal>> { rule.rhs.iter().map(|symbol| symbol.terminal()).collect() };
    let by_shape = wider.iter().map(|(id, rule)| (shape(rule), id)).into_group_map();
    let mut sets: Vec<IndexSet<Set, FxBuildHasher>> = vec![IndexSet::default(); narrower.nonterminal_count()];
    let (uses, mut bytes) = (narrower.uses(), 0);
    let mut pending: IndexSet<RuleId, FxBuildHasher> = narrower.iter().map(|(id, _)| id).collect();
    while let Some(id) = pending.pop() {
        let rule = &narrower[id];
        // For each choice of trees for the children so far: the wider rules that still fit.
        let mut fitting = vec![by_shape.get(&shape(rule)).cloned().unwrap_or_default()];
        for (at, symbol) in rule.rhs.iter().enumerate() {
            let Some(child) = symbol.nonterminal() else { continue };
            let of_child = &sets[child.index()];
            budget.spend(of_child.len() * fitting.iter().map(|rules| 8 + 4 * rules.len()).sum::<usize>())?;
            let choices = fitting.iter().cartesian_product(of_child);
            fitting = choices.map(|(rules, set)| with_child_in(set, at, rules, wider)).unique().collect();
        }
        for rules in fitting {
            let set = rules.iter().map(|&other| wider[other].lhs).sorted_unstable().dedup().collect_vec();
            if set.is_empty() || rule.lhs == narrower.start && !set.contains(&wider.start) {
                return Ok(false);
            }
            let size = 64 + size_of_val(&set[..]);
            if sets[rule.lhs.index()].insert(set) {
                bytes += size;
                budget.hold(bytes)?;
                pending.extend(&uses[rule.lhs.index()]);
            }
        }
    }
    Ok(true)
}

/// Those of the `candidates` whose symbol at this position is in the set.
fn with_child_in(set: &Set, position: usize, candidates: &[RuleId], wider: &Rules) -> Vec<RuleId> {
    let is_in_set = |child: Nonterminal| set.binary_search(&child).is_ok();
    candidates.iter().copied().filter(|&id| wider[id].rhs[position].nonterminal().is_some_and(is_in_set)).collect()
}
