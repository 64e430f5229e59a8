//! Reads a request from JSON.

use std::fmt;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Command, Places, Request};
use crate::input::wrong_argument;
use crate::{Certificate, Error, Integer};

/// The keys of an object with their values, in order. A map would hide a key that stands twice.
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some(entry) = object.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// One key's value.
#[derive(Clone, Copy)]
struct Entry<'a> {
    key: &'a str,
    value: &'a RawValue,
}

impl Entry<'_> {
    fn read<T: DeserializeOwned>(self, kind: &str) -> Result<T, Error> {
        let (key, text) = (self.key, self.value.get());
        serde_json::from_str(text)
            .map_err(|_| wrong_argument(format!("\"{key}\" must be {kind}, not {text:.40}")))
    }

    fn flag(self) -> Result<bool, Error> {
        self.read("true or false")
    }

    fn text(self) -> Result<String, Error> {
        self.read("a string")
    }

    /// A string, or the digits of an integer of any length.
    fn expression(self) -> Result<String, Error> {
        let text = self.value.get();
        let is_integer = text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        if is_integer { Ok(text.into()) } else { self.read("an integer or a string") }
    }

    /// One text, or a list of those.
    fn generators(self) -> Result<String, Error> {
        if self.value.get().starts_with('[') {
            Ok(self.list(|item| item.expression())?.join(", "))
        } else {
            self.expression()
        }
    }

    fn integer(self) -> Result<Integer, Error> {
        self.expression()?.parse()
    }

    /// The standard library rounds a decimal correctly, as the command does.
    fn real(self) -> Result<f64, Error> {
        self.value.get().parse().or_else(|_| self.read("a number"))
    }

    fn count<T: TryFrom<u64>>(self) -> Result<T, Error> {
        let count = self.integer()?.to_u64().and_then(|count| count.try_into().ok());
        count.ok_or_else(|| wrong_argument(format!("\"{}\" is negative or too large", self.key)))
    }

    fn list<T>(self, item: fn(Entry<'_>) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let values: Vec<Box<RawValue>> = self.read("a list")?;
        values.iter().map(|value| item(Entry { value, ..self })).collect()
    }

    /// The object itself, or its text.
    fn certificate(self) -> Result<Result<Certificate, Error>, Error> {
        let text = self.value.get();
        Ok(if text.starts_with('{') {
            Certificate::from_json(text)
        } else {
            Certificate::from_json(&self.text()?)
        })
    }
}

impl Request {
    /// Refuses a key that the command does not take. A null is the same as no key.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let Entries(entries) = serde_json::from_str(text).map_err(|error| {
            wrong_argument(format!("the request is no JSON object: {:.200}", error.to_string()))
        })?;
        let entries: Vec<Entry<'_>> = entries.iter().map(|(key, value)| Entry { key, value }).collect();
        let name = entries.iter().find(|entry| entry.key == "command");
        let name = name.ok_or_else(|| wrong_argument("the request has no \"command\""))?.text()?;

        let mut request = Self { command: Command::named(&name)?, ..Self::default() };
        for (place, &entry) in entries.iter().enumerate() {
            let key = entry.key;
            if !request.command.keys().any(|known| known == key) {
                let known = request.command.keys().collect::<Vec<_>>().join(", ");
                return Err(wrong_argument(format!("{name} has no key {key:.40?}; its keys are {known}")));
            } else if entries[..place].iter().any(|earlier| earlier.key == key) {
                return Err(wrong_argument(format!("the key \"{key}\" stands twice")));
            } else if entry.value.get() != "null" {
                request.set(entry)?;
            }
        }
        request.check()?;
        Ok(request)
    }

    fn set(&mut self, entry: Entry<'_>) -> Result<(), Error> {
        let takes_certificate =
            self.command == Command::Verify || self.command.keys().any(|key| key == "from");
        match entry.key {
            "command" => {}
            "json" if entry.flag()? => {}
            "json" => return Err(wrong_argument("an answer is always JSON")),
            "field" => self.field = Some(entry.text()?),
            "ideals" => self.ideals = entry.list(|item| item.expression())?,
            "certificate" if !takes_certificate || entry.flag().is_ok() => {
                self.wants_certificate = entry.flag()?
            }
            "certificate" | "from" if self.certificate.is_some() => {
                return Err(wrong_argument("there are two certificates"));
            }
            "certificate" | "from" => self.certificate = Some(entry.certificate()?),
            "method" => self.method = Some(entry.text()?.parse()?),
            "squares" => self.squares = entry.flag()?,
            "effort" => self.effort = Some(entry.count()?),
            "unconditional" => self.unconditional = entry.flag()?,
            "beyond_limits" => self.beyond_limits = entry.flag()?,
            "primes" => self.primes = entry.list(|item| item.integer())?,
            "hints" => self.hints = entry.list(|item| item.integer())?,
            "assume_irreducible" => self.assume_irreducible = entry.flag()?,
            "order" => self.order = Some(entry.generators()?),
            "modulus" => self.modulus = Some(entry.generators()?),
            "real_places" if entry.value.get().starts_with('[') => {
                self.real_places = Some(Places::Listed(entry.list(|item| item.count())?))
            }
            "real_places" => self.real_places = Some(entry.expression()?.parse()?),
            "coprime_to" => self.coprime_to = Some(entry.integer()?),
            "subfields" => self.subfields = entry.flag()?,
            "narrow" => self.narrow = entry.flag()?,
            "digits" => self.digits = Some(entry.count()?),
            "generator" => self.generator = entry.flag()?,
            "prime" => self.prime = Some(entry.count()?),
            "work" => self.work = Some(entry.text()?.into()),
            "part" => self.part = Some(entry.text()?.parse()?),
            "threads" => self.threads = entry.count()?,
            "degree" => self.degree = Some(entry.count()?),
            "r1" => self.r1 = Some(entry.count()?),
            "log_discriminant" => self.log_discriminant = Some(entry.real()?),
            "discriminant" => self.discriminant = Some(entry.integer()?),
            "bits" => self.bits = Some(entry.count()?),
            _ => return Err(Error::internal("a key without a meaning")),
        }
        Ok(())
    }
}
