//! The class group of an abelian field from its subfields, as it is written down.

use std::sync::Arc;

use classbound_check::abelian::{AbelianGroup, Family};
use classbound_check::{Generating, Subject};
use classbound_relations::WrittenFactor;
use serde::{Serialize, Serializer};

use super::modulus::as_optional_text;
use super::{Proof, assumed};
use crate::{Bound, ClassGroup, Error, Integer, Method, Report};

const REGULATOR_DIGITS: usize = 30;

/// What the subfields give beside the class group. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Subfields {
    /// The polynomials whose compositum the field is. There are none if it has a polynomial of its own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub compositum: Vec<String>,
    /// The number of cyclic subfields, with Q.
    #[serde(rename = "subfields")]
    pub count: usize,
    /// r₁ + r₂ − 1.
    pub unit_rank: u32,
    /// w.
    pub roots_of_unity: u64,
    /// It has 30 digits, and is wrong by less than one in the last.
    pub regulator: String,
    /// For a cyclotomic field, the class number of its real subfield.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_optional_text")]
    pub plus_class_number: Option<Integer>,
    #[serde(skip)]
    pub(crate) ground: Arc<Ground>,
}

/// One polynomial of a compositum, with its cyclic factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WrittenPart {
    pub polynomial: String,
    pub factors: Vec<WrittenFactor>,
}

/// What a certificate needs.
#[derive(Debug, PartialEq)]
pub(crate) struct Ground {
    pub parts: Vec<WrittenPart>,
    /// The character of each cyclic subfield, with its class group and units.
    pub subfields: Vec<(Vec<usize>, Report)>,
    /// The class groups that the special case of Grunwald and Wang has needed.
    pub pieces: Vec<Report>,
}

/// The keys of a bound. A class group from subfields has none of its own, so there they are null.
pub(super) fn bound_keys<S: Serializer>(bound: &Bound, serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct WithoutBound<'a> {
        method: &'a str,
        bound: (),
        ideals: (),
        x: (),
        subgroup: &'a str,
        #[serde(serialize_with = "Integer::as_text")]
        class_number: &'a Integer,
        #[serde(serialize_with = "Integer::as_texts")]
        class_group: &'a [Integer],
    }
    let Some(group) = bound.class_group.as_ref().filter(|_| bound.method == Method::Subfields) else {
        return bound.serialize(serializer);
    };
    let (method, subgroup) = (bound.method.name(), bound.subgroup.name());
    WithoutBound {
        method,
        bound: (),
        ideals: (),
        x: (),
        subgroup,
        class_number: &group.class_number,
        class_group: &group.cyclic_orders,
    }
    .serialize(serializer)
}

pub(super) fn null_if_empty<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    Some(text).filter(|text| !text.is_empty()).serialize(serializer)
}

impl Report {
    pub(crate) fn of_subfields(family: &Family, group: &AbelianGroup, ground: Ground) -> Result<Self, Error> {
        let degree = family.degree() as u32;
        let signature = if family.is_real() { (degree, 0) } else { (0, degree / 2) };
        let subject = Subject::described(degree, signature.0, family.discriminant())?;
        let minkowski =
            Bound::new(Method::Subfields, &Generating::by_minkowski(&subject)?, None, Proof::Minkowski);
        let class_group = ClassGroup {
            class_number: Integer::product(group.cyclic_orders()),
            cyclic_orders: Integer::all(group.cyclic_orders()),
            start: minkowski.value.clone(),
            cyclic_generators: None,
        };

        let mut compositum: Vec<String> = ground.parts.iter().map(|part| part.polynomial.clone()).collect();
        let polynomial = if compositum.len() == 1 { compositum.remove(0) } else { String::new() };
        let subfields = Subfields {
            compositum,
            count: ground.subfields.len(),
            unit_rank: signature.0 + signature.1 - 1,
            roots_of_unity: family.roots_of_unity(),
            regulator: group.regulator(REGULATOR_DIGITS)?.to_string(),
            plus_class_number: group.plus_class_number().map(|number| Integer(number.clone().into())),
            ground: ground.into(),
        };
        let bound = Bound { class_group: Some(class_group), assumptions: group.assumptions(), ..minkowski };
        Ok(Self {
            polynomial,
            discriminant_exact: true,
            assumes: assumed(false, [group.assumptions()].into_iter()),
            subfields: Some(subfields),
            ..Self::bare(&subject, bound)
        })
    }
}
