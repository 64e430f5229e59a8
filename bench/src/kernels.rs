//! The root-counting kernel alone, against each peer routine and against the processor's peak.

use std::hint::black_box;

use anyhow::Result;
use classbound_bench::dense;
use classbound_field::{Kernel, RootCounter, parse};
use classbound_sieve::primes_between;

use crate::peers::{DEGFACT, NBROOTS, POWMOD, Peers};
use crate::sheet::{Sheet, duration};

/// Multiply-adds each second at two 4-lane instructions a cycle.
///
/// The clock comes from a chain of dependent integer multiplications, which take three cycles each on x86-64.
fn peak(sheet: &Sheet) -> Result<f64> {
    const LINKS: u32 = 3_000_000;
    let chain = || (0..LINKS).fold(black_box(3_u64), |value, _| value.wrapping_mul(value) ^ 0x5555);
    let (seconds, _) = sheet.time(|| Ok(black_box(chain())))?;
    // Each link has an exclusive-or of one cycle as well.
    Ok(8.0 * 4.0 * f64::from(LINKS) / seconds)
}

/// The multiply-adds of schoolbook arithmetic: 3n²/2 for each squaring modulo f, and n² for the gcd.
fn schoolbook_work(degree: usize, prime: u64) -> f64 {
    let n = degree as f64;
    (prime as f64 / n).log2().ceil() * (1.5 * n * n + 0.5 * n) + n * n
}

pub fn against_peers(sheet: &mut Sheet, peers: &Peers) -> Result<()> {
    let peak = peak(sheet)?;
    let title = format!("The kernel, with a peak of {:.1e} multiply-adds a second", peak);
    sheet.heading(&title, &["Kernel", "For each prime", "Share of peak", DEGFACT.1, NBROOTS.1, POWMOD.1]);
    for (start, size) in [(3_000_000, "3e6"), (1_000_000_000, "1e9")] {
        for degree in [3, 4, 5, 8, 12, 21, 32, 64] {
            let name = format!("degree {degree}, p near {size}");
            if !name.contains(&sheet.only) {
                continue;
            }
            let polynomial = parse(&dense(degree, 0.0))?.polynomial;
            let primes = primes_between(start, start + 100_000);
            let primes = &primes[..if sheet.quick { 64 } else { 2048 }];
            let counter = RootCounter::general(&polynomial, Kernel::fastest());
            let ours = sheet.time(|| Ok(counter.count(primes, primes)))?.0 / primes.len() as f64;
            let mut cells = vec![
                duration(Some(ours)),
                format!("{:.0}%", 100.0 * schoolbook_work(degree, start) / ours / peak),
            ];
            for routine in [DEGFACT, NBROOTS, POWMOD] {
                let theirs = peers.per_prime(routine, &polynomial, primes)?;
                cells.push(sheet.ratio(format!("{name}: {}", routine.1), theirs.map(|theirs| theirs / ours)));
            }
            sheet.row(&name, &cells);
        }
    }
    Ok(())
}
