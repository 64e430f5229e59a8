//! The norms of many combinations of a few elements, in words.
//!
//! The value at each place is a sum in fixed point, which may wrap around on the way. Their product is taken in floating point, with
//! as many words as leave the integer beyond doubt. The checker works out the norm of each relation again.

use classbound_arith::lanes::vectorised;
use classbound_arith::{Error, Watch};
use classbound_field::integers::{Element, Integers};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::trial::{Cofactor, LONGEST_COFACTOR};

const FEWEST_WORDS: usize = 2;
const MOST_WORDS: usize = 6;
/// Against the rounding of sums and products, and of the `f64` that measures them.
const GUARD_BITS: f64 = 10.0;

/// A candidate: its factors on the elements, and which divisor of its norm is known.
pub struct Combination {
    pub factors: Vec<i64>,
    pub divisor: usize,
}

/// mantissa·2^exponent, with the least word first and the top bit set.
#[derive(Clone, Copy)]
struct Float<const L: usize> {
    mantissa: [u64; L],
    exponent: i64,
}

#[inline(always)]
fn negated<const L: usize>(number: [u64; L]) -> [u64; L] {
    add(number.map(|word| !word), [0; L], true)
}

#[inline(always)]
fn add<const L: usize>(mut sum: [u64; L], other: [u64; L], carry: bool) -> [u64; L] {
    let mut carry = u128::from(carry);
    for (ours, theirs) in sum.iter_mut().zip(other) {
        carry += u128::from(*ours) + u128::from(theirs);
        (*ours, carry) = (carry as u64, carry >> 64);
    }
    sum
}

/// Modulo 2^(64·L).
#[inline(always)]
fn add_multiple<const L: usize>(sum: &mut [u64; L], number: &[u64; L], factor: u64) {
    let mut carry = 0_u128;
    for (ours, &theirs) in sum.iter_mut().zip(number) {
        carry += u128::from(*ours) + u128::from(theirs) * u128::from(factor);
        (*ours, carry) = (carry as u64, carry >> 64);
    }
}

/// The upper half of the product.
#[inline(always)]
fn high_product<const L: usize>(left: [u64; L], right: [u64; L]) -> [u64; L] {
    let mut sum = [0; L];
    for digit in right {
        let mut carry = (u128::from(sum[0]) + u128::from(left[0]) * u128::from(digit)) >> 64;
        for place in 1..L {
            carry += u128::from(sum[place]) + u128::from(left[place]) * u128::from(digit);
            (sum[place - 1], carry) = (carry as u64, carry >> 64);
        }
        sum[L - 1] = carry as u64;
    }
    sum
}

/// Modulo 2^(64·L).
fn words<const L: usize>(number: &IBig) -> [u64; L] {
    let (size, mut words) = (number.unsigned_abs().to_le_bytes(), [0; L]);
    for (word, bytes) in words.iter_mut().zip(size.chunks(8)) {
        *word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    }
    if *number < IBig::ZERO { negated(words) } else { words }
}

impl<const L: usize> Float<L> {
    fn reciprocal(number: &UBig) -> Self {
        let shift = 64 * L - 1 + number.bit_len();
        let quotient = ((UBig::ONE << shift) - 1_u8) / number;
        Self { mantissa: words(&quotient.into()), exponent: -(shift as i64) }
    }

    /// The product with factor·2^exponent. `None` if the factor is too small to be told from zero.
    #[inline(always)]
    fn times(self, factor: [u64; L], exponent: i64) -> Option<Self> {
        let mut mantissa = high_product(self.mantissa, factor);
        let shift = (mantissa[L - 1] != 0).then(|| mantissa[L - 1].leading_zeros())?;
        for place in (0..L).rev() {
            let below = if place > 0 { mantissa[place - 1] } else { 0 };
            mantissa[place] = mantissa[place] << shift | below >> 1 >> (63 - shift);
        }
        Some(Self { mantissa, exponent: self.exponent + exponent + 64 * L as i64 - i64::from(shift) })
    }

