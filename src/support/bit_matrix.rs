//! Equal-sized bit sets in one allocation.

use fixedbitset::FixedBitSet;

use super::{Budget, Components, Lists, Result};

/// The machine word in which bit sets are stored.
pub(crate) type Block = usize;
pub(crate) const BLOCK_BITS: usize = Block::BITS as usize;

/// The positions of the set bits of `blocks`, in rising order.
pub(crate) fn ones_of(blocks: &[Block]) -> impl Iterator<Item = usize> + '_ {
    blocks.iter().enumerate().flat_map(|(index, &block)| {
        let without_lowest = |bits: &Block| Some(bits & (bits - 1)).filter(|&rest| rest != 0);
        std::iter::successors(Some(block).filter(|&bits| bits != 0), without_lowest)
            .map(move |bits| index * BLOCK_BITS + bits.trailing_zeros() as usize)
    })
}

/// One bit set a row.
#[derive(Debug, Clone)]
pub(crate) struct BitMatrix {
    bits: FixedBitSet,
    stride: usize,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize, budget: &Budget) -> Result<Self> {
        let stride = columns.div_ceil(BLOCK_BITS);
        budget.hold(rows.saturating_mul(stride).saturating_mul(size_of::<Block>()))?;
        Ok(Self { bits: FixedBitSet::with_capacity(rows * stride * BLOCK_BITS), stride })
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Block] {
        &self.bits.as_slice()[row * self.stride..][..self.stride]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [Block] {
        &mut self.bits.as_mut_slice()[row * self.stride..][..self.stride]
    }

    pub fn ones(&self, row: usize) -> impl Iterator<Item = usize> + '_ {
        ones_of(self.row(row))
    }

    #[inline]
    pub fn contains(&self, row: usize, column: usize) -> bool {
        self.bits.contains(row * self.stride * BLOCK_BITS + column)
    }

    #[inline]
    pub fn insert(&mut self, row: usize, column: usize) {
        self.bits.insert(row * self.stride * BLOCK_BITS + column);
    }

    /// Adds a row of another matrix of the same width to `row`.
    pub fn add(&mut self, row: usize, blocks: &[Block]) {
        self.row_mut(row).iter_mut().zip(blocks).for_each(|(block, more)| *block |= more);
    }

    /// Adds row `source` to `row`, and says whether that grew.
    pub fn add_row(&mut self, row: usize, source: usize) -> bool {
        let ranges = [row, source].map(|row| row * self.stride..(row + 1) * self.stride);
        let Ok([row, source]) = self.bits.as_mut_slice().get_disjoint_mut(ranges) else { return false };
        row.iter_mut()
            .zip(source)
            .fold(0, |new, (block, more)| new | (*more & !std::mem::replace(block, *block | *more)))
            != 0
    }

    /// The first `columns` columns as rows.
    pub fn transposed(&self, columns: usize, budget: &Budget) -> Result<Self> {
        let rows = (self.bits.len() / BLOCK_BITS).checked_div(self.stride).unwrap_or(0);
        let mut turned = Self::new(columns, rows, budget)?;
        for (band, across) in (0..turned.stride).flat_map(|band| (0..self.stride).map(move |across| (band, across))) {
            let block = |row: usize| if row < rows { self.row(row)[across] } else { 0 };
            let mut square: [Block; BLOCK_BITS] = std::array::from_fn(|row| block(band * BLOCK_BITS + row));
            if square.iter().any(|&bits| bits != 0) {
                transpose(&mut square);
                (across * BLOCK_BITS..columns).zip(square).for_each(|(row, bits)| turned.row_mut(row)[band] = bits);
            }
        }
        Ok(turned)
    }

    /// Grows each row until it includes the rows that `includes` lists for it.
    pub fn close(&mut self, includes: &Lists<u32>, budget: &Budget) -> Result<()> {
        for members in Components::new(includes).members.iter() {
            let leader = members[0] as usize;
            for &member in members {
                budget.spend((includes[member as usize].len() + 1) * (self.stride / 4 + 4))?;
                self.add_row(leader, member as usize);
                for &source in &includes[member as usize] {
                    self.add_row(leader, source as usize);
                }
            }
            for &member in &members[1..] {
                self.add_row(member as usize, leader);
            }
        }
        Ok(())
    }
}

/// Swaps the two off-diagonal quarters of the square, then those of each quarter, and so on.
fn transpose(square: &mut [Block; BLOCK_BITS]) {
    let (mut half, mut low_halves) = (BLOCK_BITS / 2, Block::MAX >> (BLOCK_BITS / 2));
    while half > 0 {
        for rows in square.chunks_exact_mut(2 * half) {
            let (upper, lower) = rows.split_at_mut(half);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> half ^ *lower) & low_halves;
                *upper ^= difference << half;
                *lower ^= difference;
            }
        }
        half /= 2;
        low_halves ^= low_halves << half;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transposing_moves_every_bit() {
        let (budget, mut rng) = (Budget::default(), fastrand::Rng::with_seed(0));
        let mut matrix = BitMatrix::new(150, 70, &budget).unwrap();
        (0..3000).for_each(|_| matrix.insert(rng.usize(..150), rng.usize(..70)));
        let turned = matrix.transposed(70, &budget).unwrap();
        assert!((0..150).all(|row| (0..70).all(|column| matrix.contains(row, column) == turned.contains(column, row))));
    }
}
