//! An upper bound on a count, in logarithms, which says how many primes the count needs.

use super::pass::Arithmetic;
use crate::cyk::kernel::Kernel;

/// A value v > 0 stands for at most 2^((v - UNIT) / STEPS). Every operation rounds up.
pub(super) struct UpperBound {
    pub kernel: Kernel,
}

impl UpperBound {
    const STEPS: u32 = 64;
    /// So high that a sum of two values reaches twice this only if neither is zero.
    const UNIT: u32 = 1 << 28;
    /// Stands for any number at all. It is far above the counts that the primes could reach.
    const HUGE: u32 = Self::UNIT + (1 << 26);
    /// What the largest term of a sum counts for. So many terms can be added in 32 bits.
    const WHOLE_SHARE: u32 = 1 << 16;
    const SHARES_PER_SUM: usize = 1 << 15;

    /// Enough bits for a number with this bound, if it is not huge.
    pub fn bits(bound: u32) -> Option<u32> {
        (bound < Self::HUGE).then(|| bound.saturating_sub(Self::UNIT) / Self::STEPS + 2)
    }

    /// What a term counts for that is so many steps below the largest, rounded up. Read as an integer, a float is a
    /// logarithm drawn with straight lines, so stepping down follows chords of the power function, which lie above it.
    #[inline(always)]
    fn share(steps: u32) -> u32 {
        const ONE_STEP: u32 = (1 << (f32::MANTISSA_DIGITS - 1)) / UpperBound::STEPS;
        let scaled = f32::from_bits((Self::WHOLE_SHARE as f32).to_bits() - steps.min(60 * Self::STEPS) * ONE_STEP);
        // A float from 2^23 on has its units in its lowest bit.
        (scaled + (8_388_608.0 + 1.0)).to_bits() & 0x1_FFFF
    }

    /// A bound on a sum, from its largest term and the shares of all.
    fn of_sum(largest: u32, shares: u64) -> [u32; 1] {
        let factor = shares as f64 / f64::from(Self::WHOLE_SHARE);
        // One step rounds up, and one covers the errors of floating point.
        [(largest + (factor.log2() * f64::from(Self::STEPS)) as u32 + 2).min(Self::HUGE)]
    }

    #[inline(always)]
    fn dot(&self, left: &[u32], right: &[u32]) -> [u32; 1] {
        self.kernel.run(
            #[inline(always)]
            || {
                let largest = left.iter().zip(right).map(|(left, right)| left + right).fold(0, u32::max);
                if largest < 2 * Self::UNIT {
                    return [0];
                }
                let mut shares = 0;
                for (left, right) in left.chunks(Self::SHARES_PER_SUM).zip(right.chunks(Self::SHARES_PER_SUM)) {
                    let terms = left.iter().zip(right).map(|(left, right)| Self::share(largest - (left + right)));
                    shares += u64::from(terms.sum::<u32>());
                }
                Self::of_sum(largest - Self::UNIT, shares)
            },
        )
    }
}

impl Arithmetic<1> for UpperBound {
    const ONE: [u32; 1] = [Self::UNIT];

    #[inline(always)]
    fn add(&self, [one]: [u32; 1], [other]: [u32; 1]) -> [u32; 1] {
        if one.min(other) == 0 {
            return [one.max(other)];
        }
        Self::of_sum(one.max(other), (Self::WHOLE_SHARE + Self::share(one.abs_diff(other))).into())
    }

    fn product(&self, [one]: [u32; 1], [other]: [u32; 1]) -> [u32; 1] {
        [(one + other - Self::UNIT).min(Self::HUGE)]
    }

    #[inline(always)]
    fn dots<const M: usize>(&self, left: &[[u32; 1]], rights: [&[[u32; 1]]; M]) -> [[u32; 1]; M] {
        std::array::from_fn(|at| self.dot(left.as_flattened(), rights[at].as_flattened()))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use itertools::Itertools;

    use super::*;

    #[test]
    fn a_bound_is_never_below_the_sum() {
        let (mut rng, bound) = (Rng::with_seed(3), UpperBound { kernel: Kernel::detect() });
        let meaning = |value: u32| if value == 0 { 0.0 } else { (f64::from(value - UpperBound::UNIT) / 64.0).exp2() };
        let cases = [2, 40, 700, 5_000].repeat(100).into_iter().zip((8..160).cycle()).chain([(2, 300_000)]);
        for (spread, length) in cases {
            let mut number = || rng.u32(..spread).checked_sub(1).map_or(0, |steps| UpperBound::UNIT + steps);
            let [left, right] = [(); 2].map(|()| (0..length).map(|_| number()).collect_vec());
            let exact: f64 = left.iter().zip(&right).map(|(&left, &right)| meaning(left) * meaning(right)).sum();
            assert!((exact * 0.999_999..=exact * 1.11).contains(&meaning(bound.dot(&left, &right)[0])));
            assert!(meaning(bound.add([left[0]], [right[0]])[0]) >= (meaning(left[0]) + meaning(right[0])) * 0.999_999);
        }
    }
}
