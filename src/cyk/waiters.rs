//! What later columns need of a finished one: its prefixes that wait for a nonterminal.
//!
//! A **waiter** in column k says: if X is found from k on, the row T gets these origins. The origins are one block, or
//! a **window** of neighbouring blocks that the row kernel ORs in at once. To decide a word, only these and the
//! predictions are kept of a column.

use super::agenda::{Agenda, Piece};
use super::binary_form::Row;
use super::index::Transition;
use super::kernel::VECTOR_BLOCKS;
use super::leo::Start;
use crate::support::{BLOCK_BITS, Block, Budget, Result};

/// A column with more waiters than this is sorted and searched.
const MAX_UNSORTED: usize = 8;

/// Origins as one block, or as a window of whole vectors.
#[derive(Debug, Clone, Copy)]
pub(super) struct Origins {
    first_block: u32,
    /// 0 for a single block.
    window_length: u32,
    /// The single block's bits, or where the window lies in [`Waiters::windows`].
    bits_or_offset: Block,
}

#[derive(Debug, Clone, Copy)]
struct Waiter {
    transition: Transition,
    origins: Origins,
}

#[derive(Debug)]
pub(super) struct Waiters {
    /// Column k's waiters lie between `bounds[k]` and `bounds[k + 1]`.
    bounds: Vec<u32>,
    list: Vec<Waiter>,
    windows: Vec<Block>,
    /// The columns before this one have been swept.
    swept: usize,
}

impl Waiters {
    pub fn new(columns: usize) -> Self {
        let mut bounds = Vec::with_capacity(columns + 1);
        bounds.push(0);
        Self { bounds, list: Vec::new(), windows: Vec::new(), swept: 0 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.bounds[..]) + size_of_val(&self.list[..]) + size_of_val(&self.windows[..])
    }

    /// Stores some pieces of one row, given in rising order.
    #[inline]
    pub fn origins(&mut self, pieces: &[Piece], budget: &Budget) -> Result<Origins> {
        if let [only] = pieces {
            return Ok(Origins { first_block: only.block, window_length: 0, bits_or_offset: only.bits });
        }
        let first = pieces[0].block as usize / VECTOR_BLOCKS * VECTOR_BLOCKS;
        let length = (pieces[pieces.len() - 1].block as usize + 1 - first).next_multiple_of(VECTOR_BLOCKS);
        let offset = self.windows.len();
        budget.reserve(&mut self.windows, length)?;
        self.windows.resize(offset + length, 0);
        for piece in pieces {
            self.windows[offset + piece.block as usize - first] = piece.bits;
        }
        Ok(Origins { first_block: first as u32, window_length: length as u32, bits_or_offset: offset as Block })
    }

    #[inline]
    pub fn push(&mut self, transition: Transition, origins: Origins, budget: &Budget) -> Result<()> {
        budget.reserve(&mut self.list, 1)?;
        self.list.push(Waiter { transition, origins });
        Ok(())
    }

    #[inline]
    pub fn end_column(&mut self) {
        let column = &mut self.list[self.bounds[self.bounds.len() - 1] as usize..];
        if column.len() > MAX_UNSORTED {
            column.sort_unstable_by_key(|waiter| waiter.transition.symbol);
        }
        self.bounds.push(self.list.len() as u32);
    }

    /// Those of the column that wait for the nonterminal, perhaps among others.
    #[inline(always)]
    fn near(&self, column: usize, awaited: Row) -> &[Waiter] {
        let waiters = &self.list[self.bounds[column] as usize..self.bounds[column + 1] as usize];
        if waiters.len() <= MAX_UNSORTED {
            return waiters;
        }
        let waiters = &waiters[waiters.partition_point(|waiter| waiter.transition.symbol < awaited)..];
        &waiters[..waiters.partition_point(|waiter| waiter.transition.symbol == awaited)]
    }

    /// For each waiter for the nonterminal, the cell that it would give, unless it has several origins.
    pub fn awaiting(&self, column: usize, awaited: Row) -> impl Iterator<Item = Option<Start>> {
        let own = self.near(column, awaited).iter().filter(move |waiter| waiter.transition.symbol == awaited);
        own.map(|&Waiter { transition, origins: Origins { first_block, window_length, bits_or_offset: bits } }| {
            let origin = || first_block * BLOCK_BITS as u32 + bits.trailing_zeros();
            (window_length == 0 && bits.is_power_of_two()).then(|| (transition.target, origin()))
        })
    }

    /// Forgets the waiters since the last sweep that nothing can resume. In a long file that is nearly all of them.
    ///
    /// A column is still needed if it is one of the last two, or an origin of one of the `live` pieces or of a waiter in
    /// a needed column. Origins lie to the left, so one pass from the right finds them all.
    pub fn sweep<'p>(&mut self, live: impl Iterator<Item = &'p Piece>) {
        let (first, end) = (self.swept, self.bounds.len() - 1);
        let first_block = first / BLOCK_BITS;
        let mut needed: Vec<Block> = vec![0; end.div_ceil(BLOCK_BITS) - first_block];
        let need = |needed: &mut [Block], block: usize, bits: Block| {
            if block >= first_block {
                needed[block - first_block] |= bits;
            }
        };
        let is_needed = |needed: &[Block], column: usize| {
            needed[column / BLOCK_BITS - first_block] >> (column % BLOCK_BITS) & 1 != 0
        };
        live.for_each(|piece| need(&mut needed, piece.block as usize, piece.bits));
        (end - 2..end).for_each(|column| need(&mut needed, column / BLOCK_BITS, 1 << (column % BLOCK_BITS)));
        let own = |bounds: &[u32], column: usize| bounds[column] as usize..bounds[column + 1] as usize;
        for column in (first..end).rev() {
            if is_needed(&needed, column) {
                for Waiter { origins, .. } in &self.list[own(&self.bounds, column)] {
                    need(&mut needed, origins.first_block as usize, origins.bits_or_offset);
                }
            }
        }
        let mut kept = self.bounds[first] as usize;
        for column in first..end {
            let waiters = own(&self.bounds, column);
            self.bounds[column] = kept as u32;
            if is_needed(&needed, column) {
                self.list.copy_within(waiters.clone(), kept);
                kept += waiters.len();
            }
        }
        self.list.truncate(kept);
        (self.bounds[end], self.swept) = (kept as u32, end);
    }

    /// How many a sweep would look at. A chart with windows is crowded and has little to forget, so it is not swept.
    pub fn sweepable(&self) -> usize {
        if self.windows.is_empty() { self.list.len() - self.bounds[self.swept] as usize } else { 0 }
    }

    /// `completed` has been found from `column` on: advances the `wanted` prefixes that wait for it there.
    /// Gives a measure of the work done.
    #[inline(always)]
    pub fn resume(&self, column: usize, completed: Row, wanted: impl Fn(Row) -> bool, agenda: &mut Agenda) -> usize {
        let waiters = self.near(column, completed);
        let mut work = waiters.len();
        for &Waiter { transition, origins } in waiters {
            if transition.symbol != completed || !wanted(transition.target) {
                continue;
            }
            if origins.window_length == 0 {
                agenda.add(Piece { block: origins.first_block, row: transition.target, bits: origins.bits_or_offset });
            } else {
                let window = &self.windows[origins.bits_or_offset as usize..][..origins.window_length as usize];
                agenda.add_window(transition.target, origins.first_block as usize, window);
                work += window.len() / 16;
            }
        }
        work
    }
}