    /// The nearest integer, if it is positive and no longer than a cofactor.
    #[inline(always)]
    fn rounded(self) -> Option<Cofactor> {
        let word = |place: usize| self.mantissa.get(place).copied().unwrap_or(0);
        let from_bit = |bit: usize| word(bit / 64) >> (bit % 64) | word(bit / 64 + 1) << 1 << (63 - bit % 64);
        let point = usize::try_from(-self.exponent)
            .ok()
            .filter(|&point| point > 0 && point + LONGEST_COFACTOR > 64 * L)?;
        Cofactor::of_words(add(
            [0, 64, 128].map(|bit| from_bit(point + bit)),
            [0; 3],
            from_bit(point - 1) & 1 == 1,
        ))
    }
}

/// What some combinations need of the arithmetic.
struct Reach {
    /// For each coordinate, a power of 2 above its values. The two of a complex place have the same.
    exponents: Vec<i64>,
    /// The bits that the sums must have below those.
    precision: f64,
    /// Whether the norm of each is short enough.
    are_wanted: Vec<bool>,
}

/// Some elements of the order.
pub struct Norms<'a> {
    pub integers: &'a Integers,
    pub elements: &'a [Element],
    /// Their [rough coordinates](classbound_field::integers::Embeddings::rough), each times its weight.
    pub places: &'a [Vec<f64>],
    pub weights: &'a [f64],
}

/// log₂ of the norm of an element with these rough coordinates, under weights whose product is 1.
#[inline(always)]
pub(crate) fn rough_bits(values: &[f64], real_places: usize) -> f64 {
    let (real, complex) = values.split_at(real_places);
    let factors = real
        .iter()
        .map(|value| value.abs())
        .chain(complex.chunks_exact(2).map(|pair| (pair[0] * pair[0] + pair[1] * pair[1]) / 2.0));
    // The exponents are added apart, since the product may be beyond f64.
    let (mut product, mut exponent) = (1.0, 0);
    for factor in factors {
        let bits = (product * factor).to_bits();
        (product, exponent) = (
            f64::from_bits(bits & ((1 << 52) - 1) | 1.0_f64.to_bits()),
            exponent + (bits >> 52) as i64 - 1023,
        );
    }
    // A chord is within a tenth of the logarithm.
    exponent as f64 + (product - 1.0)
}

