//! Takes off what surrounds a pasted polynomial: prompts, assignments, math delimiters and prose.

use std::ops::Range;

use super::Fault;
use crate::ErrorKind;

/// Where the expression is.
pub(super) struct Body {
    pub range: Range<usize>,
    /// Whether something marks its end, so that a line break cannot.
    pub free_lines: bool,
}

const PROMPTS: [&str; 7] = ["sage:", "julia>", "gp >", "gp>", ">>>", ">", "?"];
const DELIMITERS: [(&str, &str); 7] =
    [("\\(", "\\)"), ("\\[", "\\]"), ("$$", "$$"), ("$", "$"), ("\"", "\""), ("'", "'"), ("`", "`")];

pub(super) fn unwrap(text: &str) -> Result<Body, Fault> {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let (mut body, mut free_lines) = (without_leading_comments(text), false);
    // Wrappers come a few deep at most.
    for _ in 0..8 {
        body = body.trim();
        if let Some(rest) =
            PROMPTS.iter().find_map(|prompt| body.strip_prefix(prompt)).or_else(|| after_assignment(body))
        {
            body = rest;
        } else if let Some(inner) = delimited(body) {
            (body, free_lines) = (inner, true);
        } else if let Some(rest) = after_words(body, "number field") {
            let relative = || Fault::new(ErrorKind::NotAField, offset(body), RELATIVE);
            let rest = after_words(rest, "in")
                .map_or(rest, |named| named.trim_start().trim_start_matches(|c: char| !c.is_whitespace()));
            let Some(rest) = after_words(rest, "with defining polynomial") else { break };
            let end = find_word(rest, "over").or_else(|| find_word(rest, "with")).unwrap_or(rest.len());
            if let Some(base) = after_words(&rest[end..], "over") {
                let base = after_words(base, "the").unwrap_or(base);
                let after = after_words(base, "rational field")
                    .or_else(|| after_words(base, "QQ"))
                    .ok_or_else(relative)?;
                if !after.trim().is_empty() {
                    return Err(Fault::syntax(offset(after), "unexpected text after the field"));
                }
            }
            free_lines = end < rest.len();
            body = &rest[..end];
        } else {
            break;
        }
    }
    if is_label(body) {
        let message = "this is an LMFDB label; paste the field's defining polynomial instead";
        return Err(Fault::new(ErrorKind::NotAField, offset(body), message));
    }
    Ok(Body { range: offset(body)..offset(body) + body.len(), free_lines })
}

pub(super) const RELATIVE: &str = "this is a relative field; give an absolute defining polynomial over Q";

fn without_leading_comments(text: &str) -> &str {
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while ["#", "\\\\", "//"].iter().any(|mark| rest.starts_with(mark)) {
        rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
    }
    rest
}

fn delimited(body: &str) -> Option<&str> {
    if body.starts_with("$.") {
        return None;
    }
    DELIMITERS.iter().find_map(|(open, close)| body.strip_prefix(open)?.strip_suffix(close))
}

/// What follows these words, in any letter case and with any spacing.
fn after_words<'a>(text: &'a str, words: &str) -> Option<&'a str> {
    words.split(' ').try_fold(text, |rest, word| {
        let (head, rest) = rest.trim_start().split_at_checked(word.len())?;
        (head.eq_ignore_ascii_case(word) && !rest.starts_with(char::is_alphanumeric)).then_some(rest)
    })
}

fn find_word(text: &str, word: &str) -> Option<usize> {
    text.match_indices(word)
        .map(|(at, _)| at)
        .find(|&at| text[..at].ends_with(char::is_whitespace) && after_words(&text[at..], word).is_some())
}

/// The right side of `%4 =`, `f :=`, `f(x) =`, `K.<a> =` or `K, a =`. An equation such as `x = x^3 - 2` stays.
fn after_assignment(body: &str) -> Option<&str> {
    let (left, right) = body.split_once('=')?;
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let target = left.strip_suffix(':').unwrap_or(left).trim();
    let (name, decoration) =
        target.split_at(target.find(|c| !is_word(c) && c != '%').unwrap_or(target.len()));
    let inner = [(".<", ">"), ("<", ">"), ("(", ")"), (",", "")]
        .iter()
        .find_map(|(open, close)| decoration.strip_prefix(open)?.strip_suffix(close));
    let is_name = |name: &str| name.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '%');
    let declares = inner.is_some_and(|inner| is_name(inner.trim()) && inner.trim().chars().all(is_word));
    if !is_name(name) || !(decoration.is_empty() || declares) {
        return None;
    }
    let mentions = |text: &str| {
        text.split(|c| !is_word(c)).any(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()) == name)
    };
    let is_equation = !left.ends_with(':') && !name.starts_with('%') && mentions(right);
    (!is_equation).then_some(right)
}

/// degree.r₁.discriminant.index, where the LMFDB may shorten the discriminant with dots.
fn is_label(body: &str) -> bool {
    let parts: Vec<&str> = body.splitn(8, '.').filter(|part| !part.is_empty()).collect();
    parts.len() >= 4
        && parts
            .iter()
            .all(|part| part.bytes().all(|byte| byte.is_ascii_digit() || byte == b'e' || byte == b'_'))
}
