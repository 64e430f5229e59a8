//! What can be told of a line without parsing it.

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
    i64::from(matches!(byte, b'(' | b'[' | b'{')) - i64::from(matches!(byte, b')' | b']' | b'}'))
}

pub(super) fn depth_change(text: &str) -> i64 {
    unquoted(text).map(|(_, byte)| depth_step(byte)).sum()
}

/// The pieces between the commas that lie outside all brackets and quotes.
pub(super) fn top_level(text: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for (offset, byte) in unquoted(text) {
        depth += depth_step(byte);
        if byte == b',' && depth == 0 {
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
    Some(inner.strip_prefix('*').and_then(|starred| starred.strip_suffix('*')).unwrap_or(inner))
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

/// Whether this only sets up the variable, as `R.<x> = QQ[]` does.
pub(super) fn declares_ring(text: &str) -> bool {
    let Some((_, right)) = text.split_once('=') else { return false };
    let makers = ["PolynomialRing(", "polynomial_ring(", "polygen(", "var(", "QQ[", "ZZ["];
    makers.iter().any(|maker| right.trim_start().starts_with(maker))
        && !without_comment(right).trim_end_matches(';').contains([';', '^'])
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
