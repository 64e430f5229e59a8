//! The keys of version 3 for the narrow class group and the units.

use dashu_base::BitTest;
use serde::{Deserialize, Serialize};

use super::json::{Number, bare, integer, quoted, refused};
use super::witness::WitnessDocument;
use crate::{Error, Integer, Power, Units};

pub(super) const KEYS: [&str; 6] =
    ["narrow_class_group", "roots_of_unity", "root_of_unity", "regulator", "units", "zero_free"];

const MOST_FACTORS: usize = 300;
const LONGEST_EXPONENT: usize = 400;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PowerDocument {
    a: String,
    exponent: Number,
}

#[derive(Default, Deserialize, Serialize)]
pub(super) struct UnitsDocument {
    #[serde(skip_serializing_if = "Option::is_none")]
    narrow_class_group: Option<Vec<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    roots_of_unity: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    root_of_unity: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    regulator: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    units: Option<Vec<Vec<PowerDocument>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    zero_free: Option<WitnessDocument>,
}

impl PowerDocument {
    pub fn products(products: &[Vec<Power>]) -> Vec<Vec<Self>> {
        let power = |power: &Power| Self { a: power.element.clone(), exponent: quoted(&power.exponent) };
        products.iter().map(|product| product.iter().map(power).collect()).collect()
    }
}

pub(super) fn product(factors: Vec<PowerDocument>) -> Result<Vec<Power>, Error> {
    let power = |factor: PowerDocument| {
        Ok(Power { element: factor.a, exponent: integer(&factor.exponent, "exponent")? })
    };
    let powers: Vec<Power> = factors.into_iter().map(power).collect::<Result<_, Error>>()?;
    if powers.len() > MOST_FACTORS || powers.iter().any(|power| power.exponent.0.bit_len() > LONGEST_EXPONENT)
    {
        return Err(refused(format!(
            "a unit may have {MOST_FACTORS} factors, with exponents of {LONGEST_EXPONENT} bits"
        )));
    }
    Ok(powers)
}

impl UnitsDocument {
    pub fn of(narrow: Option<&[Integer]>, units: Option<&Units>) -> Self {
        Self {
            narrow_class_group: narrow.map(|orders| orders.iter().map(quoted).collect()),
            roots_of_unity: units.map(|units| bare(units.roots_of_unity)),
            root_of_unity: units.map(|units| units.root_of_unity.clone()),
            regulator: units.map(|units| units.regulator.clone()),
            units: units.map(|units| PowerDocument::products(&units.fundamental)),
            zero_free: units.and_then(|units| units.zero_free.as_ref()).map(WitnessDocument::of),
        }
    }

    pub fn narrow(&self) -> Result<Option<Vec<Integer>>, Error> {
        let orders =
            |orders: &Vec<Number>| orders.iter().map(|order| integer(order, "narrow_class_group")).collect();
        self.narrow_class_group.as_ref().map(orders).transpose()
    }

    pub fn units(self) -> Result<Option<Units>, Error> {
        let zero_free = self.zero_free.map(|witness| witness.read(3)).transpose()?;
        match (self.roots_of_unity, self.root_of_unity, self.regulator, self.units) {
            (None, None, None, None) if zero_free.is_none() => Ok(None),
            (Some(count), Some(root_of_unity), Some(regulator), Some(units)) => {
                let count =
                    integer(&count, "roots_of_unity")?.to_u64().and_then(|count| u32::try_from(count).ok());
                Ok(Some(Units {
                    rank: units.len() as u32,
                    roots_of_unity: count
                        .ok_or_else(|| refused("no field has that number of roots of unity"))?,
                    root_of_unity,
                    regulator,
                    fundamental: units.into_iter().map(product).collect::<Result<_, _>>()?,
                    zero_free,
                }))
            }
            _ => Err(refused("units need all of roots_of_unity, root_of_unity, regulator and units")),
        }
    }
}
