//! `cargo xtask bench`.

use std::path::PathBuf;

use anyhow::Result;

use crate::build::Build;
use crate::page;
use crate::shell::{Run, bordeaux_tables, cargo, command, recent_gp, target};

/// The last release that descends from Zimmert's bound.
const EARLIER_RELEASE: &str = "6cb9c5c";
/// The last one that searched only whole lattices in degree 7 and above.
const RELEASE_WITHOUT_SPANS: &str = "eef25a2";

/// With no flag, these run. They take a few minutes.
const OVERVIEW: [&str; 4] = ["forms", "paper", "commands", "growth"];
const FURTHER: [&str; 20] = [
    "criterion",
    "scale",
    "reach",
    "records",
    "groups",
    "units",
    "spans",
    "high",
    "moduli",
    "abelian",
    "estimates",
    "bnf",
    "curves",
    "descents",
    "release",
    "runs",
    "kernels",
    "degrees",
    "batch",
    "page",
];
const AGAINST_RECENT_GP: [&str; 9] =
    ["groups", "units", "high", "moduli", "bnf", "curves", "descents", "degrees", "batch"];

#[derive(clap::Args, Default)]
pub struct Arguments {
    /// Run everything once on small fields: this checks the counts, not the speed
    #[arg(long)]
    pub quick: bool,
    /// Run every part, which takes about two hours
    #[arg(long, conflicts_with = "part")]
    pub all: bool,
    /// The parts to run [default: forms, paper, commands and growth]
    #[arg(long, value_parser = [&OVERVIEW[..], &FURTHER].concat())]
    pub part: Vec<String>,
    /// Only the benchmarks whose name contains this
    #[arg(long)]
    pub only: Option<String>,
    /// The directory of the Bordeaux tables [default: fetch them with pip]
    #[arg(long, value_name = "DIR")]
    pub tables: Option<PathBuf>,
    /// The gp to compare with [default: that on the PATH for the default parts, and else version 2.17, fetched with pip]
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

impl Arguments {
    /// A flag that chooses among the rows, or serves a further part, stands for all the parts.
    fn wants(&self, part: &str) -> bool {
        let files = [&self.tables, &self.released, &self.save_baseline, &self.baseline];
        let wants_all =
            self.all || self.quick || self.only.is_some() || files.iter().any(|file| file.is_some());
        match &self.part[..] {
            [] => OVERVIEW.contains(&part) || wants_all && !(self.quick && part == "page"),
            chosen => chosen.iter().any(|wanted| wanted == part),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let wants = |part: &str| arguments.wants(part);
    if wants("criterion") {
        let words = if arguments.quick {
            "test --workspace --features classbound-bench/criterion --bench suite --"
        } else {
            "bench -p classbound-bench --features criterion --bench suite --"
        };
        cargo(words).args(&arguments.only).run()?;
    }
    let parts: Vec<&str> =
        OVERVIEW.into_iter().chain(FURTHER).filter(|&part| part != "criterion" && wants(part)).collect();
    if parts.is_empty() {
        return Ok(());
    }
    Build::own().make()?;
    let fetched = || {
        bordeaux_tables()
            .inspect_err(|error| eprintln!("Without the Bordeaux tables, batch is left out: {error}"))
            .ok()
    };
    let tables = arguments.tables.clone().or_else(|| wants("batch").then(fetched).flatten());
    let fetched = || recent_gp().inspect_err(|error| eprintln!("Using the gp on the PATH: {error}")).ok();
    let gp =
        arguments.gp.clone().or_else(|| AGAINST_RECENT_GP.into_iter().any(wants).then(fetched).flatten());
    let built = |commit: &str| {
        let built = (wants("release") && !arguments.quick).then(|| build_earlier_release(commit))?;
        built.inspect_err(|error| eprintln!("No earlier release: {error}")).ok()
    };
    let released = arguments.released.clone().or_else(|| built(EARLIER_RELEASE));
    let last_released = arguments.released.clone().or_else(|| built(RELEASE_WITHOUT_SPANS));
    let mut ratios = std::process::Command::new(Build::own().directory().join("classbound-bench"));
    ratios.args(parts.iter().flat_map(|part| ["--part", part])).args(arguments.quick.then_some("--quick"));
    ratios.args(arguments.only.iter().flat_map(|only| ["--only", only]));
    ratios.arg("--html").arg(target().join("bench"));
    let timed = || {
        page::with_browser(&["bench"])
            .inspect_err(|error| eprintln!("The page is left out; it needs chromium and npm: {error}"))
            .ok()
    };
    if let Some(milliseconds) = wants("page").then(timed).flatten() {
        ratios.arg("--page").args(milliseconds.split_whitespace());
    }
    for (flag, path) in [
        ("--tables", &tables),
        ("--gp", &gp),
        ("--released", &released),
        ("--last-released", &last_released),
        ("--save-baseline", &arguments.save_baseline),
        ("--baseline", &arguments.baseline),
    ] {
        ratios.args(path.iter().flat_map(|path| [flag.as_ref(), path.as_os_str()]));
    }
    ratios.run()
}

fn build_earlier_release(commit: &str) -> Result<PathBuf> {
    let (directory, archive) = (target().join(commit), target().join("earlier-release.tar"));
    std::fs::create_dir_all(&directory)?;
    command("git", "archive --output").arg(&archive).arg(commit).run()?;
    command("tar", "-xf").arg(&archive).arg("-C").arg(&directory).run()?;
    cargo("build --release --locked -p classbound --target-dir target").current_dir(&directory).run()?;
    Ok(directory.join("target/release/classbound"))
}
