//! The verifier against the criterion written out plainly, and the faults that it must catch.

use classbound_algo::{Error, Search, criterion, prove, t2, verify, verify_minkowski};
use classbound_core::closed_forms::paper_f;
use classbound_core::{Ball, Double, Invariants, Steps, Subgroup, Witness};
use classbound_sieve::{Ideals, NormSource, QuadraticNorms};

const GROUP: Subgroup = Subgroup::ClassGroup;

/// Q(√−1000003), whose class group of order 105 needs the norms up to 19.
fn field() -> (Invariants, Vec<Ideals>) {
    let norms = QuadraticNorms::new(&[1_000_003], true).unwrap();
    (norms.invariants(), norms.between(0, 20_000).collect())
}

fn plain_prime_sum(ideals: &[Ideals], kappa: f64, bound: u64, f: impl Fn(f64) -> f64) -> f64 {
    let term = |ideals: &Ideals, m: f64| {
        let (log, value) = ((ideals.norm as f64).ln(), f(m * (ideals.norm as f64).ln()));
        2.0 * f64::from(ideals.count)
            * log
            * (-m * log / 2.0).exp()
            * if ideals.norm <= bound { -value } else { (kappa * value).max(-value) }
    };
    ideals.iter().flat_map(|ideals| (1..20).map(|m| term(ideals, m.into()))).sum()
}

#[test]
fn the_criterion_matches_its_definition_for_witnesses_that_change_sign() {
    let ((field, ideals), heights, support_end) = (field(), [3, -7, 2, 9, -4], 15_000);
    let length = (support_end as f64).ln();
    let value = |k: usize| (k..5).map(|j| heights[j] * heights[j - k]).sum::<i64>() as f64;
    let steps = |u: f64| {
        let position = 5.0 * u / length;
        value(position as usize) * (1.0 - position.fract()) + value(position as usize + 1) * position.fract()
    };
    let witnesses: [(Witness<'_>, &dyn Fn(f64) -> f64); 2] = [
        (Witness::Paper { support_end }, &|u| paper_f(length, u)),
        (Witness::Steps { support_end, steps: Steps::new(&heights).unwrap() }, &steps),
    ];
    for (witness, f) in witnesses {
        for (subgroup, kappa, bound) in [
            (GROUP, 1.0, 1),
            (GROUP, 1.0, 200),
            (Subgroup::Squares, 0.5, 7),
            (Subgroup::Squares, 0.5, 20_000),
        ] {
            let expected = witness.archimedean_term::<f64>(&field).midpoint()
                + plain_prime_sum(&ideals, kappa, bound, f);
            let rough = criterion::<f64, _>(&field, &mut &ideals[..], subgroup, bound, witness).unwrap();
            let fine = criterion::<Double, _>(&field, &mut &ideals[..], subgroup, bound, witness).unwrap();
            assert!((rough.midpoint() - expected).abs() < 1e-8, "{rough:?} against {expected}");
            assert!(rough.lower() <= fine.lower() && fine.upper() <= rough.upper() && fine.radius() < 1e-20);
        }
    }
}

#[test]
fn a_dropped_ideal_a_lower_bound_or_a_larger_discriminant_breaks_a_proof() {
    let (field, ideals) = field();
    let proof = prove(&field, &mut &ideals[..], Search::Optimised(1), GROUP).unwrap();
    let witness = Witness::Steps {
        support_end: proof.support_end,
        steps: Steps::new(proof.steps.as_deref().unwrap()).unwrap(),
    };
    assert_eq!(verify(&field, &mut &ideals[..], GROUP, proof.bound, witness), Ok(()));
    assert_eq!(verify(&field, &mut &ideals[..], GROUP, proof.bound - 1, witness), Err(Error::NotProved));
    assert_eq!(verify(&field, &mut &ideals[1..], GROUP, proof.bound, witness), Err(Error::NotProved));
    let larger = Invariants::new(2, 0, field.log_discriminant() + 1.0).unwrap();
    assert_eq!(verify(&larger, &mut &ideals[..], GROUP, proof.bound, witness), Err(Error::NotProved));
}

#[test]
fn double_double_decides_what_f64_cannot_and_a_tie_is_not_proved() {
    let ((field, ideals), witness) = (field(), Witness::Paper { support_end: 400 });
    // Q is linear in log Δ, with slope F(0) = 2·(√400 − 1).
    let tie = field.log_discriminant().midpoint()
        - criterion::<Double, _>(&field, &mut &ideals[..], GROUP, 300, witness).unwrap().midpoint() / 38.0;
    let at = |shift: f64| Invariants::new(2, 0, Ball::new(tie + shift, 0.0)).unwrap();
    assert!(!criterion::<f64, _>(&at(-1e-20), &mut &ideals[..], GROUP, 300, witness).unwrap().is_negative());
    let verdicts =
        [-1e-20, 0.0, 1e-20].map(|shift| verify(&at(shift), &mut &ideals[..], GROUP, 300, witness).is_ok());
    assert_eq!(verdicts, [true, false, false]);
}

/// The paper's Section 6 prints twice the term L(L − 4)(n + r₁)/8 of Corollary 1.
#[test]
fn the_misprinted_inequality_gives_a_bound_that_the_verifier_refuses() {
    let norms = &mut QuadraticNorms::new(&[1_000_000_000_061], false).unwrap();
    let field = norms.invariants();
    let right = t2(&field, norms).unwrap().bound as f64;
    let extra = right.ln() * (right.ln() - 4.0) * 4.0 / 8.0;
    let misprinted = Invariants::new(2, 2, field.log_discriminant() - extra / (right.sqrt() - 1.0)).unwrap();
    let verdicts = [field, misprinted].map(|searched| {
        let bound = t2(&searched, norms).unwrap().bound;
        verify(&field, norms, GROUP, bound, Witness::Paper { support_end: bound }).is_ok()
    });
    assert_eq!(verdicts, [true, false]);
}

#[test]
fn minkowskis_bound_is_checked_to_the_unit() {
    // (2/π)·√1000003 = 636.6…
    assert_eq!([0, 635, 636].map(|bound| verify_minkowski(&field().0, bound)), [false, false, true]);
}
