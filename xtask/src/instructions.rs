//! `cargo xtask instructions`: a guard on speed. A count of instructions is the same on a busy machine, where a time is not.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::build::Build;
use crate::shell::{Run, bordeaux_tables, command, root};

const BASELINE: &str = "bench/instructions.json";
const MOST_GROWTH: f64 = 1.1;

/// The arguments of each command. TABLE stands for the Bordeaux table T71.
const COMMANDS: [&[&str]; 14] = [
    &["bound", "x^3 - nextprime(10^20)"],
    &["bound", "x^8 - 10^20*x^3 + 7*x + 10^25", "--method", "t2plus"],
    &["bound", "x^2 + nextprime(2^256)", "--method", "t2plus"],
    &["batch", "TABLE", "--method", "least"],
    &["classgroup", "x^2 + 10^29 + 57"],
    &["classgroup", "x^5 - 1000*x^2 + 77*x + 10007"],
    &["classgroup", "polcyclo(56)"],
    &["classgroup", "x^3 - 1000003", "--unconditional"],
    &["units", "x^3 - 10^14 - 31"],
    &["rank", "x^3 - 10^16 - 61", "--prime", "2"],
    &["verify", "classbound/tests/data/version-3/units.json"],
    &["sunits", "x^3 - 1000003", "2", "3", "5", "7"],
    &["classgroup", "x^3 - 1000003", "--modulus", "360"],
    &["classgroup", "polcyclo(168)", "--subfields"],
];

#[derive(clap::Args, Default)]
pub struct Arguments {
    /// Write the counts as the new baseline
    #[arg(long)]
    save: bool,
    /// Count this build of the command, and not that of the tests. What it refuses is left out
    #[arg(long, value_name = "FILE", conflicts_with = "save")]
    command: Option<PathBuf>,
}

#[derive(Deserialize, Serialize)]
struct Counts {
    /// With the processor, it decides what the instructions are.
    compiler: String,
    instructions: BTreeMap<String, u64>,
}

fn compiler() -> Result<String> {
    #[cfg(target_arch = "x86_64")]
    let vectors = if is_x86_feature_detected!("avx2") { " with AVX2" } else { "" };
    #[cfg(not(target_arch = "x86_64"))]
    let vectors = "";
    Ok(format!("{} for {}{vectors}", command("rustc", "--version").read()?.trim(), std::env::consts::ARCH))
}

/// `None` if the command fails. Valgrind has no AVX-512, so the kernel is the same on every such processor.
fn count(program: &Path, arguments: &[&str], table: &Path) -> Result<Option<u64>> {
    let mut counted = command("valgrind", "--tool=cachegrind --cache-sim=no --cachegrind-out-file=/dev/null");
    counted
        .arg(program)
        .args(arguments.iter().map(|&word| if word == "TABLE" { table.as_os_str() } else { word.as_ref() }));
    let output = counted
        .args(["--threads", "1"])
        .output()
        .context("cannot start valgrind; on Debian: apt-get install valgrind")?;

    let messages = String::from_utf8_lossy(&output.stderr);
    let line =
        messages.lines().find_map(|line| line.split_once("refs:")).context("valgrind gives no count")?;
    Ok(output.status.success().then_some(line.1.trim().replace(',', "").parse()?))
}

/// Those that have grown by more than a tenth.
fn grown<'a>(baseline: &Counts, counts: &'a BTreeMap<String, u64>) -> Vec<&'a str> {
    let has_grown = |name: &&String| {
        baseline.instructions.get(*name).is_none_or(|&old| counts[*name] as f64 > MOST_GROWTH * old as f64)
    };
    counts.keys().filter(has_grown).map(String::as_str).collect()
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let path = root().join(BASELINE);
    let baseline: Option<Counts> =
        if arguments.save { None } else { Some(serde_json::from_slice(&std::fs::read(&path)?)?) };
    let compiler = compiler()?;
    if let Some(baseline) = baseline.as_ref().filter(|baseline| baseline.compiler != compiler) {
        println!(
            "No instructions are counted: the baseline is from {}, and this is {compiler}.",
            baseline.compiler
        );
        return Ok(());
    }

    let made = || Build::Tests.make().map(|()| Build::Tests.classbound());
    let program = arguments.command.clone().map_or_else(made, Ok)?;
    let table = bordeaux_tables()?.join("T71.gp");
    let counted = COMMANDS.par_iter().filter_map(|words| {
        count(&program, words, &table).map(|count| Some((words.join(" "), count?))).transpose()
    });
    let instructions: BTreeMap<String, u64> = counted.collect::<Result<_>>()?;
    ensure!(arguments.command.is_some() || instructions.len() == COMMANDS.len(), "a command fails");

    let Some(baseline) = baseline else {
        return Ok(std::fs::write(
            path,
            serde_json::to_string_pretty(&Counts { compiler, instructions })? + "\n",
        )?);
    };
    for (name, &count) in &instructions {
        let ratio = baseline.instructions.get(name).map_or(f64::NAN, |&old| count as f64 / old as f64);
        println!("{:>8.1} million instructions, {ratio:.2} times the baseline: {name}", count as f64 / 1e6);
    }
    let grown = grown(&baseline, &instructions);
    ensure!(
        grown.is_empty(),
        "these have grown by over a tenth; if that is meant, run `cargo xtask instructions --save`:\n{}",
        grown.join("\n")
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tenth_more_fails_and_so_does_a_row_without_a_baseline() {
        let counts =
            |rows: &[(&str, u64)]| rows.iter().map(|&(name, count)| (name.to_owned(), count)).collect();
        let baseline =
            Counts { compiler: String::new(), instructions: counts(&[("a", 100), ("b", 100), ("c", 100)]) };
        assert_eq!(grown(&baseline, &counts(&[("a", 109), ("b", 112), ("c", 50), ("d", 1)])), ["b", "d"]);
    }
}
