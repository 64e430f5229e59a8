//! Establishes an integer that is at least the floor of Minkowski's or of Zimmert's bound, however long.

use classbound_arith::Error;
use classbound_core::constants::LN_2;
use classbound_core::{Ball, Invariants, Real};
use dashu_base::{BitTest, SquareRoot};
use dashu_int::UBig;

/// Beyond this, the digits of π alone take seconds.
const LONGEST_DISCRIMINANT: usize = 1 << 20;

/// max(1, ⌊(n!/nⁿ)·(4/π)^r₂·√Δ⌋). Every rounding is upwards, 128 bits below the units.
pub(crate) fn minkowski(field: &Invariants, discriminant: &UBig) -> Result<UBig, Error> {
    if discriminant.bit_len() > LONGEST_DISCRIMINANT {
        return Err(Error::limit("Minkowski's bound is limited to discriminants of 2^20 bits"));
    }
    let degree = field.degree();
    let factorial: UBig = (1..=degree).map(UBig::from).product();

    let mut square = factorial.sqr() * discriminant;
    if field.complex_places() > 0 {
        let bits = discriminant.bit_len() / 2 + 160;
        square = ((square * power_of_four_over_pi(2 * field.complex_places(), bits)) >> bits) + 1_u8;
    }
    let square = square / UBig::from(degree).pow(2 * degree as usize);
    Ok(square.sqrt().max(UBig::ONE))
}

/// max(1, ⌊e^(−c)·√Δ⌋), with the factor rounded upwards to 50 bits.
pub(crate) fn zimmert(field: &Invariants, discriminant: &UBig) -> UBig {
    let log_factor = -field.zimmert_constant() * 2.0;
    let exponent = (log_factor.approx() / std::f64::consts::LN_2).floor() - 50.0;
    let mantissa = (log_factor - Ball::constant(LN_2) * exponent).exp().upper().ceil() as u64;

    let square = discriminant * mantissa;
    let square = if exponent < 0.0 { square >> -exponent as usize } else { square << exponent as usize };
    square.sqrt().max(UBig::ONE)
}

/// At least (4/π)^`exponent`·2^`bits`, for a positive exponent.
fn power_of_four_over_pi(exponent: u32, bits: usize) -> UBig {
    let base = (UBig::from(4_u8) << (2 * bits)) / scaled_pi_from_below(bits) + 1_u8;
    let times = |a: &UBig, b: &UBig| ((a * b) >> bits) + 1_u8;
    (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
        let square = times(&power, &power);
        if exponent >> bit & 1 == 1 { times(&square, &base) } else { square }
    })
}

/// Consecutive terms of Σ k!/(2k + 1)!!, divided by the term before them, over one denominator.
struct Terms {
    last: UBig,
    sum: UBig,
    denominator: UBig,
}

impl Terms {
    /// Those with `after` < k ≤ `through`.
    fn between(after: usize, through: usize) -> Self {
        if through == after + 1 {
            return Self { last: through.into(), sum: through.into(), denominator: (2 * through + 1).into() };
        }
        let middle = after.midpoint(through);
        let left = Self::between(after, middle);
        let right = Self::between(middle, through);
        Self {
            sum: left.sum * &right.denominator + &left.last * right.sum,
            last: left.last * right.last,
            denominator: left.denominator * right.denominator,
        }
    }
}

/// At most π·2^`bits`, and within 4 of it: a partial sum of π = 2 Σ k!/(2k + 1)!!, whose terms halve.
fn scaled_pi_from_below(bits: usize) -> UBig {
    let Terms { sum, denominator, .. } = Terms::between(0, bits);
    ((sum + &denominator) << (bits + 1)) / denominator
}
