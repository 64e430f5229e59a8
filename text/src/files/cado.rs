//! The polynomial files of the number field sieve, as CADO-NFS and GGNFS write them.

use std::collections::{BTreeMap, VecDeque};
use std::io::Read;

use classbound_arith::MAX_DEGREE;

use super::lines::Lines;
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

/// Reads one pair of polynomials, and gives the field of each that is not linear. A repeated key starts the next pair.
pub(super) fn read<R: Read>(lines: &mut Lines<R>, entries: &mut VecDeque<Entry>) {
    let (mut keys, mut sides) = (Vec::new(), BTreeMap::<String, (u64, Vec<String>)>::new());
    let (first_line, mut stated_degree) = (lines.last_number(), None);
    while let Some(line) = lines.next() {
        if line.fault.is_none() && scan::without_comment(&line.text).trim().is_empty() {
            continue;
        }
        let is_new =
            |pair: &(&str, &str)| keys.len() < 3 * MAX_DEGREE && !keys.iter().any(|key| key == pair.0);
        let Some((key, value)) = key_and_value(&line.text).filter(is_new) else {
            // The first line is never put back, or it would start this pair again for ever.
            lines.put_back((!keys.is_empty()).then_some(line));
            break;
        };
        keys.push(key.to_owned());
        if let Some((side, power)) = coefficient(key) {
            let (coefficients, power) = (
                &mut sides.entry(side.into()).or_insert((line.number, Vec::new())).1,
                power.min(MAX_DEGREE + 1),
            );
            coefficients.resize(coefficients.len().max(power + 1), "0".into());
            coefficients[power] = value.into();
        } else if key.starts_with("poly") {
            sides.insert(key.into(), (line.number, value.split(',').map(str::to_owned).collect()));
        } else if key == "deg" {
            stated_degree = value.parse::<usize>().ok();
        }
    }
    let mut sides: Vec<_> =
        sides.into_values().filter(|side| side.1.len() > 2 || cells::is_polynomial(&side.1[0])).collect();
    sides.sort();
    if sides.is_empty()
        || stated_degree.is_some_and(|degree| sides.iter().all(|side| side.1.len() != degree + 1))
    {
        return entries.push_back(Entry::refused(
            first_line,
            "the coefficients c0, c1, … are missing: is the file cut short?",
        ));
    }
    let text = |terms: &[String]| {
        if let [whole] = terms { whole.clone() } else { format!("Polrev([{}])", terms.join(", ")) }
    };
    entries.extend(sides.into_iter().map(|(line, terms)| Entry {
        line,
        label: None,
        text: Ok(text(&terms)),
    }));
}
