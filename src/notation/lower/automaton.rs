//! A deterministic automaton for the right side of an exception.
//!
//! The item is written out as a nondeterministic automaton, with each name replaced by its rules, and then made
//! deterministic by the subset construction. The result is complete: each state has one move for every character.
//! For `'ab'` the states are those after nothing, after `a` and after `ab`, and one for all other texts.
//!
//! The lexer's automaton would not do here: its states are ordered lists, and it is never complete.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::exception::{Definitions, Effort, Failure};
use crate::notation::class;
use crate::notation::draft::{Alternative, Count, Item, Kind};
use crate::notation::limits::MAX_NESTING;
use crate::support::CharSet;

/// The state before any text.
pub(super) const START: usize = 0;
/// The state from which nothing is accepted.
pub(super) const SINK: usize = 1;

/// States of the nondeterministic automaton, which together are one of the deterministic one.
type Subset = BTreeSet<usize>;

pub(super) struct Automaton {
    /// For each state, the states that follow it, each with the characters that lead there.
    pub moves: Vec<Vec<(usize, CharSet)>>,
    pub is_final: Vec<bool>,
}

struct Builder<'a, 'd> {
    definitions: &'d Definitions<'a, 'd>,
    effort: &'d Effort,
    /// For each state, its moves. One with no characters reads nothing.
    moves: Vec<Vec<(Option<CharSet>, usize)>>,
}

impl Automaton {
    /// The automaton that accepts what any of `items` matches.
    pub fn new<'a>(items: &[&Item<'a>], definitions: &Definitions<'a, '_>, effort: &Effort) -> Result<Self, Failure> {
        let mut builder = Builder { definitions, effort, moves: vec![Vec::new()] };
        let finals: Subset = items.iter().map(|item| builder.item(item, 0, 0)).try_collect()?;
        let mut subsets = IndexSet::<Subset, FxBuildHasher>::from_iter([builder.closure(vec![0])?, Subset::new()]);
        let mut moves = Vec::new();
        while let Some(subset) = subsets.get_index(moves.len()) {
            let mut by_target: BTreeMap<usize, Vec<CharSet>> = BTreeMap::new();
            for (atom, states) in builder.successors(subset)? {
                let (target, _) = subsets.insert_full(builder.closure(states)?);
                by_target.entry(target).or_default().push(atom);
            }
            moves.push(by_target.into_iter().map(|(target, atoms)| (target, class::union(&atoms))).collect());
        }
        Ok(Self { moves, is_final: subsets.iter().map(|subset| !subset.is_disjoint(&finals)).collect() })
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
                self.repeat(inner, *count, from, depth)
            }
            _ => Err(Failure::Unsupported),
        }
    }

    fn repeat(&mut self, inner: &Item<'a>, count: Count, from: usize, depth: usize) -> Result<usize, Failure> {
        let mut at = (0..count.least).try_fold(from, |at, _| self.item(inner, at, depth + 1))?;
        let enough = self.step(at, None)?;
        let Some(most) = count.most else {
            let again = self.item(inner, enough, depth + 1)?;
            self.moves[again].push((None, enough));
            return self.step(enough, None);
        };
        for _ in count.least..most {
            at = self.item(inner, at, depth + 1)?;
            self.moves[at].push((None, enough));
        }
        Ok(enough)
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
}

/// The steps of the subset construction.
impl Builder<'_, '_> {
    /// Cuts all characters into atoms that no move from `subset` tells apart. Gives each with the states it leads to.
    fn successors(&self, subset: &Subset) -> Result<Vec<(CharSet, Vec<usize>)>, Failure> {
        let leaving = subset.iter().flat_map(|&state| &self.moves[state]);
        let (mut sets, targets): (Vec<_>, Vec<_>) = leaving.filter_map(|(on, to)| Some((on.clone()?, *to))).unzip();
        // The characters that no move reads are an atom too.
        sets.push(class::any_character());
        self.effort.spend(sets.len().saturating_mul(sets.iter().map(|set| set.code_points().len()).sum()))?;
        let (atoms, parts) = CharSet::atoms(&sets);
        let mut reached = vec![Vec::new(); atoms.len()];
        for (target, parts) in targets.into_iter().zip(parts) {
            for atom in parts {
                reached[atom].push(target);
            }
        }
        Ok(atoms.into_iter().zip(reached).collect())
    }

    /// `states`, and all that they lead to without reading.
    fn closure(&self, mut states: Vec<usize>) -> Result<Subset, Failure> {
        let mut closure = Subset::new();
        while let Some(state) = states.pop() {
            if closure.insert(state) {
                self.effort.spend(1 + self.moves[state].len())?;
                states.extend(self.moves[state].iter().filter(|(on, _)| on.is_none()).map(|&(_, to)| to));
            }
        }
        Ok(closure)
    }
}
