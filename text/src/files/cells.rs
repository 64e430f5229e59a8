//! What a cell holds, as far as its spelling shows, and how a line without a header falls into cells.

use classbound_arith::{Error, ErrorKind};

use super::scan;
use crate::paste::vocabulary::{is_constructor, is_word};

pub(super) fn syntax(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

/// Whether it has a power of a variable, or a function that makes a field. `C2^2` and `2^2*3` have not.
pub(super) fn is_polynomial(cell: &str) -> bool {
    let mut has_variable = false;
    scan::words(cell).any(|(word, rest)| {
        let is_variable =
            !is_word(word) && (word.len() == 1 || !word.starts_with(|c: char| c.is_ascii_uppercase()));
        has_variable |= is_variable;
        let is_raised = |rest: &str| {
            rest.trim_start().starts_with(['^', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '¹'])
                || rest.starts_with("**")
        };
        let is_call = rest.starts_with(['(', '<']) && (is_constructor(word) || word == "Q");
        is_call
            || is_variable && is_raised(rest)
            || has_variable && rest.split(')').skip(1).take(1).any(is_raised)
    })
}

/// Such as `x - 1`.
pub(super) fn is_linear(cell: &str) -> bool {
    cell.matches('x').count() == 1
        && cell.bytes().all(|byte| byte.is_ascii_digit() || b"x+-* ".contains(&byte))
}

pub(super) fn is_integer(cell: &str) -> bool {
    let digits = cell.strip_prefix(['-', '+', '−']).unwrap_or(cell).trim_start();
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The words of a line that holds only integers.
pub(super) fn integers(text: &str) -> Option<Vec<&str>> {
    let words = text.split([' ', ',', ';', '\t']).filter(|word| !word.is_empty());
    words.map(|word| is_integer(word).then_some(word)).collect()
}

/// The entries of `[…]` or `{…}`, if all are numbers.
pub(super) fn numbers(cell: &str) -> Option<Vec<&str>> {
    let inner = scan::inside_brackets(cell).or_else(|| cell.strip_prefix('{')?.strip_suffix('}'))?;
    let entries: Vec<&str> = inner.split(',').map(|entry| entry.trim().trim_matches(['"', '\''])).collect();
    let is_number = |entry: &&str| {
        !entry.is_empty() && entry.bytes().all(|byte| byte.is_ascii_digit() || b"+-/^*. Ee".contains(&byte))
    };
    entries.iter().all(is_number).then_some(entries)
}

/// A pair may be a signature, and a chain of divisors is a class group.
fn may_be_coefficients(entries: &[&str]) -> bool {
    let orders: Vec<u128> =
        entries.iter().map_while(|entry| entry.parse().ok().filter(|&order| order > 1)).collect();
    let is_chain = orders.is_sorted_by(|a, b| a % b == 0) || orders.is_sorted_by(|a, b| b % a == 0);
    entries.len() > 2 && !(orders.len() == entries.len() && is_chain)
}

/// Whether every entry could be the discriminant of a quadratic field.
pub(super) fn look_like_discriminants(entries: &[&str]) -> bool {
    let is_discriminant = |entry: &&str| {
        let last_digits =
            entry.get(entry.len().saturating_sub(2)..).unwrap_or_default().trim_start_matches(['-', '+']);
        let residue = last_digits
            .parse::<u8>()
            .map_or(2, |size| if entry.starts_with('-') { (100 - size) % 4 } else { size % 4 });
        is_integer(entry)
            && residue < 2
            && !entry.parse::<u64>().is_ok_and(|size| size.isqrt().pow(2) == size)
    };
    entries.iter().all(is_discriminant)
}

/// The places of the cells that could be the field of a row.
pub(super) fn candidates(cells: &[String]) -> Vec<usize> {
    let places =
        |test: &dyn Fn(&str) -> bool| (0..cells.len()).filter(|&k| test(&cells[k])).collect::<Vec<usize>>();
    let mut found = places(&is_polynomial);
    // Beside a polynomial, a list of primes or of invariants is no rival, but a monic list is, unless it is the same.
    let polynomial = |text: &str| crate::parse(text).ok().map(|parsed| parsed.polynomial);
    let is_rival = |cell: &str, entries: &[&str]| {
        let is_monic = [entries[0], entries[entries.len() - 1]].iter().any(|end| matches!(*end, "1" | "-1"));
        let is_same = |&k: &usize| {
            ["Pol", "Polrev"].iter().any(|order| {
                polynomial(&format!("{order}({cell})"))
                    .is_some_and(|list| Some(list) == polynomial(&cells[k]))
            })
        };
        is_monic && !found.iter().any(is_same)
    };
    let lists = places(&|cell| {
        numbers(cell).is_some_and(|entries| {
            may_be_coefficients(&entries) && (found.is_empty() || is_rival(cell, &entries))
        })
    });
    found.extend(lists);
    if found.is_empty() { places(&is_linear) } else { found }
}

/// The text of the field in a cell. It undoes what spreadsheets and databases put around it, and refuses what they
/// have spoilt.
pub(super) fn field_text(cell: &str) -> Result<String, Error> {
    refuse_spoilt(cell)?;
    let cell = cell
        .strip_prefix('=')
        .or_else(|| cell.strip_prefix('\'').filter(|rest| !rest.ends_with('\'')))
        .unwrap_or(cell);
    // One comma may be a decimal comma.
    let bracketed = if is_bare_list(cell) { &format!("[{cell}]") } else { cell };
    let Some(entries) = numbers(bracketed).filter(|entries| entries.len() > 1) else {
        return Ok(cell.into());
    };
    // A JSON writer may add .0 to an integer. It has kept every digit only up to 2⁵³.
    let exact = |entry: &'_ str| {
        entry
            .strip_suffix(".0")
            .filter(|digits| digits.trim_start_matches('-').len() <= 15)
            .unwrap_or(entry)
            .to_owned()
    };
    Ok(format!("[{}]", entries.into_iter().map(exact).collect::<Vec<_>>().join(", ")))
}

/// Three or more numbers between commas.
pub(super) fn is_bare_list(text: &str) -> bool {
    text.matches(',').count() > 1 && text.bytes().all(|byte| byte.is_ascii_digit() || b"-,/ ".contains(&byte))
}

pub(super) fn refuse_spoilt(cell: &str) -> Result<(), Error> {
    let is_rounded = |word: &&str| {
        word.split_once("E+")
            .is_some_and(|(head, tail)| head.parse::<f64>().is_ok() && tail.parse::<u32>().is_ok())
    };
    if let Some(word) = cell.split([' ', '[', ']', ';']).flat_map(|word| word.rsplit(',')).find(is_rounded) {
        let shown = if cell.len() < 24 { cell } else { word };
        return Err(syntax(format!(
            "the cell holds {shown:.40}, a number that a spreadsheet has rounded; store the column as text"
        )));
    }
    if is_spreadsheet_error(cell) {
        return Err(syntax(format!(
            "the cell holds {cell:.12}: a spreadsheet took it for a formula; store the column as text"
        )));
    }
    Ok(())
}

pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    ["#NAME?", "#VALUE!", "#REF!", "#NUM!", "#DIV/0!", "#ERROR!", "#N/A"]
        .iter()
        .any(|error| text.starts_with(error))
}

