//! `cargo xtask bench`.

use std::path::PathBuf;

use anyhow::Result;

use crate::shell::{Run, bordeaux_tables, build_release, cargo, command, recent_gp, target};

/// The last release that descends from Zimmert's bound.
const EARLIER_RELEASE: &str = "6cb9c5c";

const PARTS: [&str; 15] = [
    "criterion",
    "scale",
    "reach",
    "records",
    "groups",
    "units",
    "moduli",
    "bnf",
    "curves",
    "descents",
    "release",
    "runs",
    "kernels",
    "degrees",
    "batch",
];

#[derive(clap::Args, Default)]
pub struct Arguments {
    /// Run everything once on small fields: this checks the counts, not the speed
    #[arg(long)]
    pub quick: bool,
    /// The parts to run [default: all]
    #[arg(long, value_parser = PARTS)]
    pub part: Vec<String>,
    /// Only the benchmarks whose name contains this
    #[arg(long)]
    pub only: Option<String>,
    /// The directory of the Bordeaux tables [default: fetch them with pip]
    #[arg(long, value_name = "DIR")]
    pub tables: Option<PathBuf>,
    /// The gp to compare with [default: version 2.17, fetched with pip]
    #[arg(long, value_name = "FILE")]
    pub gp: Option<PathBuf>,
    /// The command of an earlier release [default: build it from the git history]
    #[arg(long, value_name = "FILE")]
    pub released: Option<PathBuf>,
    /// Write the ratios to this file
    #[arg(long, value_name = "FILE", conflicts_with = "quick")]
    pub save_baseline: Option<PathBuf>,
    /// Fail if a ratio has fallen by a quarter from this file's
    #[arg(long, value_name = "FILE", conflicts_with = "quick")]
    pub baseline: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let wants = |part: &str| arguments.part.is_empty() || arguments.part.iter().any(|wanted| wanted == part);
    if wants("criterion") {
        let words = if arguments.quick {
            "test --workspace --bench suite --"
        } else {
            "bench -p classbound-bench --bench suite --"
        };
        cargo(words).args(&arguments.only).run()?;
    }
    let parts: Vec<&str> = PARTS.into_iter().skip(1).filter(|part| wants(part)).collect();
    if parts.is_empty() {
        return Ok(());
    }
    build_release()?;
    let fetched = || {
        bordeaux_tables()
            .inspect_err(|error| eprintln!("Without the Bordeaux tables, batch is left out: {error}"))
            .ok()
    };
    let tables = arguments.tables.clone().or_else(|| wants("batch").then(fetched).flatten());
    let fetched = || recent_gp().inspect_err(|error| eprintln!("Using the gp on the PATH: {error}")).ok();
    let gp = arguments.gp.clone().or_else(|| {
        ["groups", "units", "moduli", "bnf", "curves", "descents", "degrees", "batch"]
            .into_iter()
            .any(wants)
            .then(fetched)
            .flatten()
    });
    let built = || build_earlier_release().inspect_err(|error| eprintln!("No earlier release: {error}")).ok();
    let released =
        arguments.released.clone().or_else(|| (wants("release") && !arguments.quick).then(built).flatten());
    let mut ratios = std::process::Command::new(target().join("release/classbound-bench"));
    ratios.args(parts.iter().flat_map(|part| ["--part", part])).args(arguments.quick.then_some("--quick"));
    ratios.args(arguments.only.iter().flat_map(|only| ["--only", only]));
    for (flag, path) in [
        ("--tables", &tables),
        ("--gp", &gp),
        ("--released", &released),
        ("--save-baseline", &arguments.save_baseline),
        ("--baseline", &arguments.baseline),
    ] {
        ratios.args(path.iter().flat_map(|path| [flag.as_ref(), path.as_os_str()]));
    }
    ratios.run()
}

fn build_earlier_release() -> Result<PathBuf> {
    let (directory, archive) = (target().join(EARLIER_RELEASE), target().join("earlier-release.tar"));
    std::fs::create_dir_all(&directory)?;
    command("git", "archive --output").arg(&archive).arg(EARLIER_RELEASE).run()?;
    command("tar", "-xf").arg(&archive).arg("-C").arg(&directory).run()?;
    cargo("build --release --locked -p classbound --target-dir target").current_dir(&directory).run()?;
    Ok(directory.join("target/release/classbound"))
}
