//! One evaluation of a dense chart, in some kind of small numbers.
//!
//! Columns are taken a **band** at a time, and in a band the origins from the highest down, so that a prefix's values
//! are fetched from memory once for all of its columns. When a cell's turn comes, all later origins of its band are
//! done. So the splits that lie before a **tile** of neighbouring columns can be summed for all of them at once: for
//! the origin 2 and the columns 8 to 11 those are the splits at 3 to 7, and column 10 then adds only 8 and 9.

use super::DenseChart;
use crate::cyk::binary_form::{Production, Row};
use crate::cyk::kernel::LANES;
use crate::grammar::Symbol;
use crate::support::{Budget, Result};

/// A whole number of tiles.
pub(super) const BAND: usize = 16;
const TILE: usize = 4;

/// N numbers side by side, in each of which 0 is zero. The slices of `dots` fill whole vectors.
pub(super) trait Arithmetic<const N: usize> {
    const ONE: [u32; N];

    fn add(&self, one: [u32; N], other: [u32; N]) -> [u32; N];
    fn product(&self, one: [u32; N], other: [u32; N]) -> [u32; N];
    /// The dot products of `left` with the beginnings of `rights`.
    fn dots<const M: usize>(&self, left: &[[u32; N]], rights: [&[[u32; N]]; M]) -> [[u32; N]; M];

    #[inline(always)]
    fn multiply(&self, one: [u32; N], other: [u32; N]) -> [u32; N] {
        // Most products are with zero or one, which need no reduction.
        match (one, other) {
            _ if one == [0; N] || other == [0; N] => [0; N],
            (unit, other) | (other, unit) if unit == Self::ONE => other,
            _ => self.product(one, other),
        }
    }
}

/// The sums of one production over the splits before a tile.
#[derive(Clone)]
struct Tile<const N: usize> {
    /// The origin, and the first column.
    place: (usize, usize),
    sums: [[u32; N]; TILE],
}

struct Pass<'a, const N: usize, A> {
    chart: &'a DenseChart<'a>,
    numbers: &'a A,
    /// By row: its value over no tokens.
    empty: Vec<[u32; N]>,
    values: &'a mut [[u32; N]],
    /// By production: the latest.
    tiles: Vec<Tile<N>>,
}

impl DenseChart<'_> {
    /// The value of the start symbol over the whole word, which is not empty.
    pub(super) fn evaluate<const N: usize>(&self, numbers: &impl Arithmetic<N>, budget: &Budget) -> Result<[u32; N]> {
        let (mut memory, size) = (Vec::new(), self.value_count.saturating_mul(N).saturating_add(LANES));
        budget.reserve(&mut memory, size)?;
        memory.resize(size, 0u32);
        // A vector that lies across two cache lines costs twice as much.
        let skipped = memory.as_ptr().align_offset(size_of::<[u32; LANES]>()).min(LANES);
        let pass = Pass {
            chart: self,
            numbers,
            empty: self.empty_values(numbers),
            values: memory[skipped..].as_chunks_mut().0,
            tiles: vec![Tile { place: (0, 0), sums: [[0; N]; TILE] }; self.productions.items().len()],
        };
        self.kernel.run(
            #[inline(always)]
            || pass.run(budget),
        )
    }

    fn empty_values<const N: usize, A: Arithmetic<N>>(&self, numbers: &A) -> Vec<[u32; N]> {
        let form = self.view.form;
        let mut values = vec![[0; N]; form.row_count()];
        for &row in form.same_span_components.members.items().iter().filter(|&&row| form.is_nullable(row)) {
            for production in self.productions[row as usize].iter().filter(|one| form.ends_empty(one)) {
                let value = |part: Option<Row>| part.map_or(A::ONE, |part| values[part as usize]);
                let product = numbers.multiply(value(production.prefix), value(production.last_row()));
                values[row as usize] = numbers.add(values[row as usize], product);
            }
        }
        values
    }

    /// Adding an end to this gives the place of a prefix's value.
    #[inline(always)]
    fn by_end(&self, prefix: Row, from: usize) -> usize {
        self.offsets[prefix as usize] + from * (2 * self.view.tokens.len() + 1 - from) / 2
    }

    /// Adding an origin to this gives the place of a nonterminal's value.
    #[inline(always)]
    fn by_origin(&self, nonterminal: Row, to: usize) -> usize {
        self.offsets[nonterminal as usize] + to % BAND * (self.view.tokens.len() + LANES)
    }
}