/// A cell without its quotes.
pub(super) fn unquote(raw: &str) -> String {
    let raw = raw.trim();
    let single = raw.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let double = || raw.starts_with('"').then(|| serde_json::from_str(raw).ok()).flatten();
    single.map(str::to_owned).or_else(double).unwrap_or_else(|| raw.into())
}

/// The cells of `[…]`, `(…)` or `<…>`, or of a line with delimiters or spaces between them.
pub(super) fn split(text: &str, has_header: bool) -> Result<Vec<String>, Error> {
    if let Some(inner) = scan::inside_row(text) {
        return Ok(scan::top_level(inner, b',').into_iter().map(unquote).collect());
    }
    let text = text.trim_end_matches([';', ',']);
    let mut delimited =
        b"|\t;,".iter().map(|&delimiter| (delimiter, scan::top_level(text.trim_matches('|'), delimiter)));
    // A tab may also stand within a polynomial.
    let is_whole = |cell: &&str| {
        !scan::ends_in_operator(cell)
            && !cell.starts_with(['*', '^', '/'])
            && !cell.starts_with("+ ")
            && !cell.starts_with("- ")
    };
    let cells = match delimited
        .find(|(delimiter, cells)| cells.len() > 1 && (*delimiter != b'\t' || cells.iter().all(is_whole)))
    {
        Some((_, cells)) => cells,
        None => between_spaces(text, has_header)?,
    };
    Ok(cells.into_iter().map(unquote).collect())
}

