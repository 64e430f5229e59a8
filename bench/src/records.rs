//! The largest fields, each once, as whole commands on two threads.

use anyhow::{Context, Result};

use crate::groups::fields;
use crate::product::measured;
use crate::sheet::{Sheet, duration};

/// The field of the 2-torsion of Elkies's curve of rank 28. Its discriminant has 138 digits.
const ELKIES: &str = "x^3 - 3*x^2 - 321084198649208425360531331349416684014883684994863304024*x \
    + 2206823154881955613890111084185006103990780438996427543121024530962684124718863579472";

fn row(sheet: &Sheet, name: &str, arguments: &[&str], most_seconds: f64) -> Result<()> {
    let Some((seconds, busy, memory)) = measured(arguments)? else { return Ok(()) };
    let target = sheet.deadline(most_seconds, seconds);
    sheet.row(
        name,
        &[duration(Some(seconds)), target, format!("{:.2}", busy / seconds), format!("{memory} MiB")],
    );
    Ok(())
}

pub fn run(sheet: &Sheet) -> Result<()> {
    sheet.heading(
        "The largest fields, on two threads",
        &["Work", "Time", "Target", "Cores busy", "Peak memory"],
    );
    let groups = [
        (180.0, fields(sheet, &[(3, 60), (3, 90), (4, 70), (6, 66), (-2, 65), (-2, 75)], &[])),
        (1800.0, fields(sheet, &[(-2, 85)], &[])),
        (
            120.0,
            fields(sheet, &[(2, 60)], &["polcyclo(59)", "polcyclo(61)", "polcyclo(128)", "realcyclo(101)"]),
        ),
        (600.0, fields(sheet, &[(5, 66)], &["polcyclo(71)"])),
    ];
    for (most_seconds, fields) in groups {
        fields.iter().try_for_each(|(name, text)| {
            row(sheet, &format!("classgroup, {name}"), &["classgroup", text], most_seconds)
        })?;
    }

    let directory = tempfile::tempdir()?;
    let file = directory.path().join("rank.json");
    let file = file.to_str().context("a temporary path that is not text")?;
    let mut ranks = fields(sheet, &[(3, 110), (3, 138)], &[]);
    ranks.extend((!sheet.quick && "Elkies".contains(&sheet.only)).then(|| ("Elkies".into(), ELKIES.into())));
    for (name, text) in ranks {
        row(
            sheet,
            &format!("2-rank, {name}"),
            &["rank", &text, "--prime", "2", "--certificate", file],
            1800.0,
        )?;
        row(sheet, "verify of that", &["verify", file], 300.0)?;
    }
    Ok(())
}
