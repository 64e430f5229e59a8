//! The certificate format.

use classbound_core::{Criterion, MAX_STEPS, StepsError};
use classbound_relations::{MOST_RELATIONS, Written};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::field::FieldClaim;
use super::keys::{Keys, passed_over};
use super::s_units::{self, SUnitsDocument};
use super::units::{self, UnitsDocument};
use super::{rank, refused};
use crate::report::{Proof, Relations};
use crate::{Error, Integer, Rank, Subgroup};

pub(super) const FORMAT: &str = "classbound-certificate";
/// Each hint costs a gcd with every part of the discriminant.
const MOST_FACTORS: usize = 1 << 14;
/// The digits of 2²⁴ bits.
const MOST_DIGITS: usize = 5_050_446;

pub(super) const KEYS_OF_A_BOUND: [&str; 8] =
    ["format", "version", "polynomial", "discriminant", "factors", "subgroup", "bound", "witness"];
const KEYS_OF_A_GROUP: [&str; 5] = ["start", "base", "class_group", "relations", "relation_primes"];
pub(super) const KEYS_OF_A_WITNESS: [&str; 3] = ["kind", "x", "steps"];

/// The long lists, counted before any memory is spent on them.
#[derive(Deserialize)]
struct Lengths {
    factors: Option<Vec<IgnoredAny>>,
    class_group: Option<Vec<IgnoredAny>>,
    relations: Option<Vec<IgnoredAny>>,
    relation_primes: Option<Vec<IgnoredAny>>,
    relation_basis: Option<Vec<IgnoredAny>>,
    witness: Option<WitnessLengths>,
    narrow_class_group: Option<Vec<IgnoredAny>>,
    units: Option<Vec<Vec<IgnoredAny>>>,
    zero_free: Option<WitnessLengths>,
}

#[derive(Deserialize)]
struct WitnessLengths {
    steps: Option<Vec<IgnoredAny>>,
}

impl Lengths {
    fn check(self) -> Result<(), Error> {
        let lists = [
            ("factors", self.factors, MOST_FACTORS),
            ("cyclic factors", self.class_group, MOST_FACTORS),
            ("cyclic factors", self.narrow_class_group, MOST_FACTORS),
            (
                "factors of units",
                self.units.map(|units| {
                    units.into_iter().flat_map(|unit| unit.into_iter().chain([IgnoredAny])).collect()
                }),
                2 * MOST_FACTORS,
            ),
            ("steps", self.zero_free.and_then(|witness| witness.steps), MAX_STEPS),
            ("relations", self.relations, MOST_RELATIONS),
            ("elements of a basis", self.relation_basis, MOST_FACTORS),
            ("lists of primes", self.relation_primes, MOST_RELATIONS),
            ("steps", self.witness.and_then(|witness| witness.steps), MAX_STEPS),
        ];
        match lists.into_iter().find(|(_, list, most)| list.as_ref().is_some_and(|list| list.len() > *most)) {
            Some((name, _, most)) => Err(refused(format!("there are more than {most} {name}"))),
            None => Ok(()),
        }
    }
}

#[derive(Deserialize)]
struct InnerKeys {
    witness: Keys,
    zero_free: Option<Keys>,
}

pub(super) fn read<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|error| unreadable(text, &error))
}

/// The keys that this version does not have.
fn ignored_keys(text: &str, version: u32) -> Result<Vec<String>, Error> {
    let further = [&units::KEYS[..], &rank::KEYS].concat();
    let latest = [&s_units::KEYS[..], &["relation_basis"]].concat();
    let added_by_each_version = [&KEYS_OF_A_BOUND[..], &KEYS_OF_A_GROUP, &further, &latest];
    let known: Vec<&str> =
        added_by_each_version.into_iter().take(version as usize).flatten().copied().collect();
    let outer = passed_over(read(text)?, &known, version)?;
    let InnerKeys { witness, zero_free } = read(text)?;
    let inner =
        [witness].into_iter().chain(zero_free).map(|keys| passed_over(keys, &KEYS_OF_A_WITNESS, version));
    Ok([outer, inner.collect::<Result<Vec<_>, _>>()?.concat()].concat())
}

/// Read first, so that a later version is refused as such whatever its keys are.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<Number>,
}

/// An integer as it is written: JSON readers round long ones.
pub(super) type Number = Box<RawValue>;

#[derive(Deserialize, Serialize)]
struct Document {
    format: String,
    version: Number,
    polynomial: String,
    discriminant: Number,
    #[serde(default)]
    factors: Vec<Number>,
    subgroup: String,
    bound: Number,
    witness: WitnessDocument,
}

/// The keys of version 2 for the least bound, and those of version 3 for a rank, which has relations too.
#[derive(Default, Deserialize, Serialize)]
struct LeastDocument {
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class_group: Option<Vec<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prime: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rank: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    relations: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    relation_primes: Vec<Vec<u64>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    relation_basis: Vec<String>,
}

