//! From what people paste and save to polynomials. docs/input.md lists the forms.
//!
//! **This crate is internal to classbound**, and any release may change it. Use `classbound`, or what
//! `classbound-field` re-exports.

mod files;
mod parse;

use classbound_arith::{Error, ErrorKind, MAX_DEGREE, Polynomial};
pub use files::{Entries, Entry, decode};
pub use parse::{MAX_TEXT_BYTES, Parsed, parse, parse_integer};
