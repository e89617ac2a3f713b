//! A fast way through long words that are nearly deterministic: the LALR(1) table, with a stack for each choice.
//!
//! At a conflict the stack forks, and a stack with no action dies. Stacks share their lower parts, and are never merged.
//! So each is one parse so far, and those that accept are the word's trees, one for one. Where stacks multiply or work
//! too long, it gives up, and the chart takes over.
//!
//! Under `S → a S a | b S b | ε`, each token may be the middle of the word, and starts a stack that soon dies.
//!
//! **Invariant:** a frame lies after the one below it, and a new frame goes after the tops of all other live stacks. So
//! it overwrites nothing that is needed, and one stack alone is a plain array.

use super::automaton::StateId;
use super::table::{Action, ParseTable};
use super::trail::{Reductions, Trail};
use crate::grammar::{RuleId, Rules, Terminal};
use crate::support::{Budget, Result};

const MOST_CELLS: usize = 4_000_000;
const MOST_STACKS: usize = 64;
/// On average. A chart would be as fast.
const MOST_MOVES_A_TOKEN: usize = 40;
const TOKENS_PER_REVIEW: usize = 256;

#[derive(Debug, Clone, Copy)]
enum Move {
    Reject,
    Shift(StateId),
    Reduce {
        rule: RuleId,
        lhs: u32,
        length: u32,
    },
    /// Both of the moves at this place in `forks` and after it.
    Fork(u32),
}

#[derive(Debug, Clone, Copy)]
struct Frame {
    state: StateId,
    below: u32,
}

#[derive(Debug)]
pub(crate) struct Stacks {
    /// By token and state. The last token is the end of the input, whose shift accepts.
    moves: Vec<Move>,
    forks: Vec<Move>,
    /// By nonterminal and state.
    gotos: Vec<StateId>,
    states: usize,
    end: Terminal,
}

impl Stacks {
    /// `None` if the table is too large. All rules are useful.
    pub fn new(rules: &Rules, budget: &Budget) -> Result<Option<Self>> {
        let table = ParseTable::lalr(rules, budget)?;
        let (states, end) = (table.automaton.len(), rules.end_of_input());
        let cells = states.saturating_mul(rules.terminal_count + 1 + rules.nonterminal_count());
        if cells > MOST_CELLS {
            return Ok(None);
        }
        budget.spend(8 * cells)?;
        budget.hold(size_of::<Move>() * cells)?;
        let mut stacks = Self {
            moves: Vec::new(),
            forks: Vec::new(),
            gotos: vec![0; states * rules.nonterminal_count()],
            states,
            end,
        };
        for (state, gotos) in table.automaton.gotos.iter().enumerate() {
            gotos.iter().for_each(|&(lhs, to)| stacks.gotos[lhs.index() * states + state] = to);
        }
        for token in rules.terminals().chain([end]) {
            for state in 0..states as StateId {
                let moves = table.actions(state, token).into_iter().map(|action| match action {
                    Action::Shift => table.next(state, token.into()).map_or(Move::Reject, Move::Shift),
                    Action::Reduce(id) => {
                        Move::Reduce { rule: id, lhs: rules[id].lhs.index() as u32, length: rules[id].rhs.len() as u32 }
                    }
                });
                let joined = moves.reduce(|one, other| {
                    stacks.forks.extend([one, other]);
                    Move::Fork(stacks.forks.len() as u32 - 2)
                });
                stacks.moves.push(joined.unwrap_or(Move::Reject));
            }
        }
        Ok(Some(stacks))
    }

    /// The word's number of trees, or `None` if it gives up.
    pub fn count(&self, tokens: &[Terminal], budget: &Budget) -> Result<Option<usize>> {
        Ok(self.run(tokens, &mut (), budget)?.map(|tops| tops.len()))
    }

    /// The rules of the word's leftmost derivation, if the stacks show that it has just one.
    pub fn only_tree(&self, rules: &Rules, tokens: &[Terminal], budget: &Budget) -> Result<Option<Vec<RuleId>>> {
        let mut trail = Reductions::new();
        match self.run(tokens, &mut trail, budget)?.as_deref() {
            Some(&[top]) => trail.leftmost(top, rules, budget).map(Some),
            _ => Ok(None),
        }
    }

