//! The steps from a field to its class group: factoring, a bound to start from, a descent, and relations.

use std::sync::Arc;

use classbound_algo::Aim;
use classbound_arith::Watch;
use classbound_check::{Generating, Group, Subject};
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_relations::{Factoring, Search, advice_on_unfactored, cyclic_generators, easy_base};
use classbound_sieve::MAX_NORM;

use crate::arithmetic::base_limit;
use crate::batches::Batches;
use crate::class_group::{least_bound, written_relations};
use crate::descent::Descents;
use crate::reach::{Goal, LARGEST_DEGREE};
use crate::search::{self, Established};
use crate::support::Support;
use crate::unconditional::{self, Start};
use crate::{Arithmetic, Error, ErrorKind, Field, Integer, Method, Options, Part, Report, Share, Subgroup};

const SMALL_LOG_DISCRIMINANT: f64 = 40.0;
/// Where Zimmert's bound is at most this, doing without GRH adds about a millisecond.
const FREE_DESCENT: u64 = 2000;
/// The start seldom exceeds its plan by more than one part in this many. The last run does what is missing.
const PLAN_ERROR: u64 = 50;
/// Up to this bound it is worth looking whether there are any ideals at all.
const MAY_BE_TRIVIAL: u64 = 100;

/// A bound that a descent can start from.
pub(crate) fn short_start(start: &Integer) -> Result<u64, Error> {
    start.to_u64().filter(|&start| start <= MAX_NORM).ok_or_else(|| {
        let size = start.ln().exp();
        Error::limit(format!(
            "a descent is limited to 10^11, and this one would start from {size:.1e}; the default method of `bound` still gives generators, under GRH"
        ))
    })
}

/// The trivial group, if no ideal is needed to generate.
pub(crate) fn trivial_group(start: &Generating, table: &mut NormTable<'_>) -> Result<Option<Group>, Error> {
    if *start.bound() > MAY_BE_TRIVIAL.into() { Ok(None) } else { Group::trivial(start, table) }
}

/// The bound to start from: one with no hypothesis if that is asked for or costs next to nothing.
pub(crate) fn start(
    field: &Arc<classbound_field::Field>,
    subject: &Subject,
    table: &mut NormTable<'_>,
    options: &Options<'_>,
) -> Result<Established, Error> {
    // A `bnf` has no place to say that it needs no GRH.
    if options.unconditional || !options.is_for_pari && is_free_of_grh(subject)? {
        return Start::new(field, subject, options)?.establish();
    }
    // On a tiny field, a better bound costs more than it saves.
    let method =
        if is_small(subject) && subject.invariants().degree() < 4 { Method::T2Plus } else { Method::Best };
    Ok(search::establish(subject, table, &options.method(method).subgroup(Subgroup::ClassGroup))?.1)
}

/// Zimmert's bound only measures the field here. No proof rests on it.
fn is_free_of_grh(subject: &Subject) -> Result<bool, Error> {
    Ok(*search::zimmert(subject)?.statement.bound() <= FREE_DESCENT.into())
}

fn is_small(subject: &Subject) -> bool {
    subject.invariants().log_discriminant().upper() < SMALL_LOG_DISCRIMINANT
}

/// About the seconds that doing without GRH adds, or why the field is out of reach.
fn seconds_without_grh(
    field: &Arc<classbound_field::Field>,
    goal: Goal,
    options: &Options<'_>,
) -> Result<f64, Error> {
    let subject = Subject::of(field)?;
    goal.require_reach(&subject)?;
    // The estimate only sets the effort at factoring.
    if options.unconditional && !field.unfactored().is_empty() {
        Start::new(field, &subject, options)?.seconds()
    } else {
        Ok(0.0)
    }
}

impl Field {
    /// Factors the discriminant as far as is worth it, and refuses a field that is still out of reach.
    pub(crate) fn factored(&self, goal: Goal, options: &Options<'_>) -> Result<Factoring, Error> {
        let mut factoring = Factoring::new(&self.inner);
        let other_seconds = |field: &Arc<_>| seconds_without_grh(field, goal, options);
        if self.degree() > LARGEST_DEGREE {
            other_seconds(&self.inner)?;
        }
        factoring.before_search(|field| other_seconds(field).ok(), options.watch)?;
        match (other_seconds(factoring.field()), advice_on_unfactored(factoring.field())) {
            (Ok(_), _) => Ok(factoring),
            (Err(error), Some(advice)) => Err(Error::new(error.kind(), format!("{error}. But {advice}"))),
            (Err(error), None) => Err(error),
        }
    }

