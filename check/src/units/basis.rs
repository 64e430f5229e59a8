//! Establishes the regulator of some independent units, to any number of digits.

use classbound_arith::{Error, Watch};

use super::regulator::{Decimal, Interval};
use super::torsion::Torsion;
use crate::{Maximal, Powers};

/// A root of unity and independent units, with their regulator. The statement that holds them says what they generate.
pub struct UnitBasis {
    pub(super) order: Maximal,
    pub(super) torsion: Torsion,
    pub(super) fundamental: Vec<Powers>,
    pub(super) regulator: Interval,
}

impl UnitBasis {
    /// The products must be units. Their regulator is worked out for about this many digits.
    pub(crate) fn new(
        order: &Maximal,
        torsion: Torsion,
        fundamental: Vec<Powers>,
        digits: usize,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let regulator = Interval::of_units(order.integers(), &fundamental, digits, watch)?;
        Ok(Self { order: order.clone(), torsion, fundamental, regulator })
    }

    /// Their coordinates mean nothing on another basis.
    pub(crate) fn require_order(&self, order: &Maximal) -> Result<(), Error> {
        let is_same = self.order.integers().tag() == order.integers().tag();
        is_same.then_some(()).ok_or_else(|| Error::internal("units on another basis"))
    }

    pub fn torsion(&self) -> &Torsion {
        &self.torsion
    }

    pub fn fundamental(&self) -> &[Powers] {
        &self.fundamental
    }

    /// The regulator, wrong by less than one in the last of so many digits.
    pub fn regulator(&self, digits: usize, watch: Watch<'_>) -> Result<Decimal, Error> {
        if self.fundamental.is_empty() {
            return Ok(Decimal::one());
        }
        let decimal = self.interval_for(digits, watch)?.rounded(digits);
        self.has_regulator(&decimal, watch)?
            .then_some(decimal)
            .ok_or_else(|| Error::internal("a rounded regulator"))
    }

    /// Whether the regulator differs from this number by less than one in its last digit.
    pub fn has_regulator(&self, stated: &Decimal, watch: Watch<'_>) -> Result<bool, Error> {
        Ok(self.interval_for(stated.digits(), watch)?.is_within_last_digit_of(stated))
    }

    pub(crate) fn interval_for(&self, digits: usize, watch: Watch<'_>) -> Result<Interval, Error> {
        if self.regulator.is_sharp_for(digits) {
            return Ok(self.regulator.clone());
        }
        Interval::of_units(self.order.integers(), &self.fundamental, digits, watch)
    }
}
