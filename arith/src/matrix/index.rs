//! Establishes a multiple of the index of a lattice in Zⁿ, which is seldom much larger than the index.
//!
//! Let A be n independent rows, and b a row of the lattice. The order of b in Zⁿ/⟨A⟩ is the denominator of
//! x = b·A⁻¹. So if d divides that denominator, the index divides |det A|/d. Lifting p-adically (Dixon) finds such a d,
//! and the quotient is so short that a few primes settle it (Abbott, Bronstein and Mulders).

use std::sync::LazyLock;

use classbound_core::dot;
use classbound_sieve::is_prime;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::{Echelon, transposed};
use crate::Error;
use crate::integer::{Remainders, word};
use crate::lanes::vectorised;
use crate::modular::{Half, Ring};

/// No entry may be larger in size, so that no sum here overflows.
pub const MAX_ENTRY: i32 = 1 << 22;
/// Nor may there be more rows.
const MAX_ROWS: usize = 1 << 15;
/// How many rows b are tried while the quotient stays long.
const ATTEMPTS: usize = 4;

pub enum Span {
    /// The index is finite, and divides this.
    IndexDivides(UBig),
    /// Modulo a prime, the rows leave these columns without a pivot.
    Lacks(Vec<usize>),
}

type Pulse<'a> = &'a (dyn Fn() -> Result<(), Error> + Sync);

fn below(limit: u32) -> impl Iterator<Item = u32> {
    (2..limit).rev().filter(|&number| is_prime(number.into()))
}

fn primes() -> impl Iterator<Item = u32> {
    static FIRST: LazyLock<Vec<u32>> = LazyLock::new(|| below(Half::LIMIT).take(16).collect());
    FIRST.iter().copied().chain(below(FIRST[15]))
}

/// `short_bits` is the length of a quotient that is not worth shortening.
pub fn span(rows: &[Vec<i32>], width: usize, short_bits: usize, pulse: Pulse<'_>) -> Result<Span, Error> {
    if rows.len() > MAX_ROWS || rows.iter().flatten().any(|entry| entry.unsigned_abs() > MAX_ENTRY as u32) {
        return Err(Error::limit("the matrix of relations is too large"));
    }
    // A prime that divides the index hides the rank, so more rows bring another prime.
    let mut primes = primes().skip(rows.len() % 4);
    let ring = Half::new(primes.next().unwrap_or(2));
    let echelon = Echelon::new(&ring, rows, width, |entry| *entry != 0, pulse)?;
    if !echelon.free.is_empty() {
        return Ok(Span::Lacks(echelon.free));
    }
    let mut is_spare = vec![true; rows.len()];
    echelon.pivot_rows().for_each(|index| is_spare[index] = false);
    let square: Vec<Vec<i32>> = echelon.pivot_rows().map(|index| rows[index].clone()).collect();
    let (determinant_bits, columns) = (volume_bits(&square, pulse)?, transposed(&square));

    let (mut divisor, mut random) = (UBig::ONE, fastrand::Rng::with_seed(0));
    for _ in 0..ATTEMPTS {
        let mut combined = vec![0_i64; width];
        for (row, _) in rows.iter().zip(&is_spare).filter(|(_, is_spare)| **is_spare) {
            let factor = random.i64(-30..=30);
            combined.iter_mut().zip(row).for_each(|(sum, &entry)| *sum += factor * i64::from(entry));
        }
        let weights: Vec<i32> = (0..width).map(|_| random.i32(-128..=128)).collect();
        let found = denominator(&echelon, &ring, &columns, combined, &weights, determinant_bits, pulse)?;
        divisor *= &found / (&found).gcd(&divisor);
        if determinant_bits <= divisor.bit_len() + short_bits {
            break;
        }
    }

    // |det A|/d is below 2 to this power, less one.
    let needed_bits = (determinant_bits + 2).saturating_sub(divisor.bit_len()) + 1;
    let more = primes
        .filter(|&prime| &divisor % prime != 0)
        .take(needed_bits.div_ceil(Half::LIMIT.ilog2() as usize - 1) - 1);
    let determinant = |prime: u32| {
        let ring = Half::new(prime);
        let echelon = Echelon::new(&ring, &square, width, |entry| *entry != 0, pulse)?;
        Ok((prime, if echelon.free.is_empty() { echelon.determinant() } else { 0 }))
    };
    let residues: Vec<(u32, u32)> =
        more.collect::<Vec<u32>>().into_par_iter().map(determinant).collect::<Result<_, Error>>()?;
    let mut quotient = Remainders::new(1);
    for (prime, residue) in residues.into_iter().chain([(ring.modulus(), echelon.determinant())]) {
        let prime = u64::from(prime);
        quotient
            .learn(prime, &[word::product(residue.into(), word::inverse(&divisor % prime, prime), prime)]);
    }
    if quotient.modulus.bit_len() < needed_bits {
        return Err(Error::internal("too few primes for a determinant"));
    }
    Ok(Span::IndexDivides(quotient.nearest_to_zero().remove(0).unsigned_abs()))
}

