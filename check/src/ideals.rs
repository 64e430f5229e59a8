//! Establishes a list of distinct prime ideals that starts with all those up to a norm, in order.

use std::collections::HashMap;
use std::sync::Arc;

use classbound_arith::Error;
use classbound_arith::integer::word::prime_factors;
use classbound_arith::lanes::roots_modulo;
use classbound_arith::parallel::Parallel;
use classbound_field::NormTable;
use classbound_field::integers::{Integers, Prime, Tag};
use classbound_sieve::{Ideals as Count, NormSource, small_primes};

use crate::require_same_field;

/// A place in the list.
pub type Index = u32;

/// So many norms are listed in one task.
const NORMS_TO_A_TASK: usize = 256;

/// The list only grows, so an ideal keeps its place.
pub struct Ideals {
    integers: Arc<Integers>,
    pub(crate) tag: Tag,
    list: Vec<Prime>,
    above: HashMap<u64, Vec<Index>>,
    /// The first `complete_count` ideals are all those of norm up to `complete_norm`.
    complete_norm: u64,
    complete_count: usize,
}

/// p and f, for a norm p^f.
pub fn prime_power(norm: u64) -> (u64, u32) {
    if small_primes().binary_search(&norm).is_ok() { (norm, 1) } else { prime_factors(norm)[0] }
}

/// Looks for the ideals of these norms. The counts only tell it when the roots of the polynomial are not enough.
fn search(integers: &Integers, counts: &[Count]) -> Result<Vec<Prime>, Error> {
    let powers: Vec<(u64, u32)> = counts.iter().map(|count| prime_power(count.norm)).collect();
    let primes: Vec<u64> = powers.iter().filter(|power| power.1 == 1).map(|power| power.0).collect();
    let mut roots = roots_modulo(&integers.presentation().monic, &primes).into_iter().peekable();

    let mut found = Vec::new();
    for (&(prime, residue_degree), count) in powers.iter().zip(counts) {
        let mut of_norm = Vec::new();
        while let Some((_, root)) = roots.next_if(|&(place, _)| primes[place as usize] == count.norm) {
            of_norm.extend(Prime::at_root(integers, prime, root)?);
        }
        if of_norm.len() != count.count as usize {
            of_norm = Prime::found_above(integers, prime, residue_degree)?;
        }
        found.extend(of_norm);
    }
    Ok(found)
}

impl Ideals {
    /// All the ideals of norm up to `limit`.
    pub fn up_to(integers: &Arc<Integers>, table: &mut NormTable<'_>, limit: u64) -> Result<Self, Error> {
        require_same_field(integers.field(), table.field())?;
        table.prepare(limit)?;
        let counts: Vec<Count> = table.between(0, limit).collect();
        let found = counts.chunks(NORMS_TO_A_TASK).try_par_map(|counts| search(integers, counts))?;

        let mut ideals = Self {
            integers: Arc::clone(integers),
            tag: Tag::unique(),
            list: Vec::new(),
            above: HashMap::new(),
            complete_norm: limit,
            complete_count: 0,
        };
        for ideal in found.into_iter().flatten() {
            ideals.enter(ideal);
        }
        ideals.complete_count = ideals.list.len();

        // Each is entered once, so as many as were counted are all that there are.
        let counted = counts.iter().flat_map(|count| std::iter::repeat_n(count.norm, count.count as usize));
        if !ideals.list.iter().map(Prime::norm).eq(counted) {
            return Err(Error::internal("two counts of the prime ideals"));
        }
        Ok(ideals)
    }

    /// The place of an ideal, which is added if it is new.
    pub(crate) fn enter(&mut self, ideal: Prime) -> Index {
        self.place_of(&ideal).unwrap_or_else(|| {
            let place = self.list.len() as Index;
            self.above.entry(ideal.prime()).or_default().push(place);
            self.list.push(ideal);
            place
        })
    }

    pub fn place_of(&self, ideal: &Prime) -> Option<Index> {
        self.above(ideal.prime()).iter().copied().find(|&place| self.list[place as usize] == *ideal)
    }

    /// The ideals above a prime that are in the list.
    pub fn above(&self, prime: u64) -> &[Index] {
        self.above.get(&prime).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self) -> &[Prime] {
        &self.list
    }

    pub fn integers(&self) -> &Arc<Integers> {
        &self.integers
    }

    /// How many ideals the field has of norm up to this. They come first in the list.
    pub fn count_up_to(&self, norm: u64) -> Result<usize, Error> {
        if norm > self.complete_norm {
            return Err(Error::internal("a base beyond the listed ideals"));
        }
        Ok(self.list[..self.complete_count].partition_point(|ideal| ideal.norm() <= norm))
    }
}
