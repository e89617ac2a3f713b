//! Runs all rules of a mode side by side, and remembers each step as a move of a deterministic automaton.
//!
//! **Idea.** A **thread** is a node of the network with a stack of pending calls. A **state** is the list of
//! the threads that are alive after some characters. It is a list and not a set: threads are in the order of
//! their rules, and within a rule in the order of their choices. The first one that has finished gives the
//! state its **ending**.
//!
//! **Non-greedy loops.** Once a thread of a rule finishes, that rule's later threads are dropped if they have
//! passed a non-greedy choice. That is all that makes such a loop stop early, and it is ANTLR's definition.
//!
//! **Invariant:** a state is made by the same steps from any text that leads to it, so its moves can be kept.
//! Recursive rules have endlessly many states, of which a text meets at most one for each character.
//!
//! **Example.** For `'<' .*? '>'`, the state after `<` is [read `>`, read any]. On `>` the first thread
//! finishes, so the second is dropped, and nothing is left that could read a later `>`.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::network::{EndingId, Network, Node, NodeId};
use crate::support::{Budget, Interner, Result};

pub(super) type StateId = u32;
/// The state with no thread.
pub(super) const DEAD: StateId = 0;
const NOT_YET: StateId = StateId::MAX;
/// A larger cache is not kept for the next text.
const MAX_IDLE_BYTES: usize = 32 << 20;

/// One more than an index into [`Cache::stacks`].
type StackId = u32;
const EMPTY_STACK: StackId = 0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    /// The rule of the token, not the one that it has called.
    rule: u32,
    node: NodeId,
    stack: StackId,
    has_passed_non_greedy: bool,
}

/// The part of the automaton that has been needed so far.
#[derive(Debug, Default)]
pub(super) struct Cache {
    states: Interner<Thread>,
    endings: Vec<Option<u32>>,
    /// By state and class.
    moves: Vec<StateId>,
    starts: FxHashMap<usize, StateId>,
    /// Each is the node to return to, and the stack below.
    stacks: IndexSet<(NodeId, StackId), FxBuildHasher>,
}

pub(super) struct Automaton<'a> {
    pub network: &'a Network,
    cache: Cache,
    /// The state that is being made, and every thread that was followed for it.
    alive: Vec<Thread>,
    followed: FxHashSet<Thread>,
    /// The last rule of which a thread has finished in it.
    finished_rule: Option<u32>,
}

impl<'a> Automaton<'a> {
    pub fn new(network: &'a Network, cache: Cache) -> Self {
        Self { network, cache, alive: Vec::new(), followed: FxHashSet::default(), finished_rule: None }
    }

    pub fn into_cache(self) -> Option<Cache> {
        (self.bytes() <= MAX_IDLE_BYTES).then_some(self.cache)
    }

    pub fn bytes(&self) -> usize {
        let Cache { states, moves, stacks, .. } = &self.cache;
        states.bytes() + size_of::<StateId>() * moves.capacity() + 32 * stacks.len() + 48 * self.followed.len()
    }

    /// The state before a token's first character.
    pub fn start(&mut self, mode: usize, budget: &Budget) -> Result<StateId> {
        if let Some(&known) = self.cache.starts.get(&mode) {
            return Ok(known);
        }
        if self.cache.endings.is_empty() {
            // The first state to be made is the dead one.
            self.finish_state(budget)?;
        }
        let network = self.network;
        for rule in network.rules_of(mode) {
            let node = network.entries[rule];
            let thread = Thread { rule: rule as u32, node, stack: EMPTY_STACK, has_passed_non_greedy: false };
            self.follow(thread, false, budget)?;
        }
        self.alive.retain(|thread| match network.nodes[thread.node as usize] {
            Node::Return(ending) => network.endings[ending].may_be_empty,
            _ => true,
        });
        let start = self.finish_state(budget)?;
        self.cache.starts.insert(mode, start);
        Ok(start)
    }

    /// What matches if the token ends in this state.
    #[inline]
    pub fn ending(&self, state: StateId) -> Option<EndingId> {
        self.cache.endings[state as usize].map(|ending| ending as EndingId)
    }

    #[inline]
    pub fn next(&mut self, state: StateId, class: usize, budget: &Budget) -> Result<StateId> {
        let cell = state as usize * (self.network.end_of_text() + 1) + class;
        if self.cache.moves[cell] == NOT_YET {
            self.cache.moves[cell] = self.step(state, class, budget)?;
        }
        Ok(self.cache.moves[cell])
    }

    /// The state after all of `text`.
    pub fn run(&mut self, state: StateId, text: &str, budget: &Budget) -> Result<StateId> {
        text.chars().try_fold(state, |state, character| self.next(state, self.network.class_of(character), budget))
    }