impl LeastDocument {
    fn of(proof: &Proof, rank: Option<&Rank>) -> Self {
        let with = |Written { elements, basis, primes }: &Written| Self {
            relations: Some(elements.clone()),
            relation_primes: primes.clone(),
            relation_basis: basis.clone(),
            ..Self::default()
        };
        match (proof, rank) {
            (Proof::Relations(relations), _) => Self {
                start: Some(bare(&relations.start)),
                base: Some(bare(relations.base)),
                class_group: Some(relations.cyclic_orders.iter().map(quoted).collect()),
                ..with(&relations.written)
            },
            (_, Some(rank)) => {
                Self { prime: Some(bare(rank.prime)), rank: Some(bare(rank.rank)), ..with(&rank.relations) }
            }
            _ => Self::default(),
        }
    }

    /// The whole proof, given that of the witness, and the rank if there is one.
    fn read(self, start_proof: Proof) -> Result<(Proof, Option<Rank>), Error> {
        let written = self.relations.map(|elements| Written {
            elements,
            basis: self.relation_basis,
            primes: self.relation_primes,
        });
        match ((self.start, self.base, self.class_group), self.prime, self.rank, written) {
            ((None, None, None), None, None, None) => Ok((start_proof, None)),
            ((None, None, None), Some(prime), Some(rank), Some(written)) => {
                Ok((start_proof, Some(rank::read(&prime, &rank, written)?)))
            }
            (_, Some(_), _, _) | (_, _, Some(_), _) => {
                Err(refused("a rank needs all of prime, rank and relations, and no class group"))
            }
            ((Some(start), Some(base), Some(orders)), _, None, Some(written)) => {
                let (start, base) = (integer(&start, "start")?, integer(&base, "base")?.to_u64());
                let Some(base) = base.filter(|&base| base >= 1 && start >= 1.into()) else {
                    return Err(refused(
                        "the start and the base must be at least 1, and the base below 2^64",
                    ));
                };
                let cyclic_orders =
                    orders.iter().map(|order| integer(order, "class_group")).collect::<Result<_, _>>()?;
                Ok((
                    Proof::Relations(Relations { start, start_proof, base, written, cyclic_orders }.into()),
                    None,
                ))
            }
            _ => Err(refused("a least bound needs all of start, base, class_group and relations")),
        }
    }
}

#[derive(Deserialize, Serialize)]
pub(super) struct WitnessDocument {
    kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<Number>>,
}

pub(super) fn bare(value: impl ToString) -> Number {
    RawValue::from_string(value.to_string()).expect("an integer is valid JSON")
}

pub(super) fn quoted(value: &Integer) -> Number {
    bare(format!("\"{value}\""))
}

pub(super) fn integer(number: &RawValue, key: &str) -> Result<Integer, Error> {
    let text = number.get().trim_matches('"');
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits.len() <= MOST_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    let value = is_plain.then(|| text.parse().ok()).flatten();
    value.map(Integer).ok_or_else(|| {
        refused(format!("\"{key}\" needs an integer of at most 2^24 bits, not {:.40}", number.get()))
    })
}

fn unreadable(text: &str, error: &serde_json::Error) -> Error {
    let is_cut = error.is_eof()
        || (text.trim_start().starts_with('{') && text.matches('{').count() > text.matches('}').count());
    if !is_cut && !text.contains(FORMAT) {
        return refused(format!(
            "this is not a certificate: it is no JSON object whose \"format\" is \"{FORMAT}\""
        ));
    }
    let cause = if is_cut { "is empty or cut short" } else { "is malformed" };
    refused(format!("the certificate {cause}: {:.200}", error.to_string()))
}

impl WitnessDocument {
    /// That of the formula which a proof starts from.
    pub fn of(proof: &Proof) -> Self {
        let (kind, steps) = match proof {
            Proof::Relations(relations) => return Self::of(&relations.start_proof),
            Proof::Minkowski => ("minkowski", None),
            Proof::Classes => unreachable!("the classes of ideals are written with no witness"),
            Proof::Zimmert => ("zimmert", None),
            Proof::Paper { .. } => ("paper", None),
            Proof::Steps { heights, criterion: Criterion::Grh, .. } => ("steps", Some(heights)),
            Proof::Steps { heights, .. } => ("unconditional", Some(heights)),
        };
        Self {
            kind: kind.into(),
            x: proof.support_end().map(bare),
            steps: steps.map(|heights| heights.iter().map(bare).collect()),
        }
    }

