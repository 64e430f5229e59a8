//! Units, narrow groups and logarithms, as they are written down.

use classbound_check::{Narrow, Powers};
use classbound_field::integers::Integers;
use dashu_int::UBig;
use serde::Serialize;

use crate::Integer;
use crate::class_group::as_texts;
use crate::proof::Proof;

/// The structure of the narrow class group. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NarrowClassGroup {
    /// Its order.
    #[serde(rename = "narrow_class_number", serialize_with = "Integer::as_text")]
    pub class_number: Integer,
    /// The orders of the cyclic factors, largest first, each dividing the one before.
    #[serde(rename = "narrow_class_group", serialize_with = "as_texts")]
    pub cyclic_orders: Vec<Integer>,
}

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

/// The class of an ideal. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Log {
    /// The exponent of each cyclic generator, from 0 up to its order.
    #[serde(serialize_with = "as_texts")]
    pub exponents: Vec<Integer>,
    /// Whether they are all 0.
    pub principal: bool,
    /// A product γ such that the ideal is γ times those powers of the cyclic generators, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generator: Option<Vec<Power>>,
}

fn integers_of(numbers: &[UBig]) -> Vec<Integer> {
    numbers.iter().map(|number| Integer(number.clone().into())).collect()
}

impl NarrowClassGroup {
    pub(crate) fn of(narrow: &Narrow) -> Self {
        let class_number = Integer(narrow.cyclic_orders().iter().product::<UBig>().into());
        Self { class_number, cyclic_orders: integers_of(narrow.cyclic_orders()) }
    }
}

pub(crate) fn written(integers: &Integers, product: &Powers) -> Vec<Power> {
    product
        .iter()
        .map(|(element, exponent)| Power {
            element: integers.written(element),
            exponent: Integer(exponent.clone()),
        })
        .collect()
}

impl Log {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a logarithm has only string keys")
    }

    pub(crate) fn of(exponents: &[UBig]) -> Self {
        Self {
            exponents: integers_of(exponents),
            principal: exponents.iter().all(UBig::is_zero),
            generator: None,
        }
    }
}
