//! Establishes an integer that is at least the floor of Minkowski's or of Zimmert's bound, however long.

use classbound_core::constants::LN_2;
use classbound_core::{Ball, Invariants, Real};
use dashu_base::{BitTest, SquareRoot};
use dashu_int::UBig;

use crate::{Error, ErrorKind};

/// Beyond this, the digits of π alone take seconds.
const LONGEST_DISCRIMINANT: usize = 1 << 20;

/// max(1, ⌊(n!/nⁿ)·(4/π)^r₂·√Δ⌋). Every rounding is upwards, 128 bits below the units.
pub(crate) fn minkowski(field: &Invariants, discriminant: &UBig) -> Result<UBig, Error> {
    if discriminant.bit_len() > LONGEST_DISCRIMINANT {
        return Err(Error::new(
            ErrorKind::Limit,
            "Minkowski's bound is limited to discriminants of 2^20 bits",
        ));
    }
    let (degree, exponent) = (field.degree(), 2 * field.complex_places());
    let factorial: UBig = (1..=degree).map(UBig::from).product();
    let mut square = factorial.sqr() * discriminant;
    if exponent > 0 {
        let bits = discriminant.bit_len() / 2 + 160;
        let base = (UBig::from(4_u8) << (2 * bits)) / scaled_pi_from_below(bits) + 1_u8;
        let times = |a: &UBig, b: &UBig| ((a * b) >> bits) + 1_u8;
        let power = (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
            let power = times(&power, &power);
            if exponent >> bit & 1 == 1 { times(&power, &base) } else { power }
        });
        square = times(&square, &power);
    }
    Ok((square / UBig::from(degree).pow(2 * degree as usize)).sqrt().max(UBig::ONE))
}

/// max(1, ⌊e^(−c)·√Δ⌋), with the factor rounded upwards to 50 bits.
pub(crate) fn zimmert(field: &Invariants, discriminant: &UBig) -> UBig {
    let log = -field.zimmert_constant() * 2.0;
    let exponent = (log.approx() / std::f64::consts::LN_2).floor() - 50.0;
    let square = discriminant * ((log - Ball::constant(LN_2) * exponent).exp().upper().ceil() as u64);
    let square = if exponent < 0.0 { square >> -exponent as usize } else { square << exponent as usize };
    square.sqrt().max(UBig::ONE)
}

/// At most π·2^`bits`, and within 4 of it: a partial sum of π = 2 Σ k!/(2k + 1)!!, whose terms halve.
fn scaled_pi_from_below(bits: usize) -> UBig {
    /// The terms in (`after`, `through`] over the one before them: (numerator of the last, denominator, sum).
    fn split(after: usize, through: usize) -> (UBig, UBig, UBig) {
        if through == after + 1 {
            return (through.into(), (2 * through + 1).into(), through.into());
        }
        let middle = after.midpoint(through);
        let (left, right) = (split(after, middle), split(middle, through));
        (&left.0 * right.0, left.1 * &right.1, left.2 * right.1 + left.0 * right.2)
    }
    let (_, denominator, sum) = split(0, bits);
    ((sum + &denominator) << (bits + 1)) / denominator
}
