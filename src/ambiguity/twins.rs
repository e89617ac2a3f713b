//! Drops terminals that another can stand in for everywhere, such as all assignment operators but one.
//! Swapping them in a witness gives a witness, so a search loses nothing.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::grammar::Symbol;
use crate::normal::Rewritten;

pub(super) fn without_twins(rules: &Rewritten) -> Rewritten {
    // A sequence of symbols is known by the number of its beginning, and its last symbol.
    let mut sequences: IndexSet<(usize, Symbol), FxBuildHasher> = IndexSet::default();
    let mut numbered = |seed: Symbol, symbols: &mut dyn Iterator<Item = Symbol>| -> Vec<usize> {
        let longer = |before: &mut usize, symbol| {
            *before = sequences.insert_full((*before, symbol)).0;
            Some(*before)
        };
        std::iter::once(seed).chain(symbols).scan(usize::MAX, longer).collect()
    };
    let mut surroundings = vec![Vec::new(); rules.rules.terminal_count];
    for rule in rules.rules.list() {
        let before = numbered(rule.lhs.into(), &mut rule.rhs.iter().copied());
        let after = numbered(rule.lhs.into(), &mut rule.rhs.iter().rev().copied());
        for (at, terminal) in rule.rhs.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.terminal()?))) {
            surroundings[terminal.index()].push((before[at], after[rule.rhs.len() - 1 - at]));
        }
    }
    surroundings.iter_mut().for_each(|places| places.sort_unstable());
    let mut seen = FxHashSet::default();
    let kept: FixedBitSet = (0..surroundings.len()).filter(|&terminal| seen.insert(&surroundings[terminal])).collect();
    rules
        .retain(|rule| rule.rhs.iter().filter_map(|symbol| symbol.terminal()).all(|token| kept.contains(token.index())))
}
