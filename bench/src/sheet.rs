//! Times work, prints Markdown tables, and keeps them for a page and their ratios for a baseline.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::html::Table;

/// Ratios within one run vary by about a tenth.
const TOLERANCE: f64 = 0.75;

#[derive(Default)]
pub struct Sheet {
    /// Small fields and single runs: the counts are checked, but the times mean nothing.
    pub quick: bool,
    /// Only rows whose name contains this.
    pub only: String,
    /// Larger is better.
    ratios: BTreeMap<String, f64>,
    tables: Mutex<Vec<Table>>,
}

impl Sheet {
    pub fn new(quick: bool, only: String) -> Self {
        Self { quick, only, ..Self::default() }
    }

    /// The best time of as many runs as fit in about a second, and the last result.
    pub fn time<T>(&self, mut work: impl FnMut() -> Result<T>) -> Result<(f64, T)> {
        let (begun, mut best) = (Instant::now(), f64::INFINITY);
        loop {
            let start = Instant::now();
            let result = work()?;
            best = best.min(start.elapsed().as_secs_f64());
            if self.quick || begun.elapsed().as_secs_f64() > 1.0 {
                return Ok((best, result));
            }
        }
    }

    pub fn tables(&self) -> MutexGuard<'_, Vec<Table>> {
        self.tables.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn heading(&self, title: &str, columns: &[&str]) {
        println!("\n{title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
        let rows = vec![columns.iter().map(|&column| column.into()).collect()];
        self.tables().push(Table { title: title.into(), rows, plot: None });
    }

    pub fn row(&self, name: &str, cells: &[String]) {
        println!("| {name} | {} |", cells.join(" | "));
        if let Some(table) = self.tables().last_mut() {
            table.rows.push([&[name.into()], cells].concat());
        }
    }

    /// It goes with the last table.
    pub fn plot(&self, svg: String) {
        if let Some(table) = self.tables().last_mut() {
            table.plot = Some(svg);
        }
    }

    /// Records a ratio, and gives its cell.
    pub fn ratio(&mut self, key: String, ratio: Option<f64>) -> String {
        let Some(ratio) = ratio else { return "-".into() };
        self.ratios.insert(key, ratio);
        format!("{ratio:.*}", usize::from(ratio < 100.0) + usize::from(ratio < 3.0))
    }

    pub fn target(&self, wanted: f64, ratio: Option<f64>) -> String {
        format!(
            "{}{}",
            (10.0 * wanted).round() / 10.0,
            if !self.quick && ratio.is_some_and(|ratio| ratio < wanted) { ", missed" } else { "" }
        )
    }

    /// The cell of a target that is a time.
    pub fn deadline(&self, most_seconds: f64, seconds: f64) -> String {
        duration(Some(most_seconds)) + if seconds > most_seconds && !self.quick { ", missed" } else { "" }
    }

    /// A row with the geometric mean of some ratios and its target, after so many empty cells.
    pub fn mean(&mut self, key: &str, ratios: &[f64], target: f64, empty: usize) {
        let mean =
            ratios.iter().map(|ratio| ratio.ln() / ratios.len() as f64).reduce(|a, b| a + b).map(f64::exp);
        let cells =
            [vec![String::new(); empty], vec![self.ratio(key.into(), mean), self.target(target, mean)]];
        self.row(&format!("**Geometric mean, {key}**"), &cells.concat());
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        std::fs::write(path, serde_json::to_string_pretty(&self.ratios)?)
            .with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn check_against(&self, baseline: &BTreeMap<String, f64>) -> Result<()> {
        let shared: Vec<(&String, f64, f64)> =
            baseline.iter().filter_map(|(key, &old)| Some((key, old, *self.ratios.get(key)?))).collect();
        ensure!(!shared.is_empty(), "this run and the baseline have no row in common");
        let fallen = shared.iter().filter(|(_, old, new)| *new < old * TOLERANCE);
        let fallen: Vec<String> =
            fallen.map(|(key, old, new)| format!("{key}: from {old:.2} to {new:.2}")).collect();
        ensure!(fallen.is_empty(), "these ratios fell by more than a quarter:\n{}", fallen.join("\n"));
        Ok(())
    }
}

pub fn on_one_thread<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(work)
}

pub fn duration(seconds: Option<f64>) -> String {
    let Some(seconds) = seconds else { return "-".into() };
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{:.*} {unit}", usize::from(seconds / size < 100.0), seconds / size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_baseline_catches_a_fall_and_an_empty_comparison() {
        let mut sheet = Sheet::default();
        sheet.ratio("cubic".into(), Some(20.0));
        let baseline = |key: &str, ratio| BTreeMap::from([(key.to_owned(), ratio)]);
        assert!(sheet.check_against(&baseline("cubic", 22.0)).is_ok());
        assert!(sheet.check_against(&baseline("cubic", 30.0)).is_err());
        assert!(sheet.check_against(&baseline("quartic", 1.0)).is_err());
    }
}
