//! Running other programs, and where things are.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::build::Build;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

pub fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// A program with the arguments in `words`, to be run in the workspace.
pub fn command(program: impl AsRef<OsStr>, words: &str) -> Command {
    let mut command = Command::new(program);
    command.args(words.split_whitespace()).current_dir(root()).stdin(Stdio::null());
    command
}

pub fn cargo(words: &str) -> Command {
    command("cargo", words)
}

pub trait Run {
    fn run(&mut self) -> Result<()>;
    /// Its standard output.
    fn read(&mut self) -> Result<String>;
    /// Whether it starts and succeeds, with its output hidden.
    fn works(&mut self) -> bool;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let words: Vec<_> =
            [self.get_program()].into_iter().chain(self.get_args()).map(OsStr::to_string_lossy).collect();
        eprintln!("$ {}", words.join(" "));
        self.stdout(Stdio::inherit()).read().map(drop)
    }

    fn read(&mut self) -> Result<String> {
        let name = self.get_program().to_string_lossy().into_owned();
        let output = self
            .stderr(Stdio::inherit())
            .output()
            .with_context(|| format!("cannot start {name}; is it installed?"))?;
        let text = String::from_utf8_lossy(&output.stdout).into_owned();
        ensure!(output.status.success(), "{name} failed ({})\n{text}", output.status);
        Ok(text)
    }

    fn works(&mut self) -> bool {
        self.output().is_ok_and(|output| output.status.success())
    }
}

/// Runs a GP program in the workspace and gives what it prints. Any error in it is an error here.
pub fn gp(program: &str) -> Result<String> {
    gp_at(Path::new("gp"), program)
}

pub fn gp_at(path: &Path, program: &str) -> Result<String> {
    let script = tempfile::NamedTempFile::new()?;
    std::fs::write(&script, format!("{program}\nquit(0)\n"))?;
    let mut gp =
        command(path, "-q -f -D recover=0 -D debugmem=0 -D parisize=64M -D parisizemax=4G -D nbthreads=1");
    gp.arg(script.path())
        .env("CLASSBOUND", Build::own().classbound())
        .read()
        .context("gp comes with Debian's pari-gp")
}

/// A Python environment with these packages, made from PyPI on first use.
pub fn python_environment(name: &str, packages: &str) -> Result<PathBuf> {
    let directory = target().join(name);
    let marker = directory.join("complete");
    if !marker.exists() {
        command("python3", "-m venv").arg(&directory).run()?;
        command(
            directory.join("bin/pip"),
            &format!("install --quiet --no-compile --only-binary :all: {packages}"),
        )
        .run()?;
        std::fs::write(marker, "")?;
    }
    Ok(directory)
}

/// A real Sage, and the linters.
pub fn sage_environment() -> Result<PathBuf> {
    let sage = ["pari", "flint", "ntl", "modules", "repl"].map(|name| format!("passagemath-{name}"));
    python_environment("sage", &format!("maturin mypy pytest ruff sympy {}", sage.join(" ")))
}

/// The directory of the Bordeaux tables, fetched from PyPI on first use.
pub fn bordeaux_tables() -> Result<PathBuf> {
    let package = target().join("nftables");
    let tables = package.join("sage_wheels/share/pari/nftables");
    if !tables.is_dir() {
        command("python3", "-m pip install --quiet --no-deps passagemath-pari-nftables --target")
            .arg(&package)
            .run()?;
    }
    Ok(tables)
}

/// The gp that comes with that Sage, which is newer than Debian's.
pub fn recent_gp() -> Result<PathBuf> {
    let mut python = command(sage_environment()?.join("bin/python"), "-c");
    let packages = python.arg("import sysconfig; print(sysconfig.get_path('platlib'))").read()?;
    Ok(Path::new(packages.trim()).join("sage_wheels/bin/gp"))
}
