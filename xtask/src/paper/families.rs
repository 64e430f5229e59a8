//! The bounds of the paper's three families, kept in a CSV file that grows by a row at a time.

use std::f64::consts::LN_10;
use std::path::Path;

use anyhow::{Context, Result};
use classbound::{Field, Method, Options};
use serde::{Deserialize, Serialize};

/// Each polynomial, and the share of log p in (log Δ)/n. The sextic defines the Galois closure of x³ − p.
pub const FAMILIES: [(&str, f64); 3] =
    [("x^2 - p", 0.5), ("x^6 + 27*p^2", 4.0 / 6.0), ("x^21 - p", 20.0 / 21.0)];

#[derive(Deserialize, Serialize)]
pub struct Row {
    pub family: String,
    /// p is the first prime after 10^k.
    pub k: u32,
    pub degree: u32,
    pub log_discriminant: f64,
    pub bdf: u64,
    pub t2: u64,
    pub t2plus: u64,
    /// The support of the `t2plus` witness.
    pub x: u64,
    pub optimised: u64,
}

impl Row {
    fn compute(family: &str, k: u32) -> Result<Self> {
        let field = Field::parse(&family.replace('p', &format!("nextprime(10^{k})")))?;
        let reports =
            field.compare(&[Method::Bdf, Method::T2, Method::T2Plus, Method::Optimised], &Options::new())?;
        let reports = reports.into_iter().collect::<Result<Vec<_>, _>>()?;
        let bound = |k: usize| reports[k].bound.value.to_u64().context("a huge bound");
        let (x, log_discriminant) =
            (reports[2].bound.support_end.context("no witness")?, reports[0].log_discriminant);
        Ok(Self {
            family: family.into(),
            k,
            degree: field.degree(),
            log_discriminant,
            bdf: bound(0)?,
            t2: bound(1)?,
            t2plus: bound(2)?,
            x,
            optimised: bound(3)?,
        })
    }
}

/// The values of (log Δ)/n to aim at: dense where the curves bend and the fields are cheap.
fn abscissas(reach: f64) -> impl Iterator<Item = f64> {
    let steps = (0..60).step_by(2).chain((60..350).step_by(10)).chain((350..=1750).step_by(100));
    steps.map(f64::from).filter(move |&abscissa| abscissa <= reach)
}

pub fn compute(path: &Path, reach: f64) -> Result<Vec<Row>> {
    let mut rows: Vec<Row> = Vec::new();
    if path.exists() {
        rows = csv::Reader::from_path(path)?
            .deserialize()
            .collect::<Result<_, _>>()
            .with_context(|| format!("cannot resume {}", path.display()))?;
    }
    for abscissa in abscissas(reach) {
        for (family, share) in FAMILIES {
            let k = (abscissa / share / LN_10) as u32;
            if !rows.iter().any(|row| row.family == family && row.k == k) {
                eprintln!("{family} with k = {k}");
                rows.push(Row::compute(family, k)?);
                rows.sort_by_key(|row| (row.degree, row.k));
                let (partial, mut writer) =
                    (path.with_extension("partial"), csv::Writer::from_writer(Vec::new()));
                rows.iter().try_for_each(|row| writer.serialize(row))?;
                std::fs::write(&partial, writer.into_inner()?)?;
                std::fs::rename(partial, path)?;
            }
        }
    }
    Ok(rows)
}
