//! Squares of long polynomials in lanes, by Karatsuba's method.
//!
//! Code in lanes cannot recurse, so a loop walks the tree. It goes depth first, which keeps the work in the cache.

use super::products::{TILE, square};
use super::residues::{Floats, Lanes};
use super::simd::Simd;

/// A longer piece is halved. Short pieces also keep the sums narrow for larger primes.
const LONGEST_PIECE: usize = 48;
/// Each level adds up four numbers, and with primes up to 2³⁷ they stay below 2⁵⁰.
const MOST_LEVELS: usize = 6;

/// How a polynomial is cut: in half `levels` times, to pieces of this length.
#[derive(Clone, Copy)]
pub struct Cut {
    levels: usize,
    pub piece: usize,
}

impl Cut {
    pub fn new(length: usize) -> Self {
        let levels =
            (0..MOST_LEVELS).find(|&levels| length <= LONGEST_PIECE << levels).unwrap_or(MOST_LEVELS);
        Self { levels, piece: length.div_ceil(1 << levels).next_multiple_of(TILE) }
    }

    /// The length with its padding.
    #[inline(always)]
    fn length(self) -> usize {
        self.piece << self.levels
    }
}

pub struct Squarer<L: Lanes> {
    cut: Cut,
    /// The polynomial, and then the sum of two halves for each level.
    operands: Vec<Floats<L>>,
    /// The square of what is at a place of the operands is at twice that place.
    squares: Vec<Floats<L>>,
    doubled: Vec<L::Factor>,
    sums: Vec<L::Sum>,
}

impl<L: Lanes> Squarer<L> {
    #[inline(always)]
    pub fn new(lanes: L, cut: Cut) -> Self {
        let zero = lanes.constant(0.0);
        Self {
            cut,
            operands: vec![zero; 2 * cut.length()],
            squares: vec![zero; 4 * cut.length()],
            doubled: vec![lanes.factor(zero); cut.piece],
            sums: vec![lanes.empty(); 2 * cut.piece],
        }
    }

    /// The residues to square, and their last square, which is not reduced.
    #[inline(always)]
    pub fn operand_and_square(&mut self) -> (&mut [Floats<L>], &mut [Floats<L>]) {
        (&mut self.operands[..self.cut.length()], &mut self.squares[..2 * self.cut.length()])
    }

    /// For an operand that is zero from the place `used` on. Only 2·`used` terms of the square mean anything.
    #[inline(always)]
    pub fn square(&mut self, lanes: L, used: usize) {
        let piece = self.cut.piece;
        let levels = used.div_ceil(piece).next_power_of_two().ilog2() as usize;
        // For each level: where its operand starts, and how many of its three squares have been begun.
        let (mut starts, mut begun, mut level) = ([0; MOST_LEVELS + 1], [0; MOST_LEVELS + 1], 0);
        loop {
            let (start, length) = (starts[level], piece << (levels - level));
            let (half, spare) = (length / 2, 2 * self.cut.length() - length);
            if level < levels && begun[level] < 3 {
                if begun[level] == 2 {
                    self.add_halves(lanes, start, half, spare);
                }
                (starts[level + 1], begun[level + 1]) = ([start, start + half, spare][begun[level]], 0);
                begun[level] += 1;
                level += 1;
                continue;
            }
            if level == levels {
                self.square_piece(lanes, start);
            } else {
                self.combine(lanes, 2 * start, half, 2 * spare);
            }
            let Some(above) = level.checked_sub(1) else { return };
            level = above;
        }
    }

    #[inline(always)]
    fn add_halves(&mut self, lanes: L, start: usize, half: usize, target: usize) {
        let (earlier, sums) = self.operands.split_at_mut(target);
        let (low, high) = earlier[start..][..2 * half].split_at(half);
        for ((sum, &low), &high) in sums.iter_mut().zip(low).zip(high) {
            *sum = lanes.shorten(lanes.simd().add(low, high));
        }
    }

    #[inline(always)]
    fn square_piece(&mut self, lanes: L, start: usize) {
        square(lanes, &self.operands[start..][..self.cut.piece], &mut self.doubled, &mut self.sums);
        for (residue, &sum) in self.squares[2 * start..].iter_mut().zip(&self.sums) {
            *residue = lanes.reduce(sum);
        }
    }

    /// The squares of the two halves are in place. This adds the square of their sum, less both, in the middle.
    #[inline(always)]
    fn combine(&mut self, lanes: L, start: usize, half: usize, of_sum: usize) {
        let (simd, (earlier, of_sum)) = (lanes.simd(), self.squares.split_at_mut(of_sum));
        let ((of_low, of_high), (sum_low, sum_high)) =
            (earlier[start..][..4 * half].split_at_mut(2 * half), of_sum[..2 * half].split_at(half));
        let ((first, second), (third, fourth)) = (of_low.split_at_mut(half), of_high.split_at_mut(half));
        for k in 0..half {
            let shared = simd.sub(second[k], third[k]);
            second[k] = simd.add(simd.sub(sum_low[k], first[k]), shared);
            third[k] = simd.sub(simd.sub(sum_high[k], fourth[k]), shared);
        }
    }
}
