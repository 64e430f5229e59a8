//! An integer of any size.

use std::fmt;
use std::str::FromStr;

use classbound_core::{Ball, Double};
use dashu_int::{IBig, UBig};
use serde::ser::Error as _;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::Error;

/// An integer of any size. It parses from text with arithmetic, such as `2^127 - 1`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Integer(pub(crate) IBig);

impl Integer {
    /// The value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// The natural logarithm of the absolute value.
    pub fn ln(&self) -> f64 {
        if self.0.is_zero() { f64::NEG_INFINITY } else { self.log_ball().midpoint().high() }
    }

    /// Whether it is a prime: a proof below 2⁶⁴, and the Baillie–PSW test above.
    pub fn is_probable_prime(&self) -> bool {
        self.0.as_ubig().is_some_and(classbound_field::is_probable_prime)
    }

    /// The bound of a statement.
    pub(crate) fn of(statement: &classbound_check::Generating) -> Self {
        Self(statement.bound().clone().into())
    }

    pub(crate) fn all(numbers: &[UBig]) -> Vec<Self> {
        numbers.iter().map(|number| Self(number.clone().into())).collect()
    }

    pub(crate) fn product(numbers: &[UBig]) -> Self {
        Self(numbers.iter().product::<UBig>().into())
    }

    pub(crate) fn log_ball(&self) -> Ball<Double> {
        classbound_check::log_of(&self.0)
    }

    /// Serialises as a JSON number, however long.
    pub(crate) fn as_number<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_u64() {
            Some(short) => serializer.serialize_u64(short),
            None => RawValue::from_string(self.to_string()).map_err(S::Error::custom)?.serialize(serializer),
        }
    }

    /// Serialises as a string, which no JSON reader rounds.
    pub(crate) fn as_text<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }

    pub(crate) fn as_texts<S: Serializer>(integers: &[Self], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(integers.iter().map(Self::to_string))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        classbound_field::parse_integer(text).map(Self)
    }
}

macro_rules! from_primitives {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_primitives!(i32, i64, i128, u32, u64, u128);
