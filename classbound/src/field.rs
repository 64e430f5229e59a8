//! A number field, and the runs on it.

use std::str::FromStr;
use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::{Assumptions, Subject};
use classbound_field::{NormTable, Parsed, Polynomial, Settings};
use classbound_sieve::MAX_NORM;
use classbound_text::Naming;
use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use crate::search;
use crate::support::Support;
use crate::{Bound, Error, ErrorKind, Generators, Integer, Method, Options, Report};

const SMALLER_ORDER: &str =
    "The text names an order that is not maximal. The result is for the maximal order.";

/// What is known about a field beforehand.
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct FieldOptions {
    primes: Vec<Integer>,
    hints: Vec<Integer>,
    assume_irreducible: bool,
    narrow: bool,
}

impl FieldOptions {
    /// Nothing is known.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds prime factors of the polynomial's discriminant. Any other number is refused.
    pub fn primes(mut self, primes: impl IntoIterator<Item = Integer>) -> Self {
        self.primes.extend(primes);
        self
    }

    /// Adds numbers that may share factors with the discriminant. Wrong ones do no harm.
    pub fn hints(mut self, hints: impl IntoIterator<Item = Integer>) -> Self {
        self.hints.extend(hints);
        self
    }

    /// Skips the proof of irreducibility. Results then list it among their assumptions.
    pub fn assume_irreducible(self, assume_irreducible: bool) -> Self {
        Self { assume_irreducible, ..self }
    }

    /// Accepts a paste that asks for the narrow class group. Set it where that group will be given.
    pub fn narrow(self, narrow: bool) -> Self {
        Self { narrow, ..self }
    }

    fn settings(&self) -> Result<Settings, Error> {
        let positive = |prime: &Integer| {
            UBig::try_from(prime.0.clone())
                .map_err(|_| Error::new(ErrorKind::Argument, format!("{prime} is not a prime")))
        };
        let mut settings = Settings::default();
        settings.primes = self.primes.iter().map(positive).collect::<Result<_, _>>()?;
        settings.hints = self.hints.iter().map(|hint| (&hint.0).unsigned_abs()).collect();
        settings.assume_irreducible = self.assume_irreducible;
        Ok(settings)
    }
}

/// A number field: a polynomial that is proved irreducible, with its signature and discriminant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    pub(crate) inner: Arc<classbound_field::Field>,
    pub(crate) assumed_irreducible: bool,
    pub(crate) naming: Arc<Naming>,
}

