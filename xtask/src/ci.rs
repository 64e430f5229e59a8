//! `cargo xtask ci`: everything that CI checks after the tests.

use std::time::Instant;

use anyhow::{Context, Result};

use crate::build::Build;
use crate::shell::{Run, cargo, target};
use crate::{bench, bindings, crosscheck, embedded, instructions, page};

type Step = (&'static str, fn() -> Result<()>);

/// These mostly compile, and often on one core.
const BUILDS: [Step; 3] =
    [("lints", lints), ("building the page", || page::build().map(drop)), ("firmware", embedded::run)];
const RUNS: [Step; 4] = [
    ("crosscheck", crosscheck::short),
    ("instructions", || instructions::run(&Default::default())),
    ("benchmark", || bench::run(&bench::Arguments { quick: true, ..Default::default() })),
    ("bindings", bindings::run),
];

/// The Python module also shows that the library builds without the command.
fn lints() -> Result<()> {
    for manifest in ["", embedded::MANIFEST, "--manifest-path bindings/python/Cargo.toml"] {
        cargo(&format!("fmt --all --check {manifest}")).run()?;
        let features = if manifest.is_empty() { "--all-features" } else { "" };
        cargo(&format!("clippy --workspace --all-targets --locked {features} {manifest} -- -D warnings"))
            .env("CARGO_TARGET_DIR", target())
            .run()?;
    }
    cargo("doc --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings").run()
}

fn in_order(steps: &[Step]) -> Result<()> {
    for (name, step) in steps {
        let start = Instant::now();
        step().with_context(|| format!("CI fails in this step: {name}"))?;
        eprintln!("Passed: {name}, in {} s", start.elapsed().as_secs());
    }
    Ok(())
}

pub fn run() -> Result<()> {
    Build::own().make()?;
    std::thread::scope(|scope| {
        let builds = scope.spawn(|| in_order(&BUILDS));
        in_order(&RUNS).and(builds.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })?;
    // A browser waits only so long, so it gets the machine to itself.
    in_order(&[("page", page::test)])
}
