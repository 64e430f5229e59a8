//! Tables 1 and 2, the constants of both propositions, and the closing remark.

use anyhow::{Context, Result};
use classbound_core::inequalities::{Trial, asymptotic_factor};
use classbound_core::theorems::Theorem;
use classbound_core::{Ball, Invariants, Subgroup};
use classbound_sieve::propositions::{plain_d, sharp_d, small_ideal_constants};

/// The c that the proof of Theorem 1 or 3 takes.
fn ratio(theorem: Theorem, degree: u32) -> f64 {
    let denominator = f64::from(degree * if theorem == Theorem::One { 4 } else { 3 });
    (denominator + 1.0) / denominator
}

/// d(c) and (aₙ, bₙ).
type Constants = (Ball<f64>, (Ball<f64>, Ball<f64>));

/// n, d(1 + 1/4n), aₙ and bₙ as the paper prints them.
const PRINTED: [(u32, f64, f64, f64); 4] =
    [(2, 0.07, 3.89, 82.0), (3, 0.07, 1.93, 123.0), (4, 0.07, 1.01, 108.0), (5, 0.06, 0.55, 135.0)];

fn printed(theorem: Theorem, degree: u32) -> Constants {
    let (_, d, a, b) = PRINTED[degree as usize - 2];
    (Ball::from(if theorem == Theorem::Three && degree < 4 { 0.1 } else { d }), (a.into(), b.into()))
}

fn computed(theorem: Theorem, degree: u32) -> Constants {
    (sharp_d(ratio(theorem, degree)), small_ideal_constants(degree))
}

/// The values of log Δ from 17 on where test (15) or (19) changes sign at the theorem's bound.
fn sign_changes(theorem: Theorem, degree: u32, (d, small_ideals): Constants) -> Vec<f64> {
    let subgroup = if theorem == Theorem::One { Subgroup::ClassGroup } else { Subgroup::Squares };
    let holds = |log: f64| {
        let bound = theorem.factor(degree).midpoint().high() * log * log;
        let field = Invariants::new(degree, degree % 2, log.into());
        let trial = field.and_then(|field| Trial::new(&field, subgroup, bound, ratio(theorem, degree)).ok());
        trial.is_some_and(|trial| trial.test_15(d, small_ideals).is_ok_and(Ball::is_positive))
    };
    let bisect = |(mut low, mut high): (f64, f64)| {
        while high - low > 1e-6 {
            let middle = low.midpoint(high);
            *if holds(middle) == holds(low) { &mut low } else { &mut high } = middle;
        }
        low
    };
    let point = |k: i32| 17.0 * 1.02_f64.powi(k);
    (0..700)
        .map(|k| (point(k), point(k + 1)))
        .filter(|&(low, high)| holds(low) != holds(high))
        .map(bisect)
        .collect()
}

/// The c where f(c, 1) is least, and f²/4 there.
fn closing_remark() -> (f64, f64) {
    let value = |c: f64| (c, asymptotic_factor(c, 1, Subgroup::ClassGroup).powi(2) / 4.0);
    (0..100_000)
        .map(|k| value(1.0 + f64::from(k) * 1e-5))
        .fold(value(1.0), |best, next| if next.1 < best.1 { next } else { best })
}

pub fn print() -> Result<()> {
    let list =
        |changes: Vec<f64>| changes.iter().map(|log| format!("{log:.2}")).collect::<Vec<_>>().join(", ");
    println!(
        "| Table | n | In the paper | Sign changes with its constants | With the computed ones |\n|---|---|---|---|---|"
    );
    for (table, theorem) in [(1, Theorem::One), (2, Theorem::Three)] {
        for degree in 2..=4 {
            let (low, high) = theorem.exceptional_range(degree).context("no exceptional range")?;
            let [rounded, sharp] = [printed, computed]
                .map(|constants| list(sign_changes(theorem, degree, constants(theorem, degree))));
            println!("| {table} | {degree} | {low}, {high} | {rounded} | {sharp} |");
        }
    }
    println!(
        "\n| n | d(1 + 1/4n) in the paper | Sharp d | Plain d | (a, b) in the paper | Computed |\n|---|---|---|---|---|---|"
    );
    for (degree, d, a, b) in PRINTED {
        let (c, found) = (ratio(Theorem::One, degree), small_ideal_constants(degree));
        let (sharp, plain, found) =
            (sharp_d(c).upper(), plain_d(c).upper(), (found.0.lower(), found.1.upper()));
        println!(
            "| {degree} | {d} | {sharp:.5} | {plain:.5} | ({a}, {b}) | ({:.5}, {:.3}) |",
            found.0, found.1
        );
    }
    let (c, least) = closing_remark();
    println!(
        "\nThe paper has the least f(c, 1)² at c = 1.37…, with value 4·0.863…. Computed: {c:.4} and 4·{least:.5}."
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_come_out_of_the_inequalities() {
        let known = [
            (Theorem::One, [[63.76, 12183.82], [353.29, 18454.72], [833.46, 27910.40]]),
            (Theorem::Three, [[65.51, 7968.58], [379.12, 9831.09], [993.88, 13107.30]]),
        ];
        for (theorem, rows) in known {
            for (degree, row) in (2..).zip(rows) {
                let changes = sign_changes(theorem, degree, printed(theorem, degree));
                assert!(
                    changes.len() == 2
                        && changes.iter().zip(row).all(|(found, known)| (found - known).abs() < 0.011),
                    "{changes:?}"
                );
                // What the product leaves out must cover every failure of the test.
                let (low, high) = theorem.exceptional_range(degree).unwrap();
                let sharp = sign_changes(theorem, degree, computed(theorem, degree));
                assert!(f64::from(low) <= sharp[0] && sharp[1] <= f64::from(high), "{sharp:?}");
            }
            assert!(sign_changes(theorem, 5, computed(theorem, 5)).is_empty());
        }
    }

    #[test]
    fn the_closing_remark_holds() {
        let (c, least) = closing_remark();
        assert!((1.37..1.38).contains(&c) && (0.863..0.864).contains(&least));
    }
}
