//! The order that a search works in. It grows whenever a square turns up in the discriminant.

use std::sync::Arc;

use classbound_check::Subject;
use classbound_field::integers::Integers;
use classbound_relations::{Factoring, advice_on_unfactored, cost};

use crate::bound::unconditional::Start;
use crate::goal::{Goal, LARGEST_DEGREE};
use crate::{Error, Field, Options};

/// About the seconds that doing without GRH adds, or why the field is out of reach.
fn seconds_without_grh(
    field: &Arc<classbound_field::Field>,
    goal: Goal,
    options: &Options<'_>,
) -> Result<f64, Error> {
    goal.require_reach(field, options)?;
    // The estimate only sets the effort at factoring.
    if options.unconditional && !field.unfactored().is_empty() {
        Start::new(field, &Subject::of(field)?, options)?.seconds()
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
    // A field that its ring of integers may yet have refused gets no long effort.
    let is_taken = |field: &&Arc<_>| goal.takes(field, options, || cost::seconds_for(field));
    factoring.before_search(
        |field| Some(field).filter(is_taken).and_then(|field| other_seconds(field).ok()),
        options.watch,
    )?;
    other_seconds(factoring.field()).map_err(|error| with_advice(factoring.field(), error))?;
    if goal.needs_exact_order() {
        factoring.completely(options.watch)?;
    }
    Ok(factoring)
}

/// The reduced basis of the order, unless it shows the search to be out of reach.
pub(crate) fn integers(
    field: &Arc<classbound_field::Field>,
    goal: Goal,
    options: &Options<'_>,
) -> Result<Arc<Integers>, Error> {
    let integers = Integers::new(field, options.watch)?;
    goal.require_search(&integers, options).map_err(|error| with_advice(field, error))?;
    Ok(Arc::new(integers))
}

pub(super) fn with_advice(field: &classbound_field::Field, error: Error) -> Error {
    advice_on_unfactored(field)
        .map_or(error.clone(), |advice| Error::new(error.kind(), format!("{error}. But {advice}")))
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
