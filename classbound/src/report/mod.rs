//! What results hold, and how they are written as JSON.

mod bound;
mod group;
mod log;
mod modulus;
mod proof;
mod subfields;
mod units;

use std::sync::Arc;

pub use bound::Bound;
pub(crate) use bound::subgroup_name;
use classbound_check::{Assumptions, Subject};
use dashu_base::{SquareRoot, UnsignedAbs};
pub use group::{ClassGroup, IdealPower, NarrowClassGroup, Rank};
pub use log::Log;
use modulus::as_optional_text;
pub use modulus::{Modulus, Order, SIdeal, SUnits};
pub(crate) use proof::{Proof, Relations};
use serde::Serialize;
pub(crate) use subfields::{Ground, Layout, WrittenPart};
pub use subfields::{Member, Subfields};
pub use units::{Power, Units};

use crate::input::CheckedModulus;
use crate::{Field, Integer};

const SMALLER_ORDER: &str =
    "The text names an order that is not maximal. The result is for the maximal order.";

/// A field and its bound. It serialises to the object that `classbound bound --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The primitive integer polynomial in `x`, as GP prints it. For a compositum that is done by [`Subfields`] it is empty, and null in JSON.
    #[serde(serialize_with = "subfields::null_if_empty")]
    pub polynomial: String,
    /// n.
    pub degree: u32,
    /// (r₁, r₂).
    pub signature: (u32, u32),
    /// The discriminant of the best order found: a multiple of the field's.
    #[serde(serialize_with = "Integer::as_text")]
    pub discriminant: Integer,
    /// False where a composite factor was left unfactored. The bound holds either way.
    pub discriminant_exact: bool,
    /// The natural logarithm of its absolute value.
    pub log_discriminant: f64,
    /// The order, if one was given. The bound, the group and the units are then its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Order>,
    /// The modulus, if one was given. The bound and the group are then those of its ray class group.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modulus: Option<Modulus>,
    /// The number that the ideals of the bound are prime to, if one was given.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_optional_text")]
    pub coprime_to: Option<Integer>,
    /// The bound.
    #[serde(flatten, serialize_with = "subfields::bound_keys")]
    pub bound: Bound,
    /// The regulator and the roots of unity, if the class group comes from subfields.
    #[serde(flatten)]
    pub subfields: Option<Subfields>,
    /// The narrow class group, if it was asked for.
    #[serde(flatten)]
    pub narrow: Option<NarrowClassGroup>,
    /// The units, if they were asked for.
    #[serde(flatten)]
    pub units: Option<Units>,
    /// The S-units, if they were asked for.
    #[serde(flatten)]
    pub s_units: Option<SUnits>,
    /// The rank at a prime, if it was asked for.
    #[serde(flatten)]
    pub rank: Option<Rank>,
    /// The classes of some ideals. Only the `log` command fills it in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub logs: Option<Vec<Log>>,
    /// For a tower or a compositum: what `x` is, in the generators of the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub primitive_element: Option<String>,
    /// Any of `"GRH"`, `"irreducible"` and `"work files"`.
    pub assumes: Vec<&'static str>,
    /// Sentences on how the text was read. JSON has the key only if there are any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<&'static str>,
    /// The factors of the discriminant that may hide a square.
    #[serde(skip)]
    pub unfactored: Vec<Integer>,
    #[serde(skip)]
    pub(crate) factors: Vec<Integer>,
    /// For the group of an order or a modulus: the field's own group and units.
    #[serde(skip)]
    pub(crate) ground: Option<Arc<Report>>,
}

/// The names of all that these statements of the checker rest on. Every result gets its assumptions here.
fn assumed(irreducibility: bool, statements: impl Iterator<Item = Assumptions>) -> Vec<&'static str> {
    let Assumptions { grh, work_files } = statements.fold(Assumptions::default(), Assumptions::and);
    let all = [("GRH", grh), ("irreducible", irreducibility), ("work files", work_files)];
    all.into_iter().filter_map(|(name, holds)| holds.then_some(name)).collect()
}

impl Report {
    /// `further` has the assumptions of each other statement that the report will hold.
    pub(crate) fn new(field: &Field, subject: &Subject, bound: Bound, further: &[Assumptions]) -> Self {
        Self {
            polynomial: field.polynomial(),
            discriminant_exact: field.discriminant_exact()
                && *subject.discriminant() == field.inner.discriminant(),
            assumes: assumed(field.assumed_irreducible, further.iter().copied().chain([bound.assumptions])),
            primitive_element: field.naming.primitive_element.clone(),
            notes: Self::notes_on(field),
            unfactored: Integer::all(field.inner.unfactored()),
            factors: Integer::all(field.inner.factors()),
            ..Self::bare(subject, bound)
        }
    }

    pub(crate) fn notes_on(field: &Field) -> Vec<&'static str> {
        field.inner.names_smaller_order().then_some(SMALLER_ORDER).into_iter().collect()
    }

    /// With only what the subject and the bound say.
    fn bare(subject: &Subject, bound: Bound) -> Self {
        let (degree, real_places) = (subject.invariants().degree(), subject.invariants().real_places());
        Self {
            polynomial: String::new(),
            degree,
            signature: (real_places, (degree - real_places) / 2),
            discriminant: Integer(subject.discriminant().clone()),
            discriminant_exact: false,
            log_discriminant: subject.invariants().log_discriminant().midpoint().high(),
            order: None,
            modulus: None,
            coprime_to: None,
            bound,
            subfields: None,
            narrow: None,
            units: None,
            s_units: None,
            rank: None,
            logs: None,
            primitive_element: None,
            assumes: Vec::new(),
            notes: Vec::new(),
            unfactored: Vec::new(),
            factors: Vec::new(),
            ground: None,
        }
    }

    /// Says which group its bound is for.
    pub(crate) fn about(self, checked: &CheckedModulus) -> Self {
        let CheckedModulus { written, modulus, generators } = checked;
        let order = modulus.order().map(|order| Order {
            generators: generators.clone(),
            discriminant: Integer(self.discriminant.0.signum() * order.discriminant()),
            index: self.discriminant_exact.then(|| {
                Integer((order.discriminant() / (&self.discriminant.0).unsigned_abs()).sqrt().into())
            }),
            unit_index: None,
        });
        let modulus = written.has_modulus().then(|| Modulus {
            generators: if order.is_some() { vec!["1".into()] } else { generators.clone() },
            norm: Integer(modulus.norm().into()),
            real_places: written.real_places.clone().unwrap_or_default(),
        });
        Self {
            order,
            modulus,
            coprime_to: written.coprime_to.clone().map(|number| Integer(number.into())),
            ..self
        }
    }

    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a report has only string keys")
    }
}
