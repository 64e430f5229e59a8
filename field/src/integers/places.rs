//! Establishes the values of an element at the infinite places, to any precision.

use std::sync::{Arc, OnceLock};

use classbound_arith::Watch;
use classbound_arith::matrix::combination;
use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::roots::FRACTION_BITS;
use super::{Integers, fixed_values};
use crate::Error;

/// Each level doubles the precision. A value depends only on its level, and not on what was asked for before.
const LEVELS: usize = 18;

pub(super) type Levels = [OnceLock<Arc<Places>>; LEVELS];

pub struct Places {
    /// The values of each element of the basis, in units of 2^−`fraction_bits` and within 4 of them.
    fixed: Vec<Vec<IBig>>,
    pub fraction_bits: usize,
}

impl Places {
    /// The values at the real places, then the real and imaginary parts at the complex ones.
    pub fn values(&self, element: &[IBig]) -> Vec<IBig> {
        combination(element, &self.fixed)
    }
}

/// |σ(α)|² at each place σ is within a factor 1 ± 2⁻ᵇ of its entry times 2^`exponent`, for the b that was asked for.
pub struct Sizes {
    pub squares: Vec<UBig>,
    /// It is negative.
    pub exponent: isize,
    /// Bit i is set if α is negative at real place i.
    pub signs: UBig,
}

impl Integers {
    /// The places with at least this precision.
    pub fn places(&self, least_bits: usize, watch: Watch<'_>) -> Result<Arc<Places>, Error> {
        let level = least_bits.div_ceil(FRACTION_BITS).next_power_of_two().ilog2() as usize;
        let slot =
            self.levels.get(level).ok_or_else(|| Error::limit("too much precision would be needed"))?;
        if let Some(known) = slot.get() {
            return Ok(Arc::clone(known));
        }

        // This uses other threads, so it must not run while the slot is held.
        let fraction_bits = FRACTION_BITS << level;
        let fixed = match level {
            0 => self.embeddings.fixed.clone(),
            _ => fixed_values(
                &self.working,
                self.embeddings.real_places,
                &mut *self.roots.copy(),
                fraction_bits,
                watch,
            )?,
        };
        Ok(Arc::clone(slot.get_or_init(|| Arc::new(Places { fixed, fraction_bits }))))
    }

    /// The numbers of the real places, in the order of the roots of the field's polynomial.
    pub fn real_places_in_order(&self, watch: Watch<'_>) -> Result<Vec<usize>, Error> {
        // This is a positive multiple of the root.
        let (root, _) = self.element(&[IBig::ZERO, IBig::ONE], &UBig::ONE);
        let error: UBig = root.iter().map(|coordinate| coordinate.unsigned_abs() * 4_u8).sum();
        let mut numbers: Vec<usize> = (0..self.embeddings.real_places).collect();
        let mut precision = FRACTION_BITS;
        loop {
            let values = self.places(precision, watch)?.values(&root);
            numbers.sort_by_key(|&number| &values[number]);
            if numbers.windows(2).all(|pair| &values[pair[1]] - &values[pair[0]] > IBig::from(&error << 1)) {
                return Ok(numbers);
            }
            precision *= 2;
        }
    }

    /// The absolute value of the norm of an element that is not zero.
    ///
    /// Its square is a product of n sizes, with n ≤ 2¹². With b correct bits in each, the norm is right to a factor 1 ± 2¹²⁻ᵇ.
    pub(super) fn norm_by_places(&self, element: &[IBig]) -> Result<UBig, Error> {
        const LOST_BITS: usize = 16;
        let mut bits = 96;
        loop {
            let Sizes { squares, exponent, .. } = self.sizes(element, bits, Watch::default())?;
            let (real, complex) = squares.split_at(self.embeddings.real_places);
            let square = real.iter().product::<UBig>() * complex.iter().product::<UBig>().sqr();
            // This is within 1 of four times the approximate norm.
            let quadruple = (square << 4 >> (exponent.unsigned_abs() * self.degree())).sqrt();
            if quadruple.bit_len() + LOST_BITS <= bits {
                return Ok((quadruple + 2_u8) >> 2);
            }
            bits = quadruple.bit_len() + LOST_BITS + 1;
        }
    }

    /// The sizes and the signs of an element of the order that is not zero, with `bits` correct bits.
    pub fn sizes(&self, element: &[IBig], bits: usize, watch: Watch<'_>) -> Result<Sizes, Error> {
        let real_places = self.embeddings.real_places;
        let error: UBig = element.iter().map(|coordinate| coordinate.unsigned_abs() * 4_u8).sum();
        if error.is_zero() {
            return Err(Error::internal("the size of zero"));
        }

        // A value above 2^(bits + 3) times the error of each part has the right sign, and a square with the promised accuracy.
        let least_value_bits = error.bit_len() + bits + 3;
        let mut precision = bits + 16;
        loop {
            let places = self.places(precision, watch)?;
            let values = places.values(element);
            let (real, complex) = values.split_at(real_places);
            let squares = real
                .iter()
                .map(IBig::sqr)
                .chain(complex.chunks(2).map(|parts| parts[0].sqr() + parts[1].sqr()));
            let squares: Vec<UBig> = squares.collect();
            if squares.iter().all(|square| square.bit_len() > 2 * least_value_bits) {
                let signs = real
                    .iter()
                    .rev()
                    .fold(UBig::ZERO, |signs, value| (signs << 1) + u8::from(*value < IBig::ZERO));
                return Ok(Sizes { squares, exponent: -2 * places.fraction_bits as isize, signs });
            }
            precision = (2 * places.fraction_bits).max(least_value_bits);
        }
    }
}
