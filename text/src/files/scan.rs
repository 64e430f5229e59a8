//! What can be told of a line without parsing it.

use crate::paste::prompt_length;

/// The bytes outside double quotes, with their offsets.
pub(super) fn unquoted(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut quoted, mut escaped) = (false, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        quoted ^= byte == b'"' && !escaped;
        escaped = quoted && !escaped && byte == b'\\';
        !quoted && byte != b'"'
    })
}

pub(super) fn depth_step(byte: u8) -> i64 {
    i64::from(matches!(byte, b'(' | b'[' | b'{' | b'<'))
        - i64::from(matches!(byte, b')' | b']' | b'}' | b'>'))
}

pub(super) fn depth_change(text: &str) -> i64 {
    unquoted(&text[prompt_length(text).unwrap_or(0)..]).map(|(_, byte)| depth_step(byte)).sum()
}

/// The pieces between the delimiters that lie outside all brackets and quotes.
pub(super) fn top_level(text: &str, delimiter: u8) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for (offset, byte) in unquoted(text) {
        depth += depth_step(byte);
        if byte == delimiter && depth <= 0 {
            pieces.push(text[start..offset].trim());
            start = offset + 1;
        }
    }
    pieces.push(text[start..].trim());
    pieces
}

/// What lies within `[…]`, or within Magma's `[* … *]`.
pub(super) fn inside_brackets(text: &str) -> Option<&str> {
    let inner = text.trim().trim_end_matches([';', ',']).strip_prefix('[')?.strip_suffix(']')?;
    let inner = inner.strip_prefix('*').and_then(|starred| starred.strip_suffix('*')).unwrap_or(inner);
    Some(inner).filter(|inner| is_within(inner))
}

/// Whether no bracket closes that was opened before this text.
fn is_within(text: &str) -> bool {
    unquoted(text)
        .try_fold(0, |depth, (_, byte)| Some(depth + depth_step(byte)).filter(|&depth| depth >= 0))
        .is_some()
}

/// What lies within a list, or within a tuple `(…)` or `<…>` of two or more.
pub(super) fn inside_row(text: &str) -> Option<&str> {
    let tuple = |(open, close): (char, char)| text.strip_prefix(open)?.strip_suffix(close);
    let is_tuple = |inner: &&str| is_within(inner) && top_level(inner, b',').len() > 1;
    inside_brackets(text).or_else(|| [('(', ')'), ('<', '>')].into_iter().find_map(tuple).filter(is_tuple))
}

/// The names in a text, each with what follows it.
pub(super) fn words(mut text: &str) -> impl Iterator<Item = (&str, &str)> + Clone {
    std::iter::from_fn(move || {
        text = &text[text.find(|c: char| c.is_alphabetic() || c == '_' || c == '$')?..];
        let mut length = text
            .char_indices()
            .skip(1)
            .find(|&(_, c)| !(c.is_alphabetic() || c.is_ascii_digit() || c == '_'))
            .map_or(text.len(), |end| end.0);
        if let (true, [b'$', b'.', b'1', ..]) = (length == 1, text.as_bytes()) {
            length = 3;
        } else if text.starts_with('$') && length > 1 {
            (text, length) = (&text[1..], length - 1);
        }
        let word;
        (word, text) = text.split_at(length);
        Some((word, text))
    })
}

/// The value of an assignment, or all of any other statement.
pub(super) fn after_assignment(statement: &str) -> &str {
    let Some((target, value)) = statement.split_once('=') else { return statement };
    let names = target.trim_end_matches(':').trim_end().trim_end_matches(['+', '-', '*', '/']);
    let is_target =
        names.trim_start_matches(['(', '[']).starts_with(|c: char| c.is_alphabetic() || "_%".contains(c))
            && names.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || "_%,.<>()[] ".contains(c))
            && depth_change(names) == 0;
    if is_target && !value.starts_with('=') { value.trim() } else { statement }
}

/// Whether a line is a sentence or a formula, whose spaces part no cells.
pub(super) fn is_one_field(text: &str) -> bool {
    let is_formula = text.starts_with(['$', '\\'])
        && !text.contains(['|', '\t', '['])
        && !text.replace("\\,", "").contains(',');
    let starts_sentence = [
        "Number",
        "Cyclotomic",
        "Quadratic",
        "Maximal",
        "Real",
        "Imaginary",
        "Order",
        "Class",
        "Rational",
        "Relative",
    ];
    is_formula
        || text.split_once(' ').is_some_and(|(first, _)| starts_sentence.contains(&first))
            && (text.contains("ield ") || text.ends_with("ield"))
}

/// A line up to its comment. Oscar's `//` is a fraction where a number follows, and GP's `12#` a primorial.
pub(super) fn without_comment(text: &str) -> &str {
    let starts_comment = |&(offset, byte): &(usize, u8)| {
        if !matches!(byte, b'#' | b'\\' | b'/') {
            return false;
        }
        let (before, rest) = text.split_at(offset);
        let stands_apart = before.is_empty() || before.ends_with([' ', '\t', ',', ';']);
        let before_number =
            |after: &str| after.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '(');
        let after_operand = || !before.trim_end().is_empty() && !before.trim_end().ends_with([',', ';']);
        rest.starts_with("\\\\") && !before.trim_start().starts_with(['$', '\\'])
            || stands_apart
                && (byte == b'#'
                    || rest
                        .strip_prefix("//")
                        .is_some_and(|after| !(before_number(after) && after_operand())))
    };
    text[..unquoted(text).find(starts_comment).map_or(text.len(), |found| found.0)].trim_end()
}

pub(super) fn ends_in_operator(code: &str) -> bool {
    code.ends_with(['+', '-', '−', '*', '/', '^', '=', '\\'])
}

/// For a line such as `data := [*` or `[ P |`: the name assigned to, and the offset of the first item.
pub(super) fn list_start(text: &str) -> Option<(&str, usize)> {
    let (head, mut rest) = text.split_once('[')?;
    let target = head.trim_end().trim_end_matches('{').trim_end();
    let name = if target.is_empty() { "" } else { target.strip_suffix('=')?.trim_end_matches(':').trim() };
    if !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'%') {
        return None;
    }
    rest = rest.strip_prefix('*').unwrap_or(rest);
    if let Some((_, items)) =
        rest.split_once('|').filter(|(universe, _)| !universe.contains([',', '"', '#', '/']))
    {
        rest = items;
    }
    Some((name, text.len() - rest.len()))
}
