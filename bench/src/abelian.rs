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

pub fn run(sheet: &Sheet) -> Result<()> {
    sheet.heading(
        "classgroup --subfields on two threads",
        &["Field", "Time", "Target", "verify", "Peak memory"],
    );
    let cyclotomic = [(216, 0.5), (504, 1.0), (2520, 60.0), (6552, 600.0)]
        .map(|(order, most)| (format!("polcyclo({order})"), most));
    let radical = [(5, 0.2), (7, 20.0), (8, 300.0)].map(|(count, most)| (square_roots(count), most));
    let chosen = radical.into_iter().chain(cyclotomic).filter(|(text, _)| text.contains(&sheet.only));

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
