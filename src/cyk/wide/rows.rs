//! Whole rows of origins, a vector at a time.
//!
//! These loops are plain, and are inlined into their caller, which is compiled once for each kind of processor.
//! One that gathers a result runs over blocks: over vectors, the compiler would shuffle their lanes.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not, Range};

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use crate::cyk::kernel::VECTOR_BLOCKS;
use crate::support::{BLOCK_BITS, Block};

/// Aligned, since one that lies across two cache lines costs twice as much.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(32))]
pub(super) struct Vector(pub [Block; VECTOR_BLOCKS]);

pub(super) const VECTOR_BITS: usize = VECTOR_BLOCKS * BLOCK_BITS;
pub(super) const EMPTY: Vector = Vector([0; VECTOR_BLOCKS]);

impl Vector {
    #[inline(always)]
    fn each(self, other: Self, operation: impl Fn(Block, Block) -> Block) -> Self {
        Self(std::array::from_fn(|lane| operation(self.0[lane], other.0[lane])))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.into_iter().fold(0, |all, block| all | block) == 0
    }

    #[inline(always)]
    pub fn highest(self) -> Option<usize> {
        (0..VECTOR_BLOCKS).rev().find_map(|lane| Some(lane * BLOCK_BITS + self.0[lane].checked_ilog2()? as usize))
    }

    /// Its bits before `position`, which may lie beyond it.
    #[inline(always)]
    pub fn before(self, position: usize) -> Self {
        let kept = |lane: usize| position.saturating_sub(lane * BLOCK_BITS) as u32;
        Self(std::array::from_fn(|lane| self.0[lane] & !Block::MAX.unbounded_shl(kept(lane))))
    }
}

impl BitOr for Vector {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        self.each(other, Block::bitor)
    }
}

impl BitAnd for Vector {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.each(other, Block::bitand)
    }
}

impl Not for Vector {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0.map(Block::not))
    }
}

impl BitOrAssign for Vector {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

#[inline(always)]
fn blocks(row: &[Vector]) -> &[Block] {
    cast_slice(row)
}

#[inline(always)]
fn blocks_mut(row: &mut [Vector]) -> &mut [Block] {
    cast_slice_mut(row)
}

#[inline(always)]
pub(super) fn insert(row: &mut [Vector], position: usize) {
    blocks_mut(row)[position / BLOCK_BITS] |= 1 << (position % BLOCK_BITS);
}

#[inline(always)]
pub(super) fn contains(row: &[Vector], position: usize) -> bool {
    blocks(row)[position / BLOCK_BITS] >> (position % BLOCK_BITS) & 1 != 0
}

#[inline(always)]
pub(super) fn are_equal(one: &[Vector], other: &[Vector]) -> bool {
    blocks(one).iter().zip(blocks(other)).fold(0, |differences, (one, other)| differences | one ^ other) == 0
}

/// Whether `row` has every origin that `other` has in these vectors.
#[inline(always)]
pub(super) fn covers(row: &[Vector], other: &[Vector], vectors: Range<usize>) -> bool {
    let pairs = blocks(&row[vectors.clone()]).iter().zip(blocks(&other[vectors]));
    pairs.fold(0, |missing, (own, other)| missing | other & !own) == 0
}

/// Whether `row` has every origin that `other` has before `end`. It stops at the highest that is missing.
#[inline(always)]
pub(super) fn covers_before(row: &[Vector], other: &[Vector], end: usize) -> bool {
    let (missing, last) = (|at: usize| other[at] & !row[at], end / VECTOR_BITS);
    missing(last).before(end % VECTOR_BITS).is_empty() && (0..last).rev().all(|at| missing(at).is_empty())
}

#[inline(always)]
pub(super) fn clear(row: &mut [Vector]) {
    // A known zero would make this a call of `memset`, which is slow to start.
    row.fill(std::hint::black_box(EMPTY));
}

/// `row = source & !without`.
#[inline(always)]
pub(super) fn set_difference(row: &mut [Vector], source: &[Vector], without: &[Vector]) {
    for ((vector, &source), &without) in row.iter_mut().zip(source).zip(without) {
        *vector = source & !without;
    }
}

/// `gain = source & !row`, and then `row |= source`.
#[inline(always)]
pub(super) fn catch_up(row: &mut [Vector], source: &[Vector], gain: &mut [Vector]) {
    for ((own, &source), gain) in row.iter_mut().zip(source).zip(gain) {
        *gain = source & !*own;
        *own |= source;
    }
}

/// `row |= source`.
#[inline(always)]
pub(super) fn add(row: &mut [Vector], source: &[Vector]) {
    for (vector, &more) in row.iter_mut().zip(source) {
        *vector |= more;
    }
}

/// `row |= source & mask`.
#[inline(always)]
pub(super) fn add_masked(row: &mut [Vector], source: &[Vector], mask: &[Vector]) {
    for ((vector, &more), &mask) in row.iter_mut().zip(source).zip(mask) {
        *vector |= more & mask;
    }
}

/// `row |= (source & mask) >> distance`, for a distance of 1 to 63. Source and mask have a vector more than the row.
#[inline(always)]
pub(super) fn add_lowered(row: &mut [Vector], source: &[Vector], mask: &[Vector], distance: usize) {
    let length = row.len() * VECTOR_BLOCKS;
    let (source, mask) = (&blocks(source)[..=length], &blocks(mask)[..=length]);
    for (at, block) in blocks_mut(row).iter_mut().enumerate() {
        *block |= (source[at] & mask[at]) >> distance | (source[at + 1] & mask[at + 1]) << (BLOCK_BITS - distance);
    }
}

/// The part of `range` from its first vector with a bit to its last.
#[inline(always)]
pub(super) fn trimmed(row: &[Vector], mut range: Range<usize>) -> Range<usize> {
    while !range.is_empty() && row[range.end - 1].is_empty() {
        range.end -= 1;
    }
    while !range.is_empty() && row[range.start].is_empty() {
        range.start += 1;
    }
    range
}

/// The least range that holds both. The second is not empty.
#[inline(always)]
pub(super) fn hull(one: &Range<usize>, other: &Range<usize>) -> Range<usize> {
    if one.is_empty() { other.clone() } else { one.start.min(other.start)..one.end.max(other.end) }
}