impl<const N: usize, A: Arithmetic<N>> Pass<'_, N, A> {
    #[inline(always)]
    fn run(mut self, budget: &Budget) -> Result<[u32; N]> {
        let chart = self.chart;
        let is_prefix = |row: Row| row as usize >= chart.view.form.nonterminal_count;
        let mut previous: &[(u32, u32, Row)] = &[];
        for (band, cells) in chart.cells.iter().enumerate() {
            // A nonterminal's places are used again in each band.
            for &(from, to, row) in previous.iter().filter(|&&(.., row)| !is_prefix(row)) {
                self.values[chart.by_origin(row, to as usize) + from as usize] = [0; N];
            }
            for &(from, to, row) in cells {
                let (from, to) = (from as usize, to as usize);
                let mut sum = [0; N];
                for number in chart.productions.offset(row as usize)..chart.productions.offset(row as usize + 1) {
                    sum = self.numbers.add(sum, self.by_production(number, from, to));
                }
                let place = if is_prefix(row) { chart.by_end(row, from) + to } else { chart.by_origin(row, to) + from };
                self.values[place] = sum;
            }
            budget.spend(cells.len() * (4 + band * BAND / 64))?;
            previous = cells;
        }
        Ok(self.values[chart.by_origin(chart.view.start, chart.view.tokens.len())])
    }

    /// What one production adds to a cell.
    #[inline(always)]
    fn by_production(&mut self, number: usize, from: usize, to: usize) -> [u32; N] {
        let (chart, numbers) = (self.chart, self.numbers);
        let Production { prefix, last, .. } = chart.productions.items()[number];
        match last {
            Some(Symbol::Terminal(last)) if last == chart.view.tokens[to - 1] => {
                self.prefix_value(prefix, from, to - 1)
            }
            Some(Symbol::Nonterminal(last)) => {
                let last = last.index() as Row;
                let last_alone = self.values[chart.by_origin(last, to) + from];
                let Some(prefix) = prefix else { return last_alone };
                let prefix_alone = self.prefix_value(Some(prefix), from, to);
                let with_an_empty_part = numbers.add(
                    numbers.multiply(self.empty[prefix as usize], last_alone),
                    numbers.multiply(prefix_alone, self.empty[last as usize]),
                );
                numbers.add(with_an_empty_part, self.by_inner_splits(number, (prefix, last), from, to))
            }
            _ => [0; N],
        }
    }

    #[inline(always)]
    fn prefix_value(&self, prefix: Option<Row>, from: usize, to: usize) -> [u32; N] {
        match prefix {
            Some(prefix) if from == to => self.empty[prefix as usize],
            Some(prefix) => self.values[self.chart.by_end(prefix, from) + to],
            None if from == to => A::ONE,
            None => [0; N],
        }
    }

    #[inline(always)]
    fn by_inner_splits(&mut self, number: usize, (prefix, last): (Row, Row), from: usize, to: usize) -> [u32; N] {
        let (chart, numbers, values) = (self.chart, self.numbers, &*self.values);
        let prefixes = &values[chart.by_end(prefix, from)..];
        let lasts = |column: usize, first_split: usize| &values[chart.by_origin(last, column) + first_split..];
        let first = to - to % TILE;
        if N < LANES || first <= from + 1 || !chart.tiled[chart.productions.items()[number].target as usize] {
            // Origins from `to` on have no value, so whole vectors may reach beyond it.
            let splits = (to - from - 1).next_multiple_of(LANES / N);
            return numbers.dots(&prefixes[from + 1..][..splits], [lasts(to, from + 1)])[0];
        }
        let tile = &mut self.tiles[number];
        if tile.place != (from, first) {
            let columns = std::array::from_fn(|at| lasts(first + at, from + 1));
            *tile = Tile { place: (from, first), sums: numbers.dots(&prefixes[from + 1..first], columns) };
        }
        numbers.add(tile.sums[to % TILE], numbers.dots(&prefixes[first..to], [lasts(to, first)])[0])
    }
}
