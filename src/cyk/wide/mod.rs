//! Decides a word whose chart is crowded, with whole rows in place of blocks.
//!
//! The cells, the stages and the filters are those of `recognizer`. But there each origin k of a completed X is visited
//! by itself, to OR in what the prefix P of `T → P X` had at k. Here two kinds of production need no such visits:
//!
//! - **P is d terminals.** Its only origin is k − d, so T gets X's origins, masked by where P ends, and shifted by d.
//! - **The rule is `A → A β A`.** Let P have the origin m at k, and the origin i at m. Then `A β` and A lie side by side
//!   from i on, and make one A. So P has i at k too. A visit to k therefore does the work of a visit to each m that it
//!   brings, and k is taken from the highest down.
//!
//! Under `S → S S | a S b | b S a | ε`, a column then takes one visit and a dozen passes over a row, however many
//! origins it has. Any other production is still visited origin by origin, until its target can gain no more.
//!
//! It keeps no chart, and does not say where a word goes wrong. `column` holds the current column, `history` the earlier
//! ones, and `rows` the passes. `stripes` shares a long word between two threads.

mod column;
mod history;
mod rows;
mod stripes;

use std::ops::Range;

use column::Column;
use history::History;
use rows::{EMPTY, VECTOR_BITS, Vector};

use super::binary_form::{BinaryForm, Row};
use super::index::{Continuation, GrammarIndex, Lookahead, Shortcut, Target};
use super::kernel::{Kernel, VECTOR_BLOCKS};
use crate::grammar::Terminal;
use crate::support::{BLOCK_BITS, Budget, Error, Limit, Lists, Result};

/// Beyond these, a row costs too much where it is nearly empty.
const MOST_TOKENS: usize = 200_000;
const MOST_ROWS: usize = 1_000;
const FEWEST_TOKENS: usize = 256;

/// The question whether `start` derives the tokens, of which there is at least one.
#[derive(Clone, Copy)]
pub(super) struct Wide<'a> {
    pub form: &'a BinaryForm,
    pub index: &'a GrammarIndex,
    pub kernel: Kernel,
    pub start: Row,
    pub tokens: &'a [Terminal],
}

impl Wide<'_> {
    pub fn suits(form: &BinaryForm, tokens: usize) -> bool {
        (FEWEST_TOKENS..=MOST_TOKENS).contains(&tokens) && form.row_count() <= MOST_ROWS
    }

    pub fn accepts(self, budget: &Budget) -> Result<bool> {
        match stripes::cut_for(self.tokens.len()).map(|cut| self.accepts_in_stripes(cut, budget)) {
            Some(Ok(Some(accepts))) => Ok(accepts),
            None | Some(Ok(None) | Err(Error::Limit(Limit::Memory))) => self.accepts_in_one_sweep(budget),
            Some(Err(error)) => Err(error),
        }
    }

    fn accepts_in_one_sweep(self, budget: &Budget) -> Result<bool> {
        let mut sweep = Sweep::new(self, budget)?;
        sweep.predict_from(self.start, self.tokens.len());
        self.kernel.run(
            #[inline(always)]
            || {
                for position in 0..self.tokens.len() {
                    sweep.fill(position, budget)?;
                    if sweep.column.touched.is_empty() {
                        break;
                    }
                    sweep.store(position);
                }
                Ok(sweep.has_from_the_beginning(self.start))
            },
        )
    }
}

/// The chart, as it is filled from left to right.
struct Sweep<'a> {
    form: &'a BinaryForm,
    index: &'a GrammarIndex,
    tokens: &'a [Terminal],
    /// By row: those of the index, but for A to A and `[A]` to A, which add nothing.
    lifts: Lists<Target>,
    column: Column,
    /// Empty, but while prefixes move into it.
    next_column: Column,
    /// By nonterminal: where it is predicted.
    predicted: Vec<Vec<Vector>>,
    /// From this column on, `predicted` stays as it is.
    predicts_before: usize,
    /// By row.
    histories: Vec<History>,
    /// By continuation with the transitive shortcut: the origins that need no visit in this column.
    visited: Vec<Vec<Vector>>,
    has_visited: Vec<(usize, Range<usize>)>,
    /// The origins that are being settled.
    new: Vec<Vector>,
    bytes: usize,
    work: usize,
}

