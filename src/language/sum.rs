//! The one operation that builds diagrams: a union of concatenations, by a subset construction.

use super::pool::{Diagram, Edge, Pool};
use crate::grammar::Terminal;
use crate::support::{Budget, Interner, Result};

/// The words of one diagram, each followed by the words of another.
pub(super) type Term = (Diagram, Diagram);

/// As the second half of a term: nothing follows, and each word counts once however it is marked.
pub(super) const FLATTEN: Diagram = Diagram::NONE;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Multiplicity {
    /// A word that arises twice is marked as having many trees.
    Marked,
    Ignored,
}

/// A sum whose node is being built. Its moves and edges lie on the stacks from these offsets on.
#[derive(Debug)]
struct Frame {
    number: usize,
    first_move: usize,
    next_move: usize,
    first_edge: usize,
}

#[derive(Debug)]
pub(super) struct Summer {
    multiplicity: Multiplicity,
    /// Every sorted list of terms met so far, and its node; `NONE` until that is built.
    sums: Interner<Term>,
    results: Vec<Diagram>,
    frames: Vec<Frame>,
    moves: Vec<(Terminal, Term)>,
    edges: Vec<Edge>,
    terms: Vec<Term>,
}

impl Summer {
    pub fn new(multiplicity: Multiplicity) -> Self {
        let (results, frames, moves, edges, terms) = Default::default();
        Self { multiplicity, sums: Interner::default(), results, frames, moves, edges, terms }
    }

    pub fn bytes(&self) -> usize {
        self.sums.bytes() + size_of_val(&self.results[..]) + size_of_val(&self.moves[..])
    }

    /// The union of `terms`, whose words all have one length. Work cut short by a limit is not lost.
    pub fn sum(&mut self, pool: &mut Pool, terms: &[Term], budget: &Budget) -> Result<Diagram> {
        self.frames.clear();
        self.moves.clear();
        self.edges.clear();
        self.terms.clear();
        terms.iter().for_each(|&term| add_term(&mut self.terms, term, pool));
        let mut finished = self.open(pool, budget)?;
        while let Some(frame) = self.frames.last_mut() {
            if let Some(node) = finished {
                self.edges.push((self.moves[frame.next_move - 1].0, node));
            }
            let Some(&(token, _)) = self.moves.get(frame.next_move) else {
                let node = pool.node(&self.edges[frame.first_edge..], budget)?;
                self.results[frame.number] = node;
                self.edges.truncate(frame.first_edge);
                self.moves.truncate(frame.first_move);
                self.frames.pop();
                finished = Some(node);
                continue;
            };
            self.terms.clear();
            for &(_, term) in self.moves[frame.next_move..].iter().take_while(|(other, _)| *other == token) {
                add_term(&mut self.terms, term, pool);
                frame.next_move += 1;
            }
            finished = self.open(pool, budget)?;
        }
        Ok(finished.unwrap_or(Diagram::NONE))
    }

    /// The node for `self.terms` if it is known; otherwise begins to build it.
    #[inline]
    fn open(&mut self, pool: &Pool, budget: &Budget) -> Result<Option<Diagram>> {
        if self.terms.len() > 1 {
            self.terms.sort_unstable();
            // Two copies of a term already mean "many".
            let mut copies = 0;
            self.terms.dedup_by(|term, kept| {
                copies = if term == kept { copies + 1 } else { 0 };
                copies > usize::from(self.multiplicity == Multiplicity::Marked)
            });
        }
        match self.terms[..] {
            [] => return Ok(Some(Diagram::NONE)),
            [(only, Diagram::ONCE)] => return Ok(Some(only)),
            [(first, _), ..] if first.is_leaf() => return Ok(Some(Diagram::MANY)),
            _ => budget.spend(8 + 2 * self.terms.len())?,
        }
        let (number, is_new) = self.sums.intern(&self.terms, budget)?;
        if is_new {
            self.results.push(Diagram::NONE);
        } else if self.results[number] != Diagram::NONE {
            return Ok(Some(self.results[number]));
        }
        let first_move = self.moves.len();
        for &(head, tail) in &self.terms {
            self.moves.extend(pool.edges(head).iter().map(|&(token, rest)| (token, (rest, tail))));
        }
        if self.terms.len() > 1 {
            self.moves[first_move..].sort_by_key(|&(token, _)| token);
        }
        budget.spend(16 + 2 * (self.moves.len() - first_move))?;
        budget.hold(pool.bytes() + self.bytes())?;
        self.frames.push(Frame { number, first_move, next_move: first_move, first_edge: self.edges.len() });
        Ok(None)
    }
}

/// Adds a term in its one spelling. A term whose head is used up *is* its tail, which is what shares most work.
#[inline]
fn add_term(terms: &mut Vec<Term>, (head, tail): Term, pool: &Pool) {
    match (head, tail) {
        (_, FLATTEN) if head.is_leaf() => terms.push((Diagram::ONCE, Diagram::ONCE)),
        (_, FLATTEN) if !pool.has_many(head) => terms.push((head, Diagram::ONCE)),
        (Diagram::ONCE, _) => terms.push((tail, Diagram::ONCE)),
        (Diagram::MANY, _) => terms.extend([(tail, Diagram::ONCE); 2]),
        _ => terms.push((head, tail)),
    }
}
