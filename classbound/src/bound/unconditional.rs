//! Where a proof with no hypothesis starts: at Minkowski's bound, or at that of a witness whose support is chosen by cost.

use std::sync::Arc;

use classbound_algo::{Aim, Plan, Search};
use classbound_check::Subject;
use classbound_field::Field;
use classbound_relations::cost_of_an_ideal;

use super::{Established, Failure, Zeros, by_search, from_algo, minkowski};
use crate::goal::{Goal, beyond_every_support};
use crate::work::{Support, cost_of_a_prime};
use crate::{Error, Options, Subgroup};

/// A witness takes about this long to find and check, so a shorter descent from Minkowski's bound needs none.
const WITNESS_MICROSECONDS: f64 = 400.0;
/// Where x/T is large, T falls like x to minus this power. So the sum of the two costs is least where the primes take this
/// share of the descent's time.
const ELASTICITY: f64 = 0.6;
/// Beyond this, a witness is always sought. Then the work files of a descent from Zimmert's bound cover the whole range.
const LARGEST_EASY_BOUND: f64 = 2500.0;
/// Below this, T falls so much faster that a longer support pays in every degree.
const LEAST_RATIO: f64 = 16.0;
const LARGEST_RATIO: f64 = 20_000.0;

/// The microseconds for the primes up to a norm, if each takes this many.
pub(crate) fn microseconds_up_to(norm: f64, each: f64) -> f64 {
    each * norm / libm::log(norm.max(3.0))
}

pub(crate) fn plan(
    aim: Aim,
    subject: &Subject,
    support: &mut Support<'_>,
    subgroup: Subgroup,
) -> Result<Plan, Error> {
    aim.plan(subject.invariants(), support, subgroup).map_err(|failure| match failure {
        Failure::TooLarge => beyond_every_support(),
        other => from_algo(other, || Error::internal("a plan for a support")),
    })
}

/// The start of the descent in one field.
pub(crate) struct Start<'a> {
    field: &'a Arc<Field>,
    subject: &'a Subject,
    pub support: Support<'a>,
    plan: Option<Plan>,
}

impl<'a> Start<'a> {
    pub fn new(field: &'a Arc<Field>, subject: &'a Subject, options: &Options<'a>) -> Result<Self, Error> {
        Ok(Self { field, subject, support: Support::new(field, options)?, plan: None })
    }

    fn cost_of_an_ideal(&self) -> f64 {
        cost_of_an_ideal(self.field)
    }

    fn ratio(&self) -> u32 {
        (ELASTICITY * self.cost_of_an_ideal() / cost_of_a_prime(self.field)).clamp(LEAST_RATIO, LARGEST_RATIO)
            as u32
    }

    /// Minkowski's bound, if that is where to start.
    fn easy_minkowski(&self) -> Option<u64> {
        let bound = libm::exp(self.subject.invariants().log_minkowski().upper());
        let is_short = microseconds_up_to(bound, self.cost_of_an_ideal()) < WITNESS_MICROSECONDS;
        (is_short && bound < LARGEST_EASY_BOUND).then_some(bound as u64)
    }

    /// The support, and about the bound. It splits only the first primes.
    pub fn plan(&mut self) -> Result<Plan, Error> {
        let planned = match (self.plan, self.easy_minkowski()) {
            (Some(known), _) => known,
            (None, Some(bound)) => Plan { support_end: 0, bound },
            (None, None) => {
                plan(Aim::descent(self.ratio()), self.subject, &mut self.support, Subgroup::ClassGroup)?
            }
        };
        Ok(*self.plan.insert(planned))
    }

    /// About the microseconds of one core that the support takes, and those of the descent.
    fn costs(&mut self) -> Result<(f64, f64), Error> {
        let Plan { support_end, bound } = self.plan()?;
        let counting = microseconds_up_to(support_end as f64, cost_of_a_prime(self.field));
        Ok((counting, microseconds_up_to(bound as f64, self.cost_of_an_ideal())))
    }

    /// About the seconds of one core that both take.
    pub fn seconds(&mut self) -> Result<f64, Error> {
        self.costs().map(|(counting, descent)| 1e-6 * (counting + descent))
    }

    pub fn establish(mut self, goal: Goal) -> Result<Established, Error> {
        let minkowski = minkowski(self.subject)?;
        if self.easy_minkowski().is_some() {
            return Ok(minkowski);
        }
        let (counting, descent) = self.costs()?;
        self.support.percent_to_follow = (100.0 * descent / counting) as u32;
        let search = Search::BeforeDescent(self.plan()?.support_end);
        let mut witnessed = by_search(self.subject, &mut self.support, search, Subgroup::ClassGroup)?;
        if goal.may_need_units() {
            witnessed.zeros = Zeros::by_witness(&mut self.support, &witnessed.proof)?;
        }
        Ok(if minkowski.statement.bound() <= witnessed.statement.bound() {
            Established { zeros: witnessed.zeros, ..minkowski }
        } else {
            witnessed
        })
    }
}

/// Whether `optimised` with no hypothesis takes at most about a second of one core.
pub(crate) fn is_quick(field: &Arc<Field>, options: &Options<'_>) -> Result<bool, Error> {
    const LARGEST_DEGREE: usize = 100;
    if field.polynomial().degree() > LARGEST_DEGREE {
        return Ok(false);
    }
    let mut support = Support::new(field, options)?;
    let found = Aim::bound(options.effort.clamp(1, Options::MAX_EFFORT)).plan(
        Subject::of(field)?.invariants(),
        &mut support,
        options.subgroup,
    );
    match found {
        Ok(plan) => Ok(microseconds_up_to(plan.support_end as f64, cost_of_a_prime(field)) < 1e6),
        Err(Failure::Source(error)) => Err(error),
        Err(_) => Ok(false),
    }
}
