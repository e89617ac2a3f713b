//! The column that is being filled: its rows, and those of them whose consequences are still to be drawn.

use std::ops::Range;

use super::rows::{self, EMPTY, Vector};
use crate::cyk::binary_form::Row;

#[derive(Default)]
pub(super) struct Current {
    pub found: Vec<Vector>,
    /// The origins whose consequences have been drawn.
    settled: Vec<Vector>,
    /// The vectors that may hold any origin, and any unsettled one.
    pub hull: Range<usize>,
    unsettled: Range<usize>,
    /// False for a prefix that leads to nothing in its own column.
    has_consequences: bool,
}

pub(super) struct Column {
    pub rows: Vec<Current>,
    pub touched: Vec<Row>,
    /// The rows with unsettled origins.
    pub pending: Vec<Row>,
}

impl Column {
    /// A row of so many vectors for each flag, which says whether it has consequences.
    pub fn new(vectors: usize, flags: impl Iterator<Item = bool>) -> Self {
        let empty = || vec![EMPTY; vectors];
        let row =
            |has_consequences| Current { found: empty(), settled: empty(), has_consequences, ..Current::default() };
        Self { rows: flags.map(row).collect(), touched: Vec::new(), pending: Vec::new() }
    }

    /// The vectors of a row, for adding to them.
    #[inline(always)]
    pub fn open(&mut self, row: Row, vectors: Range<usize>) -> &mut [Vector] {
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
    pub fn peek(&self, row: Row, new: &mut [Vector]) -> Range<usize> {
        let Current { found, settled, unsettled, .. } = &self.rows[row as usize];
        rows::set_difference(&mut new[unsettled.clone()], &found[unsettled.clone()], &settled[unsettled.clone()]);
        unsettled.clone()
    }

    /// Like `peek`, but they count as settled from now on.
    #[inline(always)]
    pub fn settle(&mut self, row: Row, new: &mut [Vector]) -> Range<usize> {
        let Current { found, settled, unsettled, .. } = &mut self.rows[row as usize];
        let range = std::mem::take(unsettled);
        rows::catch_up(&mut settled[range.clone()], &found[range.clone()], &mut new[range.clone()]);
        rows::trimmed(new, range)
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        for row in self.touched.drain(..) {
            let current = &mut self.rows[row as usize];
            let hull = std::mem::take(&mut current.hull);
            rows::clear(&mut current.found[hull.clone()]);
            if current.has_consequences {
                rows::clear(&mut current.settled[hull]);
            }
        }
    }
}
