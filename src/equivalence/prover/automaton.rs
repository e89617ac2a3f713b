//! Guesses a small finite automaton for a language, from its short words.
//!
//! Two beginnings are taken for one state if the same endings of up to a few tokens complete them. The guess counts only
//! if the automaton accepts every word of the grammar, and has no more than that among the sampled ones.
//!
//! For `S → a S a | ε`, the beginnings ε and `aa` have the same endings, and `a` has others: two states.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::samples::{Samples, used_terminals};
use crate::equivalence::basis::Basis;
use crate::equivalence::product::accepts_all;
use crate::grammar::{Nonterminal, Rule, Terminal};
use crate::language::Diagram;
use crate::support::{Budget, Result};

const MOST_STATES: usize = 32;
const LONGEST_BEGINNING: usize = 12;
const LONGEST_ENDINGS: [u64; 3] = [2, 4, 7];

/// An automaton whose states are the nonterminals after those of a basis. The first of them is the initial one.
pub(in crate::equivalence) struct Guess {
    pub states: usize,
    pub rules: Vec<Rule>,
}

/// One that accepts all words of `start`.
pub(in crate::equivalence) fn guess(basis: &Basis, start: Nonterminal, budget: &Budget) -> Result<Option<Guess>> {
    let samples = &mut Samples::new(&basis.rules, budget)?;
    let initial = Nonterminal::new(basis.rules.nonterminal_count());
    for longest in LONGEST_ENDINGS {
        let Some(guess) = by_endings(basis, start, longest, samples, budget)? else { break };
        let Some(extended) = basis.extended(guess.states, &guess.rules) else { continue };
        let has_words = extended.rules.productive().contains_all_in_range(initial.index()..);
        if has_words && accepts_all(&extended.rules, initial, &[start.into()], budget)? {
            let mut both = Samples::new(&extended.rules, budget)?.with_horizon(2 * longest + 2);
            let [automaton, grammar] = [initial, start].map(|own| both.form(&[own.into()]));
            if both.is_within_form(automaton, grammar, budget)? {
                return Ok(Some(guess));
            }
        }
    }
    Ok(None)
}

/// `None` if there are too many states.
fn by_endings(
    basis: &Basis,
    start: Nonterminal,
    longest: u64,
    samples: &mut Samples,
    budget: &Budget,
) -> Result<Option<Guess>> {
    let tokens = used_terminals(&basis.rules);
    let language = samples.form(&[start.into()]);
    let mut endings = |beginning: &[Terminal]| -> Result<Vec<Diagram>> {
        let of_length = |length| {
            let words = samples.words(language, beginning.len() as u64 + length, budget)?;
            Ok(beginning.iter().fold(words, |rest, &token| samples.pool().after(rest, token)))
        };
        (0..=longest).map(of_length).try_collect()
    };
    let state = |index: usize| Nonterminal::new(basis.rules.nonterminal_count() + index);
    // Each state's endings, with the first beginning that has them.
    let mut states: IndexMap<_, _, FxBuildHasher> = IndexMap::from_iter([(endings(&[])?, Vec::new())]);
    let (mut rules, mut done) = (Vec::new(), 0);
    while let Some((by_length, beginning)) = states.get_index(done) {
        let (accepts, beginning) = (by_length[0] != Diagram::NONE, beginning.clone());
        if states.len() > MOST_STATES || beginning.len() > LONGEST_BEGINNING {
            return Ok(None);
        }
        rules.extend(accepts.then_some(Rule { lhs: state(done), rhs: Vec::new() }));
        for token in tokens.clone() {
            let longer = [&beginning[..], &[token]].concat();
            let next = endings(&longer)?;
            if next.iter().any(|&words| words != Diagram::NONE) {
                let entry = states.entry(next);
                rules.push(Rule { lhs: state(done), rhs: vec![token.into(), state(entry.index()).into()] });
                entry.or_insert(longer);
            }
        }
        done += 1;
    }
    Ok(Some(Guess { states: states.len(), rules }))
}
