//! The certificate of a class group from subfields: its format, and how the checker proves it again.

use classbound_arith::polynomial::write_fraction;
use classbound_arith::{Polynomial, Watch};
use classbound_check::Decimal;
use classbound_check::galois::{Algebra, LARGEST_DEGREE, Numerator};
use classbound_relations::WrittenFactor;
use classbound_relations::galois::SplitPrimes;
use classbound_text::parse_element;
use dashu_int::UBig;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::field::{FieldClaim, stated_polynomial};
use super::json::{
    self, FORMAT, Number, as_refusal, bare, integer, integers, quoted, read, refused, require_orders,
};
use super::keys::passed_over;
use crate::arithmetic::FieldArithmetic;
use crate::arithmetic::subfields::{self, GaloisPlan, Plan, Source, shuffled};
use crate::report::{Layout, WrittenPart};
use crate::{Error, Integer, Options, Report, Subfields};

const ABELIAN_VERSION: u32 = 4;
const GALOIS_VERSION: u32 = 5;
const GALOIS_CLAIMS: [&str; 7] =
    ["polynomial", "automorphisms", "discriminant", "class_group", "roots_of_unity", "regulator", "members"];
const CLAIMS: [&str; 6] =
    ["compositum", "discriminant", "class_group", "roots_of_unity", "regulator", "subfields"];
