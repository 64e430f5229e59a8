//! Looks for a square in the discriminant, with an effort in proportion to what the search for relations would cost.
//!
//! A bound hardly minds such a square. But the search takes far longer in the smaller order, and may never end there.
//! Effort is counted in estimated seconds of one core, so the outcome is the same on every machine.

pub mod numbers;
mod squares;

use std::sync::Arc;

use classbound_arith::integer::ecm;
use classbound_arith::{Error, Phase, Watch};
use classbound_field::Field;
use dashu_base::BitTest;
use dashu_int::UBig;
use rayon::prelude::*;

use crate::cost::seconds_for;

/// The share of the expected work that goes into factoring first.
const SHARE: f64 = 1.0 / 6.0;
/// Of the work beyond so many seconds the share is smaller, since each further digit of a square makes it ten times as rare.
const LONG_SECONDS: f64 = 30.0;
const LATER_SHARE: f64 = 1.0 / 50.0;
/// Less would save nothing beside the curves that every field gets. It sieves about 42 digits.
const LEAST_SECONDS: f64 = 0.06;
/// The most before a search starts.
const MOST_SECONDS: f64 = 600.0;
/// The most before a field is refused as too large.
const SECONDS_BEFORE_REFUSAL: f64 = 4.0;
/// The least before a field's units are refused. It sieves about 63 digits.
const SECONDS_FOR_UNITS: f64 = 15.0;
/// In a maximal order, the relations are seldom unsaturated twice.
const INNOCENT_FAILURES: u32 = 1;
/// After so many failures the order is given up.
const MOST_FAILURES: u32 = 10;
/// So many curves run side by side.
const CURVES_AT_ONCE: u64 = 4;
/// The curves that every field gets have lower seeds.
const FIRST_SEED: u64 = 200;

pub struct Factoring {
    field: Arc<Field>,
    curves: u64,
    seconds: f64,
    failures: u32,
}

/// What the user can do about a factor that is left, if there is one.
pub fn advice_on_unfactored(field: &Field) -> Option<String> {
    let digits = field.unfactored().iter().max()?.to_string().len();
    Some(format!(
        "a factor of {digits} digits of the discriminant is left unfactored and may hide a square; \
         give its primes with --primes, or the field's discriminant with --hints"
    ))
}

fn share_of(seconds: f64) -> f64 {
    SHARE * seconds.min(LONG_SECONDS) + LATER_SHARE * (seconds - LONG_SECONDS).max(0.0)
}

impl Factoring {
    pub fn new(field: &Arc<Field>) -> Self {
        Self { field: Arc::clone(field), curves: 0, seconds: 0.0, failures: 0 }
    }

    /// The field, with the best order so far.
    pub fn field(&self) -> &Arc<Field> {
        &self.field
    }

    /// `other_seconds` estimates the work beside the search, or gives `None` for a field that will be refused.
    pub fn before_search(
        &mut self,
        other_seconds: impl Fn(&Arc<Field>) -> Option<f64>,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        while !self.field.unfactored().is_empty() {
            let later = other_seconds(&self.field).map(|other| seconds_for(&self.field) + other);
            let budget = later
                .map_or(SECONDS_BEFORE_REFUSAL, |later| share_of(later).clamp(LEAST_SECONDS, MOST_SECONDS));
            if !self.split_within(budget, watch)? {
                break;
            }
        }
        Ok(())
    }

    /// Factors until every part is squarefree, as a proof of the units needs, or refuses the field.
    pub fn completely(&mut self, watch: Watch<'_>) -> Result<(), Error> {
        while !self.field.unfactored().is_empty() {
            let later = seconds_for(&self.field);
            if !self.split_within(later.clamp(SECONDS_FOR_UNITS, MOST_SECONDS), watch)? {
                break;
            }
        }
        let refusal =
            |advice: String| Err(Error::limit(format!("units need the exact discriminant, but {advice}")));
        advice_on_unfactored(&self.field).map_or(Ok(()), refusal)
    }

    /// Tries harder each time, and in the end refuses the field. Says whether it has found a larger order.
    pub(crate) fn after_failed_check(&mut self, watch: Watch<'_>) -> Result<bool, Error> {
        self.failures += 1;
        let Some(advice) = advice_on_unfactored(&self.field).filter(|_| self.failures > INNOCENT_FAILURES)
        else {
            return Ok(false);
        };
        if self.failures > MOST_FAILURES {
            return Err(Error::limit(format!("the relations do not give the class group: {advice}")));
        }

        // The search itself grows by about half with each failure.
        let budget = seconds_for(&self.field).max(LEAST_SECONDS) * 1.5_f64.powi(self.failures as i32 - 1);
        let before = self.field.discriminant();
        while self.field.discriminant() == before && self.split_within(budget, watch)? {}
        Ok(self.field.discriminant() != before)
    }

    /// Works until a part is split, or until the total effort reaches the budget. Says whether one was split.
    fn split_within(&mut self, budget: f64, watch: Watch<'_>) -> Result<bool, Error> {
        let field = Arc::clone(&self.field);
        let parts: Vec<&UBig> =
            field.unfactored().iter().filter(|part| part.bit_len() <= ecm::LONGEST).collect();
        let mut sieved = parts.iter().filter_map(|&part| Some((part, squares::seconds(part)?))).peekable();
        while !parts.is_empty() && self.seconds < budget {
            // A factor may turn up at any time, or never.
            watch.pulse(Phase::Factoring)?;
            // Curves find a short factor sooner, so they get a quarter of the sieve's time first.
            let is_due = |&(_, seconds): &(&UBig, f64)| {
                4.0 * self.seconds > seconds && self.seconds + seconds < budget
            };
            let factor = match sieved.next_if(is_due) {
                Some((part, seconds)) => {
                    self.seconds += seconds;
                    squares::find_factor(part, watch)?
                }
                None => self.try_curves(&parts),
            };
            if let Some(factor) = factor {
                self.field = Arc::new(field.with_hints([factor], watch)?);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn try_curves(&mut self, parts: &[&UBig]) -> Option<UBig> {
        let tried = self.curves;
        self.curves += CURVES_AT_ONCE;
        parts.iter().find_map(|part| {
            let (factor, seconds) = curves(part, tried);
            self.seconds += seconds;
            factor
        })
    }
}

/// The next few curves after so many have been tried, and about their seconds.
fn curves(composite: &UBig, tried: u64) -> (Option<UBig>, f64) {
    // This reaches the best bounds for 15, 20 and 25 digits at about the number of curves that each needs.
    let bound = 400 + 100 * tried;
    let seeds = FIRST_SEED + tried..FIRST_SEED + tried + CURVES_AT_ONCE;
    let factor = seeds.into_par_iter().find_map_first(|seed| ecm::try_curve(composite, seed, bound));
    (factor, CURVES_AT_ONCE as f64 * ecm::seconds_of_curve(composite, bound))
}

#[cfg(test)]
mod tests {
    use classbound_field::Settings;

    use super::*;

    #[test]
    fn units_are_refused_once_the_effort_at_factoring_is_spent() {
        // The expanded text does not give the primes away.
        let product = classbound_field::parse("x^2 + nextprime(10^29) * nextprime(3*10^30)").unwrap();
        let parsed = classbound_field::parse(&product.polynomial.to_string()).unwrap();
        let mut factoring = Factoring::new(&Arc::new(Field::new(parsed, &Settings::default()).unwrap()));
        factoring.seconds = MOST_SECONDS;
        let refusal = factoring.completely(Watch::default()).unwrap_err().to_string();
        assert!(refusal.contains("units need the exact discriminant") && refusal.contains("--primes"));
    }
}
