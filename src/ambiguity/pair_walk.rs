//! Walks two trees of one phrase at once, in an approximation with finitely many states.
//!
//! Each walker keeps its stack exactly up to some depth. Deeper than that it forgets where it came
//! from, and may return to any place that uses the nonterminal it has finished: a regular
//! approximation, after Brabrand, Giegerich and Møller. As in Schmitz's noncanonical test, a subtree
//! that both trees have is passed in one step, so the walkers never finish the same node together.
//! Every real pair of trees is such a walk. So if no walk reaches the end, there is no such pair.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::brackets::Bracketed;
use crate::grammar::{First, Nonterminal, RuleId, Rules, Symbol};
use crate::support::{Budget, Lists, Result, reached_from};

/// Two ways in which one phrase might be derived.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Overlap {
    /// By either of two rules.
    Rules([RuleId; 2]),
    /// By one rule, where the symbol at this index is the first to end at different places.
    Split(RuleId, usize),
}

/// What all walks on some rules share.
pub(super) struct Terrain {
    pub rules: Rules,
    first: First,
    is_content: FixedBitSet,
    /// The pairs of different contents that may have a word in common, the lesser first.
    pub meeting: FxHashSet<[Nonterminal; 2]>,
    /// By nonterminal: the places just after it.
    returns: Lists<(RuleId, u32)>,
    /// By nonterminal: those that a walker in it can enter.
    entries: Lists<u32>,
}

impl Terrain {
    /// The rules must have no cycle, and no nonterminal may be empty in two ways.
    pub fn new(bracketed: &Bracketed, budget: &Budget) -> Result<Self> {
        let rules = bracketed.rules.rules.clone();
        let is_content = rules.set_of(bracketed.families.concat());
        let uses = || {
            let symbols = rules
                .iter()
                .flat_map(|(id, rule)| (1..).zip(&rule.rhs).map(move |(after, symbol)| (id, after, symbol)));
            symbols.filter_map(|(id, after, symbol)| Some((id, after, symbol.nonterminal()?.index())))
        };
        let count = rules.nonterminal_count();
        let returns = Lists::grouped(count, uses().map(|(id, after, used)| (used, (id, after))));
        let entered = uses().filter(|&(.., used)| !is_content[used]);
        let entries = Lists::grouped(count, entered.map(|(id, _, used)| (rules[id].lhs.index(), used as u32)));
        Ok(Self {
            first: First::new(&rules, budget)?,
            rules,
            is_content,
            meeting: FxHashSet::default(),
            returns,
            entries,
        })
    }

    fn can_pass_together(&self, symbols: [Symbol; 2]) -> bool {
        match symbols {
            [one, other] if one == other => true,
            [Symbol::Nonterminal(one), Symbol::Nonterminal(other)] => {
                self.meeting.contains(&[one.min(other), one.max(other)])
            }
            _ => false,
        }
    }

    fn can_skip(&self, symbol: Symbol) -> bool {
        symbol.is_in(&self.first.nullable) && !symbol.is_in(&self.is_content)
    }

    /// False if walkers before these symbols cannot agree on the next token.
    fn may_agree(&self, symbols: [Symbol; 2]) -> bool {
        let first = &self.first.sets;
        match symbols {
            _ if symbols.iter().any(|symbol| symbol.is_in(&self.first.nullable)) => true,
            [Symbol::Terminal(one), Symbol::Terminal(other)] => one == other,
            [Symbol::Terminal(token), Symbol::Nonterminal(used)]
            | [Symbol::Nonterminal(used), Symbol::Terminal(token)] => first.contains(used.index(), token.index()),
            [Symbol::Nonterminal(one), Symbol::Nonterminal(other)] => {
                first.row(one.index()).iter().zip(first.row(other.index())).any(|(one, other)| one & other != 0)
            }
        }
    }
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
    pairs: IndexSet<Pair, FxBuildHasher>,
    /// For a nonterminal: those that can be in its trees.
    within: FxHashMap<Nonterminal, FixedBitSet>,
}

impl<'a> Walk<'a> {
    /// False is a proof that no phrase has both derivations.
    pub fn may_overlap(terrain: &'a Terrain, overlap: Overlap, exact_depth: u32, budget: &Budget) -> Result<bool> {
        let (rules, dot, is_held) = match overlap {
            Overlap::Rules(rules) => (rules, 0, false),
            Overlap::Split(rule, at) => ([rule; 2], at as u32, true),
        };
        let (frames, pairs, within) = Default::default();
        let mut walk = Self { terrain, exact_depth, disputed: dot, frames, pairs, within };
        let frames = rules.map(|rule| walk.number(Frame { below: None, rule, dot, depth: 0, has_gap: false }));
        walk.add(Pair { frames, is_held, ..Pair::default() });
        let mut done = 0;
        while let Some(&pair) = walk.pairs.get_index(done) {
            let frames = pair.frames.map(|frame| walk.frames[frame as usize]);
            if frames.iter().all(|&frame| frame.below.is_none() && walk.next_symbol(frame).is_none()) {
                return Ok(true);
            }
            walk.pass(pair, frames);
            let tried = walk.move_alone(pair, frames, 0) + walk.move_alone(pair, frames, 1);
            budget.spend(8 + 6 * tried)?;
            budget.hold(64 * walk.pairs.len())?;
            done += 1;
        }
        Ok(false)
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
            self.pairs.insert(pair);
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
