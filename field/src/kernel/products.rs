//! Products of polynomials in lanes, in square tiles of `B` coefficients that stay in registers.
//!
//! The tiles of one antidiagonal add into the same 2B − 1 sums. The lower B are then complete, and the upper
//! ones carry over to the next antidiagonal.

use super::lanes::{Floats, Lanes};
use super::simd::Simd;

struct Antidiagonal<L: Lanes, const B: usize> {
    lanes: L,
    low: [L::Sum; B],
    high: [L::Sum; B],
}

impl<L: Lanes, const B: usize> Antidiagonal<L, B> {
    #[inline(always)]
    fn new(lanes: L) -> Self {
        Self { lanes, low: [lanes.empty(); B], high: [lanes.empty(); B] }
    }

    #[inline(always)]
    fn add_term(&mut self, position: usize, a: Floats<L>, b: Floats<L>) {
        let sum = if position < B { &mut self.low[position] } else { &mut self.high[position - B] };
        *sum = self.lanes.add_product(*sum, a, b);
    }

    /// Adds the terms of a·b below x^`END`.
    #[inline(always)]
    fn add_tile<const WHOLE: bool>(&mut self, a: &[Floats<L>; B], b: &[Floats<L>; B]) {
        for (i, &a) in a.iter().enumerate() {
            for (j, &b) in b.iter().enumerate() {
                if WHOLE || i + j < B {
                    self.add_term(i + j, a, b);
                }
            }
        }
    }

    #[inline(always)]
    fn add_square(&mut self, a: &[Floats<L>; B], doubled: &[Floats<L>; B]) {
        for i in 0..B {
            for j in 0..B {
                if i <= j {
                    self.add_term(i + j, if i == j { a[i] } else { doubled[i] }, a[j]);
                }
            }
        }
    }

    /// The finished sums.
    #[inline(always)]
    fn advance(&mut self) -> [L::Sum; B] {
        std::mem::replace(&mut self.low, std::mem::replace(&mut self.high, [self.lanes.empty(); B]))
    }
}

/// Writes the 2n sums of a², the last of which is empty. `doubled` is scratch space.
#[inline(always)]
pub(super) fn square<L: Lanes, const B: usize>(lanes: L, a: &[Floats<L>], doubled: &mut [Floats<L>], output: &mut [L::Sum]) {
    for (twice, &once) in doubled.iter_mut().zip(a) {
        *twice = lanes.simd().add(once, once);
    }
    let (a, doubled, output) = (a.as_chunks::<B>().0, doubled.as_chunks::<B>().0, output.as_chunks_mut::<B>().0);
    let mut sums = Antidiagonal::<L, B>::new(lanes);
    for (index, output) in output.iter_mut().enumerate() {
        let (first, end) = ((index + 1).saturating_sub(a.len()), index.div_ceil(2));
        if first < end {
            for (left, right) in doubled[first..end].iter().zip(a[..=index - first].iter().rev()) {
                sums.add_tile::<true>(left, right);
            }
        }
        if index % 2 == 0 {
            sums.add_square(&a[index / 2], &doubled[index / 2]);
        }
        *output = sums.advance();
    }
}

/// Writes (a·b mod xⁿ) + `addend`, reduced. The addend may be empty.
#[inline(always)]
pub(super) fn low_product<L: Lanes, const B: usize>(lanes: L, a: &[Floats<L>], b: &[Floats<L>], addend: &[L::Sum], output: &mut [Floats<L>]) {
    let (a, b, addend) = (a.as_chunks::<B>().0, b.as_chunks::<B>().0, addend.as_chunks::<B>().0);
    let mut sums = Antidiagonal::<L, B>::new(lanes);
    for (index, output) in output.as_chunks_mut::<B>().0.iter_mut().enumerate() {
        if index + 1 < a.len() {
            for (left, right) in a.iter().zip(b[..=index].iter().rev()) {
                sums.add_tile::<true>(left, right);
            }
        } else {
            for (left, right) in a.iter().zip(b.iter().rev()) {
                sums.add_tile::<false>(left, right);
            }
        }
        let mut finished = sums.advance();
        if let Some(addend) = addend.get(index) {
            for k in 0..B {
                finished[k] = lanes.merge(finished[k], addend[k]);
            }
        }
        for k in 0..B {
            output[k] = lanes.reduce(finished[k]);
        }
    }
}
