//! Orders, moduli and S-units, as they are written down.

use serde::{Serialize, Serializer};

use crate::{Integer, Power};

/// The order that a result is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Order {
    /// They generate it as a ring. Each is a polynomial in `x`.
    pub generators: Vec<String>,
    /// Its own discriminant.
    #[serde(serialize_with = "Integer::as_text")]
    pub discriminant: Integer,
    /// Its index in the ring of integers, if the field's discriminant is known.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_optional_text")]
    pub index: Option<Integer>,
    /// The index of its units in the field's, if that has been proved.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_optional_text")]
    pub unit_index: Option<Integer>,
}

/// The modulus of the ray class group that a result is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Modulus {
    /// They generate its ideal. Each is a polynomial in `x`.
    pub generators: Vec<String>,
    /// That of the ideal.
    #[serde(serialize_with = "Integer::as_text")]
    pub norm: Integer,
    /// Counted from 1, by increasing root of the polynomial.
    pub real_places: Vec<u32>,
}

/// A prime ideal of S, which p and a generate.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SIdeal {
    /// p.
    #[serde(rename = "p", serialize_with = "Integer::as_number")]
    pub prime: Integer,
    /// a, as a polynomial in `x`.
    #[serde(rename = "a")]
    pub element: String,
}

/// The S-class group and the S-units. They have passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SUnits {
    /// S.
    #[serde(rename = "s_ideals")]
    pub ideals: Vec<SIdeal>,
    /// The order of the class group modulo the classes of S.
    #[serde(rename = "s_class_number", serialize_with = "Integer::as_text")]
    pub class_number: Integer,
    /// The orders of its cyclic factors, largest first, each dividing the one before.
    #[serde(rename = "s_class_group", serialize_with = "Integer::as_texts")]
    pub cyclic_orders: Vec<Integer>,
    /// One product for each ideal of S. Together with the units, they generate the S-units.
    #[serde(rename = "s_units")]
    pub fundamental: Vec<Vec<Power>>,
    /// Those of each product at the ideals of S. They are a short basis of the relations among S.
    #[serde(serialize_with = "as_rows_of_texts")]
    pub valuations: Vec<Vec<Integer>>,
}

pub(super) fn as_optional_text<S: Serializer>(
    integer: &Option<Integer>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    integer.as_ref().map(Integer::to_string).serialize(serializer)
}

fn as_rows_of_texts<S: Serializer>(rows: &[Vec<Integer>], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(rows.iter().map(|row| row.iter().map(Integer::to_string).collect::<Vec<_>>()))
}
