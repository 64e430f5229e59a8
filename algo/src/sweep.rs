//! `bdf`, `t2` and `t2plus`: one sweep over the support end x, in constant memory.
//!
//! Running sums over the norms give each inequality in constant time at any x. As a function of L = log x,
//! each is a concave function plus a part that bends upwards by a known amount. So its values at the two ends
//! of a stretch bound it in between, and the sweep takes long strides where no x can succeed and single steps
//! only around a change of sign. The result is that of trying every integer.

use core::f64::consts::{FRAC_PI_2, LN_2, PI};

use classbound_core::constants::{CATALAN, GAMMA_PLUS_LN_2PI, GAMMA_PLUS_LN_8PI};
use classbound_core::{Double, Invariants, Logs, Subgroup};
use classbound_sieve::{Ideals, NormSource};

use crate::{Error, prepare};

/// A bound that a search believes in. It is proved once it has passed [`verify`](crate::verify).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// T.
    pub bound: u64,
    /// x, where the support of the witness ends.
    pub support_end: u64,
}

/// The least x ≥ 2 that passes the test of Belabas, Diaz y Diaz and Friedman. The witness is a single step.
pub fn bdf<S: NormSource>(field: &Invariants, source: &mut S) -> Result<Candidate, Error<S::Error>> {
    bdf_up_to(field, source, u64::MAX)?.ok_or(Error::TooLarge)
}

pub(crate) fn bdf_up_to<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    limit: u64,
) -> Result<Option<Candidate>, Error<S::Error>> {
    let found = first_negative(source, Triangle::new(field), limit)?;
    Ok(found.map(|state| Candidate { bound: state.end, support_end: state.end }))
}

/// The least x ≥ 2 with D(x) < 0 in Corollary 1. The witness is the paper's.
pub fn t2<S: NormSource>(field: &Invariants, source: &mut S) -> Result<Candidate, Error<S::Error>> {
    let state = first_negative(source, Corollary::new(field), u64::MAX)?.ok_or(Error::TooLarge)?;
    Ok(Candidate { bound: state.end, support_end: state.end })
}

/// The last x that [`t2plus`] tries.
///
/// For large fields the best x tends to 1.18·`t2`, or 1.27·`t2` for squares, and for the smallest it reaches
/// 7·`t2`. On 240,000 fields of degree up to 900, a much wider window finds no smaller bound.
pub fn window_end(field: &Invariants, subgroup: Subgroup, t2: u64) -> u64 {
    (t2 as f64 * window_stretch(field, subgroup)) as u64 + 80
}

pub(crate) fn window_stretch(field: &Invariants, subgroup: Subgroup) -> f64 {
    let (limit, log) =
        (if subgroup == Subgroup::Squares { 1.29 } else { 1.2 }, field.log_discriminant().upper().max(1.0));
    limit + 2.0 / libm::sqrt(log) + 64.0 / log
}

/// The paper's algorithm: the least T for which some x has T ≤ x < T² and D(x) + (1 + κ)·S(T,x) < 0.
pub fn t2plus<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
) -> Result<Candidate, Error<S::Error>> {
    // No x below t2 can succeed, since S is never negative.
    let mut here = first_negative(source, Corollary::new(field), u64::MAX)?.ok_or(Error::TooLarge)?;
    let last = window_end(field, subgroup, here.end);
    let mut best = Best::at(&here, source, 1.0 + subgroup.kappa());
    best.improve(&here, source);
    let mut stride = longest_stride(here.end) / 4 + 1;
    loop {
        // A smaller T must still have x < T².
        let last = last.min((best.candidate.bound - 1).saturating_pow(2).saturating_sub(1));
        if here.end >= last {
            return Ok(best.candidate);
        }
        let end = (here.end + stride).min(last);
        prepare(source, last)?;
        let next = here.advanced(source, end);
        best.improve(&next, source);
        let bend = here.bend(&next) + (best.tail_weight - 1.0) * (next.logs - here.logs).high();
        if end == here.end + 1
            || stays_positive(best.challenge(&here), best.challenge(&next), bend, &here, &next)
        {
            (here, stride) = (next, (2 * stride).min(longest_stride(end)));
        } else {
            stride = (end - here.end) / 2;
        }
    }
}

/// Primes split past the goal are wasted, so the strides shrink to a sixteenth as the primes grow costly.
fn longest_stride(end: u64) -> u64 {
    (end / 16).max(end.min(256))
}

/// An inequality whose left side is known from running sums.
trait Running: Copy {
    fn end(&self) -> u64;
    fn length(&self) -> f64;
    fn value(&self) -> f64;
    fn advanced(&self, source: &impl NormSource, end: u64) -> Self;
    /// At least the total rise of the slope, with respect to L, on the way to `next`.
    fn bend(&self, next: &Self) -> f64;
}

