//! Conflicts in words.

use itertools::Itertools;

use super::automaton::State;
use super::table::{Action, Conflict, Table};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};

/// A token of a table, which may be the end of input.
pub(super) fn token_text(grammar: &Grammar, token: Terminal) -> String {
    if token.index() < grammar.rules().terminal_count {
        format!("`{}`", grammar.name(token))
    } else {
        "the end of input".into()
    }
}

impl Table {
    /// A shortest sequence of symbols that leads to the state.
    fn path_to(&self, state: State) -> Vec<Symbol> {
        let mut came_from = vec![None; self.automaton.len()];
        for from in 0..state {
            for (symbol, to) in self.automaton.transitions(from) {
                came_from[to as usize].get_or_insert((symbol, from));
            }
        }
        let steps = std::iter::successors(came_from[state as usize], |&(_, from)| came_from[from as usize]);
        let mut path: Vec<_> = steps.map(|(symbol, _)| symbol).collect();
        path.reverse();
        path
    }

    /// `origins` gives the grammar's rule for each of the table's.
    pub(super) fn action_text(
        &self,
        grammar: &Grammar,
        origins: &[RuleId],
        conflict: &Conflict,
        action: Action,
    ) -> String {
        if let Action::Reduce(rule) = action {
            return format!("reduce by {}", grammar.rule_text(origins[rule.index()]));
        }
        let shifted = self.next(conflict.state, conflict.token.into()).map(|to| self.automaton.kernels[to as usize][0]);
        let Some(item) = shifted.filter(|item| !self.grammar.is_added(item.rule)) else { return "accept".into() };
        let rule = &self.rules()[item.rule];
        let mut symbols: Vec<String> = rule.rhs.iter().map(|&symbol| grammar.symbol_text(symbol).to_string()).collect();
        symbols.insert(item.dot as usize - 1, "•".into());
        format!("shift in {} → {}", grammar.symbol_text(rule.lhs.into()), symbols.join(" "))
    }

    pub(super) fn conflict_text(&self, grammar: &Grammar, origins: &[RuleId], conflict: &Conflict) -> String {
        let path = self.path_to(conflict.state);
        let place =
            if path.is_empty() { "at the start".into() } else { format!("after {}", grammar.symbols_text(&path)) };
        let mut actions =
            conflict.actions.iter().take(4).map(|&action| self.action_text(grammar, origins, conflict, action));
        format!("{place}, on {}: {}", token_text(grammar, conflict.token), actions.join(", or "))
    }
}
