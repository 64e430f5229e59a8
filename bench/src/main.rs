//! Prints classbound's ratios to PARI and FLINT, measured in one run. `cargo xtask bench` calls it.

mod bnf;
mod gp;
mod groups;
mod kernels;
mod moduli;
mod peers;
mod product;
mod records;
mod runs;
mod sheet;
mod tables;
mod units;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};
use peers::Peers;
use sheet::Sheet;

// The command's allocator, so that the times are those that its users see.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Runs,
    Kernels,
    Batch,
    Scale,
    Groups,
    Descents,
    Release,
    Units,
    Moduli,
    Bnf,
    Curves,
    Reach,
    Records,
    Degrees,
}

/// Prints classbound's ratios to PARI and FLINT.
#[derive(Parser)]
struct Arguments {
    /// The tables to print [default: all]
    #[arg(long, value_enum)]
    part: Vec<Part>,
    /// Only the rows whose name contains this
    #[arg(long, default_value = "")]
    only: String,
    /// Small fields and single runs, to check the counts
    #[arg(long)]
    quick: bool,
    /// The directory of the Bordeaux tables
    #[arg(long)]
    tables: Option<PathBuf>,
    /// The gp to compare with
    #[arg(long, default_value = "gp")]
    gp: PathBuf,
    /// The command of an earlier release, to compare with
    #[arg(long)]
    released: Option<PathBuf>,
    /// Write the ratios to this file
    #[arg(long)]
    save_baseline: Option<PathBuf>,
    /// Fail if a ratio has fallen by a quarter from this file's
    #[arg(long)]
    baseline: Option<PathBuf>,
}

fn read_baseline(path: &Path) -> Result<BTreeMap<String, f64>> {
    let read = || anyhow::Ok(serde_json::from_slice(&std::fs::read(path)?)?);
    read().with_context(|| format!("cannot read the baseline {}", path.display()))
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let baseline = arguments.baseline.as_deref().map(read_baseline).transpose()?;
    let (mut sheet, peers) = (Sheet::new(arguments.quick, arguments.only), Peers::build()?);
    let wants = |part: Part| arguments.part.is_empty() || arguments.part.contains(&part);
    if wants(Part::Scale) {
        runs::scale(&sheet)?;
    }
    if wants(Part::Reach) {
        groups::reach(&sheet)?;
        units::reach(&sheet)?;
    }
    if wants(Part::Records) {
        records::run(&sheet)?;
    }
    let gp = gp::Gp(arguments.gp);
    if wants(Part::Groups) {
        groups::class_groups(&mut sheet, &gp)?;
        groups::two_threads(&mut sheet)?;
    }
    if wants(Part::Units) {
        units::against_gp(&mut sheet, &gp)?;
    }
    if wants(Part::Moduli) {
        moduli::against_gp(&mut sheet, &gp)?;
    }
    if wants(Part::Bnf) {
        bnf::against_bnfinit(&mut sheet, &gp)?;
    }
    if wants(Part::Curves) {
        bnf::against_ellrankinit(&mut sheet, &gp)?;
    }
    if wants(Part::Descents) {
        groups::descents(&mut sheet, &gp)?;
    }
    if let Some(released) = arguments.released.filter(|_| wants(Part::Release)) {
        groups::against_release(&mut sheet, &released)?;
    }
    if wants(Part::Runs) {
        runs::against_peers(&mut sheet, &peers)?;
    }
    if wants(Part::Kernels) {
        kernels::against_peers(&mut sheet, &peers)?;
    }
    if wants(Part::Degrees) {
        kernels::high_degrees(&mut sheet, &peers, &gp)?;
    }
    if let Some(tables) = arguments.tables.filter(|_| wants(Part::Batch)) {
        tables::against_gp(&mut sheet, &gp, &product::path()?, &tables)?;
    }
    arguments.save_baseline.map_or(Ok(()), |path| sheet.save(&path))?;
    baseline.map_or(Ok(()), |baseline| sheet.check_against(&baseline))
}
