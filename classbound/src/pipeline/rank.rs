//! The way from a field to the rank of its class group at one prime.

use std::sync::Arc;

use classbound_check::Subject;
use classbound_relations::{Factoring, FoundRank, Written};
use classbound_sieve::is_prime;

use crate::bound::{self, Established};
use crate::goal::Goal;
use crate::group::{self, trivial_group};
use crate::input::Question;
use crate::work::Batches;
use crate::{Bound, Error, ErrorKind, Field, Method, Options, Part, Rank, Report, Share, Subgroup};

/// The options for the bound that a rank starts from.
fn for_start<'a>(prime: u64, options: &Options<'a>) -> Result<Options<'a>, Error> {
    options.require_fit(Question::RANK)?;
    if !is_prime(prime) {
        return Err(Error::new(ErrorKind::Argument, format!("a rank needs a prime, and {prime} is none")));
    }
    Ok(options.method(Method::Best).subgroup(Subgroup::ClassGroup))
}

impl Field {
    /// Proves the rank of the class group at a prime, beside the bound that the proof starts from.
    ///
    /// That needs neither a determinant nor a factored discriminant. At 2 it reaches far larger fields than
    /// [`Self::class_group`]. The method and the subgroup are ignored.
    ///
    /// [With no hypothesis](Options::unconditional), the descent takes far longer than the whole group, so the report has that too.
    ///
    /// ```
    /// use classbound::{Field, Options};
    ///
    /// let report = Field::parse("x^2 + 3299")?.rank(3, &Options::new())?;
    /// assert_eq!(report.rank.map(|rank| rank.rank), Some(2));
    /// # Ok::<(), classbound::Error>(())
    /// ```
    pub fn rank(&self, prime: u64, options: &Options<'_>) -> Result<Report, Error> {
        let options = &for_start(prime, options)?;
        if options.unconditional {
            let proved = self.proved_group(Goal::LeastBound, None, options)?;
            let rank =
                Rank::of(&classbound_check::Rank::of_group(&proved.group, &prime.into()), Arc::default())?;
            let bound = proved.least_bound(None, proved.written_relations(), options.subgroup)?;
            return Ok(Report {
                rank: Some(rank),
                ..Report::new(&proved.field, &proved.subject, bound, &[])
            });
        }
        group::in_best_order(self, Goal::Rank(prime), options, |field, factoring| {
            field.rank_in_this_order(prime, factoring, options)
        })
    }

    /// `None` if a larger order has turned up.
    fn rank_in_this_order(
        &self,
        prime: u64,
        factoring: &mut Factoring,
        options: &Options<'_>,
    ) -> Result<Option<Report>, Error> {
        // A work directory that cannot be used is refused before any work is done.
        Batches::open(&self.inner, options)?;
        let subject = Subject::of(&self.inner)?;
        let mut table = bound::table(&self.inner, &subject, &[*options]);
        let (method, Established { statement, proof, .. }) = bound::establish(&subject, &mut table, options)?;
        let ideals = bound::count_if_cheap(&subject, &mut table, statement.bound(), &proof)?;
        let report = Report::new(self, &subject, Bound::new(method, &statement, ideals, proof), &[]);

        let trivial = trivial_group(&statement, &mut table)?
            .map(|group| classbound_check::Rank::of_group(&group, &prime.into()));
        let (proved, written) = if let Some(proved) = trivial {
            (proved, Written::default())
        } else {
            let integers = &group::integers(&self.inner, Goal::Rank(prime), options)?;
            let found = group::search((integers, &mut table), &statement, factoring, options, |search| {
                search.rank(&prime.into())
            })?;
            let Some(FoundRank { rank, ideals, relations }) = found else { return Ok(None) };
            (rank, Written::of(&ideals, &relations))
        };
        Ok(Some(Report { rank: Some(Rank::of(&proved, written.into())?), ..report }))
    }

    /// Does one part of the search for [`Self::rank`], and records its relations in the [work directory](Options::work).
    pub fn work_on_rank(&self, prime: u64, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        let options = &for_start(prime, options)?;
        if options.unconditional {
            return self.work_on_part(part, options);
        }
        self.work_on_batches(Goal::Rank(prime), part, options)
    }
}
