//! Establishes combinations of the rows of one matrix, in words where its entries and the factors are short.

use dashu_int::IBig;

use super::{combination, longest};
use crate::lanes::vectorised;

pub struct Rows {
    long: Vec<Vec<IBig>>,
    /// The same, if every entry is short.
    short: Option<Vec<Vec<i32>>>,
}

impl Rows {
    pub fn new(long: Vec<Vec<IBig>>) -> Self {
        let short_row = |row: &Vec<IBig>| row.iter().map(|entry| i32::try_from(entry).ok()).collect();
        Self { short: long.iter().map(short_row).collect(), long }
    }

    pub fn all(&self) -> &[Vec<IBig>] {
        &self.long
    }

    /// Σ factorᵢ·rowᵢ.
    pub fn combination(&self, factors: &[IBig]) -> Vec<IBig> {
        // The sum of the products with entries of 31 bits must fit in a word.
        let most_bits = 31 - self.long.len().next_power_of_two().ilog2() as usize;
        let Some(rows) = self.short.as_ref().filter(|_| longest(factors) <= most_bits) else {
            return combination(factors, &self.long);
        };
        let factors = factors.iter().map(|factor| i32::try_from(factor).unwrap_or_default());
        let mut sums = vec![0_i64; rows.first().map_or(0, Vec::len)];
        vectorised(
            #[inline(always)]
            || {
                for (factor, row) in factors.zip(rows).filter(|term| term.0 != 0) {
                    for (sum, &entry) in sums.iter_mut().zip(row) {
                        *sum += i64::from(factor) * i64::from(entry);
                    }
                }
            },
        );
        sums.into_iter().map(IBig::from).collect()
    }
}
