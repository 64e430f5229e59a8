//! The order that a search works in. It grows whenever a square turns up in the discriminant.

use std::sync::Arc;

use classbound_check::Subject;
use classbound_relations::{Factoring, advice_on_unfactored};

use crate::bound::unconditional::Start;
use crate::goal::{Goal, LARGEST_DEGREE};
use crate::{Error, Field, Options};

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

/// Factors the discriminant as far as is worth it, and refuses a field that is still out of reach.
pub(crate) fn factored(field: &Field, goal: Goal, options: &Options<'_>) -> Result<Factoring, Error> {
    let mut factoring = Factoring::new(&field.inner);
    let other_seconds = |field: &Arc<_>| seconds_without_grh(field, goal, options);
    if field.degree() > LARGEST_DEGREE {
        other_seconds(&field.inner)?;
    }
    field.refuse_a_product(options.watch)?;
    factoring.before_search(|field| other_seconds(field).ok(), options.watch)?;
    if let Err(error) = other_seconds(factoring.field()) {
        let with_advice = |advice: String| Error::new(error.kind(), format!("{error}. But {advice}"));
        return Err(advice_on_unfactored(factoring.field()).map(with_advice).unwrap_or(error));
    }
    if goal.needs_exact_order() {
        factoring.completely(options.watch)?;
    }
    Ok(factoring)
}

/// Runs `prove` until it succeeds. It gives `None` where a larger order has turned up, and must start again there.
pub(crate) fn in_best_order<T>(
    field: &Field,
    goal: Goal,
    options: &Options<'_>,
    mut prove: impl FnMut(Field, &mut Factoring) -> Result<Option<T>, Error>,
) -> Result<T, Error> {
    let mut factoring = factored(field, goal, options)?;
    loop {
        if let Some(proved) = prove(field.in_order(factoring.field()), &mut factoring)? {
            return Ok(proved);
        }
    }
}
