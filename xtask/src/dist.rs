//! `cargo xtask dist`: one wheel with the Python module, the command and the GP files, for users without Rust.
//!
//! Zig links both against an old C library, so the wheel runs on any Linux since 2014.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::shell::{Run, command, python_environment, target};

const TOOLS: &str = "cargo-zigbuild maturin wheel ziglang";
/// The C library of `manylinux2014`.
const GLIBC: &str = "2.17";

fn only_entry(directory: &Path) -> Result<PathBuf> {
    Ok(std::fs::read_dir(directory)?.next().context("nothing was built")??.path())
}

/// Gives the path of the wheel.
pub fn run() -> Result<PathBuf> {
    let tools = python_environment("dist-tools", TOOLS)?.join("bin");
    let path = format!("{}:{}", tools.display(), std::env::var("PATH")?);
    let tool = |name: &str, words: &str| {
        let mut tool = command(tools.join(name), words);
        tool.env("PATH", &path).env("CARGO_TARGET_DIR", target().join("portable"));
        tool
    };
    let scratch = tempfile::tempdir()?;
    let (module, unpacked) = (scratch.path().join("module"), scratch.path().join("unpacked"));

    let triple = format!("{}-unknown-linux-gnu", std::env::consts::ARCH);
    tool("cargo-zigbuild", &format!("zigbuild --release --locked -p classbound --target {triple}.{GLIBC}"))
        .run()?;
    let words = "build --release --locked --zig --compatibility manylinux2014 --manifest-path bindings/python/Cargo.toml --out";
    tool("maturin", words).arg(&module).run()?;

    // Maturin packs a module or a command, but not both. A command behind Python would start too slowly for gp.
    tool("wheel", "unpack --dest").arg(&unpacked).arg(only_entry(&module)?).run()?;
    let contents = only_entry(&unpacked)?;
    let scripts = contents.join(format!("classbound-{}.data/scripts", env!("CARGO_PKG_VERSION")));
    std::fs::create_dir_all(&scripts)?;
    std::fs::copy(
        target().join(format!("portable/{triple}/release/classbound")),
        scripts.join("classbound"),
    )?;

    let output = target().join("dist");
    if output.exists() {
        std::fs::remove_dir_all(&output)?;
    }
    std::fs::create_dir(&output)?;
    tool("wheel", "pack --dest-dir").arg(&output).arg(contents).run()?;
    only_entry(&output)
}
