//! Quick logarithms in fixed point, for the searches. The checker has its own, which are some thirty times slower.
//!
//! Shifts and additions multiply a number by factors 1 + 2⁻ⁱ until it is nearly 2. A short series gives the rest.

use classbound_arith::{Error, Watch};
use classbound_field::integers::{Fraction, Integers};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

/// Bits that absorb all rounding.
const GUARD: usize = 32;

/// log|σ(α)| at each infinite place σ.
pub(super) type Vector = Vec<IBig>;

pub(super) struct Logs {
    /// Results are in units of 2 to minus this.
    pub bits: usize,
    /// log(1 + 2⁻ⁱ), from i = 0.
    table: Vec<UBig>,
}

/// 2·artanh z, from z and a function that multiplies by z².
fn series(first: UBig, times_square: impl Fn(&UBig) -> UBig) -> UBig {
    let powers = std::iter::successors(Some(first), |power| Some(times_square(power)));
    let terms = powers.take_while(|power| !power.is_zero()).zip((1_u64..).step_by(2));
    terms.map(|(power, odd)| power / odd).sum::<UBig>() << 1
}

impl Logs {
    pub fn new(bits: usize) -> Self {
        let entry = |shift: usize| {
            let odd = (UBig::ONE << (shift + 1)) + 1_u8;
            let square = odd.sqr();
            series((UBig::ONE << (bits + GUARD)) / odd, |power| power / &square)
        };
        Self { bits, table: (0..=bits.isqrt() + 4).map(entry).collect() }
    }

    /// log(`number`·2^`exponent`), for a positive number.
    pub fn of_number(&self, number: &UBig, exponent: isize) -> IBig {
        let width = self.bits + GUARD;
        let length = number.bit_len();
        let mut mantissa =
            if length > width { number >> (length - width - 1) } else { number << (width + 1 - length) };
        let two = UBig::from(2_u8) << width;

        let mut gained = UBig::ZERO;
        for (shift, log) in self.table.iter().enumerate().skip(1) {
            let larger = (&mantissa >> shift) + &mantissa;
            if larger <= two {
                mantissa = larger;
                gained += log;
            }
        }
        let ratio = ((&two - &mantissa) << width) / (two + mantissa);
        let square = ratio.sqr() >> width;
        gained += series(ratio, |power| (power * &square) >> width);
        (self.table[0].as_ibig() * (length as isize + exponent) - gained) >> GUARD
    }

    pub fn of_element(
        &self,
        integers: &Integers,
        element: &Fraction,
        watch: Watch<'_>,
    ) -> Result<Vector, Error> {
        let sizes = integers.sizes(&element.numerator, self.bits, watch)?;
        let below =
            if element.denominator.is_one() { IBig::ZERO } else { self.of_number(&element.denominator, 0) };
        Ok(sizes
            .squares
            .iter()
            .map(|square| (self.of_number(square, sizes.exponent) >> 1) - &below)
            .collect())
    }
}

/// The logarithm of the norm.
pub(super) fn trace(integers: &Integers, vector: &[IBig]) -> IBig {
    let real_places = integers.embeddings().real_places;
    vector.iter().sum::<IBig>() + vector[real_places..].iter().sum::<IBig>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_add_up_and_match_the_known_digits() {
        let logs = Logs::new(400);
        let of = |number: u64| logs.of_number(&number.into(), 0);
        assert!((of(1_000_003) + of(77) - of(77_000_231)).bit_len() <= 2);
        let digits = (of(10) * IBig::from(10).pow(40)) >> 400;
        assert_eq!(digits.to_string(), "23025850929940456840179914546843642076011");
    }
}
