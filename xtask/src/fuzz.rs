//! `cargo xtask fuzz`.

use anyhow::{Result, ensure};

use crate::shell::{Run, cargo, command, root};

const TARGETS: [&str; 13] = [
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
    "moduli",
    "smith",
    "dressed",
];

#[derive(clap::Args)]
pub struct Arguments {
    /// The target [default: each in turn]
    #[arg(value_parser = TARGETS)]
    target: Option<String>,
    /// How long each target runs
    #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    /// Use the stable toolchain, without sanitizers, even if nightly is present
    #[arg(long)]
    stable: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    ensure!(cargo("fuzz --version").works(), "cargo-fuzz is missing: cargo install cargo-fuzz");
    let toolchains = command("rustup", "toolchain list").read().unwrap_or_default();
    let nightly =
        toolchains.split_whitespace().find(|name| name.starts_with("nightly")).filter(|_| !arguments.stable);
    for target in
        TARGETS.into_iter().filter(|target| arguments.target.as_ref().is_none_or(|wanted| wanted == target))
    {
        let mut fuzzer = match nightly {
            Some(name) => command("rustup", &format!("run {name} cargo fuzz run")),
            None => cargo("fuzz run --sanitizer none"),
        };
        // New finds go to the first directory, which git ignores.
        let corpus = root().join("fuzz/corpus").join(target);
        std::fs::create_dir_all(&corpus)?;
        fuzzer
            .args(["--codegen-units", "16", target])
            .arg(corpus)
            .arg(root().join("fuzz/seeds").join(target));
        fuzzer.args([
            "--",
            "-max_len=1024",
            "-timeout=60",
            "-verbosity=0",
            "-print_funcs=0",
            "-print_final_stats=1",
        ]);
        // Linking each target with LTO would take longer than a short campaign.
        fuzzer
            .arg(format!("-max_total_time={}", arguments.seconds))
            .env("CARGO_PROFILE_RELEASE_LTO", "false")
            // The pool is never freed, which a leak checker would report.
            .env("ASAN_OPTIONS", "detect_leaks=0")
            .run()?;
    }
    Ok(())
}
