//! The paper's propositions, tests and theorems, against the true sums of real fields.

use classbound::{Size, Subgroup, apriori};
use classbound_algo::verify;
use classbound_core::inequalities::{Hypothesis, Trial};
use classbound_core::{Ball, Invariants, Witness};
use classbound_field::{Field, NormTable, Settings, parse};
use classbound_sieve::NormSource;
use classbound_sieve::propositions::*;

use crate::reference::rows;

/// (A, S): the sums that Propositions 2 and 1 bound.
fn true_sums(table: &NormTable<'_>, bound: u64, end: f64) -> (f64, f64) {
    let weighted = |after: u64, through: f64| {
        table
            .between(after, through as u64)
            .map(|ideals| (ideals.norm as f64, f64::from(ideals.count) * (ideals.norm as f64).ln()))
    };
    let powers = |norm: f64| (1..).map(move |m| norm.powi(m)).take_while(move |power| *power <= end.sqrt());
    let small = weighted(0, end.sqrt())
        .flat_map(|(norm, weight)| powers(norm).map(move |power| 4.0 * weight * (1.0 - end.sqrt() / power)));
    (small.sum(), weighted(bound, end).map(|(norm, weight)| weight * (end / norm).ln()).sum())
}

#[test]
fn the_propositions_bound_the_true_sums_and_each_test_implies_the_one_before() {
    let mut passed = 0;
    for row in rows()
        .iter()
        .filter(|row| row["degree"].as_u64() < Some(13) && row["log_discriminant"].as_f64() < Some(120.0))
    {
        let field =
            Field::new(parse(row["polynomial"].as_str().unwrap()).unwrap(), &Settings::default()).unwrap();
        let (n, log) = (field.polynomial().degree() as u32, row["log_discriminant"].as_f64().unwrap());
        let (invariants, mut table) =
            (Invariants::new(n, field.signature().0 as u32, log.into()).unwrap(), NormTable::new(&field));
        table.prepare(70_000).unwrap();
        for bound in [74, 1327, 30_000, (3.0 * log * log) as u64, (3.9 * log * log) as u64]
            .into_iter()
            .filter(|&bound| bound >= 74)
        {
            for ratio in [1.0, 1.03, 1.125] {
                let (end, (a, b), d) = (bound as f64 * ratio, small_ideal_constants(n), sharp_d(ratio));
                let (small, tail) = true_sums(&table, bound, end);
                let exact = prime_power_tail(bound, end.ceil() as u64).upper();
                assert!(
                    tail <= f64::from(n) * exact.min(tail_bound(bound as f64, ratio, d).unwrap().upper())
                );
                assert!(small <= (b - a * end.sqrt()).upper());
                assert!(
                    table.count_up_to(end as u64) - table.count_up_to(bound)
                        <= most_ideals_between(n, bound, end as u64)
                );

                let (trial, small, tail) = (
                    Trial::new(&invariants, Subgroup::ClassGroup, bound as f64, ratio).unwrap(),
                    small.into(),
                    tail.into(),
                );
                let (Ok(fourteen), Ok(fifteen)) = (trial.test_14(small, tail), trial.test_15(d, (a, b)))
                else {
                    continue;
                };
                let margins = [
                    trial.test_12(small, tail),
                    trial.test_13(small, tail),
                    fourteen,
                    fifteen * (bound as f64).sqrt(),
                ];
                assert!(
                    margins.is_sorted_by(|earlier, later| earlier.upper() >= later.lower()),
                    "{margins:?}"
                );
                if margins[0].is_positive() {
                    let witness = Witness::Paper { support_end: end as u64 };
                    assert!(verify(&invariants, &mut table, Subgroup::ClassGroup, bound, witness).is_ok());
                    passed += 1;
                }
            }
        }
    }
    assert!(passed > 100);
}

#[test]
fn the_tests_enforce_their_hypotheses() {
    let (field, zero) = (Invariants::new(2, 0, Ball::from(20.0)).unwrap(), Ball::from(0.0));
    let fault = |subgroup, bound, ratio| {
        Trial::new(&field, subgroup, bound, ratio).and_then(|trial| trial.test_15(zero, (zero, zero))).err()
    };
    assert_eq!(fault(Subgroup::ClassGroup, 1601.0, 1.1), Some(Hypothesis::BelowFourLogSquared));
    assert_eq!(fault(Subgroup::ClassGroup, 73.0, 1.1), Some(Hypothesis::AboveSchoenfeld));
    assert_eq!(fault(Subgroup::ClassGroup, 1000.0, 0.9), Some(Hypothesis::Support));
    assert_eq!(fault(Subgroup::ClassGroup, 1000.0, 1.15), Some(Hypothesis::SmallRatio));
    assert_eq!(fault(Subgroup::Squares, 1000.0, 1.15), None);
}

#[test]
fn the_strongest_theorem_changes_at_the_ends_of_its_exceptional_range() {
    use Subgroup::{ClassGroup, Squares};
    for (degree, log, subgroup, theorem, bound) in [
        (2, 63.0, ClassGroup, 1, 14_883),
        (2, 64.0, ClassGroup, 2, 15_872),
        (2, 12_183.0, ClassGroup, 2, 575_148_769),
        (2, 12_184.0, ClassGroup, 1, 556_686_960),
        (4, 993.0, Squares, 3, 3_779_854),
        (4, 1000.0, Squares, 4, 3_856_770),
        (5, 1000.0, ClassGroup, 1, 3_900_000),
    ] {
        let result = apriori(degree, None, &Size::Log(log), subgroup).unwrap();
        assert_eq!((result.theorem, result.theorem_bound), (theorem, bound), "{degree}, {log}");
    }
    for (degree, real_places, log) in [
        (1, None, 9.0),
        (2, Some(1), 9.0),
        (2, Some(4), 9.0),
        (2, None, -1.0),
        (2, None, f64::NAN),
        (2, None, 1e10),
    ] {
        assert!(apriori(degree, real_places, &Size::Log(log), ClassGroup).is_err());
    }
}
