//! Which options go with which question. The library and the request both ask here.

use super::wrong_argument;
use crate::{Error, Method, Options, Subgroup};

/// What a caller asks of a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Bound,
    ClassGroup,
    FromSubfields,
    Units,
    /// Any group answers it, as it does the class of an ideal.
    AnyGroup,
    /// One that only the field's own class group answers, by its name in a message.
    OfTheField(&'static str),
}

impl Question {
    pub const RANK: Self = Self::OfTheField("a rank");
    pub const S_UNITS: Self = Self::OfTheField("the group of S-units");
    pub const GENERATOR: Self = Self::OfTheField("the generator of an ideal");

    /// The error for this question about a group that cannot answer it.
    pub fn refusal(self) -> Error {
        wrong_argument(match self {
            Self::Bound => "the bounds of Minkowski and Zimmert hold only for the class group of the field; choose a method with a witness".into(),
            Self::ClassGroup | Self::AnyGroup => "with an order or a modulus, write --real-places all in place of --narrow".into(),
            Self::FromSubfields => "--subfields gives only the class group of the field, with no order, modulus, --narrow or --squares".into(),
            Self::Units => "units are for a field or an order, with no modulus".into(),
            Self::OfTheField(what) => format!("{what} is for the field itself, with no order or modulus"),
        })
    }
}

/// Refuses a value that is not from 1 to `most`.
pub(crate) fn require_range(name: &str, value: usize, most: usize) -> Result<(), Error> {
    (1..=most)
        .contains(&value)
        .then_some(())
        .ok_or_else(|| wrong_argument(format!("{name} must be from 1 to {most}")))
}

impl Options<'_> {
    /// Refuses options that contradict each other or the question.
    pub(crate) fn require_fit(&self, question: Question) -> Result<(), Error> {
        let level = self.level;
        if level.order.is_some() && level.modulus.is_some() {
            return Err(wrong_argument("there may be an order or a modulus, but not both"));
        }
        let is_unfit = match question {
            Question::Bound => level.is_given() && matches!(self.method, Method::Minkowski | Method::Zimmert),
            Question::ClassGroup => level.is_given() && self.narrow,
            Question::FromSubfields => {
                level.is_given() || self.narrow || self.subgroup != Subgroup::ClassGroup
            }
            Question::Units => level.modulus.is_some() || level.real_places.is_some(),
            Question::AnyGroup => false,
            Question::OfTheField(_) => level.is_given(),
        };
        if is_unfit { Err(question.refusal()) } else { Ok(()) }
    }

    pub(crate) fn require_digits(&self) -> Result<(), Error> {
        require_range("the digits of the regulator", self.digits as usize, Self::MAX_DIGITS as usize)
    }

    pub(crate) fn require_effort(&self) -> Result<(), Error> {
        require_range("the effort", self.effort as usize, Self::MAX_EFFORT as usize)
    }

    /// For one part of a long run.
    pub(crate) fn require_work_directory(&self) -> Result<(), Error> {
        self.work.map(drop).ok_or_else(|| wrong_argument("a part needs a work directory"))
    }

    /// The options with the method that will run.
    pub(crate) fn settled(self) -> Result<Self, Error> {
        match self.method {
            Method::Subfields => {
                Err(wrong_argument("subfields give no bound; a GaloisField has their class group"))
            }
            Method::Best if self.unconditional => Ok(self.method(Method::Least)),
            method if self.unconditional && !method.can_be_unconditional() => Err(wrong_argument(format!(
                "the method {method} needs GRH; --unconditional takes least, optimised, zimmert or minkowski"
            ))),
            _ => Ok(self),
        }
    }
}
