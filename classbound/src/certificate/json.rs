//! What every kind of certificate shares: its header, its integers, and the words of a refusal.

use classbound_core::MAX_STEPS;
use classbound_relations::MOST_RELATIONS;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::{Error, ErrorKind, Integer, Subgroup};

pub(super) const FORMAT: &str = "classbound-certificate";
/// Each hint costs a gcd with every part of the discriminant.
const MOST_FACTORS: usize = 1 << 14;
/// The digits of 2²⁴ bits.
const MOST_DIGITS: usize = 5_050_446;

pub(super) const KEYS_OF_A_BOUND: [&str; 8] =
    ["format", "version", "polynomial", "discriminant", "factors", "subgroup", "bound", "witness"];

pub(super) fn refused(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

/// What would be a wrong option is a wrong certificate.
pub(super) fn as_refusal(error: Error) -> Error {
    if matches!(error.kind(), ErrorKind::Argument | ErrorKind::Syntax | ErrorKind::Reducible) {
        refused(error.to_string())
    } else {
        error
    }
}

pub(super) fn require_orders(name: &str, proved: &[Integer], stated: &[Integer]) -> Result<(), Error> {
    if proved == stated {
        return Ok(());
    }
    let orders: Vec<String> = proved.iter().map(Integer::to_string).collect();
    Err(refused(format!("the {name} is not the stated one, but [{}]", orders.join(", "))))
}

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

pub(super) fn read<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|error| unreadable(text, &error))
}

/// Read first, so that a later version is refused as such whatever its keys are.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<Number>,
}

/// An integer as it is written: JSON readers round long ones.
pub(super) type Number = Box<RawValue>;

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
