//! Establishes Q(F,T) < 0. This is the only code in this crate that a result depends on.
//!
//! Q(F,T) = archimedean term + 2 Σ (log N / N^(m/2)) · φ(F(m log N)), over prime ideals of norm N and m ≥ 1,
//! where φ(F) is −F for N ≤ T and max(κF, −F) for N > T. Under GRH, Q < 0 proves the bound T. If F is a witness divided
//! by cosh(u/2), it does so with no hypothesis.
//!
//! The archimedean term is computed in balls. The terms of the sum are too many for that, so each is
//! computed in floating point along with a *size*, such that its error is at most 64·ε·size.

use classbound_core::{
    Ball, Criterion, Double, Float, Invariants, Logs, Real, Steps, Subgroup, Sum, Witness,
};
use classbound_sieve::{NormSource, integer_root};

use crate::bins::{self, EXACT_NORMS, ROUNDING};
use crate::{Error, prepare};

/// Proves that the prime ideals of norm at most `bound` generate the `subgroup`: under GRH, unless the witness is
/// [unconditional](Witness::Unconditional).
///
/// It tries `f64`, and double-double only if that leaves the sign of Q open.
pub fn verify<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    bound: u64,
    witness: Witness<'_>,
) -> Result<(), Error<S::Error>> {
    verify_with_allowance(field, source, subgroup, bound, witness, 0.0)
}

/// The same for an unconditional witness, from a source that has each norm at the end of its [bin](bins).
///
/// The bound and the support must be ends of bins, so that rounding moves no norm across either.
#[doc(hidden)]
pub fn verify_in_bins<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    bound: u64,
    witness: Witness<'_>,
) -> Result<(), Error<S::Error>> {
    let allowance = allowance_for_bins(source, witness)?;
    let last = bound.min(witness.support_end());
    if bins::end(last) != last {
        return Err(Error::NotProved);
    }
    verify_with_allowance(field, source, subgroup, bound, witness, allowance)
}

/// A lower bound for −Q₀(f,x), from the same kind of source.
#[doc(hidden)]
pub fn margin_in_bins<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    witness: Witness<'_>,
) -> Result<f64, Error<S::Error>> {
    let allowance = allowance_for_bins(source, witness)?;
    let whole = criterion::<f64, S>(field, source, Subgroup::ClassGroup, witness.support_end(), witness)?;
    Ok(-(whole + allowance).upper())
}

/// At least what the bins change in Q₀.
fn allowance_for_bins<S: NormSource>(source: &mut S, witness: Witness<'_>) -> Result<f64, Error<S::Error>> {
    let Witness::Unconditional { support_end, steps } = witness else { return Err(Error::NotProved) };
    prepare(source, support_end)?;
    if support_end < 2 || bins::end(support_end) != support_end {
        return Err(Error::NotProved);
    }
    let per_unit =
        Ball::<f64>::integer(steps.heights().len() as i128) / Ball::integer(support_end.into()).ln();
    let slope = (per_unit * steps.steepest_change()).upper();
    let peak = Ball::<f64>::integer(steps.correlation(0)).upper();
    Ok(cost_of_rounding(source, support_end) * (peak + slope))
}

/// At least what rounding the norms changes in Q, for each unit of f(0) + max |f′|.
///
/// A norm N is rounded to Ñ < N·(1 + w), and has no higher power in the support. Its term is 4·h(N)·φ(f(log N)), where
/// h(N) = log N/(N + 1) lies between h(Ñ) and h(Ñ)·(1 + w). And log N moves by less than w, while |f| ≤ f(0). So the term moves by
/// less than 4·w·h(Ñ)·(f(0) + max |f′|). The sum of h is taken 1% higher, which is far more than its own rounding.
pub(crate) fn cost_of_rounding(source: &impl NormSource, support_end: u64) -> f64 {
    let mut logs = Logs::default();
    let rounded = source.between(EXACT_NORMS.min(support_end), support_end);
    let total: f64 =
        rounded.map(|ideals| f64::from(ideals.count) * logs.of(ideals.norm) / ideals.norm as f64).sum();
    4.04 * ROUNDING * total
}

/// Proves Q < −`allowance`.
fn verify_with_allowance<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    bound: u64,
    witness: Witness<'_>,
    allowance: f64,
) -> Result<(), Error<S::Error>> {
    let rough = criterion::<f64, S>(field, source, subgroup, bound, witness)? + allowance;
    let proved = rough.is_negative()
        || (!rough.is_positive()
            && (criterion::<Double, S>(field, source, subgroup, bound, witness)? + allowance).is_negative());
    if proved { Ok(()) } else { Err(Error::NotProved) }
}

