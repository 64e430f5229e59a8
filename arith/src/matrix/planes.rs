//! Many sums of the same long rows with short factors, in vector lanes.

use dashu_int::IBig;

use super::volume::integer_dot;
use super::{longest, transposed};
use crate::lanes::vectorised;

/// With factors up to [`MAX_ENTRY`](super::MAX_ENTRY) and [`MAX_ROWS`](super::MAX_ROWS) rows, no sum overflows.
const DIGIT_BITS: usize = 25;

/// Each column of a matrix, cut into digits with the most significant first.
pub struct Planes(Vec<Vec<Vec<i32>>>);

impl Planes {
    pub fn new(rows: &[Vec<IBig>]) -> Self {
        let planes = |column: Vec<IBig>| {
            let count = longest(&column).div_ceil(DIGIT_BITS);
            let digit = |place: usize, entry: &IBig| {
                let size = (entry * entry.signum()) >> (place * DIGIT_BITS);
                i32::try_from((size % (1_i32 << DIGIT_BITS)) * entry.signum()).unwrap_or_default()
            };
            (0..count).rev().map(|place| column.iter().map(|entry| digit(place, entry)).collect()).collect()
        };
        Self(transposed(rows).into_iter().map(planes).collect())
    }

    /// Σ factorᵢ·rowᵢ.
    pub fn combination(&self, factors: &[i32]) -> Vec<IBig> {
        let entry = |planes: &Vec<Vec<i32>>| {
            let dots = planes.iter().map(|plane| {
                vectorised(
                    #[inline(always)]
                    || integer_dot(factors, plane),
                )
            });
            dots.fold(IBig::ZERO, |sum, dot| (sum << DIGIT_BITS) + dot)
        };
        self.0.iter().map(entry).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::{MAX_ENTRY, combination};

    #[test]
    fn it_agrees_with_the_plain_sum() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut entry = |column: usize| (IBig::from(random.i64(..)) << (9 * column)) >> 60;
        let rows: Vec<Vec<IBig>> = (0..40).map(|_| (0..20).map(&mut entry).collect()).collect();
        let factors: Vec<i32> = (0..40).map(|_| random.i32(-MAX_ENTRY..=MAX_ENTRY)).collect();
        let long: Vec<IBig> = factors.iter().map(|&factor| factor.into()).collect();
        assert_eq!(Planes::new(&rows).combination(&factors), combination(&long, &rows));
    }
}
