//! A bound for an order or a modulus. The searches are the field's own, with a larger discriminant and some ideals left out.

use std::sync::Arc;

use classbound_algo::{Search, expected_reach, prove_with};
use classbound_check::Subject;
use classbound_check::ray::{Excluded, Modulus, Outside, RayGenerating};
use classbound_core::{Criterion, Witness};
use classbound_field::{Field, NormTable};
use classbound_sieve::{MAX_NORM, NormSource};

use super::{Failure, from_algo, search_for};
use crate::goal::beyond_every_support;
use crate::input::Question;
use crate::report::Proof;
use crate::work::Support;
use crate::{Bound, Error, Method, Options, Subgroup};

/// The ideals of E up to here give a first idea of the support.
const FIRST_LIMIT: u64 = 64;
/// The support and the cost of E depend on each other. They are made to agree in at most so many searches.
const MOST_SEARCHES: usize = 4;

/// The modulus, and the field with a multiple of its discriminant.
pub(crate) type About<'a> = (&'a Arc<Modulus>, &'a Subject);

/// Norms with the checker's entry for a modulus.
pub(crate) trait RayNorms: NormSource<Error = Error> + Sync + Sized {
    fn outside(&mut self, excluded: &Excluded) -> Outside<'_, Self>;

    fn check(
        &mut self,
        about: About<'_>,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<RayGenerating, Failure>;

    /// The number of ideals outside E, up to a bound within the support.
    fn count_outside(&mut self, excluded: &Excluded, bound: u64) -> u64 {
        let left_out = excluded.ideals().iter().filter(|ideals| ideals.norm <= bound);
        self.count_up_to(bound) - left_out.map(|ideals| u64::from(ideals.count)).sum::<u64>()
    }
}

impl RayNorms for NormTable<'_> {
    fn outside(&mut self, excluded: &Excluded) -> Outside<'_, Self> {
        Outside::new(self, excluded)
    }

    fn check(
        &mut self,
        about: About<'_>,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<RayGenerating, Failure> {
        RayGenerating::by_witness(about, self, subgroup, bound, witness)
    }
}

impl RayNorms for Support<'_> {
    fn outside(&mut self, excluded: &Excluded) -> Outside<'_, Self> {
        Outside::in_bins(self, excluded)
    }

    fn check(
        &mut self,
        about: About<'_>,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<RayGenerating, Failure> {
        self.prepare(witness.support_end()).map_err(Failure::Source)?;
        RayGenerating::by_witness_and_counts(about, self.counts(), subgroup, bound, witness)
    }
}

/// The bound of any method that has a witness.
pub(crate) fn solve(field: &Arc<Field>, about: About<'_>, options: &Options<'_>) -> Result<Bound, Error> {
    options.require_effort()?;
    let method = if options.method == Method::Best { Method::Optimised } else { options.method };
    let search = search_for(&options.method(method)).ok_or_else(|| Question::Bound.refusal())?;
    let first = about.0.excluded(about.1, FIRST_LIMIT, Criterion::Grh, options.watch)?;
    let reach = expected_reach(first.invariants(), search, options.subgroup) as u64;
    if reach > MAX_NORM {
        return Err(Error::limit("primes beyond the limit of 10^11 would be needed"));
    } else if options.unconditional {
        return best_bound(about, &mut Support::new(field, options)?, (method, search), FIRST_LIMIT, options);
    }
    let mut table = NormTable::new(field);
    table.report_to(options.watch, reach);
    best_bound(about, &mut table, (method, search), reach.max(FIRST_LIMIT), options)
}

/// Each search pays for the ideals of E up to a limit. The next one takes the support that it came to as that limit.
fn best_bound<N: RayNorms>(
    about: About<'_>,
    norms: &mut N,
    (method, search): (Method, Search),
    limit: u64,
    options: &Options<'_>,
) -> Result<Bound, Error> {
    let criterion = if options.unconditional { Criterion::Unconditional } else { Criterion::Grh };
    let excluded_up_to = |limit: u64| about.0.excluded(about.1, limit, criterion, options.watch);
    let (mut excluded, mut best) = (excluded_up_to(limit)?, None::<Bound>);

    for searches in 1.. {
        let mut support_end = 0;
        let check = |outside: &mut Outside<'_, N>, bound: u64, witness: Witness<'_>| {
            support_end = support_end.max(witness.support_end());
            outside.source.check(about, options.subgroup, bound, witness)
        };
        let found =
            prove_with(excluded.invariants(), &mut norms.outside(&excluded), search, options.subgroup, check);
        let needed = excluded_up_to(support_end.max(2))?;
        match found {
            Ok((found, statement))
                if best.as_ref().is_none_or(|best| best.value > statement.bound().into()) =>
            {
                best = Some(Bound::of_ray(
                    method,
                    &statement,
                    norms.count_outside(&needed, statement.bound()),
                    found.into(),
                ));
            }
            Ok(_) | Err(Failure::NotProved) => {}
            Err(Failure::TooLarge) if options.unconditional => return Err(beyond_every_support()),
            Err(failure) => return Err(from_algo(failure, || Error::internal("a search for a modulus"))),
        }

        let (paid, owed) = (excluded.ideals().len(), needed.ideals().len());
        match &best {
            Some(_) if paid == owed || searches >= MOST_SEARCHES => break,
            None if paid >= owed => break,
            _ => excluded = needed,
        }
    }
    best.ok_or_else(|| Error::internal("a search whose witness the verifier refuses"))
}

/// Proves the bound of a certificate, with no search. `None` if the witness does not.
pub(crate) fn check(
    about: About<'_>,
    norms: &mut impl RayNorms,
    (subgroup, bound): (Subgroup, u64),
    proof: &Proof,
    witness: Witness<'_>,
) -> Result<Option<Bound>, Error> {
    let statement = match norms.check(about, subgroup, bound, witness) {
        Err(Failure::NotProved) => return Ok(None),
        outcome => outcome.map_err(|failure| from_algo(failure, || Error::internal("a witness")))?,
    };
    let Some(stated) = statement.weakened(bound) else { return Ok(None) };

    let excluded =
        about.0.excluded(about.1, witness.support_end(), witness.criterion(), Default::default())?;
    let is_counted = bound <= witness.support_end();
    let ideals = is_counted.then(|| norms.count_outside(&excluded, bound));
    Ok(Some(Bound { ideals, ..Bound::of_ray(proof.method(bound), &stated, 0, proof.clone()) }))
}
