//! The polynomial files of the number field sieve, as CADO-NFS and GGNFS write them.

use std::collections::BTreeMap;
use std::io::Read;

use classbound_arith::MAX_DEGREE;

use super::lines::{Line, Lines};
use super::{Entry, cells, scan};

const FIRST_KEYS: [&str; 8] = ["n", "N", "skew", "name", "type", "deg", "poly0", "poly1"];

fn key_and_value(text: &str) -> Option<(&str, &str)> {
    let (key, value) = scan::without_comment(text).trim_start().split_once(':')?;
    let is_key = key.starts_with(char::is_alphabetic) && key.trim_end().chars().all(char::is_alphanumeric);
    (is_key && !value.starts_with('=')).then(|| (key.trim_end(), value.trim()))
}

/// The side and the power of `c3`, `X3` or `Y1`.
fn coefficient(key: &str) -> Option<(&str, usize)> {
    let (side, power) = key.split_at_checked(1)?;
    Some((side, power.parse().ok()?)).filter(|_| matches!(side, "c" | "X" | "Y"))
}

pub(super) fn starts(text: &str) -> bool {
    key_and_value(text).is_some_and(|(key, value)| match coefficient(key) {
        Some(_) => cells::is_integer(value),
        None => FIRST_KEYS.contains(&key) && !cells::is_polynomial(value),
    })
}

/// The keys of one pair of polynomials.
#[derive(Default)]
struct Pair {
    keys: Vec<String>,
    /// For each polynomial, the line where it starts and its coefficients.
    sides: BTreeMap<String, (u64, Vec<String>)>,
    stated_degree: Option<usize>,
    /// The first line whose coefficient cannot be read. Without it, the others would give another field.
    damaged: Option<u64>,
}

impl Pair {
    /// Says whether the line belongs to this pair. A repeated key starts the next.
    fn take(&mut self, line: &Line) -> bool {
        let Some((key, value)) = key_and_value(&line.text) else {
            let word =
                line.text.trim_start().split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
            let is_lost = line.fault.is_some() || coefficient(word).is_some() && self.lacks(word);
            self.damaged = self.damaged.or(is_lost.then_some(line.number));
            return is_lost && line.fault.is_none();
        };
        if !self.lacks(key) {
            return false;
        }
        self.keys.push(key.to_owned());
        if let Some((side, power)) = coefficient(key) {
            let coefficients = &mut self.sides.entry(side.into()).or_insert((line.number, Vec::new())).1;
            let power = power.min(MAX_DEGREE + 1);
            coefficients.resize(coefficients.len().max(power + 1), "0".into());
            coefficients[power] = value.into();
            self.damaged = self.damaged.or(value.contains(',').then_some(line.number));
        } else if key.starts_with("poly") {
            self.sides.insert(key.into(), (line.number, value.split(',').map(str::to_owned).collect()));
        } else if key == "deg" {
            self.stated_degree = value.parse().ok();
        }
        true
    }

    fn lacks(&self, key: &str) -> bool {
        self.keys.len() < 3 * MAX_DEGREE && !self.keys.iter().any(|known| known == key)
    }

    /// The field of each polynomial that is not linear.
    fn entries(self, first_line: u64) -> Vec<Entry> {
        let is_field = |side: &(u64, Vec<String>)| side.1.len() > 2 || cells::is_polynomial(&side.1[0]);
        let mut sides: Vec<_> = self.sides.into_values().filter(is_field).collect();
        sides.sort();
        if let Some(line) = self.damaged {
            let message = format!("line {line} does not hold one coefficient, such as `c2: 1234`");
            return vec![Entry::refused(first_line, message)];
        } else if sides.is_empty()
            || self.stated_degree.is_some_and(|degree| sides.iter().all(|side| side.1.len() - 1 != degree))
        {
            let message = "the coefficients c0, c1, … are missing: is the file cut short?";
            return vec![Entry::refused(first_line, message)];
        }
        let text = |terms: &[String]| {
            if let [whole] = terms { whole.clone() } else { format!("Polrev([{}])", terms.join(", ")) }
        };
        sides.into_iter().map(|(line, terms)| Entry { line, label: None, text: Ok(text(&terms)) }).collect()
    }
}

/// Reads the pair of polynomials that starts on this line.
pub(super) fn read<R: Read>(first: &Line, lines: &mut Lines<R>) -> Vec<Entry> {
    let mut pair = Pair::default();
    pair.take(first);
    while let Some(line) = lines.next() {
        let is_blank = line.fault.is_none() && scan::without_comment(&line.text).trim().is_empty();
        if !is_blank && !pair.take(&line) {
            lines.put_back([line]);
            break;
        }
    }
    pair.entries(first.number)
}
