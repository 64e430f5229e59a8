//! Puts the files of GP where maturin packs them from.

use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let directory = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo names this directory"));
    std::fs::write(directory.join("classbound.gp"), classbound_gp::INTERFACE)?;
    std::fs::write(directory.join("check.gp"), classbound_gp::CHECKER)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
