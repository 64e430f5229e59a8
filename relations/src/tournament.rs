//! Finds the smooth ones among many norms. After each stage of trial division, only those with the least left go on.

use classbound_field::integers::Prime;

use crate::trial::{Cofactor, Divisors};

/// The first stage takes this many groups of primes, and each later one four times as many as the last.
const FIRST_STAGE: usize = 2;

/// A norm, with the place of its candidate.
pub(crate) type Rival = (Cofactor, usize);

pub(crate) struct Tournament(Divisors);

impl Tournament {
    /// With the primes below these ideals.
    pub fn new(ideals: &[Prime]) -> Self {
        let mut primes: Vec<u64> = ideals.iter().map(Prime::prime).filter(|&prime| prime > 2).collect();
        primes.sort_unstable();
        primes.dedup();
        Self(Divisors::new(&primes))
    }

    /// The rivals that have been divided by every prime, the best first. Each stage keeps this share of them, or the `fewest`.
    pub fn finalists(&self, mut rivals: Vec<Rival>, share: f64, fewest: usize) -> Vec<Rival> {
        let groups = self.0.groups();
        let (mut start, mut end) = (0, FIRST_STAGE.min(groups));
        loop {
            rivals.iter_mut().for_each(|rival| self.0.divide(&mut rival.0, start..end));
            let rank = |(cofactor, place): &Rival| (cofactor.high, cofactor.rest, *place);
            if end == groups {
                rivals.sort_unstable_by_key(rank);
                return rivals;
            }
            let kept = ((rivals.len() as f64 * share) as usize).max(fewest);
            if kept < rivals.len() {
                rivals.select_nth_unstable_by_key(kept, rank);
                rivals.truncate(kept);
            }
            (start, end) = (end, if 6 * end < groups { 4 * end } else { groups });
        }
    }
}