    pub fn threads(&self, state: StateId) -> usize {
        self.cache.states.lists[state as usize].len()
    }

    /// The classes that threads of one rule can read next, the end of the text among them.
    pub fn classes_for(&self, state: StateId, rule: usize) -> FixedBitSet {
        let threads = &self.cache.states.lists[state as usize];
        let own = threads[threads.partition_point(|thread| (thread.rule as usize) < rule)..].iter();
        let mut classes = FixedBitSet::new();
        for thread in own.take_while(|thread| thread.rule as usize == rule) {
            match self.network.nodes[thread.node as usize] {
                Node::Read { set, .. } => classes.union_with(&self.network.sets[set]),
                Node::AtEnd { .. } => classes.grow_and_insert(self.network.end_of_text()),
                _ => {}
            }
        }
        classes
    }

    /// Whether the rule matches if the token ends in this state, even if an earlier one does too.
    pub fn has_finished(&self, state: StateId, rule: usize) -> bool {
        let threads = &self.cache.states.lists[state as usize];
        threads.iter().any(|thread| thread.rule as usize == rule && self.ending_of(thread).is_some())
    }

    fn ending_of(&self, thread: &Thread) -> Option<EndingId> {
        if let Node::Return(ending) = self.network.nodes[thread.node as usize] { Some(ending) } else { None }
    }

    #[cold]
    fn step(&mut self, state: StateId, class: usize, budget: &Budget) -> Result<StateId> {
        let is_at_end = class == self.network.end_of_text();
        for at in 0..self.threads(state) {
            budget.spend(1)?;
            let thread = self.cache.states.lists[state as usize][at];
            let node = match self.network.nodes[thread.node as usize] {
                Node::Read { set, next } if self.network.sets[set].contains(class) => next,
                Node::AtEnd { next } if is_at_end => next,
                _ => continue,
            };
            if !self.is_dropped(thread) {
                self.follow(Thread { node, ..thread }, is_at_end, budget)?;
            }
        }
        self.finish_state(budget)
    }

    fn is_dropped(&self, thread: Thread) -> bool {
        thread.has_passed_non_greedy && self.finished_rule == Some(thread.rule)
    }

    /// Adds all that the thread becomes before it reads again, in the order of its choices.
    fn follow(&mut self, first: Thread, is_at_end: bool, budget: &Budget) -> Result<()> {
        let nodes = &self.network.nodes;
        let mut open = vec![first];
        while let Some(mut thread) = open.pop() {
            budget.spend(8)?;
            budget.hold(self.bytes())?;
            if !self.followed.insert(thread) {
                continue;
            }
            match nodes[thread.node as usize] {
                Node::AtEnd { next } if is_at_end => open.push(Thread { node: next, ..thread }),
                Node::Read { .. } | Node::AtEnd { .. } if self.is_dropped(thread) => {}
                Node::Read { .. } | Node::AtEnd { .. } => self.alive.push(thread),
                Node::Fork { ref targets, is_non_greedy } => {
                    thread.has_passed_non_greedy |= is_non_greedy;
                    open.extend(targets.iter().rev().map(|&node| Thread { node, ..thread }));
                }
                Node::Call { rule, next } => {
                    // A tail call leaves nothing to do on its return, so right recursion needs no stack.
                    let is_tail_call = thread.stack != EMPTY_STACK && matches!(nodes[next as usize], Node::Return(_));
                    if !is_tail_call {
                        thread.stack = self.cache.stacks.insert_full((next, thread.stack)).0 as StackId + 1;
                    }
                    open.push(Thread { node: self.network.entries[rule], ..thread });
                }
                Node::Return(_) if thread.stack == EMPTY_STACK => {
                    self.finished_rule = Some(thread.rule);
                    self.alive.push(thread);
                }
                Node::Return(_) => {
                    let (node, stack) = self.cache.stacks[thread.stack as usize - 1];
                    open.push(Thread { node, stack, ..thread });
                }
            }
        }
        Ok(())
    }

    fn finish_state(&mut self, budget: &Budget) -> Result<StateId> {
        let (state, is_new) = self.cache.states.intern(&self.alive, budget)?;
        if is_new {
            let row = self.network.end_of_text() + 1;
            budget.spend(32 + row / 8)?;
            budget.reserve(&mut self.cache.moves, row)?;
            self.cache.moves.extend(std::iter::repeat_n(NOT_YET, row));
            let ending = self.alive.iter().find_map(|thread| self.ending_of(thread));
            self.cache.endings.push(ending.map(|ending| ending as u32));
        }
        self.alive.clear();
        self.followed.clear();
        self.finished_rule = None;
        Ok(state as StateId)
    }
}
