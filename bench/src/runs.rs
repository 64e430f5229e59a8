//! Whole runs, from the expanded polynomial to the verified bound.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Result, ensure};
use classbound::{Field, Method, Options, Progress, Report};
use classbound_bench::{degree_21, dense, expanded, quadratic, sextic};
use classbound_field::Kernel;
use classbound_sieve::primes_between;

use crate::peers::Peers;
use crate::product::peak_memory;
use crate::sheet::{Sheet, duration};

/// Seconds, the result, and how far primes were split.
fn timed(sheet: &Sheet, text: &str, method: Method, threads: usize) -> Result<(f64, Report, u64)> {
    let reach = AtomicU64::new(0);
    let watcher = |progress: Progress| {
        reach.fetch_max(progress.reached, Ordering::Relaxed);
        ControlFlow::Continue(())
    };
    let options = Options::new().method(method).watch(&watcher);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let (seconds, report) = pool.install(|| sheet.time(|| Ok(Field::parse(text)?.bound(&options)?)))?;
    Ok((seconds, report, reach.into_inner()))
}

/// A name, the ratio to reach, and how to make the polynomial.
type Case = (String, f64, Box<dyn Fn() -> String>);

fn cases(quick: bool) -> Vec<Case> {
    let (log, shrink) = if quick { (500.0, 8) } else { (3500.0, 1) };
    let mut cases: Vec<Case> = Vec::new();
    let gain = if Kernel::fastest().name() == "avx512" { 1.3 } else { 1.0 };
    for (degrees, target) in
        [(&[3, 4, 5][..], 25.0), (&[6, 8], 18.0), (&[9, 11, 13, 21, 25, 32], 15.0), (&[64], 6.0)]
    {
        for &degree in degrees.iter().filter(|&&degree| !quick || degree <= 21) {
            cases.push((
                format!("dense, degree {degree}"),
                target * gain,
                Box::new(move || dense(degree, log)),
            ));
        }
    }
    if !quick {
        cases.push(("dense, degree 200".into(), 12.0, Box::new(|| dense(200, 0.0))));
        for name in ["x^101 - x - 1", "x^257 - x - 1"] {
            cases.push((name.into(), 5.0, Box::new(move || name.into())));
        }
    }
    for (bits, prime) in
        [1024, 2048, 5000].into_iter().flat_map(|bits| [(bits / shrink, false), (bits / shrink, true)])
    {
        let name = format!("quadratic, {bits} bits{}", if prime { ", prime" } else { "" });
        cases.push((name, 4.0, Box::new(move || quadratic(bits, prime))));
    }
    cases.push(("x^6 + 108p^2".into(), 20.0, Box::new(move || sextic(log))));
    cases.push(("x^21 - p".into(), 20.0, Box::new(move || degree_21(log))));
    for (family, order) in [("polcyclo", 512), ("polcyclo", 541), ("realcyclo", 1024), ("realcyclo", 1021)] {
        let name = format!("{family}({})", order / shrink);
        cases.push((name.clone(), 1000.0, Box::new(move || expanded(&name))));
    }
    cases
}

/// The rows that take seconds.
const BRIEF: [&str; 6] = [
    "quadratic, 1024 bits",
    "dense, degree 3",
    "dense, degree 5",
    "dense, degree 9",
    "dense, degree 21",
    "x^21 - p",
];

pub fn against_peers(sheet: &mut Sheet, peers: &Peers, is_brief: bool) -> Result<()> {
    let columns = [
        "Field",
        "log Δ",
        "t2plus",
        "nfdisc",
        "Splitting",
        "Fastest peer",
        "Ratio",
        "Target",
        "Two threads",
        "best / t2plus",
    ];
    let title =
        format!("Whole runs on one thread with the {} kernel, against the peers", Kernel::fastest().name());
    sheet.heading(&title, &columns);
    for (name, target, make) in cases(sheet.quick) {
        if !name.contains(&sheet.only) || is_brief && !BRIEF.contains(&&*name) {
            continue;
        }
        let text = make();
        let (ours, report, reach) = timed(sheet, &text, Method::T2Plus, 1)?;
        let (paired, same, _) = timed(sheet, &text, Method::T2Plus, 2)?;
        ensure!(report == same, "the result for {name} depends on the thread count");
        let (best, ..) = timed(sheet, &text, Method::Best, 1)?;
        let (polynomial, primes) = (classbound_field::parse(&text)?.polynomial, primes_between(0, reach));
        let (discriminant, fastest) =
            (peers.discriminant(&polynomial)?, peers.fastest(&polynomial, &primes)?);
        let splitting = fastest.map(|(_, seconds)| seconds * primes.len() as f64);
        let ratio = discriminant.zip(splitting).map(|(a, b)| (a + b) / ours);
        sheet.ratio(format!("{name}: t2plus over best"), Some(ours / best));
        let cells = [
            format!("{:.0}", report.log_discriminant),
            duration(Some(ours)),
            duration(discriminant),
            duration(splitting),
            fastest.map_or("-", |(routine, _)| routine.1).into(),
            sheet.ratio(name.clone(), ratio),
            sheet.target(target, ratio),
            sheet.ratio(format!("{name}: two threads"), Some(ours / paired)),
            format!("{:.2}", best / ours),
        ];
        sheet.row(&name, &cells);
    }
    Ok(())
}

pub fn scale(sheet: &Sheet) -> Result<()> {
    sheet.heading(
        "Scale, on two threads",
        &["Field", "log Δ", "Method", "Primes split", "Time", "For each prime", "Peak memory"],
    );
    let (usual, order) = if sheet.quick { (8, 512) } else { (80, 8192) };
    let binomial = |exponent: u32| format!("x^21 - nextprime(10^{exponent})");
    let cases = [
        (binomial(usual), Method::T2Plus),
        (binomial(usual * 3), Method::T2Plus),
        (binomial(usual * 10), Method::T2Plus),
    ];
    for (name, method) in cases.into_iter().chain([
        (binomial(usual * 10), Method::Best),
        (format!("polcyclo({})", order / 8), Method::Best),
        (format!("polcyclo({order})"), Method::Best),
        (format!("x^{} - x - 1", if sheet.quick { 67 } else { 761 }), Method::T2Plus),
    ]) {
        if name.contains(&sheet.only) {
            let (seconds, report, reach) = timed(sheet, &expanded(&name), method, 2)?;
            let memory = peak_memory(&["bound", &name, "--method", &method.to_string()])?;
            let primes: usize = (0..reach)
                .step_by(1 << 20)
                .map(|after| primes_between(after, reach.min(after + (1 << 20))).len())
                .sum();
            let times = [seconds, seconds / primes as f64].map(|seconds| duration(Some(seconds)));
            let facts = [format!("{:.0}", report.log_discriminant), method.to_string(), primes.to_string()];
            sheet.row(&name, &[&facts[..], &times, &[memory]].concat());
        }
    }
    Ok(())
}
