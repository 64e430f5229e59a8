//! The search alone, on the caller's own prime splitting.

use classbound_check::{Generating, Subject};
use classbound_core::Witness;
use classbound_sieve::propositions::most_ideals_of_one_norm;
use classbound_sieve::{Ideals, NormSource, integer_root, primes_between};

use super::{Failure, Norms, reach, solve};
use crate::input::Question;
use crate::{Bound, Error, ErrorKind, Integer, Options, Phase, Subgroup};

/// The range of norms between two reports of progress.
const STRETCH: u64 = 1 << 16;

/// A bound for a field that the caller knows.
///
/// `count(p, f)` is the number of prime ideals of norm p^f. It is asked once for each norm, in increasing
/// order. `discriminant` is the field's, or a multiple of it. **The bound is only as true as these are.**
///
/// ```
/// use classbound::{Options, bound_from_splitting};
///
/// // In Q(i), a prime splits if it is 1 modulo 4.
/// let count = |p: u64, f: u32| Ok(match (p % 4, f) { (2, 1) | (3, 2) => 1, (1, 1) => 2, _ => 0 });
/// let bound = bound_from_splitting(2, 0, &(-4).into(), count, &Options::new())?;
/// assert_eq!(bound.value.to_u64(), Some(1));
/// # Ok::<(), classbound::Error>(())
/// ```
pub fn bound_from_splitting(
    degree: u32,
    real_places: u32,
    discriminant: &Integer,
    count: impl FnMut(u64, u32) -> Result<u32, Error>,
    options: &Options<'_>,
) -> Result<Bound, Error> {
    options.require_fit(Question::OfTheField("a bound from the splitting"))?;
    if degree as usize > classbound_field::MAX_DEGREE {
        return Err(Error::new(
            ErrorKind::Limit,
            format!("the degree is above the limit of {}", classbound_field::MAX_DEGREE),
        ));
    }
    let subject = Subject::described(degree, real_places, discriminant.0.clone())?;
    if subject.invariants().log_minkowski().is_negative() {
        return Err(Error::new(
            ErrorKind::Argument,
            format!("no field of degree {degree} has so small a discriminant"),
        ));
    }
    let expected = reach(&subject, options);
    let report = |reached| options.watch.report(Phase::Splitting, reached, expected);
    solve(&subject, &mut Asked { degree, count, report, known: Vec::new(), limit: 1 }, options)
}

struct Asked<C, K> {
    degree: u32,
    count: C,
    report: K,
    known: Vec<Ideals>,
    limit: u64,
}

impl<C, K> Asked<C, K> {
    fn has_norm(&self, norm: u64) -> bool {
        self.known.binary_search_by_key(&norm, |ideals| ideals.norm).is_ok()
    }
}

impl<C: FnMut(u64, u32) -> Result<u32, Error>, K: Fn(u64) -> Result<(), Error>> NormSource for Asked<C, K> {
    type Error = Error;

    fn prepare(&mut self, limit: u64) -> Result<(), Error> {
        while self.limit < limit {
            let (after, through) = (self.limit, limit.min(self.limit + STRETCH));
            let of_degree = |f: u32| {
                primes_between(integer_root(after, f), integer_root(through, f))
                    .into_iter()
                    .map(move |p| (p.pow(f), p, f))
            };
            let mut powers: Vec<(u64, u64, u32)> =
                (1..=through.ilog2().min(self.degree)).flat_map(of_degree).collect();
            powers.sort_unstable();
            for (norm, prime, residue_degree) in powers {
                let count = (self.count)(prime, residue_degree)?;
                if count > most_ideals_of_one_norm(self.degree, residue_degree) {
                    let message = format!(
                        "a field of degree {} cannot have {count} ideals of norm {norm}",
                        self.degree
                    );
                    return Err(Error::new(ErrorKind::Argument, message));
                }
                // Every prime has an ideal above it, and a search among too few ideals would never end.
                let is_last_chance = residue_degree == self.degree;
                if is_last_chance && count == 0 && !(1..self.degree).any(|f| self.has_norm(prime.pow(f))) {
                    return Err(Error::new(ErrorKind::Argument, format!("there is no ideal above {prime}")));
                }
                self.known.extend((count > 0).then_some(Ideals::new(norm, count)));
            }
            self.limit = through;
            (self.report)(through)?;
        }
        Ok(())
    }

    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
        assert!(through <= self.limit, "the norms up to {through} are not prepared");
        let place = |limit: u64| self.known.partition_point(|ideals| ideals.norm <= limit);
        self.known[place(after.min(through))..place(through)].iter().copied()
    }
}

impl<C: FnMut(u64, u32) -> Result<u32, Error>, K: Fn(u64) -> Result<(), Error>> Norms for Asked<C, K> {
    fn check(
        &mut self,
        subject: &Subject,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Generating, Failure> {
        Generating::by_witness_with_given_norms(subject, self, subgroup, bound, witness)
    }
}
