//! The cheapest phrase that two parsers both accept.
//!
//! **Idea.** Run two left-corner parsers on one unknown phrase, trying every token that both can read,
//! cheapest first. A **state** is a pair of stacks. When both parsers begin a nonterminal at the same
//! token, what happens until one of them finishes it does not depend on the stacks below. So that is a
//! **call**, searched once for all places. Its **outcomes** are the pairs of stacks that can be left
//! over, one of them empty. Nesting that both parsers share thus goes through calls, exactly and to
//! any depth, and a stack holds only what one parser has opened and the other has not.
//!
//! **Invariant.** For each phrase that two real parsers can read within a call, the search has a state
//! that costs no more, and whose stacks accept all that theirs do. It holds at first, each move keeps
//! it, and [`stacks`](super::stacks) only ever widens. One pruning needs an argument: a caller passes
//! over an outcome in which one parser goes on, if its next token cannot follow what the other has
//! finished. Both read the same tokens, so no real pair does that. Where a
//! [summary](super::summaries) shows that the caller would pass over all such outcomes, the call is
//! only asked for its cheapest common phrase.
//!
//! **So** if a place's search ends with no state in which both can finish, no phrase has both readings.
//! And otherwise no real phrase is cheaper than the one found, which is real unless a stack forgot.
//!
//! **Example.** For the split of `E → E + E`, with `E → a`, the first E must end earlier for one parser.
//! The call (E, E) has such an outcome after `a`, where the other parser goes on with `+`. Both read
//! `+` and call (E, E) again. After `a` the first goes on with `+`, which is the second's own `+`. One
//! more call ends both at once, so `a + a + a` is found.
//!
//! A **hasty** search gives the invariant up, to get to long phrases soon. It drops states that only look
//! like known ones and outcomes that offer no new token, and cuts each call short. So it proves nothing.

mod order;
mod steps;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::{FrameId, TokenSet};
use super::moves::{Move, Moves};
use super::places::{Disputed, LONGEST_SENTENCE, Opening};
use super::stacks::{Level, Stack, Stacks};
use super::summaries::Summaries;
use crate::grammar::{Nonterminal, Terminal};

pub(super) type CallId = u32;
type StateId = u32;
const FINISHED: [Stack; 2] = [Stack::EMPTY; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    call: CallId,
    stacks: [Stack; 2],
    /// In a split: the first parser has left the disputed symbol, and the second must read one more
    /// token in it. Its stack is then only what is left of that symbol, and sits on one like the first's.
    is_held: bool,
}

#[derive(Debug, Clone, Copy)]
struct State {
    key: Key,
    cost: u64,
    origin: Origin,
}

/// The last step of a state's cheapest phrase.
#[derive(Debug, Clone, Copy)]
enum Origin {
    /// The index of the place's [`Opening`].
    Opening(u32),
    FirstToken(Terminal),
    Token(StateId, Terminal),
    /// The state that made a call, and the state of its outcome.
    Return(StateId, StateId),
}

/// A state that waits for the outcomes of a call.
#[derive(Debug, Clone, Copy)]
struct Caller {
    state: StateId,
    /// Where it goes on. If that is held, it wants only outcomes in which the first parser ends alone.
    resume: Key,
    /// For each parser, the tokens that can follow its nonterminal.
    followers: [TokenSet; 2],
}

/// A way for a call to end.
#[derive(Debug, Clone, Copy)]
struct Outcome {
    left: [Stack; 2],
    state: StateId,
    /// `None` if both parsers end at once.
    apart: Option<Apart>,
}

/// One parser ends a call alone.
#[derive(Debug, Clone, Copy)]
struct Apart {
    /// Which of the two it is.
    finished: usize,
    /// The tokens with which the other can go on.
    going_on: TokenSet,
}

/// Which of its outcomes a call is to find.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Wanted {
    All,
    /// Just the one in which both parsers finish.
    Together,
}

/// A call's part in the search of a place.
#[derive(Debug, Clone, Copy, Default)]
struct Need {
    search: u32,
    /// The least cost at which that search reaches the call.
    offset: u64,
}

/// A call that another makes, at this cost from its own beginning.
#[derive(Debug, Clone, Copy)]
struct Callee {
    call: CallId,
    cost: u64,
}

