//! Writes a regular part as its minimal deterministic automaton, in which a word has one path.
//!
//! Some nonterminals may be read as tokens, so that they keep their rules. With `Item` as a token,
//! `List → List , Row | Row, Row → Row , Item | Item` becomes `List → Item , List | Item`.

use itertools::Itertools;

use super::names::Role;
use super::sketch::Sketch;
use crate::equivalence::{Dfa, automaton_of};
use crate::grammar::{Nonterminal, Rule, Rules, Symbol, Terminal};
use crate::normal::Rewritten;
use crate::support::{Budget, Result};

const STEPS_FOR_AUTOMATON: u64 = 3_000_000;
/// Nobody would keep more.
const MOST_STATES: usize = 32;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Regular {
    pub of: Nonterminal,
    /// If given, all other nonterminals are read as tokens.
    pub opened: Option<Vec<Nonterminal>>,
    /// Whether the automaton reads from the right, which gives left recursion.
    pub is_mirrored: bool,
}

impl Regular {
    /// Writes the automaton into the sketch, and says whether it is only a guess. `None` if there is none.
    pub fn apply(&self, sketch: &mut Sketch, rules: &Rules, budget: &Budget) -> Result<Option<bool>> {
        let part = self.part(rules);
        let found = budget.attempt(STEPS_FOR_AUTOMATON, |budget| automaton_of(&part, budget))?.flatten();
        let Some(Dfa { rules: automaton, is_guess }) = found else { return Ok(None) };
        let states = automaton.list().iter().map(|rule| rule.lhs).unique().collect_vec();
        if states.len() > MOST_STATES {
            return Ok(None);
        }
        let mut names = vec![self.of; automaton.nonterminal_count()];
        for &state in states.iter().filter(|&&state| state != automaton.start) {
            names[state.index()] = sketch.add(Role::Part, self.of);
        }
        let meaning = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(state) => names[state.index()].into(),
            Symbol::Terminal(token) => {
                token.index().checked_sub(rules.terminal_count).map_or(symbol, |own| Nonterminal::new(own).into())
            }
        };
        let automaton = if self.is_mirrored { automaton.mirrored() } else { automaton };
        for state in states {
            let sides = automaton.of(state).iter().map(|&id| automaton[id].rhs.iter().map(meaning).collect());
            sketch.sides[names[state.index()].index()] = sides.collect();
        }
        Ok(Some(is_guess))
    }

    /// The rules that the automaton is for. A nonterminal's token is numbered after the terminals.
    fn part(&self, rules: &Rules) -> Rules {
        let is_token = |own: &Nonterminal| self.opened.as_ref().is_some_and(|opened| !opened.contains(own));
        let read = |&symbol: &Symbol| match symbol.nonterminal().filter(is_token) {
            Some(own) => Terminal::new(rules.terminal_count + own.index()).into(),
            None => symbol,
        };
        let list = rules.list().iter().map(|rule| Rule { lhs: rule.lhs, rhs: rule.rhs.iter().map(read).collect() });
        let count = rules.nonterminal_count();
        let part = Rules::new(self.of, rules.terminal_count + count, count, list.collect());
        Rewritten::new(&if self.is_mirrored { part.mirrored() } else { part }).trimmed().rules
    }
}
