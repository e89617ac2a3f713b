//! What follows from one state: both parsers read a token, enter a call, or end the one that they are in.

use super::{Apart, Call, CallId, Callee, Caller, FINISHED, Key, Origin, Outcome, PairSearch, StateId, Wanted};
use crate::grammar::Nonterminal;
use crate::lint::frames::{Frames, TokenSet, add_all, intersect};
use crate::lint::moves::{Move, Shift};
use crate::lint::stacks::{Level, Stack};
use crate::lint::summaries::Summary;

impl PairSearch<'_, '_> {
    pub(super) fn expand(&mut self, state: StateId) {
        let Key { stacks, is_held, .. } = self.states[state as usize].key;
        let (mut levels, mut possible) = (std::mem::take(&mut self.levels), std::mem::take(&mut self.possible));
        let can_finish = [0, 1].map(|side| self.stacks.levels(stacks[side], &self.moves.frames, &mut levels[side]));
        if is_held {
            // The second parser's levels were listed from the disputed symbol alone, so it reads its next token
            // there. That frees it, and the rest of the rule goes below. Until then the call cannot end.
            for Level { below, .. } in &mut levels[1] {
                *below = self.stacks.join(stacks[0], *below, &mut self.moves.frames);
            }
        } else {
            self.note_outcomes(state, can_finish);
        }
        for one in &levels[0] {
            for other in &levels[1] {
                self.moves.list([one.frame, other.frame], &mut possible);
                self.moves.frames.steps += 8;
                for &next in &possible {
                    self.make_move(state, next, [one.below, other.below]);
                }
            }
        }
        (self.levels, self.possible) = (levels, possible);
    }

    /// `below` is what each parser has under the frame that moves.
    #[inline]
    fn make_move(&mut self, state: StateId, next: Move, below: [Stack; 2]) {
        let (call, cost) = (self.states[state as usize].key.call, self.states[state as usize].cost);
        match next {
            Move::Token(token, shifts) => {
                let stacks = [0, 1].map(|side| self.shift(below[side], shifts[side]));
                let cost = cost.saturating_add(self.moves.costs[token.index()]);
                self.offer(Key { call, stacks, is_held: false }, cost, Origin::Token(state, token));
            }
            Move::Enter(goals, after) => {
                let stacks = [0, 1].map(|side| self.push(below[side], after[side]));
                let followers = after.map(|frame| self.moves.frames.next_tokens(frame));
                self.enter(goals, Caller { state, resume: Key { call, stacks, is_held: false }, followers });
            }
        }
    }

    fn shift(&mut self, below: Stack, Shift { after, inner }: Shift) -> Stack {
        let stack = self.push(below, after);
        inner.map_or(stack, |inner| self.push(stack, inner))
    }

    /// Ends the call with both parsers, or with one while the other goes on.
    fn note_outcomes(&mut self, state: StateId, can_finish: [bool; 2]) {
        let Key { call, stacks, .. } = self.states[state as usize].key;
        let wants_all = self.calls[call as usize].goals.is_some();
        if can_finish == [true; 2] {
            self.add_outcome(call, FINISHED, state);
            if !wants_all {
                self.complete(call);
            }
        }
        for side in [0, 1].into_iter().filter(|&side| wants_all && can_finish[side]) {
            let mut left = stacks;
            left[side] = Stack::EMPTY;
            self.add_outcome(call, left, state);
        }
    }

    fn add_outcome(&mut self, call: CallId, left: [Stack; 2], state: StateId) {
        if !self.known_outcomes.insert((call, left)) {
            return;
        }
        let unfinished = left.iter().position(|&stack| stack != Stack::EMPTY);
        let apart = unfinished.map(|side| Apart { finished: 1 - side, going_on: self.next_tokens(left[side]) });
        let outcome = Outcome { left, state, apart };
        if self.is_hasty && !self.adds_token(call, outcome) {
            return;
        }
        self.calls[call as usize].outcomes.push(outcome);
        for index in 0..self.calls[call as usize].callers.len() {
            self.resume(self.calls[call as usize].callers[index], outcome);
        }
    }

    /// Whether a parser goes on with some token with which it does in no other outcome of the call.
    fn adds_token(&mut self, call: CallId, outcome: Outcome) -> bool {
        let Some(own) = outcome.apart else { return true };
        let (frames, others) = (&mut self.moves.frames, &self.calls[call as usize].outcomes);
        let mut known = frames.no_tokens();
        for other in others.iter().filter_map(|other| other.apart).filter(|other| other.finished == own.finished) {
            add_all(&mut known, frames.tokens(other.going_on));
        }
        frames.steps += others.len();
        frames.tokens(own.going_on).iter().zip(known).any(|(own, known)| own & !known != 0)
    }

    /// The tokens that the stack can read next.
    fn next_tokens(&mut self, stack: Stack) -> TokenSet {
        let (frames, mut levels) = (&mut self.moves.frames, Vec::new());
        self.stacks.levels(stack, frames, &mut levels);
        let mut tokens = frames.no_tokens();
        for Level { frame, .. } in levels {
            let own = frames.first_tokens(frame);
            add_all(&mut tokens, frames.tokens(own));
        }
        frames.number_tokens(tokens)
    }

