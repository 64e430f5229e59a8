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

use classbound_arith::{Error, Watch};
use dashu_int::IBig;
use evaluate::Machine;
pub use ideals::{parse_elements, parse_ideal, split_ideals};
use session::Session;
pub(crate) use session::{prompt_length, without_colours};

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
    check_length(text)?;
    let text = without_colours(text);
    let session = Session::new(&text);
    let read = || {
        let (statements, dialect) = session.statements()?;
        Machine::new(dialect, watch).field(&statements, asks)
    };
    let is_program = || {
        text.trim().trim_end_matches(';').contains([';', '\n'])
            || text.split(|c: char| !c.is_alphanumeric() && c != '_').any(vocabulary::is_constructor)
    };
    let (coefficients, origin, primes, naming) =
        read().map_err(|fault| if is_program() { fault.in_program() } else { fault }.located(&text))?;
    Ok(Parsed { polynomial: classbound_arith::Polynomial::new(coefficients)?, primes, origin, naming })
}

/// The polynomials of a compositum, without forming its own. `None` for any other text, which [`parse`] reads or refuses.
pub fn parse_compositum(text: &str, watch: Watch<'_>) -> Option<Vec<classbound_arith::Polynomial>> {
    check_length(text).ok()?;
    let text = without_colours(text);
    let session = Session::new(&text);
    let (statements, dialect) = session.statements().ok()?;
    let parts = Machine::new(dialect, watch).compositum_parts(&statements)?;
    parts.into_iter().map(|coefficients| classbound_arith::Polynomial::new(coefficients).ok()).collect()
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
