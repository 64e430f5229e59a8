//! Reads a paste as a short program in GP, Sage, Magma or Oscar, and finds the one field that it defines.
//!
//! [`session`] tells what was typed from what was printed, [`syntax`] makes trees of it, and [`evaluate`] carries
//! them out. Whatever is not understood is refused, since it might change the field.

mod dialect;
mod evaluate;
mod ideals;
mod prose;
mod session;
mod syntax;
pub(crate) mod vocabulary;

use classbound_arith::{Error, Polynomial, Watch};
use dashu_int::IBig;
use evaluate::Machine;
pub use ideals::{parse_elements, parse_ideal, split_ideals};
use session::Session;
pub(crate) use session::{prompt_length, without_colours};

use crate::fault::Fault;
use crate::parsed::{Asks, Parsed, check_length};

/// Reads a field.
pub fn parse(text: &str) -> Result<Parsed, Error> {
    parse_watched(text, Watch::default())
}

/// [`parse`], with a watcher for long arithmetic.
pub fn parse_watched(text: &str, watch: Watch<'_>) -> Result<Parsed, Error> {
    parse_for(text, Asks::default(), watch)
}

/// [`parse_watched`]. A paste may ask for another group than the class group only as far as `asks` allows.
pub fn parse_for(text: &str, asks: Asks, watch: Watch<'_>) -> Result<Parsed, Error> {
    match read(text, asks, false, watch)? {
        Reading::Whole(parsed) => Ok(parsed),
        Reading::Parts(_) => Err(Error::internal("parts that were not asked for")),
    }
}

/// A field, which may still be in parts.
pub enum Reading {
    /// With its own polynomial.
    Whole(Parsed),
    /// The polynomials of a compositum, whose own is not formed.
    Parts(Vec<Polynomial>),
}

/// [`parse_for`], but a compositum stays in its parts.
pub fn parse_in_parts(text: &str, asks: Asks, watch: Watch<'_>) -> Result<Reading, Error> {
    read(text, asks, true, watch)
}

fn read(text: &str, asks: Asks, keeps_parts: bool, watch: Watch<'_>) -> Result<Reading, Error> {
    check_length(text)?;
    let text = without_colours(text);
    let session = Session::new(&text);
    let located = |fault: Fault| if is_program(&text) { fault.in_program() } else { fault }.located(&text);

    let (statements, dialect) = session.statements().map_err(located)?;
    let mut machine = Machine::new(dialect, watch).after(&statements, asks).map_err(located)?;
    let parts = keeps_parts.then(|| machine.compositum_parts()).flatten();
    if let Some(Ok(parts)) = parts.map(|parts| parts.into_iter().map(Polynomial::new).collect()) {
        return Ok(Reading::Parts(parts));
    }
    let (coefficients, origin, primes, naming) = machine.field().map_err(located)?;
    Ok(Reading::Whole(Parsed { polynomial: Polynomial::new(coefficients)?, primes, origin, naming }))
}

fn is_program(text: &str) -> bool {
    text.trim().trim_end_matches(';').contains([';', '\n'])
        || text.split(|c: char| !c.is_alphanumeric() && c != '_').any(vocabulary::is_constructor)
}

/// Reads an integer, which may be written with arithmetic, such as `2^127 - 1`.
pub fn parse_integer(text: &str) -> Result<IBig, Error> {
    check_length(text)?;
    let read = || {
        let (node, dialect) = syntax::lone_expression(text, 0)?;
        Machine::new(dialect, Watch::default()).integer(&node)
    };
    read().map_err(|fault| fault.located(text))
}
