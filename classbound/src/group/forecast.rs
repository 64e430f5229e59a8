//! How long a group will take in a browser, so that the page can decide whether to start.

use std::sync::Arc;

use classbound_check::Subject;
use classbound_relations::{Factoring, cost};

use super::order::{integers, with_advice};
use super::start::is_trivial_at_once;
use crate::bound::unconditional::Start;
use crate::goal::{Goal, LARGEST_DEGREE, short_start};
use crate::{Error, Field, Options};

/// The costs are for one core with vector instructions. A browser takes about so many times as long, by the kind of work.
const SLOWNESS_OF_SIEVES: f64 = 3.0;
const SLOWNESS_OF_LATTICES: f64 = 15.0;
const SLOWNESS_WITHOUT_GRH: f64 = 40.0;
const LARGEST_SIEVED_DEGREE: usize = 3;
/// A search that costs less is not worth a look at its ring of integers, unless its degree is high.
const LOW_COST: f64 = 0.5;
const HIGH_DEGREE: usize = 24;
/// The units of this rank take a second, and the time grows with the sixth power of the rank.
const RANK_OF_A_SECOND: f64 = 33.0;

/// About the seconds, or the refusal that the run would end in.
pub(crate) fn seconds(field: &Field, goal: Goal, options: &Options<'_>) -> Result<f64, Error> {
    let mut factoring = Factoring::new(&field.inner);
    if field.degree() <= LARGEST_DEGREE {
        factoring.before_search(|_| None, options.watch)?;
    }
    let field = factoring.field();
    goal.require_reach(field, options).map_err(|error| with_advice(field, error))?;

    let subject = Subject::of(field)?;
    let is_trivial = is_trivial_at_once(field, &subject, options)?;
    if is_trivial && !goal.needs_exact_order() {
        return Ok(0.0);
    }
    let descent = if options.unconditional && !is_trivial {
        seconds_of_descent(field, &subject, options)?
    } else {
        0.0
    };
    let degree = field.polynomial().degree();
    let search = match cost::seconds_for(field) {
        low @ ..LOW_COST if degree < HIGH_DEGREE => low,
        _ => cost::seconds_in(&*integers(field, goal, options)?),
    };
    let slowness = if degree <= LARGEST_SIEVED_DEGREE { SLOWNESS_OF_SIEVES } else { SLOWNESS_OF_LATTICES };

    let (real, complex) = field.signature();
    let unit_rank = if goal.needs_exact_order() { real + complex - 1 } else { 0 };
    Ok(SLOWNESS_WITHOUT_GRH * descent
        + slowness * search
        + libm::pow(unit_rank as f64 / RANK_OF_A_SECOND, 6.0))
}

fn seconds_of_descent(
    field: &Arc<classbound_field::Field>,
    subject: &Subject,
    options: &Options<'_>,
) -> Result<f64, Error> {
    let mut start = Start::new(field, subject, options)?;
    short_start(&start.plan()?.bound.into())?;
    start.seconds()
}
