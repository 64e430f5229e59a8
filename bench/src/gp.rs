//! Times one call in gp.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

pub struct Gp(pub PathBuf);

impl Gp {
    /// The seconds that `timed` takes after `setup`, and its value. `None` without gp.
    pub fn time(&self, setup: &str, timed: &str) -> Result<Option<(f64, String)>> {
        let mut gp = Command::new(&self.0);
        gp.args("-q -f -D parisize=1G -D parisizemax=8G -D nbthreads=1 -D debugmem=0".split(' '));
        let Ok(mut child) = gp.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn() else { return Ok(None) };
        // gp's clock counts milliseconds, so a short call is repeated.
        let program = format!(
            "{setup}; t = getabstime(); n = 0; until(getabstime() > t + 50, r = {timed}; n++); print((getabstime() - t) * 1000 \\ n, \" \", r)\n"
        );
        child.stdin.take().context("gp has no input")?.write_all(program.as_bytes())?;
        let printed = String::from_utf8(child.wait_with_output()?.stdout)?;
        let (microseconds, value) =
            printed.trim().split_once(' ').with_context(|| format!("gp failed on {timed}"))?;
        Ok(Some((microseconds.parse::<f64>()? / 1e6, value.into())))
    }
}
