//! The criterion suite: every layer on its own.
#![allow(missing_docs, reason = "criterion's macros define undocumented functions")]

use std::hint::black_box;
use std::time::Duration;

use classbound::{Method, Options, Subgroup};
use classbound_algo::{Search, criterion as q, prove};
use classbound_bench::{degree_21, dense, expanded, quadratic, sextic};
use classbound_core::{Ball, Double, Invariants, Real, Steps, Witness, closed_forms, dilog, ti2};
use classbound_field::{Field, Kernel, NormTable, RootCounter, Settings, parse};
use classbound_sieve::{Primes, primes_between};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

fn closed_forms_in<R: Real>(suite: &mut Criterion, precision: &str) {
    type Form<R> = (&'static str, fn(R) -> R);
    let forms: [Form<R>; 12] = [
        ("log", R::ln),
        ("exp", R::exp),
        ("dilog", |length| dilog(length / 16.0)),
        ("ti2", |length| ti2(length / 16.0)),
        ("F", |length| closed_forms::paper_f(length, length / 3.0)),
        ("I", closed_forms::paper_i),
        ("J", closed_forms::paper_j),
        ("one-sided I", closed_forms::one_sided_i),
        ("one-sided J", closed_forms::one_sided_j),
        ("alpha", closed_forms::alpha),
        ("beta", closed_forms::beta),
        ("triangle", |length| black_box(closed_forms::triangle_integrals(length)).0),
    ];
    for (name, form) in forms {
        suite.bench_function(&format!("closed form/{name}/{precision}"), |timer| {
            timer.iter(|| form(black_box(R::from(11.5))))
        });
    }
}

fn closed_forms(suite: &mut Criterion) {
    closed_forms_in::<f64>(suite, "f64");
    closed_forms_in::<Double>(suite, "double-double");
    closed_forms_in::<Ball<f64>>(suite, "f64 ball");
    closed_forms_in::<Ball<Double>>(suite, "double-double ball");
}

fn sieve(suite: &mut Criterion) {
    for exponent in [7, 9, 11] {
        let end = 10_u64.pow(exponent);
        suite.bench_function(&format!("sieve/2^19 below 1e{exponent}"), |timer| {
            timer.iter(|| primes_between(end - (1 << 19), black_box(end)))
        });
    }
    suite.bench_function("sieve/small memory to 1e5", |timer| {
        timer.iter(|| Primes::between(0, black_box(100_000)).count())
    });
}

fn kernel(suite: &mut Criterion) {
    let mut group = suite.benchmark_group("kernel");
    group.throughput(Throughput::Elements(256));
    let general = [3, 5, 8, 12, 21, 32, 64].map(|degree| (format!("degree {degree}"), dense(degree, 0.0)));
    for (name, text) in general
        .into_iter()
        .chain([("quadratic".into(), quadratic(1024, false)), ("binomial".into(), degree_21(1000.0))])
    {
        let polynomial = parse(&text).unwrap().polynomial;
        for (path, kernel, exponent) in [
            ("fastest", Kernel::fastest(), 4),
            ("fastest", Kernel::fastest(), 7),
            ("fastest", Kernel::fastest(), 9),
            ("portable", Kernel::portable(), 7),
        ] {
            let (counter, primes) = (
                RootCounter::new(&polynomial, kernel),
                primes_between(10_u64.pow(exponent), 10_u64.pow(exponent) + 10_000),
            );
            group.bench_function(format!("{name}/{path}/p near 1e{exponent}"), |timer| {
                timer.iter(|| counter.count(&primes[..256], &primes[..256]))
            });
        }
    }
}

fn orders(suite: &mut Criterion) {
    let fields = [
        ("small", "x^3 - x^2 - 2*x - 8".into()),
        ("deep index", "x^20 + 2*3^534".into()),
        ("non-monic", "2^849*x^31 - 3".into()),
        ("huge index prime", sextic(3500.0)),
        ("dense degree 32", dense(32, 3500.0)),
    ];
    for (name, text) in fields {
        let parsed = parse(&text).unwrap();
        suite.bench_function(&format!("order/{name}"), |timer| {
            timer.iter(|| Field::new(parsed.clone(), &Settings::default()).unwrap())
        });
    }
}

/// The table keeps its primes, so these time the searches and the verifier alone.
fn searches(suite: &mut Criterion) {
    let field = Field::new(parse("x^3 - nextprime(10^100)").unwrap(), &Settings::default()).unwrap();
    let invariants = Invariants::new(3, 1, Ball::from(463.82)).unwrap();
    let (mut table, group) = (NormTable::new(&field), Subgroup::ClassGroup);
    for search in [Search::Bdf, Search::T2, Search::T1, Search::T2Plus, Search::Optimised(1)] {
        suite.bench_function(&format!("search/{search:?}"), |timer| {
            timer.iter(|| prove(&invariants, &mut table, search, group).unwrap())
        });
    }
    let proof = prove(&invariants, &mut table, Search::Optimised(1), group).unwrap();
    let (support_end, steps) = (proof.support_end, Steps::new(proof.steps.as_deref().unwrap()).unwrap());
    for (name, witness) in
        [("paper", Witness::Paper { support_end }), ("steps", Witness::Steps { support_end, steps })]
    {
        suite.bench_function(&format!("verify/{name}/f64"), |timer| {
            timer.iter(|| q::<f64, _>(&invariants, &mut table, group, proof.bound, witness))
        });
        suite.bench_function(&format!("verify/{name}/double-double"), |timer| {
            timer.iter(|| q::<Double, _>(&invariants, &mut table, group, proof.bound, witness))
        });
    }
}

fn whole_runs(suite: &mut Criterion) {
    let fields = [
        ("small", "x^3 - 11".into()),
        ("quadratic", quadratic(1024, false)),
        ("dense", dense(8, 700.0)),
        ("cyclotomic", expanded("polcyclo(257)")),
    ];
    for (name, text) in fields {
        for method in [Method::T2Plus, Method::Best] {
            let run =
                || classbound::Field::parse(&text).unwrap().bound(&Options::new().method(method)).unwrap();
            suite.bench_function(&format!("run/{name}/{method}"), |timer| timer.iter(run));
        }
    }
}

criterion_group! {
    name = suite;
    config = Criterion::default().sample_size(10).nresamples(2000).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(400));
    targets = closed_forms, sieve, kernel, orders, searches, whole_runs
}
criterion_main!(suite);