impl Norms<'_> {
    /// The norm of each combination over its divisor. It is `None` for zero, and where it is too long to be smooth.
    pub fn cofactors(
        &self,
        combinations: &[Combination],
        divisors: &[&UBig],
    ) -> Result<Vec<Option<Cofactor>>, Error> {
        let reach = vectorised(
            #[inline(always)]
            || self.reach(combinations, divisors),
        );
        match ((reach.precision / 64.0).ceil() as usize).clamp(FEWEST_WORDS, MOST_WORDS) {
            2 => self.in_words::<2>(&reach, combinations, divisors),
            3 => self.in_words::<3>(&reach, combinations, divisors),
            4 => self.in_words::<4>(&reach, combinations, divisors),
            _ => self.in_words::<MOST_WORDS>(&reach, combinations, divisors),
        }
    }

    /// The coordinates of a combination, with the weights.
    #[inline(always)]
    pub(crate) fn rough(&self, factors: &[i64], values: &mut [f64]) {
        values.fill(0.0);
        for (&factor, row) in factors.iter().zip(self.places).filter(|term| *term.0 != 0) {
            values.iter_mut().zip(row).for_each(|(value, term)| *value += factor as f64 * term);
        }
    }

    /// An error in one value changes the norm by that error times the other values.
    #[inline(always)]
    fn reach(&self, combinations: &[Combination], divisors: &[&UBig]) -> Reach {
        let real_places = self.integers.embeddings().real_places;
        let (mut values, mut largest) = (vec![0.0; self.weights.len()], 0.0_f64);
        let (mut precision, mut are_wanted) = (0.0_f64, Vec::with_capacity(combinations.len()));
        for Combination { factors, divisor } in combinations {
            self.rough(factors, &mut values);
            let bits = rough_bits(&values, real_places) - divisors[*divisor].bit_len() as f64;
            are_wanted.push((-4.0..LONGEST_COFACTOR as f64 - 2.0).contains(&bits));
            if are_wanted[are_wanted.len() - 1] {
                let (real, complex) = values.split_at(real_places);
                let squares = real
                    .iter()
                    .map(|value| value * value)
                    .chain(complex.chunks_exact(2).map(|pair| pair[0] * pair[0] + pair[1] * pair[1]));
                let (least, most) = squares
                    .fold((f64::MAX, 0.0_f64), |(least, most), square| (least.min(square), most.max(square)));
                let error = factors.iter().map(|&factor| (factor as f64).abs()).sum::<f64>();
                // The least value has the largest relative error. The top of the sums is added below.
                precision = precision.max(bits + rough_bits(&[error * error / (least * least)], 1) / 2.0);
                largest = largest.max(most);
            }
        }
        let top = libm::log2(largest.max(1.0)) / 2.0 + 2.0;
        Reach {
            exponents: self.weights.iter().map(|&weight| (top - libm::log2(weight)).ceil() as i64).collect(),
            precision: precision + 2.0 * (top + 1.0) + GUARD_BITS,
            are_wanted,
        }
    }

    /// For each coordinate and each element, its value and the negative of that, in units of 2^(exponent − 64·L).
    fn table<const L: usize>(&self, reach: &Reach) -> Result<Vec<Vec<[[u64; L]; 2]>>, Error> {
        let longest = self.elements.iter().flatten().map(BitTest::bit_len).max().unwrap_or(0);
        let least_exponent = reach.exponents.iter().copied().min().unwrap_or(0);
        let needed = (reach.precision as i64 + longest as i64 - least_exponent).max(1);
        let places = self.integers.places(needed as usize, Watch::default())?;

        let mut table = vec![Vec::with_capacity(self.elements.len()); self.weights.len()];
        for element in self.elements {
            for ((row, value), exponent) in table.iter_mut().zip(places.values(element)).zip(&reach.exponents)
            {
                let value =
                    words(&((value << (64 * L)) >> (places.fraction_bits as i64 + exponent).max(0) as usize));
                row.push([value, negated(value)]);
            }
        }
        Ok(table)
    }

    fn in_words<const L: usize>(
        &self,
        reach: &Reach,
        combinations: &[Combination],
        divisors: &[&UBig],
    ) -> Result<Vec<Option<Cofactor>>, Error> {
        let (table, real_places) = (self.table::<L>(reach)?, self.integers.embeddings().real_places);
        let reciprocals: Vec<Float<L>> = divisors.iter().map(|divisor| Float::reciprocal(divisor)).collect();
        let mut terms: Vec<(usize, i64)> = Vec::new();
        let mut cofactor = |Combination { factors, divisor }: &Combination| {
            terms.clear();
            terms.extend(factors.iter().copied().enumerate().filter(|term| term.1 != 0));
            let size = |coordinate: usize| {
                let mut sum = [0; L];
                for &(place, factor) in &terms {
                    add_multiple(
                        &mut sum,
                        &table[coordinate][place][usize::from(factor < 0)],
                        factor.unsigned_abs(),
                    );
                }
                let sign = (sum[L - 1] as i64 >> 63) as u64;
                sum.map(|word| word ^ sign)
            };
            let mut product = reciprocals[*divisor];
            for place in 0..real_places {
                product = product.times(size(place), reach.exponents[place] - 64 * L as i64)?;
            }
            for place in (real_places..table.len()).step_by(2) {
                let [real, imaginary] = [size(place), size(place + 1)].map(|part| high_product(part, part));
                product =
                    product.times(add(real, imaginary, false), 2 * reach.exponents[place] - 64 * L as i64)?;
            }
            product.rounded()
        };
        Ok(combinations
            .iter()
            .zip(&reach.are_wanted)
            .map(|(one, &is_wanted)| is_wanted.then(|| cofactor(one))?)
            .collect())
    }
}
