//! Which state comes next.
//!
//! A call keeps its own queue, by cost from its beginning. A place's search merges the queues
//! of the calls that it needs, each offset by the least cost at which it is reached. A state is taken
//! only when nothing cheaper can lead to it, as in Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use super::{Call, CallId, Callee, Key, Need, Origin, PairSearch, Progress, State, StateId, Task};
use crate::support::{Budget, Result};

/// A hasty search takes so many states of a call.
const HASTY_STATES: usize = 800;

impl PairSearch<'_, '_> {
    /// Searches on for about `steps`.
    pub fn search(&mut self, place: CallId, steps: u64, budget: &Budget) -> Result<Progress> {
        self.search += 1;
        self.agenda.clear();
        self.agenda.push(Reverse((0, Task::Reach(place))));
        let (began, mut needed) = (budget.spent(), Vec::new());
        loop {
            // Limits are looked at only here, where every table is whole.
            budget.spend(std::mem::take(&mut self.moves.frames.steps) + 8)?;
            budget.hold(self.bytes())?;
            if let Some(outcome) = self.calls[place as usize].outcomes.first() {
                return Ok(self.candidate(outcome.state));
            }
            let Some(Reverse((cost, task))) = self.agenda.pop() else { break };
            if self.is_beyond_bound(cost) || budget.spent() - began > steps {
                // What was dropped may be cheaper than what is next.
                let first_dropped = self.bound.map_or(cost, |bound| bound.saturating_add(1));
                return Ok(Progress::Unfinished { cost: cost.min(first_dropped) });
            }
            match task {
                Task::Reach(call) => needed.extend(self.reach(call, cost).then_some(call)),
                Task::Advance(call) => self.advance(call, cost),
            }
        }
        // Nothing is left to take in any call that was reached, so each has all its outcomes.
        needed.into_iter().for_each(|call| self.complete(call));
        Ok(self.bound.map_or(Progress::Clear, |bound| Progress::Unfinished { cost: bound.saturating_add(1) }))
    }

    /// Makes a call part of the present search, unless it is already. Says whether it was not.
    fn reach(&mut self, number: CallId, offset: u64) -> bool {
        if !self.is_unreached(number) {
            return false;
        }
        self.calls[number as usize].needed = Need { search: self.search, offset };
        self.schedule(number);
        let callees = &self.calls[number as usize].callees;
        self.moves.frames.steps += 2 * callees.len();
        for &Callee { call, cost } in callees {
            if self.is_unreached(call) {
                self.agenda.push(Reverse((offset.saturating_add(cost), Task::Reach(call))));
            }
        }
        true
    }

    /// Notes that `caller` makes a call. The present search needs that too, if it needs the caller.
    pub(super) fn add_callee(&mut self, caller: CallId, callee: Callee) {
        let caller = &mut self.calls[caller as usize];
        caller.callees.push(callee);
        let Need { search, offset } = caller.needed;
        if search == self.search && self.is_unreached(callee.call) {
            self.agenda.push(Reverse((offset.saturating_add(callee.cost), Task::Reach(callee.call))));
        }
    }

    /// Whether the call has work left, and is not yet part of the present search.
    fn is_unreached(&self, call: CallId) -> bool {
        let call = &self.calls[call as usize];
        !call.is_complete && call.needed.search != self.search
    }

    /// The cost in the present search of the call's next state.
    fn next_cost(&self, call: CallId) -> Option<u64> {
        let Call { needed, queue, .. } = &self.calls[call as usize];
        let &Reverse((own_cost, _)) = queue.peek()?;
        (needed.search == self.search).then(|| needed.offset.saturating_add(own_cost))
    }

    fn schedule(&mut self, call: CallId) {
        self.agenda.extend(self.next_cost(call).map(|cost| Reverse((cost, Task::Advance(call)))));
    }

    /// Takes the call's next state, if the task is not out of date.
    fn advance(&mut self, call: CallId, cost: u64) {
        if self.next_cost(call) != Some(cost) {
            return;
        }
        let Some(Reverse((own_cost, state))) = self.calls[call as usize].queue.pop() else { return };
        self.schedule(call);
        // A state that was offered again at a lower cost has been taken already.
        if own_cost == self.states[state as usize].cost {
            let own = &mut self.calls[call as usize];
            own.taken += 1;
            if self.is_hasty && own.taken >= HASTY_STATES {
                own.queue.clear();
            }
            self.expand(state);
        }
    }

    /// Queues the state in its call, unless it is known at this cost or less.
    pub(super) fn offer(&mut self, key: Key, cost: u64, origin: Origin) {
        self.moves.frames.steps += 12;
        let call = &self.calls[key.call as usize];
        if call.is_complete || (self.is_hasty && call.taken >= HASTY_STATES) {
            return;
        }
        let looks = if self.is_hasty { key.stacks.map(|stack| self.stacks.outline(stack)) } else { key.stacks };
        let state = match self.state_numbers.entry(Key { stacks: looks, ..key }) {
            Entry::Occupied(known) if self.states[*known.get() as usize].cost <= cost => return,
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                self.states.push(State { key, cost, origin });
                *new.insert(self.states.len() as StateId - 1)
            }
        };
        self.moves.frames.steps += 24;
        self.states[state as usize] = State { key, cost, origin };
        let queue = &mut self.calls[key.call as usize].queue;
        let is_next = queue.peek().is_none_or(|&Reverse((least, _))| cost < least);
        queue.push(Reverse((cost, state)));
        if is_next {
            self.schedule(key.call);
        }
    }
}
