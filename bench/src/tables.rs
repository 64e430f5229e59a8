//! `batch` over the Bordeaux tables, against gp.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::peers::HOW_TO_INSTALL;
use crate::sheet::{Sheet, duration};

/// Seconds for each field, not counting gp's start or its reading of the table; `None` without gp.
fn gp_per_field(function: &str, sample: &Path) -> Result<Option<f64>> {
    let script = sample.with_extension("script");
    let path = sample.display().to_string();
    let program = format!(
        "v = [Pol(r[2]) | r <- readvec({path:?})]; t = getabstime(); foreach(v, f, {function}(f)); print((getabstime() - t) / #v / 1e3 + 0.); quit"
    );
    std::fs::write(&script, program + "\n")?;
    let Ok(output) =
        Command::new("gp").args(["-q", "-f", "-s", "256M"]).arg(script).stdin(Stdio::null()).output()
    else {
        return Ok(None);
    };
    Ok(Some(String::from_utf8(output.stdout)?.replace(' ', "").trim().parse().context("gp printed no time")?))
}

pub fn against_gp(sheet: &mut Sheet, command: &Path, tables: &Path) -> Result<()> {
    let columns = [
        "Table",
        "t2plus",
        "nfinit",
        "Ratio",
        "Target",
        "best",
        "nfinit over best",
        "bnfinit",
        "bnfinit over best",
    ];
    sheet.heading("batch on one thread, for each field of a Bordeaux table", &columns);
    let directory = tempfile::tempdir()?;
    for name in ["T22", "T31", "T42", "T51", "T62", "T73"] {
        if !name.contains(&sheet.only) {
            continue;
        }
        let table = std::fs::read_to_string(tables.join(format!("{name}.gp")))
            .with_context(|| format!("no table {name}"))?;
        let rows: Vec<&str> = table.lines().collect();
        let sample: Vec<&str> =
            rows.iter().copied().step_by(rows.len().div_ceil(if sheet.quick { 50 } else { 3000 })).collect();
        let file = directory.path().join("sample.gp");
        std::fs::write(&file, sample.join("\n") + "\n")?;
        let ours = |method: &str| -> Result<f64> {
            let mut batch = Command::new(command);
            batch.arg("batch").arg(&file).args(["--threads", "1", "--method", method]).stdout(Stdio::null());
            let (seconds, output) = sheet.time(|| Ok(batch.output()?))?;
            ensure!(output.status.success(), "batch refused a field of {name}");
            Ok(seconds / sample.len() as f64)
        };
        let (t2plus, best) = (ours("t2plus")?, ours("best")?);
        let (nfinit, bnfinit) = (gp_per_field("nfinit", &file)?, gp_per_field("bnfinit", &file)?);
        if nfinit.is_none() {
            eprintln!("gp is missing. On Debian: {HOW_TO_INSTALL}");
        }
        let ratio = nfinit.map(|theirs| theirs / t2plus);
        let cells = [
            duration(Some(t2plus)),
            duration(nfinit),
            sheet.ratio(format!("{name}: t2plus"), ratio),
            sheet.target(5.0, ratio),
            duration(Some(best)),
            sheet.ratio(format!("{name}: best, nfinit"), nfinit.map(|theirs| theirs / best)),
            duration(bnfinit),
            sheet.ratio(format!("{name}: best, bnfinit"), bnfinit.map(|theirs| theirs / best)),
        ];
        sheet.row(name, &cells);
    }
    Ok(())
}
