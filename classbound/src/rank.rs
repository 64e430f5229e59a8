//! The rank of the class group at one prime.

use std::sync::Arc;

use classbound_check::Subject;
use classbound_field::integers::Integers;
use classbound_relations::{Factoring, FoundRank, Search, Written};
use classbound_sieve::is_prime;
use dashu_int::UBig;
use serde::Serialize;

use crate::batches::Batches;
use crate::least::trivial_group;
use crate::reach::Goal;
use crate::search::{self, Established};
use crate::{Bound, Error, ErrorKind, Field, Method, Options, Part, Report, Share, Subgroup};

/// The dimension of the class group modulo its ℓ-th powers. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rank {
    /// ℓ.
    pub prime: u64,
    /// The number of cyclic factors whose order ℓ divides.
    pub rank: u64,
    #[serde(skip)]
    pub(crate) relations: Arc<Written>,
}

impl Rank {
    pub(crate) fn of(proved: &classbound_check::Rank, relations: Arc<Written>) -> Result<Self, Error> {
        let prime = u64::try_from(proved.prime()).map_err(|_| Error::internal("a long prime"))?;
        Ok(Self { prime, rank: proved.rank() as u64, relations })
    }
}

/// The options for the bound that a rank starts from.
fn for_start<'a>(prime: u64, options: &Options<'a>) -> Result<Options<'a>, Error> {
    if !is_prime(prime) {
        return Err(Error::new(ErrorKind::Argument, format!("a rank needs a prime, and {prime} is none")));
    } else if options.unconditional {
        let message = "a rank starts from a bound under GRH; with no hypothesis, prove the whole class group";
        return Err(Error::new(ErrorKind::Argument, message));
    }
    Ok(options.method(Method::Best).subgroup(Subgroup::ClassGroup))
}

impl Field {
    /// Proves the rank of the class group at a prime, beside the bound that the proof starts from.
    ///
    /// That needs neither a determinant nor a factored discriminant. At 2 it reaches far larger fields than
    /// [`Self::class_group`]. The method and the subgroup are ignored.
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
        let mut factoring = self.factored(Goal::Rank(prime), options)?;
        loop {
            let field = Self { inner: Arc::clone(factoring.field()), ..self.clone() };
            if let Some(report) = field.prove_rank(prime.into(), &mut factoring, options)? {
                return Ok(report);
            }
        }
    }

    /// `None` if a larger order has turned up.
    fn prove_rank(
        &self,
        prime: UBig,
        factoring: &mut Factoring,
        options: &Options<'_>,
    ) -> Result<Option<Report>, Error> {
        let store = Batches::open(&self.inner, options)?;
        let subject = Subject::of(&self.inner)?;
        let mut table = self.table(&subject, &[*options]);
        let (method, Established { statement, proof, .. }) =
            search::establish(&subject, &mut table, options)?;
        let ideals = search::count_if_cheap(&subject, &mut table, statement.bound(), &proof)?;
        let report = self.report(&subject, Bound::new(method, &statement, ideals, proof));

        let trivial = trivial_group(&statement, &mut table)?
            .and_then(|group| classbound_check::Rank::of_trivial(&group, &prime));
        let (proved, written) = if let Some(proved) = trivial {
            (proved, Written::default())
        } else {
            let integers = &Arc::new(Integers::new(&self.inner, options.watch)?);
            let store = store.map(|batches| batches.on(integers));
            let store = store.as_ref().map(|store| store as _);
            let search = Search {
                integers,
                table: &mut table,
                generating: &statement,
                factoring,
                store,
                watch: options.watch,
            };
            let Some(FoundRank { rank, ideals, relations }) = search.rank(&prime)? else { return Ok(None) };
            (rank, Written::of(&ideals, &relations))
        };
        Ok(Some(Report { rank: Some(Rank::of(&proved, written.into())?), ..report }))
    }

    /// Does one part of the search for [`Self::rank`], and records its relations in the [work directory](Options::work).
    pub fn work_on_rank(&self, prime: u64, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        self.work_on_batches(Goal::Rank(prime), part, &for_start(prime, options)?)
    }
}
