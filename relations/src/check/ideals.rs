//! Establishes a list of distinct prime ideals that starts with all those up to a norm, in order.

use std::collections::HashMap;

use classbound_arith::Error;
use classbound_arith::integer::word::prime_factors;
use classbound_arith::lanes::roots_modulo;
use classbound_field::NormTable;
use classbound_field::integers::{Integers, Prime};
use classbound_sieve::NormSource;
use rayon::prelude::*;

/// A place in the list.
pub type Index = u32;

/// So many norms are listed in one task.
const NORMS_TO_A_TASK: usize = 256;

pub struct Ideals<'a> {
    pub integers: &'a Integers<'a>,
    pub(super) list: Vec<Prime>,
    above: HashMap<u64, Vec<Index>>,
    /// The norm up to which the list is complete, and how many ideals that is.
    complete: (u64, usize),
}

impl<'a> Ideals<'a> {
    /// The table's counts say when each norm is complete.
    pub fn up_to(integers: &'a Integers<'a>, table: &mut NormTable<'_>, limit: u64) -> Result<Self, Error> {
        table.prepare(limit)?;
        let counts: Vec<_> = table.between(0, limit).collect();
        let find = |counts: &[classbound_sieve::Ideals]| {
            let powers: Vec<(u64, u32)> = counts.iter().map(|ideals| prime_power(ideals.norm)).collect();
            let primes: Vec<u64> = powers.iter().filter(|power| power.1 == 1).map(|power| power.0).collect();
            let mut roots = roots_modulo(&integers.monic, &primes).into_iter().peekable();
            let mut found = Vec::new();
            for (&(prime, residue_degree), ideals) in powers.iter().zip(counts) {
                let mut of_norm = Vec::new();
                while let Some((_, root)) =
                    roots.next_if(|root| residue_degree == 1 && primes[root.0 as usize] == prime)
                {
                    of_norm.extend(Prime::at_root(integers, prime, root)?);
                }
                if of_norm.len() != ideals.count as usize {
                    of_norm = Prime::all_above(integers, prime, residue_degree)?;
                }
                found.extend(of_norm);
            }
            Ok(found)
        };
        let found = counts.par_chunks(NORMS_TO_A_TASK).map(find).collect::<Result<Vec<_>, Error>>()?;
        let mut this = Self { integers, list: Vec::new(), above: HashMap::new(), complete: (limit, 0) };
        for ideal in found.into_iter().flatten() {
            this.enter(ideal);
        }
        this.complete.1 = this.list.len();
        // Each is entered once, so as many as were counted are all that there are.
        let norms = counts.iter().flat_map(|ideals| std::iter::repeat_n(ideals.norm, ideals.count as usize));
        if this.list.iter().map(Prime::norm).eq(norms) {
            Ok(this)
        } else {
            Err(Error::internal("two counts of the prime ideals"))
        }
    }

    /// The place of an ideal, which is added if it is new.
    pub(super) fn enter(&mut self, ideal: Prime) -> Index {
        let known = self.above.entry(ideal.prime).or_default();
        known.iter().copied().find(|&index| self.list[index as usize].forms == ideal.forms).unwrap_or_else(
            || {
                known.push(self.list.len() as Index);
                self.list.push(ideal);
                self.list.len() as Index - 1
            },
        )
    }

    /// The ideals above a prime that are in the list.
    pub fn above(&self, prime: u64) -> &[Index] {
        self.above.get(&prime).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self) -> &[Prime] {
        &self.list
    }

    pub fn count_up_to(&self, norm: u64) -> Result<usize, Error> {
        let (limit, count) = self.complete;
        if norm > limit {
            return Err(Error::internal("a base beyond the listed ideals"));
        }
        Ok(self.list[..count].partition_point(|ideal| ideal.norm() <= norm))
    }
}

pub fn prime_power(norm: u64) -> (u64, u32) {
    if classbound_sieve::small_primes().binary_search(&norm).is_ok() {
        (norm, 1)
    } else {
        prime_factors(norm)[0]
    }
}
