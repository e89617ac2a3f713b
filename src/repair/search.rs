//! A best-first search over edits, for what the textbook's route leaves.
//!
//! A version's turn comes by its size and by its excess of trees. It is then compared with the one before it, and a
//! witness is sought. With one, each edit that touches its two trees makes a new version. With none, the version needs
//! a proof and a warrant. The search goes on a little after the first result, since a neater one may be near.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::candidates::{automata, candidates};
use super::change::{Edited, Standing, Trail, cause_text};
use super::edit::Edit;
use super::excess::Scale;
use super::judge::{Judge, Warrant};
use super::names::Role;
use super::preference::Preference;
use super::route::{is_derived_by_others, with_levels};
use super::verdict::verdict;
use super::version::Version;
use crate::ambiguity::{Glance, Proof, Verdict, Witness};
use crate::grammar::Grammar;
use crate::support::{Budget, Error, Limit, Result};

const STEPS_FOR_GLANCE: u64 = 100_000;
const STEPS_FOR_VERDICT: u64 = 8_000_000;
const STEPS_FOR_NEATER: u64 = 25_000_000;
const STEPS_FOR_PROVED: u64 = 100_000_000;
const STEPS_FOR_LEVELS: u64 = 2_000_000;

// What a version costs. The weights were fitted to small grammars, from the literature and random ones.
const FOR_EXCESS: f64 = 10.0;
const FOR_GROWTH: f64 = 6.0;
const FOR_A_FAULT: f64 = 0.5;
/// By queue. They take turns, since the first alone would follow one endless line of ever smaller gains.
const FOR_AN_EDIT: [f64; 3] = [0.1, 1.0, 10.0];
const TURNS: [usize; 5] = [0, 1, 2, 0, 1];
/// After so many edits, an automaton is tried only for the whole of one of the user's nonterminals.
const EDITS_WITH_AUTOMATA: usize = 4;

pub(super) struct Mended {
    pub trail: Trail,
    pub proof: Proof,
    pub warrant: Warrant,
}

pub(super) struct Improved {
    pub trail: Trail,
    faults: usize,
}

/// A version that waits its turn.
enum Waiting {
    Ready(Trail),
    Edited(Rc<Parent>, Edit, Edited),
}

struct Parent {
    trail: Trail,
    grammar: Grammar,
    /// Where the witness's trees part, and that in words.
    at: String,
    cause: String,
    /// How many of the user's nonterminals were seen to be ambiguous.
    faults: usize,
}

pub(super) struct Search<'a> {
    preference: &'a Preference,
    judge: &'a Judge,
    scale: Scale,
    /// That of the version from which the search set out.
    first_size: usize,
    /// Each version is in each, with a cost and its place in `waiting`.
    queues: [BinaryHeap<Reverse<(i64, usize)>>; 3],
    waiting: Vec<Option<Waiting>>,
    bytes: usize,
    /// By the fingerprint of a version: the fewest edits that have led to it.
    seen: FxHashMap<u64, usize>,
    /// The fingerprints of the automata that were tried.
    automata: FxHashSet<u64>,
    pub best: Option<Mended>,
    /// The first version with a witness, and each with fewer faults than any before it.
    pub improved: Vec<Improved>,
}

impl<'a> Search<'a> {
    pub fn new(first: &Version, preference: &'a Preference, judge: &'a Judge, budget: &Budget) -> Result<Self> {
        let scale = Scale::new(first, budget)?;
        let (queues, waiting, seen, automata, improved) = Default::default();
        Ok(Self {
            preference,
            judge,
            scale,
            first_size: 0,
            queues,
            waiting,
            bytes: 0,
            seen,
            automata,
            best: None,
            improved,
        })
    }

