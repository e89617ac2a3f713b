//! The inner loops, each in a portable and an AVX2 version. All `unsafe` code is here.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicBool, Ordering};

/// A row kernel works on whole vectors of this many 64-bit blocks.
pub const VECTOR_BLOCKS: usize = 4;
/// A dot product works on whole vectors of this many numbers.
pub const LANES: usize = 8;

static IS_PORTABLE_WANTED: AtomicBool = AtomicBool::new(false);

/// Makes every parser that is prepared from here on do without AVX2, which changes its speed and no answer.
/// It is for the command and the benchmarks, and no part of the library's interface.
#[doc(hidden)]
pub fn use_portable_kernels() {
    IS_PORTABLE_WANTED.store(true, Ordering::Relaxed);
}

/// The loops that this processor runs best.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernel {
    /// True only where the processor has AVX2.
    avx2: bool,
}

impl Kernel {
    pub const PORTABLE: Self = Self { avx2: false };

    /// AVX2 where the processor has it, unless [`use_portable_kernels`] was called.
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if !IS_PORTABLE_WANTED.load(Ordering::Relaxed) {
            return Self { avx2: is_x86_feature_detected!("avx2") };
        }
        Self::PORTABLE
    }

    /// `row |= source`, for slices of the same whole number of vectors.
    #[inline]
    pub fn or_into(self, row: &mut [u64], source: &[u64]) {
        if self.avx2 {
            // SAFETY: `detect` saw AVX2.
            #[cfg(target_arch = "x86_64")]
            return unsafe { avx2::or_into(row, source) };
        }
        row.iter_mut().zip(source).for_each(|(block, more)| *block |= more);
    }

    /// The dot products of one slice with M others, lane by lane. All have the same whole number of vectors, and each
    /// sum must fit in 64 bits.
    #[inline]
    pub fn dots<const M: usize>(self, left: &[u32], rights: [&[u32]; M]) -> [[u64; LANES]; M] {
        if self.avx2 {
            // SAFETY: `detect` saw AVX2.
            #[cfg(target_arch = "x86_64")]
            return unsafe { avx2::dots(left, rights) };
        }
        rights.map(|right| {
            let pairs = left.as_chunks::<LANES>().0.iter().zip(right.as_chunks::<LANES>().0);
            pairs.fold([0; LANES], |sums, (left, right)| {
                std::array::from_fn(|lane| sums[lane] + u64::from(left[lane]) * u64::from(right[lane]))
            })
        })
    }

    /// The least sum of two numbers at one place, or `u32::MAX` for empty slices.
    #[inline]
    pub fn least_sum(self, left: &[u32], right: &[u32]) -> u32 {
        self.run(
            #[inline(always)]
            || left.iter().zip(right).map(|(left, right)| left + right).fold(u32::MAX, u32::min),
        )
    }

    /// Runs plain loops. As far as they are inlined here, the compiler may use AVX2 for them.
    #[inline]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        if self.avx2 {
            // SAFETY: `detect` saw AVX2.
            #[cfg(target_arch = "x86_64")]
            return unsafe { avx2::run(work) };
        }
        work()
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{__m256i, _mm256_add_epi64, _mm256_mul_epu32, _mm256_or_si256, _mm256_srli_epi64};

    use bytemuck::cast;

    use super::{LANES, VECTOR_BLOCKS};

    #[target_feature(enable = "avx2")]
    pub fn run<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[target_feature(enable = "avx2")]
    pub fn or_into(row: &mut [u64], source: &[u64]) {
        let (row, source) = (row.as_chunks_mut::<VECTOR_BLOCKS>().0, source.as_chunks::<VECTOR_BLOCKS>().0);
        for (vector, &more) in row.iter_mut().zip(source) {
            *vector = cast(_mm256_or_si256(cast(*vector), cast(more)));
        }
    }

    #[target_feature(enable = "avx2")]
    pub fn dots<const M: usize>(left: &[u32], rights: [&[u32]; M]) -> [[u64; LANES]; M] {
        let left = left.as_chunks::<LANES>().0;
        // Cut to one length in plain sight of the compiler, they need no bounds checks below.
        let mut cut = [left; M];
        for (cut, right) in cut.iter_mut().zip(rights) {
            *cut = &right.as_chunks::<LANES>().0[..left.len()];
        }
        // The instruction multiplies the even lanes only, so the odd ones are shifted there and summed apart.
        let mut sums: [[__m256i; 2]; M] = [cast([0u64; LANES]); M];
        for (at, &left) in left.iter().enumerate() {
            let (left, odd_left) = (cast(left), _mm256_srli_epi64(cast(left), 32));
            for ([even, odd], right) in sums.iter_mut().zip(&cut) {
                let (right, odd_right) = (cast(right[at]), _mm256_srli_epi64(cast(right[at]), 32));
                *even = _mm256_add_epi64(*even, _mm256_mul_epu32(left, right));
                *odd = _mm256_add_epi64(*odd, _mm256_mul_epu32(odd_left, odd_right));
            }
        }
        sums.map(|halves| {
            let halves: [[u64; 4]; 2] = cast(halves);
            std::array::from_fn(|lane| halves[lane % 2][lane / 2])
        })
    }
}
