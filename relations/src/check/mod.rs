//! Establishes the class group from relations, given that the prime ideals of norm up to `base` generate it.
//!
//! Let S hold those ideals, and all that divide a relation. docs/theorem.md has the proof.
//!
//! 1. [`ideals`]: every ideal up to `base` is listed.
//! 2. [`divisor`]: the divisor of each relation is exact.
//! 3. [`smith`]: G = Z^S/⟨divisors⟩ is finite, with this structure. It maps onto the class group.
//! 4. [`saturation`]: no prime divides the order of the kernel. So G is the class group.
//! 5. [`group`]: the least bound, and generators of the cyclic factors.
//!
//! Apart from these, [`descent`] shows that the ideals up to a smaller base generate.
//!
//! Whatever comes from outside this module is only a proposal: elements, primes to try, and an order of elimination.

pub mod descent;
pub mod divisor;
pub mod group;
pub mod ideals;
pub mod saturation;
pub mod smith;

use classbound_arith::{Error, Phase, Watch};
use dashu_int::UBig;
use divisor::Relation;
use group::Group;
use ideals::{Ideals, Index};
use rayon::prelude::*;
use smith::{Order, Peeled, Step};

pub enum Verdict {
    Proved(Group),
    /// The divisors are not shown to have full rank. Relations that hold these ideals would help.
    LacksRank(Vec<Index>),
    /// The order of G could be too long to factor.
    TooLarge,
    /// This prime may divide the order of the kernel.
    Unsaturated(UBig),
}

/// How many passes over the relations are worth another thread.
fn fewest_to_a_task(relations: &[&Relation]) -> usize {
    1 + 500 / relations.len().max(1)
}

/// The random choices within the proof fail a true claim about one time in 2^`patience`. They never pass a false one.
pub fn class_group(
    ideals: &Ideals<'_>,
    base: u64,
    relations: &[&Relation],
    plan: &[Step],
    patience: usize,
    watch: Watch<'_>,
) -> Result<Verdict, Error> {
    let pulse = || watch.pulse(Phase::ClassGroup);
    let base_count = ideals.count_up_to(base)?;
    let peeled = Peeled::new(relations, plan, base_count, ideals.list.len())?;
    let primes = match peeled.order(ideals.integers, &pulse)? {
        Order::Divides(primes) => primes,
        Order::LacksRank(missing) => return Ok(Verdict::LacksRank(missing)),
        Order::TooLarge => return Ok(Verdict::TooLarge),
    };
    let examine = |(prime, exponent): (UBig, usize)| {
        let spare = patience.div_ceil(dashu_base::BitTest::bit_len(&prime) - 1);
        let known_rank = saturation::unit_dimension(ideals, &prime);
        let (part, kernel) = peeled.part(&prime, exponent, known_rank + spare, &pulse)?;
        let needed = known_rank + part.orders.len();
        let is_saturated = part.orders.is_empty() || {
            let kernel = kernel
                .par_iter()
                .with_min_len(fewest_to_a_task(relations))
                .map(|factors| peeled.lift(relations, factors, &prime))
                .collect::<Result<Vec<_>, _>>()?;
            saturation::are_independent(ideals, relations, &kernel, &prime, needed, spare, &pulse)?
        };
        Ok((part, is_saturated))
    };
    let mut parts = Vec::new();
    // The largest prime takes the longest, so it starts first.
    let examined =
        primes.into_par_iter().rev().with_max_len(1).map(examine).collect::<Result<Vec<_>, Error>>()?;
    for (part, is_saturated) in examined.into_iter().rev() {
        if !is_saturated {
            return Ok(Verdict::Unsaturated(part.prime));
        }
        parts.extend((!part.orders.is_empty()).then_some(part));
    }
    let norms = ideals.list[..base_count].iter().map(|ideal| ideal.norm()).collect();
    Ok(Verdict::Proved(Group::new(peeled, parts, norms)))
}
