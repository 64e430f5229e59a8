//! Where the smooth elements of a field come from.

use std::sync::{Arc, OnceLock};

use classbound_arith::{Error, Watch};
use classbound_field::integers::{Integers, Prime};

use crate::harvest::{Harvester, Smooth};
use crate::sieves::{LatticeSieve, Plane, QuadraticSieve};
use crate::tuning::{LARGEST_DIVISOR, Tuning};

pub(crate) enum Source {
    Lattices(Box<Harvester>),
    /// Its polynomials take the place of the lattices.
    Polynomials(Box<QuadraticSieve>),
    /// The elements of a plane miss the ideals of higher degree, so those get lattices.
    Plane(Box<LatticeSieve>, OnceLock<Box<Harvester>>),
}

/// So many lattices or polynomials, and the ideals that they are aimed at. The polynomials of a task share theirs.
pub(crate) struct Task<'a> {
    pub count: usize,
    pub targets: Vec<&'a Prime>,
    /// No two tasks of a search have the same.
    pub number: u64,
    /// How many ideals a multiplier has at least.
    pub factors: usize,
}

impl Source {
    /// `smooth` are all the ideals up to the bound of smoothness, in order.
    pub fn new(
        integers: &Arc<Integers>,
        plane: Option<Plane>,
        smooth: &[Prime],
        tuning: Tuning,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        if let Some(sieve) =
            plane.map(|plane| LatticeSieve::new(integers, plane, tuning, watch)).transpose()?.flatten()
        {
            return Ok(Self::Plane(sieve.into(), OnceLock::new()));
        }
        Ok(match QuadraticSieve::of_field(integers, smooth, tuning) {
            Some(sieve) => Self::Polynomials(sieve.into()),
            None => Self::Lattices(Harvester::new(integers, smooth, tuning).into()),
        })
    }

    /// The primes that divide the norm of every element, beside its own.
    pub fn fixed_primes(&self) -> &[u64] {
        if let Self::Plane(sieve, _) = self { sieve.fixed_primes() } else { &[] }
    }

    /// How many lattices or polynomials one task should take: as near to `wanted` as is worth it.
    pub fn task_size(&self, wanted: usize, tuning: &Tuning) -> usize {
        match self {
            Self::Lattices(_) => wanted.clamp(tuning.lattices / 2, tuning.lattices),
            Self::Polynomials(sieve) => sieve.task_size(wanted),
            Self::Plane(..) => 1,
        }
    }

    /// `smooth` are the ideals that it was made with.
    pub fn run(
        &self,
        task: &Task<'_>,
        integers: &Arc<Integers>,
        smooth: &[Prime],
        tuning: &Tuning,
    ) -> Vec<Smooth> {
        let in_lattices = |harvester: &Harvester, targets: &[&Prime]| {
            let mut found = Vec::new();
            harvester.harvest(targets, task.factors, task.number, |_, smooth| found.push(smooth));
            found
        };
        let target = task.targets.first().copied();
        match self {
            Self::Lattices(harvester) => in_lattices(harvester, &task.targets),
            Self::Polynomials(sieve) => sieve.harvest(target, task.count, task.number),
            Self::Plane(sieve, harvester) => {
                // In a cubic field, p ties an ideal of degree 2 to the other one above it.
                let is_reached = |ideal: &Prime| {
                    sieve.reaches(ideal.prime())
                        && (integers.degree() == 3
                            || ideal.residue_degree() == 1 && task.number.is_multiple_of(2))
                };
                if let Some(ideal) = target.filter(|ideal| !is_reached(ideal)) {
                    let harvester = harvester.get_or_init(|| {
                        let count = smooth.partition_point(|ideal| ideal.norm() < LARGEST_DIVISOR);
                        Harvester::new(integers, &smooth[..count], *tuning).into()
                    });
                    let mut found = in_lattices(harvester, &vec![ideal; tuning.lattices]);
                    found.iter_mut().for_each(|smooth| sieve.rename_large(integers, smooth));
                    return found;
                }
                let mut found = sieve.harvest(target.map(Prime::prime), task.number);
                // A small target makes for small values, and for a flood of relations that are much alike.
                found.truncate(if target.is_some() { 8 * tuning.quota } else { usize::MAX });
                found
            }
        }
    }
}