    /// Searches from one version, for about so many steps.
    pub fn run(&mut self, root: Trail, steps: u64, budget: &Budget) -> Result<()> {
        (self.queues, self.waiting, self.bytes) = Default::default();
        self.first_size = root.version.size();
        self.wait([0; 3], 0, Waiting::Ready(root), budget)?;
        let mut end = budget.spent().saturating_add(steps);
        for queue in TURNS.into_iter().cycle() {
            let Some(waiting) = self.next(queue).filter(|_| budget.spent() < end) else { break };
            let proved_before = self.is_best_proved();
            match self.take_turn(waiting, budget) {
                Err(Error::Limit(Limit::Memory | Limit::Size(_))) => {}
                outcome => outcome?,
            }
            // The first result brings the end nearer, and so does the first that is proved.
            if self.is_best_proved() != proved_before {
                let grace = if self.is_best_proved() == Some(true) { STEPS_FOR_NEATER } else { STEPS_FOR_PROVED };
                end = end.min(budget.spent() + grace);
            }
        }
        Ok(())
    }

    /// `None` while there is no result.
    fn is_best_proved(&self) -> Option<bool> {
        self.best.as_ref().map(|best| best.warrant == Warrant::Proved)
    }

    /// The cheapest version of this queue that has had no turn in another.
    fn next(&mut self, queue: usize) -> Option<Waiting> {
        std::iter::from_fn(|| self.queues[queue].pop()).find_map(|Reverse((_, number))| self.waiting[number].take())
    }

    fn take_turn(&mut self, waiting: Waiting, budget: &Budget) -> Result<()> {
        let trail = match waiting {
            Waiting::Ready(trail) => Some(trail),
            Waiting::Edited(parent, edit, edited) => self.trail_after(&parent, &edit, edited, budget)?,
        };
        let Some(trail) = trail else { return Ok(()) };
        if trail.doubts.iter().any(|doubt| doubt.standing.get() == Some(&Standing::Refuted)) {
            return Ok(());
        }
        let grammar = trail.version.grammar();
        let steps = STEPS_FOR_GLANCE + 2_000 * grammar.rules().len() as u64;
        match Glance::at(&grammar, steps, budget)? {
            Some(Glance { witness, ambiguous }) => {
                let faults = ambiguous.iter().map(|own| trail.version.labels[own.index()].source).unique().count();
                self.expand(trail, grammar, &witness, faults, budget)
            }
            None if !self.could_be_best(&trail, Warrant::Proved) => Ok(()),
            None => match verdict(&grammar, STEPS_FOR_VERDICT + 20 * steps, budget)? {
                Verdict::Ambiguous(witness) => self.expand(trail, grammar, &witness, 1, budget),
                Verdict::Unambiguous(proof) => self.keep_if_best(trail, proof, budget),
                Verdict::Undecided(_) => Ok(()),
            },
        }
    }

    /// `None` if a quick look shows that the edit changes the language.
    fn trail_after(&self, parent: &Parent, edit: &Edit, edited: Edited, budget: &Budget) -> Result<Option<Trail>> {
        let is_doubtful = edited.doubt.is_some();
        let mut trail = parent.trail.then(edited, vec![edit.change(&parent.grammar, parent.cause.clone())]);
        if edit.replaces_all(parent.grammar.rules()) {
            trail.changes.drain(..parent.trail.changes.len());
            trail.assumed = None;
        }
        let passes = match trail.doubts.last() {
            Some(doubt) if is_doubtful => self.judge.lets_pass(doubt, &parent.at, budget)?,
            _ => true,
        };
        Ok(passes.then_some(trail))
    }

    fn keep_if_best(&mut self, trail: Trail, proof: Proof, budget: &Budget) -> Result<()> {
        if let Some(warrant) = self.judge.warrant(&trail, budget)?
            && self.could_be_best(&trail, warrant)
        {
            self.best = Some(Mended { trail, proof, warrant });
        }
        Ok(())
    }

    fn could_be_best(&self, trail: &Trail, warrant: Warrant) -> bool {
        let rank = |trail: &Trail, warrant| (warrant != Warrant::Proved, blemishes(trail));
        self.best.as_ref().is_none_or(|best| rank(trail, warrant) < rank(&best.trail, best.warrant))
    }

