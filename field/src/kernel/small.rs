//! Establishes X^q modulo a polynomial of low degree, by the steps of [`recurrence`](super::recurrence) in straight-line code.

use classbound_arith::lanes::digits::{Powers, blank_powers};
use classbound_arith::lanes::{Floats, Lanes, Simd, short_gcd};

use super::frobenius::{Bit, Coefficients, Exponents};
use super::recurrence::{alternated, first_window, to_remainder};
use super::{Batch, Job, SUSPECT};

const LARGEST_DEGREE: usize = 10;

/// Repeats a block for each index below a constant. The compiler gives up on unrolling loops this large.
macro_rules! unrolled {
    ($index:ident < $end:expr, $body:block) => {
        unrolled!($index < $end, $body, 0 1 2 3 4 5 6 7 8 9)
    };
    ($index:ident < $end:expr, $body:block, $($value:literal)*) => {$(
        if const { $value < $end } {
            let $index: usize = $value;
            $body
        }
    )*};
}

/// The kernel for degree `N`.
pub(super) struct Small<'a, const N: usize>(pub &'a Coefficients);

impl<const N: usize> Job for Small<'_, N> {
    /// The second holds the t of each halving.
    type Scratch<L: Lanes> = (Powers<L>, Vec<[L::Factor; N]>);

    fn terms(&self) -> usize {
        const { assert!(N <= LARGEST_DEGREE) };
        N + 1
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Self::Scratch<L> {
        (blank_powers(lanes), Vec::new())
    }

    #[inline(always)]
    fn count<L: Lanes>(
        &self,
        lanes: L,
        batch: Batch<'_>,
        (powers, levels): &mut Self::Scratch<L>,
    ) -> Floats<L> {
        let (simd, zero, exponents) =
            (lanes.simd(), lanes.constant(0.0), Exponents::new(lanes, batch.sizes, N));
        let (mut modulus, mut recurrence, mut ends) = ([zero; N], [zero; N], [zero; N]);
        let suspect = self.0.reduce(lanes, &mut modulus, powers);
        unrolled!(k < N, {
            recurrence[k] = modulus[N - 1 - k];
        });
        levels.resize(exponents.bits_left, [lanes.factor(zero); N]);
        for level in levels.iter_mut() {
            recurrence = halved(lanes, recurrence, level);
        }
        // An array that is indexed at run time must live in memory. So the two ends get copies, and the loops keep registers.
        first_window::<L, 1>(lanes, &{ recurrence }, exponents.leading, &mut ends);
        let mut window = ends;
        for (position, level) in levels.iter().enumerate().rev() {
            window = doubled(lanes, window, level, exponents.bit(position));
        }
        ends = window;
        to_remainder::<L, 1>(lanes, &modulus, &mut [zero; N], &mut ends);
        let (mut first, mut second) = ([zero; LARGEST_DEGREE + 1], [zero; LARGEST_DEGREE + 1]);
        let count = short_gcd::<L, false>(lanes, &modulus, &ends, &mut first[..=N], &mut second[..=N]);
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}

/// At place k, the t at place i meets the c at place 2k − i.
#[inline(always)]
fn halved<L: Lanes, const N: usize>(lanes: L, c: [Floats<L>; N], t: &mut [L::Factor; N]) -> [Floats<L>; N] {
    let mut result = c;
    unrolled!(k < N, {
        t[k] = alternated(lanes, k, c[k]);
        let mut half = if 2 * k + 1 < N { lanes.start(c[(2 * k + 1) % N]) } else { lanes.empty() };
        for i in (2 * k + 1).saturating_sub(N)..k {
            half = lanes.add_multiple(half, t[i], c[2 * k - i]);
        }
        let twice = if k + 1 < N { lanes.merge(half, half) } else { half };
        result[k] = lanes.reduce(lanes.add_multiple(twice, t[k], c[k]));
    });
    result
}

#[inline(always)]
fn doubled<L: Lanes, const N: usize>(
    lanes: L,
    window: [Floats<L>; N],
    t: &[L::Factor; N],
    bit: Bit<L>,
) -> [Floats<L>; N] {
    let (mut upper, mut result) = ([lanes.empty(); N], window);
    unrolled!(k < N, {
        upper[k] = term(lanes, &window, t, k);
    });
    let mut lower = [term(lanes, &window, t, N); N];
    unrolled!(k < N - 1, {
        lower[k] = upper[k + 1];
    });
    match bit {
        Bit::None => {}
        Bit::All => lower = upper,
        Bit::Some(mask) => {
            unrolled!(k < N, {
                lower[k] = lanes.select(mask, upper[k], lower[k]);
            });
        }
    }
    unrolled!(k < N, {
        result[k] = lanes.reduce(lower[k]);
    });
    result
}

/// The r at this place.
#[inline(always)]
fn term<L: Lanes, const N: usize>(
    lanes: L,
    window: &[Floats<L>; N],
    t: &[L::Factor; N],
    place: usize,
) -> L::Sum {
    let mut sum = if place % 2 == 1 { lanes.start(window[place / 2]) } else { lanes.empty() };
    for j in 0..(N + 1 - place % 2) / 2 {
        sum = lanes.add_multiple(sum, t[2 * j + place % 2], window[place.div_ceil(2) + j]);
    }
    sum
}
