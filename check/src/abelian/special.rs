//! Establishes whether a piece is in the special case of Grunwald and Wang, and a way round it.
//!
//! Let s ≥ 2 be the largest such that the piece holds η = ζ + 1/ζ for a ζ of order 2ˢ, and put β = 2 + η. In the special case
//! β^(d/2) passes every test, though it is no d-th power, and β generates the square of an ideal 𝔟. The two bounds then differ.

use classbound_arith::{Error, Watch};
use classbound_field::integers::Prime;
use dashu_base::PowerOfTwo;
use dashu_int::{IBig, UBig};

use super::piece::{Member, Piece};
use super::{Supplier, valuation};
use crate::{Assumptions, Ideal};

impl Piece<'_> {
    /// In the special case, the exponent 2ˢ⁻¹ that takes 𝔟 to the ideal of 2.
    ///
    /// A subfield whose conductor is a power of 2 lies in every piece. If all those are real, none of −1, β and −β is a square.
    pub fn obstruction(&self) -> Option<usize> {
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

    /// Whether 𝔟 comes from a member, and has an odd order there.
    ///
    /// Then some ε = β·x² is a unit. Its power d/2 lies in V and passes every test, so the index of V is half of its bound at most.
    pub fn has_unit_like_beta(&self, exponent: usize, supplier: &dyn Supplier) -> Result<bool, Error> {
        for member in &self.members {
            let Some(root) = root_of_two(member, exponent)? else { continue };
            let (powers, subfield) = (vec![(root, IBig::ONE)], member.subfield);
            let generated = supplier.generated(member.place, &powers)?;
            generated.require_ideal(&subfield.order, &subfield.generators, &powers)?;

            let has_odd_order = |(exponent, order): (&UBig, &UBig)| {
                (exponent % (UBig::ONE << valuation(2, order.clone()) as usize)).is_zero()
            };
            if generated.exponents().iter().zip(&subfield.cyclic_orders).all(has_odd_order) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The exponents of the cyclic orders of the p-part, from a search in the piece itself.
    pub fn directly(
        &self,
        supplier: &dyn Supplier,
        watch: Watch<'_>,
    ) -> Result<(Vec<u32>, Assumptions), Error> {
        let compositum = &self.family.compositum;
        let orders = compositum.characters.orders();
        let of_factor =
            |factor: usize| Vec::from_iter((0..orders.len()).map(|other| usize::from(other == factor)));
        let sylow = (0..orders.len())
            .filter(|&factor| orders[factor].is_multiple_of(self.prime as usize))
            .map(of_factor);
        let characters = sylow.chain([compositum.characters.cyclic[self.base].clone()]).collect();

        // Its root lies in the piece, and it has the piece's degree.
        let polynomial = compositum.polynomials_of(&[characters], watch)?.remove(0);
        let group = supplier.class_group(&polynomial)?;
        if *group.generating().field()?.polynomial() != polynomial {
            return Err(Error::internal("the class group of another subfield"));
        }
        let exponents = group.cyclic_orders().into_iter().map(|order| valuation(self.prime, order) as u32);
        Ok((exponents.filter(|&exponent| exponent > 0).collect(), group.generating().assumptions()))
    }
}

/// The ideal of a member that this exponent takes to the ideal of 2, if there is one.
fn root_of_two(member: &Member<'_>, exponent: usize) -> Result<Option<Ideal>, Error> {
    let (order, integers) = (&member.subfield.order, member.subfield.order.integers());
    let kind = integers.field().ideals_above(2, integers.degree() as u32)?[0];

    let mut radical = Ideal::whole(integers);
    for prime in Prime::found_above(integers, 2, kind.residue_degree)? {
        radical = order.product(&radical, &Ideal::of_prime(integers, &prime)?);
    }
    let root = order.power(&radical, kind.ramification as usize / exponent);
    let two = Ideal::generated(integers, &[integers.integer(2.into()).into()])?;
    Ok((order.power(&root, exponent) == two).then_some(root))
}
