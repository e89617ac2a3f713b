//! What a prefix had in the columns where it waits.
//!
//! A copy of the row for each column would take quadratic memory, and fetching that would take most of the time. But in
//! a crowded chart a row is often an earlier one with a few later origins added. Such rows share a **strand**: one row
//! that grows at its upper end. Since a column's origins lie before it, and a strand only gains origins from its last
//! column on, the row of each of its columns is always the part of the strand before that column.
//!
//! Under `S → S S | a b | b a`, the word `abbaab` gives `[S]` the origins {0} in column 2, {0, 2} in column 4 and
//! {0, 2, 4} in column 6: one strand. In column 5 it has {3}, which begins another.

use std::ops::Range;

use super::rows::{self, EMPTY, VECTOR_BITS, Vector};

#[derive(Clone)]
struct Strand {
    /// The number of its first vector.
    first: usize,
    vectors: Vec<Vector>,
    last_column: usize,
}

#[derive(Clone)]
pub(super) struct History {
    /// Where the prefix waits.
    pub columns: Vec<Vector>,
    /// By column, as far as a row is kept for it.
    strand_of: Vec<u32>,
    strands: Vec<Strand>,
}

/// The origins that a prefix had in one column.
pub(super) struct Window<'a> {
    pub vectors: Range<usize>,
    /// All vectors but the last, which had to be cut.
    whole: &'a [Vector],
    last: Vector,
}

impl Window<'_> {
    /// `row` is the part of a row at these vectors.
    #[inline(always)]
    pub fn add_to(&self, row: &mut [Vector]) {
        rows::add(row, self.whole);
        row[self.whole.len()] |= self.last;
    }
}

impl History {
    pub fn new(vectors: usize) -> Self {
        Self { columns: vec![EMPTY; vectors], strand_of: Vec::new(), strands: Vec::new() }
    }

    /// Keeps the row of a column that is later than all so far, and gives the bytes that this took.
    /// `vectors` runs from the row's first origin to its last.
    #[inline(always)]
    pub fn keep(&mut self, column: usize, row: &[Vector], vectors: Range<usize>) -> usize {
        let mut bytes = size_of::<u32>() * (column + 1 - self.strand_of.len());
        let number = self.strand_for(row, vectors.clone()).unwrap_or_else(|| {
            bytes += size_of::<Strand>();
            self.strands.push(Strand { first: vectors.start, vectors: Vec::new(), last_column: 0 });
            self.strands.len() - 1
        });
        let strand = &mut self.strands[number];
        let capacity = strand.vectors.capacity();
        // Its last vector may have gained origins.
        strand.vectors.pop();
        strand.vectors.extend_from_slice(&row[strand.first + strand.vectors.len()..vectors.end]);
        strand.last_column = column;
        self.strand_of.resize(column + 1, number as u32);
        bytes + size_of::<Vector>() * (strand.vectors.capacity() - capacity)
    }

    /// A strand that equals the row before its last column. Only that of the row's highest origin is tried.
    #[inline(always)]
    fn strand_for(&self, row: &[Vector], vectors: Range<usize>) -> Option<usize> {
        let highest = (vectors.end - 1) * VECTOR_BITS + row[vectors.end - 1].highest()?;
        let number = *self.strand_of.get(highest)? as usize;
        let strand = &self.strands[number];
        let (held, cut) = (strand.first + strand.vectors.len(), strand.last_column / VECTOR_BITS);
        let at_cut = strand.vectors.get(cut - strand.first).copied().unwrap_or(EMPTY);
        let whole = held.min(cut);
        let is_equal = strand.first == vectors.start
            && row[cut].before(strand.last_column % VECTOR_BITS) == at_cut
            && rows::are_equal(&row[strand.first..whole], &strand.vectors[..whole - strand.first])
            && rows::trimmed(row, whole..cut.min(vectors.end)).is_empty();
        is_equal.then_some(number)
    }

    /// Columns with the same number have nested rows: the later one holds the earlier.
    #[inline(always)]
    pub fn strand_of(&self, column: usize) -> u32 {
        self.strand_of[column]
    }

    /// The row that was kept for this column.
    #[inline(always)]
    pub fn window(&self, column: usize) -> Window<'_> {
        let Strand { first, vectors, .. } = &self.strands[self.strand_of[column] as usize];
        let last = (column / VECTOR_BITS - first).min(vectors.len() - 1);
        Window {
            vectors: *first..first + last + 1,
            whole: &vectors[..last],
            last: vectors[last].before(column - (first + last) * VECTOR_BITS),
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    const VECTORS: usize = 8;

    /// Keeps the rows, checks that each comes back whole, and gives the number of strands.
    fn strands_for(by_column: &[Vec<usize>]) -> usize {
        let row_of = |origins: &Vec<usize>| {
            let mut row = vec![EMPTY; VECTORS];
            origins.iter().for_each(|&origin| rows::insert(&mut row, origin));
            row
        };
        let kept = || by_column.iter().enumerate().filter(|(_, origins)| !origins.is_empty());
        let mut history = History::new(VECTORS);
        for (column, origins) in kept() {
            let row = row_of(origins);
            history.keep(column, &row, rows::trimmed(&row, 0..VECTORS));
        }
        for (column, origins) in kept() {
            let (window, mut row) = (history.window(column), vec![EMPTY; VECTORS]);
            window.add_to(&mut row[window.vectors.clone()]);
            assert_eq!(row, row_of(origins), "column {column}");
        }
        history.strands.len()
    }

    #[test]
    fn rows_that_grow_at_the_top_share_a_strand() {
        let every_third = |column: usize| (column % 3..column).step_by(3).collect();
        assert_eq!(strands_for(&(0..900).map(every_third).collect::<Vec<_>>()), 3);
    }

    #[test]
    fn rows_that_nearly_agree_come_back_as_they_were() {
        let mut rng = Rng::with_seed(6);
        for classes in [2, 30, 400] {
            let class: Vec<_> = (0..1800).map(|_| rng.usize(..classes)).collect();
            let mut origins = |column: usize| {
                let slip = rng.usize(..8 * column + 1);
                (0..column).filter(|&origin| (class[origin] == class[column]) != (origin == slip)).collect()
            };
            assert!(strands_for(&(0..class.len()).map(&mut origins).collect::<Vec<_>>()) > classes);
        }
    }
}
