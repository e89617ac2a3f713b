//! Finds the declaration that rejects a word which the bare rules accept.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::automaton::State;
use super::describe::token_text;
use super::resolve::{Removal, Resolved};
use super::table::Action;
use crate::grammar::{Symbol, Terminal};
use crate::support::{Budget, Result};

/// The run follows every branch separately, so it gives up on more than this many at one token.
const MAX_STACKS: usize = 4096;
/// Only so many of the last decisions before the parse dies are suspected.
const MAX_SUSPECTS: usize = 64;

/// A position and a state at which a parse met a removed action.
type Decision = (usize, State);

/// How far a nondeterministic parse gets.
struct Run {
    tokens_shifted: usize,
    decisions: IndexSet<Decision, FxBuildHasher>,
}

impl Resolved {
    /// In words: the last decision that, taken the other way, would let the parse go further.
    pub fn blame(&self, word: &[Terminal], budget: &Budget) -> Result<Option<String>> {
        let tokens = [word, &[Terminal::new(self.table.rules().terminal_count)]].concat();
        let run = self.run(&tokens, None, budget)?;
        for &(position, state) in run.decisions.iter().rev().take(MAX_SUSPECTS) {
            if self.run(&tokens, Some((position, state)), budget)?.tokens_shifted > run.tokens_shifted {
                return Ok(self.decision_text(position, tokens[position], &self.removals[&(state, tokens[position])]));
            }
        }
        Ok(None)
    }

    fn run(&self, tokens: &[Terminal], overruled: Option<Decision>, budget: &Budget) -> Result<Run> {
        // A stack is its top state and the index of the stack below; equal stacks have equal indexes.
        let mut stacks: IndexSet<(State, usize), FxBuildHasher> = IndexSet::from_iter([(0, 0)]);
        let mut push = |below: usize, depth: usize, symbol: Symbol| {
            let below = (0..depth).fold(below, |stack, _| stacks[stack].1);
            self.table.next(stacks[below].0, symbol).map(|state| (stacks.insert_full((state, below)).0, state))
        };
        let mut run = Run { tokens_shifted: 0, decisions: IndexSet::default() };
        let mut tops: IndexSet<(usize, State), FxBuildHasher> = IndexSet::from_iter([(0, 0)]);
        for (position, &token) in tokens.iter().enumerate() {
            let mut shifted = IndexSet::default();
            for index in 0..MAX_STACKS + position {
                let Some(&(stack, state)) = tops.get_index(index) else { break };
                budget.spend(32)?;
                for action in self.table.actions(state, token) {
                    if !self.allows(state, token, action) && overruled != Some((position, state)) {
                        run.decisions.insert((position, state));
                    } else if let Action::Reduce(rule) = action {
                        let rule = &self.table.rules()[rule];
                        tops.extend(push(stack, rule.rhs.len(), rule.lhs.into()));
                    } else {
                        shifted.extend(push(stack, 0, token.into()));
                    }
                }
            }
            if shifted.is_empty() {
                break;
            }
            (tops, run.tokens_shifted) = (shifted, position + 1);
        }
        Ok(run)
    }

    fn decision_text(&self, position: usize, token: Terminal, removals: &[Removal]) -> Option<String> {
        let (grammar, precedence) = (&self.grammar, self.grammar.precedence()?);
        let last = removals.last()?;
        let rule = self.origins[last.rule.index()];
        let levels = [precedence.of_rule(rule)?, precedence.of_terminal(token)?].into_iter().sorted().dedup();
        let declarations = levels.map(|level| &precedence.levels[level]).map(|level| {
            let line = level.place.map(|place| format!(" (line {})", place.line)).unwrap_or_default();
            format!("`{} {}`{line}", level.associativity.directive(), level.names.join(" "))
        });
        let (token, rule) = (token_text(grammar, token), grammar.rule_text(rule));
        let is_removed = |action| removals.iter().any(|removal| removal.action == action);
        let effect = match (is_removed(Action::Shift), is_removed(Action::Reduce(last.rule))) {
            (true, true) => format!("{token} may not follow {rule}"),
            (true, false) => format!("the parser reduces by {rule} and does not shift {token}"),
            (false, _) => format!("the parser shifts {token} and does not reduce by {rule}"),
        };
        Some(format!("by {}, {effect}, at token {}", declarations.format(" and "), position + 1))
    }
}
