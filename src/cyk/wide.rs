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
//! It keeps no chart, and does not say where a word goes wrong.

use std::ops::Range;

use super::binary_form::{BinaryForm, Row};
use super::history::History;
use super::index::{Continuation, GrammarIndex, Lookahead, Shortcut, Target};
use super::kernel::{Kernel, VECTOR_BLOCKS};
use super::rows::{self, EMPTY, VECTOR_BITS, Vector};
use crate::grammar::Terminal;
use crate::support::{BLOCK_BITS, Budget, Lists, Result};

/// Beyond these, a row costs too much where it is nearly empty.
const MOST_TOKENS: usize = 200_000;
const MOST_ROWS: usize = 1_000;
const FEWEST_TOKENS: usize = 256;

/// A row in the current column.
#[derive(Default)]
struct Current {
    found: Vec<Vector>,
    /// The origins whose consequences have been drawn.
    settled: Vec<Vector>,
    /// The vectors that may hold any origin, and any unsettled one.
    hull: Range<usize>,
    unsettled: Range<usize>,
    /// False for a prefix that leads to nothing in its own column.
    has_consequences: bool,
}

/// The rows of one column, and the work list.
struct Column {
    rows: Vec<Current>,
    touched: Vec<Row>,
    pending: Vec<Row>,
}

pub(super) struct Wide<'a> {
    form: &'a BinaryForm,
    index: &'a GrammarIndex,
    /// By row: those of the index, but for `[A]` to A, which adds nothing.
    lifts: Lists<Target>,
    column: Column,
    /// By nonterminal: where it is predicted.
    predicted: Vec<Vec<Vector>>,
    /// By row.
    histories: Vec<History>,
    /// The prefixes that the last token advanced, with their vectors end to end in `scanned_bits`.
    scanned: Vec<(Row, Range<usize>)>,
    scanned_bits: Vec<Vector>,
    /// By continuation with the transitive shortcut: the origins that need no visit in this column.
    visited: Vec<Vec<Vector>>,
    has_visited: Vec<(usize, Range<usize>)>,
    /// The origins that are being settled.
    new: Vec<Vector>,
    bytes: usize,
    work: usize,
}

impl Column {
    /// The vectors of a row, for adding to them.
    #[inline(always)]
    fn open(&mut self, row: Row, vectors: Range<usize>) -> &mut [Vector] {
        let current = &mut self.rows[row as usize];
        if current.hull.is_empty() {
            self.touched.push(row);
        }
        current.hull = rows::hull(&current.hull, &vectors);
        if current.has_consequences {
            if current.unsettled.is_empty() {
                self.pending.push(row);
            }
            current.unsettled = rows::hull(&current.unsettled, &vectors);
        }
        &mut current.found[vectors]
    }

    /// Puts the row's unsettled origins into `new`, and gives the vectors that hold them.
    #[inline(always)]
    fn settle(&mut self, row: Row, new: &mut [Vector]) -> Range<usize> {
        let Current { found, settled, unsettled, .. } = &mut self.rows[row as usize];
        let range = std::mem::take(unsettled);
        for ((new, settled), &found) in
            new[range.clone()].iter_mut().zip(&mut settled[range.clone()]).zip(&found[range.clone()])
        {
            *new = found & !*settled;
            *settled = found;
        }
        rows::trimmed(new, range)
    }

    #[inline(always)]
    fn clear(&mut self) {
        for row in self.touched.drain(..) {
            let current = &mut self.rows[row as usize];
            let hull = std::mem::take(&mut current.hull);
            current.found[hull.clone()].fill(EMPTY);
            if current.has_consequences {
                current.settled[hull].fill(EMPTY);
            }
        }
    }
}

impl<'a> Wide<'a> {
    pub fn suits(form: &BinaryForm, tokens: usize) -> bool {
        (FEWEST_TOKENS..=MOST_TOKENS).contains(&tokens) && form.row_count() <= MOST_ROWS
    }

