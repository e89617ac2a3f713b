//! Finds the declaration that rejects a word which the bare rules accept.
//!
//! The word is parsed along every branch that the table allows, and each place where a branch meets a
//! removed action is noted as a **decision**. Then the decisions are overruled one at a time, the last
//! first, and the word is parsed again. So a decision is named only after a run has shown that without
//! it the parse shifts more tokens. If no single one does that, none is named.
//!
//! # Example
//!
//! With `%nonassoc <`, the parse of `a < a < a` shifts three tokens, and then finds both actions on `<`
//! removed. With that decision overruled it reaches the end, so the declaration of `<` is to blame.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::automaton::StateId;
use super::describe::token_text;
use super::resolve::{Removal, Resolved, is_removed};
use super::table::{Action, ParseTable};
use crate::grammar::{Symbol, Terminal};
use crate::support::{Budget, Result};

/// The run follows every branch separately, so it gives up on more than this many at one token.
const MAX_STACKS: usize = 4096;
/// Only so many of the last decisions before the parse dies are suspected.
const MAX_SUSPECTS: usize = 64;
/// What a stack or a decision counts against the memory limit, on any machine.
const ENTRY_BYTES: usize = 40;

/// Where a parse met a removed action.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Decision {
    position: usize,
    state: StateId,
}

/// An index into [`Stacks`]. Equal stacks have equal indexes.
type StackId = usize;
const INITIAL_STACK: StackId = 0;

/// The stacks of all branches, each as its top state and the stack below that.
struct Stacks(IndexSet<(StateId, StackId), FxBuildHasher>);

impl Stacks {
    fn new() -> Self {
        Self(IndexSet::from_iter([(0, INITIAL_STACK)]))
    }

    fn top(&self, stack: StackId) -> StateId {
        self.0[stack].0
    }

    fn popped(&self, mut stack: StackId, count: usize) -> StackId {
        for _ in 0..count {
            stack = self.0[stack].1;
        }
        stack
    }

    fn pushed(&mut self, stack: StackId, symbol: Symbol, table: &ParseTable) -> Option<StackId> {
        let state = table.next(self.top(stack), symbol)?;
        Some(self.0.insert_full((state, stack)).0)
    }
}

/// How far a nondeterministic parse gets.
struct Run {
    tokens_shifted: usize,
    decisions: IndexSet<Decision, FxBuildHasher>,
}

impl Resolved {
    /// In words: the last decision that, taken the other way, would let the parse go further.
    pub fn blame(&self, word: &[Terminal], budget: &Budget) -> Result<Option<String>> {
        let tokens = [word, &[self.table.rules().end_of_input()]].concat();
        let run = self.run(&tokens, None, budget)?;
        for &decision in run.decisions.iter().rev().take(MAX_SUSPECTS) {
            let overruled = self.run(&tokens, Some(decision), budget)?;
            if overruled.tokens_shifted > run.tokens_shifted {
                let token = tokens[decision.position];
                return Ok(self.decision_text(decision.position, token, &self.removals[&(decision.state, token)]));
            }
        }
        Ok(None)
    }

    fn run(&self, tokens: &[Terminal], overruled: Option<Decision>, budget: &Budget) -> Result<Run> {
        let mut stacks = Stacks::new();
        let mut run = Run { tokens_shifted: 0, decisions: IndexSet::default() };
        // The branches before the token in hand. Reductions add to them while they are gone through.
        let mut branches: IndexSet<StackId, FxBuildHasher> = IndexSet::from_iter([INITIAL_STACK]);
        for (position, &token) in tokens.iter().enumerate() {
            let mut shifted = IndexSet::default();
            // A single branch may need a reduction for each token so far.
            for index in 0..MAX_STACKS + position {
                let Some(&stack) = branches.get_index(index) else { break };
                budget.spend(32)?;
                let state = stacks.top(stack);
                let decision = Decision { position, state };
                for action in self.table.actions(state, token) {
                    let is_allowed = self.allows(state, token, action) || overruled == Some(decision);
                    if !is_allowed {
                        run.decisions.insert(decision);
                    } else if let Action::Reduce(rule) = action {
                        let rule = &self.table.rules()[rule];
                        let below = stacks.popped(stack, rule.rhs.len());
                        branches.extend(stacks.pushed(below, rule.lhs.into(), &self.table));
                    } else {
                        shifted.extend(stacks.pushed(stack, token.into(), &self.table));
                    }
                }
            }
            budget.hold(ENTRY_BYTES.saturating_mul(stacks.0.len() + run.decisions.len()))?;
            if shifted.is_empty() {
                break;
            }
            branches = shifted;
            run.tokens_shifted = position + 1;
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
        let (token, rule) = (token_text(grammar, token), grammar.distinct_rule_text(rule));
        let effect = match (is_removed(Action::Shift, removals), is_removed(Action::Reduce(last.rule), removals)) {
            (true, true) => format!("{token} may not follow {rule}"),
            (true, false) => format!("the parser reduces by {rule} and does not shift {token}"),
            (false, _) => format!("the parser shifts {token} and does not reduce by {rule}"),
        };
        Some(format!("by {}, {effect}, at token {}", declarations.format(" and "), position + 1))
    }
}
