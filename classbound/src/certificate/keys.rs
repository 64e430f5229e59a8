//! Sorts the keys of a certificate that its format does not have.
//!
//! A reader may take any key for part of what was verified. So one that looks like a claim is refused, and any other is named.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};

use super::json::refused;
use crate::Error;

/// How the words for what classbound states begin.
const CLAIMS: [&str; 31] = [
    "assum",
    "base",
    "bound",
    "clas",
    "coprime",
    "cyc",
    "degree",
    "disc",
    "generator",
    "gens",
    "grh",
    "group",
    "ideal",
    "index",
    "least",
    "modul",
    "narrow",
    "order",
    "poly",
    "prime",
    "rank",
    "regul",
    "relat",
    "root",
    "signature",
    "start",
    "subgroup",
    "uncond",
    "unit",
    "valuation",
    "zero",
];
/// Words that begin like one of those, and state nothing.
const HARMLESS: [&str; 3] = ["based", "started", "related"];
const MOST_KEYS: usize = 1000;

/// The keys of one object, after their escapes are undone.
pub(super) struct Keys(Vec<String>);

impl<'de> Deserialize<'de> for Keys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Keys {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some((key, IgnoredAny)) = object.next_entry()? {
            if self.0.len() == MOST_KEYS {
                return Err(de::Error::custom(format_args!("there are more than {MOST_KEYS} keys")));
            }
            self.0.push(key);
        }
        Ok(self)
    }
}

fn looks_like_a_claim(key: &str) -> bool {
    let is_claim = |word: &str| word == "h" || CLAIMS.iter().any(|start| word.starts_with(start));
    let key = key.to_ascii_lowercase();
    key.split(|c: char| !c.is_ascii_alphabetic()).any(|word| is_claim(word) && !HARMLESS.contains(&word))
}

/// The keys that are not `known`. Fails if one of them looks like a claim.
pub(super) fn passed_over(keys: Keys, known: &[&str], version: u32) -> Result<Vec<String>, Error> {
    let others: Vec<String> = keys.0.into_iter().filter(|key| !known.contains(&key.as_str())).collect();
    match others.iter().find(|key| looks_like_a_claim(key)) {
        Some(key) => Err(refused(format!(
            "the key \"{:.40}\" looks like a claim, but version {version} does not have it there, so it cannot be checked",
            key.escape_debug().to_string()
        ))),
        None => Ok(others),
    }
}