    pub fn new(form: &'a BinaryForm, index: &'a GrammarIndex, tokens: usize, budget: &Budget) -> Result<Self> {
        let (empty, continuations) = (vec![EMPTY; tokens / VECTOR_BITS + 2], index.continued_by.items().len());
        let bytes = (4 * form.row_count() + continuations) * size_of_val(&empty[..]);
        budget.hold(bytes)?;
        let mut lifts = Lists::default();
        for (own, targets) in form.productions.iter().zip(index.lifts.iter()) {
            let is_all_of = |row: Row| matches!(own, [only] if only.prefix.is_none() && only.last_row() == Some(row));
            lifts.push(targets.iter().copied().filter(|target| !is_all_of(target.row)));
        }
        let current = |row: usize| {
            let has_consequences = row < form.nonterminal_count || !lifts[row].is_empty();
            Current { found: empty.clone(), settled: empty.clone(), has_consequences, ..Current::default() }
        };
        Ok(Self {
            form,
            index,
            column: Column {
                rows: (0..form.row_count()).map(current).collect(),
                touched: Vec::new(),
                pending: Vec::new(),
            },
            lifts,
            predicted: vec![empty.clone(); form.nonterminal_count],
            histories: vec![History::new(empty.len()); form.row_count()],
            scanned: Vec::new(),
            scanned_bits: Vec::new(),
            visited: vec![empty.clone(); continuations],
            has_visited: Vec::new(),
            new: empty,
            bytes,
            work: 0,
        })
    }

    /// The word is not empty.
    pub fn accepts(mut self, start: Row, tokens: &[Terminal], kernel: Kernel, budget: &Budget) -> Result<bool> {
        kernel.run(
            #[inline(always)]
            || {
                self.predict(start, 0, self.index.lookahead(Some(tokens[0])));
                for (position, &token) in tokens.iter().enumerate() {
                    let following = tokens.get(position + 1).copied();
                    let next = self.index.lookahead(following);
                    self.fill(position, token, next);
                    budget.spend(std::mem::take(&mut self.work))?;
                    budget.hold(self.bytes)?;
                    match following {
                        Some(following) if !self.column.touched.is_empty() => self.store(position + 1, following, next),
                        Some(_) => return Ok(false),
                        None => {}
                    }
                }
                Ok(rows::contains(&self.column.rows[start as usize].found, 0))
            },
        )
    }

    /// Finds the cells that end with the token at `position`.
    #[inline(always)]
    fn fill(&mut self, position: usize, token: Terminal, next: Lookahead<'_>) {
        let (index, mut bits) = (self.index, &self.scanned_bits[..]);
        for (row, vectors) in self.scanned.drain(..) {
            let own;
            (own, bits) = bits.split_at(vectors.len());
            if next.may_follow(row) {
                rows::add(self.column.open(row, vectors), own);
            }
        }
        let begun = if token == Terminal::UNKNOWN { &[][..] } else { &index.begun_by[token.index()] };
        for target in begun.iter().filter(|target| next.may_follow(target.row)) {
            if rows::contains(&self.predicted[target.owner as usize], position) {
                let vector = position / VECTOR_BITS;
                rows::insert(self.column.open(target.row, vector..vector + 1), position % VECTOR_BITS);
            }
        }
        while let Some(row) = self.column.pending.pop() {
            let range = self.column.settle(row, &mut self.new);
            self.work += 8 + range.len();
            if range.is_empty() {
                continue;
            }
            for target in self.lifts[row as usize].iter().filter(|target| next.may_follow(target.row)) {
                let predicted = &self.predicted[target.owner as usize][range.clone()];
                rows::add_masked(self.column.open(target.row, range.clone()), &self.new[range.clone()], predicted);
            }
            if (row as usize) < self.form.nonterminal_count {
                let numbered = (index.continued_by.offset(row as usize)..).zip(&index.continued_by[row as usize]);
                for (number, &continuation) in numbered.filter(|(_, it)| next.may_follow(it.target.row)) {
                    match continuation.shortcut {
                        Shortcut::Shift(distance) => self.shift(continuation, range.clone(), distance.into()),
                        _ => self.visit(number, continuation, range.clone()),
                    }
                }
            }
        }
        for (number, vectors) in self.has_visited.drain(..) {
            self.visited[number][vectors].fill(EMPTY);
        }
    }

