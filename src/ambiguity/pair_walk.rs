//! Walks two trees of one phrase at once, in an approximation with finitely many states.
//!
//! Each walker keeps its stack exactly up to some depth. Deeper than that it forgets where it came
//! from, and may return to any place that uses the nonterminal it has finished: a regular
//! approximation, after Brabrand, Giegerich and Møller. As in Schmitz's noncanonical test, a subtree
//! that both trees have is passed in one step, so the walkers never finish the same node together.
//! Every real pair of trees is such a walk. So if no walk reaches the end, there is no such pair.

use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::terrain::Terrain;
use crate::grammar::{Nonterminal, RuleId, Symbol};
use crate::support::{Budget, Result, reached_from};

/// Two ways in which one phrase might be derived.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Overlap {
    /// By either of two rules.
    Rules([RuleId; 2]),
    /// By one rule, where the symbol at this index is the first to end at different places.
    Split(RuleId, usize),
}

/// How a walk reaches the end of both derivations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// None does, which proves that no phrase has both.
    Nowhere,
    /// Keeping deeper stacks may rule it out.
    ByForgetting,
    Exactly,
}

/// A walker: a place in a rule, on top of the stack of places that wait for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    below: Option<u32>,
    rule: RuleId,
    dot: u32,
    depth: u32,
    /// Whether frames between this one and the one below were forgotten.
    has_gap: bool,
}

/// Between two steps over a symbol, both walkers first leave nodes and then enter others.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Pair {
    frames: [u32; 2],
    has_entered: [bool; 2],
    /// The other walker has left a node that this one would be leaving too.
    must_stay: [bool; 2],
    /// Whether the nodes that they were in at the last step are known to have begun together.
    began_together: bool,
    /// In a split: the second walker must stay in the disputed symbol, until the first has gone beyond it.
    is_held: bool,
}

pub(super) struct Walk<'a> {
    terrain: &'a Terrain,
    exact_depth: u32,
    disputed: u32,
    frames: IndexSet<Frame, FxBuildHasher>,
    /// Each with whether a walker forgot anything on the way to it.
    pairs: IndexMap<Pair, bool, FxBuildHasher>,
    /// The same for the pair in hand.
    has_forgotten: bool,
    /// For a nonterminal: those that can be in its trees.
    within: FxHashMap<Nonterminal, FixedBitSet>,
}

impl<'a> Walk<'a> {
    pub fn run(terrain: &'a Terrain, overlap: Overlap, exact_depth: u32, budget: &Budget) -> Result<Ending> {
        let (rules, dot, is_held) = match overlap {
            Overlap::Rules(rules) => (rules, 0, false),
            Overlap::Split(rule, at) => ([rule; 2], at as u32, true),
        };
        let (frames, pairs, within) = Default::default();
        let mut walk = Self { terrain, exact_depth, disputed: dot, frames, pairs, has_forgotten: false, within };
        let frames = rules.map(|rule| walk.number(Frame { below: None, rule, dot, depth: 0, has_gap: false }));
        walk.add(Pair { frames, is_held, ..Pair::default() });
        let mut done = 0;
        while let Some((&pair, &has_forgotten)) = walk.pairs.get_index(done) {
            walk.has_forgotten = has_forgotten;
            let frames = pair.frames.map(|frame| walk.frames[frame as usize]);
            if frames.iter().all(|&frame| frame.below.is_none() && walk.next_symbol(frame).is_none()) {
                return Ok(if has_forgotten { Ending::ByForgetting } else { Ending::Exactly });
            }
            walk.pass(pair, frames);
            let tried = walk.move_alone(pair, frames, 0) + walk.move_alone(pair, frames, 1);
            budget.spend(16 + 12 * tried)?;
            budget.hold(64 * walk.pairs.len())?;
            done += 1;
        }
        Ok(Ending::Nowhere)
    }

    fn number(&mut self, frame: Frame) -> u32 {
        self.frames.insert_full(frame).0 as u32
    }

