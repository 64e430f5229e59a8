//! Reads ideals and elements of a field that is known.

use classbound_arith::{Error, ErrorKind, Watch};
use dashu_int::IBig;

use super::evaluate::{Machine, NEEDS_A_BASIS, Root};
use super::syntax::lone_list;
use crate::parsed::{Naming, Ratio, WrittenIdeal, check_length};

/// Sage prints an ideal after these words.
const SAGE_WORDS: [&str; 2] = ["Fractional ideal", "Principal ideal"];

/// Whether a comma may part the thousands of a number, as in `25,000`. In a list, an item starts with no zero, and a list of
/// plain numbers has brackets.
fn has_grouped_digits(text: &str) -> bool {
    let is_bare_number = text.trim().bytes().all(|byte| byte.is_ascii_digit() || b",-".contains(&byte));
    text.match_indices(',').any(|(offset, _)| {
        let (before, after) = (&text[..offset], &text[offset + 1..]);
        let is_a_group = after.bytes().take_while(u8::is_ascii_digit).count() == 3;
        before.ends_with(|c: char| c.is_ascii_digit())
            && is_a_group
            && (is_bare_number || after.starts_with('0'))
    })
}

fn check_readable(text: &str, naming: &Naming) -> Result<(), Error> {
    check_length(text)?;
    let has_rows = text.trim_end().trim_end_matches(';').contains(';');
    if naming.has_own_generator {
        let message = "the text of the field lets a system choose its generator, so an element could be misread; give the polynomial itself";
        Err(Error::new(ErrorKind::Argument, message))
    } else if has_rows || text.contains('~') || text.contains("]\n[") {
        Err(Error::new(ErrorKind::Syntax, NEEDS_A_BASIS))
    } else if has_grouped_digits(text) {
        let message = "a comma stands between digits; write a number without commas, and a list with a space after each";
        Err(Error::new(ErrorKind::Syntax, message))
    } else {
        Ok(())
    }
}

/// Reads a list of generators, or a product of powers of such lists. `polynomial` is the field's.
pub fn parse_ideal(text: &str, naming: &Naming, polynomial: &[IBig]) -> Result<WrittenIdeal, Error> {
    check_readable(text, naming)?;
    let after_words = SAGE_WORDS.iter().find_map(|words| text.trim_start().strip_prefix(words));
    let list = after_words.unwrap_or(text);
    let read = || {
        let (node, dialect) = lone_list(list)?;
        Machine::new(dialect, Watch::default()).ideal(
            &node,
            &Root { naming, polynomial },
            after_words.is_some(),
        )
    };
    read().map_err(|fault| fault.located(list))
}

/// Reads elements of the field between commas.
pub fn parse_elements(text: &str, naming: &Naming, polynomial: &[IBig]) -> Result<Vec<Ratio>, Error> {
    check_readable(text, naming)?;
    let read = || {
        let (node, dialect) = lone_list(text)?;
        Machine::new(dialect, Watch::default()).elements(&node, &Root { naming, polynomial })
    };
    read().map_err(|fault| fault.located(text))
}

/// The ideals of a list such as `generators` prints. Any other text is one ideal.
pub fn split_ideals(text: &str) -> Vec<&str> {
    let inside = text.trim().trim_end_matches(';').strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    if inside.is_some_and(|inside| inside.trim().is_empty()) {
        return Vec::new();
    }
    let is_list = |inside: &&str| {
        inside.trim_start().starts_with('[')
            || inside.split(['(', '<']).next().is_some_and(|name| name.ends_with("ideal"))
    };
    let Some(inside) = inside.filter(is_list) else { return vec![text] };

    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0_isize);
    for (offset, byte) in inside.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'<' => depth += 1,
            b')' | b']' | b'>' => depth -= 1,
            b',' if depth == 0 => {
                items.push(inside[start..offset].trim());
                start = offset + 1;
            }
            _ => {}
        }
        if depth < 0 {
            return vec![text];
        }
    }
    items.push(inside[start..].trim());

    // Pairs of numbers alone are the rows of a matrix, which the reader of one ideal refuses. But no basis has a zero column.
    let is_one_integer =
        |item: &&str| item.replace(' ', "").ends_with(",0]") && item.matches(',').count() == 1;
    if inside.contains(char::is_alphabetic) || items.iter().all(is_one_integer) { items } else { vec![text] }
}
