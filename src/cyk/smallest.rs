//! The size of each cell's smallest tree, in a crowded chart.
//!
//! Endlessly many trees are ranked by size, and the forest that would tell the sizes has cubically many choices. So they
//! are worked out as counts are in `dense`, with minimum for sum and sum for product. The splits inside a span are
//! one pass over two slices. Rows that derive each other over the same span are then gone over until none shrinks.
//!
//! Under `S → S S | a | ε`, S has size 1 over `a`, and `[S]` has 2. So S over `aa` has 1 + 2 + 1.

use std::cmp::Reverse;

use itertools::Itertools;

use super::binary_form::{Production, Row};
use super::forest::{Cell, ChartView};
use super::kernel::Kernel;
use crate::grammar::Symbol;
use crate::support::{Budget, Result};

/// Stands for no tree. Two of these add up without overflow, and larger sizes are not told from it.
const NONE: u32 = 1 << 30;

pub(super) struct Sizes {
    /// By row, if it occurs: a prefix's sizes by origin and then end, and a nonterminal's by end and then origin.
    tables: Vec<Vec<u32>>,
    empty: Vec<u32>,
    positions: usize,
    nonterminal_count: usize,
}

impl Sizes {
    /// `None` if the tables would not fit, or the word's smallest tree is too large for them.
    pub fn new(view: ChartView<'_, '_>, kernel: Kernel, budget: &Budget) -> Result<Option<Self>> {
        let (form, positions) = (view.form, view.tokens.len() + 1);
        let mut sizes = Self {
            tables: vec![Vec::new(); form.row_count()],
            empty: vec![NONE; form.row_count()],
            positions,
            nonterminal_count: form.nonterminal_count,
        };
        sizes.settle(view, &form.nullable.ones().map(|row| (row as Row, NONE)).collect_vec(), [0, 0], budget)?;
        let (mut bytes, mut inner) = (view.chart.bytes(), Vec::new());
        for to in 1..positions {
            let cells = view
                .chart
                .cells(to)
                .sorted_unstable_by_key(|&(row, from)| (Reverse(from), form.rank(row)))
                .collect_vec();
            for span in cells.chunk_by(|one, other| one.1 == other.1) {
                for &(row, from) in span {
                    if sizes.tables[row as usize].is_empty() {
                        bytes = bytes.saturating_add(positions.saturating_mul(4 * positions));
                        if budget.hold(bytes).is_err() {
                            return Ok(None);
                        }
                        sizes.tables[row as usize] = vec![NONE; positions * positions];
                    }
                    let splits = form.productions[row as usize].iter().map(|one| sizes.inside(one, [from, to], kernel));
                    inner.push((row, splits.min().unwrap_or(NONE)));
                }
                budget.spend(span.len() * (to - span[0].1) / 16)?;
                sizes.settle(view, &inner, [span[0].1, to], budget)?;
                inner.clear();
            }
        }
        Ok((sizes.at(view.start, [0, positions - 1]) < NONE).then_some(sizes))
    }

    /// Whether a choice with these parts is as small as the cell can be.
    pub fn is_least(&self, cell: Cell, parts: [Option<Cell>; 2]) -> bool {
        self.of(cell) == 1 + parts.into_iter().flatten().map(|part| self.of(part)).sum::<u32>()
    }

    pub fn of(&self, cell: Cell) -> u32 {
        self.at(cell.row, [cell.span().start, cell.span().end])
    }

    fn place(&self, row: Row, [from, to]: [usize; 2]) -> usize {
        if (row as usize) < self.nonterminal_count { to * self.positions + from } else { from * self.positions + to }
    }

    fn at(&self, row: Row, span: [usize; 2]) -> u32 {
        let in_table = || self.tables[row as usize].get(self.place(row, span)).copied().unwrap_or(NONE);
        if span[0] == span[1] { self.empty[row as usize] } else { in_table() }
    }

    fn set(&mut self, row: Row, span: [usize; 2], size: u32) {
        if span[0] == span[1] {
            self.empty[row as usize] = size;
        } else {
            let place = self.place(row, span);
            self.tables[row as usize][place] = size;
        }
    }

    /// The least size of both parts, over the splits that leave neither empty.
    fn inside(&self, production: &Production, [from, to]: [usize; 2], kernel: Kernel) -> u32 {
        let (Some(prefix), Some(last)) = (production.prefix, production.last_row()) else { return NONE };
        let inner = |row: Row, line: usize| self.tables[row as usize].get(line * self.positions..)?.get(from + 1..to);
        inner(prefix, from).zip(inner(last, to)).map_or(NONE, |(prefixes, lasts)| kernel.least_sum(prefixes, lasts))
    }

    /// Gives sizes to the rows of one span, each of which comes with its best split inside.
    fn settle(
        &mut self,
        view: ChartView<'_, '_>,
        rows: &[(Row, u32)],
        span: [usize; 2],
        budget: &Budget,
    ) -> Result<()> {
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            budget.spend(4 * rows.len())?;
            for &(row, inside) in rows {
                let at_ends = view.form.productions[row as usize].iter().map(|one| self.at_ends(view, one, span));
                let size = 1 + at_ends.fold(inside, u32::min).min(NONE);
                if size < self.at(row, span) {
                    self.set(row, span, size);
                    has_shrunk = true;
                }
            }
        }
        Ok(())
    }

    /// The same as `inside`, where a part is empty or a token.
    fn at_ends(&self, view: ChartView<'_, '_>, production: &Production, [from, to]: [usize; 2]) -> u32 {
        let prefix_to = |middle: usize| match production.prefix {
            Some(prefix) => self.at(prefix, [from, middle]),
            None if middle == from => 0,
            None => NONE,
        };
        match production.last {
            None => prefix_to(to),
            Some(Symbol::Terminal(last)) if from < to && view.tokens[to - 1] == last => prefix_to(to - 1),
            Some(Symbol::Terminal(_)) => NONE,
            Some(Symbol::Nonterminal(last)) => {
                let with_split = |middle: usize| prefix_to(middle) + self.at(last.index() as Row, [middle, to]);
                with_split(from).min(with_split(to))
            }
        }
    }
}
