//! `cargo xtask page`: the library as WebAssembly, and the static site around it, with the manual.

mod manual;
mod server;

use std::path::PathBuf;

use anyhow::{Context, Result};
use rayon::prelude::*;
use server::{kind_of, listen, serve};

use crate::build::Build;
use crate::cross::cargo_for;
use crate::shell::{Run, command, root, target};

const TRIPLE: &str = "wasm32-unknown-unknown";

#[derive(clap::Args, Default)]
pub struct Arguments {
    /// Serve the site on the loopback address
    #[arg(long)]
    serve: bool,
    /// The port to serve it on
    #[arg(long, default_value_t = 8000, requires = "serve")]
    port: u16,
    /// Lint it, and drive it in headless Chromium and Firefox
    #[arg(long, conflicts_with = "serve")]
    test: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.test {
        return test();
    }
    let site = build()?;
    println!("The site is in {}", site.display());
    if arguments.serve {
        let server = listen(arguments.port)?;
        println!("Open http://{}/ in a browser. Ctrl-C stops the server.", server.local_addr()?);
        serve(&server, &site);
    }
    Ok(())
}

fn source() -> PathBuf {
    root().join("bindings/page")
}

pub fn build() -> Result<PathBuf> {
    let (directory, site) = (target().join("wasm"), target().join("page"));
    cargo_for(TRIPLE, "std,panic_abort", "rustc -p classbound-c --crate-type cdylib --profile page")?
        .arg("--")
        .arg(format!("-Clink-arg=-zstack-size={}", classbound::request::STACK_BYTES))
        .env("CARGO_TARGET_DIR", &directory)
        .run()?;

    if site.exists() {
        std::fs::remove_dir_all(&site)?;
    }
    std::fs::create_dir_all(&site)?;
    std::fs::copy(directory.join(TRIPLE).join("page/classbound_c.wasm"), site.join("classbound.wasm"))?;
    for entry in std::fs::read_dir(source().join("src"))? {
        let path = entry?.path();
        if kind_of(&path).is_some() {
            std::fs::copy(&path, site.join(path.file_name().context("a file without a name")?))?;
        }
    }
    manual::write(&site.join("manual"))?;
    Ok(site)
}

/// Runs scripts of package.json side by side while the site is served, and gives what they print.
pub fn with_browser(scripts: &[&str]) -> Result<String> {
    Build::own().make()?;
    let (site, server) = (build()?, listen(0)?);
    command("npm", "ci --no-audit --no-fund --silent").current_dir(source()).run()?;
    let (url, served) = (format!("http://{}/", server.local_addr()?), site.clone());
    std::thread::spawn(move || serve(&server, &served));

    let run = |script: &&str| {
        let mut npm = command("npm", &format!("run --silent {script}"));
        npm.current_dir(source()).env("PAGE_URL", &url).env("PAGE_SITE", &site);
        npm.env("CLASSBOUND", Build::own().classbound()).read()
    };
    scripts.par_iter().map(run).collect()
}

pub fn test() -> Result<()> {
    print!("{}", with_browser(&["chromium", "lint", "firefox"])?);
    Ok(())
}
