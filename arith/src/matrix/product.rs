//! The product of a matrix of short integers with one of long ones, in vector lanes. It only proposes.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::{longest, transposed};
use crate::lanes::{ROUNDER, vectorised};
use crate::parallel::Parallel;

/// Long entries are cut into digits of so many bits.
const DIGIT_BITS: usize = 16;
/// Factors whose sizes add up to less than this keep every sum below 2⁵¹.
const LARGEST_SUM: f64 = (1_u64 << (51 - DIGIT_BITS)) as f64;
const LANES: usize = 32;

/// For each run of digits, those of every entry, with its sign.
fn blocks(column: &[IBig]) -> Vec<Vec<[f64; LANES]>> {
    let mut blocks =
        vec![vec![[0.0; LANES]; column.len()]; (longest(column) + 1).div_ceil(DIGIT_BITS * LANES)];
    for (row, entry) in column.iter().enumerate() {
        let (bytes, sign) =
            (entry.unsigned_abs().to_le_bytes(), if *entry < IBig::ZERO { -1.0 } else { 1.0 });
        for (block, bytes) in blocks.iter_mut().zip(bytes.chunks(2 * LANES)) {
            let mut padded = [0; 2 * LANES];
            padded[..bytes.len()].copy_from_slice(bytes);
            for (digit, &pair) in block[row].iter_mut().zip(padded.as_chunks().0) {
                *digit = sign * f64::from(u16::from_le_bytes(pair));
            }
        }
    }
    blocks
}

/// The number whose digits are these sums. `bytes` only spares an allocation.
#[inline(always)]
fn with_carries(sums: &[f64], bytes: &mut [u8]) -> IBig {
    let (digits, top) = bytes.split_at_mut(2 * sums.len());
    let mut carry = 0_i64;
    for (digit, sum) in digits.as_chunks_mut().0.iter_mut().zip(sums) {
        carry += (sum + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64;
        *digit = (carry as u16).to_le_bytes();
        carry >>= DIGIT_BITS;
    }
    top.copy_from_slice(&carry.to_le_bytes());
    IBig::from_le_bytes(bytes)
}

fn times_column(factors: &[&[f64]], column: &[IBig]) -> Vec<IBig> {
    let (blocks, count) = (blocks(column), (longest(column) + 1).div_ceil(DIGIT_BITS));
    let (mut sums, mut bytes) = (vec![[0.0; LANES]; blocks.len()], vec![0; 2 * count + 8]);
    let entry = |factors: &&[f64]| {
        vectorised(
            #[inline(always)]
            || {
                for (sums, block) in sums.iter_mut().zip(&blocks) {
                    let mut lanes = [0.0; LANES];
                    for (factor, digits) in factors.iter().zip(block) {
                        for lane in 0..LANES {
                            lanes[lane] += factor * digits[lane];
                        }
                    }
                    *sums = lanes;
                }
                with_carries(&sums.as_flattened()[..count], &mut bytes)
            },
        )
    };
    factors.iter().map(entry).collect()
}

/// For each list of factors, which are integers, Σ factorᵢ·rowᵢ. `None` if they are too long.
pub(crate) fn short_product(factors: &[&[f64]], rows: &[Vec<IBig>]) -> Option<Vec<Vec<IBig>>> {
    let are_short =
        factors.iter().all(|row| row.iter().map(|factor| factor.abs()).sum::<f64>() < LARGEST_SUM);
    let columns = are_short.then(|| transposed(rows))?;
    let products: Vec<Vec<IBig>> = columns.iter().par_map(|column| times_column(factors, column));
    Some(transposed(&products))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::combination;

    #[test]
    fn it_agrees_with_the_plain_sums() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut entry = |column: usize| (IBig::from(random.i64(..)) << (7 * column)) >> 63;
        let rows: Vec<Vec<IBig>> = (0..31).map(|_| (0..90).map(&mut entry).collect()).collect();
        let factors: Vec<i32> = rows.iter().map(|_| random.i32(..) / 2).collect();
        let plain = combination(&Vec::from_iter(factors.iter().map(|&factor| IBig::from(factor))), &rows);
        assert_eq!(
            short_product(&[&Vec::from_iter(factors.into_iter().map(f64::from))], &rows),
            Some(vec![plain])
        );
        assert_eq!(short_product(&[&[LARGEST_SUM]], &rows), None);
    }
}
