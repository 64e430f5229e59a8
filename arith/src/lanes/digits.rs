//! Long integers modulo the primes of a batch.

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::IBig;

use super::residues::{Floats, Lanes};

const RADIX: i64 = 1 << 24;
/// How many digits are added up between reductions.
const BLOCK: usize = 16;

/// An integer in base 2²⁴ with digits of size at most 2²³, least significant first.
#[derive(Clone, Debug)]
pub struct Digits(Vec<f64>);

impl Digits {
    pub fn new(integer: &IBig) -> Self {
        let sign = if integer.sign() == Sign::Negative { -1.0 } else { 1.0 };
        let (mut digits, mut carry) = (Vec::new(), 0);
        for bytes in integer.unsigned_abs().to_le_bytes().chunks(3) {
            let digit = bytes.iter().rev().fold(0, |digit, &byte| digit << 8 | i64::from(byte)) + carry;
            carry = i64::from(digit > RADIX / 2);
            digits.push(sign * (digit - carry * RADIX) as f64);
        }
        digits.extend((carry == 1).then_some(sign));
        Self(digits)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn is_one(&self) -> bool {
        self.0 == [1.0]
    }
}

/// Room for the powers of the radix. It is too large to set up afresh for each batch.
pub type Powers<L> = [<L as Lanes>::Factor; BLOCK + 1];

#[inline(always)]
pub fn blank_powers<L: Lanes>(lanes: L) -> Powers<L> {
    [lanes.factor(lanes.constant(1.0)); BLOCK + 1]
}

/// The powers of the radix modulo each prime.
pub struct Reducer<'a, L: Lanes> {
    lanes: L,
    powers: &'a Powers<L>,
}

impl<'a, L: Lanes> Reducer<'a, L> {
    /// For integers of at most `longest` digits.
    #[inline(always)]
    pub fn new(lanes: L, longest: usize, powers: &'a mut Powers<L>) -> Self {
        // Two chains, so that a product need not wait for the one before.
        let (mut lower, mut upper) = (lanes.constant(1.0), lanes.shorten(lanes.constant(RADIX as f64)));
        let square = if longest > 2 { lanes.mul(upper, upper) } else { upper };
        powers[1] = lanes.factor(upper);
        for power in powers.iter_mut().take(longest).skip(2) {
            (lower, upper) = (upper, lanes.mul(lower, square));
            *power = lanes.factor(upper);
        }
        Self { lanes, powers }
    }

    #[inline(always)]
    pub fn residue(&self, integer: &Digits) -> Floats<L> {
        let (lanes, (blocks, top)) = (self.lanes, integer.0.as_chunks::<BLOCK>());
        let mut residue = lanes.reduce(self.block_sum(top));
        for block in blocks.iter().rev() {
            residue = lanes.reduce(lanes.add_multiple(self.block_sum(block), self.powers[BLOCK], residue));
        }
        residue
    }

    #[inline(always)]
    fn block_sum(&self, digits: &[f64]) -> L::Sum {
        let mut sum = self.lanes.empty();
        for (&digit, &power) in digits.iter().zip(self.powers) {
            sum = self.lanes.add_multiple(sum, power, self.lanes.constant(digit));
        }
        sum
    }
}
