//! The root-counting kernel alone, against each peer routine and against the processor's peak.

use std::f64::consts::LN_10;
use std::hint::black_box;

use anyhow::Result;
use classbound_bench::dense;
use classbound_field::{Field, Kernel, RootCounter, Settings, parse};
use classbound_sieve::primes_between;

use crate::gp::Gp;
use crate::peers::{DEGFACT, NBROOTS, POWMOD, Peers};
use crate::sheet::{Sheet, duration};

/// Multiply-adds each second at two instructions a cycle.
///
/// The clock comes from a chain of dependent integer multiplications, which take three cycles each on x86-64.
fn peak(sheet: &Sheet) -> Result<f64> {
    const LINKS: u32 = 3_000_000;
    let chain = || (0..LINKS).fold(black_box(3_u64), |value, _| value.wrapping_mul(value) ^ 0x5555);
    let (seconds, _) = sheet.time(|| Ok(black_box(chain())))?;
    // Each link has an exclusive-or of one cycle as well.
    let lanes = match Kernel::fastest().name() {
        "avx512" => 8.0,
        "avx2" => 4.0,
        _ => 2.0,
    };
    Ok(2.0 * lanes * 4.0 * f64::from(LINKS) / seconds)
}

/// The products modulo p: 3n²/4 for each bit of the exponent, and 2n² for the remainder and the gcd.
fn products(degree: usize, prime: u64) -> f64 {
    let n = degree as f64;
    (prime as f64 / n).log2().ceil() * (0.75 * n * n + 0.5 * n) + 2.0 * n * n
}

pub fn against_peers(sheet: &mut Sheet, peers: &Peers) -> Result<()> {
    let peak = peak(sheet)?;
    let title =
        format!("The {} kernel, with a peak of {peak:.1e} multiply-adds a second", Kernel::fastest().name());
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
            let mut cells =
                vec![duration(Some(ours)), format!("{:.0}%", 100.0 * products(degree, start) / ours / peak)];
            for routine in [DEGFACT, NBROOTS, POWMOD] {
                let theirs = peers.per_prime(routine, &polynomial, primes)?;
                cells.push(sheet.ratio(format!("{name}: {}", routine.1), theirs.map(|theirs| theirs / ours)));
            }
            sheet.row(&name, &cells);
        }
    }
    Ok(())
}

/// A whole run here would take the peers hours, and nearly all of it is the kernel. So both sides split the same sample of
/// the primes up to log²Δ, which is about where a run ends.
pub fn high_degrees(sheet: &mut Sheet, peers: &Peers, gp: &Gp) -> Result<()> {
    let columns =
        ["Field", "Set-up", "gp", "Ratio", "Target", "For each prime", NBROOTS.1, "Ratio", "Target"];
    sheet.heading(
        "High degree on one thread, against polisirreducible with poldisc, and against PARI's splitting",
        &columns,
    );
    let sparse = [(127, Some(5.0)), (761, Some(5.0)), (1277, Some(5.0)), (4096, None)]
        .map(|(degree, target)| (format!("x^{degree} - x - 1"), None, target));
    let others = [
        ("x^256 + x^101 - x^3 + 3".into(), None, Some(5.0)),
        ("dense, degree 200".into(), Some(200), Some(12.0)),
        ("dense, degree 1000".into(), Some(1000), None),
        ("dense, degree 4096".into(), Some(4096), None),
    ];
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    for (name, dense_degree, target) in
        sparse.into_iter().chain(others).take(if sheet.quick { 1 } else { usize::MAX })
    {
        if !name.contains(&sheet.only) {
            continue;
        }
        let text = dense_degree.map_or(name.clone(), |degree| dense(degree, 0.0));
        let (set_up, field) =
            pool.install(|| sheet.time(|| Ok(Field::new(parse(&text)?, &Settings::default())?)))?;
        let theirs =
            gp.time(&format!("f = {text}"), "polisirreducible(f) && poldisc(f)")?.map(|result| result.0);
        let reach = (field.discriminant().to_string().len() as f64 * LN_10).powi(2) as u64;
        let sample =
            |eighth: u64| primes_between(reach * eighth / 8, reach * eighth / 8 + 2000)[..16].to_vec();
        let (samples, counter) =
            ([1, 3, 5, 7].map(sample), RootCounter::general(field.polynomial(), Kernel::fastest()));
        let ours =
            sheet.time(|| Ok(samples.each_ref().map(|primes| counter.count(primes, primes))))?.0 / 64.0;
        let splitting = peers.per_prime(NBROOTS, field.polynomial(), &samples.concat())?;
        let ratios = [theirs.map(|theirs| theirs / set_up), splitting.map(|theirs| theirs / ours)];
        let cells = [
            duration(Some(set_up)),
            duration(theirs),
            sheet.ratio(format!("{name}: set-up"), ratios[0]),
            sheet.target(0.5, ratios[0]),
            duration(Some(ours)),
            duration(splitting),
            sheet.ratio(format!("{name}: splitting"), ratios[1]),
            target.map_or(String::new(), |target| sheet.target(target, ratios[1])),
        ];
        sheet.row(&name, &cells);
    }
    Ok(())
}
