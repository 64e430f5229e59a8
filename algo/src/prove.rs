//! A search followed by the verifier.

use alloc::vec;
use alloc::vec::Vec;

use classbound_core::{Criterion, Invariants, Steps, Subgroup, Witness};
use classbound_sieve::{MAX_NORM, NormSource};

use crate::steps::{Aim, last_norm, optimised, support_for, t1, unconditional};
use crate::sweep::{bdf_up_to, window_stretch};
use crate::{Candidate, Error, bdf, prepare, t2, t2plus, verify};

/// The largest effort of [`Search::Optimised`].
pub const MAX_EFFORT: u32 = 4;

/// The searches for a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// See [`bdf`].
    Bdf,
    /// See [`t2`].
    T2,
    /// The best steps whose support ends at the first norm above the bound.
    T1,
    /// See [`t2plus`].
    T2Plus,
    /// Steps chosen for the field, with an effort from 1 to [`MAX_EFFORT`]. Never worse than `T2Plus`, `Bdf`
    /// or a lower effort.
    Optimised(u32),
    /// The same with no hypothesis, and a support of at least ten times the bound.
    Unconditional(u32),
    /// The same for the start of a descent, from a support that has been planned.
    #[doc(hidden)]
    BeforeDescent(u64),
}

/// A bound with its witness.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// T.
    pub bound: u64,
    /// x, where the support of the witness ends.
    pub support_end: u64,
    /// The heights of a steps witness, or `None` for the paper's test function.
    pub steps: Option<Vec<i64>>,
    /// Whether it needs GRH.
    pub criterion: Criterion,
}

impl Proof {
    fn paper(found: Candidate) -> Self {
        Self { bound: found.bound, support_end: found.support_end, steps: None, criterion: Criterion::Grh }
    }

    fn triangle(found: Candidate) -> Self {
        Self { steps: Some(vec![1]), ..Self::paper(found) }
    }

    /// `None` for steps that are no witness.
    fn witness(&self) -> Option<Witness<'_>> {
        let support_end = self.support_end;
        Some(match &self.steps {
            None => Witness::Paper { support_end },
            Some(heights) if self.criterion == Criterion::Grh => {
                Witness::Steps { support_end, steps: Steps::new(heights).ok()? }
            }
            Some(heights) => Witness::Unconditional { support_end, steps: Steps::new(heights).ok()? },
        })
    }
}

/// √`t2` is close to log Δ less a few units for each degree.
fn expected_t2(field: &Invariants) -> f64 {
    let log = field.log_discriminant().upper().max(3.0);
    let root = (log - 2.4 * f64::from(field.degree()) - 2.0 * libm::log(log)).max(log / 4.0);
    root * root
}

/// Roughly how far a search will split primes. [`prove`] refuses at once where this passes [`MAX_NORM`].
///
/// With no hypothesis it is 0, since that depends too much on the first primes to tell.
pub fn expected_reach(field: &Invariants, search: Search, subgroup: Subgroup) -> f64 {
    let t2 = expected_t2(field);
    match search {
        // `bdf` solves √x = √t2·(log x)/8, nearly. Its last stride overshoots a little.
        Search::Bdf => 1.03 * (0..3).fold(t2, |x, _| t2 * (libm::log(x) * libm::log(x) / 64.0).max(1.0)),
        Search::T2 => t2 * 1.03,
        Search::T1 => t2 * 1.07,
        Search::T2Plus => t2 * window_stretch(field, subgroup),
        Search::Optimised(effort) => support_for(0.863 * t2, subgroup, effort.clamp(1, MAX_EFFORT))
            .max(t2 * window_stretch(field, subgroup)),
        Search::Unconditional(_) | Search::BeforeDescent(_) => 0.0,
    }
}

/// Searches, and returns only what the verifier has proved.
pub fn prove<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    search: Search,
    subgroup: Subgroup,
) -> Result<Proof, Error<S::Error>> {
    let verifier =
        |source: &mut S, bound: u64, witness: Witness<'_>| verify(field, source, subgroup, bound, witness);
    prove_with(field, source, search, subgroup, verifier).map(|(proof, ())| proof)
}

/// Searches, and returns the best candidate that `verifier` accepts, with what it says of it.
#[doc(hidden)]
pub fn prove_with<S: NormSource, T>(
    field: &Invariants,
    source: &mut S,
    search: Search,
    subgroup: Subgroup,
    mut verifier: impl FnMut(&mut S, u64, Witness<'_>) -> Result<T, Error<S::Error>>,
) -> Result<(Proof, T), Error<S::Error>> {
    if expected_reach(field, search, subgroup) > MAX_NORM as f64 {
        return Err(Error::TooLarge);
    }
    // Threads share one long stretch better than the many short ones of a sweep.
    prepare(source, (0.9 * expected_t2(field)).min(expected_reach(field, search, subgroup)) as u64)?;
    let candidates = match search {
        Search::Bdf => vec![Proof::triangle(bdf(field, source)?)],
        Search::T2 => vec![Proof::paper(t2(field, source)?)],
        Search::T1 => vec![t1(field, source)?],
        Search::T2Plus => vec![Proof::paper(t2plus(field, source, subgroup)?)],
        Search::Unconditional(effort) => {
            let aim = Aim::bound(effort.clamp(1, MAX_EFFORT));
            let support_end = aim.plan(field, source, subgroup)?.support_end;
            vec![unconditional(field, source, subgroup, aim, support_end)?]
        }
        // The ratio matters only to the plan.
        Search::BeforeDescent(support_end) => {
            vec![unconditional(field, source, subgroup, Aim::descent(1), support_end)?]
        }
        Search::Optimised(effort) => {
            ever_better_witnesses(field, source, subgroup, effort.clamp(1, MAX_EFFORT))?
        }
    };
    for candidate in candidates.into_iter().rev() {
        match candidate.witness().map(|witness| verifier(source, candidate.bound, witness)) {
            None | Some(Err(Error::NotProved)) => {}
            Some(outcome) => return outcome.map(|statement| (candidate, statement)),
        }
    }
    Err(Error::NotProved)
}

fn ever_better_witnesses<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    effort: u32,
) -> Result<Vec<Proof>, Error<S::Error>> {
    let paper = Proof::paper(t2plus(field, source, subgroup)?);
    let mut start = bdf_up_to(field, source, paper.bound)?.map_or(paper, Proof::triangle);
    start.bound = last_norm(source, start.bound);
    let mut to_beat = start.bound;
    let mut candidates = vec![start];
    for effort in 1..=effort {
        if let Some(found) = optimised(field, source, subgroup, to_beat, effort)? {
            to_beat = found.bound;
            candidates.push(found);
        }
    }
    Ok(candidates)
}
