//! A deterministic automaton for the right side of an exception.
//!
//! The item is written out as a nondeterministic automaton, with each name replaced by its rules, and then made
//! deterministic by the subset construction. The result is complete: each state has one move for every character.
//! For `'ab'` the states are those after nothing, after `a` and after `ab`, and one for all other texts.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use itertools::Itertools;

use super::exception::{Definitions, Effort, Failure};
use crate::notation::class;
use crate::notation::draft::{Alternative, Item, Kind};
use crate::notation::limits::MAX_NESTING;
use crate::support::CharSet;

/// State 0 is the first.
pub(super) struct Automaton {
    /// For each state, the states that follow it, each with the characters that lead there.
    pub moves: Vec<Vec<(usize, CharSet)>>,
    pub is_final: Vec<bool>,
    /// The state from which nothing is accepted, where a token leads.
    pub sink: usize,
}

struct Builder<'a, 'd> {
    definitions: &'d Definitions<'a, 'd>,
    effort: &'d Effort,
    /// For each state, its moves. One with no characters reads nothing.
    moves: Vec<Vec<(Option<CharSet>, usize)>>,
}

impl Automaton {
    pub fn new<'a>(item: &Item<'a>, definitions: &Definitions<'a, '_>, effort: &Effort) -> Result<Self, Failure> {
        let mut builder = Builder { definitions, effort, moves: vec![Vec::new()] };
        let last = builder.item(item, 0, 0)?;
        let mut subsets: IndexSet<_, rustc_hash::FxBuildHasher> =
            [builder.closure(vec![0])?, BTreeSet::new()].into_iter().collect();
        let mut moves = Vec::new();
        while let Some(subset) = subsets.get_index(moves.len()) {
            let leaving = subset.iter().flat_map(|&state| &builder.moves[state]);
            let (mut sets, targets): (Vec<_>, Vec<_>) = leaving.filter_map(|(on, to)| Some((on.clone()?, *to))).unzip();
            sets.push(class::any_character());
            effort.spend(sets.len().saturating_mul(sets.iter().map(|set| set.code_points().len()).sum()))?;
            let (atoms, parts) = CharSet::atoms(&sets);
            let mut reached = vec![Vec::new(); atoms.len()];
            for (target, parts) in targets.into_iter().zip(parts) {
                parts.into_iter().for_each(|atom| reached[atom].push(target));
            }
            let mut own = Vec::new();
            for (atom, states) in atoms.into_iter().zip(reached) {
                own.push((subsets.insert_full(builder.closure(states)?).0, atom));
            }
            let by_target = own.into_iter().into_group_map().into_iter().sorted_by_key(|(target, _)| *target);
            moves.push(by_target.map(|(target, atoms)| (target, class::union(&atoms))).collect());
        }
        Ok(Self { moves, is_final: subsets.iter().map(|subset| subset.contains(&last)).collect(), sink: 1 })
    }
}

/// Each method adds the paths for its text from the state `from`, and gives the state in which they end.
/// No move leads back into `from`, so alternatives can share it.
impl<'a> Builder<'a, '_> {
    fn step(&mut self, from: usize, on: Option<CharSet>) -> Result<usize, Failure> {
        self.effort.spend(Effort::PIECE)?;
        let to = self.moves.len();
        self.moves.push(Vec::new());
        self.moves[from].push((on, to));
        Ok(to)
    }

    fn item(&mut self, item: &Item<'a>, from: usize, depth: usize) -> Result<usize, Failure> {
        self.effort.spend(1)?;
        match &item.kind {
            // Recursion ends here too.
            _ if depth > MAX_NESTING => Err(Failure::Unsupported),
            Kind::Class(members) => self.step(from, Some(members.clone())),
            Kind::Bare(text) | Kind::Literal(text) => {
                text.chars().try_fold(from, |at, it| self.step(at, Some(it.into())))
            }
            Kind::Name(name) => {
                let alternatives = self.definitions.get(name.as_ref()).ok_or(Failure::Unsupported)?;
                self.choice(alternatives, from, depth)
            }
            Kind::Group(group) => self.choice(&group.iter().collect_vec(), from, depth),
            Kind::Repeat(inner, count) if count.most.is_none_or(|most| most >= count.least) => {
                let mut at = (0..count.least).try_fold(from, |at, _| self.item(inner, at, depth + 1))?;
                let end = self.step(at, None)?;
                if count.most.is_none() {
                    let again = self.item(inner, end, depth + 1)?;
                    self.moves[again].push((None, end));
                    return self.step(end, None);
                }
                for _ in count.least..count.most.unwrap_or(0) {
                    at = self.item(inner, at, depth + 1)?;
                    self.moves[at].push((None, end));
                }
                Ok(end)
            }
            _ => Err(Failure::Unsupported),
        }
    }

    fn choice(&mut self, alternatives: &[&Alternative<'a>], from: usize, depth: usize) -> Result<usize, Failure> {
        self.effort.spend(Effort::PIECE + alternatives.len())?;
        let end = self.moves.len();
        self.moves.push(Vec::new());
        for alternative in alternatives {
            let last = alternative.items.iter().try_fold(from, |at, item| self.item(item, at, depth + 1))?;
            self.moves[last].push((None, end));
        }
        Ok(end)
    }

    /// `states`, and all that they lead to without reading.
    fn closure(&self, mut states: Vec<usize>) -> Result<BTreeSet<usize>, Failure> {
        let mut closure = BTreeSet::new();
        while let Some(state) = states.pop() {
            if closure.insert(state) {
                self.effort.spend(1 + self.moves[state].len())?;
                states.extend(self.moves[state].iter().filter(|(on, _)| on.is_none()).map(|&(_, to)| to));
            }
        }
        Ok(closure)
    }
}
