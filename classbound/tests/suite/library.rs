//! What the library promises beyond the bounds themselves.

use std::ops::ControlFlow;
use std::sync::Mutex;

use classbound::*;

use crate::{report, value};

#[test]
fn minkowskis_bound_is_exact_however_long() {
    for (text, bound) in [
        ("x^2 + 5", "2"),
        // (2/9)·√81 is exactly 2.
        ("x^3 - 3*x - 1", "2"),
        ("x^3 - nextprime(10^30)", "1470210387791445465363537328918"),
        ("polcyclo(101)", "268792773578344330521874482576830473695302405907421822578411349"),
    ] {
        let report = report(text, Method::Minkowski);
        assert_eq!((report.bound.value.to_string().as_str(), report.assumes.len()), (bound, 0));
        assert_eq!(report.bound.ideals.is_none(), bound.len() > 7);
    }
}

#[test]
fn best_is_the_least_and_minkowski_wins_a_tie() {
    let method_and_bound = |text, method| {
        let report = report(text, method);
        (report.bound.method, value(&report))
    };
    assert_eq!(method_and_bound("x^2 + 5", Method::Optimised), (Method::Optimised, 2));
    assert_eq!(method_and_bound("x^2 + 5", Method::Best), (Method::Minkowski, 2));
    assert_eq!(method_and_bound("polcyclo(19)", Method::Best), (Method::Optimised, 1));
    assert!(Method::ALL.iter().all(|&method| method_and_bound("3*x - 7", method) == (Method::Minkowski, 1)));
}

#[test]
fn more_effort_never_hurts() {
    let field = Field::parse("x^51 - 2").unwrap();
    let bound = |effort| field.bound(&Options::new().effort(effort)).map(|report| value(&report));
    assert!(bound(2).unwrap() <= bound(1).unwrap());
    assert!(
        [0, Options::MAX_EFFORT + 1]
            .iter()
            .all(|&effort| bound(effort).unwrap_err().kind() == ErrorKind::Argument)
    );
}

#[test]
fn results_do_not_depend_on_the_thread_count() {
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| report("x^5 + 3*x + 10^90", Method::Best))
    };
    assert_eq!(on(1), on(5));
}

/// The special kernels do not recognise the reversed or shifted polynomial.
#[test]
fn the_special_families_agree_with_the_general_path() {
    for (special, general) in [
        ("x^7 - 10^9 - 7", "x^7 - (10^9 + 7)*(x + 1)^7"),
        ("x^12 + 3*10^6", "x^12 + 3*10^6*(x + 1)^12"),
        ("polcyclo(32)", "(x + 2)^16 + (x + 1)^16"),
        ("realcyclo(32)", "(((x + 1)^2 - 2)^2 - 2)^2 - 2"),
    ] {
        assert_eq!(report(special, Method::Best).bound, report(general, Method::Best).bound, "{special}");
    }
}

#[test]
fn a_prime_of_the_index_that_the_run_meets_lowers_the_discriminant() {
    let plain = report("x^2 + 10^801 + 7", Method::T2Plus);
    let hidden = report("x^2 + 3000017^2*(10^801 + 7)", Method::T2Plus);
    assert_eq!((plain.discriminant, plain.bound), (hidden.discriminant.clone(), hidden.bound.clone()));
    assert!(hidden.certificate().verify().is_ok());
}

#[test]
fn a_watcher_sees_a_fair_estimate_and_can_cancel() {
    let (field, seen) = (Field::parse("x^3 - nextprime(10^200)").unwrap(), Mutex::new(Vec::new()));
    for &method in &Method::ALL[..6] {
        let record = |progress: Progress| {
            seen.lock().unwrap().push(progress);
            ControlFlow::Continue(())
        };
        field.bound(&Options::new().method(method).watch(&record)).unwrap();
        let seen = std::mem::take(&mut *seen.lock().unwrap());
        assert!(
            (0.85..1.15).contains(&(seen.last().unwrap().reached as f64 / seen[0].expected as f64)),
            "{method}: {seen:?}"
        );
    }
    assert_eq!(
        field.bound(&Options::new().watch(&|_| ControlFlow::Break(()))).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
}

#[test]
fn every_long_phase_can_be_cancelled() {
    for (text, phase) in [
        ("x^2 + nextprime(2^999)", Phase::Reading),
        ("x^9 + x + 7", Phase::Discriminant),
        ("x^9 + x + 7", Phase::Irreducibility),
        ("x^3 + 2^99*x + 2^100", Phase::Order),
        ("x^3 + x + 10^9 + 7", Phase::Witness),
        ("x^3 + x + 10^9 + 7", Phase::Ideals),
    ] {
        let watcher = |progress: Progress| {
            if progress.phase == phase { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let options = Options::new().watch(&watcher);
        let run = || {
            Field::parse_watched(text, &FieldOptions::new(), &options)?
                .generators(&options)?
                .collect::<Result<Vec<_>, _>>()
        };
        assert_eq!(run().map_err(|error| error.kind()), Err(ErrorKind::Cancelled), "{phase:?}");
    }
}

#[test]
fn a_large_leading_coefficient_does_not_inflate_the_generators() {
    for text in ["2^40*x^40 + 3", "(6*x + 1)^40 + 2"] {
        let field = Field::parse(text).unwrap();
        let ideals = field.generators(&Options::new()).unwrap().map(Result::unwrap);
        assert!(
            ideals.take_while(|ideal| ideal.norm() < 100).all(|ideal| ideal.element("x").len() < 10_000),
            "{text}"
        );
    }
}

#[test]
fn a_field_that_needs_too_many_primes_points_to_apriori() {
    for text in ["x^2 + 10^200000 + 1", "x^100 - nextprime(10^80)^99*2^99*nextprime(10^1500)"] {
        let error = Field::parse(text).and_then(|field| field.bound(&Options::new())).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("apriori"), "{error}");
    }
}

#[test]
fn the_generators_are_as_many_as_reported_and_sorted() {
    let field = Field::parse("4*x^4 + 27*x + 10^9").unwrap();
    let generators = field.generators(&Options::new()).unwrap();
    let expected = generators.report().bound.ideals;
    let norms: Vec<u64> = generators.map(|ideal| ideal.unwrap().norm()).collect();
    assert!(norms.is_sorted() && Some(norms.len() as u64) == expected);
}

#[test]
fn impossible_splitting_data_is_refused() {
    let attempt = |real_places, discriminant: i32, count| {
        bound_from_splitting(2, real_places, &discriminant.into(), |_, _| Ok(count), &Options::new())
    };
    for (real_places, discriminant, count) in
        [(0, -1_000_003, 3), (1, -1_000_003, 1), (0, 0, 1), (0, -1, 1), (0, -1_000_003, 0)]
    {
        assert_eq!(attempt(real_places, discriminant, count).unwrap_err().kind(), ErrorKind::Argument);
    }
}
