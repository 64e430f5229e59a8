//! The `classbound` command, which is built beside this program.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

pub fn path() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name(format!("classbound{}", std::env::consts::EXE_SUFFIX)))
}

/// The seconds on the wall and of the processors, and the peak memory in MiB, of the command on two threads. `None` without GNU time.
///
/// This process would not do: its allocator keeps what earlier rows have freed.
pub fn measured(arguments: &[&str]) -> Result<Option<(f64, f64, u64)>> {
    let mut timed = Command::new("time");
    timed
        .args(["-f", "%e %U %S %M"])
        .arg(path()?)
        .args(arguments)
        .args(["--threads", "2"])
        .stdout(Stdio::null());
    let Ok(output) = timed.output() else { return Ok(None) };
    let printed = String::from_utf8(output.stderr)?;
    let figures = printed.lines().last().unwrap_or_default().split(' ').map_while(|word| word.parse().ok());
    let [wall, user, system, kibibytes] = figures.collect::<Vec<f64>>()[..] else { return Ok(None) };
    ensure!(output.status.success(), "the command fails on {arguments:?}");
    Ok(Some((wall, user + system, kibibytes as u64 >> 10)))
}

/// A dash without GNU time.
pub fn peak_memory(arguments: &[&str]) -> Result<String> {
    Ok(measured(arguments)?.map_or("-".into(), |(.., memory)| format!("{memory} MiB")))
}

/// What a build of the command prints.
pub fn output(program: &Path, arguments: &[&str]) -> Result<Vec<u8>> {
    let output = Command::new(program).args(arguments).output()?;
    ensure!(output.status.success(), "{} fails on {arguments:?}", program.display());
    Ok(output.stdout)
}
