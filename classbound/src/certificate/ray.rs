//! A claim about an order or a modulus: its format, and how the checker proves it again.

use classbound_check::{Decimal, Subject};
use classbound_core::Criterion;
use classbound_field::NormTable;
use classbound_text::{Ratio, WrittenIdeal};
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::field::{FieldClaim, stated_field, stated_polynomial};
use super::json::{
    self, FORMAT, KEYS_OF_A_BOUND, Number, as_refusal, bare, integer, integers, quoted, read, refused,
    require_orders,
};
use super::keys::{Keys, passed_over};
use super::witness::{KEYS_OF_A_WITNESS, WitnessDocument, require_short_support};
use crate::arithmetic::{FieldArithmetic, RayArithmetic};
use crate::input::{CheckedModulus, WrittenFinite, WrittenModulus};
use crate::report::Proof;
use crate::work::Support;
use crate::{Bound, Error, Field, Integer, Modulus, Options, Order, Part, Report, Share, Subgroup, bound};

const VERSION: u32 = 4;
const KEYS: [&str; 8] =
    ["order", "modulus", "coprime_to", "class_group", "unit_index", "roots_of_unity", "regulator", "field"];
const MOST_GENERATORS: usize = 256;

/// A bound for an order or a modulus, perhaps with the group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct RayClaim {
    pub polynomial: String,
    pub discriminant: Integer,
    /// Hints for the discriminant, the modulus and the order of the group.
    pub factors: Vec<Integer>,
    pub order: Option<Order>,
    pub modulus: Option<Modulus>,
    pub coprime_to: Option<Integer>,
    pub subgroup: Subgroup,
    pub bound: Integer,
    /// A witness, unless the bound is the least one.
    pub proof: Proof,
    pub group: Option<GroupClaim>,
    pub ignored_keys: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct GroupClaim {
    pub cyclic_orders: Vec<Integer>,
    pub units: Option<UnitsClaim>,
    /// The field's own class group and units.
    pub field: FieldClaim,
}

/// Of the units of an order. They follow from the field's, so only their invariants are stated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct UnitsClaim {
    pub index: Integer,
    pub roots: Integer,
    pub regulator: String,
}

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

fn ratios(generators: &[String]) -> Result<Vec<Ratio>, Error> {
    let ratio = |text: &String| {
        let (numerator, denominator) = classbound_text::parse_element(text)?;
        Ok(Ratio::new(numerator, vec![denominator.into()]))
    };
    if !(1..=MOST_GENERATORS).contains(&generators.len()) {
        return Err(refused(format!("an order or a modulus has from 1 to {MOST_GENERATORS} generators")));
    }
    generators.iter().map(ratio).collect()
}

impl RayClaim {
    pub fn of(report: &Report) -> Self {
        let units =
            report.units.as_ref().zip(report.order.as_ref().and_then(|order| order.unit_index.clone()));
        let group =
            report.bound.class_group.as_ref().zip(report.ground.as_ref()).map(|(group, field)| GroupClaim {
                cyclic_orders: group.cyclic_orders.clone(),
                units: units.map(|(units, index)| UnitsClaim {
                    index,
                    roots: units.roots_of_unity.into(),
                    regulator: units.regulator.clone(),
                }),
                field: FieldClaim::of(field),
            });
        Self {
            polynomial: report.polynomial.clone(),
            discriminant: report.discriminant.clone(),
            factors: report.factors.clone(),
            order: report.order.clone().map(|order| Order { index: None, unit_index: None, ..order }),
            modulus: report.modulus.clone(),
            coprime_to: report.coprime_to.clone(),
            subgroup: report.bound.subgroup,
            bound: report.bound.value.clone(),
            proof: report.bound.proof.clone(),
            group,
            ignored_keys: Vec::new(),
        }
    }