    pub fn read(&self, version: u32) -> Result<Proof, Error> {
        let support_end = |x: &Number| {
            let x = integer(x, "x")?.to_u64().filter(|&x| x >= 2);
            x.ok_or_else(|| refused("the witness's x must be from 2 to 10^11"))
        };
        let height = |step: &Number| {
            i64::try_from(integer(step, "steps")?.0).map_err(|_| refused(StepsError::TooLarge.to_string()))
        };
        match (self.kind.as_str(), &self.x, &self.steps) {
            ("minkowski", None, None) => Ok(Proof::Minkowski),
            ("zimmert", None, None) if version >= 2 => Ok(Proof::Zimmert),
            ("zimmert", ..) => Err(refused("a zimmert witness needs version 2, and has no x and no steps")),
            ("paper", Some(x), None) => Ok(Proof::Paper { support_end: support_end(x)? }),
            ("unconditional", ..) if version < 3 => Err(refused("an unconditional witness needs version 3")),
            (kind @ ("steps" | "unconditional"), Some(x), Some(steps)) => Ok(Proof::Steps {
                criterion: if kind == "steps" { Criterion::Grh } else { Criterion::Unconditional },
                support_end: support_end(x)?,
                heights: steps.iter().map(height).collect::<Result<_, _>>()?,
            }),
            ("minkowski", ..) => Err(refused("a minkowski witness has no x and no steps")),
            ("paper", ..) => Err(refused("a paper witness needs x, and has no steps")),
            ("steps" | "unconditional", ..) => Err(refused("a witness of this kind needs x and steps")),
            (kind, ..) => {
                Err(refused(format!("unknown kind of witness \"{:.40}\"", kind.escape_debug().to_string())))
            }
        }
    }
}

/// The version of a certificate whose lists are not too long.
pub(super) fn version(text: &str) -> Result<u32, Error> {
    let header: Header = read(text)?;
    if header.format.as_deref() != Some(FORMAT) {
        return Err(refused(format!("this is not a certificate: its \"format\" is not \"{FORMAT}\"")));
    }
    let version = header.version.as_deref().map_or("(none)", RawValue::get);
    let Ok(version @ 1..=5) = version.parse::<u32>() else {
        return Err(refused(format!(
            "unknown certificate version {version:.20}; this release reads versions 1 to 5"
        )));
    };
    read::<Lengths>(text)?.check().map(|()| version)
}

pub(super) fn subgroup(name: &str) -> Result<Subgroup, Error> {
    let subgroup =
        [Subgroup::ClassGroup, Subgroup::Squares].into_iter().find(|subgroup| subgroup.name() == name);
    subgroup.ok_or_else(|| refused("\"subgroup\" must be \"class_group\" or \"squares\""))
}

pub(super) fn integers(numbers: &[Number], key: &str) -> Result<Vec<Integer>, Error> {
    numbers.iter().map(|number| integer(number, key)).collect()
}

impl FieldClaim {
    pub fn from_json(text: &str, version: u32) -> Result<Self, Error> {
        let document: Document = read(text)?;
        let ignored_keys = ignored_keys(text, version)?;
        let subgroup = subgroup(&document.subgroup)?;
        let bound = integer(&document.bound, "bound")?;
        if bound < 1.into() {
            return Err(refused("the bound must be at least 1"));
        }
        let (proof, rank) = read::<LeastDocument>(text)?.read(document.witness.read(version)?)?;
        if rank.is_some() && (subgroup != Subgroup::ClassGroup || proof.is_unconditional_witness()) {
            return Err(refused(
                "a rank needs a bound for the whole class group, and no unconditional witness",
            ));
        }
        let further = if version > 2 { read(text)? } else { UnitsDocument::default() };
        let (narrow, units) = (further.narrow()?, further.units()?);
        if (narrow.is_some() || units.is_some()) && !matches!(proof, Proof::Relations(_)) {
            return Err(refused("units and narrow groups need the class group, with its relations"));
        }
        let s_units = if version > 3 { read::<SUnitsDocument>(text)?.read()? } else { None };
        if s_units.is_some() && units.is_none() {
            return Err(refused("S-units need the units"));
        }
        Ok(Self {
            s_units,
            narrow,
            units,
            rank,
            discriminant: integer(&document.discriminant, "discriminant")?,
            factors: integers(&document.factors, "factors")?,
            polynomial: document.polynomial,
            subgroup,
            bound,
            proof,
            ignored_keys,
            assumes_irreducible: false,
        })
    }

    pub fn to_json(&self) -> String {
        let least = LeastDocument::of(&self.proof, self.rank.as_ref());
        let witness = WitnessDocument::of(&self.proof);
        let document = Document {
            format: FORMAT.into(),
            // A claim is written in the first version that can hold it.
            version: bare(match witness.kind.as_str() {
                _ if self.s_units.is_some() || !least.relation_basis.is_empty() => 4,
                _ if self.narrow.is_some() || self.units.is_some() || self.rank.is_some() => 3,
                "unconditional" => 3,
                kind if least.relations.is_some() || kind == "zimmert" => 2,
                _ => 1,
            }),
            polynomial: self.polynomial.clone(),
            discriminant: quoted(&self.discriminant),
            factors: self.factors.iter().map(quoted).collect(),
            subgroup: self.subgroup.name().into(),
            bound: bare(&self.bound),
            witness,
        };
        #[derive(Serialize)]
        struct Whole {
            #[serde(flatten)]
            document: Document,
            #[serde(flatten)]
            least: LeastDocument,
            #[serde(flatten)]
            units: UnitsDocument,
            #[serde(flatten)]
            s_units: SUnitsDocument,
        }
        let units = UnitsDocument::of(self.narrow.as_deref(), self.units.as_ref());
        let s_units = self.s_units.as_ref().map(SUnitsDocument::of).unwrap_or_default();
        serde_json::to_string(&Whole { document, least, units, s_units })
            .expect("a certificate has only string keys")
    }
}
