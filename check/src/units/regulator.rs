//! Establishes an interval around the regulator of some units, and compares it with a decimal number.
//!
//! The regulator is |det| of log|u| at all places but the last, doubled at the complex ones. All numbers here are integers in
//! units of a power of 2, with a bound on their error.

use std::fmt;
use std::str::FromStr;

use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_core::{Ball, Double};
use classbound_field::integers::{Fraction, Integers};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::logarithm::log_of_fraction;
use super::refused;
use crate::{Powers, log_of};

/// No regulator is given to more digits.
pub const MOST_DIGITS: usize = 100_000;
/// An interval is this many bits narrower than the last digit.
const SPARE_BITS: usize = 16;
/// How often the precision is doubled before the units are taken to be dependent.
const MOST_DOUBLINGS: u32 = 4;
/// A product of regulators is rounded outwards to so many bits. No regulator is below 0.2.
const PRODUCT_BITS: usize = 200;

/// The regulator lies from `lower` to `upper`, in units of 2^−`fraction_bits`. The lower end is positive.
#[derive(Clone)]
pub(crate) struct Interval {
    lower: UBig,
    upper: UBig,
    fraction_bits: usize,
}

/// 3.33 exceeds log₂10.
fn bits_for(digits: usize) -> usize {
    digits * 333 / 100 + 1 + SPARE_BITS
}

/// log|σ(α)|² at all places but the last, in units of 2^−`bits` and within 4 of them.
///
/// The size adds less than one, and the logarithm less than two.
fn logs_of_squares(
    integers: &Integers,
    element: &Fraction,
    bits: usize,
    watch: Watch<'_>,
) -> Result<Vec<IBig>, Error> {
    watch.pulse(Phase::Units)?;
    let sizes = integers.sizes(&element.numerator, bits + 2, watch)?;
    let divisor = element.denominator.sqr() << sizes.exponent.unsigned_abs();
    let squares = &sizes.squares[..sizes.squares.len() - 1];
    Ok(squares.iter().map(|square| log_of_fraction(square, &divisor, bits)).collect())
}

/// The row of a unit in units of 2^−(`bits` + 1), and a bound on the error of each entry.
fn row_of(
    integers: &Integers,
    unit: &Powers,
    bits: usize,
    watch: Watch<'_>,
) -> Result<(Vec<IBig>, UBig), Error> {
    let (real_places, complex_places) = integers.field().signature();
    let logs = unit.iter().try_par_map(|(element, _)| logs_of_squares(integers, element, bits, watch))?;

    let entry = |place: usize| {
        let sum: IBig = unit.iter().zip(&logs).map(|((_, exponent), logs)| exponent * &logs[place]).sum();
        if place < real_places { sum } else { sum * 2 }
    };
    let error = unit.iter().map(|(_, exponent)| exponent.unsigned_abs() * 8_u8).sum();
    Ok(((0..real_places + complex_places - 1).map(entry).collect(), error))
}

/// |det| of a matrix whose entries differ from these by at most the size less one. An exact elimination would let the numbers grow.
///
/// A row is rounded once for each pivot before it. It has not yet changed another row then, so the error might as well have been
/// in it from the start.
fn nearby_determinant(mut rows: Vec<Vec<IBig>>) -> UBig {
    let mut product = UBig::ONE;
    for column in (0..rows.len()).rev() {
        rows.sort_by_key(|row| (&row[column]).unsigned_abs());
        let Some(pivot) = rows.pop().filter(|row| !row[column].is_zero()) else { return UBig::ZERO };
        for row in &mut rows {
            for place in 0..column {
                let subtracted = &row[column] * &pivot[place] / &pivot[column];
                row[place] -= subtracted;
            }
        }
        product *= (&pivot[column]).unsigned_abs();
    }
    product
}

