//! From a method to a proved bound, over any source of norms.

mod apriori;
mod generators;
pub(crate) mod ray;
mod splitting;
pub(crate) mod unconditional;
mod zeros;

pub use apriori::{Apriori, Size, apriori};
use classbound_algo::{Search, expected_reach, prove_with, verify_minkowski};
use classbound_check::{Generating, Subject};
use classbound_core::Witness;
use classbound_field::{Field, NormTable};
use classbound_sieve::{MAX_NORM, NormSource};
use dashu_int::UBig;
pub use generators::Generators;
pub use splitting::bound_from_splitting;
pub(crate) use zeros::Zeros;

use crate::goal::beyond_every_support;
use crate::report::Proof;
use crate::work::Support;
use crate::{Bound, Error, ErrorKind, Method, Options, Subgroup};

/// Above this, Zimmert's bound is below Minkowski's in every degree from 3 on.
const CLEARLY_ZIMMERTS: u64 = 1000;

/// Why a search or its verifier gave no bound.
pub(crate) type Failure = classbound_algo::Error<Error>;

/// Norms with the checker's entry for them.
pub(crate) trait Norms: NormSource<Error = Error> {
    fn check(
        &mut self,
        subject: &Subject,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Generating, Failure>;
}

impl Norms for NormTable<'_> {
    fn check(
        &mut self,
        subject: &Subject,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Generating, Failure> {
        Generating::by_witness(subject, self, subgroup, bound, witness)
    }
}

impl Norms for Support<'_> {
    fn check(
        &mut self,
        subject: &Subject,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Generating, Failure> {
        self.prepare(witness.support_end()).map_err(Failure::Source)?;
        Generating::by_witness_and_counts(subject, self.counts(), subgroup, bound, witness)
    }
}

/// The checker's statement, and what a certificate needs to get it again.
#[derive(Clone)]
pub(crate) struct Established {
    pub statement: Generating,
    pub proof: Proof,
    /// What the same witness shows of the zeros, if that was looked at.
    pub zeros: Option<Zeros>,
}

impl Established {
    pub fn new(statement: Generating, proof: Proof) -> Self {
        Self { statement, proof, zeros: None }
    }
}

/// Roughly how far a run will split primes.
fn reach(subject: &Subject, options: &Options<'_>) -> u64 {
    search_for(options)
        .map_or(0, |search| expected_reach(subject.invariants(), search, options.subgroup) as u64)
}

/// A table that reports its progress towards the furthest of these runs.
pub(crate) fn table<'a>(field: &'a Field, subject: &Subject, runs: &[Options<'a>]) -> NormTable<'a> {
    let mut table = NormTable::new(field);
    if let Some(options) = runs.first().filter(|options| options.watch.0.is_some()) {
        let reaches = runs.iter().map(|options| reach(subject, options));
        table.report_to(options.watch, reaches.filter(|&reach| reach <= MAX_NORM).max().unwrap_or(0));
    }
    table
}

/// The bound of any method but [`Method::Least`].
pub(crate) fn solve(
    subject: &Subject,
    norms: &mut impl Norms,
    options: &Options<'_>,
) -> Result<Bound, Error> {
    let (method, Established { statement, proof, .. }) = establish(subject, norms, options)?;
    let statement = statement.weakened(statement.bound(), options.subgroup).unwrap_or(statement);
    let ideals = count_if_cheap(subject, norms, statement.bound(), &proof)?;
    Ok(Bound::new(method, &statement, ideals, proof))
}

/// The statement of a method, and the method that it turned out to need.
pub(crate) fn establish(
    subject: &Subject,
    norms: &mut impl Norms,
    options: &Options<'_>,
) -> Result<(Method, Established), Error> {
    let Options { method, subgroup, .. } = options.settled()?;
    let field = subject.invariants();
    options.require_effort()?;
    if method == Method::Least {
        return Err(Error::new(ErrorKind::Argument, "the least bound needs the field's polynomial"));
    } else if method == Method::Zimmert && field.degree() > 1 {
        return Ok((method, zimmert(subject)?));
    }

    let is_minkowski_better = |bound: u64| method == Method::Best && verify_minkowski(field, bound);
    let Some(search) = search_for(options).filter(|_| field.degree() > 1 && !is_minkowski_better(1)) else {
        return Ok((Method::Minkowski, minkowski(subject)?));
    };
    let found = by_search(subject, norms, search, subgroup)?;
    if u64::try_from(found.statement.bound()).is_ok_and(is_minkowski_better) {
        return Ok((Method::Minkowski, minkowski(subject)?));
    }
    Ok((if method == Method::Best { Method::Optimised } else { method }, found))
}

/// The best witness of a search that the checker accepts.
pub(crate) fn by_search<N: Norms>(
    subject: &Subject,
    norms: &mut N,
    search: Search,
    subgroup: Subgroup,
) -> Result<Established, Error> {
    let check =
        |norms: &mut N, bound: u64, witness: Witness<'_>| norms.check(subject, subgroup, bound, witness);
    match prove_with(subject.invariants(), norms, search, subgroup, check) {
        Ok((found, statement)) => Ok(Established::new(statement, found.into())),
        Err(Failure::TooLarge) if matches!(search, Search::Unconditional(_) | Search::BeforeDescent(_)) => {
            Err(beyond_every_support())
        }
        Err(failure) => {
            Err(from_algo(failure, || Error::internal("a search whose witness the verifier refuses")))
        }
    }
}

pub(crate) fn minkowski(subject: &Subject) -> Result<Established, Error> {
    Ok(Established::new(Generating::by_minkowski(subject)?, Proof::Minkowski))
}

/// The lesser of Zimmert's bound and Minkowski's, with the plainer proof where they tie.
pub(crate) fn zimmert(subject: &Subject) -> Result<Established, Error> {
    let zimmert = Established::new(Generating::by_zimmert(subject), Proof::Zimmert);
    // This spares Minkowski's long digits.
    if subject.invariants().degree() > 2 && *zimmert.statement.bound() > CLEARLY_ZIMMERTS.into() {
        return Ok(zimmert);
    }
    let minkowski = minkowski(subject)?;
    Ok(if minkowski.statement.bound() <= zimmert.statement.bound() { minkowski } else { zimmert })
}

/// The number of ideals up to a bound, unless splitting its primes would take more than a moment.
pub(crate) fn count_if_cheap(
    subject: &Subject,
    norms: &mut impl Norms,
    bound: &UBig,
    proof: &Proof,
) -> Result<Option<u64>, Error> {
    let cheap = (2_000_000_000 / u64::from(subject.invariants().degree()).pow(2)).min(10_000_000);
    match u64::try_from(bound) {
        Ok(1) => Ok(Some(0)),
        Ok(bound) if Some(bound) <= proof.support_end() => Ok(Some(norms.count_up_to(bound))),
        Ok(bound) if bound <= cheap => norms.prepare(bound).map(|()| Some(norms.count_up_to(bound))),
        _ => Ok(None),
    }
}

fn search_for(options: &Options<'_>) -> Option<Search> {
    let effort = options.effort;
    match options.method {
        Method::Optimised if options.unconditional => Some(Search::Unconditional(effort)),
        Method::Best | Method::Least if options.unconditional => None,
        Method::Best | Method::Optimised | Method::Least => Some(Search::Optimised(effort)),
        Method::T2Plus => Some(Search::T2Plus),
        Method::T1 => Some(Search::T1),
        Method::T2 => Some(Search::T2),
        Method::Bdf => Some(Search::Bdf),
        Method::Minkowski | Method::Zimmert | Method::Subfields => None,
    }
}

pub(crate) fn from_algo(failure: Failure, not_proved: impl FnOnce() -> Error) -> Error {
    match failure {
        Failure::Source(error) => error,
        Failure::TooLarge => Error::limit(
            "primes beyond the limit of 10^11 would be needed; `apriori` gives a bound from the size of the discriminant",
        ),
        _ => not_proved(),
    }
}
