//! `batch` over the Bordeaux tables, against gp.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::gp::Gp;
use crate::sheet::{Sheet, duration};

/// Seconds for each of `count` fields, not counting gp's start or its reading of the table; `None` without gp.
fn gp_per_field(gp: &Gp, function: &str, sample: &Path, count: usize) -> Result<Option<f64>> {
    let setup = format!("v = [Pol(r[2]) | r <- readvec({:?})]", sample.display().to_string());
    Ok(gp.time(&setup, &format!("foreach(v, f, {function}(f))"))?.map(|(seconds, _)| seconds / count as f64))
}

pub fn against_gp(sheet: &mut Sheet, gp: &Gp, command: &Path, tables: &Path) -> Result<()> {
    let columns =
        ["Table", "t2plus", "nfinit", "Ratio", "Target", "best", "least", "bnfinit", "Ratio", "Target"];
    sheet.heading("batch on one thread, for each field of a Bordeaux table", &columns);
    let directory = tempfile::tempdir()?;
    for name in [
        "T20", "T22", "T31", "T33", "T40", "T42", "T44", "T51", "T53", "T55", "T60", "T62", "T64", "T66",
        "T71", "T73", "T75", "T77",
    ] {
        if !name.contains(&sheet.only) {
            continue;
        }
        let table = std::fs::read_to_string(tables.join(format!("{name}.gp")))
            .with_context(|| format!("no table {name}"))?;
        let rows: Vec<&str> = table.lines().collect();
        let sample: Vec<&str> =
            rows.iter().copied().step_by(rows.len().div_ceil(if sheet.quick { 20 } else { 1000 })).collect();
        let file = directory.path().join("sample.gp");
        std::fs::write(&file, sample.join("\n") + "\n")?;
        let ours = |method: &str| -> Result<f64> {
            let mut batch = Command::new(command);
            batch.arg("batch").arg(&file).args(["--threads", "1", "--method", method]).stdout(Stdio::null());
            let (seconds, output) = sheet.time(|| Ok(batch.output()?))?;
            ensure!(output.status.success(), "batch refused a field of {name}");
            Ok(seconds / sample.len() as f64)
        };
        let (t2plus, best, least) = (ours("t2plus")?, ours("best")?, ours("least")?);
        let theirs = |function| gp_per_field(gp, function, &file, sample.len());
        let (nfinit, bnfinit) = (theirs("nfinit")?, theirs("bnfinit")?);
        let ratio = nfinit.map(|theirs| theirs / t2plus);
        let cells = [
            duration(Some(t2plus)),
            duration(nfinit),
            sheet.ratio(format!("{name}: t2plus"), ratio),
            sheet.target(5.0, ratio),
            duration(Some(best)),
            duration(Some(least)),
            duration(bnfinit),
            sheet.ratio(format!("{name}: least"), bnfinit.map(|theirs| theirs / least)),
            sheet.target(1.0, bnfinit.map(|theirs| theirs / least)),
        ];
        sheet.row(name, &cells);
    }
    Ok(())
}
