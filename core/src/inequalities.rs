//! Tests (12) to (15) and (19): the criterion for the test function (10), with more and more of the field
//! estimated away.
//!
//! Each gives its left side minus its right side. Where that ball [is positive](Ball::is_positive), the prime
//! ideals of norm at most T generate under GRH. A hypothesis that is not certainly true is an error.

use core::fmt;

use crate::closed_forms::{alpha, beta};
use crate::constants::PI;
use crate::{Ball, Invariants, Real, Subgroup};

type Number = Ball<f64>;

/// A hypothesis of a test that does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hypothesis {
    /// 1 ≤ c < T, which is log T ≤ L < 2·log T.
    Support,
    /// T ≤ 4·log²Δ.
    BelowFourLogSquared,
    /// T ≥ 73.2.
    AboveSchoenfeld,
    /// c ≤ 9/8 in test (15), and c ≤ 7/6 in test (19).
    SmallRatio,
}

impl fmt::Display for Hypothesis {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Support => "the test needs 1 <= c < T",
            Self::BelowFourLogSquared => "the test needs T <= 4 log^2 |discriminant|",
            Self::AboveSchoenfeld => "the test needs T >= 73.2",
            Self::SmallRatio => "the test needs c <= 9/8, or c <= 7/6 for squares",
        })
    }
}

impl core::error::Error for Hypothesis {}

fn require(holds: bool, hypothesis: Hypothesis) -> Result<(), Hypothesis> {
    if holds { Ok(()) } else { Err(hypothesis) }
}

/// The largest c that tests (15) and (19) admit.
pub fn largest_ratio(subgroup: Subgroup) -> f64 {
    match subgroup {
        Subgroup::ClassGroup => 9.0 / 8.0,
        Subgroup::Squares => 7.0 / 6.0,
    }
}

/// f(c, n) = 2√c / (c − 2n(c − 1 − log c)), with 3/2 for the second 2 for squares: the limit of √T / log Δ.
pub fn asymptotic_factor<R: Real>(ratio: R, degree: u32, subgroup: Subgroup) -> R {
    let loss = (ratio - 1.0 - ratio.ln()) * ((1.0 + subgroup.kappa()) * f64::from(degree));
    ratio.sqrt() * 2.0 / (ratio - loss)
}

/// A bound T and a support e^L = cT on trial.
///
/// The tests take A = 4 Σ Λ(𝔞)(1 − √(cT)/N𝔞) over N𝔞 ≤ √(cT) as `small_ideals`, and
/// S = Σ log N𝔭 · log(cT/N𝔭) over T < N𝔭 ≤ cT as `tail`. Upper bounds for either will do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trial {
    field: Invariants,
    subgroup: Subgroup,
    bound: f64,
    ratio: f64,
}

impl Trial {
    /// T = `bound` and c = `ratio`.
    pub fn new(field: &Invariants, subgroup: Subgroup, bound: f64, ratio: f64) -> Result<Self, Hypothesis> {
        require(1.0 <= ratio && ratio < bound, Hypothesis::Support)?;
        Ok(Self { field: *field, subgroup, bound, ratio })
    }

    fn support_end(&self) -> Number {
        Number::from(self.bound) * self.ratio
    }

    fn log_discriminant(&self) -> Number {
        self.field.log_discriminant().convert()
    }

    /// α·r₁ + β·n.
    fn gain(&self) -> Number {
        let length = self.support_end().ln();
        alpha(length) * f64::from(self.field.real_places()) + beta(length) * f64::from(self.field.degree())
    }

    fn ideal_terms(&self, small_ideals: Number, tail: Number) -> Number {
        small_ideals + tail * (1.0 + self.subgroup.kappa())
    }

    /// Test (12).
    pub fn test_12(&self, small_ideals: Number, tail: Number) -> Number {
        let root = self.support_end().sqrt();
        let pole = root - 1.0 - root.ln();
        pole * pole - (root - 1.0) * self.log_discriminant() * 2.0 + self.gain() * root
            - self.ideal_terms(small_ideals, tail)
    }

    /// Tests (13) and (14), which differ in what they make of 2·log Δ/√(cT).
    fn expanded(&self, saving: Number, small_ideals: Number, tail: Number) -> Number {
        let end = self.support_end();
        let bracket = self.log_discriminant() * 2.0 + 2.0 - saving - self.gain() + end.ln();
        end - end.sqrt() * bracket - self.ideal_terms(small_ideals, tail)
    }

    /// Test (13).
    pub fn test_13(&self, small_ideals: Number, tail: Number) -> Number {
        self.expanded(self.log_discriminant() * 2.0 / self.support_end().sqrt(), small_ideals, tail)
    }

    /// Test (14).
    pub fn test_14(&self, small_ideals: Number, tail: Number) -> Result<Number, Hypothesis> {
        let log = self.log_discriminant();
        require(self.bound <= (log * log * 4.0).lower(), Hypothesis::BelowFourLogSquared)?;
        Ok(self.expanded(Number::from(1.0) / Number::from(self.ratio).sqrt(), small_ideals, tail))
    }

    /// Test (15), or test (19) for squares: (14) with A and S estimated, divided by √T.
    ///
    /// It takes d(c) of Proposition 1 and (aₙ, bₙ) of Proposition 2.
    pub fn test_15(&self, d: Number, (a, b): (Number, Number)) -> Result<Number, Hypothesis> {
        require(self.ratio <= largest_ratio(self.subgroup), Hypothesis::SmallRatio)?;
        require(self.bound >= 73.2, Hypothesis::AboveSchoenfeld)?;
        let (root, ratio) = (Number::from(self.bound).sqrt(), Number::from(self.ratio));
        // The paper rounds the log²T of Proposition 1 up to log²(cT) here, and its tables follow.
        let log_end = self.support_end().ln();
        let fluctuation = ratio.ln() * log_end * log_end / (Number::constant(PI) * 8.0) + d;
        let tail = ((ratio - 1.0 - ratio.ln()) * root + fluctuation) * root * f64::from(self.field.degree());
        Ok(self.test_14(b - a * self.support_end().sqrt(), tail)? / root)
    }
}