#[inline(always)]
fn integer_dot(left: &[i32], right: &[i32]) -> i64 {
    let mut sum = 0;
    for (&a, &b) in left.iter().zip(right) {
        sum += i64::from(a) * i64::from(b);
    }
    sum
}

/// A b with |det A| ≤ 2ᵇ, and each volume of n − 1 rows at most 2ᵇ⁺²⁶.
///
/// Cholesky's algorithm runs on the Gram matrix G with its diagonal raised by the share s = (n + 2)²·2⁻⁵⁰. Its factor R
/// is exact for a matrix that differs in entry (i, j) by less than (n + 3)·2⁻⁵²·‖aᵢ‖‖aⱼ‖. So H = R·Rᵀ exceeds G by at least
/// s/2 times its diagonal, which is at least 2⁻⁵². Then det G ≤ det H, and a principal minor of G is at most 2⁵²·det H.
fn volume_bits(square: &[Vec<i32>], pulse: Pulse<'_>) -> Result<usize, Error> {
    const BLOCK: usize = 32;
    let share = (square.len() + 2).pow(2) as f64 / (1_u64 << 50) as f64;
    let (mut lower, mut squared_volume): (Vec<Vec<f64>>, _) = (Vec::new(), UBig::ONE);
    let extend = |lower: &[Vec<f64>], rows: &mut [(usize, Vec<f64>)]| {
        vectorised(
            #[inline(always)]
            || {
                for (j, earlier) in lower.iter().enumerate().skip(rows[0].1.len()) {
                    for (i, row) in rows.iter_mut() {
                        row.push(
                            (integer_dot(&square[*i], &square[j]) as f64 - dot(row, earlier)) / earlier[j],
                        );
                    }
                }
            },
        );
    };
    for start in (0..square.len()).step_by(BLOCK) {
        pulse()?;
        let mut block: Vec<(usize, Vec<f64>)> =
            (start..square.len().min(start + BLOCK)).map(|i| (i, Vec::with_capacity(i + 1))).collect();
        block
            .par_chunks_mut(if start < 4 * BLOCK { BLOCK } else { BLOCK / 4 })
            .for_each(|rows| extend(&lower, rows));
        for mut row in block {
            extend(&lower, std::slice::from_mut(&mut row));
            let (i, mut row) = row;
            let pivot = integer_dot(&square[i], &square[i]) as f64 * (1.0 + share) - dot(&row, &row);
            if pivot.is_nan() || pivot <= 0.0 {
                return Err(Error::internal("a Gram matrix that is not positive"));
            }
            // In units of 2⁻⁶⁰, and rounded up past the rounding of the square root.
            squared_volume *= (pivot * (1.0 + 1e-12) * (1_u64 << 60) as f64) as u128 + 1;
            row.push(pivot.sqrt());
            lower.push(row);
        }
    }
    Ok(squared_volume.bit_len().saturating_sub(60 * square.len()).div_ceil(2))
}

/// The denominator of Σ weightᵢ·xᵢ, where x·A = `row`.
fn denominator(
    echelon: &Echelon<'_, Half>,
    ring: &Half,
    columns: &[Vec<i32>],
    mut row: Vec<i64>,
    weights: &[i32],
    determinant_bits: usize,
    pulse: Pulse<'_>,
) -> Result<UBig, Error> {
    // By Cramer's rule, xᵢ·det A is the determinant of n − 1 rows with this one.
    let length: u64 = row.iter().map(|entry| entry.unsigned_abs()).sum();
    let weight: u64 = weights.iter().map(|weight| u64::from(weight.unsigned_abs())).sum();
    let numerator_bits = determinant_bits + 26 + length.bit_len() + weight.bit_len();
    let (prime, mut modulus, mut sum) = (i64::from(ring.modulus()), UBig::ONE, IBig::ZERO);
    // Two fractions within these bounds differ modulo a number of this length.
    while modulus.bit_len() <= numerator_bits + determinant_bits + 2 {
        pulse()?;
        let digits: Vec<i32> = echelon.solve(&row).into_iter().map(|digit| digit as i32).collect();
        vectorised(
            #[inline(always)]
            || {
                for (entry, column) in row.iter_mut().zip(columns) {
                    *entry = (*entry - integer_dot(&digits, column)) / prime;
                }
            },
        );
        sum += modulus.as_ibig() * integer_dot(&digits, weights);
        modulus *= ring.characteristic();
    }
    // Wang's reconstruction: Euclid's algorithm passes the fraction at the first remainder within the bound.
    let (mut upper, mut lower) = ((modulus.clone(), UBig::ZERO), (sum.unsigned_abs() % &modulus, UBig::ONE));
    while lower.0.bit_len() > numerator_bits {
        let (quotient, remainder) = dashu_base::DivRem::div_rem(upper.0, &lower.0);
        let factor = upper.1 + quotient * &lower.1;
        upper = std::mem::replace(&mut lower, (remainder, factor));
    }
    if lower.1.bit_len() > determinant_bits + 1 {
        return Err(Error::internal("a denominator above its bound"));
    }
    Ok(lower.1)
}
