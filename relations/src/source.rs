//! Where the smooth elements of a field come from.

use std::sync::{Arc, OnceLock};

use classbound_arith::{Error, Watch};
use classbound_field::integers::{Integers, Prime};

use crate::harvest::{Harvester, Variation};
use crate::method::Method;
use crate::sieves::{LatticeSieve, QuadraticSieve};
use crate::smooth::Smooth;
use crate::spans::Span;
use crate::tuning::{LARGEST_DIVISOR, Tuning};

pub(crate) enum Source {
    Lattices(Box<Harvester>),
    /// Its polynomials take the place of the lattices.
    Polynomials(Box<QuadraticSieve>),
    /// The elements of a plane miss the ideals of higher degree. Those get lattices, in a span if there is one.
    Plane(Box<(LatticeSieve, Option<Span>)>, OnceLock<Box<Harvester>>),
}

/// So many lattices or polynomials, and the ideals that they are aimed at. The polynomials of a task share theirs.
pub(crate) struct Task<'a> {
    pub count: usize,
    pub targets: Vec<&'a Prime>,
    /// No two tasks of a search have the same seed.
    pub variation: Variation,
}

impl Source {
    /// `smooth` are all the ideals up to the bound of smoothness, in order.
    pub fn new(
        integers: &Arc<Integers>,
        method: Method,
        smooth: &[Prime],
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let Method { plane, span, tuning, .. } = method;
        if let Some(sieve) =
            plane.map(|plane| LatticeSieve::new(integers, plane, tuning, watch)).transpose()?.flatten()
        {
            return Ok(Self::Plane((sieve, span).into(), OnceLock::new()));
        }
        Ok(match QuadraticSieve::of_field(integers, smooth, tuning) {
            Some(sieve) => Self::Polynomials(sieve.into()),
            None => Self::Lattices(Harvester::new(integers, smooth, span, tuning).into()),
        })
    }

    /// The primes that divide the norm of every element of a plane, beside its own.
    pub fn fixed_primes(&self) -> &[u64] {
        if let Self::Plane(parts, _) = self { parts.0.fixed_primes() } else { &[] }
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
        let in_lattices = |harvester: &Harvester, targets: &[&Prime], name: &dyn Fn(&mut Smooth)| {
            let mut found = Vec::new();
            harvester.harvest(targets, task.variation, |_, smooth| found.push(smooth));
            found.iter_mut().for_each(name);
            found
        };
        let (target, seed) = (task.targets.first().copied(), task.variation.seed);
        match self {
            // A small search finds its pairs soon enough by their primes alone.
            Self::Lattices(harvester) if tuning.pooled == 1 => in_lattices(harvester, &task.targets, &|_| ()),
            Self::Lattices(harvester) => {
                in_lattices(harvester, &task.targets, &|smooth| smooth.name_large_ideals(integers))
            }
            Self::Polynomials(sieve) => sieve.harvest(target, task.count, seed),
            Self::Plane(parts, harvester) => {
                let (sieve, span) = &**parts;
                // In a cubic field, p ties an ideal of degree 2 to the other one above it.
                let is_reached = |ideal: &Prime| {
                    sieve.reaches(ideal.prime())
                        && (integers.degree() == 3 || ideal.residue_degree() == 1 && seed.is_multiple_of(2))
                };
                if let Some(ideal) = target.filter(|ideal| !is_reached(ideal)) {
                    let harvester = harvester.get_or_init(|| {
                        let count = smooth.partition_point(|ideal| ideal.norm() < LARGEST_DIVISOR);
                        Harvester::new(
                            integers,
                            &smooth[..count],
                            span.clone(),
                            Tuning { two_large: 0, ..*tuning },
                        )
                        .into()
                    });
                    return in_lattices(harvester, &vec![ideal; tuning.lattices], &|smooth| {
                        sieve.rename_large(integers, smooth)
                    });
                }
                let mut found = sieve.harvest(target.map(Prime::prime), seed);
                // A small target makes for small values, and for a flood of relations that are much alike.
                found.truncate(if target.is_some() { 8 * tuning.quota } else { usize::MAX });
                found
            }
        }
    }
}
