//! Establishes a ball around the norm of an element, from its values at the infinite places.
//!
//! The norm is the product of the real values and of the squared moduli of the complex ones. Balls multiply themselves, so what
//! must be shown is that each real coordinate lies in its ball. Let the unit be u = 2^(`reach_bits` − 126).
//!
//! 1. The coordinates of the basis are within 4·2⁻¹²⁸. So those of Σ cⱼ·ωⱼ, summed exactly, are within 4·Σ|cⱼ|·2⁻¹²⁸. A shift to the
//!    unit u rounds down by less than u. A [`Row`] keeps a power of 2 above the first error, plus 1, and one above its values.
//! 2. For factors fᵢ, the sums S = Σ|fᵢ|·sizeᵢ and E = Σ|fᵢ|·errorᵢ have only positive terms, and at most 4096 of them. So `f64` has
//!    each within a factor 1 ± 2⁻⁴⁰. If it finds S < 2¹²⁶, every partial sum of Σ fᵢ·valueᵢ is below 2¹²⁷, and is exact in `i128`. A
//!    row that does not fit in `i128` has a size of at least 2¹²⁸, so its factor is then zero.
//! 3. That sum loses its last 23 bits, which rounds it down by less than 2²³. The rest is two pieces of 52 bits. Each is exact in
//!    `f64`, and stays so under powers of 2, since u ≥ 2⁻¹²⁶. Their sum is exact in double-double.
//! 4. So the coordinate is within (E + 2²³ − 1)·u. The radius is (2·E + 2²³)·u as `f64` finds it, and the excess of E + 1 is far
//!    more than that rounding. If anything overflows, the radius is not finite, and [`Norms::only_integer`] refuses the ball.

use classbound_arith::integer::scaled_float;
use classbound_arith::matrix::combination;
use classbound_core::{Ball, Double};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Element;
use super::roots::FRACTION_BITS;

/// The bits of a value in fixed point, apart from its sign.
const WIDTH: usize = 126;
/// A value keeps two pieces of this many bits, each exact in `f64`.
const PIECE: usize = 52;
/// The bits below those.
const DROPPED: usize = WIDTH + 1 - 2 * PIECE;

/// An element has n real coordinates: its values at the real places, then its real and imaginary parts at the complex ones.
pub struct Embeddings {
    pub real_places: usize,
    /// The coordinates of each element of the basis, in units of 2⁻¹²⁸ and within 4 of them.
    pub(super) fixed: Vec<Vec<IBig>>,
}

impl Embeddings {
    /// The coordinates of an element, with the complex ones weighted so that its length is the usual one.
    pub fn rough(&self, element: &[IBig]) -> Vec<f64> {
        let weighted = |(k, value): (usize, &IBig)| {
            scaled_float(value, -(FRACTION_BITS as i32))
                * if k < self.real_places { 1.0 } else { std::f64::consts::SQRT_2 }
        };
        combination(element, &self.fixed).iter().enumerate().map(weighted).collect()
    }

    /// For combinations of `elements` whose terms have coordinates that add up to less than 2^`reach_bits`.
    pub fn norms(&self, elements: &[Element], reach_bits: usize) -> Norms {
        let (shift, mut rows) = (FRACTION_BITS + reach_bits - WIDTH, Vec::new());
        for element in elements {
            let values: Vec<IBig> =
                combination(element, &self.fixed).into_iter().map(|value| value >> shift).collect();
            let inherited: UBig = element.iter().map(|coordinate| coordinate.unsigned_abs() * 4_u8).sum();
            let bits = values.iter().map(|value| value.unsigned_abs().bit_len()).max().unwrap_or(0);
            rows.push(Row {
                values: values.iter().map(|value| i128::try_from(value).unwrap_or_default()).collect(),
                size: libm::scalbn(1.0, bits as i32),
                error: libm::scalbn(1.0, (inherited >> shift).bit_len() as i32) + 1.0,
            });
        }
        Norms {
            real_places: self.real_places,
            rows,
            unit: libm::scalbn(1.0, reach_bits as i32 - WIDTH as i32),
        }
    }
}

/// The coordinates of an element, in fixed point.
struct Row {
    values: Vec<i128>,
    /// A bound on their size. They mean nothing if it passes 2¹²⁶.
    size: f64,
    /// A bound on their error.
    error: f64,
}

/// The norms of the combinations of some elements.
pub struct Norms {
    real_places: usize,
    rows: Vec<Row>,
    unit: f64,
}

impl Norms {
    /// A ball around the norm of Σ factorᵢ·elementᵢ, or `None` beyond the reach.
    #[inline]
    pub fn of(&self, factors: &[i64]) -> Option<Ball<Double>> {
        let (mut size, mut error) = (0.0, 0.0);
        for (&factor, row) in factors.iter().zip(&self.rows) {
            (size, error) =
                (size + (factor as f64).abs() * row.size, error + (factor as f64).abs() * row.error);
        }
        // That leaves a factor of 2 for the rounding of this sum, so the integers below cannot overflow.
        if size.is_nan() || size >= (1_u128 << WIDTH) as f64 {
            return None;
        }
        let radius = (2.0 * error + (1_u64 << DROPPED) as f64) * self.unit;
        let coordinate = |k: usize| {
            let sum: i128 =
                factors.iter().zip(&self.rows).map(|(&factor, row)| i128::from(factor) * row.values[k]).sum();
            let high = (sum >> (DROPPED + PIECE)) as i64 as f64 * (1_u128 << (DROPPED + PIECE)) as f64;
            let low = ((sum >> DROPPED) as i64 & ((1 << PIECE) - 1)) as f64 * (1_u64 << DROPPED) as f64;
            Ball::new(Double::new(high * self.unit, low * self.unit), radius)
        };
        let squared_modulus = |k: usize| {
            let (real, imaginary) = (coordinate(k), coordinate(k + 1));
            real * real + imaginary * imaginary
        };
        let complex = (self.real_places..self.rows[0].values.len()).step_by(2).map(squared_modulus);
        (0..self.real_places).map(coordinate).chain(complex).reduce(|product, factor| product * factor)
    }

    /// The size of the one integer in a ball that is known to hold one.
    ///
    /// With a radius below 1/4 it is the integer nearest to the midpoint, whose two words are below 2¹⁰⁰ and 2⁴⁸. Their whole
    /// parts are added as integers. Their fractions add up to between −1 and 2, with an error of 2⁻⁵⁰ at most. That cannot change
    /// the rounding, since the midpoint is at least 1/4 away from any tie.
    #[inline]
    pub fn only_integer(ball: Ball<Double>) -> Option<u128> {
        let middle = if ball.midpoint().high() < 0.0 { -ball.midpoint() } else { ball.midpoint() };
        if !(ball.radius() < 0.25 && middle.high() < 1e30) {
            return None;
        }
        let (high, low) = (middle.high(), middle.low() as i64);
        let (whole, fraction) = if high < 9e18 {
            (u128::from(high as i64 as u64), high - high as i64 as f64)
        } else {
            (high as u128, 0.0)
        };
        let rest = fraction + (middle.low() - low as f64);
        whole.checked_add_signed((low + (rest + 2.5) as i64 - 2).into())
    }
}
