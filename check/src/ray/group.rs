//! Establishes the group of a modulus or of an order, and the class of any ideal in it.
//!
//! Let the gⱼ be the cyclic generators of the class group, with gⱼ^dⱼ = (γⱼ). An ideal γ·Π gⱼ^eⱼ has the *image* (e, the residue of γ,
//! its signs). The group is that of all images, modulo those of the units and of each gⱼ^dⱼ/γⱼ.

use std::collections::BTreeMap;
use std::sync::Arc;

use classbound_arith::matrix::LocalGroup;
use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::Fraction;
use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::coordinates::{Cyclic, Logarithms, class_in, presented, share_of};
use super::residues::{Factors, ResidueGroup, Unit};
use super::{InvertibleIdeal, Modulus};
use crate::group::{joined_orders, placed};
use crate::{AnyPrime, Assumptions, CyclicGenerators, Generated, Group, Product, Units, require_same_field};

/// An element of the group, before the relations are divided out.
#[derive(Clone)]
pub struct Image {
    exponents: Vec<IBig>,
    unit: Unit,
    /// Whether it is negative, at each real place of the modulus.
    signs: Vec<bool>,
}

/// The statements that the group stands on.
pub struct RayGround<'a> {
    pub residues: &'a Arc<ResidueGroup>,
    pub group: &'a Group,
    pub generators: &'a CyclicGenerators,
    /// A generator of each gⱼ^dⱼ.
    pub lifts: &'a [Generated],
    pub units: &'a Units,
}

enum AtPrime {
    /// With the map from an image's exponents, its coordinates in A and its signs to its class.
    Exact(Logarithms, LocalGroup),
    /// A cyclic part at a prime ℓ that does not divide h, with its order modulo the units. Each class in it is known only up to a factor prime to ℓ.
    UpToAUnit(Cyclic, Vec<UBig>),
}

impl AtPrime {
    fn orders(&self) -> &[UBig] {
        match self {
            Self::Exact(_, group) => &group.orders,
            Self::UpToAUnit(_, orders) => orders,
        }
    }

    fn has_logarithms(&self) -> bool {
        matches!(self, Self::Exact(..)) || self.orders().is_empty()
    }
}

/// This is the group of the modulus, under the assumptions.
pub struct RayGroup {
    pub(super) residues: Arc<ResidueGroup>,
    /// The gⱼ and the dⱼ.
    generators: Arc<[Product]>,
    class_orders: Vec<UBig>,
    /// The images that are divided out: first dⱼ times gⱼ less γⱼ, and then the units.
    relations: Vec<Image>,
    /// Where the real places of the modulus stand among the order's own.
    places: Vec<usize>,
    /// The part of the group at each known prime. Some may be trivial.
    parts: BTreeMap<UBig, AtPrime>,
    /// The cyclic orders at the primes that are not known.
    unfactored: Vec<UBig>,
    pub(super) assumptions: Assumptions,
}

/// The largest divisor of a number whose primes all divide `rest`.
fn part_sharing(number: &UBig, rest: &UBig) -> UBig {
    let mut other = number.clone();
    loop {
        let common = (&other).gcd(rest);
        if common.is_one() {
            return number / other;
        }
        other /= common;
    }
}

impl RayGroup {
    /// `factors` are primes of h·|A|. A prime may be missing only if the unit rank is 0 and it does not divide h·w, since the part at it is
    /// then that of A.
    pub fn prove(ground: &RayGround<'_>, factors: &Factors, watch: Watch<'_>) -> Result<Self, Error> {
        let RayGround { residues, group, generators, units, .. } = *ground;
        let integers = residues.maximal.integers();
        require_same_field(integers.field(), group.generating().field()?)?;
        units.require_order(&residues.maximal)?;

        let in_order = integers.real_places_in_order(watch)?;
        let assumptions = [
            group.generating().assumptions(),
            units.assumptions(),
            residues.assumptions(),
            factors.assumptions(),
        ];
        let mut ray = Self {
            residues: Arc::clone(residues),
            generators: Arc::clone(&generators.products),
            class_orders: group.cyclic_orders(),
            relations: Vec::new(),
            places: residues.modulus.real_places.iter().map(|&place| in_order[place]).collect(),
            parts: BTreeMap::new(),
            unfactored: Vec::new(),
            assumptions: assumptions.into_iter().fold(Assumptions::default(), Assumptions::and),
        };
        ray.relations = ray.relations_from(ground, watch)?;

        ray.add_parts(factors, false, watch)?;

        let rest = factors.rest_of(&ray.multiple_of_order());
        let reached =
            ray.class_orders.iter().product::<UBig>() * units.torsion().count() * &residues.wild_order;
        let may_stay_unfactored = units.fundamental().is_empty() && (&rest).gcd(reached).is_one();
        if !rest.is_one() && !may_stay_unfactored {
            return Err(Error::internal("a prime of the group's order that is missing"));
        }
        ray.unfactored = residues.tame_orders.iter().map(|order| part_sharing(order, &rest)).collect();
        ray.unfactored.retain(|order| !order.is_one());
        Ok(ray)
    }