    /// Queues the versions that one edit at the witness makes, and the one with its operators in levels.
    fn expand(
        &mut self,
        trail: Trail,
        grammar: Grammar,
        witness: &Witness,
        faults: usize,
        budget: &Budget,
    ) -> Result<()> {
        if self.improved.last().is_none_or(|last| faults < last.faults) {
            self.improved.push(Improved { trail: trail.clone(), faults });
        }
        let (at, cause) = (witness.nonterminal().to_owned(), cause_text(witness.parting_nodes()));
        let parent = Rc::new(Parent { trail, grammar, at, cause, faults });
        let version = &parent.trail.version;
        let mut edits = candidates(&version.rules, witness);
        // An automaton depends on the words alone, so one try for a nonterminal is enough while it has its name.
        let is_untried = |edit: &Edit| match edit {
            Edit::Regular(regular)
                if regular.opened.is_none() && version.labels[regular.of.index()].role == Role::Own =>
            {
                self.automata.insert(FxBuildHasher.hash_one((version.name(regular.of), regular.is_mirrored, faults)))
            }
            _ => parent.trail.changes.len() < EDITS_WITH_AUTOMATA,
        };
        edits.extend(automata(witness).into_iter().filter(is_untried));
        for edit in edits {
            let Some(mut edited) = edit.apply(version, budget)? else { continue };
            if let Some(cost) = self.cost(&edited.version, &parent, budget)? {
                if matches!(edit, Edit::Drop(rule) if is_derived_by_others(&version.rules, rule, budget)?) {
                    edited.doubt = None;
                }
                self.wait(cost, edited.version.size(), Waiting::Edited(Rc::clone(&parent), edit, edited), budget)?;
            }
        }
        let levels = |budget: &Budget| with_levels(&parent.trail, self.preference, budget);
        if let Some(next) = budget.attempt(STEPS_FOR_LEVELS + 1_000 * version.size() as u64, levels)?.flatten()
            && let Some(cost) = self.cost(&next.version, &parent, budget)?
        {
            self.wait(cost, next.version.size(), Waiting::Ready(next), budget)?;
        }
        Ok(())
    }

    /// `None` for a version that was made before in as few edits, or that has lost a word.
    fn cost(&mut self, version: &Version, parent: &Parent, budget: &Budget) -> Result<Option<[i64; 3]>> {
        let edits = parent.trail.changes.len();
        let fewest = self.seen.entry(FxBuildHasher.hash_one(version.rules.list())).or_insert(usize::MAX);
        if edits >= *fewest {
            return Ok(None);
        }
        *fewest = edits;
        let Some(excess) = self.scale.excess(&version.rules, budget)? else { return Ok(None) };
        let growth = (version.size() as f64 / self.first_size as f64).ln();
        let cost = FOR_EXCESS * excess.sqrt() + FOR_GROWTH * growth + FOR_A_FAULT * parent.faults as f64;
        Ok(Some(FOR_AN_EDIT.map(|each| (1_000.0 * (cost + each * edits as f64)) as i64)))
    }

    fn wait(&mut self, costs: [i64; 3], size: usize, waiting: Waiting, budget: &Budget) -> Result<()> {
        self.bytes += 256 + 48 * size;
        budget.hold(2 * self.bytes)?;
        for (queue, cost) in self.queues.iter_mut().zip(costs) {
            queue.push(Reverse((cost, self.waiting.len())));
        }
        self.waiting.push(Some(waiting));
        Ok(())
    }
}

/// What a reader would hold against a result: its size, its new names, the user's names that are gone, and its edits.
fn blemishes(trail: &Trail) -> usize {
    let version = &trail.version;
    let kept_names = version.labels.len() - version.new_names();
    let lost_names = version.user.rules().nonterminal_count() - kept_names;
    version.size() + 4 * version.new_names() + 4 * lost_names + 2 * trail.changes.len()
}