/// A function whose slope rises by at most `bend` lies above its chord less bend·ΔL·t(1 − t).
fn stays_positive<R: Running>(left: f64, right: f64, bend: f64, from: &R, to: &R) -> bool {
    let (sag, drop) = (bend * (to.length() - from.length()), (left - right).abs());
    let dip = if sag > drop { (sag - drop) * (sag - drop) / (4.0 * sag) } else { 0.0 };
    left.min(right) >= dip
}

fn first_negative<R: Running, S: NormSource>(
    source: &mut S,
    mut here: R,
    limit: u64,
) -> Result<Option<R>, Error<S::Error>> {
    let (mut stride, mut known_negative) = (1, u64::MAX);
    while here.end() < limit {
        let end = (here.end() + stride.min((known_negative - here.end()).div_ceil(2))).min(limit);
        prepare(source, end)?;
        let next = here.advanced(source, end);
        let single = end == here.end() + 1;
        if next.value() < 0.0 {
            if single {
                return Ok(Some(next));
            }
            known_negative = end;
        } else if single || stays_positive(here.value(), next.value(), here.bend(&next), &here, &next) {
            (here, stride) = (next, (4 * stride).min(longest_stride(end)));
            // Rounding can differ between two ways to the same x.
            known_negative = known_negative.max(end + 1);
        } else {
            stride = (end - here.end()) / 2;
        }
    }
    Ok(None)
}

/// Calls `visit` with (log N, count, m, Nᵐ) for the powers in (`after`, `through`] with m ≥ `least_exponent`.
fn for_each_power(
    source: &impl NormSource,
    (after, through): (u64, u64),
    least_exponent: u32,
    mut visit: impl FnMut(f64, f64, f64, f64),
) {
    if after >= through {
        return;
    }
    let last = if least_exponent == 1 { through } else { through.isqrt() };
    for Ideals { norm, count, .. } in source.between(0, last) {
        let (mut exponent, mut power) = (least_exponent, norm.pow(least_exponent));
        while power <= through {
            if power > after {
                visit(libm::log(norm as f64), count.into(), exponent.into(), power as f64);
            }
            (exponent, power) = (exponent + 1, power.saturating_mul(norm));
        }
    }
}

/// Σ w·log N and Σ w·log²N over a range of norms, w being the count times `weight`(N).
fn log_moments<S: NormSource>(
    source: &S,
    after: u64,
    through: u64,
    weight: impl Fn(u64) -> f64 + Sync,
) -> [Double; 2] {
    let run = |source: &S, after, through| {
        let mut logs = Logs::default();
        source.between(after, through).fold((0.0, 0.0), |run, ideals| {
            let log = logs.of(ideals.norm);
            let term = f64::from(ideals.count) * weight(ideals.norm) * log;
            (run.0 + term, run.1 + term * log)
        })
    };
    // Short runs in f64, added up in double-double, keep the rounding error from growing with the range.
    let mut totals = [Double::default(); 2];
    source.in_pieces(after, through, run, |run| totals = [totals[0] + run.0, totals[1] + run.1]);
    totals
}

/// L times the left side of the `bdf` inequality: slope·L + offset, both changing at each ideal power.
#[derive(Clone, Copy)]
struct Triangle {
    end: u64,
    length: f64,
    slope: Double,
    offset: Double,
}

impl Triangle {
    fn new(field: &Invariants) -> Self {
        let (n, r1) = (f64::from(field.degree()), f64::from(field.real_places()));
        let slope = field.log_discriminant().midpoint() - GAMMA_PLUS_LN_8PI * n - r1 * FRAC_PI_2;
        Self { end: 1, length: 0.0, slope, offset: CATALAN * (4.0 * r1) + n * PI * PI / 2.0 }
    }
}

impl Running for Triangle {
    fn end(&self) -> u64 {
        self.end
    }
    fn length(&self) -> f64 {
        self.length
    }
    fn value(&self) -> f64 {
        (self.slope * self.length + self.offset).high()
    }
    fn advanced(&self, source: &impl NormSource, end: u64) -> Self {
        let [mut first, mut second] =
            log_moments(source, self.end, end, |norm| 1.0 / libm::sqrt(norm as i64 as f64));
        for_each_power(source, (self.end, end), 2, |log, count, exponent, power| {
            let term = count * log / libm::sqrt(power);
            (first, second) = (first + term, second + term * exponent * log);
        });
        Self {
            end,
            length: libm::log(end as f64),
            slope: self.slope - first * 2.0,
            offset: self.offset + second * 2.0,
        }
    }
    fn bend(&self, _: &Self) -> f64 {
        0.0
    }
}

