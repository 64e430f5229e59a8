//! Long values lose their middle on a terminal. Anywhere else a program may read them, so they stay whole.

use std::io::IsTerminal;

use classbound::Integer;

/// A value of this many characters fits beside its label.
const WIDTH: usize = 72;
/// An element may take a few lines.
pub const LONG_WIDTH: usize = 4 * WIDTH;
/// A long number keeps this many digits at each end.
const END_DIGITS: usize = 16;

pub fn is_on_screen() -> bool {
    std::io::stdout().is_terminal()
}

/// Whole terms from both ends, in about this width. One that is too long by itself is left out.
pub fn by_terms(polynomial: &str, width: usize) -> String {
    let is_sign = |&offset: &usize| [" + ", " - "].iter().any(|sign| polynomial[offset..].starts_with(sign));
    let signs: Vec<usize> = polynomial.match_indices(' ').map(|space| space.0).filter(is_sign).collect();
    if polynomial.len() <= width || signs.is_empty() {
        return polynomial.into();
    }

    let head = signs.iter().rfind(|&&sign| sign <= width / 2).map_or("", |&sign| &polynomial[..sign + 3]);
    let is_late = |&&sign: &&usize| polynomial.len() - sign <= width / 2;
    let tail = signs.iter().find(is_late).map_or("", |&sign| &polynomial[sign..]);
    format!("{head}…{tail}")
}

pub fn polynomial(text: &str) -> String {
    if is_on_screen() { by_terms(text, WIDTH) } else { text.into() }
}

pub fn long_polynomial(text: &str) -> String {
    if is_on_screen() { by_terms(text, LONG_WIDTH) } else { text.into() }
}

/// The digits of a number, with their count if some are left out.
pub fn digits(text: &str) -> String {
    let unsigned = text.trim_start_matches('-');
    if text.len() <= WIDTH - 12 || !is_on_screen() || !unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.into();
    }
    format!("{}…{} ({} digits)", &text[..END_DIGITS], &text[text.len() - END_DIGITS..], unsigned.len())
}

/// e^`log` as `4.21e+187`, however large.
pub fn scientific(log: f64) -> String {
    let decimal = log / std::f64::consts::LN_10 + 1e-9;
    let mantissa = (10_f64.powf(decimal.fract()) * 100.0).floor() / 100.0;
    format!("{mantissa:.2}e+{}", decimal.floor())
}

/// For a column of a table.
pub fn short_number(value: &Integer) -> String {
    let short = value.to_u64().filter(|&value| value < 1_000_000_000_000);
    short.map_or_else(|| scientific(value.ln()), |value| value.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_term_is_cut() {
        assert_eq!(by_terms("x^10 + 20*x^9 - 300*x^8 + 4000*x^7 - x^2 + 5", 24), "x^10 + … - x^2 + 5");
        assert_eq!(by_terms("x^2 - 1234567890123456789012345", 12), "x^2 - …");
        assert_eq!(by_terms("1234567890123456789012345*x", 12), "1234567890123456789012345*x");
    }
}
