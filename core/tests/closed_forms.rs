//! The closed forms against mpmath and against quadrature of their definitions.

use classbound_core::closed_forms::*;
use classbound_core::constants::{CATALAN, GAMMA_PLUS_LN_8PI};
use classbound_core::{Ball, Double, Invariants, Real, Steps, Witness, dilog, ti2};

const F64_ULPS: f64 = 4.0;
const DOUBLE_RELATIVE: f64 = 1e-29;

fn evaluate<R: Real>(name: &str, x: f64) -> R {
    let x = R::from(x);
    match name {
        "sqrt" => x.sqrt(),
        "ln" => x.ln(),
        "ln_1p" => x.ln_1p(),
        "exp" => x.exp(),
        "exp_m1" => x.exp_m1(),
        "dilog" => dilog(x),
        "ti2" => ti2(x),
        "paper_f_at_quarter" => paper_f(x, x * 0.25),
        "paper_i" => paper_i(x),
        "paper_j" => paper_j(x),
        "one_sided_i" => one_sided_i(x),
        "one_sided_j" => one_sided_j(x),
        "alpha" => alpha(x),
        "beta" => beta(x),
        "catalan" => R::constant(CATALAN),
        "gamma_plus_ln_8pi" => R::constant(GAMMA_PLUS_LN_8PI),
        _ => panic!("unknown function {name}"),
    }
}

#[test]
fn every_type_matches_fifty_digit_values() {
    let mut faults = Vec::new();
    for row in include_str!("data/values.txt").lines() {
        let (name, numbers) = row.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|word| word.parse().unwrap()).collect();
        let [x, high, low, lowest] = numbers[..] else { panic!("bad row {row}") };
        let error = |value: Double| (value - high - low - lowest).high().abs();
        // Around its zero at L = 0.37, β can only be as accurate as its terms.
        let size = if name == "beta" && (0.05..1.5).contains(&x) { 2.0 * x.min(1.0) } else { high.abs() };
        let (rough, fine) = (evaluate::<Ball<f64>>(name, x), evaluate::<Ball<Double>>(name, x));
        let ulps = error(evaluate::<f64>(name, x).into()) / (size.next_up() - size);
        let checks = [
            ulps <= F64_ULPS,
            error(evaluate(name, x)) <= DOUBLE_RELATIVE * size,
            error(rough.midpoint().into()) <= rough.radius(),
            error(fine.midpoint()) <= fine.radius(),
            rough.radius() <= 1e-9 * size,
            fine.radius() <= 1e-22 * size,
        ];
        if checks.contains(&false) {
            faults.push(format!("{name}({x}): {checks:?}, {ulps:.1} ulp"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// Three-point Gauss on 400 panels between each pair of cuts.
fn integrate(cuts: &[f64], function: impl Fn(f64) -> f64) -> f64 {
    let node = 0.6_f64.sqrt() / 2.0;
    let panel = |start: f64, width: f64| {
        let at = |t: f64| function(start + width * (0.5 + t));
        width * (5.0 * at(-node) + 8.0 * at(0.0) + 5.0 * at(node)) / 18.0
    };
    let piece = |pair: &[f64]| {
        let width = (pair[1] - pair[0]) / 400.0;
        (0..400).map(|k| panel(pair[0] + f64::from(k) * width, width)).sum::<f64>()
    };
    cuts.windows(2).map(piece).sum()
}

/// (I, J) for a function that is smooth between the cuts and zero after the last.
fn by_quadrature(cuts: &[f64], function: impl Fn(f64) -> f64) -> (f64, f64) {
    let beyond = -function(0.0) * (cuts[cuts.len() - 1] / 4.0).tanh().ln();
    let i = integrate(cuts, |u| (function(0.0) - function(u)) / (2.0 * (u / 2.0).sinh())) + beyond;
    (i, integrate(cuts, |u| function(u) / (2.0 * (u / 2.0).cosh())))
}

fn assert_close(actual: (f64, f64), expected: (f64, f64)) {
    let close = |a: f64, b: f64| (a - b).abs() <= 1e-10 * b.abs();
    assert!(close(actual.0, expected.0) && close(actual.1, expected.1), "{actual:?} {expected:?}");
}

#[test]
fn closed_forms_match_their_integrals() {
    for length in [0.05, 0.7, 1.9, 2.1, 4.5, 9.0, 20.0] {
        let cuts = [0.0, length / 2.0, length];
        assert_close((paper_i(length), paper_j(length)), by_quadrature(&cuts, |u| paper_f(length, u)));
        let one_sided = |u: f64| ((length - u) / 2.0).exp() - (u / 2.0).exp();
        assert_close((one_sided_i(length), one_sided_j(length)), by_quadrature(&cuts[..2], one_sided));
        assert_close(triangle_integrals(length), by_quadrature(&cuts, |u| length - u));
        let i = integrate(&cuts, |u| u / u.sinh()) - length * (length / 2.0).tanh().ln();
        let j = integrate(&cuts, |u| (length - u) / (2.0 * (u / 2.0).cosh().powi(2)));
        assert_close(damped_triangle_integrals(length), (i, j));
    }
}

#[test]
fn the_paper_function_is_a_convolution() {
    let length = 5.0;
    for u in [0.0_f64, 1.0, 2.4, 2.6, 4.9] {
        let mut cuts = [u - 2.5, 0.0, u, 2.5].map(|cut| cut.clamp(u - 2.5, 2.5));
        cuts.sort_by(f64::total_cmp);
        let convolution = integrate(&cuts, |t| ((t.abs() + (u - t).abs()) / 2.0).exp());
        assert!((paper_f(length, -u) - convolution).abs() < 1e-11);
    }
}

#[test]
fn the_archimedean_term_of_steps_matches_quadrature() {
    let steps = Steps::new(&[7, -2, 0, 5, 11]).unwrap();
    let values = [199.0, 41.0, -10.0, 13.0, 77.0, 0.0, 0.0];
    let width = 1000_f64.ln() / 5.0;
    let cuts: Vec<f64> = (0..=5).map(|k| f64::from(k) * width).collect();
    let (i, j) = by_quadrature(&cuts, |u| {
        let (cell, part) = ((u / width) as usize, (u / width).fract());
        values[cell] * (1.0 - part) + values[cell + 1] * part
    });
    let expected = 199.0 * (30.0 - 5.0 * GAMMA_PLUS_LN_8PI.high()) + 5.0 * i - 3.0 * j;
    let field = Invariants::new(5, 3, 30.0.into()).unwrap();
    let term = Witness::Steps { support_end: 1000, steps }.archimedean_term::<f64>(&field);
    assert!((term.midpoint() - expected).abs() < 1e-8 && term.radius() < 1e-8);
    assert!(steps.steepest_change() >= 158.0);
}