const OTHER_KEYS: [&str; 4] = ["format", "version", "plus_class_number", "pieces"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct SubfieldsClaim {
    layout: Layout,
    discriminant: Integer,
    cyclic_orders: Vec<Integer>,
    roots: Integer,
    regulator: String,
    plus_class_number: Option<Integer>,
    subfields: Vec<FieldClaim>,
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
struct AbelianDocument {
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

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct MemberDocument {
    root: String,
    field: Box<RawValue>,
}

#[derive(Deserialize, Serialize)]
struct GaloisDocument {
    format: String,
    version: Number,
    polynomial: String,
    automorphisms: Vec<String>,
    discriminant: Number,
    class_group: Vec<Number>,
    roots_of_unity: Number,
    regulator: String,
    members: Vec<MemberDocument>,
}

fn inner(field: &RawValue) -> Result<FieldClaim, Error> {
    FieldClaim::from_json(field.get(), json::version(field.get())?)
}

fn numerator(text: &str) -> Result<Numerator, Error> {
    let (numerator, denominator) = parse_element(text).map_err(as_refusal)?;
    denominator
        .is_one()
        .then_some(numerator)
        .ok_or_else(|| refused("an automorphism or a root must have integer coefficients"))
}

impl SubfieldsClaim {
    pub fn of(report: &Report, found: &Subfields) -> Self {
        Self {
            layout: found.ground.layout.clone(),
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
            subfields: found.ground.subfields.iter().map(FieldClaim::of).collect(),
            pieces: found.ground.pieces.iter().map(FieldClaim::of).collect(),
            ignored_keys: Vec::new(),
        }
    }

    /// `None` if this is another kind of certificate.
    pub fn from_json(text: &str, version: u32) -> Result<Option<Self>, Error> {
        #[derive(Deserialize)]
        struct Signs {
            subfields: Option<IgnoredAny>,
            members: Option<IgnoredAny>,
        }
        let mut claim = match (version >= ABELIAN_VERSION).then(|| read::<Signs>(text)).transpose()? {
            Some(Signs { members: Some(_), .. }) if version >= GALOIS_VERSION => Self::of_galois_field(text)?,
            Some(Signs { subfields: Some(_), .. }) => Self::of_abelian_field(text)?,
            _ => return Ok(None),
        };
        let fields = claim.subfields.iter().chain(&claim.pieces);
        claim.ignored_keys.extend(fields.flat_map(|field| field.ignored_keys.iter().cloned()));
        Ok(Some(claim))
    }

    fn of_abelian_field(text: &str) -> Result<Self, Error> {
        let document: AbelianDocument = read(text)?;
        let factor = |FactorDocument { polynomial, automorphism, root }| WrittenFactor {
            polynomial,
            automorphism,
            root,
        };
        let part = |part: PartDocument| WrittenPart {
            polynomial: part.polynomial,
            factors: part.cyclic_factors.into_iter().map(factor).collect(),
        };
        let characters = document.subfields.iter().map(|subfield| subfield.character.clone()).collect();
        Ok(Self {
            layout: Layout::Abelian {
                parts: document.compositum.into_iter().map(part).collect(),
                characters,
            },
            discriminant: integer(&document.discriminant, "discriminant")?,
            cyclic_orders: integers(&document.class_group, "class_group")?,
            roots: integer(&document.roots_of_unity, "roots_of_unity")?,
            regulator: document.regulator,
            plus_class_number: document
                .plus_class_number
                .map(|number| integer(&number, "plus_class_number"))
                .transpose()?,
            subfields: document
                .subfields
                .iter()
                .map(|subfield| inner(&subfield.field))
                .collect::<Result<_, _>>()?,
            pieces: document.pieces.iter().map(|piece| inner(piece)).collect::<Result<_, _>>()?,
            ignored_keys: passed_over(read(text)?, &[&CLAIMS[..], &OTHER_KEYS].concat(), ABELIAN_VERSION)?,
        })
    }

    fn of_galois_field(text: &str) -> Result<Self, Error> {
        let document: GaloisDocument = read(text)?;
        Ok(Self {
            layout: Layout::Galois {
                polynomial: document.polynomial,
                automorphisms: document
                    .automorphisms
                    .iter()
                    .map(|text| numerator(text))
                    .collect::<Result<_, _>>()?,
                roots: document
                    .members
                    .iter()
                    .map(|member| numerator(&member.root))
                    .collect::<Result<_, _>>()?,
            },
            discriminant: integer(&document.discriminant, "discriminant")?,
            cyclic_orders: integers(&document.class_group, "class_group")?,
            roots: integer(&document.roots_of_unity, "roots_of_unity")?,
            regulator: document.regulator,
            plus_class_number: None,
            subfields: document
                .members
                .iter()
                .map(|member| inner(&member.field))
                .collect::<Result<_, _>>()?,
            pieces: Vec::new(),
            ignored_keys: passed_over(
                read(text)?,
                &[&GALOIS_CLAIMS[..], &["format", "version"]].concat(),
                GALOIS_VERSION,
            )?,
        })
    }

    pub fn to_json(&self) -> String {
        let (format, regulator) = (FORMAT.into(), self.regulator.clone());
        let (discriminant, roots_of_unity) = (quoted(&self.discriminant), bare(&self.roots));
        let class_group = self.cyclic_orders.iter().map(quoted).collect();
        let fields = self.subfields.iter().map(|field| bare(field.to_json()));

        let factor = |WrittenFactor { polynomial, automorphism, root }| FactorDocument {
            polynomial,
            automorphism,
            root,
        };
        let part = |part: &WrittenPart| PartDocument {
            polynomial: part.polynomial.clone(),
            cyclic_factors: part.factors.iter().cloned().map(factor).collect(),
        };
        let written = |numerator: &Numerator| write_fraction(numerator, &UBig::ONE, "x");
        let text = match &self.layout {
            Layout::Abelian { parts, characters } => serde_json::to_string(&AbelianDocument {
                format,
                version: bare(ABELIAN_VERSION),
                compositum: parts.iter().map(part).collect(),
                discriminant,
                class_group,
                roots_of_unity,
                regulator,
                plus_class_number: self.plus_class_number.as_ref().map(quoted),
                subfields: characters
                    .iter()
                    .cloned()
                    .zip(fields)
                    .map(|(character, field)| SubfieldDocument { character, field })
                    .collect(),
                pieces: self.pieces.iter().map(|piece| bare(piece.to_json())).collect(),
            }),
            Layout::Galois { polynomial, automorphisms, roots } => serde_json::to_string(&GaloisDocument {
                format,
                version: bare(GALOIS_VERSION),
                polynomial: polynomial.clone(),
                automorphisms: automorphisms.iter().map(written).collect(),
                discriminant,
                class_group,
                roots_of_unity,
                regulator,
                members: roots
                    .iter()
                    .map(written)
                    .zip(fields)
                    .map(|(root, field)| MemberDocument { root, field })
                    .collect(),
            }),
        };
        text.expect("a certificate has only string keys")
    }

    pub fn claims(&self) -> Vec<&'static str> {
        match self.layout {
            Layout::Abelian { .. } => CLAIMS
                .into_iter()
                .chain(self.plus_class_number.as_ref().map(|_| "plus_class_number"))
                .collect(),
            Layout::Galois { .. } => GALOIS_CLAIMS.into(),
        }
    }

    pub fn verify(&self, options: &Options<'_>) -> Result<Report, Error> {
        if options.work.is_some() {
            return Err(crate::input::wrong_argument(
                "a certificate from subfields is verified in one run, with no --work",
            ));
        }
        self.checked(options).map_err(as_refusal)
    }

    fn plan(&self, watch: Watch<'_>) -> Result<Plan, Error> {
        let stated = self.subfields.iter().map(|field| Ok(stated_polynomial(&field.polynomial)?.polynomial));
        let stated: Vec<Polynomial> = stated.collect::<Result<_, Error>>()?;
        match &self.layout {
            Layout::Abelian { parts, characters } => {
                let compositum = subfields::compositum(parts, watch)?;
                if compositum.subfields().len() != stated.len() {
                    return Err(refused(format!(
                        "the field has {} cyclic subfields",
                        compositum.subfields().len()
                    )));
                }
                let stated = characters.iter().map(Vec::as_slice).zip(&stated);
                if let Some(((character, _), _)) =
                    compositum.subfields().zip(stated).find(|(own, stated)| own != stated)
                {
                    return Err(refused(format!(
                        "the subfield of the character {character:?} is not the stated one"
                    )));
                }
                Ok(Plan::Abelian(parts.clone(), compositum))
            }
            Layout::Galois { polynomial, automorphisms, roots } => {
                let polynomial = stated_polynomial(polynomial)?.polynomial;
                let split = (polynomial.degree() <= LARGEST_DEGREE)
                    .then(|| SplitPrimes::first_of(&polynomial, watch))
                    .transpose()?;
                let split = split.flatten().ok_or_else(|| {
                    refused(format!("this is no Galois field of degree up to {LARGEST_DEGREE}"))
                })?;
                let algebra = Algebra::new(&polynomial, automorphisms.clone(), split, watch)?;
                let members = stated.into_iter().zip(roots.clone()).collect();
                Ok(Plan::Galois(
                    GaloisPlan { polynomial, automorphisms: automorphisms.clone(), algebra, members }.into(),
                ))
            }
        }
    }

    fn checked(&self, options: &Options<'_>) -> Result<Report, Error> {
        let regulator: Decimal = self.regulator.parse()?;
        let plan = self.plan(options.watch)?;
        if self.subfields.iter().any(|field| field.units.is_none()) {
            return Err(refused("the certificate of each subfield must have the class group and the units"));
        }

        let places = shuffled(self.subfields.len());
        let (report, group) = subfields::prove(plan, &places, self, options)?;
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
    fn subfield(&self, place: usize, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        self.subfields[place].checked_arithmetic(options)
    }

    fn special(&self, polynomial: &Polynomial, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        let stated = self.pieces.iter().find(|piece| piece.polynomial == polynomial.to_string());
        stated
            .ok_or_else(|| refused("the special case of Grunwald and Wang needs a class group under pieces"))?
            .checked_arithmetic(options)
    }
}