/// Spaces part two cells unless an operator, or a coefficient and its variable, joins them. Under a header, a
/// leading number is a cell, and the count of the cells checks that.
fn between_spaces(text: &str, has_header: bool) -> Result<Vec<&str>, Error> {
    let pieces: Vec<&str> =
        scan::top_level(text, b' ').into_iter().filter(|piece| !piece.is_empty()).collect();
    let place = |piece: &str| piece.as_ptr().addr() - text.as_ptr().addr();
    let is_factor = |piece: &str| {
        piece.starts_with(['(', '\\', '{'])
            || scan::words(piece).next().is_some_and(|(word, _)| piece.starts_with(word) && !is_word(word))
    };
    let ends_in_number = |piece: &str| {
        let before = piece.trim_end_matches(|c: char| c.is_ascii_digit());
        before.len() < piece.len() && (before.is_empty() || before.ends_with(['+', '-']))
    };
    let spaced_products =
        pieces.windows(2).filter(|pair| ends_in_number(pair[0]) && is_factor(pair[1])).count();
    let (mut cells, mut start) = (Vec::new(), 0);
    for (index, pair) in pieces.windows(2).enumerate() {
        let (left, right, end) = (pair[0], pair[1], place(pair[0]) + pair[0].len());
        let starts_cell = place(left) == start || index == 0;
        let is_joined = if scan::ends_in_operator(left)
            || left.ends_with(['·', '×'])
            || left.starts_with('\\') && !left.contains(['^', '{'])
        {
            true
        } else if right.starts_with(['+', '-', '−']) && is_integer(right) {
            // Nobody writes two constant terms.
            is_polynomial(&text[start..end])
                && !text[start..end].split(['+', '-', '−', '=']).any(|term| is_integer(term.trim()))
        } else if right.starts_with(['+', '-', '−', '–', '*', '/', '^', '=', '·', '×']) {
            is_polynomial(&text[start..end]) || right.chars().nth(1).is_none() || is_linear(&text[start..end])
        } else if is_integer(left) && starts_cell && is_factor(right) {
            let is_column = place(right) > end + 1 || right.contains(',') || left == "1" || has_header;
            if !is_column && spaced_products == 1 && is_polynomial(&text[end..]) {
                let message = format!(
                    "{left:.20} may be a column or a coefficient; write {left:.20}*{right:.20}, or put a comma between them"
                );
                return Err(syntax(message));
            }
            !is_column && spaced_products > 1
        } else {
            let is_product = left.ends_with(|c: char| c.is_ascii_digit() || ")}".contains(c))
                && !left.contains(['.', ','])
                && !scan::words(left).last().is_some_and(|(word, _)| is_word(word));
            let variable = scan::words(right).next().map_or("", |word| word.0);
            let is_label = starts_cell
                && scan::words(left).all(|word| word.0 != variable)
                && !is_polynomial(left)
                && left.contains(char::is_alphabetic)
                && !left.starts_with(['(', '\\', '$']);
            let recurs =
                scan::words(text).filter(|word| word.0 == variable).nth(1).is_some() || is_polynomial(right);
            is_product
                && !is_label
                && is_factor(right)
                && !right.contains(',')
                && (recurs || right.starts_with('('))
                || left.starts_with('$')
                || right.ends_with('$')
        };
        if !is_joined {
            cells.push(&text[start..end]);
            start = place(right);
        }
    }
    cells.push(&text[start..]);
    refuse_torn(&cells)?;
    Ok(cells)
}

/// A sum in the variable of the polynomial next to it is more likely a piece of that than a column.
fn refuse_torn(cells: &[&str]) -> Result<(), Error> {
    let is_piece = |piece: &str, whole: &str| {
        let is_shared =
            |(word, _): (&str, &str)| !is_word(word) && scan::words(whole).any(|other| other.0 == word);
        is_polynomial(whole)
            && !is_polynomial(piece)
            && piece.contains(['+', '-', '−', '='])
            && scan::words(piece).any(is_shared)
    };
    match cells.windows(2).find(|pair| is_piece(pair[0], pair[1]) || is_piece(pair[1], pair[0])) {
        Some(pair) => Err(syntax(format!(
            "{:.20} and {:.20} may be one polynomial or two columns; put * or a comma between them",
            pair[0], pair[1]
        ))),
        None => Ok(()),
    }
}
