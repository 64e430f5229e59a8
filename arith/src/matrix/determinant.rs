//! Establishes the determinant of a square matrix about as large as a field's degree.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::integer::{Remainders, word};

/// In these sizes, residues are faster than exact divisions. A larger matrix with a short determinant is sparse.
const MODULAR_SIZES: std::ops::RangeInclusive<usize> = 7..=200;
/// The ten primes just below 2⁶¹, as their distance from it.
const PRIME_GAPS: [u64; 10] = [1, 31, 45, 229, 259, 283, 339, 391, 403, 465];
const PRIME_BITS: u32 = 61;

/// `entries` holds the rows one after another.
pub fn determinant(entries: Vec<IBig>, size: usize) -> IBig {
    let short =
        || entries.iter().map(|entry| i32::try_from(entry).ok().map(i64::from)).collect::<Option<Vec<i64>>>();
    let modular =
        MODULAR_SIZES.contains(&size).then(short).flatten().and_then(|short| by_residues(&short, size));
    modular.unwrap_or_else(|| by_exact_division(entries, size))
}

/// Bareiss's algorithm: after each step, every entry is a minor.
///
/// The least pivot is taken, and made positive. In a sparse matrix it then mostly equals the one before, and few rows change.
fn by_exact_division(mut entries: Vec<IBig>, size: usize) -> IBig {
    let (mut previous, mut is_negated) = (IBig::ONE, false);
    for step in 0..size {
        let candidates = (step..size).filter(|&row| !entries[row * size + step].is_zero());
        let Some(found) = candidates.min_by_key(|&row| entries[row * size + step].bit_len()) else {
            return IBig::ZERO;
        };
        if found != step {
            (0..size).for_each(|column| entries.swap(step * size + column, found * size + column));
            is_negated = !is_negated;
        }
        let (above, below) = entries.split_at_mut((step + 1) * size);
        let pivot = &mut above[step * size + step..];
        if pivot[0] < IBig::ZERO {
            pivot.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
            is_negated = !is_negated;
        }

        let keeps_scale = pivot[0] == previous;
        for row in below.chunks_mut(size).filter(|row| !(keeps_scale && row[step].is_zero())) {
            let (factor, rest) = row[step..].split_at_mut(1);
            for (entry, subtracted) in rest.iter_mut().zip(&pivot[1..]) {
                if !(subtracted.is_zero() && (keeps_scale || entry.is_zero())) {
                    *entry = (&*entry * &pivot[0] - &factor[0] * subtracted) / &previous;
                }
            }
        }
        previous = std::mem::take(&mut pivot[0]);
    }
    if is_negated { -previous } else { previous }
}

/// `None` if Hadamard's bound asks for more primes than are listed.
fn by_residues(entries: &[i64], size: usize) -> Option<IBig> {
    let squared_length = |row: &[i64]| row.iter().map(|&entry| (entry * entry) as u128).sum::<u128>();
    let bits = entries.chunks(size).map(|row| squared_length(row).bit_len()).sum::<usize>().div_ceil(2) + 1;
    let mut known = Remainders::new(1);
    for &gap in PRIME_GAPS.get(..bits.div_ceil(PRIME_BITS as usize - 1))? {
        known.learn((1 << PRIME_BITS) - gap, &[modulo_prime(entries, size, gap)]);
    }
    known.nearest_to_zero().pop()
}

/// Elimination without division modulo 2⁶¹ − `gap`, where folding the high bits down reduces a product.
fn modulo_prime(entries: &[i64], size: usize, gap: u64) -> u64 {
    let prime = (1 << PRIME_BITS) - gap;
    let fold = |value: u128| {
        (value >> PRIME_BITS) as u64 as u128 * u128::from(gap) + (value & ((1 << PRIME_BITS) - 1))
    };
    // For sums of two products of residues. The second fold leaves less than twice the prime.
    let reduce = |value: u128| {
        let folded = fold(fold(value)) as u64;
        folded.min(folded.wrapping_sub(prime))
    };
    let times = |a: u64, b: u64| u128::from(a) * u128::from(b);
    let mut entries: Vec<u64> = entries
        .iter()
        .map(|&entry| if entry < 0 { prime - entry.unsigned_abs() } else { entry as u64 })
        .collect();
    // Each step multiplies all later rows by its pivot. `scale` collects those factors.
    let (mut diagonal, mut scale, mut is_negated) = (1, 1, false);
    for step in 0..size {
        let Some(found) = (step..size).find(|&row| entries[row * size + step] != 0) else { return 0 };
        if found != step {
            (0..size).for_each(|column| entries.swap(step * size + column, found * size + column));
            is_negated = !is_negated;
        }
        let (above, below) = entries.split_at_mut((step + 1) * size);
        let pivot = &above[step * size + step..];
        for row in below.chunks_mut(size) {
            let negated = prime - row[step];
            for (entry, &subtracted) in row[step + 1..].iter_mut().zip(&pivot[1..]) {
                *entry = reduce(times(*entry, pivot[0]) + times(negated, subtracted));
            }
        }
        scale = reduce(times(scale, diagonal));
        diagonal = reduce(times(diagonal, pivot[0]));
    }
    let size = reduce(times(diagonal, word::inverse(scale, prime)));
    if is_negated { prime - size } else { size }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_algorithms_agree() {
        assert!(PRIME_GAPS.iter().all(|gap| classbound_sieve::is_prime((1 << PRIME_BITS) - gap)));
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..400 {
            let (size, largest) = (1 + round % 14, [1, 3, 1000, i64::from(i32::MAX)][round % 4]);
            let entries: Vec<i64> = (0..size * size).map(|_| random.i64(-largest..=largest)).collect();
            let exact = by_exact_division(entries.iter().map(|&entry| entry.into()).collect(), size);
            assert_eq!(by_residues(&entries, size), Some(exact), "{entries:?}");
        }
    }
}
