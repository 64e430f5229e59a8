//! LLL in `f64` on Gram–Schmidt data. It only proposes: callers use the exact transformation, whatever its quality.
//!
//! No operation is fused or reordered, so every processor gives the same basis.

use classbound_core::dot;

use crate::lanes::ROUNDER;

const LOVASZ: f64 = 0.9;
/// A vector that is shorter than another by this factor, squared, is lost in the other's rounding.
const NEGLIGIBLE: f64 = 1e-24;
/// Below this, row operations on integers in `f64` are exact.
const LARGEST_ENTRY: f64 = (1_u64 << 50) as f64;

/// Rounds to the nearest integer, for a number below 2⁵¹. `f64::round` is a call on plain x86-64.
#[inline(always)]
pub fn nearest(value: f64) -> f64 {
    (value + ROUNDER) - ROUNDER
}

/// A basis of a sublattice of the lattice that it started as.
#[derive(Clone)]
pub struct Reduced {
    size: usize,
    /// μᵢⱼ for j < i, by rows.
    ratios: Vec<f64>,
    /// The squared lengths of the orthogonal vectors.
    pub lengths: Vec<f64>,
    /// The basis in terms of the first one, by rows. Its entries are integers.
    pub transform: Vec<f64>,
    /// So many vectors at the start keep their place.
    pub pinned: usize,
}

#[inline(always)]
fn subtract_row(
    matrix: &mut [f64],
    size: usize,
    (target, source): (usize, usize),
    factor: f64,
    width: usize,
) {
    let (above, below) = matrix.split_at_mut(target * size);
    for (entry, subtracted) in below[..width].iter_mut().zip(&above[source * size..]) {
        *entry -= factor * subtracted;
    }
}

impl Reduced {
    /// The basis with these rows, as it is.
    pub fn new(rows: &[Vec<f64>]) -> Self {
        let size = rows.len();
        let mut this = Self {
            size,
            ratios: vec![0.0; size * size],
            lengths: Vec::new(),
            transform: vec![0.0; size * size],
            pinned: 0,
        };
        let mut orthogonal: Vec<Vec<f64>> = Vec::new();
        for (i, row) in rows.iter().enumerate() {
            let (mut rest, length) = (row.clone(), dot(row, row));
            for (j, earlier) in orthogonal.iter().enumerate() {
                let ratio = dot(&rest, earlier) / this.lengths[j];
                rest.iter_mut().zip(earlier).for_each(|(entry, subtracted)| *entry -= ratio * subtracted);
                this.ratios[i * size + j] = if this.lengths[j] < NEGLIGIBLE * length { 0.0 } else { ratio };
            }
            this.lengths.push(dot(&rest, &rest));
            this.transform[i * size + i] = 1.0;
            orthogonal.push(rest);
        }
        this
    }

    pub fn ratio(&self, row: usize, column: usize) -> f64 {
        self.ratios[row * self.size + column]
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.transform.chunks_exact(self.size)
    }

    pub fn largest_entry(&self) -> f64 {
        self.transform.iter().fold(0.0, |largest, entry| entry.abs().max(largest))
    }

    /// Whether the transformation is small enough to have stayed exact.
    pub(super) fn is_exact(&self) -> bool {
        self.transform.iter().all(|entry| entry.abs() < LARGEST_ENTRY)
    }

    /// Passes to the vectors on which a linear form vanishes modulo a prime. `values` are its values on the basis, each
    /// divided by the first that is not zero.
    pub fn restrict(&mut self, values: &[f64], prime: f64) {
        let size = self.size;
        let Some(first) = values.iter().position(|&value| value != 0.0) else { return };
        for (row, &value) in values.iter().enumerate().skip(first + 1) {
            subtract_row(&mut self.transform, size, (row, first), value, size);
            subtract_row(&mut self.ratios, size, (row, first), value, first);
            self.ratios[row * size + first] = (self.ratios[row * size + first] - value) / prime;
        }
        self.transform[first * size..][..size].iter_mut().for_each(|entry| *entry *= prime);
        self.ratios[first * size..][..first].iter_mut().for_each(|ratio| *ratio *= prime);
        self.lengths[first] *= prime * prime;
    }

    #[inline(always)]
    fn shorten(&mut self, row: usize, by: usize) -> bool {
        let (size, ratio) = (self.size, self.ratios[row * self.size + by]);
        if ratio.abs() > 0.51 {
            let quotient = nearest(ratio);
            subtract_row(&mut self.transform, size, (row, by), quotient, size);
            subtract_row(&mut self.ratios, size, (row, by), quotient, by);
            self.ratios[row * size + by] -= quotient;
        }
        ratio.abs() < LARGEST_ENTRY
    }

    #[inline(always)]
    fn swap(&mut self, row: usize) {
        let (size, ratio) = (self.size, self.ratios[row * self.size + row - 1]);
        let length = self.lengths[row] + ratio * ratio * self.lengths[row - 1];
        let share = self.lengths[row - 1] / length;
        (self.lengths[row - 1], self.lengths[row]) = (length, self.lengths[row] * share);
        for (matrix, width) in [(&mut self.transform, size), (&mut self.ratios, row - 1)] {
            let (above, below) = matrix.split_at_mut(row * size);
            above[(row - 1) * size..][..width].swap_with_slice(&mut below[..width]);
        }
        self.ratios[row * size + row - 1] = ratio * share;
        for later in self.ratios[(row + 1) * size..].chunks_exact_mut(size) {
            let old = later[row];
            later[row] = later[row - 1] - ratio * old;
            later[row - 1] = old + ratio * share * later[row];
        }
    }

    /// Makes a primitive combination of the rows from `first` on the row at that place, by Euclid's algorithm on its factors.
    pub(super) fn insert(&mut self, first: usize, mut factors: Vec<f64>) {
        let size = self.size;
        for row in (first + 1..factors.len()).rev() {
            while factors[row] != 0.0 {
                let quotient = nearest(factors[row - 1] / factors[row]);
                subtract_row(&mut self.transform, size, (row, row - 1), -quotient, size);
                subtract_row(&mut self.ratios, size, (row, row - 1), -quotient, row - 1);
                self.ratios[row * size + row - 1] += quotient;
                factors[row - 1] -= quotient * factors[row];
                self.swap(row);
                factors.swap(row - 1, row);
            }
        }
    }

    /// Says whether it ended with the transformation small enough to have stayed exact.
    #[inline(always)]
    pub fn reduce(&mut self) -> bool {
        let (mut row, mut is_sound) = (1, true);
        for _ in 0..200 * self.size * self.size {
            if row >= self.size {
                return is_sound && self.is_exact();
            }
            is_sound &= self.shorten(row, row - 1);
            let ratio = self.ratios[row * self.size + row - 1];
            if row > self.pinned && self.lengths[row] < (LOVASZ - ratio * ratio) * self.lengths[row - 1] {
                self.swap(row);
                row = (row - 1).max(1);
            } else {
                for by in (0..row - 1).rev() {
                    is_sound &= self.shorten(row, by);
                }
                row += 1;
            }
        }
        false
    }
}
