//! What two parsers can do next so that they read the same token.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::frames::{FrameId, Frames, intersect};
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::support::{Lists, ones_of};

/// One parser's part in reading a token.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Shift {
    /// What its frame becomes.
    pub after: FrameId,
    /// The new frame on top, if the token begins a nonterminal.
    pub inner: Option<FrameId>,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Move {
    Token(Terminal, [Shift; 2]),
    /// Both begin a nonterminal, and go on in these frames after it.
    Enter([Nonterminal; 2], [FrameId; 2]),
}

/// The moves for each pair of frames, worked out once.
pub(super) struct Moves<'a> {
    pub frames: Frames<'a>,
    /// By terminal.
    pub costs: &'a [u64],
    numbers: FxHashMap<[FrameId; 2], usize>,
    lists: Lists<Move>,
    openings: FxHashMap<[Nonterminal; 2], Vec<(Terminal, [FrameId; 2])>>,
}

impl<'a> Moves<'a> {
    pub fn new(frames: Frames<'a>, costs: &'a [u64]) -> Self {
        Self { frames, costs, numbers: FxHashMap::default(), lists: Lists::default(), openings: FxHashMap::default() }
    }

    /// Puts the moves of two frames in `moves`.
    pub fn list(&mut self, pair: [FrameId; 2], moves: &mut Vec<Move>) {
        let number = match self.numbers.get(&pair) {
            Some(&known) => known,
            None => {
                let found = self.find(pair);
                self.frames.bytes += 32 + 32 * found.len();
                let number = self.lists.push(found);
                *self.numbers.entry(pair).or_insert(number)
            }
        };
        moves.clear();
        moves.extend(&self.lists[number]);
    }

    /// The first tokens that two nonterminals share, with the frames that each leads to.
    pub fn openings(&mut self, goals: [Nonterminal; 2]) -> Vec<(Terminal, [FrameId; 2])> {
        if let Some(known) = self.openings.get(&goals) {
            return known.clone();
        }
        let [one, other] = goals.map(|goal| self.frames.first.sets.row(goal.index()));
        let shared: Vec<_> = one.iter().zip(other).map(|(one, other)| one & other).collect();
        let mut cheapest = Cheapest::default();
        for token in ones_of(&shared).map(Terminal::new) {
            cheapest.offer(goals.map(|goal| self.frames.begin(goal, token)), token, self.costs);
            self.frames.steps += 12;
        }
        let found: Vec<_> = cheapest.0.into_iter().map(|(frames, token)| (token, frames)).collect();
        self.frames.bytes += 64 + 12 * found.len();
        self.openings.entry(goals).or_insert(found).clone()
    }

    fn find(&mut self, pair: [FrameId; 2]) -> Vec<Move> {
        let [first, second] = pair.map(|frame| self.frames.first_tokens(frame));
        self.frames.steps += 16;
        if !intersect(self.frames.tokens(first), self.frames.tokens(second)) {
            return Vec::new();
        }
        let [ones, others] = pair.map(|frame| self.frames.edges(frame));
        self.frames.steps += ones.len() * others.len() / 2;
        let (mut moves, mut cheapest) = (Vec::new(), Cheapest::default());
        for &(one, after_one) in &ones {
            for &(other, after_other) in &others {
                if !self.frames.first.can_begin_alike(one, other) {
                    continue;
                }
                match (one, other) {
                    (Symbol::Nonterminal(one), Symbol::Nonterminal(other)) => {
                        moves.push(Move::Enter([one, other], [after_one, after_other]));
                    }
                    (Symbol::Terminal(token), _) | (_, Symbol::Terminal(token)) => {
                        let shifts = [self.shift(one, after_one, token), self.shift(other, after_other, token)];
                        cheapest.offer(shifts, token, self.costs);
                    }
                }
            }
        }
        moves.extend(cheapest.0.into_iter().map(|(shifts, token)| Move::Token(token, shifts)));
        moves
    }

    /// How a parser that waits for `symbol` reads a token that can begin it.
    fn shift(&mut self, symbol: Symbol, after: FrameId, token: Terminal) -> Shift {
        Shift { after, inner: symbol.nonterminal().map(|goal| self.frames.begin(goal, token)) }
    }
}

/// Of the tokens that have the same effect, only the cheapest is worth trying.
struct Cheapest<Effect>(IndexMap<Effect, Terminal, FxBuildHasher>);

impl<Effect> Default for Cheapest<Effect> {
    fn default() -> Self {
        Self(IndexMap::default())
    }
}

impl<Effect: std::hash::Hash + Eq> Cheapest<Effect> {
    fn offer(&mut self, effect: Effect, token: Terminal, costs: &[u64]) {
        let best = self.0.entry(effect).or_insert(token);
        if costs[token.index()] < costs[best.index()] {
            *best = token;
        }
    }
}