    /// The tops of the stacks that accept.
    fn run(&self, tokens: &[Terminal], trail: &mut impl Trail, budget: &Budget) -> Result<Option<Vec<u32>>> {
        let mut run = Run {
            frames: vec![Frame { state: 0, below: 0 }],
            tops: vec![0],
            shifted: Vec::new(),
            forked: Vec::new(),
            credit: 0,
        };
        for chunk in tokens.chunks(TOKENS_PER_REVIEW).chain([&[self.end][..]]) {
            // What is saved up may unwind a deep stack, but not feed an endless run of empty rules for long.
            run.credit = run.credit.min(4 * run.frames.len()) + MOST_MOVES_A_TOKEN * TOKENS_PER_REVIEW;
            for &token in chunk {
                if token == Terminal::UNKNOWN || run.tops.is_empty() {
                    return Ok(Some(Vec::new()));
                }
                if run.read(self, &self.moves[token.index() * self.states..][..self.states], trail).is_none() {
                    return Ok(None);
                }
            }
            budget.spend(4 * chunk.len())?;
            budget.hold(size_of_val(&run.frames[..]) + trail.bytes())?;
        }
        Ok(Some(run.tops))
    }
}

struct Run {
    frames: Vec<Frame>,
    /// The stacks before the token in hand, and those that have shifted it.
    tops: Vec<u32>,
    shifted: Vec<u32>,
    /// The moves that a fork has left for later.
    forked: Vec<(u32, Move)>,
    /// The reductions that are still allowed.
    credit: usize,
}

impl Run {
    /// Takes every stack over one token, whose `moves` are by state. `None` gives up.
    #[inline(always)]
    fn read(&mut self, table: &Stacks, moves: &[Move], trail: &mut impl Trail) -> Option<()> {
        // No frame up to this one may be overwritten. A stack by itself needs only what is below its new frame.
        let mut floor = if self.tops.len() > 1 { *self.tops.last()? } else { 0 };
        for at in 0..self.tops.len() {
            let mut top = self.tops[at];
            let mut next = moves[self.frames[top as usize].state as usize];
            loop {
                match next {
                    Move::Reduce { rule, lhs, length } => {
                        self.credit = self.credit.checked_sub(1)?;
                        let below = (0..length).fold(top, |frame, _| self.frames[frame as usize].below);
                        let state =
                            table.gotos[lhs as usize * table.states + self.frames[below as usize].state as usize];
                        let before = top;
                        top = push(&mut self.frames, Frame { state, below }, floor);
                        trail.note(before, top, Some(rule));
                        next = moves[state as usize];
                        continue;
                    }
                    Move::Fork(first) => {
                        // The second move starts from this stack, so the first must leave it whole.
                        floor = floor.max(top);
                        self.forked.push((top, table.forks[first as usize + 1]));
                        next = table.forks[first as usize];
                        continue;
                    }
                    Move::Shift(state) => {
                        floor = push(&mut self.frames, Frame { state, below: top }, floor);
                        trail.note(top, floor, None);
                        self.shifted.push(floor);
                    }
                    Move::Reject => {}
                }
                let Some(other) = self.forked.pop() else { break };
                (top, next) = other;
            }
        }
        // Each shift raised the floor, so the tops are in rising order.
        std::mem::swap(&mut self.tops, &mut self.shifted);
        self.shifted.clear();
        (self.tops.len() <= MOST_STACKS).then_some(())
    }
}

/// Stores the frame at the first place that is after both the frame below it and `floor`, and gives that place.
#[inline(always)]
fn push(frames: &mut Vec<Frame>, frame: Frame, floor: u32) -> u32 {
    let place = frame.below.max(floor) + 1;
    match frames.get_mut(place as usize) {
        Some(unneeded) => *unneeded = frame,
        None => frames.push(frame),
    }
    place
}