/// Whether Minkowski's bound is certainly below `bound` + 1, so that `bound` holds with no hypothesis.
pub fn verify_minkowski(field: &Invariants, bound: u64) -> bool {
    bound >= 1 && (field.log_minkowski() - Ball::integer(i128::from(bound) + 1).ln()).is_negative()
}

/// A ball around Q(F,T).
pub fn criterion<T: Float, S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    bound: u64,
    witness: Witness<'_>,
) -> Result<Ball<T>, Error<S::Error>> {
    let support_end = witness.support_end();
    if support_end < 2 || bound == 0 {
        return Err(Error::NotProved);
    }
    prepare(source, support_end)?;
    let length = T::ln_integer(&mut Logs::default(), support_end);
    let sum = PrimeSum { source, support_end, bound, kappa: subgroup.kappa() };
    let primes = match witness {
        Witness::Paper { .. } => sum.of(paper_term(support_end, length)),
        Witness::Steps { steps, .. } | Witness::Unconditional { steps, .. } => {
            sum.of(steps_term(witness.criterion(), steps, length))
        }
        _ => return Err(Error::NotProved),
    };
    Ok(witness.archimedean_term(field) + primes * 2.0)
}

struct PrimeSum<'a, S> {
    source: &'a S,
    support_end: u64,
    bound: u64,
    kappa: f64,
}

impl<S: NormSource> PrimeSum<'_, S> {
    /// `term` maps (q, log q), with q = Nᵐ, to F(log q)/√q and its size.
    ///
    /// log q comes with a relative error of 17ε, and `term` may err by 44ε·size. φ moves no two points
    /// apart, and multiplying by count·log N adds a relative error of 18ε.
    fn of<T: Float>(&self, term: impl FnMut(u64, T) -> (T, f64) + Clone + Sync) -> Ball<T> {
        let (bound, kappa, mut total) = (self.bound, self.kappa, Ball::from(0.0));
        for exponent in 1..=self.support_end.ilog2() {
            let piece = |source: &S, after, through| {
                let (mut term, mut sum, mut total_size, mut logs) =
                    (term.clone(), Sum::default(), 0.0, Logs::default());
                source.between(after, through).for_each(|ideals| {
                    let log = T::ln_integer(&mut logs, ideals.norm);
                    let power = if exponent == 1 { ideals.norm } else { ideals.norm.pow(exponent) };
                    let (value, size) = term(power, log * f64::from(exponent));
                    let hinders = ideals.norm > bound && value > T::from(0.0);
                    let weight = log * f64::from(ideals.count);
                    sum.add(weight * if hinders { value * kappa } else { -value });
                    total_size += weight.approx() * size;
                });
                sum.enclosure().widened(64.0 * T::EPSILON * total_size)
            };
            self.source
                .in_pieces(0, integer_root(self.support_end, exponent), piece, |sum| total = total + sum);
        }
        total
    }
}

/// F(log q)/√q is log q − 2 + 2√x/q up to √x, and L − log q beyond. Either errs by less than 34ε·size.
fn paper_term<T: Float>(support_end: u64, length: T) -> impl Fn(u64, T) -> (T, f64) + Clone {
    let (middle, root) = (support_end.isqrt(), T::from(support_end as f64).sqrt());
    move |power, log| {
        if power > middle {
            return (length - log, length.approx());
        }
        let pole = root * 2.0 / power as f64;
        (log - 2.0 + pole, length.approx() + 2.0 + pole.approx())
    }
}

/// The autocorrelation of the steps is linear between the multiples of δ.
///
/// The position log q/δ is at most M and errs by less than 36ε·M. That moves F by at most 36ε·M·(steepest
/// change) whichever cell it lands in, and the other operations err by less than 44ε·a₀.
fn steps_term<T: Float>(
    criterion: Criterion,
    steps: Steps<'_>,
    length: T,
) -> impl FnMut(u64, T) -> (T, f64) + Clone {
    let cells = steps.heights().len() as f64;
    let size = cells * steps.steepest_change() + steps.correlation(0) as f64;
    let per_unit = T::from(cells) / length;
    let (mut cell, mut start, mut change) = (-1.0, T::from(0.0), T::from(0.0));
    move |power, log| {
        let position = log * per_unit;
        if position < T::from(cell) || position >= T::from(cell + 1.0) {
            cell = libm::floor(position.approx());
            cell -= if position < T::from(cell) { 1.0 } else { 0.0 };
            let (left, right) = (steps.correlation(cell as usize), steps.correlation(cell as usize + 1));
            (start, change) = (T::integer(left), T::integer(right - left));
        }
        let decay = criterion.decay::<T>(power);
        ((start + (position - cell) * change) * decay, size * decay.approx())
    }
}
