//! Finds the class of any ideal: an element of it whose quotient lies in S, and then exponents on the cyclic generators.

use classbound_arith::integer::word::prime_factors;
use classbound_arith::modular::{Residues, Ring};
use classbound_arith::{Error, Phase, Watch};
use classbound_check::{CyclicGenerators, Decomposition, Divisor, Group, Ideal, Ideals, SylowGroup};
use classbound_field::integers::{Element, Fraction, Integers, Prime};
use classbound_sieve::is_prime;
use dashu_base::BitTest;
use dashu_int::UBig;
use rayon::prelude::*;

use crate::frame::Frame;
use crate::generators::{basis_of, scaled, selector};
use crate::harvest::Harvester;
use crate::method::best_span;
use crate::tuning::{LARGEST_DIVISOR, Tuning};
use crate::units::Twisted;

/// An ideal with a longer norm is replaced by a smaller one in its class, so that its norms stay within `f64`.
const LONGEST_NORM: usize = 500;
const LARGEST_NORM_IN_A_SPAN: u64 = 1 << 34;
/// So many tasks take at most some tenths of a second, after which the watcher hears.
const MOST_TASKS_AT_ONCE: u64 = 64;
/// The search gives up after this many tasks, and this many more for each ideal of S.
const FREE_TASKS: u64 = 64;
const TASKS_FOR_AN_IDEAL: u64 = 16;

/// The search for one group.
pub struct Decomposer {
    harvester: Harvester,
    most_tasks: u64,
}

fn ideals_of(group: &Group) -> Result<&Ideals, Error> {
    group.ideals().ok_or_else(|| Error::internal("a class without relations"))
}

/// The decomposition of an ideal whose own factors lie in S.
pub fn decompose_at_once(group: &Group, ideal: &Ideal) -> Result<Option<Decomposition>, Error> {
    // A longer number would be slow to factor, and is seldom smooth.
    let Ok(integer) = u32::try_from(ideal.least_integer()) else { return Ok(None) };
    let primes: Vec<u64> = prime_factors(integer.into()).into_iter().map(|(prime, _)| prime).collect();
    group.decompose(ideal, None, &primes)
}

/// The ideal, if it has a prime norm that is small enough for a span. There the norms grow with it, as in no whole lattice.
fn as_small_prime(integers: &Integers, ideal: &Ideal) -> Option<Prime> {
    let prime =
        u64::try_from(ideal.index()).ok().filter(|&norm| norm < LARGEST_NORM_IN_A_SPAN && is_prime(norm))?;
    let generated = |row: &Element| Prime::generated(integers, prime, row.clone()).ok();
    ideal.rows().iter().skip(1).find_map(generated)
}

impl Decomposer {
    pub fn new(group: &Group) -> Result<Self, Error> {
        let (ideals, quotient) =
            group.presentation().ok_or_else(|| Error::internal("a class without relations"))?;
        let integers = ideals.integers();
        let (span, usual) = best_span(integers);
        let smooth = usual.smooth.max(group.base()).min(LARGEST_DIVISOR);

        let held = ideals.all().iter().enumerate().filter(|&(place, _)| quotient.peeled().holds(place));
        let mut small: Vec<Prime> =
            held.map(|(_, ideal)| ideal).filter(|ideal| ideal.norm() <= smooth).cloned().collect();
        small.sort_by_key(Prime::norm);
        let large = ideals.all().iter().map(Prime::prime).max();
        let harvester = Harvester::new(
            integers,
            &small,
            span.map(|best| best.0),
            Tuning { smooth, large: large.or(Some(1)), two_large: 0, ..usual },
        );
        Ok(Self { harvester, most_tasks: FREE_TASKS + TASKS_FOR_AN_IDEAL * small.len() as u64 })
    }

