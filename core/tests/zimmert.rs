//! Zimmert's constants against a direct sum, and against values from PARI.

use classbound_core::{Ball, Invariants};

fn digamma(x: f64) -> f64 {
    if x < 20.0 {
        return digamma(x + 1.0) - 1.0 / x;
    }
    let square = 1.0 / (x * x);
    x.ln() - 0.5 / x - square * (1.0 / 12.0 - square * (1.0 / 120.0 - square / 252.0))
}

/// A₀, A₁ and B. The terms fall like l⁻³, so Richardson's step takes off the tail.
fn constants(g: f64) -> [f64; 3] {
    let (k, c) = (2.0 / (1.0 + 2.0 * g), 2.0 + 4.0 * g);
    let a = |s: f64| {
        let term = |l: f64| {
            k * (digamma((2.0 * l + s + 3.0 * g) / c) - digamma((2.0 * l + s - 1.0 + g) / c))
                - 1.0 / (2.0 * l + s - 2.0 - g)
                - 1.0 / (2.0 * l + s - 1.0 + g)
        };
        let sum = |count: u32| (1..=count).map(|l| term(l.into())).sum::<f64>();
        (4.0 * sum(2000) - sum(1000)) / 3.0 - (digamma((1.0 + s + g) / 2.0) + digamma((s - g) / 2.0)) / 2.0
    };
    let ends = [1.0 + g, 1.0 + 3.0 * g, 2.0 + 5.0 * g, 2.0 + 3.0 * g].map(|top| digamma(top / c));
    [a(0.0), a(1.0), k * (ends[0] - ends[1] + ends[2] - ends[3]) - 4.0 / g]
}

fn tabulated(real: u32, complex: u32) -> f64 {
    Invariants::new(real + 2 * complex, real, Ball::from(1.0)).unwrap().zimmert_constant().upper()
}

#[test]
fn the_table_is_safe_and_within_a_hundredth_of_the_best() {
    // This grid holds that of the table, and two points between each two of its own.
    let gammas = (0..520).map(|j| (200.0 * 1.06_f64.powf(f64::from(j) / 6.0)).round() / 1e4);
    let rows: Vec<[f64; 3]> = gammas.filter(|g| (g - g.round()).abs() > 1e-3).map(constants).collect();
    for degree in (2..=100).chain([512, 4096]) {
        for complex in 0..=degree / 2 {
            let (n, r2) = (f64::from(degree), f64::from(complex));
            let c = |row: &[f64; 3]| {
                ((n - r2) * row[0] + r2 * row[1] + row[2] + n * std::f64::consts::PI.ln()) / 2.0
            };
            let loss = rows.iter().map(c).fold(f64::MIN, f64::max) - tabulated(degree - 2 * complex, complex);
            assert!(loss > 0.0 && (loss < 0.0099 || degree > 100), "degree {degree}, r2 = {complex}: {loss}");
        }
    }
}

#[test]
fn it_agrees_with_the_known_values() {
    for (real, complex, c) in
        [(3, 0, 1.71734), (1, 1, 1.37421), (0, 5, 8.66206), (20, 0, 28.12502), (0, 50, 132.52989)]
    {
        assert!((tabulated(real, complex) - c).abs() < 0.008, "{real}, {complex}");
    }
}
