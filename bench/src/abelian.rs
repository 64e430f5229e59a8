//! Class groups from subfields, as whole commands. Their peers are published times, which docs/performance.md gives.

use anyhow::Result;

use crate::product;
use crate::sheet::{Sheet, duration};

const RADICANDS: [i32; 8] = [-3, -7, -11, -19, -23, -31, -43, -47];

fn square_roots(count: usize) -> String {
    format!(
        "Q({})",
        Vec::from_iter(RADICANDS[..count].iter().map(|radicand| format!("sqrt({radicand})"))).join(", ")
    )
}

/// A polynomial, and the seconds that its splitting field may take.
const SPLITTING: [(&str, f64); 7] = [
    ("x^7 - 211", 0.3),
    ("x^5 + 20*x + 16", 1.0),
    ("x^11 - 23", 3.0),
    ("x^5 - x - 1", 5.0),
    ("x^13 - 2", 10.0),
    ("x^8 + 6*x^4 + 43*x^2 - 3", 20.0),
    ("x^7 - 7*x + 3", 60.0),
];

pub fn run(sheet: &Sheet) -> Result<()> {
    let cyclotomic = [(216, 0.5), (504, 1.0), (2520, 60.0), (6552, 600.0)]
        .map(|(order, most)| (format!("polcyclo({order})"), most));
    let radical = [(5, 0.2), (7, 20.0), (8, 300.0)].map(|(count, most)| (square_roots(count), most));
    table(sheet, "abelian fields", radical.into_iter().chain(cyclotomic))?;
    table(
        sheet,
        "splitting fields",
        SPLITTING.into_iter().map(|(text, most)| (format!("nfsplitting({text})"), most)),
    )
}

fn table(sheet: &Sheet, kind: &str, fields: impl Iterator<Item = (String, f64)>) -> Result<()> {
    sheet.heading(
        &format!("classgroup --subfields on two threads: {kind}"),
        &["Field", "Time", "Target", "verify", "Peak memory"],
    );
    let chosen = fields.filter(|(text, _)| text.contains(&sheet.only));

    let file = tempfile::NamedTempFile::new()?;
    let path = &*file.path().to_string_lossy();
    for (text, most) in chosen.take(if sheet.quick { 1 } else { usize::MAX }) {
        let Some((seconds, _, memory)) =
            product::measured(&["classgroup", &text, "--subfields", "--certificate", path])?
        else {
            return Ok(());
        };
        let verified = product::measured(&["verify", path])?.map(|measured| measured.0);
        let target = sheet.deadline(most, seconds);
        sheet.row(&text, &[duration(Some(seconds)), target, duration(verified), format!("{memory} MiB")]);
    }
    Ok(())
}
