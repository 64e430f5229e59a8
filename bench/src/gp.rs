//! Times calls in gp.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

/// gp's clock counts milliseconds, so a short call is repeated.
const CLOCK: &str = "seconds(timed) = my(t = getwalltime(), n = 0); until(getwalltime() > t + 50, timed(); n++); (getwalltime() - t) * 1000 \\ n;";

pub struct Gp(pub PathBuf);

impl Gp {
    /// The seconds that `timed` takes after `setup`, and its value. `None` without gp.
    pub fn time(&self, setup: &str, timed: &str) -> Result<Option<(f64, String)>> {
        // The brackets of `if` hold several statements together.
        let times = self.times(setup, &[&format!("result = if (1, {timed})")], "result")?;
        Ok(times.map(|(seconds, value)| (seconds[0], value)))
    }

    /// The seconds of each of some statements in turn, and a value after them.
    pub fn times(&self, setup: &str, timed: &[&str], value: &str) -> Result<Option<(Vec<f64>, String)>> {
        let mut gp = Command::new(&self.0);
        gp.args("-q -f -D parisize=1G -D parisizemax=8G -D nbthreads=1 -D debugmem=0".split(' '));
        gp.env("CLASSBOUND", crate::product::path()?);
        let Ok(mut child) = gp.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn() else { return Ok(None) };

        let calls: String =
            timed.iter().map(|timed| format!("print(seconds(() -> {timed}; 0));\n")).collect();
        let program = format!("{CLOCK}\n{setup};\n{calls}print({value})\n");
        child.stdin.take().context("gp has no input")?.write_all(program.as_bytes())?;
        let printed = String::from_utf8(child.wait_with_output()?.stdout)?;

        let mut lines = printed.lines();
        let seconds = |_| Some(lines.next()?.parse::<f64>().ok()? / 1e6);
        let seconds: Option<Vec<f64>> = (0..timed.len()).map(seconds).collect();
        seconds
            .zip(lines.next().map(String::from))
            .map(Some)
            .with_context(|| format!("gp failed on {timed:?}"))
    }
}
