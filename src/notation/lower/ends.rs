//! In which states the texts of a node can leave an automaton.
//!
//! **Idea.** This is Earley's method, with the automaton's states for positions. A **query** is a node and the state
//! before it. It asks further queries about the node's parts, and leaves a **waiter** with each.
//!
//! **Invariant:** each end of a query is handed to each of its waiters once, whichever of the two came first.
//! So the result is the least fixed point, and no work is done twice.
//!
//! **Example.** Under the automaton of `'if'`, the pair `[a-z] 'f'` asks for the ends of `[a-z]` from the start. These
//! are the state after `i` and the sink. From each it asks for those of `'f'`, and gets the final state and the sink.

use std::borrow::Cow;
use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::automaton::{Automaton, SINK, START};
use super::exception::{Effort, Failure};
use crate::notation::class;
use crate::notation::source::Span;
use crate::support::CharSet;

/// The steps for a task. They are paid before it is stored, so that they bound memory too.
const TASK_STEPS: usize = 2;

/// A piece of a grammar. Its parts are the numbers of other nodes.
pub(super) enum Node<'a> {
    Empty,
    Characters(CharSet),
    /// Prose or a name with no rule, which the automaton cannot look into.
    Token(Cow<'a, str>),
    Pair(usize, usize),
    Choice(Vec<usize>),
}

/// The queries that the root leads to, by node and state before it.
#[derive(Default)]
pub(super) struct Ends(IndexMap<(usize, usize), Query, FxBuildHasher>);

/// An index into [`Ends`].
type QueryId = usize;

#[derive(Default)]
struct Query {
    ends: BTreeSet<usize>,
    waiters: Vec<Waiter>,
}

#[derive(Clone, Copy)]
struct Waiter {
    asker: QueryId,
    /// The second part of a pair, which must still follow.
    rest: Option<usize>,
}

enum Task {
    Begin(QueryId),
    /// Hands a state to a waiter.
    Resume(Waiter, usize),
}

struct Search<'s> {
    queries: Ends,
    agenda: Vec<Task>,
    effort: &'s Effort,
}

impl Ends {
    pub fn new(nodes: &[(Node, Span)], root: usize, automaton: &Automaton, effort: &Effort) -> Result<Self, Failure> {
        let mut search = Search { queries: Self::default(), agenda: Vec::new(), effort };
        search.query(root, START)?;
        while let Some(task) = search.agenda.pop() {
            match task {
                Task::Begin(query) => search.begin(query, nodes, automaton)?,
                Task::Resume(Waiter { asker, rest: None }, end) => search.add_end(asker, end)?,
                Task::Resume(Waiter { asker, rest: Some(second) }, middle) => {
                    search.ask(second, middle, Waiter { asker, rest: None })?;
                }
            }
        }
        Ok(search.queries)
    }

    /// The states after `node`, which the root must lead to in the state `from`.
    pub fn of(&self, node: usize, from: usize) -> &BTreeSet<usize> {
        &self.0[&(node, from)].ends
    }
}

impl Search<'_> {
    fn query(&mut self, node: usize, from: usize) -> Result<QueryId, Failure> {
        let entry = self.queries.0.entry((node, from));
        let query = entry.index();
        if let indexmap::map::Entry::Vacant(place) = entry {
            self.effort.spend(TASK_STEPS)?;
            place.insert(Query::default());
            self.agenda.push(Task::Begin(query));
        }
        Ok(query)
    }

    fn begin(&mut self, asker: QueryId, nodes: &[(Node, Span)], automaton: &Automaton) -> Result<(), Failure> {
        let (node, from) = self.queries.0.keys()[asker];
        match &nodes[node].0 {
            Node::Empty => self.add_end(asker, from),
            Node::Token(_) => self.add_end(asker, SINK),
            Node::Characters(members) => {
                let moves = &automaton.moves[from];
                self.effort.spend(moves.len() * members.code_points().len())?;
                let mut possible = moves.iter().filter(|(_, on)| common(members, on).len() > 0);
                possible.try_for_each(|&(to, _)| self.add_end(asker, to))
            }
            &Node::Pair(first, second) => self.ask(first, from, Waiter { asker, rest: Some(second) }),
            Node::Choice(choices) => {
                choices.iter().try_for_each(|&choice| self.ask(choice, from, Waiter { asker, rest: None }))
            }
        }
    }

    fn ask(&mut self, node: usize, from: usize, waiter: Waiter) -> Result<(), Failure> {
        let query = self.query(node, from)?;
        let Query { ends, waiters } = &mut self.queries.0[query];
        self.effort.spend(TASK_STEPS * (1 + ends.len()))?;
        waiters.push(waiter);
        self.agenda.extend(ends.iter().map(|&end| Task::Resume(waiter, end)));
        Ok(())
    }

    fn add_end(&mut self, query: QueryId, end: usize) -> Result<(), Failure> {
        let Query { ends, waiters } = &mut self.queries.0[query];
        if ends.insert(end) {
            self.effort.spend(TASK_STEPS * waiters.len())?;
            self.agenda.extend(waiters.iter().map(|&waiter| Task::Resume(waiter, end)));
        }
        Ok(())
    }
}

pub(super) fn common(one: &CharSet, other: &CharSet) -> CharSet {
    class::difference(one, &class::complement(other))
}
