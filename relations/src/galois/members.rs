//! Chooses the cheapest subfields that have both relations and the roots of unity, and finds a short polynomial for each.

use std::collections::HashSet;
use std::sync::Arc;

use classbound_arith::cyclotomic::totient;
use classbound_arith::integer::word::prime_factors;
use classbound_arith::modular::{Polynomials, Ring};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, ErrorKind, Polynomial, Watch};
use classbound_check::galois::Numerator;
use classbound_field::integers::Integers;
use classbound_field::{Field, Settings};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::primes::root_counts;
use super::relations::NormIdeal;
use super::subgroups::{classes, firsts, index};
use super::{Galois, SplitPrimes, brauer_relation};
use crate::automorphisms::value;
use crate::cost::seconds_for;

/// Of the subfields of the highest degree that is needed, the costs of so many are compared.
const MOST_COMPARED: usize = 16;
/// With a higher power of 2 in d, the special case of Grunwald and Wang may keep the bounds apart.
const LARGEST_EVEN_DENOMINATOR: u64 = 4;
/// A longer discriminant is out of reach, so no short polynomial is looked for.
const LONGEST_DISCRIMINANT_BITS: usize = 700;
/// So many short elements are tried as a generator.
const CANDIDATES: usize = 60;

/// A subfield, and a root of its polynomial.
pub struct Member {
    pub polynomial: Polynomial,
    pub root: Numerator,
}

/// A subfield, with the conjugates of its root by label.
struct Fixed {
    field: Arc<Field>,
    conjugates: Vec<UBig>,
}

impl Galois {
    fn are_distinct(&self, conjugates: &[UBig]) -> bool {
        HashSet::<u64>::from_iter(conjugates.iter().map(|one| one % self.orbit.prime)).len()
            == conjugates.len()
    }

    /// Its root is the trace of θ or of θ², or else the norm of θ + k.
    fn fixed_field(&self, labels: &[usize], watch: Watch<'_>) -> Result<Fixed, Error> {
        let ring = &self.orbit.ring;
        let candidate = |turn: u64| {
            let mut all = vec![ring.small(u64::from(turn > 1)); index(labels)];
            for (&label, theta) in labels.iter().zip(&self.orbit.conjugates) {
                all[label] = match turn {
                    0 => ring.add(&all[label], theta),
                    1 => ring.add(&all[label], &ring.mul(theta, theta)),
                    _ => ring.mul(&all[label], &ring.add(theta, &ring.small(turn - 2))),
                };
            }
            all
        };
        let found = (0..CANDIDATES as u64).map(candidate).find(|all| self.are_distinct(all));
        let mut conjugates = found.ok_or_else(|| Error::internal("a subfield without a generator"))?;
        if conjugates.len() == 1 {
            conjugates[0] = UBig::ZERO;
        }
        let mut settings = Settings::default();
        (settings.hints, settings.assume_irreducible) = (self.hints.clone(), true);
        let field = Field::watched(self.orbit.polynomial_of(&conjugates)?.into(), &settings, watch)?;
        Ok(Fixed { field: field.into(), conjugates })
    }

    /// The conjugates of the first short element that generates.
    fn short_generator(&self, fixed: &Fixed, watch: Watch<'_>) -> Result<Option<Vec<UBig>>, Error> {
        let (degree, ring) = (fixed.conjugates.len(), &self.orbit.ring);
        if degree == 1 || fixed.field.discriminant().bit_len() > LONGEST_DISCRIMINANT_BITS {
            return Ok(None);
        }
        let (integers, mut random) = (Integers::new(&fixed.field, watch)?, fastrand::Rng::with_seed(0));
        let mut sum = |terms: usize| {
            Vec::from_iter((0..degree).map(|_| {
                IBig::from(i8::from(random.u32(..degree as u32) < terms as u32) * (random.i8(0..2) * 2 - 1))
            }))
        };
        let elements = integers
            .basis_elements()
            .into_iter()
            .skip(1)
            .chain((0..CANDIDATES).map(|turn| sum(2 + turn / 8)));
        let conjugates = |element: Vec<IBig>| {
            let (numerator, denominator) = integers.in_theta(&element.into());
            let scale = ring.invert(&(denominator % &ring.0)).ok()?;
            let polynomial = Polynomials(ring).scaled(Polynomials(ring).residue(&numerator), &scale);
            Some(Vec::from_iter(fixed.conjugates.iter().map(|root| value(ring, &polynomial, root))))
        };
        Ok(elements.filter_map(conjugates).find(|all| self.are_distinct(all)))
    }

    fn member(&self, labels: &[usize], watch: Watch<'_>) -> Result<Member, Error> {
        let fixed = self.fixed_field(labels, watch)?;
        let conjugates = self.short_generator(&fixed, watch)?.unwrap_or(fixed.conjugates);
        Ok(Member {
            polynomial: self.orbit.polynomial_of(&conjugates)?,
            root: self.orbit.numerator(|g| &conjugates[labels[g]]),
        })
    }

