//! One share of a long run, which is recorded in the work directory.

use std::sync::Arc;

use classbound_algo::Aim;
use classbound_check::Subject;
use classbound_field::NormTable;
use classbound_relations::easy_base;

use crate::bound::unconditional::{self, Start};
use crate::goal::{Goal, short_start};
use crate::work::{Batches, Descents, Support};
use crate::{Error, Field, Integer, Method, Options, Part, Share, bound, group};

/// The start seldom exceeds its plan by more than one part in this many. The last run does what is missing.
const PLAN_ERROR: u64 = 50;

impl Field {
    /// Does one part of an [unconditional](Options::unconditional) run, and records it in the [work directory](Options::work).
    ///
    /// That is a part of the support of the witness and, unless the method is [`Method::Optimised`], a part of the descent.
    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        let options = &options.unconditional(true);
        options.require_work_directory()?;
        let descents = Descents::open(&self.inner, options)?;
        if self.degree() == 1 {
            return Ok(Share::default());
        } else if options.method == Method::Optimised {
            let mut support = Support::new(&self.inner, options)?;
            let aim = Aim::bound(options.effort.clamp(1, Options::MAX_EFFORT));
            let plan = unconditional::plan(aim, &Subject::of(&self.inner)?, &mut support, options.subgroup)?;
            return support.do_part(plan.support_end, part);
        }

        let field = Arc::clone(group::factored(self, Goal::LeastBound, options)?.field());
        let subject = Subject::of(&field)?;
        let mut start = Start::new(&field, &subject, options)?;
        let plan = start.plan()?;
        let counted = start.support.do_part(plan.support_end, part)?;
        // A short support gives the start itself at once. A long one has other parts, so the descent must go by the plan.
        let top = if counted.ranges == 0 {
            short_start(&Integer::of(&start.establish(Goal::LeastBound)?.statement))?
        } else {
            plan.bound + plan.bound / PLAN_ERROR
        };

        let integers = group::integers(&field, Goal::LeastBound, options)?;
        let base = easy_base(&integers, &mut NormTable::new(&field))?;
        Ok(counted.plus(descents.do_part(&integers, base, top, part)?))
    }

    /// Does one part of the search for [`Self::class_group`] under GRH, and records its relations in the
    /// [work directory](Options::work).
    pub fn work_on_relations(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        self.work_on_batches(Goal::LeastBound, part, &options.unconditional(false))
    }

    pub(super) fn work_on_batches(
        &self,
        goal: Goal,
        part: Part,
        options: &Options<'_>,
    ) -> Result<Share, Error> {
        options.require_work_directory()?;
        Batches::open(&self.inner, options)?;
        let mut factoring = group::factored(self, goal, options)?;
        let field = Arc::clone(factoring.field());
        let subject = Subject::of(&field)?;
        let mut table = bound::table(&field, &subject, &[*options]);
        let (prime, start) = match goal {
            Goal::Rank(prime) => (Some(prime.into()), bound::establish(&subject, &mut table, options)?.1),
            _ => (None, group::start(&field, &subject, &mut table, goal, options)?),
        };
        // Such a field is done at once.
        if !start.statement.assumptions().grh || group::trivial_group(&start.statement, &mut table)?.is_some()
        {
            return Ok(Share::default());
        }

        let integers = group::integers(&field, goal, options)?;
        let done =
            group::search((&integers, &mut table), &start.statement, &mut factoring, options, |search| {
                search.part(prime.as_ref(), part.index(), part.count())
            })?;
        Ok(Share {
            ranges: (done.new + done.recorded) * part.count(),
            proved: done.new,
            recorded: done.recorded,
        })
    }
}