    /// `None` if S seems too small for it.
    pub fn decompose(
        &self,
        group: &Group,
        ideal: &Ideal,
        watch: Watch<'_>,
    ) -> Result<Option<Decomposition>, Error> {
        let ideals = ideals_of(group)?;
        let integers = ideals.integers();
        let (real_places, complex_places) = integers.field().signature();
        let reduced = |ideal: &Ideal| {
            Twisted::new(integers, ideal, &vec![0.0; real_places + complex_places], watch)
                .map(|basis| basis.elements)
        };

        // An element of the ideal that is searched, times `factor`, lies in the given one.
        let (mut elements, mut norm, mut factor) = (reduced(ideal)?, ideal.index(), integers.one());
        if norm.bit_len() > LONGEST_NORM {
            let short = Fraction::from(elements[0].clone());
            let inverse = integers.reciprocal(&short)?;
            let over_short: Vec<Fraction> =
                elements.iter().map(|element| integers.product(&element.clone().into(), &inverse)).collect();
            let smaller = Ideal::generated(integers, &over_short)?;
            if smaller.index() < norm {
                (elements, norm) = (reduced(&smaller)?, smaller.index());
                factor = Fraction { denominator: smaller.denominator().clone(), ..short };
            }
        }
        let frame = Frame::new(integers, elements, vec![1.0; integers.degree()], norm);
        let in_span = as_small_prime(integers, ideal).and_then(|prime| self.harvester.span_within(&prime));

        let task = |seed: u64| {
            // Now and then a whole lattice takes its turn, in case the span misses this ideal.
            let frame = in_span.as_ref().filter(|_| seed % 8 != 7).unwrap_or(&frame);
            self.harvester.search(frame, seed, |smooth| {
                let is_listed = smooth.large.iter().all(|&prime| !ideals.above(prime).is_empty());
                let denominator = is_listed.then(|| smooth.denominator(integers))?;
                let numerator = integers.product(&smooth.element.into(), &factor).numerator;
                group.decompose(ideal, Some(Fraction { numerator, denominator }), &smooth.primes).transpose()
            })
        };
        let mut done = 0;
        while done < self.most_tasks {
            watch.pulse(Phase::Relations)?;
            let end = done + (done / 2).clamp(1, MOST_TASKS_AT_ONCE);
            if let Some(found) = (done..end).into_par_iter().find_map_first(task) {
                return found.map(Some);
            }
            done = end;
        }
        Ok(None)
    }
}

/// The coordinates of an element in each part of a group.
pub type Classes = Vec<Vec<UBig>>;

/// The exponents of the cyclic generators in a class, in one part.
fn exponents_in_part(
    part: &[UBig],
    generators: Vec<Vec<UBig>>,
    class: Vec<UBig>,
) -> Result<Vec<UBig>, Error> {
    let (rank, ring) = (part.len(), Residues(part[0].clone()));

    // What the pivots take away from the class adds up, negated, in the later entries.
    let mut row = scaled(part, class);
    row.resize(2 * rank, UBig::ZERO);
    for pivot in basis_of(part, generators.into_iter().map(|class| scaled(part, class)).collect())? {
        pivot.clear_from(&ring, &mut row);
    }
    Ok(row[rank..].iter().zip(part).map(|(entry, order)| ring.sub(&UBig::ZERO, entry) % order).collect())
}

/// The exponents of the cyclic generators in an element, for a group with these parts and these cyclic orders.
pub fn exponents_on(
    parts: &[&[UBig]],
    orders: &[UBig],
    generators: &[Classes],
    element: Classes,
) -> Result<Vec<UBig>, Error> {
    let mut exponents = vec![UBig::ZERO; orders.len()];
    for ((place, part), class) in parts.iter().enumerate().zip(element) {
        let of_generators = generators[..part.len()].iter().map(|classes| classes[place].clone()).collect();
        for (factor, residue) in exponents_in_part(part, of_generators, class)?.into_iter().enumerate() {
            exponents[factor] += selector(&part[factor], &orders[factor])? * residue;
        }
    }
    Ok(exponents.into_iter().zip(orders).map(|(exponent, order)| exponent % order).collect())
}

/// The same for a divisor in the class group.
pub fn exponents(
    group: &Group,
    generators: &CyclicGenerators,
    divisor: &Divisor,
) -> Result<Vec<UBig>, Error> {
    let classes =
        |divisor: &Divisor| group.parts().iter().map(|part| group.class_of_divisor(part, divisor)).collect();
    let parts: Vec<&[UBig]> = group.parts().iter().map(SylowGroup::orders).collect();
    exponents_on(
        &parts,
        &group.cyclic_orders(),
        &Vec::from_iter(generators.divisors().iter().map(classes)),
        classes(divisor),
    )
}
