//! Class groups and ranks, as they are written down.

use std::sync::Arc;

use classbound_check::{CyclicGenerators, Narrow};
use classbound_relations::Written;
use dashu_int::IBig;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::{Error, Integer, PrimeIdeal};

/// The structure of the class group. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ClassGroup {
    /// h.
    #[serde(serialize_with = "Integer::as_text")]
    pub class_number: Integer,
    /// The orders of the cyclic factors, largest first, each dividing the one before. There are none if h = 1.
    #[serde(rename = "class_group", serialize_with = "Integer::as_texts")]
    pub cyclic_orders: Vec<Integer>,
    /// The analytic or unconditional bound that the proof starts from.
    #[serde(serialize_with = "Integer::as_number")]
    pub start: Integer,
    /// For each cyclic factor, a product of prime ideals that generates it. Only
    /// [`Field::class_group`](crate::Field::class_group) and [`Arithmetic`](crate::Arithmetic) find them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cyclic_generators: Option<Vec<Vec<IdealPower>>>,
}

/// A power of a prime ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IdealPower {
    /// The ideal.
    pub ideal: PrimeIdeal,
    /// It may be negative. JSON has it as a string.
    pub exponent: Integer,
}

impl Serialize for IdealPower {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("IdealPower", 3)?;
        object.serialize_field("p", &self.ideal.prime())?;
        object.serialize_field("a", &self.ideal.element("x"))?;
        object.serialize_field("exponent", &self.exponent.to_string())?;
        object.end()
    }
}

impl IdealPower {
    pub(crate) fn products(generators: &CyclicGenerators) -> Vec<Vec<Self>> {
        let power = |(ideal, exponent): &(PrimeIdeal, IBig)| Self {
            ideal: ideal.clone(),
            exponent: Integer(exponent.clone()),
        };
        generators.products().iter().map(|product| product.iter().map(power).collect()).collect()
    }
}

/// The structure of the narrow class group. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NarrowClassGroup {
    /// Its order.
    #[serde(rename = "narrow_class_number", serialize_with = "Integer::as_text")]
    pub class_number: Integer,
    /// The orders of the cyclic factors, largest first, each dividing the one before.
    #[serde(rename = "narrow_class_group", serialize_with = "Integer::as_texts")]
    pub cyclic_orders: Vec<Integer>,
}

impl NarrowClassGroup {
    pub(crate) fn of(narrow: &Narrow) -> Self {
        let orders = narrow.cyclic_orders();
        Self { class_number: Integer::product(orders), cyclic_orders: Integer::all(orders) }
    }
}

/// The dimension of the class group modulo its ℓ-th powers. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rank {
    /// ℓ.
    pub prime: u64,
    /// The number of cyclic factors whose order ℓ divides.
    pub rank: u64,
    #[serde(skip)]
    pub(crate) relations: Arc<Written>,
}

impl Rank {
    pub(crate) fn of(proved: &classbound_check::Rank, relations: Arc<Written>) -> Result<Self, Error> {
        let prime = u64::try_from(proved.prime()).map_err(|_| Error::internal("a long prime"))?;
        Ok(Self { prime, rank: proved.rank() as u64, relations })
    }
}
