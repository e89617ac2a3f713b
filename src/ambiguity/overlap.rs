//! The proof that no two rules of a nonterminal, and no two splits of a rule, share a phrase.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::brackets::Bracketed;
use super::pair_walk::{Ending, Overlap, Walk};
use super::terrain::Terrain;
use super::twins::without_twins;
use crate::grammar::{Nonterminal, RuleId, Rules};
use crate::normal::Rewritten;
use crate::support::{Budget, Components, Result};

/// The depths to which walkers keep their stacks, tried in turn.
const EXACT_DEPTHS: [u32; 5] = [1, 2, 3, 5, 8];
/// A walk that costs more counts as an overlap.
const STEPS_PER_WALK: u64 = 8_000_000;
/// The proof has failed with the first; so many are enough to point at the trouble.
pub(crate) const MAX_UNCLEARED: usize = 8;

/// A place that the proof could not clear, in the user's rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Uncleared {
    Rules([RuleId; 2]),
    Split(RuleId),
}

/// Resumes where a limit stopped it.
pub(super) struct OverlapProof {
    terrain: Terrain,
    origins: Vec<RuleId>,
    /// The pairs of contents not known to meet; the first `apart` have been checked since one last did.
    unmet: VecDeque<[Nonterminal; 2]>,
    apart: usize,
    /// The rules to check against the later rules of their nonterminal, and against themselves.
    rules_left: Vec<RuleId>,
    overlaps_left: Vec<Overlap>,
    pub uncleared: Vec<Uncleared>,
}

impl OverlapProof {
    /// `None` where the grammar is plainly ambiguous. Nonterminals that `is_cleared` holds are not checked again.
    pub fn new(kept: &Rewritten, is_cleared: &FixedBitSet, budget: &Budget) -> Result<Option<Self>> {
        if has_cycle_or_two_empty_trees(&kept.rules) {
            return Ok(None);
        }
        let bracketed = Bracketed::new(&without_twins(kept));
        budget.hold(bracketed.families.iter().map(|contents| 8 * contents.len().pow(2)).sum())?;
        let unmet =
            bracketed.families.iter().flat_map(|contents| contents.iter().copied().array_combinations()).collect();
        let terrain = Terrain::new(&bracketed, budget)?;
        let suspects = terrain.rules.iter().rev().filter(|(_, rule)| !is_cleared.contains(rule.lhs.index()));
        let rules_left = suspects.map(|(id, _)| id).collect();
        let origins = bracketed.rules.origins;
        Ok(Some(Self {
            terrain,
            origins,
            unmet,
            apart: 0,
            rules_left,
            overlaps_left: Vec::new(),
            uncleared: Vec::new(),
        }))
    }

    /// Whether every place is cleared.
    pub fn run(&mut self, budget: &Budget) -> Result<bool> {
        // Contents meet only through shorter contents that meet, so the least fixed point is the true one.
        while let Some(&contents) = self.unmet.get(self.apart) {
            if self.may_overlap(Overlap::Rules(contents.map(|content| self.terrain.rules.of(content)[0])), budget)? {
                self.terrain.meeting.insert(contents);
                self.unmet.rotate_left(std::mem::take(&mut self.apart));
                self.unmet.pop_front();
            } else {
                self.apart += 1;
            }
        }
        while self.uncleared.len() < MAX_UNCLEARED {
            if let Some(&overlap) = self.overlaps_left.last() {
                let place = match overlap {
                    Overlap::Rules(rules) => Uncleared::Rules(rules.map(|rule| self.origins[rule.index()])),
                    Overlap::Split(rule, _) => Uncleared::Split(self.origins[rule.index()]),
                };
                if !self.uncleared.contains(&place) && self.may_overlap(overlap, budget)? {
                    self.uncleared.push(place);
                }
                self.overlaps_left.pop();
            } else if let Some(id) = self.rules_left.pop() {
                let rules = &self.terrain.rules;
                let later = rules.of(rules[id].lhs).iter().filter(|&&other| other > id);
                let splits = rules[id].rhs.iter().dropping_back(1).positions(|symbol| symbol.nonterminal().is_some());
                self.overlaps_left.extend(later.map(|&other| Overlap::Rules([id, other])).rev());
                self.overlaps_left.extend(splits.map(|at| Overlap::Split(id, at)));
            } else {
                break;
            }
        }
        Ok(self.uncleared.is_empty())
    }

    fn may_overlap(&self, overlap: Overlap, budget: &Budget) -> Result<bool> {
        budget.spend(32)?;
        let deepening = |budget: &Budget| {
            for depth in EXACT_DEPTHS {
                match Walk::run(&self.terrain, overlap, depth, budget)? {
                    Ending::Nowhere => return Ok(false),
                    Ending::Exactly => break,
                    Ending::ByForgetting => {}
                }
            }
            Ok(true)
        };
        // Once the proof has failed, further places are only worth a glance.
        let steps = if self.uncleared.is_empty() { STEPS_PER_WALK } else { STEPS_PER_WALK / 16 };
        Ok(budget.attempt(steps, deepening)?.unwrap_or(true))
    }
}

fn has_cycle_or_two_empty_trees(rules: &Rules) -> bool {
    let nullable = rules.nullable();
    let empty_rules = rules.list().iter().filter(|rule| rule.rhs.iter().all(|symbol| symbol.is_in(&nullable)));
    empty_rules.count() > nullable.count_ones(..) || !Components::new(&rules.unit_graph(&nullable)).on_cycle.is_clear()
}
