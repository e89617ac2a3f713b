//! The pass `del`.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::names::FreshNames;
use super::size::Forecast;
use super::{Form, Pass};
use crate::grammar::{Grammar, Rule, Symbol};
use crate::support::{Budget, Result};

/// What becomes of ε if the language has it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum EmptyWord {
    Dropped,
    AtFreshStart,
    /// An earlier pass has made a fresh start, so another would add nothing.
    AtPresentStart,
}

pub(super) fn del<'a>(
    grammar: &'a Grammar,
    empty_word: EmptyWord,
    names: &mut FreshNames,
    budget: &Budget,
) -> Result<Draft<'a>> {
    let rules = grammar.rules();
    if empty_word != EmptyWord::Dropped && Form::EpsilonFree.flaw(rules).is_none() {
        return Ok(Draft::new(grammar, rules.list().to_vec()));
    }
    let nullable = rules.nullable();
    let mut forecast = Forecast::default();
    for rule in rules.list() {
        let count = variant_count(&rule.rhs, &nullable);
        forecast.add(count, count.saturating_mul(rule.rhs.len()));
        forecast.check(Pass::Del, budget, || {
            let optional = rule.rhs.iter().filter(|symbol| symbol.is_in(&nullable)).count();
            format!(
                "a rule of {} has {optional} nullable symbols to keep or leave out; split long rules first, in the \
                 order `bin,del`, as the form `cnf` does",
                grammar.name(rule.lhs)
            )
        })?;
    }

    let mut draft = Draft::new(grammar, Vec::new());
    for rule in rules.list() {
        let variants = variants(&rule.rhs, &nullable, budget)?.into_iter().filter(|rhs| !rhs.is_empty());
        draft.list.extend(variants.map(|rhs| Rule { lhs: rule.lhs, rhs }));
    }
    if nullable[rules.start.index()] && empty_word != EmptyWord::Dropped {
        if empty_word == EmptyWord::AtFreshStart {
            draft.add_start(names.start_above(grammar.start()));
        }
        draft.list.push(Rule { lhs: draft.start, rhs: Vec::new() });
    }
    Ok(draft)
}

/// Each distinct way to leave out nullable symbols, longest first.
///
/// A repeated symbol extends only the variants made since it was last seen, as it has extended the
/// others already. So k copies of one symbol cost k + 1 variants, not 2^k.
fn variants(rhs: &[Symbol], nullable: &FixedBitSet, budget: &Budget) -> Result<Vec<Vec<Symbol>>> {
    let mut variants = vec![Vec::new()];
    let mut extended = FxHashMap::default();
    for &symbol in rhs {
        if symbol.is_in(nullable) {
            let count = variants.len();
            for index in extended.insert(symbol, count).unwrap_or(0)..count {
                budget.spend(16 + variants[index].len())?;
                variants.push([&variants[index][..], &[symbol]].concat());
            }
        } else {
            budget.spend(variants.len())?;
            variants.iter_mut().for_each(|variant| variant.push(symbol));
            extended.clear();
        }
    }
    variants.sort_by_key(|variant| Reverse(variant.len()));
    Ok(variants)
}

/// The number of [`variants`], saturating.
fn variant_count(rhs: &[Symbol], nullable: &FixedBitSet) -> usize {
    let mut count = 1usize;
    let mut extended = FxHashMap::default();
    for &symbol in rhs {
        if symbol.is_in(nullable) {
            count = count.saturating_add(count - extended.insert(symbol, count).unwrap_or(0));
        } else {
            extended.clear();
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use itertools::Itertools;

    use super::*;
    use crate::testing::random_grammars;

    #[test]
    fn variants_are_all_the_subsets_once_each_and_as_many_as_forecast() {
        for (grammar, text) in random_grammars(300) {
            let nullable = grammar.rules().nullable();
            let rhs: Vec<_> = grammar.rules().list().iter().flat_map(|rule| rule.rhs.clone()).take(9).collect();
            let optional = (0..rhs.len()).filter(|&at| rhs[at].is_in(&nullable));
            let without = |gaps: Vec<usize>| (0..rhs.len()).filter(|at| !gaps.contains(at)).map(|at| rhs[at]).collect();
            let wanted: BTreeSet<Vec<Symbol>> = optional.powerset().map(without).collect();
            let got = variants(&rhs, &nullable, &Budget::default()).unwrap();
            assert!(got.iter().sorted().eq(&wanted), "{text}");
            assert_eq!(variant_count(&rhs, &nullable), wanted.len(), "{text}");
        }
    }
}
