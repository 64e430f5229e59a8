//! Squares of polynomials in lanes, in square tiles of four coefficients that stay in registers.
//!
//! The tiles of one antidiagonal add into the same seven sums. The lower four are then complete, and the upper
//! ones carry over to the next antidiagonal.

use super::residues::{Floats, Lanes};
use super::simd::Simd;

pub(super) const TILE: usize = 4;

struct Antidiagonal<L: Lanes> {
    lanes: L,
    low: [L::Sum; TILE],
    high: [L::Sum; TILE],
    /// Second sums for the three middle positions of a tile, whose chains would outlast it. Sums of two words are busy enough
    /// without them, and need the registers.
    spare: [L::Sum; 3],
}

impl<L: Lanes> Antidiagonal<L> {
    #[inline(always)]
    fn new(lanes: L) -> Self {
        Self { lanes, low: [lanes.empty(); TILE], high: [lanes.empty(); TILE], spare: [lanes.empty(); 3] }
    }

    #[inline(always)]
    fn at(&mut self, position: usize) -> &mut L::Sum {
        if position < TILE { &mut self.low[position] } else { &mut self.high[position - TILE] }
    }

    #[inline(always)]
    fn add_term(&mut self, i: usize, j: usize, a: L::Factor, b: Floats<L>) {
        let lanes = self.lanes;
        let sum = if L::IS_NARROW && i % 2 == 1 && (2..5).contains(&(i + j)) {
            &mut self.spare[i + j - 2]
        } else {
            self.at(i + j)
        };
        *sum = lanes.add_multiple(*sum, a, b);
    }

    #[inline(always)]
    fn add_tile(&mut self, a: &[L::Factor; TILE], b: &[Floats<L>; TILE]) {
        for (i, &a) in a.iter().enumerate() {
            for (j, &b) in b.iter().enumerate() {
                self.add_term(i, j, a, b);
            }
        }
    }

    #[inline(always)]
    fn add_square(&mut self, a: &[Floats<L>; TILE], doubled: &[L::Factor; TILE]) {
        for i in 0..TILE {
            for j in 0..TILE {
                if i <= j {
                    self.add_term(i, j, if i == j { self.lanes.factor(a[i]) } else { doubled[i] }, a[j]);
                }
            }
        }
    }

    /// The finished sums.
    #[inline(always)]
    fn advance(&mut self) -> [L::Sum; TILE] {
        if L::IS_NARROW {
            for (k, spare) in
                std::mem::replace(&mut self.spare, [self.lanes.empty(); 3]).into_iter().enumerate()
            {
                *self.at(k + 2) = self.lanes.merge(*self.at(k + 2), spare);
            }
        }
        std::mem::replace(&mut self.low, std::mem::replace(&mut self.high, [self.lanes.empty(); TILE]))
    }
}

/// Writes the 2n sums of a², the last of which is empty. `doubled` is scratch space.
#[inline(always)]
pub(super) fn square<L: Lanes>(lanes: L, a: &[Floats<L>], doubled: &mut [L::Factor], output: &mut [L::Sum]) {
    for (twice, &once) in doubled.iter_mut().zip(a) {
        *twice = lanes.factor(lanes.simd().add(once, once));
    }
    let (a, doubled, output) =
        (a.as_chunks::<TILE>().0, doubled.as_chunks::<TILE>().0, output.as_chunks_mut::<TILE>().0);
    let mut sums = Antidiagonal::new(lanes);
    for (index, output) in output.iter_mut().enumerate() {
        let (first, end) = ((index + 1).saturating_sub(a.len()), index.div_ceil(2));
        if first < end {
            for (left, right) in doubled[first..end].iter().zip(a[..=index - first].iter().rev()) {
                sums.add_tile(left, right);
            }
        }
        if index % 2 == 0 {
            sums.add_square(&a[index / 2], &doubled[index / 2]);
        }
        *output = sums.advance();
    }
}
