//! Parse tables, and the cells in them that hold more than one action.

use super::automaton::{Augmented, Automaton, State};
use super::lookahead::Flow;
use super::split::split_states;
use crate::grammar::{Follow, RuleId, Rules, Symbol, Terminal};
use crate::support::{BitMatrix, Budget, Result};

#[derive(Debug, Clone)]
pub(crate) struct Table {
    pub(super) grammar: Augmented,
    pub(super) automaton: Automaton,
    /// By reduction: the tokens on which it is taken.
    pub(super) lookaheads: BitMatrix,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    Shift,
    Reduce(RuleId),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub state: State,
    pub token: Terminal,
    /// A shift comes first, then reductions in the order of their rules.
    pub actions: Vec<Action>,
}

impl Conflict {
    pub fn has_shift(&self) -> bool {
        self.actions.first() == Some(&Action::Shift)
    }

    pub fn reductions(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.actions.iter().filter_map(|&action| if let Action::Reduce(rule) = action { Some(rule) } else { None })
    }
}

impl Table {
    pub fn lalr(rules: &Rules, budget: &Budget) -> Result<Self> {
        Self::beginning(rules, usize::MAX, budget)
    }

    /// The first states of the LALR(1) table, with the lookaheads that arise among them. So its conflicts are true ones.
    pub(super) fn beginning(rules: &Rules, states: usize, budget: &Budget) -> Result<Self> {
        let grammar = Augmented::new(rules);
        let automaton = Automaton::new(&grammar, states, budget)?;
        let lookaheads = Flow::new(&grammar, &automaton, budget)?.lalr_lookaheads(rules.terminal_count + 1, budget)?;
        Ok(Self { grammar, automaton, lookaheads })
    }

    /// The SLR(1) table on the automaton of this LALR(1) table.
    pub(super) fn to_slr(&self, follow: &Follow, budget: &Budget) -> Result<Self> {
        let (rules, reductions) = (self.rules(), self.automaton.reductions.items());
        let mut lookaheads = BitMatrix::new(reductions.len(), rules.terminal_count + 1, budget)?;
        for (reduction, &rule) in reductions.iter().enumerate() {
            lookaheads.add(reduction, follow.sets.row(rules[rule].lhs.index()));
        }
        Ok(Self { lookaheads, ..self.clone() })
    }

    /// A table that acts as the canonical LR(1) table does wherever this LALR(1) table has a conflict.
    pub(super) fn to_lr1(&self, budget: &Budget) -> Result<Self> {
        split_states(self, budget)
    }

    /// For an LALR(1) table: a conflict that LR(1) has too, with the table that it belongs to.
    pub fn lr1_conflict(self, budget: &Budget) -> Result<Option<(Self, Conflict)>> {
        let conflicts = self.conflicts(budget)?;
        if conflicts.is_empty() {
            return Ok(None);
        }
        // Merging LR(1) states never adds a conflict with a shift.
        if let Some(conflict) = conflicts.into_iter().find(Conflict::has_shift) {
            return Ok(Some((self, conflict)));
        }
        let table = self.to_lr1(budget)?;
        Ok(table.conflicts(budget)?.into_iter().next().map(|conflict| (table, conflict)))
    }

    pub fn rules(&self) -> &Rules {
        &self.grammar.rules
    }

    pub fn next(&self, state: State, symbol: Symbol) -> Option<State> {
        self.automaton.next(state, symbol)
    }

    pub(super) fn actions(&self, state: State, token: Terminal) -> Vec<Action> {
        let first = self.automaton.reductions.offset(state as usize);
        let reductions = (first..).zip(&self.automaton.reductions[state as usize]);
        let reductions = reductions.filter(|&(reduction, _)| self.lookaheads.contains(reduction, token.index()));
        let shift = self.next(state, token.into()).map(|_| Action::Shift);
        shift.into_iter().chain(reductions.map(|(_, &rule)| Action::Reduce(rule))).collect()
    }

    /// By state, then by token.
    pub fn conflicts(&self, budget: &Budget) -> Result<Vec<Conflict>> {
        let columns = self.rules().terminal_count + 1;
        let (once, twice) = (0, 1);
        let mut seen = BitMatrix::new(2, columns, budget)?;
        let (mut conflicts, mut bytes) = (Vec::new(), 0);
        for (state, reductions) in self.automaton.reductions.iter().enumerate().filter(|(_, rules)| !rules.is_empty()) {
            budget.spend((reductions.len() + 1) * (columns / 64 + 1))?;
            [once, twice].into_iter().for_each(|row| seen.row_mut(row).fill(0));
            self.automaton.shifts[state].iter().for_each(|&(token, _)| seen.insert(once, token.index()));
            for reduction in (self.automaton.reductions.offset(state)..).take(reductions.len()) {
                for (block, &tokens) in self.lookaheads.row(reduction).iter().enumerate() {
                    seen.row_mut(twice)[block] |= seen.row(once)[block] & tokens;
                    seen.row_mut(once)[block] |= tokens;
                }
            }
            for token in seen.ones(twice).map(Terminal::new) {
                let actions = self.actions(state as State, token);
                bytes += 2 * size_of::<Conflict>() + size_of_val(&actions[..]);
                budget.spend(16 + reductions.len())?;
                conflicts.push(Conflict { state: state as State, token, actions });
            }
            budget.hold(bytes)?;
        }
        Ok(conflicts)
    }
}