/// D(x) of Corollary 1.
#[derive(Clone, Copy, Default)]
struct Corollary {
    degree: f64,
    real_places: f64,
    log_discriminant: f64,
    end: u64,
    length: f64,
    value: f64,
    /// Σ log N and Σ log²N over N ≤ x.
    logs: Double,
    squared_logs: Double,
    /// Every other term is constant + per_length·L + per_root·√x.
    constant: f64,
    per_length: f64,
    per_root: f64,
}

impl Corollary {
    fn new(field: &Invariants) -> Self {
        Self {
            degree: field.degree().into(),
            real_places: field.real_places().into(),
            log_discriminant: field.log_discriminant().midpoint().high(),
            end: 1,
            ..Self::default()
        }
    }
}

impl Running for Corollary {
    fn end(&self) -> u64 {
        self.end
    }
    fn length(&self) -> f64 {
        self.length
    }
    fn value(&self) -> f64 {
        self.value
    }

    fn advanced(&self, source: &impl NormSource, end: u64) -> Self {
        let [first, second] = log_moments(source, self.end, end, |_| 1.0);
        let (length, root) = (libm::log(end as f64), libm::sqrt(end as f64));
        let mut next =
            Self { end, length, logs: self.logs + first, squared_logs: self.squared_logs + second, ..*self };
        for_each_power(source, (self.end, end), 2, |log, count, exponent, _| {
            next.per_length -= count * log;
            next.constant += count * log * exponent * log;
        });
        // A power that falls below √x trades its weight log(x/Nᵐ) for m·log N − 2 + 2√x/Nᵐ.
        for_each_power(source, (self.end.isqrt(), end.isqrt()), 1, |log, count, exponent, power| {
            next.per_length += count * log;
            next.constant -= 2.0 * count * log * (exponent * log - 1.0);
            next.per_root -= 2.0 * count * log / power;
        });
        let per_place = GAMMA_PLUS_LN_2PI.high() + libm::log1p(-1.0 / root);
        let smooth = (root - 1.0)
            * (self.log_discriminant - self.degree * per_place - self.real_places * LN_2)
            - length * (length - 4.0) * (self.degree + self.real_places) / 8.0;
        let rest = smooth + next.constant + next.per_length * length + next.per_root * root;
        next.value = (next.squared_logs - next.logs * length + rest).high();
        next
    }

    /// Only the term √x·log Δ is not concave.
    fn bend(&self, next: &Self) -> f64 {
        self.log_discriminant * (libm::sqrt(next.end as f64) - libm::sqrt(self.end as f64)) / 2.0
    }
}

/// The least bound so far, with Σ log N and Σ log²N over the norms below it.
struct Best {
    candidate: Candidate,
    tail_weight: f64,
    logs: Double,
    squared_logs: Double,
}

impl Best {
    fn at(state: &Corollary, source: &impl NormSource, tail_weight: f64) -> Self {
        let [first, second] = log_moments(source, state.end - 1, state.end, |_| 1.0);
        let candidate = Candidate { bound: state.end, support_end: state.end };
        Self { candidate, tail_weight, logs: state.logs - first, squared_logs: state.squared_logs - second }
    }

    /// D(x) + (1 + κ)·S(T − 1, x): negative if this x does better than the best.
    fn challenge(&self, state: &Corollary) -> f64 {
        let tail = (state.logs - self.logs) * state.length - (state.squared_logs - self.squared_logs);
        state.value + self.tail_weight * tail.high()
    }

    /// Lowers the bound as far as this x allows. Sources only run forwards, so it tries whole stretches.
    fn improve(&mut self, state: &Corollary, source: &impl NormSource) {
        let least = state.end.isqrt() + 1;
        if self.candidate.bound <= least || self.challenge(state) >= 0.0 {
            return;
        }
        // Throughout, this x proves T − 1, so the answer is T − 1 once no stretch below can be given up.
        let (mut stretch, mut growing) = (1, true);
        while stretch > 0 && self.candidate.bound - 1 > least {
            let bound = self.candidate.bound.saturating_sub(stretch).max(least + 1);
            let trial = self.lowered(source, bound);
            if trial.challenge(state) < 0.0 {
                *self = trial;
            } else {
                growing = false;
            }
            stretch = if growing { 2 * stretch } else { stretch / 2 };
        }
        *self = self.lowered(source, self.candidate.bound - 1);
        self.candidate.support_end = state.end;
    }

    fn lowered(&self, source: &impl NormSource, bound: u64) -> Self {
        let [first, second] = log_moments(source, bound - 1, self.candidate.bound - 1, |_| 1.0);
        let candidate = Candidate { bound, ..self.candidate };
        Self { candidate, logs: self.logs - first, squared_logs: self.squared_logs - second, ..*self }
    }
}
