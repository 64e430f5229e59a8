//! `cargo xtask fuzz`: a campaign, with one target on each core.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use crate::shell::{Run, cargo, command, root, target};

const TARGETS: [&str; 16] = [
    "closed_forms",
    "double_double",
    "kernel",
    "orders",
    "sweep",
    "field_text",
    "batch_file",
    "certificate",
    "checker",
    "units",
    "norms",
    "moduli",
    "subfields",
    "device",
    "smith",
    "dressed",
];

#[derive(clap::Args)]
pub struct Arguments {
    /// The targets [default: all]
    #[arg(value_parser = TARGETS)]
    targets: Vec<String>,
    /// How long each target runs
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    /// Use the stable toolchain, without sanitizers, even if nightly is present
    #[arg(long)]
    stable: bool,
}

struct Outcome {
    executions: u64,
    corpus: usize,
    /// The new seeds.
    findings: Vec<PathBuf>,
}

/// Gives the program.
fn build(name: &str, stable: bool) -> Result<PathBuf> {
    let toolchains = command("rustup", "toolchain list").read().unwrap_or_default();
    let mut builder = match toolchains.split_whitespace().find(|name| name.starts_with("nightly") && !stable)
    {
        Some(nightly) => command("rustup", &format!("run {nightly} cargo fuzz build")),
        None => cargo("fuzz build --sanitizer none"),
    };
    let (directory, host) = (target().join("fuzz"), command("rustc", "--print host-tuple").read()?);
    builder.args(["--target", host.trim(), "--target-dir"]).arg(&directory).arg(name).run()?;
    Ok(directory.join(host.trim()).join("release").join(name))
}

fn files_in(directory: &Path) -> Result<Vec<PathBuf>> {
    std::fs::read_dir(directory)?.map(|entry| Ok(entry?.path())).collect()
}

fn fuzzer(program: &Path, artifacts: &Path) -> Command {
    let mut fuzzer = command(program, "-max_len=4096 -timeout=60 -verbosity=0 -print_funcs=0");
    // The pool is never freed, which a leak checker would report.
    fuzzer.arg(format!("-artifact_prefix={}/", artifacts.display())).env("ASAN_OPTIONS", "detect_leaks=0");
    fuzzer
}

/// Keeps only the inputs that add coverage. The old corpus stays until the new one is whole.
fn minimise(program: &Path, corpus: &Path) -> Result<()> {
    let (smaller, artifacts) = (tempfile::tempdir_in(corpus.with_file_name(""))?, tempfile::tempdir()?);
    if fuzzer(program, artifacts.path()).arg("-merge=1").arg(smaller.path()).arg(corpus).works() {
        std::fs::remove_dir_all(corpus)?;
        std::fs::rename(smaller.keep(), corpus)?;
    }
    Ok(())
}

fn campaign(name: &str, program: &Path, seconds: u32) -> Result<Outcome> {
    let (corpus, seeds) = (root().join("fuzz/corpus").join(name), root().join("fuzz/seeds").join(name));
    let artifacts = tempfile::tempdir()?;
    std::fs::create_dir_all(&corpus)?;
    eprintln!("Fuzzing {name} for {seconds} seconds");
    // New inputs go to the first directory, which git ignores.
    let mut run = fuzzer(program, artifacts.path());
    let output = run
        .arg(format!("-max_total_time={seconds}"))
        .arg("-print_final_stats=1")
        .arg(&corpus)
        .arg(&seeds)
        .output()?;
    let log = String::from_utf8_lossy(&output.stderr);

    // An input that is only slow is no finding.
    let mut findings = Vec::new();
    for artifact in files_in(artifacts.path())? {
        let file = artifact.file_name().context("a file without a name")?;
        if !file.to_string_lossy().starts_with("slow-unit") {
            findings.push(seeds.join(file));
            std::fs::copy(&artifact, seeds.join(file))?;
        }
    }
    if !output.status.success() {
        eprintln!("{name} has failed:\n{log}");
    }
    ensure!(output.status.success() || !findings.is_empty(), "{name} fails with no input to show for it");

    minimise(program, &corpus)?;
    let executions = log
        .lines()
        .find_map(|line| line.strip_prefix("stat::number_of_executed_units:")?.trim().parse().ok());
    Ok(Outcome { executions: executions.unwrap_or(0), corpus: files_in(&corpus)?.len(), findings })
}

pub fn run(arguments: &Arguments) -> Result<()> {
    ensure!(cargo("fuzz --version").works(), "cargo-fuzz is missing: cargo install cargo-fuzz");
    let is_wanted =
        |name: &&str| arguments.targets.is_empty() || arguments.targets.iter().any(|wanted| wanted == name);
    let names: Vec<&str> = TARGETS.into_iter().filter(is_wanted).collect();
    let programs: Vec<PathBuf> =
        names.iter().map(|name| build(name, arguments.stable)).collect::<Result<_>>()?;

    let outcomes = names
        .par_iter()
        .zip(&programs)
        .with_max_len(1)
        .map(|(name, program)| campaign(name, program, arguments.seconds));
    let outcomes: Vec<Outcome> = outcomes.collect::<Result<_>>()?;
    println!("| Target | Executions | Corpus | Findings |\n|---|--:|--:|--:|");
    for (name, Outcome { executions, corpus, findings }) in names.iter().zip(&outcomes) {
        println!("| {name} | {executions} | {corpus} | {} |", findings.len());
    }

    let findings: Vec<String> = outcomes
        .iter()
        .flat_map(|outcome| &outcome.findings)
        .map(|path| path.display().to_string())
        .collect();
    ensure!(
        findings.is_empty(),
        "these findings are seeds now, which `cargo test` replays:\n{}",
        findings.join("\n")
    );
    Ok(())
}
