//! Trial division in vector lanes.
//!
//! For N = Σ dⱼ·2^(28j), the prime p divides N exactly when Σ dⱼ·(2^(28j) mod p)/p is an integer. In `f64` that sum errs by
//! less than 2⁻²², which tells a multiple of a prime below 2²⁰ from any other number.

use classbound_arith::integer::word::{self, wrapping_inverse};
use classbound_arith::lanes::vectorised;
use classbound_arith::lattice::nearest;
use classbound_sieve::is_prime;
use dashu_base::BitTest;
use dashu_int::UBig;

use crate::tuning::Tuning;

const DIGIT_BITS: u32 = 28;
/// A number of 128 bits has 5.
const DIGITS: usize = 7;
/// A longer number is smooth less than once in a thousand million times.
pub(crate) const LONGEST_COFACTOR: usize = 192;
/// So many primes are tested at once.
pub(crate) const GROUP: usize = 32;
const TOLERANCE: f64 = 1.0 / (1 << 21) as f64;

/// Odd primes below 2²⁰.
pub(crate) struct Divisors {
    /// Each with its inverse modulo 2¹²⁸, and the largest quotient by it.
    primes: Vec<(u64, u128, u128)>,
    /// For each digit and each group, the fractions.
    fractions: [Vec<[f64; GROUP]>; DIGITS],
}

/// A number with some of its primes taken out.
pub struct Cofactor {
    /// What is left is `high`·2¹²⁸ + `rest`.
    pub high: u64,
    pub rest: u128,
    pub primes: Vec<u64>,
}

impl Cofactor {
    /// For a number that is not zero.
    pub fn new(number: u128) -> Self {
        let mut primes = Vec::with_capacity(16);
        primes.extend(number.is_multiple_of(2).then_some(2));
        Self { high: 0, rest: number >> number.trailing_zeros(), primes }
    }

    /// From its words, the least first. `None` for a multiple of 2¹²⁸.
    pub fn of_words([low, middle, high]: [u64; 3]) -> Option<Self> {
        let rest = Some(u128::from(middle) << 64 | u128::from(low)).filter(|&rest| rest > 0)?;
        let (twos, short) = (rest.trailing_zeros(), Self::new(rest));
        let (high, lowered) = (u128::from(high) >> twos, u128::from(high) << 1 << (127 - twos));
        Some(Self { high: high as u64, rest: short.rest | lowered, ..short })
    }

    /// What is left, if it fits in a word.
    pub fn short(&self) -> Option<u64> {
        u64::try_from(self.rest).ok().filter(|_| self.high == 0)
    }

    /// What is left.
    pub fn value(&self) -> UBig {
        (UBig::from(self.high) << 128) + self.rest
    }

    /// Divides by an odd prime with this inverse modulo 2⁶⁴, if it divides. Says whether it does.
    #[inline(always)]
    fn divide_long(&mut self, prime: u64, inverse: u64) -> bool {
        let (mut words, mut borrow) = ([self.rest as u64, (self.rest >> 64) as u64, self.high], 0);
        for word in &mut words {
            let (difference, wraps) = word.overflowing_sub(borrow);
            *word = difference.wrapping_mul(inverse);
            borrow = ((u128::from(*word) * u128::from(prime)) >> 64) as u64 + u64::from(wraps);
        }
        if borrow == 0 {
            (self.rest, self.high) = (u128::from(words[1]) << 64 | u128::from(words[0]), words[2]);
        }
        borrow == 0
    }
}

/// The large primes of what is left of a norm, if they are at most two, distinct and within the limits.
pub(crate) fn large_primes(cofactor: &Cofactor, tuning: &Tuning) -> Option<Vec<u64>> {
    let parts = large_parts(cofactor.short()?, tuning)?;
    (parts.iter().all(|&part| is_prime(part)) && parts.get(1).is_none_or(|second| *second != parts[0]))
        .then_some(parts)
}

/// The same, where they may be composite below the limits.
pub(crate) fn large_parts(rest: u64, tuning: &Tuning) -> Option<Vec<u64>> {
    let large = tuning.large.unwrap_or(1);
    if rest <= large && (rest < tuning.smooth * tuning.smooth || word::passes_fermat(rest)) {
        return Some(Vec::from_iter((rest > 1).then_some(rest)));
    } else if rest > tuning.two_large || rest < tuning.smooth * tuning.smooth || word::passes_fermat(rest) {
        return None;
    }
    let factor = word::proper_factor(rest);
    (factor.max(rest / factor) <= large).then(|| vec![factor, rest / factor])
}

impl Divisors {
    pub fn new(odd_primes: &[u64]) -> Self {
        let fractions = std::array::from_fn(|digit| {
            let fraction = |&prime: &u64| {
                (0..digit).fold(1, |power, _| (power << DIGIT_BITS) % prime) as f64 / prime as f64
            };
            // No small sum of multiples of this number is near an integer.
            odd_primes
                .chunks(GROUP)
                .map(|group| std::array::from_fn(|k| group.get(k).map_or(0.381_966_011, fraction)))
                .collect()
        });
        let with_inverse = |&prime: &u64| (prime, wrapping_inverse(prime), u128::MAX / u128::from(prime));
        Self { primes: odd_primes.iter().map(with_inverse).collect(), fractions }
    }