impl<'a> Sweep<'a> {
    /// Nothing is predicted yet.
    fn new(Wide { form, index, tokens, .. }: Wide<'a>, budget: &Budget) -> Result<Self> {
        let (empty, continuations) = (vec![EMPTY; tokens.len() / VECTOR_BITS + 2], index.continued_by.items().len());
        let bytes = (6 * form.row_count() + continuations) * size_of_val(&empty[..]);
        budget.hold(bytes)?;
        let mut lifts = Lists::default();
        for ((row, own), targets) in (0..).zip(form.productions.iter()).zip(index.lifts.iter()) {
            let is_all_of = |row: Row| matches!(own, [only] if only.prefix.is_none() && only.last_row() == Some(row));
            lifts.push(targets.iter().copied().filter(|target| target.row != row && !is_all_of(target.row)));
        }
        let has_consequences = |row: usize| row < form.nonterminal_count || !lifts[row].is_empty();
        let [column, next_column] =
            [(); 2].map(|()| Column::new(empty.len(), (0..form.row_count()).map(has_consequences)));
        Ok(Self {
            form,
            index,
            tokens,
            column,
            next_column,
            lifts,
            predicted: vec![empty.clone(); form.nonterminal_count],
            predicts_before: 0,
            histories: vec![History::new(empty.len()); form.row_count()],
            visited: vec![empty.clone(); continuations],
            has_visited: Vec::new(),
            new: empty,
            bytes,
            work: 0,
        })
    }

    /// Predicts `start` now, and what follows from it in the columns before `end`.
    fn predict_from(&mut self, start: Row, end: usize) {
        self.predicts_before = end;
        self.predict(start, 0, self.index.lookahead(Some(self.tokens[0])));
    }

    fn predict(&mut self, nonterminal: Row, column: usize, next: Lookahead<'_>) {
        self.index.predict(nonterminal, next, &mut self.column.pending, |own| {
            let row = &mut self.predicted[own as usize];
            let is_new = !rows::contains(row, column);
            rows::insert(row, column);
            is_new
        });
    }

    fn has_from_the_beginning(&self, row: Row) -> bool {
        rows::contains(&self.column.rows[row as usize].found, 0)
    }

