//! Applies precedence declarations to the conflicts of a table, as Bison does.
//!
//! In a cell with a shift and a reduction, the level of the token is weighed against that of the rule:
//!
//! | the token's level | what is removed |
//! | --- | --- |
//! | higher, or the same and `%right` | the reduction |
//! | lower, or the same and `%left` | the shift |
//! | the same and `%nonassoc` | both, and the cell becomes an error, which may hide its other reductions |
//! | the same and `%precedence`, or either has none | nothing |
//!
//! The table itself stays whole, and the **removals** are listed beside it. A tree is **kept** if its
//! parse takes no removed action. [`Resolved::keeps`] is that definition, and `refine` is tested against it.
//!
//! **Invariant:** `conflicts` has every cell with two actions left that a kept parse can reach. States
//! count as reached over all gotos and all shifts that are left, which errs only towards more. The
//! parses of two kept trees of one word part at such a cell, so with none the grammar is unambiguous.
//!
//! # Example
//!
//! `E → E + E | a` has one conflict, on `+` after `E + E`. `%left +` removes its shift. The parse of
//! `a + [a + a]` needs that shift, so only `[a + a] + a` is kept.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::automaton::StateId;
use super::table::{Action, Conflict, ParseTable};
use crate::grammar::{Associativity, Grammar, Precedence, Rule, RuleId, Symbol, Terminal, TerminalKind};
use crate::normal::Rewritten;
use crate::support::{Budget, Lists, Result, reached_from};

/// An action that the declarations took out of a cell of the table.
#[derive(Debug, Clone, Copy)]
pub(super) struct Removal {
    pub action: Action,
    /// The rule whose precedence was weighed against the token's.
    pub rule: RuleId,
}

/// A cell that `%nonassoc` has made an error.
struct ErrorCell {
    /// With the reductions that are left in it.
    cell: Conflict,
    /// The rule that lost both its reduction and the shift.
    rule: RuleId,
}

impl ErrorCell {
    fn has_conflict(&self) -> bool {
        self.cell.actions.len() > 1
    }
}

/// A table with precedence applied. A tree is kept if its parse takes no removed action.
#[derive(Debug)]
pub(crate) struct Resolved {
    pub(super) grammar: Grammar,
    pub table: ParseTable,
    /// The grammar's rule for each of the table's.
    pub origins: Vec<RuleId>,
    pub(super) removals: FxHashMap<(StateId, Terminal), Vec<Removal>>,
    /// The conflicts that are left, in states that can still be reached.
    pub conflicts: Vec<Conflict>,
}

