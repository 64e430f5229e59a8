//! From what people paste and save to polynomials. docs/input.md lists the forms.
//!
//! **This crate is internal to classbound**, and any release may change it. Use `classbound`, or what
//! `classbound-field` re-exports.

mod families;
mod fault;
mod files;
mod parsed;
mod paste;
mod strict;

pub use files::{Entries, Entry, decode};
pub use parsed::{Asks, MAX_TEXT_BYTES, Naming, Origin, Parsed, Ratio, WrittenIdeal};
pub use paste::vocabulary::known_names;
pub use paste::{
    Reading, parse, parse_elements, parse_for, parse_ideal, parse_in_parts, parse_integer, parse_watched,
    split_ideals,
};
pub use strict::{parse_element, parse_strictly};
