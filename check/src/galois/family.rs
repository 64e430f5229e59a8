//! Establishes that some subfields of a Galois algebra fit together, and the piece at each prime of its degree.
//!
//! The algebra is then a field. For its Galois group G′ lies in G, and is transitive on the cosets of each member, since their polynomials are
//! irreducible. Counting the orbits of G′ in the Brauer relation gives [G : G′] = Σ cᵢ, which is 1 as for G itself.

use std::collections::{BTreeMap, HashSet};

use classbound_arith::integer::word::{gcd, prime_factors};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Watch};
use classbound_field::integers::Tag;
use dashu_int::UBig;

use super::algebra::first_of_each;
use super::{Algebra, Numerator};
use crate::subfields::{
    Conjugation, Joined, Member, Piece, PrimePart, Relation, Split, Subfield, Term, integer, refused,
    valuation,
};

/// No coefficient of a relation, nor its denominator, is larger.
const LARGEST_COEFFICIENT: u64 = 1 << 12;

/// The cᵢ, as numerators over a common denominator.
pub struct BrauerRelation {
    pub numerators: Vec<i64>,
    pub denominator: i64,
}

/// A multiple of g·N·b, where N is the norm to a member.
#[derive(Clone)]
pub struct NormTerm {
    pub member: usize,
    pub left: usize,
    pub right: usize,
    pub weight: u64,
}

/// The sum of the terms is d modulo p·d², for a power d of the prime p.
pub struct NormRelation {
    pub prime: u64,
    pub denominator: u64,
    pub terms: Vec<NormTerm>,
}

/// A Galois field with its members.
pub struct Family {
    tag: Tag,
    algebra: Algebra,
    subfields: Vec<Subfield>,
    /// For each member: its α, the label of each automorphism, and the first automorphism with each label.
    roots: Vec<Numerator>,
    labels: Vec<Vec<usize>>,
    firsts: Vec<Vec<usize>>,
    relation: BrauerRelation,
    roots_of_unity: u64,
}

impl Family {
    /// Each subfield comes with its root. The `splits` are odd primes with a root of P, which bound the roots of unity.
    pub fn new(
        algebra: Algebra,
        members: Vec<(Subfield, Numerator)>,
        relation: BrauerRelation,
        splits: &[(u64, u64)],
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let labels_of = |(subfield, root): &(Subfield, Numerator)| {
            algebra.labels_of_root(subfield.field().polynomial(), root, watch)
        };
        let labels: Vec<Vec<usize>> = members.iter().try_par_map(labels_of)?;
        let firsts = labels.iter().map(|labels| first_of_each(labels)).collect();
        let (subfields, roots): (Vec<Subfield>, _) = members.into_iter().unzip();

        let lcm = |multiple: u64, subfield: &Subfield| {
            multiple / gcd(multiple, subfield.roots.into()) * u64::from(subfield.roots)
        };
        let roots_of_unity = subfields.iter().fold(1, lcm);
        let family =
            Self { tag: Tag::unique(), algebra, subfields, roots, labels, firsts, relation, roots_of_unity };
        family.require_brauer_relation()?;

        // Modulo an odd prime that splits, the roots of unity stay distinct.
        let odd = splits.iter().filter(|&&split| split.0 > 2 && family.algebra.point(split).is_some());
        if odd.fold(0, |common, split| gcd(common, split.0 - 1)) != roots_of_unity {
            return Err(refused("the members are not shown to hold all the roots of unity"));
        }
        Ok(family)
    }

    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    /// For each label of a member, the label after an automorphism.
    fn on_labels(&self, member: usize, automorphism: usize) -> Vec<usize> {
        self.firsts[member]
            .iter()
            .map(|&first| self.labels[member][self.algebra.table[automorphism][first]])
            .collect()
    }

    fn fixed_cosets(&self, member: usize, automorphism: usize) -> usize {
        self.on_labels(member, automorphism)
            .into_iter()
            .enumerate()
            .filter(|(label, image)| label == image)
            .count()
    }

    fn require_brauer_relation(&self) -> Result<(), Error> {
        let (BrauerRelation { numerators, denominator }, degree) = (&self.relation, self.algebra.degree());
        let are_small =
            numerators.iter().chain([denominator]).all(|number| number.unsigned_abs() <= LARGEST_COEFFICIENT);
        let holds_at = |automorphism: usize| {
            let terms = numerators
                .iter()
                .enumerate()
                .map(|(member, c)| c * self.fixed_cosets(member, automorphism) as i64);
            terms.sum::<i64>() == if automorphism == 0 { denominator * degree as i64 } else { 0 }
        };
        let holds = are_small
            && *denominator > 0
            && numerators.len() == self.subfields.len()
            && (0..degree).all(holds_at);
        holds.then_some(()).ok_or_else(|| refused("the members have no such Brauer relation"))
    }

