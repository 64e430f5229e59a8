//! The criterion with no hypothesis, against its definition and against the zeros of L-functions.

use classbound_algo::criterion;
use classbound_core::{Ball, Double, Invariants, Real, Steps, Subgroup, Witness};
use classbound_sieve::{Ideals, NormSource, QuadraticNorms};

/// The autocorrelation of the steps, linear between the cells' ends.
fn steps_function(heights: &[i64], support_end: u64) -> impl Fn(f64) -> f64 {
    let cells = heights.len();
    let value = |k: usize| (k..cells).map(|j| heights[j] * heights[j - k]).sum::<i64>() as f64;
    let values: Vec<f64> = (0..=cells + 1).map(value).collect();
    move |u| {
        let position = (cells as f64 * u / (support_end as f64).ln()).min(cells as f64);
        values[position as usize] * (1.0 - position.fract())
            + values[position as usize + 1] * position.fract()
    }
}

fn midpoint_rule(end: f64, points: u32, function: impl Fn(f64) -> f64) -> f64 {
    let width = end / f64::from(points);
    (0..points).map(|k| width * function((f64::from(k) + 0.5) * width)).sum()
}

/// The term of the m-th power of an ideal in the explicit formula.
fn term(norm: u64, m: i32, damped: impl Fn(f64) -> f64) -> f64 {
    let log = (norm as f64).ln();
    2.0 * log * (-f64::from(m) * log / 2.0).exp() * damped(f64::from(m) * log)
}

#[test]
fn it_is_the_criterion_under_grh_for_the_witness_over_cosh() {
    const EULER: f64 = 0.577_215_664_901_532_9;
    let (heights, support_end) = ([3, -7, 2, 9, -4], 15_000);
    let (f, length) = (steps_function(&heights, support_end), (support_end as f64).ln());
    let damped = |u: f64| f(u) / (u / 2.0).cosh();
    let i = midpoint_rule(length, 200_000, |u| (damped(0.0) - damped(u)) / (2.0 * (u / 2.0).sinh()))
        - damped(0.0) * (length / 4.0).tanh().ln();
    let j = midpoint_rule(length, 200_000, |u| damped(u) / (2.0 * (u / 2.0).cosh()));
    let witness = Witness::Unconditional { support_end, steps: Steps::new(&heights).unwrap() };

    for (radicand, is_imaginary, real_places) in [([1_000_003], true, 0.0), ([1_000_033], false, 2.0)] {
        let norms = QuadraticNorms::new(&radicand, is_imaginary).unwrap();
        let (field, ideals): (_, Vec<Ideals>) = (norms.invariants(), norms.between(0, 20_000).collect());
        let constant =
            field.log_discriminant().midpoint().high() - 2.0 * (EULER + (8.0 * std::f64::consts::PI).ln());
        for (subgroup, kappa, bound) in
            [(Subgroup::ClassGroup, 1.0, 1), (Subgroup::ClassGroup, 1.0, 200), (Subgroup::Squares, 0.5, 7)]
        {
            let mut expected = damped(0.0) * constant + 2.0 * i - real_places * j;
            for (ideals, m) in ideals.iter().flat_map(|ideals| (1..20).map(move |m| (ideals, m))) {
                let value = f64::from(ideals.count) * term(ideals.norm, m, damped);
                expected += if ideals.norm <= bound { -value } else { (kappa * value).max(-value) };
            }
            let rough = criterion::<f64, _>(&field, &mut &ideals[..], subgroup, bound, witness).unwrap();
            let fine = criterion::<Double, _>(&field, &mut &ideals[..], subgroup, bound, witness).unwrap();
            assert!((rough.midpoint() - expected).abs() < 1e-5, "{rough:?} against {expected}");
            assert!(rough.lower() <= fine.lower() && fine.upper() <= rough.upper() && fine.radius() < 1e-20);
        }
    }
}

#[test]
fn it_is_the_sum_over_the_zeros_that_pari_finds() {
    // A smooth bump, so that the zeros beyond the last in the file add next to nothing.
    let bump = |k: u32| (1e4 * (std::f64::consts::PI * (f64::from(k) + 0.5) / 400.0).sin().powi(2)) as i64;
    let (heights, support_end): (Vec<i64>, _) = ((0..400).map(bump).collect(), 200);
    let (f, length) = (steps_function(&heights, support_end), (support_end as f64).ln());
    let damped = |u: f64| f(u) / (u / 2.0).cosh();
    let witness = Witness::Unconditional { support_end, steps: Steps::new(&heights).unwrap() };

    let characters: Vec<&str> = include_str!("data/zeros.txt").lines().collect();
    assert!(characters.len() >= 5);
    for line in characters {
        let numbers = |part: &str| part.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>();
        let [field, angles, zeros] = &line.split(';').map(numbers).collect::<Vec<_>>()[..] else { panic!() };
        let log_discriminant = Ball::<Double>::from(field[2]).ln();
        let invariants = Invariants::new(field[0] as u32, field[1] as u32, log_discriminant).unwrap();
        let norms: Vec<u64> = angles.chunks(2).map(|pair| pair[0] as u64).collect();
        let ideals: Vec<Ideals> =
            norms.chunk_by(|a, b| a == b).map(|equal| Ideals::new(equal[0], equal.len() as u32)).collect();

        // The verifier's sum is that of the trivial character.
        let trivial =
            criterion::<f64, _>(&invariants, &mut &ideals[..], Subgroup::ClassGroup, support_end, witness);
        let mut formula = trivial.unwrap().midpoint();
        for (pair, m) in angles.chunks(2).flat_map(|pair| (1..10).map(move |m| (pair, m))) {
            formula += (1.0 - (f64::from(m) * pair[1]).cos()) * term(pair[0] as u64, m, damped);
        }
        let transform = |height: &f64| 2.0 * midpoint_rule(length, 4000, |u| damped(u) * (height * u).cos());
        let sum: f64 = zeros.iter().map(transform).sum();
        assert!(
            (formula - sum).abs() < 1e-3 * f(0.0),
            "{field:?}: {} against {}",
            formula / f(0.0),
            sum / f(0.0)
        );
    }
}
