//! The `classbound` command, which is built beside this program.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

pub fn path() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name(format!("classbound{}", std::env::consts::EXE_SUFFIX)))
}

/// The most memory that the command holds on two threads, or a dash without GNU time.
///
/// This process would not do: its allocator keeps what earlier rows have freed.
pub fn peak_memory(arguments: &[&str]) -> Result<String> {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M"]).arg(path()?).args(arguments).args(["--threads", "2"]).stdout(Stdio::null());
    let Ok(output) = timed.output() else { return Ok("-".into()) };
    let Ok(kibibytes) = String::from_utf8(output.stderr)?.lines().last().unwrap_or_default().parse::<u64>()
    else {
        return Ok("-".into());
    };
    ensure!(output.status.success(), "the command fails on {arguments:?}");
    Ok(format!("{} MiB", kibibytes >> 10))
}

/// What a build of the command prints.
pub fn output(program: &Path, arguments: &[&str]) -> Result<Vec<u8>> {
    let output = Command::new(program).args(arguments).output()?;
    ensure!(output.status.success(), "{} fails on {arguments:?}", program.display());
    Ok(output.stdout)
}