#[derive(Default)]
struct Call {
    /// Present if it is to find all outcomes, and not just the one in which both parsers finish.
    goals: Option<[Nonterminal; 2]>,
    queue: BinaryHeap<Reverse<(u64, StateId)>>,
    /// The number of states taken.
    taken: usize,
    outcomes: Vec<Outcome>,
    callers: Vec<Caller>,
    callees: Vec<Callee>,
    /// By the last search that reached it.
    needed: Need,
    /// Neither it nor any call that it makes has a state left to take.
    is_complete: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// Make the call part of the present search.
    Reach(CallId),
    /// Take the call's next state.
    Advance(CallId),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Progress {
    /// No phrase has both readings.
    Clear,
    /// The cheapest candidate: its opening's index, the tokens after that, and the cost of its sentence.
    Candidate { opening: usize, tokens: Vec<Terminal>, cost: u64 },
    /// No sentence costs less than this.
    Unfinished { cost: u64 },
}

pub(super) struct PairSearch<'m, 'a> {
    moves: &'m mut Moves<'a>,
    summaries: &'m mut Summaries,
    pub stacks: Stacks,
    is_hasty: bool,
    /// The highest cost of interest. With one, the search proves nothing about dearer sentences.
    bound: Option<u64>,
    calls: Vec<Call>,
    call_numbers: FxHashMap<([Nonterminal; 2], Wanted), CallId>,
    states: Vec<State>,
    state_numbers: FxHashMap<Key, StateId>,
    known_outcomes: FxHashSet<(CallId, [Stack; 2])>,
    known_callers: FxHashSet<(CallId, Key, [TokenSet; 2])>,
    /// The present search: its number, and what it may do next, by cost.
    search: u32,
    agenda: BinaryHeap<Reverse<(u64, Task)>>,
    /// Buffers.
    levels: [Vec<Level>; 2],
    possible: Vec<Move>,
}

impl<'m, 'a> PairSearch<'m, 'a> {
    pub fn new(moves: &'m mut Moves<'a>, summaries: &'m mut Summaries, stacks: Stacks, is_hasty: bool) -> Self {
        Self {
            moves,
            summaries,
            stacks,
            is_hasty,
            bound: None,
            calls: Vec::new(),
            call_numbers: FxHashMap::default(),
            states: Vec::new(),
            state_numbers: FxHashMap::default(),
            known_outcomes: FxHashSet::default(),
            known_callers: FxHashSet::default(),
            search: 0,
            agenda: BinaryHeap::new(),
            levels: Default::default(),
            possible: Vec::new(),
        }
    }

    pub fn within(self, bound: u64) -> Self {
        Self { bound: Some(bound), ..self }
    }

    fn is_beyond_bound(&self, cost: u64) -> bool {
        self.bound.is_some_and(|bound| cost > bound)
    }

    /// Sets up the call of a place, for [`search`](Self::search).
    pub fn add_place(&mut self, openings: &[Opening]) -> CallId {
        let call = self.calls.len() as CallId;
        self.calls.push(Call::default());
        for (index, opening) in (0..).zip(openings) {
            let origin = Origin::Opening(index);
            match opening.disputed {
                None => self.open_choice(call, opening, origin),
                Some(disputed) => self.open_split(call, opening, disputed, origin),
            }
        }
        call
    }

    /// Each parser begins at the start of its own rules.
    fn open_choice(&mut self, call: CallId, opening: &Opening, origin: Origin) {
        let roots = opening.rules.each_ref().map(|rules| self.moves.frames.root(rules, 0));
        let stacks = roots.map(|root| self.push(Stack::EMPTY, root));
        self.offer(Key { call, stacks, is_held: false }, opening.cost, origin);
    }

    /// Both parsers begin before the disputed symbol, and the first is the one that leaves it sooner.
    fn open_split(&mut self, call: CallId, opening: &Opening, Disputed { symbol, at }: Disputed, origin: Origin) {
        let frames = &mut self.moves.frames;
        let (rest_of_rule, whole_symbol) = (frames.root(&opening.rules[0], at + 1), frames.before(symbol));
        let (followers, is_nullable) = (frames.next_tokens(rest_of_rule), frames.first.nullable[symbol.index()]);
        let [rest_of_rule, whole_symbol] = [rest_of_rule, whole_symbol].map(|frame| self.push(Stack::EMPTY, frame));
        // Either the symbol is empty for the first parser,
        if is_nullable {
            self.offer(Key { call, stacks: [rest_of_rule, whole_symbol], is_held: true }, opening.cost, origin);
        }
        // or both read some of it, in a call that the first ends alone. The caller's state is on no queue.
        let resume = Key { call, stacks: [rest_of_rule, Stack::EMPTY], is_held: true };
        self.states.push(State { key: resume, cost: opening.cost, origin });
        let state = self.states.len() as StateId - 1;
        self.enter([symbol; 2], Caller { state, resume, followers: [followers; 2] });
    }

    fn bytes(&self) -> usize {
        let entries = 128 * self.states.len() + 96 * self.known_callers.len() + 48 * self.known_outcomes.len();
        entries + 256 * self.calls.len() + self.stacks.bytes() + self.moves.frames.bytes
    }

    fn push(&mut self, below: Stack, frame: FrameId) -> Stack {
        self.stacks.push(below, frame, &mut self.moves.frames)
    }

    /// Reads the phrase back from its last state. One that is too long to show is left without tokens.
    fn candidate(&self, last: StateId) -> Progress {
        let cost = self.states[last as usize].cost;
        let (mut opening, mut tokens, mut open) = (0, Vec::new(), vec![last]);
        while let Some(state) = open.pop().filter(|_| tokens.len() <= LONGEST_SENTENCE) {
            match self.states[state as usize].origin {
                Origin::Opening(index) => opening = index as usize,
                Origin::FirstToken(token) => tokens.push(token),
                Origin::Token(before, token) => {
                    tokens.push(token);
                    open.push(before);
                }
                Origin::Return(caller, outcome) => open.extend([caller, outcome]),
            }
        }
        tokens.reverse();
        Progress::Candidate { opening, tokens, cost }
    }
}
