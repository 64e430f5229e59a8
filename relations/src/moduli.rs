//! Arithmetic modulo many primes below 2²⁰ at once, in loops that the compiler turns into vector code.
//!
//! A residue is an `f64` of at most the prime's size, with either sign, so that products are exact.

use classbound_arith::lattice::nearest;

const DIGIT_BITS: u32 = 30;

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
    pub fn residues(&self, number: i128) -> Vec<f64> {
        let mut residues = vec![0.0; self.primes.len()];
        for place in (0..=number.unsigned_abs().max(1).ilog2() / DIGIT_BITS).rev() {
            let digit = (number.unsigned_abs() >> (DIGIT_BITS * place)) as u32 % (1 << DIGIT_BITS);
            let digit = f64::from(digit) * number.signum() as f64;
            for ((residue, &prime), &reciprocal) in
                residues.iter_mut().zip(&self.primes).zip(&self.reciprocals)
            {
                *residue = reduced(*residue * f64::from(1 << DIGIT_BITS) + digit, prime, reciprocal);
            }
        }
        residues
    }

    /// By Fermat's theorem. Zero stays zero.
    #[inline(always)]
    pub fn inverses(&self, values: &[f64]) -> Vec<f64> {
        let mut powers = vec![1.0; values.len()];
        for bit in (0..=self.primes.last().map_or(0, |&prime| (prime as u32).ilog2())).rev() {
            let lanes = powers.iter_mut().zip(values).zip(&self.primes).zip(&self.reciprocals);
            for (((power, &value), &prime), &reciprocal) in lanes {
                // The sum leaves p − 2 in the low bits.
                let is_set = (prime + ((1_u64 << 52) - 2) as f64).to_bits() >> bit & 1 == 1;
                let square = reduced(*power * *power, prime, reciprocal);
                *power = reduced(square * if is_set { value } else { 1.0 }, prime, reciprocal);
            }
        }
        powers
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
