//! Establishes the denominator of a weighted sum of the entries of b·A⁻¹, by lifting it p-adically (Dixon).

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::volume::{MINOR_EXCESS_BITS, determinant_bits, integer_dot};
use super::{Echelon, Pulse, transposed};
use crate::Error;
use crate::lanes::vectorised;
use crate::modular::Half;
use crate::parallel::Parallel;

/// Fewer columns are done sooner than another thread wakes.
const COLUMNS_TO_A_TASK: usize = 512;

/// One step of lifting: the rest becomes (rest − digits·A)/p.
pub(super) fn take_out(rest: &mut [i64], digits: &[i32], columns: &[Vec<i32>], prime: u32) {
    rest.chunks_mut(COLUMNS_TO_A_TASK).zip(columns.chunks(COLUMNS_TO_A_TASK)).par_map(|(rest, columns)| {
        vectorised(
            #[inline(always)]
            || {
                for (entry, column) in rest.iter_mut().zip(columns) {
                    *entry = (*entry - integer_dot(digits, column)) / i64::from(prime);
                }
            },
        )
    });
}

/// A, which is invertible modulo the prime of `field`.
pub(super) struct Square<'a> {
    pub field: &'a Half,
    pub echelon: &'a Echelon<'a, Half>,
    pub rows: Vec<Vec<i32>>,
    columns: Vec<Vec<i32>>,
    /// |det A| is at most 2 to this power.
    pub determinant_bits: usize,
}

impl<'a> Square<'a> {
    /// The rows that have a pivot in an echelon form of full rank.
    pub fn new(
        all: &[Vec<i32>],
        field: &'a Half,
        echelon: &'a Echelon<'a, Half>,
        pulse: Pulse<'_>,
    ) -> Result<Self, Error> {
        let rows: Vec<Vec<i32>> = echelon.pivot_rows().map(|place| all[place].clone()).collect();
        Ok(Self {
            field,
            echelon,
            columns: transposed(&rows),
            determinant_bits: determinant_bits(&rows, pulse)?,
            rows,
        })
    }

    /// The denominator of Σ weightᵢ·xᵢ, where x·A = `row`.
    pub fn denominator(&self, row: Vec<i64>, weights: &[i32], pulse: Pulse<'_>) -> Result<UBig, Error> {
        // By Cramer's rule, xᵢ·det A is the determinant of n − 1 rows with this one.
        let length: u64 = row.iter().map(|entry| entry.unsigned_abs()).sum();
        let weight: u64 = weights.iter().map(|weight| u64::from(weight.unsigned_abs())).sum();
        let numerator_bits = self.determinant_bits + MINOR_EXCESS_BITS + length.bit_len() + weight.bit_len();

        // Two fractions within these bounds differ modulo a longer number than this.
        let (sum, modulus) =
            self.lifted_sum(row, weights, numerator_bits + self.determinant_bits + 2, pulse)?;
        let denominator = reconstructed_denominator(sum.unsigned_abs(), modulus, numerator_bits);
        if denominator.bit_len() > self.determinant_bits + 1 {
            return Err(Error::internal("a denominator above its bound"));
        }
        Ok(denominator)
    }

    /// The sum modulo a power of p that has more than `bits` bits, and that power.
    fn lifted_sum(
        &self,
        mut rest: Vec<i64>,
        weights: &[i32],
        bits: usize,
        pulse: Pulse<'_>,
    ) -> Result<(IBig, UBig), Error> {
        let prime = self.field.modulus();
        let mut sum = IBig::ZERO;
        let mut modulus = UBig::ONE;
        while modulus.bit_len() <= bits {
            pulse()?;
            let digits: Vec<i32> = self.echelon.solve(&rest).into_iter().map(|digit| digit as i32).collect();
            take_out(&mut rest, &digits, &self.columns, prime);
            sum += modulus.as_ibig() * integer_dot(&digits, weights);
            modulus *= prime;
        }
        Ok((sum, modulus))
    }
}

/// Wang's reconstruction: Euclid's algorithm passes the fraction at the first remainder within the numerator's bound.
fn reconstructed_denominator(residue: UBig, modulus: UBig, numerator_bits: usize) -> UBig {
    let mut remainder = residue % &modulus;
    let mut factor = UBig::ONE;
    let mut earlier_remainder = modulus;
    let mut earlier_factor = UBig::ZERO;
    while remainder.bit_len() > numerator_bits {
        let (quotient, next_remainder) = earlier_remainder.div_rem(&remainder);
        let next_factor = earlier_factor + quotient * &factor;
        earlier_remainder = std::mem::replace(&mut remainder, next_remainder);
        earlier_factor = std::mem::replace(&mut factor, next_factor);
    }
    factor
}
