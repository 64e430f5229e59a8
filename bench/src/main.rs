//! Prints classbound's ratios to PARI and FLINT, measured in one run. `cargo xtask bench` calls it.

mod abelian;
mod bnf;
mod estimates;
mod gp;
mod groups;
mod growth;
mod high;
mod html;
mod kernels;
mod moduli;
mod overview;
mod peers;
mod product;
mod records;
mod runs;
mod sheet;
mod spans;
mod tables;
mod units;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};
use peers::Peers;
use sheet::Sheet;

// The command's allocator, so that the times are those that its users see.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Section {
    Forms,
    Paper,
    Commands,
    Growth,
    Scale,
    Reach,
    Records,
    Groups,
    Units,
    Spans,
    High,
    Moduli,
    Abelian,
    Estimates,
    Bnf,
    Curves,
    Descents,
    Release,
    Runs,
    Kernels,
    Degrees,
    Batch,
    Page,
}

/// Prints classbound's ratios to PARI and FLINT.
#[derive(Parser)]
struct Arguments {
    /// The tables to print
    #[arg(long, value_enum, required = true)]
    part: Vec<Section>,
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
    /// That of the last release before the search in spans
    #[arg(long)]
    last_released: Option<PathBuf>,
    /// The milliseconds that the page needs for the bound and for the units
    #[arg(long, num_args = 2)]
    page: Vec<f64>,
    /// Write the tables and the plots into this directory
    #[arg(long)]
    html: PathBuf,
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

/// A sentence for each peer that is not there.
fn missing_peers(peers: &Peers, gp: &Path) -> Vec<String> {
    let programs = [(gp, "gp", "pari-gp"), (Path::new("time"), "GNU time", "time")];
    let absent =
        programs.into_iter().filter(|(program, ..)| Command::new(program).arg("--version").output().is_err());
    let all = peers.missing().chain(absent.map(|(_, name, package)| (name.into(), package.into())));
    all.map(|(name, packages)| {
        format!("{name} is missing, so its figures are left out. On Debian: apt-get install {packages}")
    })
    .collect()
}

fn page(sheet: &Sheet, milliseconds: &[f64]) {
    sheet.heading("x^3 - nextprime(10^20) in the page, in Chromium", &["Command", "Time", "Target"]);
    for ((name, most), time) in [("bound", 50.0), ("units", 1000.0)].into_iter().zip(milliseconds) {
        let missed = if *time > most { ", missed" } else { "" };
        sheet.row(name, &[sheet::duration(Some(time / 1e3)), sheet::duration(Some(most / 1e3)) + missed]);
    }
}

fn run(part: Section, sheet: &mut Sheet, peers: &Peers, arguments: &Arguments) -> Result<()> {
    let gp = &gp::Gp(arguments.gp.clone());
    match part {
        Section::Forms => overview::closed_forms(sheet),
        Section::Paper => overview::bounds(sheet).and_then(|()| runs::against_peers(sheet, peers, true))?,
        Section::Commands => overview::commands(sheet, gp)?,
        Section::Growth => growth::run(sheet, gp)?,
        Section::Scale => runs::scale(sheet)?,
        Section::Reach => groups::reach(sheet).and_then(|()| units::reach(sheet))?,
        Section::Records => records::run(sheet)?,
        Section::Groups => groups::class_groups(sheet, gp).and_then(|()| groups::two_threads(sheet))?,
        Section::Units => units::against_gp(sheet, gp)?,
        Section::Spans => spans::run(sheet)?,
        Section::High => high::run(sheet, gp)?,
        Section::Moduli => moduli::against_gp(sheet, gp)?,
        Section::Abelian => abelian::run(sheet)?,
        Section::Estimates => estimates::run(sheet)?,
        Section::Bnf => bnf::against_bnfinit(sheet, gp)?,
        Section::Curves => bnf::against_ellrankinit(sheet, gp)?,
        Section::Descents => groups::descents(sheet, gp)?,
        Section::Release => {
            arguments.released.iter().try_for_each(|released| groups::against_release(sheet, released))?;
            arguments
                .last_released
                .iter()
                .try_for_each(|released| spans::against_release(sheet, released))?;
        }
        Section::Runs => runs::against_peers(sheet, peers, false)?,
        Section::Kernels => kernels::against_peers(sheet, peers)?,
        Section::Degrees => kernels::high_degrees(sheet, peers, gp)?,
        Section::Batch => arguments
            .tables
            .iter()
            .try_for_each(|tables| tables::against_gp(sheet, gp, &product::path()?, tables))?,
        Section::Page => page(sheet, &arguments.page),
    }
    Ok(())
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let baseline = arguments.baseline.as_deref().map(read_baseline).transpose()?;
    let (mut sheet, peers) = (Sheet::new(arguments.quick, arguments.only.clone()), Peers::build()?);
    let (missing, start) = (missing_peers(&peers, &arguments.gp), Instant::now());
    missing.iter().for_each(|sentence| eprintln!("{sentence}"));

    for (number, &part) in (1..).zip(&arguments.part) {
        eprintln!(
            "\nPart {number} of {}, after {} seconds: {part:?}",
            arguments.part.len(),
            start.elapsed().as_secs()
        );
        run(part, &mut sheet, &peers, &arguments)?;
        // A run that is stopped keeps what it has.
        html::write(&arguments.html, &sheet.tables(), &arguments.gp, &missing)?;
    }
    eprintln!(
        "\nDone in {} seconds. The tables and the plots are in {}",
        start.elapsed().as_secs(),
        arguments.html.join("index.html").display()
    );

    arguments.save_baseline.map_or(Ok(()), |path| sheet.save(&path))?;
    baseline.map_or(Ok(()), |baseline| sheet.check_against(&baseline))
}
