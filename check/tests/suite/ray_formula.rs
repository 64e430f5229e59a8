//! The criterion for a modulus, against the zeros that PARI finds for odd and even ramified characters.

use std::f64::consts::PI;
use std::sync::Arc;

use classbound_algo::criterion;
use classbound_arith::Watch;
use classbound_check::Subject;
use classbound_check::ray::{Finite, Modulus, Outside};
use classbound_core::{Criterion, Steps, Subgroup, Witness};
use classbound_field::{Field, NormTable};

const SUPPORT_END: u64 = 200;
const CELLS: usize = 400;

/// A smooth bump, so that the zeros beyond the last in the file add next to nothing.
fn heights() -> Vec<i64> {
    (0..CELLS).map(|k| (1e4 * (PI * (k as f64 + 0.5) / CELLS as f64).sin().powi(2)) as i64).collect()
}

/// Its autocorrelation.
fn test_function() -> impl Fn(f64) -> f64 {
    let heights = heights();
    let value = |k: usize| (k..CELLS).map(|j| heights[j] * heights[j - k]).sum::<i64>() as f64;
    let values: Vec<f64> = (0..=CELLS + 1).map(value).collect();
    move |u| {
        let position = (CELLS as f64 * u / (SUPPORT_END as f64).ln()).min(CELLS as f64);
        values[position as usize] * (1.0 - position.fract())
            + values[position as usize + 1] * position.fract()
    }
}

fn integral(function: impl Fn(f64) -> f64) -> f64 {
    let width = (SUPPORT_END as f64).ln() / 4000.0;
    (0..4000).map(|k| width * function((f64::from(k) + 0.5) * width)).sum()
}

/// The checker's sum, in which every ideal outside E is taken for trivial.
fn checker_sum(field: &Arc<Field>, conductor: u64, places: usize, avoided: u64) -> f64 {
    let (places, watch) = (Vec::from_iter(0..places), Watch::default());
    let modulus =
        Modulus::new(field, Finite::Integer(conductor.into()), &places, avoided.into(), watch).unwrap();
    let excluded =
        modulus.excluded(&Subject::of(field).unwrap(), SUPPORT_END, Criterion::Grh, watch).unwrap();

    let (heights, mut table) = (heights(), NormTable::new(field));
    let witness = Witness::Steps { support_end: SUPPORT_END, steps: Steps::new(&heights).unwrap() };
    let norms = &mut Outside::new(&mut table, &excluded);
    criterion::<f64, _>(excluded.invariants(), norms, Subgroup::ClassGroup, SUPPORT_END, witness)
        .unwrap()
        .midpoint()
}

#[test]
fn it_exceeds_the_sum_over_the_zeros_by_what_the_proof_gives_away() {
    let f = test_function();
    let characters: Vec<&str> = include_str!("../data/zeros.txt").lines().collect();
    assert!(characters.len() >= 6);

    for (line, avoided) in characters.iter().flat_map(|line| [(line, 1), (line, 2)]) {
        let (polynomial, rest) = line.split_once(';').unwrap();
        let numbers = |part: &str| part.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>();
        let [modulus, ideals, zeros] = &rest.split(';').map(numbers).collect::<Vec<_>>()[..] else {
            panic!()
        };
        let field =
            Arc::new(Field::new(classbound_field::parse(polynomial).unwrap(), &Default::default()).unwrap());
        let mut ours = checker_sum(&field, modulus[0] as u64, modulus[1] as usize, avoided);

        // An odd place has +J in place of −J, and pays π.
        let mut slack = modulus[1] * (PI * f(0.0) - 2.0 * integral(|u| f(u) / (2.0 * (u / 2.0).cosh())));
        let cost = |norm: f64| f(0.0) * norm.ln() * 2.0 / (norm.sqrt() - 1.0);
        for ideal in field.ideals_above(modulus[0] as u64, 2).unwrap() {
            let norm = modulus[0].powi(ideal.residue_degree as i32);
            slack += (cost(norm) - f(0.0) * norm.ln()).max(0.0);
        }

        for ideal in ideals.chunks(3) {
            let (is_left_out, norm, angle) = (avoided.is_multiple_of(ideal[0] as u64), ideal[1], ideal[2]);
            slack += if is_left_out { cost(norm) } else { 0.0 };
            for m in (1..10).map(f64::from) {
                let term = 2.0 * norm.ln() * norm.powf(-m / 2.0) * f(m * norm.ln());
                match is_left_out {
                    true => slack += (m * angle).cos() * term,
                    false => ours += (1.0 - (m * angle).cos()) * term,
                }
            }
        }

        let sum: f64 = zeros.iter().map(|height| 2.0 * integral(|u| f(u) * (height * u).cos())).sum();
        let [ours, slack, sum] = [ours, slack, sum].map(|value| value / f(0.0));
        assert!(
            slack >= 0.0 && (ours - slack - sum).abs() < 1e-3,
            "{line:.20} {avoided}: {ours} - {slack} against {sum}"
        );
    }
}