    pub fn claims(&self) -> Vec<&'static str> {
        let has_units = self.group.as_ref().is_some_and(|group| group.units.is_some());
        let claims: [(&[&str], bool); 7] = [
            (&["polynomial", "discriminant"], true),
            (&["order"], self.order.is_some()),
            (&["modulus"], self.modulus.is_some()),
            (&["coprime_to"], self.coprime_to.is_some()),
            (&["bound"], true),
            (&["class_group", "field"], self.group.is_some()),
            (&["unit_index", "roots_of_unity", "regulator"], has_units),
        ];
        claims.into_iter().filter(|claim| claim.1).flat_map(|claim| claim.0).copied().collect()
    }

    fn written(&self, field: &Field) -> Result<WrittenModulus, Error> {
        let finite = match (&self.order, &self.modulus) {
            (Some(_), Some(modulus)) if modulus.generators != ["1"] => {
                return Err(refused("beside an order, a modulus has only real places"));
            }
            (Some(order), _) => WrittenFinite::Order(ratios(&order.generators)?),
            (None, Some(modulus)) => WrittenFinite::Ideal(WrittenIdeal {
                factors: vec![(ratios(&modulus.generators)?, IBig::ONE)],
            }),
            (None, None) => WrittenFinite::Nothing,
        };
        let coprime_to = |number: &Integer| {
            UBig::try_from(number.0.clone()).map_err(|_| refused("coprime_to is negative"))
        };
        let written = WrittenModulus {
            finite,
            real_places: self.modulus.as_ref().map(|modulus| modulus.real_places.clone()),
            coprime_to: self.coprime_to.as_ref().map(coprime_to).transpose()?,
        };
        written.require_sense(field).map(|()| written)
    }

    pub fn verify(&self, options: &Options<'_>) -> Result<Report, Error> {
        let report = match &self.group {
            Some(group) => self.checked_group(group, options).map(|(_, report)| report),
            None => self.checked_bound(options),
        };
        report.map_err(as_refusal)
    }

    fn checked_bound(&self, options: &Options<'_>) -> Result<Report, Error> {
        let (field, subject) =
            stated_field((&self.polynomial, &self.discriminant, &self.factors), false, options.watch)?;
        let checked = self.written(&field)?.checked(&field, None, options.watch)?;
        let bound = self.check_witness(&field, &subject, &checked, options)?;
        self.with_stated_sizes(Report::new(&field, &subject, bound, &[]).about(&checked))
    }

    fn check_witness(
        &self,
        field: &Field,
        subject: &Subject,
        checked: &CheckedModulus,
        options: &Options<'_>,
    ) -> Result<Bound, Error> {
        let witness = self.proof.witness().map_err(|error| refused(error.to_string()))?;
        let witness = witness
            .ok_or_else(|| refused("the bounds of Minkowski and Zimmert hold for no order or modulus"))?;
        require_short_support_for(checked, subject, &self.proof, options)?;

        let stated =
            (self.subgroup, self.bound.to_u64().ok_or_else(|| refused("the bound must be from 1 to 2^64"))?);
        let about = (&checked.modulus, subject);
        let proved = if self.proof.is_unconditional_witness() {
            bound::ray::check(about, &mut Support::new(&field.inner, options)?, stated, &self.proof, witness)?
        } else {
            let mut table = NormTable::new(&field.inner);
            table.report_to(options.watch, witness.support_end());
            bound::ray::check(about, &mut table, stated, &self.proof, witness)?
        };
        proved.ok_or_else(|| {
            refused(format!("the witness does not prove the bound {}: Q is not negative", self.bound))
        })
    }

    fn with_stated_sizes(&self, report: Report) -> Result<Report, Error> {
        let discriminant = |order: &Option<Order>| order.as_ref().map(|order| order.discriminant.clone());
        let norm = |modulus: &Option<Modulus>| modulus.as_ref().map(|modulus| modulus.norm.clone());
        if report.discriminant != self.discriminant
            || discriminant(&report.order) != discriminant(&self.order)
        {
            Err(refused("the discriminant of the field or of the order is not the stated one"))
        } else if norm(&report.modulus) != norm(&self.modulus) {
            Err(refused("the norm of the modulus is not the stated one"))
        } else {
            Ok(report)
        }
    }

    fn hints(&self) -> Vec<UBig> {
        self.factors.iter().map(|hint| (&hint.0).unsigned_abs()).collect()
    }

    /// The field's own group with what this claim adds to it, and the modulus in its ring of integers.
    fn on(
        &self,
        mut ground: FieldArithmetic,
        options: &Options<'_>,
    ) -> Result<(FieldArithmetic, CheckedModulus), Error> {
        ground.set_subgroup(self.subgroup);
        ground.add_hints(&self.hints());
        let modulus = ground.checked(&self.written(ground.field())?, options)?;
        Ok((ground, modulus))
    }

    fn checked_group(
        &self,
        group: &GroupClaim,
        options: &Options<'_>,
    ) -> Result<(RayArithmetic, Report), Error> {
        if stated_polynomial(&self.polynomial)?.polynomial
            != stated_polynomial(&group.field.polynomial)?.polynomial
        {
            return Err(refused("the certificate under field is for another polynomial"));
        } else if group.field.units.is_none() {
            return Err(refused("the certificate under field must have the class group and the units"));
        }
        let (ground, modulus) = self.on(group.field.checked_arithmetic(options)?, options)?;
        let witnessed = (self.proof != Proof::Classes)
            .then(|| self.check_witness(ground.field(), ground.subject(), &modulus, options))
            .transpose()?;
        let mut proved = RayArithmetic::prove_as_stated(ground, modulus, witnessed, options)?;
        if let Some(stated) = &group.units {
            check_units(&mut proved, stated, options)?;
        }

        let report = self.with_stated_sizes(proved.report()?)?;
        let orders = report.bound.class_group.as_ref().map_or(&[][..], |group| &group.cyclic_orders);
        require_orders("group", orders, &group.cyclic_orders)?;
        if report.bound.value != self.bound {
            return Err(refused(format!(
                "the least bound is not the stated one, but {}",
                report.bound.value
            )));
        }
        Ok((proved, report))
    }

    /// The group, once all is verified. If the options are unconditional, what assumes GRH is proved anew.
    pub fn arithmetic(&self, options: &Options<'_>) -> Result<RayArithmetic, Error> {
        let Some(group) = &self.group else {
            return Err(refused(
                "this certificate has a bound but no class group; `classgroup --certificate` writes one that has",
            ));
        };
        let (mut proved, report) =
            self.checked_group(group, &options.unconditional(false)).map_err(as_refusal)?;
        if options.unconditional && report.assumes.contains(&"GRH") {
            let (ground, modulus) = self.on(group.field.arithmetic(options)?, options)?;
            proved = RayArithmetic::prove(ground, modulus, options)?;
        }
        proved.forget_units();
        proved.bound_for(
            if options.subgroup == Subgroup::Squares { options.subgroup } else { self.subgroup },
            options,
        )?;
        Ok(proved)
    }

    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        options.require_work_directory()?;
        match (&self.group, self.proof.support_end()) {
            (Some(group), _) => group.field.work_on_part(part, options),
            (None, Some(support_end)) if self.proof.is_unconditional_witness() => {
                let (field, subject) = stated_field(
                    (&self.polynomial, &self.discriminant, &self.factors),
                    false,
                    options.watch,
                )?;
                let checked = self.written(&field)?.checked(&field, None, options.watch)?;
                require_short_support_for(&checked, &subject, &self.proof, options)?;
                Support::new(&field.inner, options)?.do_part(support_end, part)
            }
            _ => Ok(Share::default()),
        }
    }
}

fn require_short_support_for(
    checked: &CheckedModulus,
    subject: &Subject,
    proof: &Proof,
    options: &Options<'_>,
) -> Result<(), Error> {
    // The first ideals of E have nearly all of its cost.
    let excluded = checked.modulus.excluded(subject, 1 << 16, Criterion::Grh, options.watch)?;
    require_short_support(excluded.invariants(), proof)
}

fn check_units(group: &mut RayArithmetic, stated: &UnitsClaim, options: &Options<'_>) -> Result<(), Error> {
    let regulator: Decimal = stated.regulator.parse()?;
    let digits = regulator.digits().clamp(1, Options::MAX_DIGITS as usize);
    let (proved, units) = group.proved_units(&options.digits(digits as u32))?;
    if *proved.index().as_ibig() != stated.index.0 {
        Err(refused(format!("the index of the units is not the stated one, but {}", proved.index())))
    } else if stated.roots != units.roots_of_unity.into() {
        Err(refused(format!("the order has {} roots of unity", units.roots_of_unity)))
    } else if !proved.basis().has_regulator(&regulator, options.watch)? {
        Err(refused(format!("the regulator is not the stated one, but {:.60}", units.regulator)))
    } else {
        Ok(())
    }
}
