//! The certificate of a class group from subfields: its format, and how the checker proves it again.

use classbound_arith::Polynomial;
use classbound_check::Decimal;
use classbound_relations::WrittenFactor;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::field::{FieldClaim, require_orders, stated_polynomial};
use super::json::{self, FORMAT, Number, bare, integer, integers, quoted, read};
use super::keys::passed_over;
use super::{as_refusal, refused};
use crate::arithmetic::FieldArithmetic;
use crate::arithmetic::subfields::{self, Source, shuffled};
use crate::report::WrittenPart;
use crate::{Error, Integer, Options, Report, Subfields};

const VERSION: u32 = 4;
const CLAIMS: [&str; 6] =
    ["compositum", "discriminant", "class_group", "roots_of_unity", "regulator", "subfields"];
const OTHER_KEYS: [&str; 4] = ["format", "version", "plus_class_number", "pieces"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct SubfieldsClaim {
    parts: Vec<WrittenPart>,
    discriminant: Integer,
    cyclic_orders: Vec<Integer>,
    roots: Integer,
    regulator: String,
    plus_class_number: Option<Integer>,
    subfields: Vec<(Vec<usize>, FieldClaim)>,
    pieces: Vec<FieldClaim>,
    pub ignored_keys: Vec<String>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct FactorDocument {
    polynomial: String,
    automorphism: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    root: Option<String>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct PartDocument {
    polynomial: String,
    cyclic_factors: Vec<FactorDocument>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct SubfieldDocument {
    character: Vec<usize>,
    field: Box<RawValue>,
}

#[derive(Deserialize, Serialize)]
struct Document {
    format: String,
    version: Number,
    compositum: Vec<PartDocument>,
    discriminant: Number,
    class_group: Vec<Number>,
    roots_of_unity: Number,
    regulator: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    plus_class_number: Option<Number>,
    subfields: Vec<SubfieldDocument>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pieces: Vec<Box<RawValue>>,
}

impl SubfieldsClaim {
    pub fn of(report: &Report, found: &Subfields) -> Self {
        Self {
            parts: found.ground.parts.clone(),
            discriminant: report.discriminant.clone(),
            cyclic_orders: report
                .bound
                .class_group
                .iter()
                .flat_map(|group| group.cyclic_orders.clone())
                .collect(),
            roots: found.roots_of_unity.into(),
            regulator: found.regulator.clone(),
            plus_class_number: found.plus_class_number.clone(),
            subfields: found
                .ground
                .subfields
                .iter()
                .map(|(character, report)| (character.clone(), FieldClaim::of(report)))
                .collect(),
            pieces: found.ground.pieces.iter().map(FieldClaim::of).collect(),
            ignored_keys: Vec::new(),
        }
    }

    pub fn is_in(text: &str) -> Result<bool, Error> {
        #[derive(Deserialize)]
        struct Signs {
            subfields: Option<IgnoredAny>,
        }
        Ok(read::<Signs>(text)?.subfields.is_some())
    }

    pub fn from_json(text: &str) -> Result<Self, Error> {
        let document: Document = read(text)?;
        let inner = |field: &RawValue| FieldClaim::from_json(field.get(), json::version(field.get())?);
        let subfield = |subfield: SubfieldDocument| Ok((subfield.character, inner(&subfield.field)?));
        let factor = |FactorDocument { polynomial, automorphism, root }| WrittenFactor {
            polynomial,
            automorphism,
            root,
        };
        let part = |part: PartDocument| WrittenPart {
            polynomial: part.polynomial,
            factors: part.cyclic_factors.into_iter().map(factor).collect(),
        };

        let mut claim = Self {
            parts: document.compositum.into_iter().map(part).collect(),
            discriminant: integer(&document.discriminant, "discriminant")?,
            cyclic_orders: integers(&document.class_group, "class_group")?,
            roots: integer(&document.roots_of_unity, "roots_of_unity")?,
            regulator: document.regulator,
            plus_class_number: document
                .plus_class_number
                .map(|number| integer(&number, "plus_class_number"))
                .transpose()?,
            subfields: document.subfields.into_iter().map(subfield).collect::<Result<_, Error>>()?,
            pieces: document.pieces.iter().map(|piece| inner(piece)).collect::<Result<_, _>>()?,
            ignored_keys: passed_over(read(text)?, &[&CLAIMS[..], &OTHER_KEYS].concat(), VERSION)?,
        };
        let fields = claim.subfields.iter().map(|(_, field)| field).chain(&claim.pieces);
        claim.ignored_keys.extend(fields.flat_map(|field| field.ignored_keys.iter().cloned()));
        Ok(claim)
    }

    pub fn to_json(&self) -> String {
        let factor = |WrittenFactor { polynomial, automorphism, root }| FactorDocument {
            polynomial,
            automorphism,
            root,
        };
        let part = |part: &WrittenPart| PartDocument {
            polynomial: part.polynomial.clone(),
            cyclic_factors: part.factors.iter().cloned().map(factor).collect(),
        };
        let subfield = |(character, field): &(Vec<usize>, FieldClaim)| SubfieldDocument {
            character: character.clone(),
            field: bare(field.to_json()),
        };
        let document = Document {
            format: FORMAT.into(),
            version: bare(VERSION),
            compositum: self.parts.iter().map(part).collect(),
            discriminant: quoted(&self.discriminant),
            class_group: self.cyclic_orders.iter().map(quoted).collect(),
            roots_of_unity: bare(&self.roots),
            regulator: self.regulator.clone(),
            plus_class_number: self.plus_class_number.as_ref().map(quoted),
            subfields: self.subfields.iter().map(subfield).collect(),
            pieces: self.pieces.iter().map(|piece| bare(piece.to_json())).collect(),
        };
        serde_json::to_string(&document).expect("a certificate has only string keys")
    }

    pub fn claims(&self) -> Vec<&'static str> {
        CLAIMS.into_iter().chain(self.plus_class_number.as_ref().map(|_| "plus_class_number")).collect()
    }

    pub fn verify(&self, options: &Options<'_>) -> Result<Report, Error> {
        if options.work.is_some() {
            return Err(crate::input::wrong_argument(
                "a certificate from subfields is verified in one run, with no --work",
            ));
        }
        self.checked(options).map_err(as_refusal)
    }

    fn checked(&self, options: &Options<'_>) -> Result<Report, Error> {
        let regulator: Decimal = self.regulator.parse()?;
        let compositum = subfields::compositum(&self.parts, options.watch)?;
        if compositum.subfields().len() != self.subfields.len() {
            return Err(refused(format!("the field has {} cyclic subfields", compositum.subfields().len())));
        }
        for ((character, polynomial), (stated, field)) in compositum.subfields().zip(&self.subfields) {
            if character != stated || *polynomial != stated_polynomial(&field.polynomial)?.polynomial {
                return Err(refused(format!(
                    "the subfield of the character {character:?} is not the stated one"
                )));
            } else if field.units.is_none() {
                return Err(refused(
                    "the certificate of each subfield must have the class group and the units",
                ));
            }
        }

        let places = shuffled(&compositum);
        let (report, group) = subfields::prove((self.parts.clone(), compositum), &places, self, options)?;
        let proved = report.subfields.as_ref().ok_or_else(|| Error::internal("subfields that are gone"))?;
        for (place, piece) in self.pieces.iter().enumerate() {
            // The proof takes the first piece of each polynomial that it needs.
            let is_first = self.pieces[..place].iter().all(|earlier| earlier.polynomial != piece.polynomial);
            if !(is_first && proved.ground.pieces.iter().any(|used| used.polynomial == piece.polynomial)) {
                piece.checked_arithmetic(options)?;
            }
        }
        require_orders("class group", &Integer::all(group.cyclic_orders()), &self.cyclic_orders)?;
        let faults = [
            ("discriminant", report.discriminant != self.discriminant),
            ("number of roots of unity", self.roots != proved.roots_of_unity.into()),
            ("regulator", !group.has_regulator(&regulator)),
            (
                "class number of the real subfield",
                self.plus_class_number.is_some() && self.plus_class_number != proved.plus_class_number,
            ),
        ];
        match faults.iter().find(|fault| fault.1) {
            Some((name, _)) => Err(refused(format!("the {name} is not the stated one"))),
            None => Ok(report),
        }
    }
}

impl Source for SubfieldsClaim {
    fn cyclic(&self, place: usize, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        self.subfields[place].1.checked_arithmetic(options)
    }

    fn special(&self, polynomial: &Polynomial, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        let stated = self.pieces.iter().find(|piece| piece.polynomial == polynomial.to_string());
        stated
            .ok_or_else(|| refused("the special case of Grunwald and Wang needs a class group under pieces"))?
            .checked_arithmetic(options)
    }
}
