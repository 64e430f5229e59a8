//! `cargo xtask ci`: everything that CI checks after the tests.

use anyhow::Result;

use crate::shell::{Run, cargo, target};
use crate::{bench, bindings, crosscheck, embedded, instructions, page};

pub fn run() -> Result<()> {
    for manifest in ["", embedded::MANIFEST, "--manifest-path bindings/python/Cargo.toml"] {
        cargo(&format!("fmt --all --check {manifest}")).run()?;
        cargo(&format!("clippy --workspace --all-targets --locked {manifest} -- -D warnings"))
            .env("CARGO_TARGET_DIR", target())
            .run()?;
    }
    cargo("check -p classbound --no-default-features").run()?;
    cargo("doc --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings").run()?;
    crosscheck::short()?;
    embedded::run()?;
    bench::run(&bench::Arguments { quick: true, ..Default::default() })?;
    instructions::run(&Default::default())?;
    bindings::run()?;
    page::test()
}