impl Interval {
    /// Fails if the units seem to be dependent.
    pub fn of_units(
        integers: &Integers,
        units: &[Powers],
        digits: usize,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        if units.is_empty() {
            return Ok(Self { lower: UBig::ONE, upper: UBig::ONE, fraction_bits: 0 });
        }
        // A long exponent usually makes for a long row too, so that it costs no precision.
        let longest = units.iter().flatten().map(|(_, exponent)| exponent.bit_len()).max().unwrap_or(0);
        let first = bits_for(digits) + 12 + 2 * units.len();
        for doublings in 0..=MOST_DOUBLINGS {
            let bits = (first << doublings) + if doublings > 0 { longest * units.len() } else { 0 };
            let rows = units.iter().try_par_map(|unit| row_of(integers, unit, bits, watch))?;
            let interval = Self::of_rows(rows, bits + 1);
            if let Some(interval) = interval.filter(|interval| interval.is_sharp_for(digits)) {
                return Ok(interval);
            }
        }
        Err(refused("the units are not shown to be independent"))
    }

    /// The determinant is linear in each row, and at most the product of the rows' sums of absolute values.
    fn of_rows(rows: Vec<(Vec<IBig>, UBig)>, fraction_bits: usize) -> Option<Self> {
        let rank = rows.len();
        let length = |row: &[IBig]| row.iter().map(UnsignedAbs::unsigned_abs).sum::<UBig>();
        let exact: UBig = rows.iter().map(|(row, _)| length(row)).product();
        let widened: UBig =
            rows.iter().map(|(row, error)| length(row) + (error + rank - 1_u8) * rank).product();
        let radius = widened - exact;

        let middle = nearby_determinant(rows.into_iter().map(|(row, _)| row).collect());
        (middle > radius).then(|| Self {
            lower: &middle - &radius,
            upper: middle + radius,
            fraction_bits: fraction_bits * rank,
        })
    }

    /// A fraction times a product of powers.
    pub fn of_product<'a>(
        powers: impl Iterator<Item = (&'a Self, i64)>,
        (above, below): (UBig, UBig),
    ) -> Self {
        // The numerator and the denominator of each end.
        let (mut lower, mut upper) = ([above.clone(), below.clone()], [above, below]);
        for (factor, exponent) in powers {
            let shortened = |end: &UBig| (end << PRODUCT_BITS) >> factor.fraction_bits;
            let count = exponent.unsigned_abs() as usize;
            let (least, most) =
                (shortened(&factor.lower).pow(count), (shortened(&factor.upper) + 1_u8).pow(count));

            let side = usize::from(exponent < 0);
            let (for_lower, for_upper) = if exponent < 0 { (most, least) } else { (least, most) };
            for (end, power) in [(&mut lower, for_lower), (&mut upper, for_upper)] {
                end[side] *= power;
                end[1 - side] <<= PRODUCT_BITS * count;
            }
        }
        let quotient = |[above, below]: [UBig; 2]| (above << PRODUCT_BITS) / below;
        Self { lower: quotient(lower), upper: quotient(upper) + 1_u8, fraction_bits: PRODUCT_BITS }
    }

    pub fn root(self, exponent: usize) -> Self {
        let root = |end: UBig| (end << (self.fraction_bits * (exponent - 1))).nth_root(exponent);
        Self { lower: root(self.lower), upper: root(self.upper) + 1_u8, fraction_bits: self.fraction_bits }
    }

    pub fn is_sharp_for(&self, digits: usize) -> bool {
        (&self.upper - &self.lower) << bits_for(digits) < self.lower
    }

    pub fn log_of_upper_end(&self) -> Ball<Double> {
        log_of(self.upper.as_ibig()) - log_of(&(IBig::ONE << self.fraction_bits))
    }

    /// The numerator and the denominator of an end over 10^`exponent`.
    fn in_units(&self, end: &UBig, exponent: isize) -> (UBig, UBig) {
        let power = UBig::from(10_u8).pow(exponent.unsigned_abs());
        if exponent < 0 {
            (end * power, UBig::ONE << self.fraction_bits)
        } else {
            (end.clone(), power << self.fraction_bits)
        }
    }