    fn require_norm_relation(
        &self,
        NormRelation { prime, denominator, terms }: &NormRelation,
    ) -> Result<(), Error> {
        let (table, false_relation) =
            (&self.algebra.table, || refused("the members have no such norm relation"));
        let is_power = self.primes().contains(prime)
            && (1..=LARGEST_COEFFICIENT).contains(denominator)
            && prime.pow(denominator.ilog(*prime)) == *denominator;
        let is_shaped =
            |term: &NormTerm| term.member < self.subfields.len() && term.left.max(term.right) < table.len();
        if !(is_power && terms.iter().all(is_shaped)) {
            return Err(false_relation());
        }

        let (modulus, mut sum) = (prime * denominator * denominator, vec![0; table.len()]);
        for term in terms {
            for fixing in (0..table.len()).filter(|&element| self.labels[term.member][element] == 0) {
                let coefficient = &mut sum[table[table[term.left][fixing]][term.right]];
                *coefficient = (*coefficient + term.weight % modulus) % modulus;
            }
        }
        (sum[0] == *denominator && sum[1..].iter().all(|&coefficient| coefficient == 0))
            .then_some(())
            .ok_or_else(false_relation)
    }

    /// Those of the degree. Each needs a piece, also where d is 1.
    pub fn primes(&self) -> Vec<u64> {
        prime_factors(self.algebra.degree() as u64).into_iter().map(|(prime, _)| prime).collect()
    }

    /// One from each class of the involutions that fix as many cosets as each member has real places.
    fn conjugations(&self) -> Vec<Conjugation> {
        let (table, members) = (&self.algebra.table, 0..self.subfields.len());
        let is_like_it = |&c: &usize| {
            let has_its_places =
                |member: usize| self.fixed_cosets(member, c) == self.subfields[member].field().signature().0;
            table[c][c] == 0 && members.clone().all(has_its_places)
        };
        let is_first_in_its_class = |&c: &usize| {
            !(0..c).any(|other| table.iter().enumerate().any(|(g, row)| row[c] == table[other][g]))
        };
        let conjugation = |c: usize| Conjugation {
            places: (0..table.len()).filter(|&g| g <= table[c][g]).collect(),
            on_labels: members.clone().map(|member| self.on_labels(member, c)).collect(),
        };
        (0..table.len()).filter(is_like_it).filter(is_first_in_its_class).map(conjugation).collect()
    }

    /// The whole field, at the prime of a norm relation.
    pub fn piece(&self, relation: &NormRelation) -> Result<Piece<'_>, Error> {
        self.require_norm_relation(relation)?;
        let NormRelation { prime, denominator, .. } = *relation;
        let table = &self.algebra.table;

        let member = |(place, subfield)| {
            let mut by_right = BTreeMap::<usize, Vec<(usize, u64)>>::new();
            for term in relation.terms.iter().filter(|term| term.member == place) {
                by_right.entry(term.right).or_default().push((term.left, term.weight % denominator));
            }
            let inverse =
                |element: usize| table[element].iter().position(|&product| product == 0).unwrap_or_default();
            Member {
                place,
                subfield,
                coefficient: self.relation.numerators[place],
                labels: self.labels[place].clone(),
                translates: self.firsts[place].clone(),
                terms: by_right
                    .into_iter()
                    .map(|(right, weights)| Term { shift: inverse(right), weights })
                    .collect(),
            }
        };
        Ok(Piece {
            name: (self.tag, 0),
            prime,
            denominator,
            common_denominator: self.relation.denominator,
            members: self.subfields.iter().enumerate().map(member).collect(),
            table: Some(table),
            conjugations: self.conjugations(),
            roots: self.roots_of_unity,
            own_roots: valuation(prime, self.roots_of_unity),
            roots_in_v: valuation(prime, self.roots_of_unity),
        })
    }

    /// From a prime and a root of P. `None` unless P and each member's polynomial have distinct roots there.
    pub fn split(&self, split: (u64, u64)) -> Option<Split<'_>> {
        let point = self.algebra.point(split)?;
        let of_member = |(root, firsts): (&Numerator, &Vec<usize>)| {
            Some(point.conjugates(root, firsts.iter().copied()))
                .filter(|all| HashSet::<&u64>::from_iter(all).len() == all.len())
        };
        let conjugates: Vec<Vec<u64>> =
            self.roots.iter().zip(&self.firsts).map(of_member).collect::<Option<_>>()?;
        Some(Split {
            family: self.tag,
            field: point.field,
            conjugates: Box::new(move |place| conjugates[place].clone()),
        })
    }

    /// The class group and the regulator, from a part for each prime.
    pub fn join(&self, parts: &[PrimePart]) -> Result<Joined, Error> {
        let BrauerRelation { numerators, denominator } = &self.relation;
        let discriminants =
            self.subfields.iter().map(|subfield| subfield.order.integers().discriminant().clone());
        let power: UBig = integer(discriminants.zip(numerators.iter().copied()))?;
        let relation = Relation {
            family: self.tag,
            degree: self.algebra.degree(),
            subfields: &self.subfields,
            coefficients: numerators,
            common_denominator: *denominator,
            roots: self.roots_of_unity,
            discriminant: power.nth_root(*denominator as usize),
            pieces: self.primes().into_iter().map(|prime| (prime, 0, 1)).collect(),
        };
        relation.join(parts)
    }
}
