//! Trial division in vector lanes.
//!
//! For N = Σ dⱼ·2^(28j), the prime p divides N exactly when Σ dⱼ·(2^(28j) mod p)/p is an integer. In `f64` that sum errs by
//! less than 2⁻²², which tells a multiple of a prime below 2²⁰ from any other number.

use classbound_arith::integer::word::wrapping_inverse;
use classbound_arith::lanes::vectorised;
use classbound_arith::lattice::nearest;

const DIGIT_BITS: u32 = 28;
const DIGITS: usize = 5;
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
                _ => self.divide_with::<DIGITS>(cofactor, groups),
            },
        );
    }

    #[inline(always)]
    fn divide_with<const COUNT: usize>(&self, cofactor: &mut Cofactor, groups: std::ops::Range<usize>) {
        let mut digits = [0.0; COUNT];
        for (place, digit) in digits.iter_mut().enumerate() {
            *digit = f64::from((cofactor.rest >> (DIGIT_BITS * place as u32)) as u32 % (1 << DIGIT_BITS));
        }
        for group in groups {
            let mut sums = [0.0; GROUP];
            for (digit, fractions) in digits.iter().zip(&self.fractions) {
                for (sum, fraction) in sums.iter_mut().zip(&fractions[group]) {
                    *sum += digit * fraction;
                }
            }
            let mut hits = 0_u64;
            for (k, &sum) in sums.iter().enumerate() {
                hits |= u64::from((sum - nearest(sum)).abs() < TOLERANCE) << k;
            }
            while hits != 0 {
                if let Some(&(prime, inverse, largest)) =
                    self.primes.get(group * GROUP + hits.trailing_zeros() as usize)
                {
                    cofactor.primes.push(prime);
                    while cofactor.rest.wrapping_mul(inverse) <= largest {
                        cofactor.rest = cofactor.rest.wrapping_mul(inverse);
                    }
                }
                hits &= hits - 1;
            }
        }
    }
}