    /// A proposal with so many digits.
    pub fn rounded(&self, digits: usize) -> Decimal {
        let whole_bits = self.lower.bit_len() as isize - self.fraction_bits as isize;
        let limit = UBig::from(10_u8).pow(digits);
        let mut exponent = whole_bits * 3 / 10 - digits as isize - 2;
        loop {
            let (numerator, denominator) = self.in_units(&self.lower, exponent);
            let significand = (numerator + (&denominator >> 1)) / denominator;
            if significand < limit {
                return Decimal { significand, exponent };
            }
            exponent += 1;
        }
    }

    pub fn is_within_last_digit_of(&self, stated: &Decimal) -> bool {
        let (lower, unit) = self.in_units(&self.lower, stated.exponent);
        let (upper, _) = self.in_units(&self.upper, stated.exponent);
        let middle = &stated.significand * &unit;
        // A lone digit 1 must not stand for any smaller number.
        &lower << 1 > middle && lower + &unit > middle && upper < middle + unit
    }
}

/// A positive number `significand`·10^`exponent`. It is written with a point, and with an exponent only where digits before the
/// point are missing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    significand: UBig,
    exponent: isize,
}

impl Decimal {
    pub fn one() -> Self {
        Self { significand: UBig::ONE, exponent: 0 }
    }

    /// How many are significant.
    pub fn digits(&self) -> usize {
        self.significand.to_string().len()
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.significand.to_string();
        let whole = digits.len() as isize + self.exponent;
        match self.exponent {
            0 => write!(formatter, "{digits}"),
            1.. if digits.len() == 1 => write!(formatter, "{digits}e{}", whole - 1),
            1.. => write!(formatter, "{}.{}e{}", &digits[..1], &digits[1..], whole - 1),
            _ if whole > 0 => {
                write!(formatter, "{}.{}", &digits[..whole as usize], &digits[whole as usize..])
            }
            _ => write!(formatter, "0.{}{digits}", "0".repeat(whole.unsigned_abs())),
        }
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let read = || {
            let (number, exponent) = text.split_once('e').unwrap_or((text, "0"));
            let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
            let digits = [whole, fraction].concat();
            let is_plain =
                digits.len() <= MOST_DIGITS + 1 && digits.bytes().all(|byte| byte.is_ascii_digit());
            let significand: UBig = is_plain.then(|| digits.parse().ok())??;
            let exponent = isize::from(exponent.parse::<i16>().ok()?) - fraction.len() as isize;
            (!significand.is_zero()).then_some(Self { significand, exponent })
        };
        read().ok_or_else(|| {
            refused(format!(
                "the regulator must be a positive decimal number of at most {MOST_DIGITS} digits"
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use classbound_arith::matrix::determinant;

    use super::*;

    #[test]
    fn the_interval_holds_the_exact_determinant() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut intervals = 0;
        for round in 0..3000 {
            let (size, largest) = (1 + round % 7, 1_i64 << random.u32(0..30));
            let mut entries: Vec<IBig> =
                (0..size * size).map(|_| random.i64(-largest..=largest).into()).collect();
            if round % 5 == 0 {
                // The last row depends on the others.
                for column in 0..size {
                    entries[(size - 1) * size + column] =
                        (0..size - 1).map(|row| &entries[row * size + column]).sum();
                }
            }

            let rows = entries.chunks(size).map(|row| (row.to_vec(), UBig::ZERO)).collect();
            let exact = determinant(entries, size).unsigned_abs();
            if let Some(interval) = Interval::of_rows(rows, 0) {
                assert!(interval.lower <= exact && exact <= interval.upper, "round {round}");
                intervals += 1;
            }
        }
        assert!(intervals > 1500, "{intervals}");
    }
}
