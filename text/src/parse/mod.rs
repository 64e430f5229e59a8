//! Reads a field as people write it or paste it. docs/input.md lists the forms.

mod expression;
mod functions;
mod pasted;
mod tokens;
mod value;

use dashu_int::{IBig, UBig};
use expression::Parser;

use crate::{Error, ErrorKind, Polynomial};

/// The longest text of one field.
pub const MAX_TEXT_BYTES: usize = 16 << 20;

/// A polynomial, with the primes that `nextprime` found on the way: they need no second test.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The primitive polynomial.
    pub polynomial: Polynomial,
    pub(crate) primes: Vec<UBig>,
}

impl Parsed {
    #[doc(hidden)]
    pub fn primes(&self) -> &[UBig] {
        &self.primes
    }
}

impl From<Polynomial> for Parsed {
    fn from(polynomial: Polynomial) -> Self {
        Self { polynomial, primes: Vec::new() }
    }
}

/// An error, and the byte of the text where it lies.
struct Fault {
    kind: ErrorKind,
    message: String,
    offset: usize,
}

impl Fault {
    fn new(kind: ErrorKind, offset: usize, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), offset }
    }

    fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, offset, message)
    }

    fn located(self, text: &str) -> Error {
        let before = &text[..self.offset];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let place = match before.matches('\n').count() {
            0 => format!("column {column}"),
            lines => format!("line {}, column {column}", lines + 1),
        };
        Error::new(self.kind, format!("{} (at {place})", self.message))
    }
}

fn check_length(text: &str) -> Result<(), Error> {
    if text.len() > MAX_TEXT_BYTES {
        Err(Error::limit("the text of the field is above the limit of 16 MiB"))
    } else {
        Ok(())
    }
}

/// Reads a field.
pub fn parse(text: &str) -> Result<Parsed, Error> {
    check_length(text)?;
    let read = || Parser::new(text, pasted::unwrap(text)?)?.field();
    let (coefficients, primes) = read().map_err(|fault| fault.located(text))?;
    Ok(Parsed { polynomial: Polynomial::new(coefficients)?, primes })
}

/// Reads an integer, which may be written with arithmetic, such as `2^127 - 1`.
pub fn parse_integer(text: &str) -> Result<IBig, Error> {
    check_length(text)?;
    let read = || Parser::new(text, pasted::Body { range: 0..text.len(), free_lines: true })?.lone_integer();
    read().map_err(|fault| fault.located(text))
}
