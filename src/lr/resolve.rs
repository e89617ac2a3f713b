//! Applies precedence declarations to the conflicts of a table, as Bison does.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::automaton::State;
use super::table::{Action, Conflict, Table};
use crate::grammar::{Associativity, Grammar, Precedence, RuleId, Terminal};
use crate::normal::Rewritten;
use crate::support::{Budget, Lists, Result, reached_from};
use crate::tree::{Node, Tree, Visit};

/// The useful rules of a grammar, refined so that their trees are those that its precedence keeps.
pub(crate) fn kept_rules(grammar: &Grammar, budget: &Budget) -> Result<Rewritten> {
    match grammar.precedence() {
        Some(_) => Resolved::new(grammar, budget)?.kept_rules(budget),
        None => Ok(Rewritten::new(grammar.rules()).trimmed()),
    }
}

/// An action that the declarations took out of a cell of the table.
#[derive(Debug, Clone, Copy)]
pub(super) struct Removal {
    pub action: Action,
    /// The rule whose precedence was weighed against the token's.
    pub rule: RuleId,
}

/// A table with precedence applied. A tree is kept if its parse takes no removed action.
#[derive(Debug)]
pub(crate) struct Resolved {
    pub(super) grammar: Grammar,
    pub table: Table,
    /// The grammar's rule for each of the table's.
    pub origins: Vec<RuleId>,
    pub(super) removals: FxHashMap<(State, Terminal), Vec<Removal>>,
    /// The conflicts that are left, in states that can still be reached.
    pub conflicts: Vec<Conflict>,
}

impl Resolved {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        let none = Precedence::default();
        let precedence = grammar.precedence().unwrap_or(&none);
        let Rewritten { rules, origins } = Rewritten::new(grammar.rules()).trimmed();
        let mut table = Table::lalr(&rules, budget)?;
        if precedence.uses_lr1 {
            table = table.to_lr1(budget)?;
        }
        let mut conflicts = table.conflicts(budget)?;
        let mut removals = FxHashMap::default();
        for conflict in &mut conflicts {
            let removed = removals_from(conflict, precedence, &origins);
            conflict.actions.retain(|&action| removed.iter().all(|removal| removal.action != action));
            if !removed.is_empty() {
                removals.insert((conflict.state, conflict.token), removed);
            }
        }
        let mut resolved = Self { grammar: grammar.clone(), table, origins, removals, conflicts: Vec::new() };
        let mut successors = Lists::default();
        for state in 0..resolved.table.automaton.len() as State {
            let open = resolved.table.automaton.transitions(state).filter(|&(symbol, _)| {
                symbol.terminal().is_none_or(|token| resolved.allows(state, token, Action::Shift))
            });
            successors.push(open.map(|(_, to)| to));
        }
        let reached = reached_from(&successors, [0]);
        conflicts.retain(|conflict| conflict.actions.len() > 1 && reached[conflict.state as usize]);
        resolved.conflicts = conflicts;
        Ok(resolved)
    }

    pub(super) fn removal(&self, state: State, token: Terminal, action: Action) -> Option<Removal> {
        self.removals.get(&(state, token))?.iter().copied().find(|removal| removal.action == action)
    }

    pub(super) fn allows(&self, state: State, token: Terminal, action: Action) -> bool {
        self.removal(state, token, action).is_none()
    }

    /// Replays the parse of one of the grammar's trees on the table.
    pub fn keeps(&self, tree: &Tree) -> bool {
        let end = Terminal::new(self.table.rules().terminal_count);
        let mut states = vec![0];
        let mut is_allowed = |node: Node<'_>| {
            let (action, position) = match node.rule() {
                Some(rule) => (Action::Reduce(RuleId::new(self.origins.binary_search(&rule).ok()?)), node.span().end),
                None => (Action::Shift, node.span().start),
            };
            let (state, token) = (*states.last()?, tree.word().terminals().get(position).copied().unwrap_or(end));
            states.truncate(states.len() - node.children().count());
            states.push(self.table.next(*states.last()?, node.symbol())?);
            Some(self.allows(state, token, action))
        };
        tree.root().walk().all(|visit| match visit {
            Visit::Enter(_) => true,
            Visit::Leave(node) => is_allowed(node) == Some(true),
        })
    }

    /// The shift/reduce and the reduce/reduce conflicts that are left, counted as Bison counts them.
    pub fn conflict_counts(&self) -> [usize; 2] {
        let with_shift = self.conflicts.iter().filter(|conflict| conflict.has_shift()).count();
        [with_shift, self.conflicts.iter().map(|conflict| conflict.reductions().count() - 1).sum()]
    }

    /// The items whose actions are in conflict, as the grammar's rule and the place of the dot.
    pub fn items_in(&self, conflict: &Conflict) -> Vec<(RuleId, usize)> {
        let target = self.table.next(conflict.state, conflict.token.into()).filter(|_| conflict.has_shift());
        let shifted = target.iter().flat_map(|&target| &self.table.automaton.kernels[target as usize]);
        let reduced = conflict.reductions().map(|rule| (rule, self.table.rules()[rule].rhs.len()));
        let items = shifted.map(|item| (item.rule, item.dot as usize - 1)).chain(reduced);
        items.filter_map(|(rule, dot)| Some((*self.origins.get(rule.index())?, dot))).collect()
    }

    pub fn conflict_texts(&self) -> Vec<String> {
        self.table.describe(&self.grammar, &self.origins, &self.conflicts)
    }
}

/// Each reduction with a precedence is weighed against the shift in turn, for as long as the shift lasts.
fn removals_from(conflict: &Conflict, precedence: &Precedence, origins: &[RuleId]) -> Vec<Removal> {
    let mut removed = Vec::new();
    let Some(token_level) = precedence.of_terminal(conflict.token).filter(|_| conflict.has_shift()) else {
        return removed;
    };
    for rule in conflict.reductions() {
        let Some(rule_level) = precedence.of_rule(origins[rule.index()]) else { continue };
        let removal = |action| Removal { action, rule };
        match (token_level.cmp(&rule_level), precedence.levels[token_level].associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => {
                removed.push(removal(Action::Reduce(rule)))
            }
            (Ordering::Equal, Associativity::Unspecified) => {}
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
                removed.push(removal(Action::Shift));
                break;
            }
            (Ordering::Equal, Associativity::NonAssociative) => {
                removed.extend([Action::Shift, Action::Reduce(rule)].map(removal));
                // The error that Bison writes into the cell hides a lone other reduction, but no conflict.
                let is_left = |&&action: &&Action| removed.iter().all(|removal| removal.action != action);
                if let [&lone] = conflict.actions.iter().filter(is_left).collect::<Vec<_>>()[..] {
                    removed.push(removal(lone));
                }
                break;
            }
        }
    }
    removed
}
