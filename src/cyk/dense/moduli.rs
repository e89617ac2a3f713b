//! Remainders modulo small primes, and the way back from them to the count.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use super::pass::Arithmetic;
use crate::cyk::kernel::{Kernel, LANES};

/// Primes lie just under 2^27, so that 1,024 products fit in 64 bits.
const PRIME_BITS: u32 = 27;
const PRODUCTS_PER_SUM: usize = 1 << (64 - 2 * PRIME_BITS);

/// Remainders modulo one prime, or modulo one for each lane of a vector.
pub(super) struct Moduli<const N: usize> {
    primes: [u32; N],
    /// 2^64 divided by each, rounded down.
    reciprocals: [u64; N],
    kernel: Kernel,
}

impl<const N: usize> Moduli<N> {
    pub fn new(primes: [u32; N], kernel: Kernel) -> Self {
        Self { primes, reciprocals: primes.map(|prime| u64::MAX / u64::from(prime)), kernel }
    }

    /// Barrett's reduction. The product with the reciprocal is the quotient or one less, and `add` takes off the rest.
    #[inline(always)]
    fn reduced(&self, numbers: [u64; N]) -> [u32; N] {
        let nearly = |lane: usize| {
            let quotient = (u128::from(numbers[lane]) * u128::from(self.reciprocals[lane])) >> 64;
            (numbers[lane] - quotient as u64 * u64::from(self.primes[lane])) as u32
        };
        self.add(std::array::from_fn(nearly), [0; N])
    }
}

impl<const N: usize> Arithmetic<N> for Moduli<N> {
    const ONE: [u32; N] = [1; N];

    #[inline(always)]
    fn add(&self, one: [u32; N], other: [u32; N]) -> [u32; N] {
        // A sum below the prime wraps round to a huge number, so `min` reduces it without a branch.
        std::array::from_fn(|lane| {
            (one[lane] + other[lane]).min((one[lane] + other[lane]).wrapping_sub(self.primes[lane]))
        })
    }

    #[inline(always)]
    fn product(&self, one: [u32; N], other: [u32; N]) -> [u32; N] {
        self.reduced(std::array::from_fn(|lane| u64::from(one[lane]) * u64::from(other[lane])))
    }

    #[inline(always)]
    fn dots<const M: usize>(&self, left: &[[u32; N]], rights: [&[[u32; N]]; M]) -> [[u32; N]; M] {
        let mut sums = [[0; N]; M];
        for (part, left) in left.chunks(PRODUCTS_PER_SUM).enumerate() {
            let rights: [_; M] =
                std::array::from_fn(|at| rights[at][part * PRODUCTS_PER_SUM..][..left.len()].as_flattened());
            for (sum, lanes) in sums.iter_mut().zip(self.kernel.dots(left.as_flattened(), rights)) {
                let total = |lane: usize| if N == LANES { lanes[lane] } else { lanes.iter().sum() };
                *sum = self.add(*sum, self.reduced(std::array::from_fn(total)));
            }
        }
        sums
    }
}

/// The largest primes below 2^27, enough of them for their product to have so many bits.
pub(super) fn primes_for(needed_bits: u32) -> Vec<u32> {
    let is_prime = |&number: &u32| (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor));
    let (mut primes, mut bits) = (Vec::new(), 0.0);
    for prime in (1 << (PRIME_BITS - 1)..1 << PRIME_BITS).rev().filter(is_prime) {
        primes.push(prime);
        bits += f64::from(prime).log2();
        if bits >= f64::from(needed_bits) {
            break;
        }
    }
    primes
}

/// The least number with these (prime, remainder) pairs.
///
/// `number` is right for the primes so far, whose product is `modulus`. Adding a multiple of that keeps it so, and one
/// such multiple makes it right for the next prime too.
pub(super) fn from_residues(residues: &[(u32, u32)]) -> BigUint {
    let (mut number, mut modulus) = (BigUint::zero(), BigUint::one());
    for &(prime, residue) in residues {
        let reduced = |big: &BigUint| (big % prime).to_u64().unwrap_or_default();
        let inverse = BigUint::from(reduced(&modulus)).modinv(&prime.into()).unwrap_or_default();
        let missing = u64::from(residue + prime) - reduced(&number);
        number += &modulus * (missing * reduced(&inverse) % u64::from(prime));
        modulus *= prime;
    }
    number
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    #[test]
    fn a_reduction_gives_the_remainder() {
        let primes: [u32; LANES] = primes_for(26 * LANES as u32).try_into().unwrap();
        let (moduli, mut rng) = (Moduli::new(primes, Kernel::PORTABLE), Rng::with_seed(7));
        let near_multiples = primes.into_iter().flat_map(|prime| {
            let top = u64::MAX - u64::MAX % u64::from(prime);
            [0, u64::from(prime) - 1, u64::from(prime), top - 1, top, u64::MAX]
        });
        for number in near_multiples.chain((0..1000).map(|_| rng.u64(..))) {
            assert_eq!(moduli.reduced([number; LANES]), primes.map(|prime| (number % u64::from(prime)) as u32));
        }
    }
}
