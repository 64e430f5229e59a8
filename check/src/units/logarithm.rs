//! Establishes the logarithm of a positive fraction, to any precision.
//!
//! Square roots bring the number close to 1, where log y = 2·artanh((y − 1)/(y + 1)) converges quickly.

use dashu_base::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};

/// 2 to this power exceeds 8·(W + 1), for every working precision W.
const GUARD_BITS: usize = 32;

/// log(`above`/`below`) in units of 2^−`bits`, and within 2 of them. Both numbers must be positive.
///
/// Let x ≥ 1, and work in units of 2^−W. Rounding down a number that is at least 1 lowers its logarithm by less than 2 units,
/// and each later square root halves that. So after R roots, log y is within 4 units of 2^−R·log x. The series adds less than 4·W.
/// Multiplied by 2^R, all this is below half a unit of the result, and the last rounding is below one.
pub(super) fn log_of_fraction(above: &UBig, below: &UBig, bits: usize) -> IBig {
    if above < below {
        return -log_of_fraction(below, above, bits);
    }
    // log x is below this number of bits. Each further root saves terms of the series.
    let whole_bits = above.bit_len() - below.bit_len() + 1;
    let roots = whole_bits.bit_len() + 2 + bits.isqrt() / 3;
    let width = bits + roots + GUARD_BITS;

    let mut near_one = (above << width) / below;
    for _ in 0..roots {
        near_one = (near_one << width).sqrt();
    }
    (log_near_one(&near_one, width) >> GUARD_BITS).into()
}

/// log y in units of 2^−W and within 4·W of them, for 1 ≤ y ≤ 4/3.
///
/// Here z ≤ 1/7 errs by less than 1 unit, and z² by less than 2. So each power of z errs by less than 2, and each term by less
/// than 3. There are fewer than W/5 terms, and those that are left out add up to less than 3.
fn log_near_one(number: &UBig, width: usize) -> UBig {
    let one = UBig::ONE << width;
    let mut power = ((number - &one) << width) / (number + one);
    let square = power.sqr() >> width;

    let (mut sum, mut odd) = (UBig::ZERO, 1_u64);
    while !power.is_zero() {
        sum += &power / odd;
        power = (power * &square) >> width;
        odd += 2;
    }
    sum << 1
}

#[cfg(test)]
mod tests {
    use dashu_base::UnsignedAbs;
    use dashu_float::round::mode::Zero;
    use dashu_float::{Context, FBig};

    use super::*;

    /// By dashu-float, whose logarithms are correctly rounded.
    fn oracle(number: &UBig, bits: usize) -> IBig {
        let exact = FBig::<Zero>::from_parts(number.clone().into(), 0);
        let log = Context::<Zero>::new(bits + 40).ln(exact.repr(), None).unwrap().value();
        let (significand, exponent) = log.into_repr().into_parts();
        (significand << (bits + 100)) >> (100 - exponent) as usize
    }

    #[test]
    fn it_agrees_with_another_algorithm() {
        let mut random = fastrand::Rng::with_seed(1);
        for case in 0..300 {
            let bits = [1, 30, 120, 700, 2500][case % 5];
            let mut number =
                || UBig::from(random.u128(1..) >> random.u32(..127) | 1).pow(1 << random.u32(..6));
            let above = number();
            let below = if case % 3 == 0 { &above + UBig::from(case % 2) } else { number() };
            let exact = oracle(&above, bits + 8) - oracle(&below, bits + 8);
            let error = ((log_of_fraction(&above, &below, bits) << 8) - exact).unsigned_abs();
            assert!(error < UBig::from(2_u32 << 8), "{above}/{below} to {bits} bits");
        }
    }
}
