//! `cargo xtask fuzz`: a campaign, with one target on each core.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use tempfile::NamedTempFile;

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
    /// Use nightly and AddressSanitizer, which is several times slower
    #[arg(long, conflicts_with = "stable")]
    sanitize: bool,
    /// Use the project's toolchain and no sanitizer, which is the default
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
fn build(name: &str, sanitize: bool) -> Result<PathBuf> {
    let mut builder = match sanitize {
        true => command("rustup", "run nightly cargo fuzz build"),
        false => cargo("fuzz build --sanitizer none"),
    };
    let (directory, host) = (target().join("fuzz"), command("rustc", "--print host-tuple").read()?);
    // A hook on each comparison makes arithmetic several times slower. The dictionary takes its place.
    builder.arg("--no-trace-compares");
    builder.args(["--target", host.trim(), "--target-dir"]).arg(&directory).arg(name).run()?;
    Ok(directory.join(host.trim()).join("release").join(name))
}

fn files_in(directory: &Path) -> Result<Vec<PathBuf>> {
    std::fs::read_dir(directory)?.map(|entry| Ok(entry?.path())).collect()
}

/// The short strings in the source of the readers, as lines of a dictionary.
fn vocabulary(directory: &Path, lines: &mut BTreeSet<String>) -> Result<()> {
    let is_word = |text: &&str| {
        (2..=32).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\')
    };
    for path in files_in(directory)? {
        if path.is_dir() {
            vocabulary(&path, lines)?;
        } else {
            let source = std::fs::read_to_string(path)?;
            let strings = source.lines().flat_map(|line| line.split('"').skip(1).step_by(2));
            lines.extend(strings.filter(is_word).map(|word| format!("\"{word}\"\n")));
        }
    }
    Ok(())
}

/// The words that a target of text looks for. The others take their bytes as numbers.
fn dictionary(name: &str) -> Result<Option<NamedTempFile>> {
    let readers = match name {
        "field_text" => "text/src",
        "batch_file" => "text/src/files",
        "certificate" => "classbound/src/certificate",
        _ => return Ok(None),
    };
    let (mut lines, file) = (BTreeSet::new(), NamedTempFile::new()?);
    vocabulary(&root().join(readers), &mut lines)?;
    std::fs::write(&file, String::from_iter(lines))?;
    Ok(Some(file))
}

fn fuzzer(program: &Path, artifacts: &Path) -> Command {
    let mut fuzzer = command(program, "-max_len=4096 -timeout=60 -verbosity=0 -print_funcs=0");
    // A proof covers so many edges that the entropic schedule would take most of the time.
    fuzzer.arg("-entropic=0");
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
    let (mut run, dictionary) = (fuzzer(program, artifacts.path()), dictionary(name)?);
    let output = run
        .args(dictionary.iter().map(|file| format!("-dict={}", file.path().display())))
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
        names.iter().map(|name| build(name, arguments.sanitize)).collect::<Result<_>>()?;

    let outcomes = names
        .par_iter()
        .zip(&programs)
        .with_max_len(1)
        .map(|(name, program)| campaign(name, program, arguments.seconds));
    let outcomes: Vec<Outcome> = outcomes.collect::<Result<_>>()?;
    println!("| Target | Executions | Each second | Corpus | Findings |\n|---|--:|--:|--:|--:|");
    for (name, Outcome { executions, corpus, findings }) in names.iter().zip(&outcomes) {
        let rate = executions / u64::from(arguments.seconds);
        println!("| {name} | {executions} | {rate} | {corpus} | {} |", findings.len());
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
