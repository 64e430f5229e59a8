//! Fields of degree 48 to 128: the start against `nfinit`, and the real cyclotomic fields.

use std::sync::Arc;

use anyhow::Result;
use classbound_field::integers::Integers;
use classbound_field::{Field, Settings};

use crate::gp::Gp;
use crate::product;
use crate::sheet::{Sheet, duration, on_one_thread};

/// gp makes each of these polynomials.
const LONG_POLYNOMIALS: [&str; 4] = [
    "nfsplitting(x^8 + 6*x^4 + 43*x^2 - 3)",
    "nfsplitting(x^5 + 20*x + 16)",
    "polcompositum(x^3 - x - 1, polcyclo(23))[1]",
    "polcompositum(x^5 - x - 1, polcyclo(17))[1]",
];
/// The largest prime of a range, and the seconds that each of its fields may take.
const PRIME_TARGETS: [(u64, f64); 3] = [(163, 10.0), (199, 40.0), (257, 180.0)];

fn start(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    let columns = ["Field", "Time", "nfinit", "Ratio", "Target"];
    sheet.heading("From a long polynomial to the checked ring of integers, on one thread", &columns);
    for name in if sheet.quick { &["nfsplitting(x^4 + x + 1)"][..] } else { &LONG_POLYNOMIALS } {
        let Some((_, text)) = name.contains(&sheet.only).then(|| gp.time("", name)).transpose()?.flatten()
        else {
            continue;
        };
        let find = || {
            let field = Field::new(classbound_field::parse(&text)?, &Settings::default())?;
            Ok(Integers::new(&Arc::new(field), Default::default())?.degree())
        };
        let (ours, _) = on_one_thread(|| sheet.time(find))?;
        let theirs = gp.time(&format!("P = {text}"), "#nfinit(P).zk")?.map(|theirs| theirs.0);
        let ratio = theirs.map(|theirs| theirs / ours);
        let cells = [
            duration(Some(ours)),
            duration(theirs),
            sheet.ratio(format!("start, {name}"), ratio),
            sheet.target(2.0, ratio),
        ];
        sheet.row(name, &cells);
    }
    Ok(())
}

fn real_cyclotomic(sheet: &Sheet) -> Result<()> {
    sheet.heading("classgroup on two threads", &["Field", "Time", "Target", "Peak memory"]);
    let with_target = |prime: u64| Some((prime, PRIME_TARGETS.iter().find(|target| prime <= target.0)?.1));
    let all = classbound_sieve::Primes::between(100, 257)
        .filter_map(with_target)
        .chain([(256, 10.0), (512, 1200.0)]);
    let named = all.map(|(conductor, most)| (format!("realcyclo({conductor})"), most));
    for (text, most) in
        named.filter(|row| row.0.contains(&sheet.only)).take(if sheet.quick { 1 } else { usize::MAX })
    {
        let Some((seconds, _, memory)) = product::measured(&["classgroup", &text])? else { return Ok(()) };
        sheet.row(&text, &[duration(Some(seconds)), sheet.deadline(most, seconds), format!("{memory} MiB")]);
    }
    Ok(())
}

pub fn run(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    start(sheet, gp).and_then(|()| real_cyclotomic(sheet))
}
