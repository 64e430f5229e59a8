//! The polynomial files of the number field sieve, as CADO-NFS and GGNFS write them.

use std::collections::BTreeMap;
use std::io::Read;

use classbound_arith::MAX_DEGREE;
use classbound_arith::polynomial::resultant;
use dashu_base::BitTest;

use super::lines::{Line, Lines};
use super::{Entry, cells, scan};
use crate::{parse, parse_integer};

const FIRST_KEYS: [&str; 8] = ["n", "N", "skew", "name", "type", "deg", "poly0", "poly1"];
/// The resultant of two sides is checked up to this many coefficients and bytes, far beyond any sieve.
const LARGEST_PAIR: (usize, usize) = (40, 1 << 14);

/// The key, the separator and the value. `:`, `=` or a space may stand between them.
fn parts(text: &str) -> Option<(&str, char, &str)> {
    let code = scan::without_comment(text).trim_start();
    let (key, rest) = code.split_at(code.find(|c: char| !c.is_alphanumeric())?);
    let separator = rest.trim_start().chars().next().filter(|c| ":=".contains(*c)).unwrap_or(' ');
    let value = rest.trim_start().strip_prefix(separator).or(rest.strip_prefix([' ', '\t']))?.trim();
    let is_plain = separator == ':' || value.bytes().all(|byte| b"0123456789+-.,eE".contains(&byte));
    (key.starts_with(char::is_alphabetic) && !value.starts_with('=') && is_plain)
        .then_some((key, separator, value))
}

/// The letter and the power of a key such as `c3`, if a line starts with one.
fn coefficient(text: &str) -> Option<(&str, usize)> {
    let (side, power) =
        text.trim_start().split(|c: char| !c.is_alphanumeric()).next()?.split_at_checked(1)?;
    Some((side, power.parse().ok()?)).filter(|_| side.starts_with(char::is_alphabetic))
}

/// Whether a pair may start here. [`read`] decides.
pub(super) fn starts(text: &str) -> bool {
    parts(text).is_some_and(|(key, _, value)| match coefficient(key) {
        Some((side, _)) => "cXYC".contains(side) && !cells::is_polynomial(value),
        None => FIRST_KEYS.contains(&key) && !cells::is_polynomial(value),
    })
}

/// The keys of one pair of polynomials.
#[derive(Default)]
struct Pair {
    values: BTreeMap<String, String>,
    /// For each polynomial, the line where it starts and its coefficients.
    sides: BTreeMap<String, (u64, Vec<String>)>,
    /// The first line whose coefficient cannot be read. Without it, the others would give another field.
    damaged: Option<u64>,
}

impl Pair {
    /// Says whether the line belongs to this pair. A repeated key starts the next.
    fn take(&mut self, line: &Line) -> bool {
        let Some((key, _, value)) = parts(&line.text) else {
            let is_lost =
                line.fault.is_some() || coefficient(&line.text).is_some_and(|(side, _)| "cXY".contains(side));
            self.damaged = self.damaged.or(is_lost.then_some(line.number));
            return is_lost && line.fault.is_none();
        };
        if self.values.len() > 3 * MAX_DEGREE || self.values.contains_key(key) {
            return false;
        }
        self.values.insert(key.into(), value.into());
        if let Some((side, power)) = coefficient(key) {
            let coefficients = &mut self.sides.entry(side.into()).or_insert((line.number, Vec::new())).1;
            let power = power.min(MAX_DEGREE + 1);
            coefficients.resize(coefficients.len().max(power + 1), "0".into());
            coefficients[power] = value.into();
            self.damaged =
                self.damaged.or((value.contains(',') || !"cXY".contains(side)).then_some(line.number));
        } else if key.starts_with("poly") {
            self.sides.insert(key.into(), (line.number, value.split(',').map(str::to_owned).collect()));
        }
        true
    }