    fn next_symbol(&self, frame: Frame) -> Option<Symbol> {
        self.terrain.rules[frame.rule].rhs.get(frame.dot as usize).copied()
    }

    fn is_beyond_dispute(&self, mut frame: Frame) -> bool {
        while let Some(below) = frame.below {
            frame = self.frames[below as usize];
        }
        frame.dot > self.disputed
    }

    fn add(&mut self, pair: Pair) {
        let frames = pair.frames.map(|frame| self.frames[frame as usize]);
        let is_stuck = match frames.map(|frame| self.next_symbol(frame)) {
            [Some(one), Some(other)] => !self.terrain.may_agree([one, other]),
            _ => false,
        };
        if !(is_stuck || pair.is_held && self.is_beyond_dispute(frames[1])) {
            self.pairs.entry(pair).or_insert(self.has_forgotten || frames.iter().any(|frame| frame.has_gap));
        }
    }

    /// Both step over a token, a shared subtree, or the contents of the same brackets.
    fn pass(&mut self, pair: Pair, frames: [Frame; 2]) {
        let [Some(one), Some(other)] = frames.map(|frame| self.next_symbol(frame)) else { return };
        if self.terrain.can_pass_together([one, other]) {
            let began_together =
                pair.has_entered == [true; 2] || (pair.has_entered == [false; 2] && pair.began_together);
            let is_held = pair.is_held && !self.is_beyond_dispute(frames[0]);
            let frames = frames.map(|frame| self.number(Frame { dot: frame.dot + 1, ..frame }));
            self.add(Pair { frames, began_together, is_held, ..Pair::default() });
        }
    }

    /// One walker skips an empty node, enters a node that is not empty, or leaves one. Gives the number of moves.
    fn move_alone(&mut self, pair: Pair, frames: [Frame; 2], side: usize) -> usize {
        let (terrain, frame) = (self.terrain, frames[side]);
        let mut moves: Vec<(Pair, Frame)> = Vec::new();
        match (self.next_symbol(frame), frame.below) {
            (Some(symbol @ Symbol::Nonterminal(awaited)), _) if !symbol.is_in(&terrain.is_content) => {
                moves.extend(terrain.can_skip(symbol).then_some((pair, Frame { dot: frame.dot + 1, ..frame })));
                let inner = if frame.depth < self.exact_depth {
                    Frame { below: Some(pair.frames[side]), depth: frame.depth + 1, has_gap: false, ..frame }
                } else {
                    Frame { has_gap: true, ..frame }
                };
                let mut entered = pair;
                entered.has_entered[side] = true;
                moves.extend(terrain.rules.of(awaited).iter().map(|&rule| (entered, Frame { rule, dot: 0, ..inner })));
            }
            (None, Some(below)) if pair.has_entered == [false; 2] && !pair.must_stay[side] => {
                let (finished, other) = (terrain.rules[frame.rule].lhs, frames[1 - side]);
                let mut left = Pair { began_together: false, ..pair };
                left.must_stay[1 - side] |= pair.began_together && terrain.rules[other.rule].lhs == finished;
                let below = self.frames[below as usize];
                let Some(Symbol::Nonterminal(awaited)) = self.next_symbol(below) else { return 0 };
                moves.extend((awaited == finished).then_some((left, Frame { dot: below.dot + 1, ..below })));
                if frame.has_gap {
                    let within =
                        self.within.entry(awaited).or_insert_with(|| reached_from(&terrain.entries, [awaited.index()]));
                    let places = terrain.returns[finished.index()]
                        .iter()
                        .filter(|(rule, _)| within[terrain.rules[*rule].lhs.index()]);
                    moves.extend(places.map(|&(rule, dot)| (left, Frame { rule, dot, ..frame })));
                }
            }
            _ => {}
        }
        for &(mut pair, frame) in &moves {
            pair.frames[side] = self.number(frame);
            self.add(pair);
        }
        moves.len()
    }
}
