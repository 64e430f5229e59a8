//! The way from a field to its units, from top to bottom. The files beside it hold the shorter ways.

mod bounds;
mod parts;
mod rank;
mod ray;
mod subfields;

use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::{Generating, Group, Subject};
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_relations::{Factoring, cyclic_generators, easy_base};

use crate::arithmetic::{FieldArithmetic, Kept};
use crate::bound::{self, Established};
use crate::goal::Goal;
use crate::group::{self, Proved};
use crate::input::{Question, Topic};
use crate::work::Descents;
use crate::{Arithmetic, Error, Field, Method, Options, Report, Subgroup};

const HIGH_DEGREE: u32 = 24;

impl Field {
    /// Step 1 factors the discriminant as far as the goal needs, and chooses the order to work in. Its basis may be `known`.
    fn proved_group(
        &self,
        goal: Goal,
        known: Option<&Arc<Integers>>,
        options: &Options<'_>,
    ) -> Result<Proved, Error> {
        group::in_best_order(self, goal, options, |field, factoring| {
            let subject = Subject::of(&field.inner)?;
            let known = known.filter(|integers| Arc::ptr_eq(integers.field(), &field.inner));
            let found = field.group_in_this_order((&subject, known), factoring, goal, options)?;
            Ok(found.map(|(start, group)| Proved { field, subject, start, group }))
        })
    }

    /// Steps 2 to 4. `None` if a larger order has turned up.
    fn group_in_this_order(
        &self,
        (subject, known): (&Subject, Option<&Arc<Integers>>),
        factoring: &mut Factoring,
        goal: Goal,
        options: &Options<'_>,
    ) -> Result<Option<(Established, Group)>, Error> {
        // A work directory that cannot be used is refused before any work is done.
        let descents = Descents::open(&self.inner, options)?.recorded_if(options.unconditional);
        let mut table = bound::table(&self.inner, subject, &[*options]);

        // Step 2: a formula gives a bound to start from. Unless the field is small, a second thread finds its integers meanwhile.
        // In a high degree they take far longer than the bound, which may show that they are not needed.
        let mut find_start = || group::start(&self.inner, subject, &mut table, goal, options);
        let find_integers = || known.cloned().map_or_else(|| group::integers(&self.inner, goal, options), Ok);
        let (start, integers) =
            match group::is_small(subject) || options.unconditional || self.degree() > HIGH_DEGREE {
                true => (find_start(), None),
                false => rayon::join(find_start, || Some(find_integers())),
            };
        let start = start?;
        table.report_to(Watch::default(), 0);
        if goal != Goal::Bnf
            && let Some(trivial) = group::trivial_group(&start.statement, &mut table)?
        {
            return Ok(Some((start, trivial)));
        }

        // Step 3: without GRH that bound is huge, so a descent lowers it.
        let integers = integers.unwrap_or_else(find_integers)?;
        let mut generating = start.statement.clone();
        if !generating.assumptions().grh {
            generating = descents.lower(&integers, &generating, easy_base(&integers, &mut table)?)?;
        }
        if goal == Goal::Bnf {
            generating = widened_for_a_bnf(generating, subject, &mut table)?;
        }

        // Step 4: relations among the ideals up to the bound give the group.
        let found = group::search((&integers, &mut table), &generating, factoring, options, |search| {
            search.class_group(0, goal == Goal::Bnf)
        })?;
        Ok(found.map(|group| (start, group)))
    }

    /// Step 5 finds the least bound, and a generator of each cyclic factor if the goal has those.
    fn group_report(&self, goal: Goal, options: &Options<'_>) -> Result<Report, Error> {
        let proved = self.proved_group(goal, None, options)?;
        if options.narrow {
            let mut arithmetic = FieldArithmetic::new(proved, goal, options.subgroup)?;
            arithmetic.narrow_class_group(options)?;
            return arithmetic.report();
        }
        let generators = (goal == Goal::ClassGroup).then(|| cyclic_generators(&proved.group)).transpose()?;
        let bound = proved.least_bound(generators.as_ref(), proved.written_relations(), options.subgroup)?;
        Ok(Report::new(&proved.field, &proved.subject, bound, &[]))
    }

    /// Proves the class group, with a generator of each cyclic factor, and the least bound. The method is ignored.
    ///
    /// ```
    /// use classbound::{Field, Options};
    ///
    /// let report = Field::parse("x^2 + 21")?.class_group(&Options::new())?;
    /// let group = report.bound.class_group.expect("this report holds the group");
    /// assert_eq!((group.cyclic_orders, report.bound.value), (vec![2.into(), 2.into()], 3.into()));
    /// # Ok::<(), classbound::Error>(())
    /// ```
    pub fn class_group(&self, options: &Options<'_>) -> Result<Report, Error> {
        options.require_fit(Question::ClassGroup)?;
        match Topic::read(self, options)? {
            Topic::Field(field) => field.group_report(Goal::ClassGroup, &options.method(Method::Least)),
            Topic::Ray(field, written) => field.ray_group(&written, options)?.report(),
        }
    }

    /// Step 6 keeps the relations, from which all further answers come.
    pub(crate) fn kept(&self, goal: Goal, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        FieldArithmetic::new(self.proved_group(goal, None, options)?, goal, options.subgroup)
    }

    /// The same for the group that the options ask for.
    pub(crate) fn kept_as_asked(&self, goal: Goal, options: &Options<'_>) -> Result<Kept, Error> {
        Ok(match Topic::read(self, options)? {
            Topic::Field(field) => Kept::Field(field.kept(goal, options)?.into()),
            Topic::Ray(field, written) => Kept::Ray(field.ray_group(&written, options)?.into()),
        })
    }

    /// Proves the class group, and keeps it for further questions. The method is ignored.
    pub fn arithmetic(&self, options: &Options<'_>) -> Result<Arithmetic, Error> {
        self.kept_as_asked(Goal::Arithmetic, options).map(Arithmetic)
    }

    /// The class group, the narrow class group and the units, in one report. For an order, there is no narrow group.
    pub fn units(&self, options: &Options<'_>) -> Result<Report, Error> {
        options.require_fit(Question::Units)?;
        // Step 7: the products of the relations that have no divisor give the units.
        self.kept_as_asked(Goal::Units, options)?.report_with_units(options)
    }

    /// What classbound.gp needs to put a `bnf` together. The two change together, so nothing else should read it.
    #[doc(hidden)]
    pub fn bnf_data(&self, options: &Options<'_>) -> Result<String, Error> {
        options.require_fit(Question::OfTheField("a bnf"))?;
        let options = &options.subgroup(Subgroup::ClassGroup);
        let goal = if self.degree() > 1 { Goal::Bnf } else { Goal::Units };
        self.kept(goal, options)?.bnf_data(options)
    }
}

fn widened_for_a_bnf(
    generating: Generating,
    subject: &Subject,
    table: &mut NormTable<'_>,
) -> Result<Generating, Error> {
    let base = group::base_of_a_bnf(subject, table)?;
    Ok(generating.weakened(&base.into(), Subgroup::ClassGroup).unwrap_or(generating))
}
