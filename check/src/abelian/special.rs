//! Establishes whether a piece is in the special case of Grunwald and Wang, and the ways round it.
//!
//! Let s ≥ 2 be the largest such that the piece holds η = ζ + 1/ζ for a ζ of order 2ˢ, and put β = 2 + η. In the special case
//! β^(d/2) passes every test, though it is no d-th power, and β generates the square of an ideal 𝔟. The two bounds then differ.

use std::collections::BTreeSet;

use classbound_arith::integer::word::prime_factors;
use classbound_arith::modular::Word;
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Watch};
use classbound_field::integers::Prime;
use dashu_base::{BitTest, PowerOfTwo};
use dashu_int::{IBig, UBig};

use super::dyadic::{Dyadic, has_square};
use super::{AbelianPiece, valuation};
use crate::subfields::{Member, PrimePart, Remedy, Span};
use crate::{Generated, Group, Ideal, IdealPowers, Maximal, kernel_of};

/// The ideals 𝔯 of a member, each with the place of its prime.
type RamifiedRoots = Vec<(usize, IdealPowers)>;

impl AbelianPiece<'_> {
    pub fn is_special(&self) -> bool {
        self.obstruction().is_some()
    }

    /// Whether tests at 2 may let the bounds meet.
    ///
    /// They cannot if −1 or ±β is a square in the completion at 2, and a member then has that square root. Only a rational β is tested here. An
    /// irrational one shows when the attempts fail.
    pub fn may_gain_at_two(&self, watch: Watch<'_>) -> Result<bool, Error> {
        let numbers: &[i8] = if self.obstruction() == Some(2) { &[-1, 2, -2] } else { &[-1] };
        for member in &self.piece.members {
            if has_square(&member.subfield.order, numbers, watch)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The remedy of tests at 2, from the ring of integers of the piece's [polynomial](Self::polynomial).
    pub fn tests_at_two(&self, order: Maximal, watch: Watch<'_>) -> Result<Remedy, Error> {
        let dyadic = Dyadic::new(self, order, watch)?;
        Ok(Remedy {
            piece: self.piece.name,
            tests: Some(Box::new(move |member, product| dyadic.of(member, product))),
        })
    }

    /// In the special case, the exponent 2ˢ⁻¹ that takes 𝔟 to the ideal of 2.
    ///
    /// A subfield whose conductor is a power of 2 lies in every piece. If all those are real, none of −1, β and −β is a square.
    fn obstruction(&self) -> Option<usize> {
        let family = self.family;
        let wild = || {
            family
                .conductors
                .iter()
                .zip(&family.subfields)
                .filter(|(conductor, _)| conductor.is_power_of_two())
        };
        let s = wild().map(|(conductor, _)| valuation(2, conductor.clone())).fold(2, i64::max);
        let ramification = family.degree() / family.count_characters(|conductor| conductor % 2_u8 == 1);

        let is_special = self.piece.prime == 2
            && wild().all(|(_, subfield)| subfield.is_real())
            && valuation(2, self.piece.denominator) > s
            && valuation(2, ramification) >= s - 1;
        is_special.then_some(1 << (s - 1))
    }

    /// 2, and the primes that ramify in a member.
    fn ramified_primes(&self) -> Vec<u64> {
        let conductors = self
            .piece
            .members
            .iter()
            .filter_map(|member| u64::try_from(&self.family.conductors[member.place]).ok());
        let factors =
            conductors.flat_map(prime_factors).map(|(prime, _)| prime).filter(|&prime| prime < Word::LIMIT);
        Vec::from_iter(factors.chain([2]).collect::<BTreeSet<u64>>())
    }

    /// Let 𝔯 be 𝔟 for the prime 2, and the square root of (q) for an odd prime q. These are the 𝔯 that each member has.
    fn ramified_roots(&self) -> Result<Vec<RamifiedRoots>, Error> {
        let exponent =
            self.obstruction().ok_or_else(|| Error::internal("a remedy outside the special case"))?;
        let primes = self.ramified_primes();
        let of_member = |member: &Member<'_>| {
            let root = |(place, &prime): (usize, &u64)| {
                Ok(root_of(member, prime, if prime == 2 { exponent } else { 2 })?
                    .map(|root| (place, vec![(root, IBig::ONE)])))
            };
            primes.iter().enumerate().map(root).filter_map(Result::transpose).collect()
        };
        self.piece.members.iter().try_par_map(of_member)
    }

    /// For each member, its place among the subfields and the ideals that [`Self::unit_like_beta`] needs on its generators.
    pub fn ramified_ideals(&self) -> Result<Vec<(usize, Vec<IdealPowers>)>, Error> {
        let ideals =
            self.ramified_roots()?.into_iter().map(|roots| roots.into_iter().map(|root| root.1).collect());
        Ok(self.piece.members.iter().map(|member| member.place).zip(ideals).collect())
    }

    /// A remedy if the members' units make up some ε = β·x².
    ///
    /// Then ε^(d/2) lies in V and passes every test, so the index of V is half of its bound at most. If Π 𝔯^a has an odd order in a member, then
    /// β^a·Π q^a is a unit times a square.
    pub fn unit_like_beta(&self, answers: &[Vec<Generated>]) -> Result<Option<Remedy>, Error> {
        let primes = self.ramified_primes();
        let mut span = Span::new(2, 2, primes.len());
        for ((member, roots), answers) in self.piece.members.iter().zip(self.ramified_roots()?).zip(answers) {
            for row in odd_relations(member, primes.len(), &roots, answers)? {
                span.insert(row);
            }
        }
        let holds_beta = !span.insert(primes.iter().map(|&prime| u64::from(prime == 2)).collect());
        Ok(holds_beta.then_some(Remedy { piece: self.piece.name, tests: None }))
    }

    /// The p-part of the piece, read from the class group of its [polynomial](Self::polynomial).
    pub fn part_of(&self, group: &Group, watch: Watch<'_>) -> Result<PrimePart, Error> {
        if *group.generating().field()?.polynomial() != self.polynomial(watch)? {
            return Err(Error::internal("the class group of another subfield"));
        }
        let prime = self.piece.prime;
        let exponents = group
            .cyclic_orders()
            .into_iter()
            .map(|order| valuation(prime, order) as u32)
            .filter(|&exponent| exponent > 0);
        Ok(PrimePart {
            piece: self.piece.name,
            prime,
            exponents: exponents.collect(),
            assumptions: group.generating().assumptions(),
        })
    }
}