impl Resolved {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        let none = Precedence::default();
        let precedence = grammar.precedence().unwrap_or(&none);
        let Rewritten { rules, origins } = rules_in_table(grammar);
        let mut table = ParseTable::lalr(&rules, budget)?;
        if precedence.uses_lr1 {
            let mut of_words = table.conflicts(budget)?;
            of_words.retain(|conflict| !is_placeholder(grammar, conflict.token));
            table = table.split_for(&of_words, budget)?;
        }
        let mut conflicts = table.conflicts(budget)?;
        let mut removals = FxHashMap::default();
        let mut errors = Vec::new();
        for conflict in &mut conflicts {
            let removed = removals_from(conflict, precedence, &origins);
            conflict.actions.retain(|&action| !is_removed(action, &removed));
            if let Some(rule) = nonassociative_rule(&removed) {
                errors.push(ErrorCell { cell: conflict.clone(), rule });
            }
            if !removed.is_empty() {
                removals.insert((conflict.state, conflict.token), removed);
            }
        }
        // Whether a state has a default reduction depends on all its lookaheads.
        if precedence.uses_lr1 && errors.iter().any(ErrorCell::has_conflict) {
            table.recompute_lookaheads(budget)?;
        }
        let mut resolved = Self { grammar: grammar.clone(), table, origins, removals, conflicts: Vec::new() };
        resolved.hide_behind_errors(&errors, precedence);
        let reached = resolved.reachable_states();
        conflicts.retain(|conflict| conflict.actions.len() > 1 && reached[conflict.state as usize]);
        resolved.conflicts = conflicts;
        Ok(resolved)
    }

    /// A table of the grammar's useful rules, with no precedence, and with just those `conflicts` that are of interest.
    pub fn bare(grammar: &Grammar, table: ParseTable, origins: Vec<RuleId>, conflicts: Vec<Conflict>) -> Self {
        Self { grammar: grammar.clone(), table, origins, removals: FxHashMap::default(), conflicts }
    }

    /// Removes the reductions that are left in the cells which `%nonassoc` made errors.
    ///
    /// Bison's deterministic parsers never take them. Its GLR parser takes them if they are two or more, and
    /// the state has a default reduction: only then is the cell stored, and with it its list of conflicts.
    /// Bison reports that conflict either way, so it stays among `conflicts`.
    fn hide_behind_errors(&mut self, errors: &[ErrorCell], precedence: &Precedence) {
        for of_state in errors.chunk_by(|one, other| one.cell.state == other.cell.state) {
            let state = of_state[0].cell.state;
            let keeps_conflicts = of_state.iter().any(ErrorCell::has_conflict)
                && !precedence.lacks_default_reductions
                && self.has_default_reduction(state);
            for error in of_state {
                if keeps_conflicts && error.has_conflict() {
                    continue;
                }
                let hidden = error.cell.actions.iter().map(|&action| Removal { action, rule: error.rule });
                self.removals.entry((state, error.cell.token)).or_default().extend(hidden);
            }
        }
    }

    /// Whether a reduction wins some cell of the state, and the token `error` is not shifted there.
    fn has_default_reduction(&self, state: StateId) -> bool {
        let rules = self.table.rules();
        let own_tokens = rules.terminals().filter(|&token| !is_placeholder(&self.grammar, token));
        let mut has_reduction = false;
        for token in own_tokens.chain([rules.end_of_input()]) {
            let is_error = self.removals.get(&(state, token)).is_some_and(|it| nonassociative_rule(it).is_some());
            let mut actions = self.table.actions(state, token).into_iter();
            match actions.find(|&action| !is_error && self.allows(state, token, action)) {
                Some(Action::Reduce(_)) => has_reduction = true,
                Some(Action::Shift) if token.index() < rules.terminal_count && self.grammar.name(token) == "error" => {
                    return false;
                }
                _ => {}
            }
        }
        has_reduction
    }

    /// The states that the initial one leads to without a removed shift.
    fn reachable_states(&self) -> FixedBitSet {
        let automaton = &self.table.automaton;
        let mut successors = Lists::default();
        for state in 0..automaton.len() as StateId {
            let is_left =
                |symbol: Symbol| symbol.terminal().is_none_or(|token| self.allows(state, token, Action::Shift));
            successors.push(automaton.transitions(state).filter(|&(symbol, _)| is_left(symbol)).map(|(_, to)| to));
        }
        reached_from(&successors, [0])
    }

    pub(super) fn allows(&self, state: StateId, token: Terminal, action: Action) -> bool {
        self.removals.get(&(state, token)).is_none_or(|removals| !is_removed(action, removals))
    }

    /// The shift/reduce and the reduce/reduce conflicts that are left, counted as Bison counts them.
    pub fn conflict_counts(&self) -> [usize; 2] {
        let with_shift = self.conflicts.iter().filter(|conflict| conflict.has_shift()).count();
        [with_shift, self.conflicts.iter().map(|conflict| conflict.reductions().count() - 1).sum()]
    }

    /// The items whose actions are in conflict, as the grammar's rule and the place of the dot.
    pub fn items_in(&self, conflict: &Conflict) -> Vec<(RuleId, usize)> {
        let mut items = Vec::new();
        if conflict.has_shift()
            && let Some(target) = self.table.next(conflict.state, conflict.token.into())
        {
            // The items that shift are those of the next kernel, one symbol earlier.
            let kernel = &self.table.automaton.kernels[target as usize];
            items.extend(kernel.iter().map(|item| (item.rule, item.dot as usize - 1)));
        }
        items.extend(conflict.reductions().map(|rule| (rule, self.table.rules()[rule].rhs.len())));
        // The added start rule has no origin, and is left out.
        items.into_iter().filter_map(|(rule, dot)| Some((*self.origins.get(rule.index())?, dot))).collect()
    }

    pub fn conflict_texts(&self) -> Vec<String> {
        self.table.describe(&self.grammar, &self.origins, &self.conflicts)
    }
}

/// The useful rules. The leaves of sentential forms make no rule useful, since one more rule could change
/// what the table does with a plain word.
fn rules_in_table(grammar: &Grammar) -> Rewritten {
    let all = Rewritten::new(grammar.rules());
    let is_leaf = |rule: &Rule| matches!(rule.rhs[..], [Symbol::Terminal(token)] if is_placeholder(grammar, token));
    let productive = all.retain(|rule| !is_leaf(rule)).rules.productive();
    all.retain(|rule| rule.used().chain([rule.lhs]).all(|nonterminal| productive[nonterminal.index()])).reachable()
}

fn is_placeholder(grammar: &Grammar, token: Terminal) -> bool {
    token.index() < grammar.rules().terminal_count
        && matches!(grammar.terminal(token).kind, TerminalKind::Placeholder(_))
}

/// The rule that lost both its reduction and the shift, which makes the cell an error.
fn nonassociative_rule(removals: &[Removal]) -> Option<RuleId> {
    let rule = removals.iter().find(|removal| removal.action == Action::Shift)?.rule;
    is_removed(Action::Reduce(rule), removals).then_some(rule)
}

pub(super) fn is_removed(action: Action, removals: &[Removal]) -> bool {
    removals.iter().any(|removal| removal.action == action)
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
                break;
            }
        }
    }
    removed
}
