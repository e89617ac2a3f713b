//! Stacks of frames, of which there are finitely many because they forget.
//!
//! A stack stands for the texts that can still be read: one for its top frame, then one for the frame
//! below, and so on. It forgets by merging two neighbours into a **run**: any of some frames, any number
//! of times. A run that has both among its members accepts at least what they did, and that is the
//! search's only approximation. The open `if`s of a dangling else become "any number of `else` parts".
//!
//! Sets of members are many, so a run is rounded up to all that runs of its kind have held so far.
//! Frames that must read on, such as one that waits for `)`, go only into runs of a kind of their own.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::frames::{FrameId, Frames};
use crate::grammar::Nonterminal;

/// A run of so few frames is not rounded up, unless the precision is coarse.
const FEW_MEMBERS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Precision {
    /// A deeper stack merges two of its frames. At least 2.
    pub depth: u32,
    /// Whether a frame that can finish becomes a run at once. Two parsers that an inner ambiguity has
    /// parted then soon have the same stacks again.
    pub is_coarse: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Stack(u32);

impl Stack {
    pub const EMPTY: Self = Self(u32::MAX);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    top: FrameId,
    below: Stack,
    depth: u32,
}

/// A frame that can read the next token once those above it have finished.
#[derive(Debug, Clone, Copy)]
pub(super) struct Level {
    pub frame: FrameId,
    /// What is below it when it has done so.
    pub below: Stack,
}

/// The widest run so far of each kind: a goal, and whether some member cannot finish.
pub(super) type WidestRuns = FxHashMap<(Nonterminal, bool), FrameId>;

pub(super) struct Stacks {
    precision: Precision,
    pub widest: WidestRuns,
    cells: IndexSet<Cell, FxBuildHasher>,
    /// What a stack becomes where a push makes it forget.
    merged: FxHashMap<(Stack, FrameId), Stack>,
}

impl Stacks {
    pub fn new(precision: Precision, widest: WidestRuns) -> Self {
        Self { precision, widest, cells: IndexSet::default(), merged: FxHashMap::default() }
    }

    pub fn bytes(&self) -> usize {
        48 * (self.cells.len() + self.merged.len())
    }

    /// A frame that can only finish is left out, so that right recursion does not deepen the stack.
    pub fn push(&mut self, below: Stack, top: FrameId, frames: &mut Frames<'_>) -> Stack {
        frames.steps += 4;
        if frames.get(top).can_only_finish() {
            return below;
        }
        let becomes_run = self.precision.is_coarse && is_optional(top, frames);
        if !becomes_run && self.depth_of(below) < self.precision.depth {
            return self.cell(below, top);
        }
        if let Some(&known) = self.merged.get(&(below, top)) {
            return known;
        }
        let mut entries = self.entries(below);
        entries.push(top);
        frames.steps += 16 * entries.len();
        if becomes_run {
            let count = entries.iter().rev().take_while(|&&frame| is_optional(frame, frames)).count();
            let optional_top = entries.len() - count..entries.len();
            self.merge(&mut entries, optional_top, frames);
        }
        if entries.len() > self.precision.depth as usize {
            // Two frames that can finish lose least. Failing those, the lowest two go but for the bottom
            // one, which may be a root and so say where the phrase ends.
            let optional = entries.windows(2).position(|pair| pair.iter().all(|&frame| is_optional(frame, frames)));
            let lower = optional.unwrap_or(1);
            self.merge(&mut entries, lower..lower + 2, frames);
        }
        let stack = entries.into_iter().fold(Stack::EMPTY, |stack, frame| self.cell(stack, frame));
        self.merged.insert((below, top), stack);
        stack
    }

    /// `upper` on top of `below`.
    pub fn join(&mut self, below: Stack, upper: Stack, frames: &mut Frames<'_>) -> Stack {
        match (below, upper) {
            (Stack::EMPTY, stack) | (stack, Stack::EMPTY) => stack,
            _ => self.entries(upper).into_iter().fold(below, |stack, frame| self.push(stack, frame, frames)),
        }
    }

    /// Lists the frames that can read the next token, and says whether the whole stack can finish.
    pub fn levels(&self, mut stack: Stack, frames: &Frames<'_>, levels: &mut Vec<Level>) -> bool {
        levels.clear();
        while stack != Stack::EMPTY {
            let Cell { top, below, .. } = self.cells[stack.0 as usize];
            // A run stays below whichever of its members goes on.
            levels.push(Level { frame: top, below: if frames.get(top).is_run() { stack } else { below } });
            if !frames.get(top).can_finish {
                return false;
            }
            stack = below;
        }
        true
    }

    /// The stack without what is between its bottom and its top.
    pub fn outline(&mut self, stack: Stack) -> Stack {
        if self.depth_of(stack) <= 2 {
            return stack;
        }
        let Cell { top, mut below, .. } = self.cells[stack.0 as usize];
        while self.depth_of(below) > 1 {
            below = self.cells[below.0 as usize].below;
        }
        self.cell(below, top)
    }

    /// From the bottom up.
    fn entries(&self, mut stack: Stack) -> Vec<FrameId> {
        let mut entries = Vec::new();
        while stack != Stack::EMPTY {
            let cell = self.cells[stack.0 as usize];
            entries.push(cell.top);
            stack = cell.below;
        }
        entries.reverse();
        entries
    }

    fn depth_of(&self, stack: Stack) -> u32 {
        if stack == Stack::EMPTY { 0 } else { self.cells[stack.0 as usize].depth }
    }

    fn cell(&mut self, below: Stack, top: FrameId) -> Stack {
        Stack(self.cells.insert_full(Cell { top, below, depth: self.depth_of(below) + 1 }).0 as u32)
    }

    /// Replaces some entries by one run that has them all among its members.
    fn merge(&mut self, entries: &mut Vec<FrameId>, range: Range<usize>, frames: &mut Frames<'_>) {
        let goal = frames.get(entries[range.start]).goal.expect("a root is never merged");
        let members = members_of(&entries[range.clone()], frames);
        frames.steps += 4 * members.len();
        let is_rounded_up = self.precision.is_coarse || members.len() > FEW_MEMBERS;
        let run = if is_rounded_up { self.widen(goal, members, frames) } else { frames.run(goal, members) };
        entries.splice(range, [run]);
    }

    /// Adds `members` to the widest run of their kind, and gives the result.
    fn widen(&mut self, goal: Nonterminal, mut members: Vec<FrameId>, frames: &mut Frames<'_>) -> FrameId {
        let must_read_on = members.iter().any(|&member| !frames.get(member).can_finish);
        members.extend(self.widest.get(&(goal, must_read_on)));
        let widest = frames.run(goal, members_of(&members, frames));
        self.widest.insert((goal, must_read_on), widest);
        widest
    }
}

/// Whether the frame can finish at once, and is no root.
fn is_optional(frame: FrameId, frames: &Frames<'_>) -> bool {
    frames.get(frame).can_finish && frames.get(frame).goal.is_some()
}

/// The frames among `entries`, with each run replaced by its members.
fn members_of(entries: &[FrameId], frames: &Frames<'_>) -> Vec<FrameId> {
    let own = |frame| match frames.get(frame) {
        run if run.is_run() => run.members.clone(),
        _ => vec![frame],
    };
    entries.iter().copied().flat_map(own).sorted_unstable().dedup().collect()
}
