//! The way from a field to a bound.

use std::sync::Arc;

use classbound_check::Subject;
use classbound_field::NormTable;

use crate::bound::{self, unconditional};
use crate::goal::Goal;
use crate::input::{Question, Topic};
use crate::work::Support;
use crate::{Error, ErrorKind, Field, Generators, Method, Options, Report};

impl Field {
    /// Finds a bound and proves it.
    pub fn bound(&self, options: &Options<'_>) -> Result<Report, Error> {
        match Topic::read(self, options)? {
            Topic::Field(field) => field.bound_with(&mut field.table(&[*options])?, options),
            Topic::Ray(field, written) => Ok(field.ray_bound(&written, options)?.0),
        }
    }

    /// The results of several methods, in order. Each prime is split once for all of them.
    pub fn compare(
        &self,
        methods: &[Method],
        options: &Options<'_>,
    ) -> Result<Vec<Result<Report, Error>>, Error> {
        options.require_fit(Question::OfTheField("a comparison"))?;
        let runs: Vec<Options<'_>> = methods.iter().map(|&method| options.method(method)).collect();
        let (mut table, mut reports) = (self.table(&runs)?, Vec::new());
        for options in &runs {
            match self.bound_with(&mut table, options) {
                Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
                outcome => reports.push(outcome),
            }
        }
        Ok(reports)
    }

    /// Whether [`Method::Optimised`] with no hypothesis takes at most a moment.
    #[doc(hidden)]
    pub fn is_quick_without_grh(&self, options: &Options<'_>) -> Result<bool, Error> {
        unconditional::is_quick(&self.inner, options)
    }

    /// Finds a bound, and yields the prime ideals up to it.
    pub fn generators<'a>(&'a self, options: &Options<'a>) -> Result<Generators<'a>, Error> {
        let mut table = self.table(&[*options])?;
        let (report, modulus) = match Topic::read(self, options)? {
            Topic::Field(_) => (self.bound_with(&mut table, options)?, None),
            Topic::Ray(field, written) => {
                field.ray_bound(&written, options).map(|(report, modulus)| (report, Some(modulus)))?
            }
        };
        Generators::new(self, table, report, modulus, options.watch)
    }

    fn table<'a>(&'a self, runs: &[Options<'a>]) -> Result<NormTable<'a>, Error> {
        Ok(bound::table(&self.inner, &Subject::of(&self.inner)?, runs))
    }

    fn bound_with(&self, table: &mut NormTable<'_>, options: &Options<'_>) -> Result<Report, Error> {
        if options.settled()?.method == Method::Least {
            return self.group_report(Goal::LeastBound, options);
        }
        let subject = Subject::of(&self.inner)?;
        if options.unconditional && options.method == Method::Optimised {
            let bound = bound::solve(&subject, &mut Support::new(&self.inner, options)?, options)?;
            return Ok(Report::new(self, &subject, bound, &[]));
        }
        let bound = self.inner.beside_tests(|| bound::solve(&subject, table, options))?;

        // Splitting is trial division too: it may have met a prime of the index.
        let better =
            self.inner.refined(&table.special_primes())?.map(|inner| self.in_order(&Arc::new(inner)));
        match better {
            Some(better) if better.inner.discriminant() != *subject.discriminant() => {
                better.bound_with(table, options)
            }
            _ => Ok(Report::new(better.as_ref().unwrap_or(self), &subject, bound, &[])),
        }
    }
}