    /// Both parsers begin a nonterminal. The caller gets the outcomes known so far now, and others as they are found.
    pub(super) fn enter(&mut self, goals: [Nonterminal; 2], caller: Caller) {
        self.moves.frames.steps += 24;
        let Some(wanted) = self.wanted_by(caller, goals) else { return };
        let call = self.call_for(goals, wanted);
        // States are taken cheapest first, so a later caller that goes on in the same way adds nothing.
        // But a held caller is one of a place's openings, and those come in no order.
        let is_new = self.known_callers.insert((call, caller.resume, caller.followers));
        if !is_new && !caller.resume.is_held {
            return;
        }
        if !self.calls[call as usize].is_complete {
            self.calls[call as usize].callers.push(caller);
            self.add_callee(caller.resume.call, Callee { call, cost: self.states[caller.state as usize].cost });
        }
        for index in 0..self.calls[call as usize].outcomes.len() {
            self.resume(caller, self.calls[call as usize].outcomes[index]);
        }
    }

    /// The outcomes that the caller could use, as far as the call's summary tells. `None` if there are none.
    /// What this leaves out, [`resume`](Self::resume) would pass over.
    fn wanted_by(&mut self, caller: Caller, goals: [Nonterminal; 2]) -> Option<Wanted> {
        let followers = caller.followers.map(|tokens| self.moves.frames.tokens(tokens));
        let summary = self.summaries.about(goals, followers[0].len());
        if summary.can_end_apart(followers) {
            Some(Wanted::All)
        } else if summary.can_end_together && !caller.resume.is_held {
            Some(Wanted::Together)
        } else {
            None
        }
    }

    /// A call that has all its outcomes already serves any caller.
    fn call_for(&mut self, goals: [Nonterminal; 2], wanted: Wanted) -> CallId {
        let whole = self.call_numbers.get(&(goals, Wanted::All)).filter(|&&call| self.calls[call as usize].is_complete);
        match whole.or_else(|| self.call_numbers.get(&(goals, wanted))) {
            Some(&known) => known,
            None => self.begin_call(goals, wanted),
        }
    }

    fn begin_call(&mut self, goals: [Nonterminal; 2], wanted: Wanted) -> CallId {
        let call = self.calls.len() as CallId;
        self.calls.push(Call { goals: (wanted == Wanted::All).then_some(goals), ..Call::default() });
        self.call_numbers.insert((goals, wanted), call);
        self.moves.frames.steps += 64;
        for (token, frames) in self.moves.openings(goals) {
            let stacks = frames.map(|frame| self.push(Stack::EMPTY, frame));
            let cost = self.moves.costs[token.index()];
            self.offer(Key { call, stacks, is_held: false }, cost, Origin::FirstToken(token));
        }
        call
    }

    /// Puts what is left of a call on the stacks of its caller.
    fn resume(&mut self, Caller { state, resume, followers }: Caller, outcome: Outcome) {
        self.moves.frames.steps += 2;
        let cost = self.states[state as usize].cost.saturating_add(self.states[outcome.state as usize].cost);
        if self.is_beyond_bound(cost) {
            return;
        }
        let frames = &mut self.moves.frames;
        let is_wanted = match outcome.apart {
            // In a split, the disputed symbol must end sooner for the first parser.
            None => !resume.is_held,
            Some(Apart { finished, .. }) if resume.is_held && finished != 0 => false,
            // Both read the same next token: one inside its goal, and the other after its own.
            Some(Apart { finished, going_on }) => {
                intersect(frames.tokens(going_on), frames.tokens(followers[finished]))
            }
        };
        if is_wanted {
            let stacks = [0, 1].map(|side| self.stacks.join(resume.stacks[side], outcome.left[side], frames));
            self.offer(Key { stacks, ..resume }, cost, Origin::Return(state, outcome.state));
        }
    }

    /// Notes that the call has all the outcomes that are wanted of it.
    pub(super) fn complete(&mut self, call: CallId) {
        let Call { goals, outcomes, .. } = std::mem::take(&mut self.calls[call as usize]);
        // A summary must allow for every outcome, and a hasty or a bounded search has dropped some.
        let has_dropped_none = !self.is_hasty && self.bound.is_none();
        if let Some(goals) = goals
            && has_dropped_none
        {
            self.summaries.add(goals, summary_of(&outcomes, &self.moves.frames));
        }
        self.calls[call as usize] = Call { outcomes, is_complete: true, ..Call::default() };
    }
}

fn summary_of(outcomes: &[Outcome], frames: &Frames<'_>) -> Summary {
    let mut summary = Summary { can_end_together: false, going_on: [frames.no_tokens(), frames.no_tokens()] };
    for outcome in outcomes {
        match outcome.apart {
            Some(Apart { finished, going_on }) => add_all(&mut summary.going_on[finished], frames.tokens(going_on)),
            None => summary.can_end_together = true,
        }
    }
    summary
}
