//! Trial division in vector lanes.
//!
//! For N = Σ dⱼ·2^(28j), the prime p divides N exactly when Σ dⱼ·(2^(28j) mod p)/p is an integer. In `f64` that sum errs by
//! less than 2⁻²², which tells a multiple of a prime below 2²⁰ from any other number.

use classbound_arith::integer::word::wrapping_inverse;
use classbound_arith::lanes::vectorised;
use classbound_arith::lattice::nearest;
use dashu_base::BitTest;
use dashu_int::UBig;

const DIGIT_BITS: u32 = 28;
/// A number of 128 bits has 5.
const DIGITS: usize = 7;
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
pub(crate) struct Cofactor {
    pub rest: u128,
    pub primes: Vec<u64>,
}

impl Cofactor {
    /// For a number that is not zero.
    pub fn new(number: u128) -> Self {
        let mut primes = Vec::with_capacity(16);
        primes.extend(number.is_multiple_of(2).then_some(2));
        Self { rest: number >> number.trailing_zeros(), primes }
    }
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
    pub fn divide(&self, cofactor: &mut Cofactor, groups: std::ops::Range<usize>) {
        vectorised(
            #[inline(always)]
            || match cofactor.rest.ilog2() / DIGIT_BITS {
                _ if cofactor.rest == 1 => {}
                0 | 1 => self.divide_with::<2>(cofactor, groups),
                2 => self.divide_with::<3>(cofactor, groups),
                _ => self.divide_with::<5>(cofactor, groups),
            },
        );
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
            let mut cofactor = Cofactor { rest: short, primes: std::mem::take(primes) };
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
