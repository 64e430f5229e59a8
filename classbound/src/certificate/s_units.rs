//! The keys of version 4 for S-units.

use dashu_base::BitTest;
use serde::{Deserialize, Serialize};

use super::json::{Number, bare, integer, integers, quoted, refused};
use super::units::{PowerDocument, product};
use crate::arithmetic::MOST_IDEALS;
use crate::{Error, Integer, SIdeal, SUnits};

pub(super) const KEYS: [&str; 4] = ["s_ideals", "s_class_group", "s_units", "valuations"];

/// No class number is longer.
const LONGEST_VALUATION: usize = 400;
const LONGEST_PRIME: usize = 2048;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct IdealDocument {
    p: Number,
    a: String,
}

#[derive(Default, Deserialize, Serialize)]
pub(super) struct SUnitsDocument {
    #[serde(skip_serializing_if = "Option::is_none")]
    s_ideals: Option<Vec<IdealDocument>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    s_class_group: Option<Vec<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    s_units: Option<Vec<Vec<PowerDocument>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    valuations: Option<Vec<Vec<Number>>>,
}

impl SUnitsDocument {
    pub fn of(found: &SUnits) -> Self {
        let ideal = |ideal: &SIdeal| IdealDocument { p: bare(&ideal.prime), a: ideal.element.clone() };
        Self {
            s_ideals: Some(found.ideals.iter().map(ideal).collect()),
            s_class_group: Some(found.cyclic_orders.iter().map(quoted).collect()),
            s_units: Some(PowerDocument::products(&found.fundamental)),
            valuations: Some(found.valuations.iter().map(|row| row.iter().map(quoted).collect()).collect()),
        }
    }

    pub fn read(self) -> Result<Option<SUnits>, Error> {
        let (ideals, orders, products, rows) =
            match (self.s_ideals, self.s_class_group, self.s_units, self.valuations) {
                (None, None, None, None) => return Ok(None),
                (Some(ideals), Some(orders), Some(products), Some(rows)) => (ideals, orders, products, rows),
                _ => {
                    return Err(refused(
                        "S-units need all of s_ideals, s_class_group, s_units and valuations",
                    ));
                }
            };
        if ideals.len() > MOST_IDEALS || products.len() != ideals.len() || rows.len() != ideals.len() {
            return Err(refused(format!(
                "S may have {MOST_IDEALS} ideals, and needs a product and its valuations for each"
            )));
        }

        let ideal = |ideal: IdealDocument| Ok(SIdeal { prime: integer(&ideal.p, "p")?, element: ideal.a });
        let cyclic_orders = integers(&orders, "s_class_group")?;
        let stated = SUnits {
            ideals: ideals.into_iter().map(ideal).collect::<Result<_, Error>>()?,
            class_number: Integer(cyclic_orders.iter().map(|order| &order.0).product()),
            cyclic_orders,
            fundamental: products.into_iter().map(product).collect::<Result<_, _>>()?,
            valuations: rows.iter().map(|row| integers(row, "valuations")).collect::<Result<_, _>>()?,
        };
        let is_short = stated.valuations.iter().flatten().all(|entry| entry.0.bit_len() <= LONGEST_VALUATION)
            && stated.ideals.iter().all(|ideal| ideal.prime.0.bit_len() <= LONGEST_PRIME);
        is_short.then_some(Some(stated)).ok_or_else(|| refused("a valuation or a prime of S is too long"))
    }
}
