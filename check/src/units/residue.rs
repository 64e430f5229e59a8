//! Establishes a disc around 1 where ζ_K has no zero, and from it a lower bound for the residue λ of ζ_K.
//!
//! docs/proofs/units.md has both proofs, with the same letters.

use std::sync::Arc;

use classbound_algo::margin_in_bins;
use classbound_arith::Error;
use classbound_core::constants::{GAMMA_PLUS_LN_2PI, LN_2, PI};
use classbound_core::{Ball, Real, Steps, Witness};
use classbound_field::{Field, NormTable};
use classbound_sieve::NormSource;

use crate::generating::Covered;
use crate::{Assumptions, Counts, Maximal, Subject, log_of, require_same_field};

/// X is this multiple of log Δ. A longer product would cost more than the smaller index saves.
const NORMS_FOR_A_UNIT_OF_LOG: f64 = 12.0;

/// ζ_K has no zero ρ with |1 − ρ| < `radius`, under the assumptions.
#[derive(Clone)]
pub struct ZeroFree {
    field: Arc<Field>,
    radius: f64,
    pub(super) assumptions: Assumptions,
}

impl ZeroFree {
    pub fn under_grh(field: &Arc<Field>) -> Self {
        Self {
            field: Arc::clone(field),
            radius: 0.5,
            assumptions: Assumptions { grh: true, work_files: false },
        }
    }

    /// By a witness f with Q₀(f,x) < 0, from counts that cover its support. `None` if that is not proved.
    pub fn by_witness(counts: &Counts, witness: Witness<'_>) -> Result<Option<Self>, Error> {
        let Witness::Unconditional { support_end, steps } = witness else { return Ok(None) };
        if counts.after > 0 || counts.through < support_end {
            return Err(Error::internal("counts that do not cover the support"));
        }
        let subject = Subject::of(&counts.field)?;
        let Ok(margin) = margin_in_bins(subject.invariants(), &mut Covered(&counts.bins), witness) else {
            return Ok(None);
        };

        let radius = (Ball::from(margin) / (moment(steps, support_end) * 4.0)).lower();
        let assumptions = Assumptions { grh: false, work_files: counts.is_recorded };
        Ok((radius > 0.0).then(|| Self {
            field: Arc::clone(&counts.field),
            radius: radius.min(0.5),
            assumptions,
        }))
    }

    pub fn radius(&self) -> f64 {
        self.radius
    }
}

/// At least ∫₀^∞ u·|f(u)| du. Between the multiples of δ, |f| lies below the line through its values there.
fn moment(steps: Steps<'_>, support_end: u64) -> Ball<f64> {
    let cells = steps.heights().len();
    let width = Ball::<f64>::integer(support_end.into()).ln() / cells as f64;
    let size = |lag: usize| Ball::<f64>::integer(steps.correlation(lag).abs());
    (1..cells).fold(size(0) / 6.0, |sum, lag| sum + size(lag) * lag as f64) * width * width
}

/// A lower bound for log(h·R/w). By the class number formula, that is log λ + (log Δ)/2 − r₁·log 2 − r₂·log 2π.
pub(super) fn log_of_least_volume(
    order: &Maximal,
    zero_free: &ZeroFree,
    table: &mut NormTable<'_>,
) -> Result<f64, Error> {
    let field = order.integers().field();
    require_same_field(field, &zero_free.field)?;
    require_same_field(field, table.field())?;
    let real = field.signature().0 as f64;
    let complex = field.signature().1 as f64;
    let log_discriminant: Ball<f64> = log_of(order.integers().discriminant().as_ibig()).convert();
    let pi = Ball::<f64>::constant(PI);
    let ln_2 = Ball::<f64>::constant(LN_2);

    // Any positive η and any X will do. These about balance the terms that grow and that fall with η.
    let epsilon = zero_free.radius;
    let eta = Ball::from((epsilon / 3.0).min((epsilon / (2.0 * log_discriminant.upper())).sqrt()));
    let last_norm = (NORMS_FOR_A_UNIT_OF_LOG * log_discriminant.upper()) as u64 + 30;
    let sigma = eta + 1.0;

    let mut log_product = Ball::from(0.0);
    let mut derivative = Ball::from(0.0);
    table.prepare(last_norm)?;
    for ideals in table.between(0, last_norm) {
        let log = Ball::<f64>::integer(ideals.norm.into()).ln();
        let inverse_power = (-log * sigma).exp();
        log_product = log_product - (-inverse_power).ln_1p() * f64::from(ideals.count);
        derivative = derivative + log * inverse_power / (-inverse_power + 1.0) * f64::from(ideals.count);
    }

    let gamma_plus_ln_2pi = Ball::<f64>::constant(GAMMA_PLUS_LN_2PI);
    let a = (log_discriminant - (gamma_plus_ln_2pi + ln_2) * real) * 0.5 - gamma_plus_ln_2pi * complex;
    let b = pi * pi * (Ball::from(real) / 8.0 + Ball::from(complex) / 6.0);
    let z = Ball::from(1.0) / sigma + Ball::from(1.0) / eta + a + eta * b - derivative;
    let stretch = eta / epsilon + 1.0;
    let log_residue = (eta * sigma).ln() + eta * a + log_product - eta * stretch * stretch * z;

    Ok((log_residue + log_discriminant * 0.5 - ln_2 * real - (pi.ln() + ln_2) * complex).lower())
}

#[cfg(test)]
mod tests {
    use classbound_arith::Watch;
    use classbound_field::integers::Integers;

    use super::*;

    #[test]
    fn the_bound_is_below_the_true_value_and_not_far() {
        // log(h·R/w), from PARI's `bnfinit`.
        for (text, truth) in [
            ("x^2 - 5", -1.424594902),
            ("x^2 + 23", 0.405465108),
            ("x^2 - 1000000009", 10.474088976),
            ("x^3 - 1000003", 12.955977976),
            ("x^4 - 82", 6.396908958),
            ("x^5 - x - 1", -1.531681172),
            ("x^8 - x^5 + 7*x + 111", 17.604915715),
            ("polcyclo(20)", -0.992734202),
        ] {
            let field =
                Arc::new(Field::new(classbound_field::parse(text).unwrap(), &Default::default()).unwrap());
            let integers = Arc::new(Integers::new(&field, Watch::default()).unwrap());
            let order = Maximal::prove(&integers, field.factors(), Watch::default()).unwrap();

            let mut counts = Counts::empty(&field, 0);
            counts.count_to(1 << 24, |_| Ok(())).unwrap();
            let triangle = Witness::Unconditional { support_end: 1 << 24, steps: Steps::new(&[1]).unwrap() };
            let proved = ZeroFree::by_witness(&counts, triangle).unwrap().unwrap();

            for (zero_free, slack) in [(ZeroFree::under_grh(&field), 3.0), (proved, 7.0)] {
                let bound = log_of_least_volume(&order, &zero_free, &mut NormTable::new(&field)).unwrap();
                assert!(bound < truth && truth < bound + slack, "{text}: {bound}");
            }
        }
    }
}