impl Field {
    /// Reads a field as people write it: `x^3 - 2`, `[5, 0, 1]`, `polcyclo(101)`, LaTeX or pasted output.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, &FieldOptions::new())
    }

    /// [`Self::parse`], with what is known beforehand.
    pub fn parse_with(text: &str, options: &FieldOptions) -> Result<Self, Error> {
        Self::parse_watched(text, options, &Options::new())
    }

    /// [`Self::parse_with`], followed by the [watcher](Options::watch) of `watched`.
    pub fn parse_watched(text: &str, options: &FieldOptions, watched: &Options<'_>) -> Result<Self, Error> {
        Self::new(
            classbound_text::parse_for(text, options.narrow || watched.narrow, watched.watch)?,
            &options.settings()?,
            watched.watch,
        )
    }

    /// The field of the polynomial with these coefficients, constant term first.
    pub fn from_coefficients<C: Into<Integer>>(
        coefficients: impl IntoIterator<Item = C>,
        options: &FieldOptions,
    ) -> Result<Self, Error> {
        let polynomial =
            Polynomial::new(coefficients.into_iter().map(|coefficient| coefficient.into().0).collect())?;
        Self::new(polynomial.into(), &options.settings()?, Watch::default())
    }

    pub(crate) fn new(parsed: Parsed, settings: &Settings, watch: Watch<'_>) -> Result<Self, Error> {
        Ok(Self {
            naming: Arc::new(parsed.naming.clone()),
            inner: classbound_field::Field::watched(parsed, settings, watch)?.into(),
            assumed_irreducible: settings.assume_irreducible,
        })
    }

    /// The primitive integer polynomial in `x`, as GP prints it.
    pub fn polynomial(&self) -> String {
        self.inner.polynomial().to_string()
    }

    /// n.
    pub fn degree(&self) -> u32 {
        self.inner.polynomial().degree() as u32
    }

    /// (r₁, r₂).
    pub fn signature(&self) -> (u32, u32) {
        let (real, complex) = self.inner.signature();
        (real as u32, complex as u32)
    }

    /// The discriminant of the best order found: a multiple of the field's.
    pub fn discriminant(&self) -> Integer {
        Integer(self.inner.discriminant())
    }

    /// Whether [`Self::discriminant`] is the field's own: false where a composite factor is left.
    pub fn discriminant_exact(&self) -> bool {
        self.inner.unfactored().is_empty()
    }

    /// Finds a bound and proves it.
    pub fn bound(&self, options: &Options<'_>) -> Result<Report, Error> {
        self.run(&mut self.table(&Subject::of(&self.inner)?, &[*options]), options)
    }

    /// Proves the class group, with a generator of each cyclic factor, and the least bound. The method is ignored.
    ///
    /// ```
    /// use classbound::{Field, Options};
    ///
    /// let report = Field::parse("x^2 + 21")?.class_group(&Options::new())?;
    /// let group = report.bound.class_group.expect("the report holds the group");
    /// assert_eq!((group.cyclic_orders, report.bound.value), (vec![2.into(), 2.into()], 3.into()));
    /// # Ok::<(), classbound::Error>(())
    /// ```
    pub fn class_group(&self, options: &Options<'_>) -> Result<Report, Error> {
        self.bound(&Options { wants_generators: true, ..options.method(Method::Least) })
    }

    /// The results of several methods, in order. Each prime is split once for all of them.
    pub fn compare(
        &self,
        methods: &[Method],
        options: &Options<'_>,
    ) -> Result<Vec<Result<Report, Error>>, Error> {
        let runs: Vec<Options<'_>> = methods.iter().map(|&method| options.method(method)).collect();
        let (mut table, mut reports) = (self.table(&Subject::of(&self.inner)?, &runs), Vec::new());
        for options in &runs {
            match self.run(&mut table, options) {
                Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
                outcome => reports.push(outcome),
            }
        }
        Ok(reports)
    }

    /// Whether [`Method::Optimised`] with no hypothesis takes at most a moment.
    #[doc(hidden)]
    pub fn is_quick_without_grh(&self, options: &Options<'_>) -> Result<bool, Error> {
        crate::unconditional::is_quick(&self.inner, options)
    }

    /// Finds a bound, and yields the prime ideals up to it.
    pub fn generators<'a>(&'a self, options: &Options<'a>) -> Result<Generators<'a>, Error> {
        let mut table = self.table(&Subject::of(&self.inner)?, &[*options]);
        let report = self.run(&mut table, options)?;
        Generators::new(self, table, report, options.watch)
    }

    /// A table that reports its progress towards the furthest of these runs.
    pub(crate) fn table<'a>(&'a self, subject: &Subject, runs: &[Options<'a>]) -> NormTable<'a> {
        let mut table = NormTable::new(&self.inner);
        if let Some(options) = runs.first().filter(|options| options.watch.0.is_some()) {
            let reaches = runs.iter().map(|options| search::reach(subject, options));
            table.report_to(options.watch, reaches.filter(|&reach| reach <= MAX_NORM).max().unwrap_or(0));
        }
        table
    }

    fn run(&self, table: &mut NormTable<'_>, options: &Options<'_>) -> Result<Report, Error> {
        if options.settled()?.method == Method::Least {
            return self.least(options);
        }
        let subject = Subject::of(&self.inner)?;
        if options.unconditional && options.method == Method::Optimised {
            let bound = search::solve(&subject, &mut Support::new(&self.inner, options)?, options)?;
            return Ok(self.report(&subject, bound));
        }
        let bound = self.inner.beside_tests(|| search::solve(&subject, table, options))?;
        // Splitting is trial division too: it may have met a prime of the index.
        match self
            .inner
            .refined(&table.special_primes())?
            .map(|inner| Self { inner: inner.into(), ..self.clone() })
        {
            Some(better) if better.inner.discriminant() != *subject.discriminant() => {
                better.run(table, options)
            }
            Some(better) => Ok(better.report(&subject, bound)),
            None => Ok(self.report(&subject, bound)),
        }
    }

    pub(crate) fn assumes(&self, assumptions: Assumptions) -> Vec<&'static str> {
        let all = [
            ("GRH", assumptions.grh),
            ("irreducible", self.assumed_irreducible),
            ("work files", assumptions.work_files),
        ];
        all.into_iter().filter_map(|(name, holds)| holds.then_some(name)).collect()
    }

    pub(crate) fn report(&self, subject: &Subject, bound: Bound) -> Report {
        let integers =
            |numbers: &[UBig]| numbers.iter().map(|number| Integer(number.clone().into())).collect();

        Report {
            polynomial: self.polynomial(),
            degree: self.degree(),
            signature: self.signature(),
            discriminant_exact: self.discriminant_exact()
                && *subject.discriminant() == self.inner.discriminant(),
            discriminant: Integer(subject.discriminant().clone()),
            log_discriminant: subject.invariants().log_discriminant().midpoint().high(),
            assumes: self.assumes(bound.assumptions),
            bound,
            narrow: None,
            units: None,
            rank: None,
            logs: None,
            primitive_element: self.naming.primitive_element.clone(),
            notes: self.inner.names_smaller_order().then_some(SMALLER_ORDER).into_iter().collect(),
            unfactored: integers(self.inner.unfactored()),
            factors: integers(self.inner.factors()),
        }
    }
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}