    /// Makes every class exact. `factors` must hold all the primes of h·|A|.
    pub fn add_logarithms(&mut self, factors: &Factors, watch: Watch<'_>) -> Result<(), Error> {
        if !factors.rest_of(&self.multiple_of_order()).is_one() {
            return Err(Error::internal("a prime of the group's order that is missing"));
        }
        self.add_parts(factors, true, watch)?;
        self.assumptions = self.assumptions.and(factors.assumptions());
        self.unfactored.clear();
        Ok(())
    }

    /// h·|A|, times 2 for each real place.
    fn multiple_of_order(&self) -> UBig {
        (self.class_orders.iter().product::<UBig>() * self.residues.order()) << self.places.len()
    }

    /// Works out the part at each of these primes, unless it is known exactly. A failure changes nothing.
    fn add_parts(
        &mut self,
        factors: &Factors,
        wants_logarithms: bool,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (multiple, mut new) = (self.multiple_of_order(), Vec::new());
        for prime in factors.numbers().filter(|&prime| (&multiple % prime).is_zero()) {
            if !self.parts.get(prime).is_some_and(AtPrime::has_logarithms) {
                new.push((
                    prime.clone(),
                    self.part_at(prime, &share_of(prime, &multiple), wants_logarithms, watch)?,
                ));
            }
        }
        self.parts.extend(new);
        Ok(())
    }

    fn nontrivial_parts(&self) -> impl Iterator<Item = &AtPrime> {
        self.parts.values().filter(|part| !part.orders().is_empty())
    }

    fn relations_from(&self, ground: &RayGround<'_>, watch: Watch<'_>) -> Result<Vec<Image>, Error> {
        let mut relations = Vec::new();
        ground.generators.require_lifts(&self.residues.maximal, &self.class_orders, ground.lifts)?;
        for (place, (lift, order)) in ground.lifts.iter().zip(&self.class_orders).enumerate() {
            let mut image = self.image(lift, watch)?;
            image.exponents[place] -= order;
            relations.push(image);
        }

        let root = vec![(ground.units.torsion().root().clone(), IBig::ONE)];
        for unit in ground.units.fundamental().iter().chain([&root]) {
            relations.push(self.image_of_element(unit, watch)?);
        }
        Ok(relations)
    }

    /// `modulus` is a power of the prime that kills the part.
    fn part_at(
        &self,
        prime: &UBig,
        modulus: &UBig,
        wants_logarithms: bool,
        watch: Watch<'_>,
    ) -> Result<AtPrime, Error> {
        let is_outside_class_number = self.class_orders.iter().all(|order| !(order % prime).is_zero());
        if let Some(cyclic) = Cyclic::new(&self.residues, prime)?.filter(|_| is_outside_class_number) {
            let mut order = cyclic.order.clone();
            for unit in &self.relations[self.class_orders.len()..] {
                order = order.min(cyclic.index_of(&self.residues, &unit.unit)?);
            }
            if order.is_one() || !wants_logarithms {
                return Ok(AtPrime::UpToAUnit(cyclic, Vec::from_iter((!order.is_one()).then_some(order))));
            }
        }

        let logarithms = Logarithms::new(&self.residues, prime, &|| watch.pulse(Phase::ClassGroup))?;
        let orders: Vec<UBig> =
            logarithms.orders().iter().cloned().chain(self.places.iter().map(|_| 2_u8.into())).collect();
        let (start, width) = (self.class_orders.len(), self.class_orders.len() + orders.len());
        let mut rows: Vec<Vec<IBig>> =
            (start..).zip(orders).map(|(place, order)| placed([order.into()], place, width)).collect();
        for relation in &self.relations {
            rows.push(self.vector(&logarithms, relation, watch)?);
        }
        Ok(AtPrime::Exact(logarithms, presented(&rows, width, modulus)?))
    }

    fn vector(&self, logarithms: &Logarithms, image: &Image, watch: Watch<'_>) -> Result<Vec<IBig>, Error> {
        let class = logarithms.class(&self.residues, &image.unit, &|| watch.pulse(Phase::ClassGroup))?;
        let signs = image.signs.iter().map(|&is_negative| u8::from(is_negative).into());
        Ok(image.exponents.iter().cloned().chain(class.into_iter().map(IBig::from)).chain(signs).collect())
    }

    fn image_of_element(&self, powers: &[(Fraction, IBig)], watch: Watch<'_>) -> Result<Image, Error> {
        let mut negative = UBig::ZERO;
        for (element, _) in powers.iter().filter(|(_, exponent)| !self.places.is_empty() && exponent.bit(0)) {
            negative ^= self.residues.maximal.integers().sizes(&element.numerator, 0, watch)?.signs;
        }
        Ok(Image {
            exponents: vec![IBig::ZERO; self.class_orders.len()],
            unit: self.residues.unit_of(powers),
            signs: self.places.iter().map(|&place| negative.bit(place)).collect(),
        })
    }

