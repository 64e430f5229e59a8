//! Establishes X^q modulo a polynomial of low degree, in straight-line code.
//!
//! The upper half of each square is folded down with a table of Xⁿ, …, X²ⁿ⁻¹ modulo f. That takes two
//! reductions for each coefficient where Barrett's method takes three, and at low degree they are half the work.

use classbound_arith::lanes::digits::{Powers, blank_powers};
use classbound_arith::lanes::{Floats, Lanes, Simd};

use super::frobenius::{Bit, Coefficients, Exponents, gcd_degree};
use super::{Batch, Job, SUSPECT};

const LARGEST_DEGREE: usize = 8;

/// Repeats a block for each index below a constant. The compiler gives up on unrolling loops this large.
macro_rules! unrolled {
    ($index:ident < $end:expr, $body:block) => {
        unrolled!($index < $end, $body, 0 1 2 3 4 5 6 7)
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
    type Scratch<L: Lanes> = (Powers<L>, [[Floats<L>; N]; N]);

    /// A coefficient of the square, and one from each row of the table.
    fn terms(&self) -> usize {
        const { assert!(N <= LARGEST_DEGREE) };
        2 * N
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Self::Scratch<L> {
        (blank_powers(lanes), [[lanes.constant(0.0); N]; N])
    }

    #[inline(always)]
    fn count<L: Lanes>(
        &self,
        lanes: L,
        batch: Batch<'_>,
        (powers, table): &mut Self::Scratch<L>,
    ) -> Floats<L> {
        let (simd, zero) = (lanes.simd(), lanes.constant(0.0));
        let suspect = self.0.reduce(lanes, &mut table[0], powers);
        for row in 1..N {
            for k in 0..N {
                let shifted = lanes.start(if k == 0 { zero } else { table[row - 1][k - 1] });
                table[row][k] = lanes.reduce(lanes.add_product(shifted, table[row - 1][N - 1], table[0][k]));
            }
        }
        let mut power = [zero; N];
        let exponents = Exponents::start(lanes, batch.sizes, &mut power);
        for position in (0..exponents.bits_left).rev() {
            power = step(lanes, power, exponents.bit(position), table);
        }
        power[1] = lanes.reduce(lanes.start(simd.sub(power[1], lanes.constant(1.0))));
        let (mut first, mut second) = ([zero; LARGEST_DEGREE + 1], [zero; LARGEST_DEGREE + 1]);
        let count = gcd_degree(lanes, &table[0], &power, &mut first[..=N], &mut second[..=N]);
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}

/// a², times X where the bit is set.
#[inline(always)]
fn step<L: Lanes, const N: usize>(
    lanes: L,
    a: [Floats<L>; N],
    bit: Bit<L>,
    table: &[[Floats<L>; N]; N],
) -> [Floats<L>; N] {
    let mut halves = [[lanes.empty(); N]; 2];
    let sums = halves.as_flattened_mut();
    unrolled!(i < N, {
        let doubled = lanes.simd().add(a[i], a[i]);
        unrolled!(j < N, {
            let factor = if i == j { a[i] } else { doubled };
            if i == 0 || j == N - 1 {
                sums[i + j] = lanes.product(factor, a[j]);
            } else if i <= j {
                sums[i + j] = lanes.add_product(sums[i + j], factor, a[j]);
            }
        });
    });
    let [mut low, mut high] = halves;
    let (mut below_low, mut below_high) = ([lanes.empty(); N], [low[N - 1]; N]);
    unrolled!(k < N - 1, {
        (below_low[k + 1], below_high[k + 1]) = (low[k], high[k]);
    });
    match bit {
        Bit::None => {}
        Bit::All => (low, high) = (below_low, below_high),
        Bit::Some(mask) => {
            unrolled!(k < N, {
                (low[k], high[k]) =
                    (lanes.select(mask, below_low[k], low[k]), lanes.select(mask, below_high[k], high[k]));
            });
        }
    }
    unrolled!(row < N, {
        let top = lanes.reduce(high[row]);
        unrolled!(k < N, {
            low[k] = lanes.add_product(low[k], top, table[row][k]);
        });
    });
    let mut result = a;
    unrolled!(k < N, {
        result[k] = lanes.reduce(low[k]);
    });
    result
}
