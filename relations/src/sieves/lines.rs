//! Runs the small primes along the rows of a rectangle.

use super::blocks::{MISSED_CELLS, Sums, sieve_line};

/// The root of a prime that divides whole rows, and is not sieved.
pub(super) const NO_ROOT: u32 = u32::MAX;

pub(super) struct Lines<'a> {
    primes: &'a [u32],
    logarithms: Vec<u8>,
    roots: Vec<u32>,
    /// Where each prime first divides in the current row, and in what is left of it.
    in_row: Vec<u32>,
    starts: Vec<[u32; 1]>,
    width: usize,
}

impl<'a> Lines<'a> {
    pub fn new(primes: &'a [u32], logarithms: &[u8], roots: &[u32], width: usize) -> Self {
        let roots = &roots[..primes.len()];
        Self {
            primes,
            logarithms: logarithms
                .iter()
                .zip(roots)
                .map(|(&own, &root)| if root == NO_ROOT { 0 } else { own })
                .collect(),
            roots: roots.iter().map(|&root| if root == NO_ROOT { 0 } else { root }).collect(),
            in_row: primes.iter().map(|prime| width as u32 / 2 % prime).collect(),
            starts: vec![[0]; primes.len()],
            width,
        }
    }

    /// Starts the sums of the block at this offset, which follows the last one.
    #[inline(always)]
    pub fn sieve(&mut self, sums: &mut Sums, length: usize, offset: usize) {
        sums[..length].fill(0);
        let line = self.width.min(length);
        for start in (0..length).step_by(line) {
            if (offset + start).is_multiple_of(self.width) {
                let lanes = self.in_row.iter_mut().zip(&mut self.starts).zip(&self.roots).zip(self.primes);
                for (((in_row, start), &root), &prime) in lanes {
                    *in_row = (*in_row + root).min((*in_row + root).wrapping_sub(prime));
                    *start = [*in_row];
                }
            }
            // The misses of the last line have landed here.
            sums[start..][..MISSED_CELLS as usize].fill(0);
            sieve_line(sums, start..start + line, self.primes, &self.logarithms, &mut self.starts);
        }
    }
}
