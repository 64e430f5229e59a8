//! Establishes Zimmert's bound: with no hypothesis, the prime ideals of norm at most e^(−c)·√Δ generate the class group.
//!
//! For any γ > 0, c = ((r₁ + r₂)·A₀ + r₂·A₁ + B + n·log π)/2, where A₀, A₁ and B depend only on γ. See R. Zimmert, *Ideale
//! kleiner Norm in Idealklassen und eine Regulatorabschätzung*, Korollar 1, and docs/proofs/zimmert.md.

use crate::constants::PI;
use crate::{Ball, Double, Invariants, Real};

/// Lower bounds on A₀, A₁ and B in units of 10⁻⁸, for γ from 0.02 to 2.8. `data/zimmert.gp` writes them.
static CONSTANTS: [[i64; 3]; 171] = include!("../data/zimmert.in");

impl Invariants {
    /// A number that is at most Zimmert's c for this signature. Up to degree 100 it is within 0.01 of that of the best γ.
    pub fn zimmert_constant(&self) -> Ball<Double> {
        let complex = i128::from(self.complex_places());
        let places = i128::from(self.real_places()) + complex;
        let sum =
            |row: &[i64; 3]| places * i128::from(row[0]) + complex * i128::from(row[1]) + i128::from(row[2]);
        let best = CONSTANTS.iter().map(sum).fold(i128::MIN, i128::max);
        (Ball::integer(best) / 1e8 + Ball::constant(PI).ln() * f64::from(self.degree())) * 0.5
    }
}
