//! Establishes an upper bound on a determinant that is within a few bits of it, in floating point.
//!
//! Let G = A·Aᵀ, and let s = (n + 2)²·2⁻⁵⁰. Cholesky's algorithm runs on G with its diagonal raised by the share s.
//!
//! 1. Its factor R is exact for a matrix whose entry (i, j) differs by less than (n + 3)·2⁻⁵²·‖aᵢ‖‖aⱼ‖ (Higham, *Accuracy and
//!    Stability of Numerical Algorithms*, chapter 10).
//! 2. As a quadratic form, that difference is at most n(n + 3)·2⁻⁵² < s/2 times the diagonal of G.
//! 3. So H = R·Rᵀ exceeds G by at least s/2 times its diagonal, and det G ≤ det H, which is the product of the pivots.
//! 4. No eigenvalue of H is below s/2 > 2⁻⁵², so no principal minor of G of size n − 1 exceeds 2⁵²·det H.

use classbound_core::dot;
use dashu_base::BitTest;
use dashu_int::UBig;

use super::Pulse;
use crate::Error;
use crate::lanes::vectorised;
use crate::parallel::Parallel;

/// The volume of n − 1 rows has at most this many more bits than the bound on the determinant.
pub(super) const MINOR_EXCESS_BITS: usize = 26;
/// So many rows of R are found together, which keeps each earlier row in the cache for them.
const BLOCK: usize = 32;
/// The pivots are multiplied exactly, in units of 2 to minus this.
const PIVOT_BITS: usize = 60;

#[inline(always)]
pub(super) fn integer_dot(left: &[i32], right: &[i32]) -> i64 {
    let mut sum = 0;
    for (&a, &b) in left.iter().zip(right) {
        sum += i64::from(a) * i64::from(b);
    }
    sum
}

/// The start of row `place` of R.
struct Unfinished {
    place: usize,
    entries: Vec<f64>,
}

/// Adds to each row its entries under the finished rows.
fn extend(square: &[Vec<i32>], finished: &[Vec<f64>], rows: &mut [Unfinished]) {
    vectorised(
        #[inline(always)]
        || {
            for (column, earlier) in finished.iter().enumerate().skip(rows[0].entries.len()) {
                for Unfinished { place, entries } in rows.iter_mut() {
                    let gram = integer_dot(&square[*place], &square[column]) as f64;
                    entries.push((gram - dot(entries, earlier)) / earlier[column]);
                }
            }
        },
    );
}

/// A b with |det A| ≤ 2ᵇ.
pub(super) fn determinant_bits(square: &[Vec<i32>], pulse: Pulse<'_>) -> Result<usize, Error> {
    let share = (square.len() + 2).pow(2) as f64 / (1_u64 << 50) as f64;
    let mut finished: Vec<Vec<f64>> = Vec::new();
    let mut product_of_pivots = UBig::ONE;
    for start in (0..square.len()).step_by(BLOCK) {
        pulse()?;
        let places = start..square.len().min(start + BLOCK);
        let mut block: Vec<Unfinished> =
            places.map(|place| Unfinished { place, entries: Vec::with_capacity(place + 1) }).collect();
        let rows_to_a_task = if start < 4 * BLOCK { BLOCK } else { BLOCK / 4 };
        block.chunks_mut(rows_to_a_task).par_map(|rows| extend(square, &finished, rows));

        for mut row in block {
            extend(square, &finished, std::slice::from_mut(&mut row));
            let Unfinished { place, mut entries } = row;
            let pivot =
                integer_dot(&square[place], &square[place]) as f64 * (1.0 + share) - dot(&entries, &entries);
            if pivot.is_nan() || pivot <= 0.0 {
                return Err(Error::internal("a Gram matrix that is not positive"));
            }
            // This is rounded up past the rounding of the square root.
            product_of_pivots *= (pivot * (1.0 + 1e-12) * (1_u64 << PIVOT_BITS) as f64) as u128 + 1;
            entries.push(pivot.sqrt());
            finished.push(entries);
        }
    }
    Ok(product_of_pivots.bit_len().saturating_sub(PIVOT_BITS * square.len()).div_ceil(2))
}