    /// Whether n divides the resultant of the two sides, as far as the pair has them. `m` stands for the side x − m.
    fn fits(&self, sides: &[(u64, String)]) -> Option<bool> {
        let modulus =
            parse_integer(self.values.get("n").or(self.values.get("N"))?).ok().filter(|n| !n.is_zero())?;
        let implied = self.values.get("m").map(|root| format!("x - ({root})"));
        let mut texts = sides.iter().map(|side| &side.1).chain(&implied);
        let mut side = || Some(parse(texts.next()?).ok()?.polynomial);
        let (first, second) = (side()?, side()?);
        let is_small = first.degree() + second.degree() <= LARGEST_PAIR.0
            && format!("{first}{second}").len() <= LARGEST_PAIR.1;
        let resultant = is_small.then(|| resultant(first.coefficients(), second.coefficients()))?;
        // No lost line shortens it this much, so such an n only holds a place.
        Some(4 * resultant.bit_len() < modulus.bit_len() || (resultant % modulus).is_zero())
    }

    /// The field of each polynomial that is not linear.
    fn entries(self, first_line: u64) -> Vec<Entry> {
        let mut sides: Vec<_> = self.sides.values().collect();
        sides.sort();
        let text = |terms: &[String]| {
            if let [whole] = terms { whole.clone() } else { format!("Polrev([{}])", terms.join(", ")) }
        };
        let texts: Vec<(u64, String)> = sides.iter().map(|(line, terms)| (*line, text(terms))).collect();
        let is_field = |terms: &[String]| terms.len() > 2 || cells::is_polynomial(&terms[0]);
        let degree = self.values.get("deg").and_then(|degree| degree.parse::<usize>().ok());

        let fault = if let Some(line) = self.damaged {
            format!("line {line} does not hold one coefficient, such as `c2: 1234`")
        } else if !sides
            .iter()
            .any(|(_, terms)| is_field(terms) && degree.is_none_or(|degree| terms.len() - 1 == degree))
        {
            "the coefficients c0, c1, … are missing: is the file cut short?".into()
        } else if self.fits(&texts) == Some(false) {
            "n does not divide the resultant of the two sides, so a line is damaged or missing".into()
        } else {
            let fields = texts.into_iter().zip(sides).filter(|(_, (_, terms))| is_field(terms));
            return fields.map(|((line, text), _)| Entry { line, label: None, text: Ok(text) }).collect();
        };
        vec![Entry::refused(first_line, fault)]
    }
}

/// Reads the pair of polynomials that starts on this line. `None` if these are the statements of a program, or rows.
pub(super) fn read<R: Read>(first: &Line, lines: &mut Lines<R>) -> Option<Vec<Entry>> {
    let (mut pair, mut taken) = (Pair::default(), Vec::new());
    let (mut is_after_blank, mut is_used) = (false, false);
    pair.take(first);
    while let Some(line) = lines.next() {
        let is_blank = line.fault.is_none() && scan::without_comment(&line.text).trim().is_empty();
        is_after_blank |= line.text.trim().is_empty() && pair.sides.keys().any(|side| side != "Y");
        // After a blank line, only what cannot start a pair still belongs to this one.
        let is_next =
            is_after_blank && starts(&line.text) && !line.text.trim_start().starts_with(['Y', 's', 't']);
        if !is_blank && (is_next || !pair.take(&line)) {
            is_used = !starts(&line.text)
                && scan::words(&line.text).any(|(word, _)| pair.values.contains_key(word));
            lines.put_back([line]);
            break;
        }
        taken.extend((!is_blank).then_some(line));
    }
    let is_marked =
        ["n", "N", "skew", "Y0"].iter().any(|key| pair.values.contains_key(*key)) && !pair.sides.is_empty();
    if is_marked && !is_used || parts(&first.text).is_some_and(|(_, separator, _)| separator == ':') {
        return Some(pair.entries(first.number));
    }
    lines.put_back(taken);
    None
}
