//! Tables 1 and 2, the constants of both propositions, and the closing remark.

use anyhow::{Context, Result};
use classbound_algo::test_margin;
use classbound_core::inequalities::asymptotic_factor;
use classbound_core::theorems::Theorem;
use classbound_core::{Ball, Invariants, Subgroup};
use classbound_sieve::propositions::{plain_d, sharp_d, small_ideal_constants};

/// The c that the proof of Theorem 1 or 3 takes.
fn ratio(theorem: Theorem, degree: u32) -> f64 {
    let denominator = f64::from(degree * if theorem == Theorem::One { 4 } else { 3 });
    (denominator + 1.0) / denominator
}

/// The d(c) that the paper's tables take.
fn rounded_d(theorem: Theorem, degree: u32) -> Ball<f64> {
    Ball::from(if theorem == Theorem::Three && degree < 4 { 0.1 } else { 0.07 })
}

/// The values of log Δ from 17 on where test (15) or (19) changes sign at the theorem's bound.
fn sign_changes(theorem: Theorem, degree: u32, d: Ball<f64>) -> Vec<f64> {
    let subgroup = if theorem == Theorem::One { Subgroup::ClassGroup } else { Subgroup::Squares };
    let holds = |log: f64| {
        let bound = theorem.factor(degree).midpoint().high() * log * log;
        let field = Invariants::new(degree, degree % 2, log.into());
        field.is_some_and(|field| test_margin(&field, subgroup, bound, ratio(theorem, degree), d).is_ok_and(Ball::is_positive))
    };
    let bisect = |(mut low, mut high): (f64, f64)| {
        while high - low > 1e-6 {
            let middle = low.midpoint(high);
            *if holds(middle) == holds(low) { &mut low } else { &mut high } = middle;
        }
        low
    };
    let point = |k: i32| 17.0 * 1.02_f64.powi(k);
    (0..700).map(|k| (point(k), point(k + 1))).filter(|&(low, high)| holds(low) != holds(high)).map(bisect).collect()
}

/// The c where f(c, 1) is least, and f²/4 there.
fn closing_remark() -> (f64, f64) {
    let value = |c: f64| (c, asymptotic_factor(c, 1, Subgroup::ClassGroup).powi(2) / 4.0);
    (0..100_000).map(|k| value(1.0 + f64::from(k) * 1e-5)).fold(value(1.0), |best, next| if next.1 < best.1 { next } else { best })
}

pub fn print() -> Result<()> {
    let list = |changes: Vec<f64>| changes.iter().map(|log| format!("{log:.2}")).collect::<Vec<_>>().join(", ");
    println!("| Table | n | In the paper | Sign changes with its d | With the sharp d |\n|---|---|---|---|---|");
    for (table, theorem) in [(1, Theorem::One), (2, Theorem::Three)] {
        for degree in 2..=4 {
            let (low, high) = theorem.exceptional_range(degree).context("no exceptional range")?;
            let [rounded, sharp] = [rounded_d(theorem, degree), sharp_d(ratio(theorem, degree))].map(|d| list(sign_changes(theorem, degree, d)));
            println!("| {table} | {degree} | {low}, {high} | {rounded} | {sharp} |");
        }
    }
    println!("\n| n | d(1 + 1/4n) in the paper | Sharp d | Plain d | (a, b) in the paper | Computed |\n|---|---|---|---|---|---|");
    for (degree, d, a, b) in [(2, 0.07, 3.89, 82), (3, 0.07, 1.93, 123), (4, 0.07, 1.01, 108), (5, 0.06, 0.55, 135)] {
        let (c, found) = (ratio(Theorem::One, degree), small_ideal_constants(degree));
        let (sharp, plain, found) = (sharp_d(c).upper(), plain_d(c).upper(), (found.0.lower(), found.1.upper()));
        println!("| {degree} | {d} | {sharp:.5} | {plain:.5} | ({a}, {b}) | ({:.5}, {:.3}) |", found.0, found.1);
    }
    let (c, least) = closing_remark();
    println!("\nThe paper has the least f(c, 1)² at c = 1.37…, with value 4·0.863…. Computed: {c:.4} and 4·{least:.5}.");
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
                let changes = sign_changes(theorem, degree, rounded_d(theorem, degree));
                assert!(changes.len() == 2 && changes.iter().zip(row).all(|(found, known)| (found - known).abs() < 0.011), "{changes:?}");
                // What the product leaves out must cover every failure of the test.
                let (low, high) = theorem.exceptional_range(degree).unwrap();
                let sharp = sign_changes(theorem, degree, sharp_d(ratio(theorem, degree)));
                assert!(f64::from(low) <= sharp[0] && sharp[1] <= f64::from(high), "{sharp:?}");
            }
            assert!(sign_changes(theorem, 5, sharp_d(ratio(theorem, 5))).is_empty());
        }
    }

    #[test]
    fn the_closing_remark_holds() {
        let (c, least) = closing_remark();
        assert!((1.37..1.38).contains(&c) && (0.863..0.864).contains(&least));
    }
}
