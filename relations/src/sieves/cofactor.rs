//! Factors the values that survive a sieve, if at most two large primes are left of them.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::blocks::BLOCK;
use crate::trial::{Divisors, GROUP, large_parts};
use crate::tuning::Tuning;

/// Rounded logarithms and powers of primes make a sum of the sieve miss by up to so many bits.
const ROUNDING_BITS: usize = 3;

/// A value without the primes that are too small to sieve.
pub(super) struct Survivor {
    rest: UBig,
    primes: Vec<u64>,
}

/// All the primes of a value, and those among them that are large.
pub(super) struct Factors {
    pub primes: Vec<u64>,
    pub large: Vec<u64>,
}

pub(super) struct Finisher {
    unsieved: Divisors,
    /// The primes that may be sieved along lines.
    small: Vec<u64>,
    small_divisors: Divisors,
    tuning: Tuning,
}

impl Finisher {
    /// `primes` are the odd ones that can divide a value, in order.
    pub fn new(primes: &[u64], tuning: Tuning) -> Self {
        let (unsieved, sieved) =
            primes.split_at(primes.partition_point(|&prime| prime < tuning.least_sieved));
        let small = sieved[..sieved.partition_point(|&prime| prime < BLOCK as u64)].to_vec();
        Self { unsieved: Divisors::new(unsieved), small_divisors: Divisors::new(&small), small, tuning }
    }

    /// The bits of a value that the sieve need not account for.
    pub fn spare_bits(&self) -> usize {
        self.tuning.two_large.max(self.tuning.large.unwrap_or(1)).bit_len()
    }

    /// A first look at a value whose sieved logarithms add up to `sum`.
    pub fn sift(&self, mut rest: UBig, sum: usize) -> Option<Survivor> {
        let twos = rest.trailing_zeros()?;
        rest >>= twos;
        let mut primes = Vec::with_capacity(24);
        primes.extend((twos > 0).then_some(2));
        self.unsieved.divide_long(&mut rest, &mut primes, 0..self.unsieved.groups());
        (rest.bit_len() <= sum + self.spare_bits() + ROUNDING_BITS).then_some(Survivor { rest, primes })
    }

    /// `from_buckets` are the primes from `line_limit` on that the sieve has met at this value.
    pub fn finish(
        &self,
        survivor: Survivor,
        from_buckets: impl Iterator<Item = u32>,
        line_limit: u64,
    ) -> Option<Factors> {
        let Survivor { mut rest, mut primes } = survivor;
        for prime in from_buckets.map(u64::from) {
            primes.push(prime);
            while &rest % prime == 0 {
                rest /= prime;
            }
        }
        let groups = self.small.partition_point(|&prime| prime < line_limit).div_ceil(GROUP);
        self.small_divisors.divide_long(&mut rest, &mut primes, 0..groups);

        let mut large = large_parts(u64::try_from(rest).ok()?, &self.tuning)?;
        primes.extend(&large);
        primes.shrink_to_fit();
        large.retain(|&prime| prime > self.tuning.smooth);
        Some(Factors { primes, large })
    }
}
