//! Establishes the least bound of a ray class group or an order, its cyclic generators, and exponents on those.

use std::sync::Arc;

use classbound_arith::matrix::Hermite;
use classbound_arith::{Error, Watch};
use classbound_core::Subgroup;
use classbound_field::NormTable;
use classbound_field::integers::Prime;
use dashu_int::{IBig, UBig};

use super::{Image, Modulus, RayGenerating, RayGroup};
use crate::group::{generate_cyclic_factors, holds, trivial_subgroup};
use crate::{Generated, Ideal, Ideals};

/// The list of ideals starts at this norm, and grows by this factor.
const FIRST_LIMIT: u64 = 32;
const GROWTH: u64 = 4;
const LAST_LIMIT: u64 = 1 << 27;

/// The first prime ideals that the modulus [allows](Modulus::excludes), by increasing norm, as far as they are needed to generate the group.
pub struct Listed {
    modulus: Arc<Modulus>,
    ideals: Vec<Prime>,
    images: Vec<Image>,
    /// For each ideal, its coordinates in each part of the group.
    classes: Vec<Vec<Vec<UBig>>>,
    /// The least bound for the squares and for the whole group, each with the number of ideals up to it.
    least: [(RayGenerating, u64); 2],
}

/// The group is the direct product of the cyclic groups of these images, which have the cyclic orders.
pub struct RayGenerators {
    modulus: Arc<Modulus>,
    images: Vec<Image>,
}

impl Listed {
    pub fn ideals(&self) -> &[Prime] {
        &self.ideals
    }

    pub fn class(&self, part: usize, ideal: usize) -> &[UBig] {
        &self.classes[ideal][part]
    }

    /// No smaller bound generates the subgroup. It comes with the number of allowed ideals up to it.
    pub fn least_bound(&self, subgroup: Subgroup) -> &(RayGenerating, u64) {
        &self.least[usize::from(subgroup != Subgroup::Squares)]
    }
}

impl RayGenerators {
    pub fn images(&self) -> &[Image] {
        &self.images
    }
}

impl RayGroup {
    fn require_all_primes_and(&self, modulus: &Arc<Modulus>) -> Result<(), Error> {
        let is_sound = self.unfactored().is_one() && Arc::ptr_eq(modulus, self.modulus());
        is_sound.then_some(()).ok_or_else(|| Error::internal("generators of a group that is not known"))
    }

    /// Takes the ideals in order until they generate. `generated` must write each one on the class group's generators.
    pub fn first_ideals(
        &self,
        mut generated: impl FnMut(&Ideal) -> Result<Generated, Error>,
        watch: Watch<'_>,
    ) -> Result<Listed, Error> {
        let (modulus, integers) = (self.modulus(), self.residues.maximal.integers());
        self.require_all_primes_and(modulus)?;
        let mut spans: Vec<Hermite> = self.parts().into_iter().map(trivial_subgroup).collect();
        let (mut ideals, mut images, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        let mut bounds = [1, 1];

        let (mut table, mut limit, mut outside) = (NormTable::new(integers.field()), FIRST_LIMIT, Vec::new());
        while !spans.iter().all(|span| holds(span, Subgroup::ClassGroup)) {
            let Some(prime) = outside.get(ideals.len()).cloned() else {
                if limit > LAST_LIMIT {
                    return Err(Error::internal("ideals that never generate"));
                }
                let after = outside.last().map_or(1, Prime::norm);
                outside.extend(self.ideals_between(&mut table, after, limit)?);
                limit *= GROWTH;
                continue;
            };
            for (bound, subgroup) in bounds.iter_mut().zip([Subgroup::Squares, Subgroup::ClassGroup]) {
                if !spans.iter().all(|span| holds(span, subgroup)) {
                    *bound = prime.norm();
                }
            }

            let ideal = Ideal::of_prime(integers, &prime)?;
            let found = generated(&ideal)?;
            if found.class.powers != [(ideal, IBig::ONE)] {
                return Err(Error::internal("the generator of another ideal"));
            }
            let image = self.image(&found, watch)?;
            let in_parts = self.classes(&image, watch)?;
            for (span, class) in spans.iter_mut().zip(&in_parts) {
                span.insert(class.iter().cloned().map(IBig::from).collect());
            }
            ideals.push(prime);
            images.push(image);
            classes.push(in_parts);
        }

        let statement = |bound: u64, subgroup: Subgroup| {
            let count = outside.iter().filter(|ideal| ideal.norm() <= bound).count() as u64;
            (
                RayGenerating {
                    modulus: Arc::clone(modulus),
                    bound,
                    subgroup,
                    assumptions: self.assumptions,
                },
                count,
            )
        };
        let least = [statement(bounds[0], Subgroup::Squares), statement(bounds[1], Subgroup::ClassGroup)];
        Ok(Listed { modulus: Arc::clone(modulus), ideals, images, classes, least })
    }

    /// All the allowed prime ideals with `after` < norm ≤ `through`, in order.
    fn ideals_between(
        &self,
        table: &mut NormTable<'_>,
        after: u64,
        through: u64,
    ) -> Result<Vec<Prime>, Error> {
        let all = Ideals::up_to(self.residues.maximal.integers(), table, through)?;
        let mut outside = Vec::new();
        for ideal in all.all().iter().filter(|ideal| ideal.norm() > after) {
            if !self.modulus().excludes(ideal)? {
                outside.push(ideal.clone());
            }
        }
        Ok(outside)
    }

    /// Fails unless each cyclic order kills its product of listed ideals, and together they generate.
    pub fn cyclic_generators(
        &self,
        listed: &Listed,
        products: &[Vec<(usize, IBig)>],
        watch: Watch<'_>,
    ) -> Result<RayGenerators, Error> {
        self.require_all_primes_and(&listed.modulus)?;
        let image = |product: &Vec<(usize, IBig)>| {
            self.product(&Vec::from_iter(
                product.iter().map(|(place, exponent)| (&listed.images[*place], exponent.clone())),
            ))
        };
        let images: Vec<Image> = products.iter().map(image).collect();
        let classes: Vec<_> =
            images.iter().map(|image| self.classes(image, watch)).collect::<Result<_, _>>()?;

        let orders = self.cyclic_orders();
        for (place, part) in self.parts().into_iter().enumerate() {
            let in_part: Vec<Vec<UBig>> = classes.iter().map(|classes| classes[place].clone()).collect();
            if !generate_cyclic_factors(part, &in_part, &orders)? {
                return Err(Error::internal("generators of a ray class group"));
            }
        }
        Ok(RayGenerators { modulus: Arc::clone(self.modulus()), images })
    }

    /// Fails unless an image is the product of these powers of the cyclic generators, with exponents below their orders.
    pub fn confirm_exponents(
        &self,
        generators: &RayGenerators,
        image: &Image,
        exponents: &[UBig],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        self.require_all_primes_and(&generators.modulus)?;
        let powers = generators.images.iter().zip(exponents.iter().cloned().map(IBig::from));
        let quotient = self.product(&powers.chain([(image, IBig::NEG_ONE)]).collect::<Vec<_>>());
        let is_trivial = self.classes(&quotient, watch)?.iter().flatten().all(UBig::is_zero);

        let orders = self.cyclic_orders();
        let is_reduced = exponents.len() == orders.len()
            && exponents.iter().zip(&orders).all(|(exponent, order)| exponent < order);
        (is_trivial && is_reduced).then_some(()).ok_or_else(|| Error::internal("the class of an ideal"))
    }
}