    #[inline(always)]
    fn shift(&mut self, Continuation { target, prefix, .. }: Continuation, range: Range<usize>, distance: usize) {
        // The bits cross into the vector below, and `new` holds leftovers around its range.
        let to = range.start.saturating_sub(1)..range.end;
        self.new[to.start..range.start].fill(EMPTY);
        self.new[range.end] = EMPTY;
        let (new, ends) = (&self.new[to.start..], &self.histories[prefix as usize].columns[to.start..]);
        rows::add_lowered(self.column.open(target.row, to), new, ends, distance);
    }

    /// ORs in the prefix's origins from each new origin at which it waits, the highest first.
    #[inline(always)]
    fn visit(&mut self, number: usize, Continuation { target, prefix, shortcut }: Continuation, range: Range<usize>) {
        let (history, visited) = (&self.histories[prefix as usize], &mut self.visited[number]);
        let (mut visits, mut marked, mut last_strand) = (0usize, 0..0, None);
        'origins: for at in range.rev() {
            let waiting = self.new[at] & history.columns[at];
            if (waiting & !visited[at]).is_empty() {
                continue;
            }
            for lane in (0..VECTOR_BLOCKS).rev() {
                let mut origins = waiting.0[lane];
                while let Some(bit) = (origins & !visited[at].0[lane]).checked_ilog2() {
                    origins ^= 1 << bit;
                    let origin = at * VECTOR_BITS + lane * BLOCK_BITS + bit as usize;
                    let strand = Some(history.strand_of(origin));
                    self.work += 1;
                    if std::mem::replace(&mut last_strand, strand) == strand {
                        continue;
                    }
                    let window = history.window(origin);
                    let vectors = window.vectors.clone();
                    window.add_to(self.column.open(target.row, vectors.clone()));
                    self.work += 3 + vectors.len() / 4;
                    visits += 1;
                    if shortcut == Shortcut::Transitive {
                        window.add_to(&mut visited[vectors.clone()]);
                        marked = rows::hull(&marked, &vectors);
                    } else if visits.is_power_of_two()
                        && has_all_below(
                            origin,
                            &self.column.rows[target.row as usize].found,
                            &self.predicted[target.owner as usize],
                        )
                    {
                        break 'origins;
                    }
                }
            }
        }
        self.has_visited.extend((!marked.is_empty()).then_some((number, marked)));
    }

    /// Moves the prefixes of a filled column over the next token, or leaves them waiting.
    #[inline(always)]
    fn store(&mut self, column: usize, token: Terminal, next: Lookahead<'_>) {
        let index = self.index;
        self.scanned_bits.clear();
        for at in 0..self.column.touched.len() {
            let row = self.column.touched[at];
            let current = &self.column.rows[row as usize];
            let vectors = rows::trimmed(&current.found, current.hull.clone());
            if vectors.is_empty() {
                continue;
            }
            let bits = &current.found[vectors.clone()];
            for transition in index.scans_over(row, token) {
                self.scanned.push((transition.target, vectors.clone()));
                self.scanned_bits.extend_from_slice(bits);
            }
            let awaited = index.waits[row as usize].iter().filter(|transition| next.may_begin(transition.symbol));
            if awaited.clone().next().is_some() {
                let history = &mut self.histories[row as usize];
                rows::insert(&mut history.columns, column);
                if self.form.terminals_in(row).is_none() {
                    self.bytes += history.keep(column, &current.found, vectors);
                }
            }
            awaited.for_each(|transition| self.predict(transition.symbol, column, next));
        }
        self.column.clear();
    }

    fn predict(&mut self, nonterminal: Row, column: usize, next: Lookahead<'_>) {
        self.index.predict(nonterminal, next, &mut self.column.pending, |own| {
            let row = &mut self.predicted[own as usize];
            let is_new = !rows::contains(row, column);
            rows::insert(row, column);
            is_new
        });
    }
}

/// Whether `found` has every position of `wanted` below the vector of `origin`, and those before it in that vector.
#[inline(always)]
fn has_all_below(origin: usize, found: &[Vector], wanted: &[Vector]) -> bool {
    let (found, wanted, last) = (rows::blocks(found), rows::blocks(wanted), origin / BLOCK_BITS);
    let before = (1 << (origin % BLOCK_BITS)) - 1;
    wanted[last] & before & !found[last] == 0 && (0..last).rev().all(|block| wanted[block] & !found[block] == 0)
}