    pub fn groups(&self) -> usize {
        self.fractions[0].len()
    }

    /// Takes out the primes of these groups.
    pub fn divide(&self, cofactor: &mut Cofactor, mut groups: std::ops::Range<usize>) {
        vectorised(
            #[inline(always)]
            || {
                while cofactor.high > 0
                    && let Some(group) = groups.next()
                {
                    self.divide_three_words(cofactor, group);
                }
                match cofactor.rest.ilog2() / DIGIT_BITS {
                    _ if cofactor.rest == 1 => {}
                    0 | 1 => self.divide_with::<2>(cofactor, groups),
                    2 => self.divide_with::<3>(cofactor, groups),
                    3 => self.divide_with::<4>(cofactor, groups),
                    _ => self.divide_with::<5>(cofactor, groups),
                }
            },
        );
    }

    #[inline(always)]
    fn divide_three_words(&self, cofactor: &mut Cofactor, group: usize) {
        let upper = u128::from(cofactor.high) << 16 | cofactor.rest >> 112;
        let digits: [f64; DIGITS] = std::array::from_fn(|place| {
            let (part, place) = if place < 4 { (cofactor.rest, place) } else { (upper, place - 4) };
            f64::from((part >> (DIGIT_BITS * place as u32)) as u32 % (1 << DIGIT_BITS))
        });
        for &(prime, inverse, _) in self.marked(group, self.hits(&digits, group, 8.0 * TOLERANCE)) {
            if cofactor.divide_long(prime, inverse as u64) {
                cofactor.primes.push(prime);
                while cofactor.divide_long(prime, inverse as u64) {}
            }
        }
    }

    /// The same for an odd number of any length. Beyond 128 bits, it may miss a prime above 2¹⁶.
    pub fn divide_long(&self, rest: &mut UBig, primes: &mut Vec<u64>, mut groups: std::ops::Range<usize>) {
        while rest.bit_len() > 128
            && let Some(group) = groups.next()
        {
            let candidates = if rest.bit_len() > DIGITS * DIGIT_BITS as usize {
                u64::from(u32::MAX)
            } else {
                self.long_hits(rest, group)
            };
            for &(prime, ..) in self.marked(group, candidates) {
                primes.extend((&*rest % prime == 0).then_some(prime));
                while &*rest % prime == 0 {
                    *rest /= prime;
                }
            }
        }
        if let Ok(short) = u128::try_from(&*rest) {
            let mut cofactor = Cofactor { high: 0, rest: short, primes: std::mem::take(primes) };
            self.divide(&mut cofactor, groups);
            (*rest, *primes) = (cofactor.rest.into(), cofactor.primes);
        }
    }

    fn long_hits(&self, number: &UBig, group: usize) -> u64 {
        let words = number.as_words();
        let word_bits = dashu_int::Word::BITS as usize;
        let digits: [f64; DIGITS] = std::array::from_fn(|place| {
            let (word, shift) =
                (place * DIGIT_BITS as usize / word_bits, place * DIGIT_BITS as usize % word_bits);
            let pair = words
                .iter()
                .skip(word)
                .take(2)
                .rev()
                .fold(0, |pair, &word| pair << word_bits | u128::from(word));
            f64::from((pair >> shift) as u32 % (1 << DIGIT_BITS))
        });
        vectorised(
            #[inline(always)]
            || self.hits(&digits, group, 8.0 * TOLERANCE),
        )
    }

    #[inline(always)]
    fn hits<const COUNT: usize>(&self, digits: &[f64; COUNT], group: usize, tolerance: f64) -> u64 {
        let mut sums = [0.0; GROUP];
        for (digit, fractions) in digits.iter().zip(&self.fractions) {
            for (sum, fraction) in sums.iter_mut().zip(&fractions[group]) {
                *sum += digit * fraction;
            }
        }
        let mut hits = 0_u64;
        for (k, &sum) in sums.iter().enumerate() {
            hits |= u64::from((sum - nearest(sum)).abs() < tolerance) << k;
        }
        hits
    }

    /// The primes of a group whose bits are set.
    #[inline(always)]
    fn marked(&self, group: usize, mut bits: u64) -> impl Iterator<Item = &(u64, u128, u128)> {
        std::iter::from_fn(move || {
            let place = (bits != 0).then(|| group * GROUP + bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            self.primes.get(place)
        })
    }

    #[inline(always)]
    fn divide_with<const COUNT: usize>(&self, cofactor: &mut Cofactor, groups: std::ops::Range<usize>) {
        let mut digits = [0.0; COUNT];
        for (place, digit) in digits.iter_mut().enumerate() {
            *digit = f64::from((cofactor.rest >> (DIGIT_BITS * place as u32)) as u32 % (1 << DIGIT_BITS));
        }
        for group in groups {
            for &(prime, inverse, largest) in self.marked(group, self.hits(&digits, group, TOLERANCE)) {
                cofactor.primes.push(prime);
                while cofactor.rest.wrapping_mul(inverse) <= largest {
                    cofactor.rest = cofactor.rest.wrapping_mul(inverse);
                }
            }
        }
    }
}
