//! The left-corner construction, which removes left recursion where substituting would take exponential room.
//!
//! The left edge of a tree of A is a path of first symbols. Read from below, it begins with a rule that leaves the
//! path, and climbs to A. A fresh `A_B` stands for the rest of that climb, from a B that is complete:
//!
//! | old rule, where A can begin with C | new rule |
//! | --- | --- |
//! | C → β, which leaves the path | A → β A_C |
//! | C → B γ | A_B → γ A_C |
//!
//! The climb can end at `A_A`, which is named A′. **Invariant:** `A_B` derives just the words w with A ⇒* B w by first
//! symbols. Each old rule is written once or twice for each A, so the result is at most quadratic.
//!
//! `S → A a | b, A → S c` becomes `S → b S', S' → c S_A | ε, S_A → a S'`. A stood only at the beginning, and is gone.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::left_recursion::Tail;
use super::names::FreshNames;
use super::worksheet::{Side, Worksheet};
use crate::grammar::{Nonterminal, Symbol};
use crate::support::{Budget, Result};

/// An old right side, as a step of a climb.
struct Rung {
    side: Side,
    /// Its first symbol, if the path runs through that.
    corner: Option<Nonterminal>,
}

impl Rung {
    /// β or γ.
    fn off_path(&self) -> &[Symbol] {
        &self.side.symbols[usize::from(self.corner.is_some())..]
    }
}

impl Worksheet<'_> {
    /// With optional tails a path ends where it leaves the left recursion. With solid ones it runs down to a terminal,
    /// and there must be no unit rule.
    pub fn turn_by_left_corners(&mut self, tail: Tail, names: &mut FreshNames, budget: &Budget) -> Result<()> {
        let group_of = self.corner_groups().component;
        let mut rungs: Vec<Vec<Rung>> = Vec::new();
        for lhs in self.nonterminals() {
            let is_on_path =
                |corner: &Nonterminal| tail == Tail::Solid || group_of[corner.index()] == group_of[lhs.index()];
            let rung = |side: Side| Rung { corner: side.corner().filter(is_on_path), side };
            rungs.push(self.take(lhs).into_iter().map(rung).collect());
        }
        // A nonterminal that stands only on paths needs no rules of its own.
        let kept = &mut self.draft.kept;
        for corner in rungs.iter().flatten().filter_map(|rung| rung.corner) {
            kept.remove(corner.index());
        }
        let off_path = rungs.iter().flatten().flat_map(Rung::off_path).filter_map(|symbol| symbol.nonterminal());
        kept.extend(off_path.chain([self.draft.start]).map(Nonterminal::index));

        for goal in kept.ones().map(Nonterminal::new).collect_vec() {
            self.climb_to(goal, &rungs, tail, names, budget)?;
        }
        Ok(())
    }

    /// Writes the rules of A, the `goal`, and of each `A_B`. The `rungs` are by nonterminal.
    fn climb_to(
        &mut self,
        goal: Nonterminal,
        rungs: &[Vec<Rung>],
        tail: Tail,
        names: &mut FreshNames,
        budget: &Budget,
    ) -> Result<()> {
        let mut on_paths: IndexSet<_, FxBuildHasher> = IndexSet::from_iter([goal]);
        // `A_B`, by B.
        let mut rest_after = FxHashMap::default();
        let mut done = 0;
        while let Some(&member) = on_paths.get_index(done) {
            for corner in rungs[member.index()].iter().filter_map(|rung| rung.corner) {
                on_paths.insert(corner);
                rest_after.entry(corner).or_insert_with(|| self.add_rest(goal, corner, names));
            }
            done += 1;
        }
        for &member in &on_paths {
            let rest = Vec::from_iter(rest_after.get(&member).map(|&rest| Symbol::from(rest)));
            // With no A′ → ε, a rule that reaches A comes also without A′.
            let may_end_here = member == goal && tail == Tail::Solid && !rest.is_empty();
            for rung in &rungs[member.index()] {
                let lhs = rung.corner.map_or(goal, |corner| rest_after[&corner]);
                if may_end_here {
                    self.push(lhs, rung.side.with(&[rung.off_path()]), budget)?;
                }
                self.push(lhs, rung.side.with(&[rung.off_path(), &rest]), budget)?;
            }
        }
        if tail == Tail::Optional
            && let Some(&rest) = rest_after.get(&goal)
        {
            self.push(rest, rungs[goal.index()][0].side.with(&[]), budget)?;
        }
        if !rest_after.is_empty() {
            let changed = [goal].into_iter().chain(rest_after.into_values().sorted()).collect_vec();
            self.note(&changed, |draft| format!("Read each {} from its left corner up", draft.text(&[goal.into()])));
        }
        Ok(())
    }

    /// `A_B`, or A′ for `A_A`.
    fn add_rest(&mut self, goal: Nonterminal, corner: Nonterminal, names: &mut FreshNames) -> Nonterminal {
        if corner == goal {
            return self.add_primed(goal, names);
        }
        let [whole, part] = [goal, corner].map(|own| self.draft.name(own).trim_end_matches('\''));
        self.add(names.like(&format!("{whole}_{part}")), goal)
    }
}