    /// Puts the dearest last, among the subfields of the highest degree that a Brauer relation needs.
    fn sort_by_cost(&self, classes: &mut [Vec<usize>], watch: Watch<'_>) -> Result<(), Error> {
        let relation = brauer_relation(&self.orbit.table, classes).ok_or_else(|| {
            let reason =
                "the Galois group has no relation, since each of its subgroups of order p·q is cyclic";
            Error::new(
                ErrorKind::Argument,
                format!("{reason}; so the class group cannot come from --subfields"),
            )
        })?;
        let last = relation.numerators.iter().rposition(|&numerator| numerator != 0).unwrap_or_default();
        let degree = index(&classes[last]);
        let level = classes.partition_point(|labels| index(labels) < degree)
            ..classes.partition_point(|labels| index(labels) <= degree);

        if (2..=MOST_COMPARED).contains(&level.len()) {
            let with_cost = |labels: &Vec<usize>| {
                Ok((seconds_for(&self.fixed_field(labels, watch)?.field), labels.clone()))
            };
            let mut sorted: Vec<(f64, Vec<usize>)> = classes[level.clone()].iter().try_par_map(with_cost)?;
            sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
            classes[level].iter_mut().zip(sorted).for_each(|(place, (_, labels))| *place = labels);
        }
        Ok(())
    }

    /// The cheapest further classes that make the power of 2 in d small enough.
    fn against_the_special_case(&self, classes: &[Vec<usize>], chosen: &[usize]) -> Vec<usize> {
        let table = &self.orbit.table;
        let with = |mut ideal: NormIdeal, more: &[usize]| {
            more.iter().for_each(|&class| _ = ideal.add(table, class, &classes[class]));
            ideal
        };
        let is_enough = |ideal: &NormIdeal| ideal.holds(LARGEST_EVEN_DENOMINATOR, table.len());
        let start = with(NormIdeal::new(table.len(), 2), chosen);

        let (mut ideal, mut more) = (start.clone(), Vec::new());
        for (class, labels) in classes.iter().enumerate() {
            if is_enough(&ideal) {
                break;
            } else if ideal.add(table, class, labels) {
                more.push(class);
            }
        }
        for place in (0..more.len()).rev() {
            if is_enough(&with(start.clone(), &[&more[..place], &more[place + 1..]].concat())) {
                more.remove(place);
            }
        }
        more
    }

    /// The subfields whose class groups and units give the field's, by increasing degree.
    pub fn members(&self, watch: Watch<'_>) -> Result<Vec<Member>, Error> {
        let table = &self.orbit.table;
        let mut classes = classes(table, watch)?;
        self.sort_by_cost(&mut classes, watch)?;
        let numerators =
            brauer_relation(table, &classes).map(|relation| relation.numerators).unwrap_or_default();
        let mut chosen = Vec::from_iter((0..numerators.len()).filter(|&class| numerators[class] != 0));
        if table.len().is_multiple_of(2) {
            chosen.extend(self.against_the_special_case(&classes, &chosen));
        }
        let mut members = chosen.iter().try_par_map(|&class| self.member(&classes[class], watch))?;

        let (roots, _) = SplitPrimes::new(&self.polynomial, members.iter().map(|member| &member.polynomial))
            .roots_of_unity(watch)?;
        for order in prime_factors(roots).into_iter().map(|(prime, exponent)| prime.pow(exponent)) {
            let is_normal = |labels: &Vec<usize>| {
                firsts(labels)
                    .iter()
                    .all(|&g| (0..table.len()).all(|h| labels[h] > 0 || labels[table[h][g]] == labels[g]))
            };
            let mut cyclotomic =
                classes.iter().filter(|labels| index(labels) as u64 == totient(order) && is_normal(labels));
            while !members.iter().any(|member| holds_root(&member.polynomial, order)) {
                let member = self.member(
                    cyclotomic.next().ok_or_else(|| Error::internal("a root of unity in no subfield"))?,
                    watch,
                )?;
                members.extend(holds_root(&member.polynomial, order).then_some(member));
            }
        }
        members.sort_by_key(|member| member.polynomial.degree());
        Ok(members)
    }
}

/// Whether a field seems to hold a root of unity of this order: then each prime with a root is 1 modulo it.
fn holds_root(polynomial: &Polynomial, order: u64) -> bool {
    const PRIMES: usize = 48;
    let with_a_root =
        (0..).flat_map(|window| root_counts(polynomial, window)).filter(|&(_, count)| count > 0);
    with_a_root.take(PRIMES).all(|(prime, _)| prime % order == 1)
}
