//! Arithmetic modulo many primes below 2²³ at once, in loops that the compiler turns into vector code.
//!
//! A residue is an `f64` of at most the prime's size, with either sign, so that products are exact.

use classbound_arith::lattice::nearest;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

const DIGIT_BITS: usize = 30;
/// So many powers are taken together, within the first-level cache.
const CHUNK: usize = 256;

pub(crate) struct Moduli {
    /// Each prime with its reciprocal.
    primes: Vec<f64>,
    reciprocals: Vec<f64>,
}

#[inline(always)]
fn reduced(value: f64, prime: f64, reciprocal: f64) -> f64 {
    value - nearest(value * reciprocal) * prime
}

impl Moduli {
    pub fn new(primes: impl Iterator<Item = u64>) -> Self {
        let primes: Vec<f64> = primes.map(|prime| prime as f64).collect();
        Self { reciprocals: primes.iter().map(|prime| 1.0 / prime).collect(), primes }
    }

    #[inline(always)]
    pub fn residues(&self, number: &IBig) -> Vec<f64> {
        let (size, sign) = (number.unsigned_abs(), if *number < IBig::ZERO { -1.0 } else { 1.0 });
        let mut residues = vec![0.0; self.primes.len()];
        for place in (0..size.bit_len().div_ceil(DIGIT_BITS)).rev() {
            let digit = f64::from((&size >> (DIGIT_BITS * place)) % (1_u32 << DIGIT_BITS)) * sign;
            for ((residue, &prime), &reciprocal) in
                residues.iter_mut().zip(&self.primes).zip(&self.reciprocals)
            {
                *residue = reduced(*residue * f64::from(1 << DIGIT_BITS) + digit, prime, reciprocal);
            }
        }
        residues
    }

    /// The sum of two numbers, each times its own factor at each prime.
    #[inline(always)]
    pub fn linear(&self, numbers: [&IBig; 2], factors: &[Vec<f64>; 2]) -> Vec<f64> {
        let (mut sums, second) = (self.residues(numbers[0]), self.residues(numbers[1]));
        let lanes = sums
            .iter_mut()
            .zip(&second)
            .zip(&factors[0])
            .zip(&factors[1])
            .zip(&self.primes)
            .zip(&self.reciprocals);
        for (((((sum, second), of_first), of_second), &prime), &reciprocal) in lanes {
            *sum = reduced(*sum * of_first + second * of_second, prime, reciprocal);
        }
        sums
    }

    /// `sign` over each value, by Fermat's theorem. Zero stays zero.
    #[inline(always)]
    pub fn inverses(&self, values: &[f64], sign: f64) -> Vec<f64> {
        let mut inverses = vec![1.0; values.len()];
        for (powers, start) in inverses.chunks_mut(CHUNK).zip((0..).step_by(CHUNK)) {
            let range = start..start + powers.len();
            for bit in (0..=(self.primes[range.end - 1] as u32).ilog2()).rev() {
                let moduli = self.primes[range.clone()].iter().zip(&self.reciprocals[range.clone()]);
                for ((power, &value), (&prime, &reciprocal)) in
                    powers.iter_mut().zip(&values[range.clone()]).zip(moduli)
                {
                    // The sum leaves p − 2 in the low bits. It is odd, so the sign stays.
                    let is_set = (prime + ((1_u64 << 52) - 2) as f64).to_bits() >> bit & 1 == 1;
                    let square = reduced(*power * *power, prime, reciprocal);
                    *power = reduced(square * if is_set { sign * value } else { 1.0 }, prime, reciprocal);
                }
            }
        }
        inverses
    }

    /// left·right + shift, from 0 to p − 1.
    #[inline(always)]
    pub fn products(&self, left: &[f64], right: &[f64], shift: f64) -> Vec<u32> {
        let mut products = vec![0; left.len()];
        let lanes = products.iter_mut().zip(left).zip(right).zip(&self.primes).zip(&self.reciprocals);
        for ((((product, a), b), &prime), &reciprocal) in lanes {
            let signed = reduced(a * b + shift, prime, reciprocal);
            *product =
                (signed + if signed < 0.0 { prime } else { 0.0 } + (1_u64 << 52) as f64).to_bits() as u32;
        }
        products
    }
}
