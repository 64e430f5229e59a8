//! The class group of a Galois field from its subfields, as it is written down.

use std::sync::Arc;

use classbound_check::galois::Numerator;
use classbound_check::subfields::Joined;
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
    /// The number of subfields that were used. In an abelian field, those are the cyclic ones, with Q.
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
    /// The subfields that were used, unless the field is abelian.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub members: Vec<Member>,
    #[serde(skip)]
    pub(crate) ground: Arc<Ground>,
}

/// One polynomial of a compositum, with its cyclic factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WrittenPart {
    pub polynomial: String,
    pub factors: Vec<WrittenFactor>,
}

/// A subfield of a field that is not abelian.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Member {
    /// As GP prints it.
    pub polynomial: String,
    /// Over Q.
    pub degree: u32,
    /// The orders of its cyclic factors.
    #[serde(serialize_with = "Integer::as_texts")]
    pub class_group: Vec<Integer>,
}

/// How the subfields lie in the field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// The parts of a compositum, and the character of each cyclic subfield.
    Abelian { parts: Vec<WrittenPart>, characters: Vec<Vec<usize>> },
    /// Generators of the group, and a root of each member's polynomial.
    Galois { polynomial: String, automorphisms: Vec<Numerator>, roots: Vec<Numerator> },
}

/// What a certificate needs.
#[derive(Debug, PartialEq)]
pub(crate) struct Ground {
    pub layout: Layout,
    /// The class group and the units of each.
    pub subfields: Vec<Report>,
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
    pub(crate) fn of_subfields(group: &Joined, ground: Ground) -> Result<Self, Error> {
        let degree = group.degree() as u32;
        let signature = if group.is_real() { (degree, 0) } else { (0, degree / 2) };
        let subject = Subject::described(degree, signature.0, group.discriminant().clone())?;
        let minkowski =
            Bound::new(Method::Subfields, &Generating::by_minkowski(&subject)?, None, Proof::Minkowski);
        let class_group = ClassGroup {
            class_number: Integer::product(group.cyclic_orders()),
            cyclic_orders: Integer::all(group.cyclic_orders()),
            start: minkowski.value.clone(),
            cyclic_generators: None,
        };

        let member = |report: &Report| Member {
            polynomial: report.polynomial.clone(),
            degree: report.degree,
            class_group: report
                .bound
                .class_group
                .iter()
                .flat_map(|group| group.cyclic_orders.clone())
                .collect(),
        };
        let (mut compositum, members) = match &ground.layout {
            Layout::Abelian { parts, .. } => {
                (parts.iter().map(|part| part.polynomial.clone()).collect(), Vec::new())
            }
            Layout::Galois { polynomial, .. } => {
                (vec![polynomial.clone()], ground.subfields.iter().map(member).collect())
            }
        };
        let polynomial = if compositum.len() == 1 { compositum.remove(0) } else { String::new() };
        let subfields = Subfields {
            compositum,
            members,
            count: ground.subfields.len(),
            unit_rank: signature.0 + signature.1 - 1,
            roots_of_unity: group.roots_of_unity(),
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
