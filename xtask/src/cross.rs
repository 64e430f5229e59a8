//! Builds for other processors, and the tests on two of them: `cargo xtask arm` and `cargo xtask i686`.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{Run, cargo, command, target};

/// Runs cargo with rustup's target where that is installed. Otherwise Debian's compiler builds `library` from its source.
pub fn cargo_for(triple: &str, library: &str, words: &str) -> Result<Command> {
    let words = format!("{words} --locked --target {triple}");
    if command("rustup", "target list --installed").read().is_ok_and(|targets| targets.contains(triple)) {
        return Ok(cargo(&words));
    }
    let has_debian_compiler =
        command("/usr/bin/rustc", "--version").works() && command("ld.lld", "--version").works();
    ensure!(
        has_debian_compiler,
        "run `rustup target add {triple}`, or `apt-get install rustc-web cargo-web rust-web-src lld`"
    );
    let mut build = command("/usr/bin/cargo", &format!("{words} -Zbuild-std={library}"));
    build.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1").env_remove("LD_LIBRARY_PATH");
    // Debian's compiler has no linker of its own for a bare processor.
    build.env("CARGO_TARGET_THUMBV7M_NONE_EABI_LINKER", "ld.lld");
    build.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld");
    Ok(build)
}

pub fn arm() -> Result<()> {
    let words = "test -p classbound-fuzz -p classbound-field --lib";
    let mut tests = cargo_for("aarch64-unknown-linux-gnu", "std", words)?;
    tests
        .args(["--", "kernel", "checker", "smith", "double_double", "sturm"])
        .env("CARGO_TARGET_DIR", target().join("arm"))
        .env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc")
        .env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER", "qemu-aarch64 -L /usr/aarch64-linux-gnu")
        .run()
}

/// The test profile checks every sum for overflow. Debian's gcc-multilib links the programs.
pub fn i686() -> Result<()> {
    let words = "test -p classbound-arith -p classbound-field -p classbound-check -p classbound-fuzz -p classbound --lib --test suite";
    cargo_for("i686-unknown-linux-gnu", "std", words)?.env("CARGO_TARGET_DIR", target().join("i686")).run()
}
