//! The generating set, as a stream.

use classbound_arith::parallel::Parallel;
use classbound_arith::{Phase, Watch};
use classbound_field::{NormTable, prime_ideals};
use classbound_sieve::{Ideals, MAX_NORM, NormSource};

use crate::input::CheckedModulus;
use crate::{Error, ErrorKind, Field, PrimeIdeal, Report};

/// The range of norms that is worked on at once, in low degree.
const STRETCH: u64 = 1 << 14;

/// The prime ideals up to a bound, by increasing norm. It ends after an error.
#[non_exhaustive]
pub struct Generators<'a> {
    field: &'a Field,
    table: NormTable<'a>,
    report: Report,
    modulus: Option<CheckedModulus>,
    watch: Watch<'a>,
    reached: u64,
    bound: u64,
    ready: std::vec::IntoIter<PrimeIdeal>,
}

impl<'a> Generators<'a> {
    pub(crate) fn new(
        field: &'a Field,
        mut table: NormTable<'a>,
        report: Report,
        modulus: Option<CheckedModulus>,
        watch: Watch<'a>,
    ) -> Result<Self, Error> {
        let Some(bound) = report.bound.value.to_u64().filter(|&bound| bound <= MAX_NORM) else {
            return Err(Error::new(
                ErrorKind::Limit,
                "the bound is above the limit of 10^11, so its ideals cannot be listed",
            ));
        };
        table.report_to(Watch::default(), 0);
        Ok(Self { field, table, report, modulus, watch, reached: 1, bound, ready: Vec::new().into_iter() })
    }

    /// The bound that these ideals go with.
    pub fn report(&self) -> &Report {
        &self.report
    }

    fn next_stretch(&mut self) -> Result<Vec<PrimeIdeal>, Error> {
        let (field, after) = (&self.field.inner, self.reached);
        self.reached =
            self.bound.min(after + (STRETCH / u64::from(self.field.degree() / 8 + 1)).min(after + 64));
        self.watch.report(Phase::Ideals, after, self.bound)?;
        self.table.prepare(self.reached)?;
        // Factoring f finds the ideals, and counting its roots gave their number: the two must agree.
        let checked = |ideals: Ideals| match prime_ideals(field, ideals.norm)? {
            found if found.len() == ideals.count as usize => Ok(found),
            _ => Err(Error::new(
                ErrorKind::Internal,
                format!("two counts of the ideals of norm {} differ", ideals.norm),
            )),
        };
        let norms: Vec<Ideals> = self.table.between(after, self.reached).collect();
        let groups: Vec<Result<Vec<PrimeIdeal>, Error>> = norms.into_iter().par_map(checked);
        let all = groups.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten();
        let Some(checked) = &self.modulus else { return Ok(all.collect()) };

        let (mut outside, multiplier) = (Vec::new(), checked.multiplier());
        for ideal in all {
            if !checked.modulus.excludes_written(&ideal)? {
                outside.push(ideal.with_multiple(&multiplier));
            }
        }
        Ok(outside)
    }
}

impl Iterator for Generators<'_> {
    type Item = Result<PrimeIdeal, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.len() == 0 && self.reached < self.bound {
            match self.next_stretch() {
                Ok(ideals) => self.ready = ideals.into_iter(),
                Err(error) => {
                    self.reached = self.bound;
                    return Some(Err(error));
                }
            }
        }
        self.ready.next().map(Ok)
    }
}
