//! The format of version 4 for an order or a modulus.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::field::FieldClaim;
use super::json::{
    self, FORMAT, KEYS_OF_A_BOUND, KEYS_OF_A_WITNESS, Number, WitnessDocument, bare, integer, integers,
    quoted, read,
};
use super::keys::{Keys, passed_over};
use super::ray::{GroupClaim, RayClaim, UnitsClaim};
use super::refused;
use crate::report::Proof;
use crate::{Error, Modulus, Order};

const VERSION: u32 = 4;
const KEYS: [&str; 8] =
    ["order", "modulus", "coprime_to", "class_group", "unit_index", "roots_of_unity", "regulator", "field"];

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct OrderDocument {
    generators: Vec<String>,
    discriminant: Number,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ModulusDocument {
    generators: Vec<String>,
    norm: Number,
    real_places: Vec<u32>,
}

#[derive(Deserialize, Serialize)]
struct Document {
    format: String,
    version: Number,
    polynomial: String,
    discriminant: Number,
    #[serde(default)]
    factors: Vec<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<OrderDocument>,
    #[serde(skip_serializing_if = "Option::is_none")]
    modulus: Option<ModulusDocument>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coprime_to: Option<Number>,
    subgroup: String,
    bound: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<WitnessDocument>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class_group: Option<Vec<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit_index: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    roots_of_unity: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    regulator: Option<String>,
    /// A whole certificate of the field's own class group and units.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<Box<RawValue>>,
}

impl Document {
    fn group(&mut self) -> Result<Option<GroupClaim>, Error> {
        let units = match (&self.unit_index, &self.roots_of_unity, self.regulator.take()) {
            (None, None, None) => None,
            (Some(index), Some(count), Some(regulator)) if self.order.is_some() && self.modulus.is_none() => {
                Some(UnitsClaim {
                    index: integer(index, "unit_index")?,
                    roots: integer(count, "roots_of_unity")?,
                    regulator,
                })
            }
            _ => {
                return Err(refused(
                    "units need an order with no modulus, and all of unit_index, roots_of_unity and regulator",
                ));
            }
        };
        match (&self.class_group, &self.field) {
            (None, None) if units.is_none() => Ok(None),
            (Some(orders), Some(field)) => {
                let field = FieldClaim::from_json(field.get(), json::version(field.get())?)?;
                Ok(Some(GroupClaim { cyclic_orders: integers(orders, "class_group")?, units, field }))
            }
            _ => Err(refused("the group of an order or a modulus needs both class_group and field")),
        }
    }
}

impl RayClaim {
    /// Whether a certificate is about an order or a modulus.
    pub fn is_in(text: &str) -> Result<bool, Error> {
        #[derive(Deserialize)]
        struct Signs {
            order: Option<IgnoredAny>,
            modulus: Option<IgnoredAny>,
            coprime_to: Option<IgnoredAny>,
        }
        let Signs { order, modulus, coprime_to } = read(text)?;
        Ok(order.or(modulus).or(coprime_to).is_some())
    }

    pub fn from_json(text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct InnerKeys {
            witness: Option<Keys>,
        }
        let mut document: Document = read(text)?;
        let group = document.group()?;
        let mut ignored_keys = passed_over(read(text)?, &[KEYS_OF_A_BOUND, KEYS].concat(), VERSION)?;
        if let Some(keys) = read::<InnerKeys>(text)?.witness {
            ignored_keys.extend(passed_over(keys, &KEYS_OF_A_WITNESS, VERSION)?);
        }
        ignored_keys.extend(group.iter().flat_map(|group| group.field.ignored_keys.iter().cloned()));

        let proof = match &document.witness {
            Some(witness) => witness.read(VERSION)?,
            None if group.is_some() => Proof::Classes,
            None => return Err(refused("a bound needs a witness, or the group")),
        };
        let order = |order: OrderDocument| {
            let discriminant = integer(&order.discriminant, "discriminant")?;
            Ok::<_, Error>(Order {
                generators: order.generators,
                discriminant,
                index: None,
                unit_index: None,
            })
        };
        let modulus = |modulus: ModulusDocument| {
            let norm = integer(&modulus.norm, "norm")?;
            Ok::<_, Error>(Modulus { generators: modulus.generators, norm, real_places: modulus.real_places })
        };
        Ok(Self {
            polynomial: document.polynomial,
            discriminant: integer(&document.discriminant, "discriminant")?,
            factors: integers(&document.factors, "factors")?,
            order: document.order.map(order).transpose()?,
            modulus: document.modulus.map(modulus).transpose()?,
            coprime_to: document.coprime_to.map(|number| integer(&number, "coprime_to")).transpose()?,
            subgroup: json::subgroup(&document.subgroup)?,
            bound: integer(&document.bound, "bound")?,
            proof,
            group,
            ignored_keys,
        })
    }

    pub fn to_json(&self) -> String {
        let order = |order: &Order| OrderDocument {
            generators: order.generators.clone(),
            discriminant: quoted(&order.discriminant),
        };
        let modulus = |modulus: &Modulus| ModulusDocument {
            generators: modulus.generators.clone(),
            norm: quoted(&modulus.norm),
            real_places: modulus.real_places.clone(),
        };
        let (group, units) =
            (self.group.as_ref(), self.group.as_ref().and_then(|group| group.units.as_ref()));
        let document = Document {
            format: FORMAT.into(),
            version: bare(VERSION),
            polynomial: self.polynomial.clone(),
            discriminant: quoted(&self.discriminant),
            factors: self.factors.iter().map(quoted).collect(),
            order: self.order.as_ref().map(order),
            modulus: self.modulus.as_ref().map(modulus),
            coprime_to: self.coprime_to.as_ref().map(quoted),
            subgroup: self.subgroup.name().into(),
            bound: bare(&self.bound),
            witness: (self.proof != Proof::Classes).then(|| WitnessDocument::of(&self.proof)),
            class_group: group.map(|group| group.cyclic_orders.iter().map(quoted).collect()),
            unit_index: units.map(|units| quoted(&units.index)),
            roots_of_unity: units.map(|units| bare(&units.roots)),
            regulator: units.map(|units| units.regulator.clone()),
            field: group.map(|group| bare(group.field.to_json())),
        };
        serde_json::to_string(&document).expect("a certificate has only string keys")
    }
}