    #[inline(always)]
    fn lookahead_after(&self, position: usize) -> Lookahead<'a> {
        self.index.lookahead(self.tokens.get(position + 1).copied())
    }

    #[inline(always)]
    fn continuation(&self, number: usize) -> Continuation {
        self.index.continued_by.items()[number]
    }

    /// The numbers of the continuations of a row that the next token allows.
    #[inline(always)]
    fn continuations(&self, row: Row, next: Lookahead<'a>) -> impl Iterator<Item = usize> + use<'a> {
        let (all, row) = (&self.index.continued_by, row as usize);
        let numbers = if row < self.form.nonterminal_count { all.offset(row)..all.offset(row + 1) } else { 0..0 };
        numbers.filter(move |&number| next.may_follow(all.items()[number].target.row))
    }

    /// Finds the cells that end with the token at `position`.
    #[inline(always)]
    fn fill(&mut self, position: usize, budget: &Budget) -> Result<()> {
        let (token, next) = (self.tokens[position], self.lookahead_after(position));
        let begun = if token == Terminal::UNKNOWN { &[][..] } else { &self.index.begun_by[token.index()] };
        for target in begun.iter().filter(|target| next.may_follow(target.row)) {
            if rows::contains(&self.predicted[target.owner as usize], position) {
                let vector = position / VECTOR_BITS;
                rows::insert(self.column.open(target.row, vector..vector + 1), position % VECTOR_BITS);
            }
        }
        while let Some(row) = self.column.pending.pop() {
            // `A → A β A` adds to this same row, and need not see what it adds. Done first, it saves the rest a round.
            let is_transitive = |&number: &usize| self.continuation(number).shortcut == Shortcut::Transitive;
            let first = self.continuations(row, next).find(is_transitive);
            if let Some(number) = first {
                let range = self.column.peek(row, &mut self.new);
                self.visit(number, range);
            }
            let range = self.column.settle(row, &mut self.new);
            self.work += 8 + range.len();
            if range.is_empty() {
                continue;
            }
            for target in self.lifts[row as usize].iter().filter(|target| next.may_follow(target.row)) {
                let predicted = &self.predicted[target.owner as usize][range.clone()];
                rows::add_masked(self.column.open(target.row, range.clone()), &self.new[range.clone()], predicted);
            }
            for number in self.continuations(row, next).filter(|&number| Some(number) != first) {
                self.continue_at_new(number, range.clone());
            }
        }
        budget.spend(std::mem::take(&mut self.work))?;
        budget.hold(self.bytes)
    }

    /// Applies a continuation to the origins in these vectors of `new`.
    #[inline(always)]
    fn continue_at_new(&mut self, number: usize, range: Range<usize>) {
        match self.continuation(number).shortcut {
            Shortcut::Shift(distance) => self.shift(number, range, distance.into()),
            _ => self.visit(number, range),
        }
    }

    #[inline(always)]
    fn shift(&mut self, number: usize, range: Range<usize>, distance: usize) {
        let Continuation { target, prefix, .. } = self.continuation(number);
        // The bits cross into the vector below, and `new` holds leftovers around its range.
        let to = range.start.saturating_sub(1)..range.end;
        self.new[to.start..range.start].fill(EMPTY);
        self.new[range.end] = EMPTY;
        let (new, ends) = (&self.new[to.start..], &self.histories[prefix as usize].columns[to.start..]);
        rows::add_lowered(self.column.open(target.row, to), new, ends, distance);
    }

    /// ORs in the prefix's origins from each new origin at which it waits, the highest first.
    #[inline(always)]
    fn visit(&mut self, number: usize, mut left: Range<usize>) {
        let Continuation { target, prefix, shortcut } = self.continuation(number);
        let (history, visited) = (&self.histories[prefix as usize], &mut self.visited[number]);
        if self.has_visited.iter().any(|(own, _)| *own == number) && rows::covers(visited, &self.new, left.clone()) {
            return;
        }
        let (mut visits, mut marked, mut last_strand) = (0usize, 0..0, None);
        while let Some(at) = left.next_back() {
            let waiting = self.new[at] & history.columns[at];
            if (waiting & !visited[at]).is_empty() {
                continue;
            }
            for lane in (0..VECTOR_BLOCKS).rev() {
                let mut origins = waiting.0[lane];
                while let Some(bit) = (origins & !visited[at].0[lane]).checked_ilog2() {
                    origins ^= 1 << bit;
                    let origin = at * VECTOR_BITS + lane * BLOCK_BITS + bit as usize;
                    self.work += 1;
                    if last_strand == Some(history.strand_of(origin)) {
                        continue;
                    }
                    last_strand = Some(history.strand_of(origin));
                    let window = history.window(origin);
                    window.add_to(self.column.open(target.row, window.vectors.clone()));
                    self.work += 3 + window.vectors.len() / 4;
                    // Looking for an early end takes a pass, so it is done ever more rarely.
                    visits += 1;
                    if shortcut == Shortcut::Transitive {
                        window.add_to(&mut visited[window.vectors.clone()]);
                        marked = rows::hull(&marked, &window.vectors);
                        if visits.is_power_of_two() && rows::covers(visited, &self.new, left.clone()) {
                            left = 0..0;
                        }
                    } else if visits.is_power_of_two() {
                        let found = &self.column.rows[target.row as usize].found;
                        if rows::covers_before(found, &self.predicted[target.owner as usize], origin) {
                            return;
                        }
                    }
                }
            }
        }
        self.has_visited.extend((!marked.is_empty()).then_some((number, marked)));
    }

    /// Moves the prefixes of a filled column over the next token, or leaves them waiting. The last column stays.
    #[inline(always)]
    fn store(&mut self, position: usize) {
        let (index, column, next) = (self.index, position + 1, self.lookahead_after(position));
        let Some(&token) = self.tokens.get(column) else { return };
        for (number, vectors) in self.has_visited.drain(..) {
            rows::clear(&mut self.visited[number][vectors]);
        }
        let after_next = self.lookahead_after(column);
        for at in 0..self.column.touched.len() {
            let row = self.column.touched[at];
            let current = &self.column.rows[row as usize];
            let vectors = rows::trimmed(&current.found, current.hull.clone());
            if vectors.is_empty() {
                continue;
            }
            for transition in index.scans_over(row, token).filter(|it| after_next.may_follow(it.target)) {
                rows::add(self.next_column.open(transition.target, vectors.clone()), &current.found[vectors.clone()]);
            }
            let awaited = index.waits[row as usize].iter().filter(|transition| next.may_begin(transition.symbol));
            if awaited.clone().next().is_some() {
                let history = &mut self.histories[row as usize];
                rows::insert(&mut history.columns, column);
                if self.form.terminals_in(row).is_none() {
                    self.bytes += history.keep(column, &current.found, vectors);
                }
            }
            if column < self.predicts_before {
                awaited.for_each(|transition| self.predict(transition.symbol, column, next));
            }
        }
        self.column.clear();
        std::mem::swap(&mut self.column, &mut self.next_column);
    }
}