/// The exponents a, modulo 2, of the products of the 𝔯 that have an odd order in a member. `count` is the number of ramified primes.
fn odd_relations(
    member: &Member<'_>,
    count: usize,
    roots: &RamifiedRoots,
    answers: &[Generated],
) -> Result<Vec<Vec<u64>>, Error> {
    let subfield = member.subfield;
    let orders: Vec<UBig> = subfield
        .cyclic_orders
        .iter()
        .map(|order| UBig::ONE << valuation(2, order.clone()) as usize)
        .collect();

    let (mut places, mut classes) = (Vec::new(), Vec::new());
    for ((place, root), generated) in roots.iter().zip(answers) {
        generated.require_ideal(&subfield.order, &subfield.generators, root)?;
        places.push(*place);
        classes.push(
            generated.exponents().iter().zip(&orders).map(|(exponent, order)| exponent % order).collect(),
        );
    }

    let on_all_primes = |relation: Vec<IBig>| {
        let mut row = vec![0; count];
        places.iter().zip(relation).for_each(|(&place, entry)| row[place] = u64::from(entry.bit(0)));
        row
    };
    Ok(kernel_of(&classes, &orders).into_iter().map(on_all_primes).collect())
}

/// The ideal of a member that this exponent takes to the ideal of a prime, if there is one.
fn root_of(member: &Member<'_>, prime: u64, exponent: usize) -> Result<Option<Ideal>, Error> {
    let (order, integers) = (&member.subfield.order, member.subfield.order.integers());
    let kind = integers.field().ideals_above(prime, integers.degree() as u32)?[0];
    if !(kind.ramification as usize).is_multiple_of(exponent) {
        return Ok(None);
    }

    let mut radical = Ideal::whole(integers);
    for ideal in Prime::found_above(integers, prime, kind.residue_degree)? {
        radical = order.product(&radical, &Ideal::of_prime(integers, &ideal)?);
    }
    let root = order.power(&radical, kind.ramification as usize / exponent);
    let whole = Ideal::generated(integers, &[integers.integer(prime.into()).into()])?;
    Ok((order.power(&root, exponent) == whole).then_some(root))
}
