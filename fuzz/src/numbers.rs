//! The four number types against each other, and double-double against exact fractions.

use classbound_core::closed_forms::{
    alpha, beta, damped_triangle_integrals, one_sided_i, one_sided_j, paper_f, paper_i, paper_j,
    triangle_integrals,
};
use classbound_core::{Ball, Double, Float, Logs, Real, dilog, ti2};
use dashu_base::Abs;
use dashu_ratio::RBig;

use crate::Source;

/// Each value with the size that its error is measured against, where that is not the value itself.
fn forms<R: Real>(length: f64, share: f64) -> [(&'static str, R, f64); 18] {
    let (l, triangle) = (R::from(length), triangle_integrals(R::from(length)));
    let damped = damped_triangle_integrals(l);
    [
        ("log", l.ln(), 1.0),
        ("log1p", l.ln_1p(), 0.0),
        ("exp", l.exp(), 0.0),
        ("expm1", (-l).exp_m1(), 0.0),
        ("dilog", dilog(R::from(share)), 0.0),
        ("dilog below 0", dilog(-l), 0.0),
        ("ti2", ti2(l), 0.0),
        ("F", paper_f(l, R::from(length * share)), 0.0),
        ("I", paper_i(l), 0.0),
        ("J", paper_j(l), 0.0),
        ("one-sided I", one_sided_i(l), 0.0),
        ("one-sided J", one_sided_j(l), 0.0),
        ("damped I", damped.0, 4.0),
        ("damped J", damped.1, 4.0),
        ("alpha", alpha(l), 0.0),
        ("beta", beta(l), length.min(1.0)),
        ("triangle I", triangle.0, 16.0),
        ("triangle J", triangle.1, 16.0),
    ]
}

/// Every closed form, for L from 10⁻⁶ to 200: `f64` and double-double agree, and the balls are tight and meet.
pub fn closed_forms(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let (length, share) = (1e-6 * 2e8_f64.powf(source.fraction()), source.fraction());
    let (plain, doubled) = (forms::<f64>(length, share), forms::<Double>(length, share));
    let (rough, fine) = (forms::<Ball<f64>>(length, share), forms::<Ball<Double>>(length, share));
    for (k, (name, value, floor)) in doubled.into_iter().enumerate() {
        let (size, rough, fine) = (value.high().abs().max(floor).max(1e-200), rough[k].1, fine[k].1);
        let distance = |other: Double| (value - other).high().abs();
        let context = format!("{name} at {length}, {share}");
        assert!(distance(plain[k].1.into()) <= 8.0 * f64::EPSILON * size, "f64: {context}");
        assert!(distance(rough.midpoint().into()) <= rough.radius(), "the f64 ball misses: {context}");
        assert!(distance(fine.midpoint()) <= fine.radius(), "the double-double ball misses: {context}");
        assert!(rough.radius() <= 1e-11 * size && fine.radius() <= 1e-25 * size, "a wide ball: {context}");
    }
}

fn exact(value: Double) -> RBig {
    let part = |part: f64| RBig::try_from(part).expect("the number is finite");
    part(value.high()) + part(value.low())
}

/// Arithmetic keeps the error that balls assume, and the elementary functions invert each other.
pub fn double_double(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let mut number = || {
        let high = (1.0 + source.fraction()) * 2_f64.powi(source.within(0, 120) as i32 - 60);
        Double::new(if source.any() { -high } else { high }, high * f64::EPSILON * (source.fraction() - 0.5))
    };
    let (a, b) = (number(), number());
    let is_close =
        |found: RBig, truth: RBig, error: f64| (found - &truth).abs() <= truth.abs() * exact(error.into());
    let (x, y) = (exact(a), exact(b));
    for (name, found, truth) in
        [("+", a + b, &x + &y), ("-", a - b, &x - &y), ("*", a * b, &x * &y), ("/", a / b, &x / &y)]
    {
        assert!(is_close(exact(found), truth, Double::EPSILON), "{a:?} {name} {b:?}");
    }
    let size = if a.high() < 0.0 { -a } else { a };
    assert!(is_close(exact(size.sqrt()).sqr(), exact(size), 2.0 * Double::EPSILON), "sqrt {size:?}");
    assert!(is_close(exact(size.ln().exp()), exact(size), 1e-29), "exp log {size:?}");
    assert!(is_close(exact(size.ln_1p().exp_m1()), exact(size), 1e-29), "expm1 log1p {size:?}");

    let (mut logs, first) = (Logs::default(), source.within(2, 1 << 52) >> source.within(0, 50));
    for n in [first + 2, first + 2 + first / 129, first + 2 - first / 129, first + 3] {
        assert!(
            is_close(exact(logs.of(n).into()), exact(Double::from(n as f64).ln()), 16.0 * f64::EPSILON),
            "log {n}"
        );
    }
}
