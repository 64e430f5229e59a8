//! Finds a multiple of the inverse of a matrix, where that has integer entries.

use classbound_sieve::is_prime;
use dashu_base::{BitTest, DivRem};
use dashu_int::{IBig, UBig};

use super::{combination, inverse, longest, reduced_rows};
use crate::integer::Remainders;
use crate::modular::{Quotient, Word};

/// Exact elimination works with numbers as long as the determinant. Up to this length, that is the faster way.
const SHORT_DETERMINANT_BITS: usize = 2000;
/// Residues that are this much shorter than their modulus are likely to be the entries themselves.
const SPARE_BITS: usize = 20;

/// The integer matrix X with X·`matrix` = `scale`·I, if there is one. The matrix is square, and the scale is not zero.
pub fn scaled_inverse(matrix: &[Vec<IBig>], scale: &UBig) -> Option<Vec<Vec<IBig>>> {
    let determinant_bits: usize = matrix.iter().map(|row| longest(row) + matrix.len().bit_len()).sum();
    if determinant_bits > SHORT_DETERMINANT_BITS {
        return by_residues(matrix, scale, determinant_bits + scale.bit_len());
    }
    let (adjugate, determinant) = inverse(matrix)?;
    let exactly = |entry: IBig| {
        let (quotient, rest) = (entry * scale).div_rem(&determinant);
        rest.is_zero().then_some(quotient)
    };
    adjugate.into_iter().map(|row| row.into_iter().map(exactly).collect()).collect()
}

/// The time follows the length of the answer, which has at most `most_bits`. One product checks it.
fn by_residues(matrix: &[Vec<IBig>], scale: &UBig, most_bits: usize) -> Option<Vec<Vec<IBig>>> {
    let size = matrix.len();
    let is_row_of_inverse = |(place, row): (usize, &Vec<IBig>)| {
        let mut product = combination(row, matrix);
        product[place] -= scale;
        product.iter().all(IBig::is_zero)
    };

    let mut known = Remainders::new(size * size);
    // No more of the primes divide the determinant than the answer needs.
    let primes = (Word::LIMIT / 2..Word::LIMIT).filter(|&number| is_prime(number)).take(most_bits / 25 + 4);
    for prime in primes {
        let Some(residues) = modulo(Word(prime), matrix, scale) else { continue };
        known.learn(prime, &residues);
        let entries = known.clone().nearest_to_zero();
        if longest(&entries) + SPARE_BITS < known.modulus.bit_len() {
            let rows: Vec<Vec<IBig>> = entries.chunks(size).map(<[IBig]>::to_vec).collect();
            if rows.iter().enumerate().all(is_row_of_inverse) {
                return Some(rows);
            }
        }
    }
    None
}

fn modulo(field: Word, matrix: &[Vec<IBig>], scale: &UBig) -> Option<Vec<u64>> {
    let size = matrix.len();
    let widened = |(place, row): (usize, &Vec<IBig>)| {
        let mut row: Vec<u64> = row.iter().map(|entry| field.residue(entry)).collect();
        row.resize(2 * size, 0);
        row[size + place] = field.residue(scale.as_ibig());
        row
    };
    let (solved, pivots) = reduced_rows(&field, matrix.iter().enumerate().map(widened).collect()).ok()?;
    pivots.into_iter().eq(0..size).then(|| solved.iter().flat_map(|row| &row[size..]).copied().collect())
}

#[cfg(test)]
mod tests {
    use dashu_base::UnsignedAbs;

    use super::*;

    #[test]
    fn residues_give_what_elimination_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut row = || (0..6).map(|_| IBig::from(random.i128(..)).pow(3)).collect();
        let mut matrix: Vec<Vec<IBig>> = (0..6).map(|_| row()).collect();
        let (adjugate, determinant) = inverse(&matrix).unwrap();
        let scale = (&determinant).unsigned_abs();
        let signed = |row: &Vec<IBig>| row.iter().map(|entry| entry * determinant.signum()).collect();
        assert_eq!(scaled_inverse(&matrix, &scale), Some(adjugate.iter().map(signed).collect()));

        assert_eq!(scaled_inverse(&matrix, &(&scale + 1_u8)), None);
        matrix[0] = matrix[1].clone();
        assert_eq!(scaled_inverse(&matrix, &scale), None);
    }
}
