//! The bound that a proof of the class group starts from.

use std::sync::Arc;

use classbound_check::{Generating, Group, Subject};
use classbound_core::Criterion;
use classbound_field::{Field, NormTable};
use classbound_relations::with_enough_ideals;

use crate::bound::unconditional::Start;
use crate::bound::{self, Established, establish, zimmert};
use crate::goal::Goal;
use crate::report::Proof;
use crate::{Error, Method, Options, Subgroup};

const SMALL_LOG_DISCRIMINANT: f64 = 40.0;
/// Where Zimmert's bound is at most this, doing without GRH adds about a millisecond.
const FREE_DESCENT: u64 = 2000;
/// The support of a triangle that is tried from this degree on, below this logarithm of the root discriminant.
const SHORT_TRIANGLE: u64 = 16;
const LEAST_DEGREE_FOR_A_TRIANGLE: u32 = 4;
const LOG_ROOT_DISCRIMINANT_FOR_A_TRIANGLE: f64 = 2.3;
/// Up to this bound it is worth looking whether there are any ideals at all.
const MAY_BE_TRIVIAL: u64 = 100;
/// In the smallest fields, the base of a `bnf` reaches this far at least.
const LEAST_BASE: u64 = 20;
/// Beyond this base, the size of a `bnf` matters more than the time of `bnfisprincipal`.
const SMALL_BASE: u64 = 500;

/// One with no hypothesis if that is asked for, or costs next to nothing.
pub(crate) fn start(
    field: &Arc<Field>,
    subject: &Subject,
    table: &mut NormTable<'_>,
    goal: Goal,
    options: &Options<'_>,
) -> Result<Established, Error> {
    // A `bnf` has no place to say that it needs no GRH.
    if options.unconditional || goal != Goal::Bnf && is_free_of_grh(subject)? {
        return match by_short_triangle(subject, table) {
            Some(trivial) => Ok(trivial),
            None => Start::new(field, subject, options)?.establish(goal),
        };
    }
    // On a tiny field, a better bound costs more than it saves.
    let method =
        if is_small(subject) && subject.invariants().degree() < 4 { Method::T2Plus } else { Method::Best };
    Ok(establish(subject, table, &options.method(method).subgroup(Subgroup::ClassGroup))?.1)
}

/// In the smallest fields of each degree, one fixed witness proves the bound 1 in microseconds, and so spares all relations.
fn by_short_triangle(subject: &Subject, table: &mut NormTable<'_>) -> Option<Established> {
    let field = subject.invariants();
    let is_promising = field.degree() >= LEAST_DEGREE_FOR_A_TRIANGLE
        && field.log_discriminant().upper()
            < LOG_ROOT_DISCRIMINANT_FOR_A_TRIANGLE * f64::from(field.degree());
    if !is_promising {
        return None;
    }
    let proof =
        Proof::Steps { support_end: SHORT_TRIANGLE, heights: vec![1], criterion: Criterion::Unconditional };
    let statement =
        Generating::by_witness(subject, table, Subgroup::ClassGroup, 1, proof.witness().ok()??).ok()?;
    Some(Established::new(statement, proof))
}

/// Whether a bound that costs next to nothing leaves no ideal.
pub(super) fn is_trivial_at_once(
    field: &Arc<Field>,
    subject: &Subject,
    options: &Options<'_>,
) -> Result<bool, Error> {
    let table = &mut bound::table(field, subject, &[*options]);
    if options.unconditional {
        return Ok(by_short_triangle(subject, table).is_some());
    }
    let start = start(field, subject, table, Goal::ClassGroup, options)?;
    Ok(trivial_group(&start.statement, table)?.is_some())
}

/// Zimmert's bound only measures the field here. No proof rests on it.
fn is_free_of_grh(subject: &Subject) -> Result<bool, Error> {
    Ok(*zimmert(subject)?.statement.bound() <= FREE_DESCENT.into())
}

pub(crate) fn is_small(subject: &Subject) -> bool {
    subject.invariants().log_discriminant().upper() < SMALL_LOG_DISCRIMINANT
}

/// The trivial group, if no ideal is needed to generate.
pub(crate) fn trivial_group(start: &Generating, table: &mut NormTable<'_>) -> Result<Option<Group>, Error> {
    if *start.bound() > MAY_BE_TRIVIAL.into() { Ok(None) } else { Group::trivial(start, table) }
}

/// The largest norm in the factor base of a `bnf`.
///
/// PARI's own is the bound of Belabas, Diaz y Diaz and Friedman. Five sixths of it spare a quarter of the table. With less,
/// `bnfisprincipal` could need twice as long to find a smooth ideal.
pub(crate) fn base_of_a_bnf(subject: &Subject, table: &mut NormTable<'_>) -> Result<u64, Error> {
    let (_, bdf) = establish(subject, table, &Options::new().method(Method::Bdf))?;
    let own = u64::try_from(bdf.statement.bound()).map_err(|_| Error::internal("a long bound"))?;
    with_enough_ideals(table, (own * 5 / 6).max(own.clamp(LEAST_BASE, SMALL_BASE)), 1)
}
