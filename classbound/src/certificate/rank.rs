//! The keys of version 3 for a rank, and their proof.

use std::sync::Arc;

use classbound_check::Subject;
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_relations::{Written, replay_rank};
use classbound_sieve::is_prime;

use super::json::{Number, integer, refused};
use super::witness::check_bound;
use crate::goal::{require_hard_limits, short_start};
use crate::group::trivial_group;
use crate::report::Proof;
use crate::{Error, Field, Integer, Options, Rank, Subgroup};

pub(super) const KEYS: [&str; 2] = ["prime", "rank"];

pub(super) fn read(prime: &Number, rank: &Number, relations: Written) -> Result<Rank, Error> {
    let prime = integer(prime, "prime")?.to_u64().filter(|&prime| is_prime(prime));
    let prime = prime.ok_or_else(|| refused("\"prime\" must be a prime below 2^64"))?;
    let rank = integer(rank, "rank")?.to_u64().ok_or_else(|| refused("\"rank\" must be a count"))?;
    Ok(Rank { prime, rank, relations: relations.into() })
}

/// Proves the rank anew from the stated bound and the relations, and compares it with the claim.
pub(super) fn check(
    (field, subject): (&Field, &Subject),
    table: &mut NormTable<'_>,
    (bound, proof): (&Integer, &Proof),
    stated: &Rank,
    options: &Options<'_>,
) -> Result<Rank, Error> {
    require_hard_limits(&field.inner)?;
    let prime = stated.prime.into();
    let start = check_bound(subject, table, Subgroup::ClassGroup, bound, proof)?;
    short_start(&Integer::of(&start))?;
    let trivial = trivial_group(&start, table)?.map(|group| classbound_check::Rank::of_group(&group, &prime));
    let proved = match trivial {
        Some(proved) => proved,
        None => {
            let integers = Arc::new(Integers::new(&field.inner, options.watch)?);
            replay_rank(&integers, table, &start, &prime, &stated.relations, options.watch)?
        }
    };
    if proved.rank() as u64 != stated.rank {
        return Err(refused(format!("the {prime}-rank is not the stated one, but {}", proved.rank())));
    }
    Rank::of(&proved, Arc::clone(&stated.relations))
}