    /// The least bound, with the class group.
    pub(crate) fn least(&self, options: &Options<'_>) -> Result<Report, Error> {
        let (field, subject, start, group) = self.proved_group(options)?;
        if options.narrow {
            let mut arithmetic = Arithmetic::new(field, subject, options.subgroup, start, group)?;
            arithmetic.narrow_class_group(options)?;
            return arithmetic.report();
        }
        let generators = options.wants_generators.then(|| cyclic_generators(&group)).transpose()?;
        let bound =
            least_bound(&start, &group, generators.as_ref(), written_relations(&group), options.subgroup)?;
        Ok(field.report(&subject, bound))
    }

    /// The class group and its start, with the field in the best order that has turned up.
    pub(crate) fn proved_group(
        &self,
        options: &Options<'_>,
    ) -> Result<(Self, Subject, Established, Group), Error> {
        let mut factoring = self.factored(Goal::Group, options)?;
        if options.wants_exact_order {
            factoring.completely(options.watch)?;
        }
        loop {
            let field = Self { inner: Arc::clone(factoring.field()), ..self.clone() };
            let subject = Subject::of(&field.inner)?;
            if let Some((start, group)) = field.prove_group(&subject, &mut factoring, options)? {
                return Ok((field, subject, start, group));
            }
        }
    }

    /// `None` if a larger order has turned up.
    fn prove_group(
        &self,
        subject: &Subject,
        factoring: &mut Factoring,
        options: &Options<'_>,
    ) -> Result<Option<(Established, Group)>, Error> {
        let descents = Descents::open(&self.inner, options)?;
        let mut table = self.table(subject, &[*options]);
        let integers = || Integers::new(&self.inner, options.watch).map(Arc::new);
        // A small field may need no integers. For any other, a second thread finds them meanwhile.
        let (start, early) = if is_small(subject) || options.unconditional {
            (start(&self.inner, subject, &mut table, options), None)
        } else {
            rayon::join(|| start(&self.inner, subject, &mut table, options), || Some(integers()))
        };
        let start = start?;
        table.report_to(Watch::default(), 0);
        if !options.is_for_pari
            && let Some(group) = trivial_group(&start.statement, &mut table)?
        {
            return Ok(Some((start, group)));
        }

        let integers = early.unwrap_or_else(integers)?;
        let mut generating = start.statement.clone();
        if !generating.assumptions().grh {
            // An ideal that resists joins the base.
            generating = descents.lower(&integers, &generating, easy_base(&integers, &mut table)?)?;
        }
        if options.is_for_pari {
            let limit = base_limit(subject, &mut table)?;
            generating = generating.weakened(&limit.into(), Subgroup::ClassGroup).unwrap_or(generating);
        }
        // A field that is done without GRH unasked has nothing to record.
        let store = Batches::open(&self.inner, options)?
            .filter(|_| generating.assumptions().grh)
            .map(|batches| batches.on(&integers));
        let store = store.as_ref().map(|store| store as _);
        let search = Search {
            integers: &integers,
            table: &mut table,
            generating: &generating,
            factoring,
            store,
            watch: options.watch,
        };
        Ok(search.class_group(0, options.is_for_pari)?.map(|group| (start, group)))
    }

    /// Does one part of an [unconditional](Options::unconditional) run, and records it in the [work directory](Options::work).
    ///
    /// That is a part of the support of the witness and, unless the method is [`Method::Optimised`], a part of the descent.
    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        let options = &options.unconditional(true);
        require_work_directory(options)?;
        let descents = Descents::open(&self.inner, options)?;
        if self.degree() == 1 {
            return Ok(Share::default());
        } else if options.method == Method::Optimised {
            let mut support = Support::new(&self.inner, options)?;
            let aim = Aim::bound(options.effort.clamp(1, Options::MAX_EFFORT));
            let plan = unconditional::plan(aim, &Subject::of(&self.inner)?, &mut support, options.subgroup)?;
            return support.do_part(plan.support_end, part);
        }

        let field = Arc::clone(self.factored(Goal::Group, options)?.field());
        let subject = Subject::of(&field)?;
        let mut start = Start::new(&field, &subject, options)?;
        let plan = start.plan()?;
        let counted = start.support.do_part(plan.support_end, part)?;
        // A short support gives the start itself at once. A long one has other parts, so the descent must go by the plan.
        let top = if counted.ranges == 0 {
            short_start(&Integer::of(&start.establish()?.statement))?
        } else {
            plan.bound + plan.bound / PLAN_ERROR
        };

        let integers = Arc::new(Integers::new(&field, options.watch)?);
        let base = easy_base(&integers, &mut NormTable::new(&field))?;
        Ok(counted.plus(descents.do_part(&integers, base, top, part)?))
    }
}

pub(crate) fn require_work_directory(options: &Options<'_>) -> Result<(), Error> {
    options.work.map(drop).ok_or_else(|| Error::new(ErrorKind::Argument, "a part needs a work directory"))
}
