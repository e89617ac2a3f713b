//! Decides equality of languages whose rules are plainly regular, and makes their minimal automata.
//!
//! The rules unfold into one [`Nfa`] with two starts. The subset construction runs from both in step. The languages are
//! equal exactly if no word leads to a pair of sets of which just one accepts. `S → a S | ε` and `T → T a | ε` each
//! become a loop over a that accepts at every turn, so they are equal.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::basis::Basis;
use super::nfa::{Nfa, accepts};
use super::prover::{Guess, guess};
use super::same_rules::{merged, representatives};
use crate::grammar::{Nonterminal, Rule, Rules};
use crate::support::{Budget, Result};

/// False also where the rules are not plainly regular. All rules must be useful.
pub(super) fn are_equal_and_regular(rules: &Rules, starts: [Nonterminal; 2], budget: &Budget) -> Result<bool> {
    let Some(nfa) = Nfa::of(rules, starts, budget)? else { return Ok(false) };
    // The pairs from `done` on are the queue.
    let mut pairs: IndexSet<_, FxBuildHasher> = IndexSet::from_iter([nfa.initial()]);
    let mut done = 0;
    while let Some(pair) = pairs.get_index(done).cloned() {
        if accepts(&pair[0]) != accepts(&pair[1]) {
            return Ok(false);
        }
        for token in pair.iter().flat_map(|states| nfa.tokens_from(states)).unique() {
            budget.spend(nfa.state_count())?;
            pairs.insert(pair.each_ref().map(|states| nfa.after(states, token)));
        }
        budget.hold(pairs.len() * (nfa.state_count() / 4 + 128))?;
        done += 1;
    }
    Ok(true)
}

/// A minimal deterministic automaton.
pub(crate) struct Dfa {
    /// `P → a Q` for a move, and `P → ε` for a state that accepts.
    pub rules: Rules,
    /// Whether it may accept more than was asked for, since the rules were not plainly regular.
    pub is_guess: bool,
}

/// An automaton for the words of the start. All rules must be useful.
pub(crate) fn automaton_of(rules: &Rules, budget: &Budget) -> Result<Option<Dfa>> {
    let nfa = Nfa::of(rules, [rules.start; 2], budget)?;
    let automaton = match &nfa {
        Some(nfa) => determinized(nfa, rules.terminal_count, budget)?,
        None => {
            let basis = Basis::new(rules, budget)?;
            let Some(Guess { states, rules: list }) = guess(&basis, rules.start, budget)? else { return Ok(None) };
            let initial = basis.rules.nonterminal_count();
            Rules::new(Nonterminal::new(initial), rules.terminal_count, initial + states, list)
        }
    };
    let minimal = merged(&automaton, &representatives(&automaton, budget)?);
    Ok(Some(Dfa { rules: automaton.with_rules(minimal), is_guess: nfa.is_none() }))
}

/// The subset construction, from the first start.
fn determinized(nfa: &Nfa, terminal_count: usize, budget: &Budget) -> Result<Rules> {
    let [initial, _] = nfa.initial();
    let mut subsets: IndexSet<_, FxBuildHasher> = IndexSet::from_iter([initial]);
    let (mut list, mut done) = (Vec::new(), 0);
    while let Some(states) = subsets.get_index(done).cloned() {
        let lhs = Nonterminal::new(done);
        for token in nfa.tokens_from(&states).unique() {
            budget.spend(nfa.state_count())?;
            let next = Nonterminal::new(subsets.insert_full(nfa.after(&states, token)).0);
            list.push(Rule { lhs, rhs: vec![token.into(), next.into()] });
        }
        if accepts(&states) {
            list.push(Rule { lhs, rhs: Vec::new() });
        }
        budget.hold(subsets.len() * nfa.state_count() / 8 + 64 * list.len())?;
        done += 1;
    }
    Ok(Rules::new(Nonterminal::new(0), terminal_count, done, list))
}
