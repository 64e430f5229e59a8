//! Establishes whether a piece is in the special case of Grunwald and Wang, and the ways round it.
//!
//! Let s ≥ 2 be the largest such that the piece holds η = ζ + 1/ζ for a ζ of order 2ˢ, and put β = 2 + η. In the special case
//! β^(d/2) passes every test, though it is no d-th power, and β generates the square of an ideal 𝔟. The two bounds then differ.

use std::collections::BTreeSet;

use classbound_arith::integer::word::prime_factors;
use classbound_arith::modular::Word;
use classbound_arith::{Error, Watch};
use classbound_field::integers::Prime;
use dashu_base::{BitTest, PowerOfTwo};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::dyadic::{Dyadic, has_square};
use super::piece::{Member, Piece};
use super::span::Span;
use super::{Supplier, valuation};
use crate::{Assumptions, Ideal, kernel_of};

/// What it takes for the two bounds of a piece to meet.
pub(super) enum Remedy {
    NoneNeeded,
    /// The upper bound is halved. That would be false beside a test at 2.
    UnitLikeBeta,
    TestsAtTwo(Box<Dyadic>),
}

impl Piece<'_> {
    /// `None` if the bounds will not meet.
    pub fn remedy(&self, supplier: &dyn Supplier, watch: Watch<'_>) -> Result<Option<Remedy>, Error> {
        let Some(exponent) = self.obstruction() else { return Ok(Some(Remedy::NoneNeeded)) };
        if self.has_unit_like_beta(exponent, supplier)? {
            return Ok(Some(Remedy::UnitLikeBeta));
        }

        // A square root at 2 lies in the completion of a member. That of an irrational β shows only when the attempts fail.
        let numbers: &[i8] = if exponent == 2 { &[-1, 2, -2] } else { &[-1] };
        for member in &self.members {
            if has_square(&member.subfield.order, numbers, watch)? {
                return Ok(None);
            }
        }
        Ok(Dyadic::new(self, supplier, watch)?.map(|dyadic| Remedy::TestsAtTwo(Box::new(dyadic))))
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

        let is_special = self.prime == 2
            && wild().all(|(_, subfield)| subfield.is_real())
            && valuation(2, self.denominator) > s
            && valuation(2, ramification) >= s - 1;
        is_special.then_some(1 << (s - 1))
    }

    /// Whether the members' units make up some ε = β·x².
    ///
    /// Then ε^(d/2) lies in V and passes every test, so the index of V is half of its bound at most. Let 𝔯 be 𝔟 for the prime 2, and
    /// the square root of (q) for an odd prime q. If Π 𝔯^a has an odd order in a member, then β^a·Π q^a is a unit times a square.
    fn has_unit_like_beta(&self, exponent: usize, supplier: &dyn Supplier) -> Result<bool, Error> {
        let conductors = self
            .members
            .iter()
            .filter_map(|member| u64::try_from(&self.family.conductors[member.place]).ok());
        let factors =
            conductors.flat_map(prime_factors).map(|(prime, _)| prime).filter(|&prime| prime < Word::LIMIT);
        let primes = Vec::from_iter(factors.chain([2]).collect::<BTreeSet<u64>>());

        let of_member = |member: &Member<'_>| odd_relations(member, &primes, exponent, supplier);
        let mut span = Span::new(2, 2, primes.len());
        for row in self.members.par_iter().map(of_member).collect::<Result<Vec<_>, Error>>()?.concat() {
            span.insert(row);
        }
        Ok(!span.insert(primes.iter().map(|&prime| u64::from(prime == 2)).collect()))
    }

    /// The exponents of the cyclic orders of the p-part, from a search in the piece itself.
    pub fn directly(
        &self,
        supplier: &dyn Supplier,
        watch: Watch<'_>,
    ) -> Result<(Vec<u32>, Assumptions), Error> {
        let polynomial = self.polynomial(watch)?;
        let group = supplier.class_group(&polynomial)?;
        if *group.generating().field()?.polynomial() != polynomial {
            return Err(Error::internal("the class group of another subfield"));
        }
        let exponents = group.cyclic_orders().into_iter().map(|order| valuation(self.prime, order) as u32);
        Ok((exponents.filter(|&exponent| exponent > 0).collect(), group.generating().assumptions()))
    }
}

/// The exponents a, modulo 2, of the products of the 𝔯 that have an odd order in a member. `exponent` takes 𝔟 to the ideal of 2.
fn odd_relations(
    member: &Member<'_>,
    primes: &[u64],
    exponent: usize,
    supplier: &dyn Supplier,
) -> Result<Vec<Vec<u64>>, Error> {
    let subfield = member.subfield;
    let orders: Vec<UBig> = subfield
        .cyclic_orders
        .iter()
        .map(|order| UBig::ONE << valuation(2, order.clone()) as usize)
        .collect();

    let (mut places, mut classes) = (Vec::new(), Vec::new());
    for (place, &prime) in primes.iter().enumerate() {
        let Some(root) = root_of(member, prime, if prime == 2 { exponent } else { 2 })? else { continue };
        let powers = vec![(root, IBig::ONE)];
        let generated = supplier.generated(member.place, &powers)?;
        generated.require_ideal(&subfield.order, &subfield.generators, &powers)?;
        places.push(place);
        classes.push(
            generated.exponents().iter().zip(&orders).map(|(exponent, order)| exponent % order).collect(),
        );
    }

    let on_all_primes = |relation: Vec<IBig>| {
        let mut row = vec![0; primes.len()];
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
