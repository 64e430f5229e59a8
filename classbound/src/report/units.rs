//! Units, as they are written down.

use classbound_check::{Decimal, Powers, UnitBasis};
use classbound_field::integers::{Fraction, Integers};
use dashu_int::IBig;
use serde::Serialize;

use super::Proof;
use crate::Integer;

/// A power of an element of the field. A list of them stands for their product.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Power {
    /// A polynomial in `x` with rational coefficients, as GP reads it.
    #[serde(rename = "a")]
    pub element: String,
    /// JSON has it as a string.
    #[serde(serialize_with = "Integer::as_text")]
    pub exponent: Integer,
}

/// The group of units. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Units {
    /// r.
    #[serde(rename = "unit_rank")]
    pub rank: u32,
    /// w, the number of roots of unity.
    pub roots_of_unity: u32,
    /// A root of order w, as a polynomial in `x`.
    pub root_of_unity: String,
    /// A decimal number that is wrong by less than one in its last digit. It is `1` if r = 0.
    pub regulator: String,
    /// r fundamental units, each a product. One with coefficients of under 1000 digits is a single factor.
    #[serde(rename = "units")]
    pub fundamental: Vec<Vec<Power>>,
    /// The witness that keeps the zeros away from 1, if GRH does not.
    #[serde(skip)]
    pub(crate) zero_free: Option<Proof>,
}

impl Units {
    pub(crate) fn of(
        integers: &Integers,
        basis: &UnitBasis,
        regulator: &Decimal,
        zero_free: Option<Proof>,
    ) -> Self {
        Self {
            rank: basis.fundamental().len() as u32,
            roots_of_unity: basis.torsion().count(),
            root_of_unity: integers.written(basis.torsion().root()),
            regulator: regulator.to_string(),
            fundamental: basis.fundamental().iter().map(|unit| Power::product(integers, unit)).collect(),
            zero_free,
        }
    }
}

impl Power {
    pub(crate) fn product(integers: &Integers, product: &Powers) -> Vec<Self> {
        let power = |(element, exponent): &(Fraction, IBig)| Self {
            element: integers.written(element),
            exponent: Integer(exponent.clone()),
        };
        product.iter().map(power).collect()
    }
}