    /// The image of any ideal. It stands for the class of that ideal only if the ideal is prime to the modulus.
    pub(super) fn image(&self, generated: &Generated, watch: Watch<'_>) -> Result<Image, Error> {
        generated.require_basis(&self.residues.maximal, &self.generators)?;
        let exponents = generated.exponents().iter().cloned().map(IBig::from).collect();
        Ok(Image { exponents, ..self.image_of_element(generated.element(), watch)? })
    }

    /// For a ray class group: the image of a product of powers of ideals. `None` unless that product is prime to the modulus.
    ///
    /// Its factors need not be, since the image is a homomorphism on all ideals.
    pub fn image_of_product(
        &self,
        factors: &[(Generated, IBig)],
        watch: Watch<'_>,
    ) -> Result<Option<Image>, Error> {
        let valuation = |prime: &AnyPrime, (factor, exponent): &(Generated, IBig)| {
            let own = factor.class.powers.iter().map(|(ideal, own)| own * prime.valuation(ideal));
            exponent * own.sum::<IBig>()
        };
        let is_absent = |prime| factors.iter().map(|factor| valuation(prime, factor)).sum::<IBig>().is_zero();

        let images: Vec<Image> =
            factors.iter().map(|(factor, _)| self.image(factor, watch)).collect::<Result<_, _>>()?;
        let powers = Vec::from_iter(images.iter().zip(factors.iter().map(|(_, exponent)| exponent.clone())));
        Ok(self.residues.locals.iter().all(|local| is_absent(&local.prime)).then(|| self.product(&powers)))
    }

    /// For an order: the image of one of its ideals, whose extension is `generated`.
    ///
    /// Divided by its local generator, the ideal is prime to the index, so the residue is that of the quotient. The signs stay those of the ideal itself.
    pub fn image_in_order(
        &self,
        ideal: &InvertibleIdeal,
        generated: &Generated,
        watch: Watch<'_>,
    ) -> Result<Image, Error> {
        if generated.class.powers != [(ideal.extension.clone(), IBig::ONE)] {
            return Err(Error::internal("the generator of another ideal"));
        }
        let mut elements = generated.element().clone();
        elements.push((ideal.local_generator.clone(), IBig::NEG_ONE));
        Ok(Image { unit: self.residues.unit_of(&elements), ..self.image(generated, watch)? })
    }

    pub fn product(&self, powers: &[(&Image, IBig)]) -> Image {
        let exponent =
            |place: usize| powers.iter().map(|(image, exponent)| &image.exponents[place] * exponent).sum();
        let sign = |place: usize| {
            powers.iter().filter(|(image, exponent)| image.signs[place] && exponent.bit(0)).count() % 2 == 1
        };
        let units: Vec<(&Unit, IBig)> =
            powers.iter().map(|(image, exponent)| (&image.unit, exponent.clone())).collect();
        Image {
            exponents: (0..self.class_orders.len()).map(exponent).collect(),
            unit: self.residues.product(&units),
            signs: (0..self.places.len()).map(sign).collect(),
        }
    }

    /// The coordinates of an image in each part.
    pub fn classes(&self, image: &Image, watch: Watch<'_>) -> Result<Vec<Vec<UBig>>, Error> {
        let mut principal = None;
        let class = |part: &AtPrime| match part {
            AtPrime::Exact(logarithms, group) => Ok(class_in(group, &self.vector(logarithms, image, watch)?)),
            AtPrime::UpToAUnit(cyclic, orders) => {
                let power: &Image = principal.get_or_insert_with(|| self.principal_power(image));
                Ok(vec![cyclic.index_of(&self.residues, &power.unit)? % &orders[0]])
            }
        };
        self.nontrivial_parts().map(class).collect()
    }

    /// The power of an image by the exponent of the class group, written with no gⱼ.
    fn principal_power(&self, image: &Image) -> Image {
        let Some(exponent) = self.class_orders.first() else { return image.clone() };
        let factors =
            self.class_orders.iter().zip(&image.exponents).map(|(order, own)| own * (exponent / order));
        let powers = self.relations.iter().zip(factors).chain([(image, exponent.clone().into())]);
        self.product(&powers.collect::<Vec<_>>())
    }

    /// The orders of the cyclic factors of each part, largest first.
    pub fn parts(&self) -> Vec<&[UBig]> {
        self.nontrivial_parts().map(AtPrime::orders).collect()
    }

    /// The orders of the cyclic factors, largest first, each dividing the one before.
    pub fn cyclic_orders(&self) -> Vec<UBig> {
        joined_orders(&[self.parts(), vec![&self.unfactored]].concat())
    }

    /// The part of the group's order whose primes are not known. Unless it is 1, no ideals can be shown to generate.
    pub fn unfactored(&self) -> UBig {
        self.unfactored.iter().product()
    }

    /// Whether every class is exact.
    pub fn has_logarithms(&self) -> bool {
        self.unfactored.is_empty() && self.parts.values().all(AtPrime::has_logarithms)
    }

    pub fn modulus(&self) -> &Arc<Modulus> {
        &self.residues.modulus
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}
