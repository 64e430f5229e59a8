//! Establishes a multiple of the index of a lattice in Zⁿ, which is seldom much larger than the index.
//!
//! 1. Elimination modulo a prime picks n rows A that are independent. The index divides |det A|.
//! 2. [`volume`](super::volume) bounds |det A| from above.
//! 3. Let b be a row of the lattice. Its order in Zⁿ/⟨A⟩ is the denominator of b·A⁻¹, and [`dixon`](super::dixon) finds a
//!    divisor d of that. So the index divides |det A|/d.
//! 4. That quotient is so short that its residues modulo a few primes settle it (Abbott, Bronstein and Mulders).

use std::sync::LazyLock;

use classbound_sieve::is_prime;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;

use super::dixon::Square;
use super::{Echelon, Pulse};
use crate::Error;
use crate::integer::{Remainders, word};
use crate::modular::Half;
use crate::parallel::Parallel;

/// No entry may be larger in size, so that no sum here overflows.
pub const MAX_ENTRY: i32 = 1 << 22;
/// Nor may there be more rows.
pub const MAX_ROWS: usize = 1 << 15;
/// How many rows b are tried while the quotient stays long.
const ATTEMPTS: u64 = 4;
/// Each prime that is used exceeds 2 to this power.
const PRIME_BITS: usize = Half::LIMIT.ilog2() as usize - 1;

pub enum Span {
    /// The index is finite, and divides this.
    IndexDivides(UBig),
    /// Modulo a prime, the rows leave these columns without a pivot.
    Lacks(Vec<usize>),
}

fn below(limit: u32) -> impl Iterator<Item = u32> {
    (2..limit).rev().filter(|&number| is_prime(number.into()))
}

pub(super) fn primes() -> impl Iterator<Item = u32> {
    static FIRST: LazyLock<Vec<u32>> = LazyLock::new(|| below(Half::LIMIT).take(16).collect());
    FIRST.iter().copied().chain(below(FIRST[15]))
}

/// `short_bits` is the length of a quotient that is not worth shortening.
///
/// A prime that divides the index hides the rank. So many are tried that no index of up to `hiding_bits` bits hides it.
pub fn span(
    rows: &[Vec<i32>],
    width: usize,
    short_bits: usize,
    hiding_bits: usize,
    pulse: Pulse<'_>,
) -> Result<Span, Error> {
    if rows.len() > MAX_ROWS || rows.iter().flatten().any(|entry| entry.unsigned_abs() > MAX_ENTRY as u32) {
        return Err(Error::limit("the matrix of relations is too large"));
    }
    let attempts = if rows.len() < width { 1 } else { hiding_bits / PRIME_BITS + 1 };
    let mut lacking = Vec::new();
    // More rows bring another first prime.
    for prime in primes().skip(rows.len() % 4).take(attempts) {
        let field = Half::new(prime);
        let echelon = Echelon::new(&field, rows, width, |entry| *entry != 0, pulse)?;
        if echelon.free.is_empty() {
            let square = Square::new(rows, &field, &echelon, pulse)?;
            return multiple_of_index(&square, rows, short_bits, pulse).map(Span::IndexDivides);
        }
        lacking = echelon.free;
    }
    Ok(Span::Lacks(lacking))
}

/// While the quotient is long, further rows b may make d larger.
fn multiple_of_index(
    square: &Square<'_>,
    rows: &[Vec<i32>],
    short_bits: usize,
    pulse: Pulse<'_>,
) -> Result<UBig, Error> {
    let mut divisor = divisor_of_an_order(square, rows, 0, pulse)?;
    let mut quotient = determinant_over(square, &divisor, pulse)?;
    for seed in 1..ATTEMPTS {
        if quotient.bit_len() <= short_bits {
            break;
        }
        let found = divisor_of_an_order(square, rows, seed, pulse)?;
        let gain = &found / (&found).gcd(&divisor);
        quotient /= &gain;
        divisor *= gain;
    }
    Ok(quotient)
}

/// d, which divides the exponent of the lattice modulo A. It comes from a random sum of the other rows.
pub(super) fn divisor_of_an_order(
    square: &Square<'_>,
    rows: &[Vec<i32>],
    seed: u64,
    pulse: Pulse<'_>,
) -> Result<UBig, Error> {
    let width = square.rows.len();
    let mut is_spare = vec![true; rows.len()];
    square.echelon.pivot_rows().for_each(|place| is_spare[place] = false);

    let mut random = fastrand::Rng::with_seed(seed);
    let mut sum = vec![0_i64; width];
    for (row, _) in rows.iter().zip(&is_spare).filter(|(_, is_spare)| **is_spare) {
        let factor = random.i64(-30..=30);
        sum.iter_mut().zip(row).for_each(|(sum, &entry)| *sum += factor * i64::from(entry));
    }
    let weights: Vec<i32> = (0..width).map(|_| random.i32(-128..=128)).collect();
    square.denominator(sum, &weights, pulse)
}

/// |det A|/d.
pub(super) fn determinant_over(square: &Square<'_>, divisor: &UBig, pulse: Pulse<'_>) -> Result<UBig, Error> {
    // A modulus of this length exceeds twice the quotient.
    let needed_bits = (square.determinant_bits + 2).saturating_sub(divisor.bit_len()) + 1;
    let first = square.field.modulus();
    let others = primes().filter(|&prime| prime < first && divisor % prime != 0);
    let others: Vec<u32> = others.take(needed_bits.div_ceil(PRIME_BITS) - 1).collect();

    let determinant = |prime: u32| {
        let field = Half::new(prime);
        let echelon = Echelon::new(&field, &square.rows, square.rows.len(), |entry| *entry != 0, pulse)?;
        Ok((prime, if echelon.free.is_empty() { echelon.determinant() } else { 0 }))
    };
    let residues: Vec<(u32, u32)> = others.into_iter().try_par_map(determinant)?;

    let mut quotient = Remainders::new(1);
    for (prime, residue) in residues.into_iter().chain([(first, square.echelon.determinant())]) {
        let prime = u64::from(prime);
        quotient.learn(prime, &[word::product(residue.into(), word::inverse(divisor % prime, prime), prime)]);
    }
    if quotient.modulus.bit_len() < needed_bits {
        return Err(Error::internal("too few primes for a determinant"));
    }
    Ok(quotient.take_last().unsigned_abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_index_that_the_first_primes_divide_does_not_hide_the_rank() {
        // Each block has the determinant 2¹⁶·⌊p/2¹⁶⌋ + (p mod 2¹⁶).
        let hiding: Vec<u32> = primes().take(5).collect();
        let mut rows = vec![vec![0; 10]; 10];
        for (block, prime) in hiding.iter().enumerate() {
            rows[2 * block][2 * block..][..2].copy_from_slice(&[1 << 16, -1]);
            rows[2 * block + 1][2 * block..][..2]
                .copy_from_slice(&[*prime as i32 % (1 << 16), *prime as i32 >> 16]);
        }
        let index: UBig = hiding.into_iter().map(UBig::from).product();
        assert!(matches!(span(&rows, 10, 0, 0, &|| Ok(())), Ok(Span::Lacks(_))));
        let found = span(&rows, 10, 0, index.bit_len(), &|| Ok(()));
        assert!(matches!(found, Ok(Span::IndexDivides(multiple)) if multiple == index));
    }
}
