//! Builds and runs the C drivers of PARI and FLINT.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use classbound_field::{Kernel, Polynomial, RootCounter};
use tempfile::TempDir;

const LIBRARIES: [&str; 2] = ["pari", "flint"];

pub struct Peers {
    directory: TempDir,
    /// The libraries whose driver compiled.
    built: Vec<&'static str>,
}

/// One routine of one library.
#[derive(Clone, Copy, PartialEq)]
pub struct Routine(&'static str, pub &'static str);

pub const DEGFACT: Routine = Routine("pari", "Flx_degfact");
pub const NBROOTS: Routine = Routine("pari", "Flx_nbroots");
pub const POWMOD: Routine = Routine("flint", "nmod_poly_powmod");
const SYMBOLS: [Routine; 2] = [Routine("pari", "kroiu"), Routine("flint", "n_jacobi")];

impl Peers {
    pub fn build() -> Result<Self> {
        let (directory, mut built) = (tempfile::tempdir()?, Vec::new());
        for library in LIBRARIES {
            let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("peers/{library}.c"));
            let mut compiler = Command::new("cc");
            compiler
                .arg("-O2")
                .arg(source)
                .arg("-o")
                .arg(directory.path().join(library))
                .args([&format!("-l{library}"), "-lgmp"]);
            if compiler.output().is_ok_and(|output| output.status.success()) {
                built.push(library);
            }
        }
        Ok(Self { directory, built })
    }

    /// Each library that is not there, and the Debian packages that bring it.
    pub fn missing(&self) -> impl Iterator<Item = (String, String)> {
        let missing = LIBRARIES.into_iter().filter(|library| !self.built.contains(library));
        missing.map(|library| {
            (format!("The C library of {}", library.to_uppercase()), format!("gcc lib{library}-dev"))
        })
    }

    /// Seconds and the total, or `None` without the library.
    fn run(
        &self,
        Routine(library, name): Routine,
        polynomial: &Polynomial,
        primes: &[u64],
    ) -> Result<Option<(f64, u64)>> {
        if !self.built.contains(&library) {
            return Ok(None);
        }
        let mut words = vec![polynomial.degree().to_string()];
        words.extend(polynomial.coefficients().iter().map(ToString::to_string));
        words.extend([primes.len() as u64].iter().chain(primes).map(ToString::to_string));
        let mut driver = Command::new(self.directory.path().join(library))
            .arg(name)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        driver.stdin.take().context("no pipe")?.write_all(words.join("\n").as_bytes())?;
        let output = String::from_utf8(driver.wait_with_output()?.stdout)?;
        let (seconds, total) =
            output.trim().split_once(' ').with_context(|| format!("{name} gave no result"))?;
        Ok(Some((seconds.parse()?, total.parse()?)))
    }

    /// Seconds for `nfdisc([f, 10^6])`.
    pub fn discriminant(&self, polynomial: &Polynomial) -> Result<Option<f64>> {
        Ok(self.run(Routine("pari", "nfdisc"), polynomial, &[1_000_000])?.map(|result| result.0))
    }

    /// Seconds for each prime, from an even sample. The peer must count the same roots as the product.
    pub fn per_prime(
        &self,
        routine: Routine,
        polynomial: &Polynomial,
        primes: &[u64],
    ) -> Result<Option<f64>> {
        let wanted = (2_000_000 / (polynomial.degree() + 3).pow(2)).max(24);
        let mut sample: Vec<u64> = primes
            .iter()
            .copied()
            .step_by(primes.len().div_ceil(wanted))
            .filter(|&prime| prime > 2)
            .collect();
        let counts = RootCounter::new(polynomial, Kernel::fastest()).count(&sample, &sample);
        let mut settled = counts.iter().map(|&count| count != RootCounter::SUSPECT);
        sample.retain(|_| settled.next() == Some(true));
        let ours: u64 = counts
            .iter()
            .filter(|&&count| count != RootCounter::SUSPECT)
            .map(|&count| u64::from(count))
            .sum();
        let Some((seconds, theirs)) = self.run(routine, polynomial, &sample)? else { return Ok(None) };
        ensure!(
            ours == theirs,
            "{} counts {theirs} roots and classbound {ours}, for {polynomial}",
            routine.1
        );
        Ok(Some(seconds / sample.len() as f64))
    }

    /// The fastest routine, and its seconds for each prime.
    pub fn fastest(&self, polynomial: &Polynomial, primes: &[u64]) -> Result<Option<(Routine, f64)>> {
        let mut times = Vec::new();
        for routine in [DEGFACT, NBROOTS, POWMOD]
            .into_iter()
            .chain(SYMBOLS.into_iter().filter(|_| polynomial.degree() == 2))
        {
            times.extend(self.per_prime(routine, polynomial, primes)?.map(|seconds| (routine, seconds)));
        }
        Ok(times.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)))
    }
}
