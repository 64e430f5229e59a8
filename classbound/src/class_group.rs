//! The least bound, and the class group that it comes with.

use classbound_check::{CyclicGenerators, Group};
use classbound_relations::Written;
use dashu_int::{IBig, UBig};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::proof::{Proof, Relations};
use crate::search::Established;
use crate::{Bound, Error, Integer, Method, PrimeIdeal, Subgroup};

/// The structure of the class group. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ClassGroup {
    /// h.
    #[serde(serialize_with = "Integer::as_text")]
    pub class_number: Integer,
    /// The orders of the cyclic factors, largest first, each dividing the one before. There are none if h = 1.
    #[serde(rename = "class_group", serialize_with = "as_texts")]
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

pub(crate) fn as_texts<S: Serializer>(integers: &[Integer], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(integers.iter().map(Integer::to_string))
}

/// Writes down what the checker has proved of a group. `written` are its relations.
pub(crate) fn least_bound(
    start: &Established,
    group: &Group,
    generators: Option<&CyclicGenerators>,
    written: Written,
    subgroup: Subgroup,
) -> Result<Bound, Error> {
    let orders = group.cyclic_orders();
    let class_number = Integer(orders.iter().product::<UBig>().into());
    let cyclic_orders: Vec<Integer> = orders.into_iter().map(|order| Integer(order.into())).collect();
    let cyclic_generators = generators.map(written_generators);

    let relations = Relations {
        start: Integer::of(&start.statement),
        start_proof: start.proof.clone(),
        base: group.base(),
        written,
        cyclic_orders: cyclic_orders.clone(),
    };
    let class_group =
        ClassGroup { class_number, cyclic_orders, start: relations.start.clone(), cyclic_generators };

    let least = group.least_bound(subgroup)?;
    let ideals = group.ideals_up_to(u64::try_from(least.bound()).unwrap_or(u64::MAX)).len() as u64;
    let bound = Bound::new(Method::Least, &least, Some(ideals), Proof::Relations(relations.into()));
    Ok(Bound { class_group: Some(class_group), ..bound })
}

fn written_generators(generators: &CyclicGenerators) -> Vec<Vec<IdealPower>> {
    let power = |(ideal, exponent): &(PrimeIdeal, IBig)| IdealPower {
        ideal: ideal.clone(),
        exponent: Integer(exponent.clone()),
    };
    generators.products().iter().map(|product| product.iter().map(power).collect()).collect()
}

pub(crate) fn written_relations(group: &Group) -> Written {
    group
        .presentation()
        .map_or_else(Written::default, |(ideals, quotient)| Written::of(ideals, quotient.relations()))
}
