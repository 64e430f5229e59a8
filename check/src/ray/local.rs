//! Establishes the group (O/𝔭ᵉ)*: the residue of any element in it, and a presentation of its p-part.
//!
//! The group is the units of the residue field times (1 + 𝔭)/(1 + 𝔭ᵉ). For a < b ≤ 2a, the map 1 + x ↦ x takes the layer
//! (1 + 𝔭ᵃ)/(1 + 𝔭ᵇ) onto 𝔭ᵃ/𝔭ᵇ. So a basis of each 𝔭ᵃ gives generators, and a basis of 𝔭ᵇ on it gives all their relations.

use classbound_arith::Error;
use classbound_arith::matrix::coordinates_on;
use classbound_field::integers::{Element, Fraction};
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::finite_ring::{FiniteRing, Residue, reduce};
use crate::{AnyPrime, Ideal, Maximal};

/// The group (1 + 𝔭ᵃ)/(1 + 𝔭ᵇ).
struct Layer {
    /// A basis of 𝔭ᵃ.
    basis: Vec<Element>,
    /// A triangular basis of 𝔭ᵇ, as coordinates on the basis of 𝔭ᵃ.
    relations: Vec<Vec<IBig>>,
    /// The places where its diagonal exceeds 1, each with the residue of 1 plus that element of the basis.
    generators: Vec<(usize, Residue)>,
}

/// The group (O/𝔭ᵉ)*. Its *tame* part is the units of the residue field, and its *wild* part is the p-part.
pub(crate) struct Local {
    pub prime: AnyPrime,
    /// 𝔭ᵉ.
    pub power: Ideal,
    pub ring: FiniteRing,
    layers: Vec<Layer>,
    /// N − 1, where N is the norm of 𝔭.
    pub tame_order: UBig,
    /// N^(e − 1).
    pub wild_order: UBig,
    /// (N − 1)·p^(e − 1), which kills the group.
    exponent: UBig,
}

fn outside_its_layer() -> Error {
    Error::internal("an element outside its layer")
}

impl Local {
    pub fn new(order: &Maximal, prime: AnyPrime, exponent: usize) -> Result<Self, Error> {
        let mut powers = vec![prime.ideal().clone()];
        let mut reached = 1;
        while reached < exponent {
            let (last, step) = (&powers[powers.len() - 1], reached.min(exponent - reached));
            let factor = if step == reached { last.clone() } else { order.power(prime.ideal(), step) };
            powers.push(order.product(last, &factor));
            reached += step;
        }
        let power = powers[powers.len() - 1].clone();
        let ring = FiniteRing::new(order.integers(), &power);

        let layer = |pair: &[Ideal]| {
            let basis = pair[0].rows().to_vec();
            let relations = pair[1].rows().iter().map(|row| coordinates_on(&basis, row.clone()));
            let relations: Vec<Vec<IBig>> = relations.collect::<Option<_>>().ok_or_else(outside_its_layer)?;
            let generator = |place: usize| {
                let mut element = basis[place].clone();
                element[0] += IBig::ONE;
                (place, ring.residue(&element))
            };
            let generators =
                (0..basis.len()).filter(|&place| !relations[place][place].is_one()).map(generator).collect();
            Ok(Layer { basis, relations, generators })
        };
        let layers = powers.windows(2).map(layer).collect::<Result<_, Error>>()?;

        let norm = prime.ideal().index();
        let (tame_order, wild_order) = (&norm - 1_u8, norm.pow(exponent - 1));
        let exponent = &tame_order * prime.prime().number().pow(exponent - 1);
        Ok(Self { prime, power, ring, layers, tame_order, wild_order, exponent })
    }

    /// The residue of a product, with the same power of τ/p taken out of each factor as makes it prime to 𝔭.
    ///
    /// That is a homomorphism on all of K*. It is the plain residue if the product is prime to 𝔭, though its factors may not be.
    pub fn residue_of(&self, powers: &[(Fraction, IBig)]) -> Residue {
        let mut parts = Vec::new();
        for (element, exponent) in powers {
            let [above, below] = self.prime.unit_parts(element);
            parts.push((self.ring.residue(&above), exponent.clone()));
            if !element.denominator.is_one() {
                parts.push((self.ring.residue(&below), -exponent));
            }
        }
        self.product(parts)
    }

    /// The product of some powers of units. The exponents may be negative.
    pub fn product(&self, powers: Vec<(Residue, IBig)>) -> Residue {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for (base, exponent) in powers {
            let side = if exponent < IBig::ZERO { &mut below } else { &mut above };
            side.push((base, exponent.unsigned_abs() % &self.exponent));
        }
        if !below.is_empty() {
            above.push((self.ring.product_of_powers(&below), &self.exponent - 1_u8));
        }
        self.ring.product_of_powers(&above)
    }

    /// The image of a residue in the residue field.
    pub fn tame_part(&self, residue: &[IBig]) -> Residue {
        self.prime.field.residue(&self.ring.lift(residue))
    }

    pub fn wild_generators(&self) -> usize {
        self.layers.iter().map(|layer| layer.generators.len()).sum()
    }

    /// The coordinates of a unit under a homomorphism onto the p-part. The power N − 1 kills the rest, and permutes that part.
    pub fn wild_coordinates(&self, residue: &[IBig]) -> Result<Vec<IBig>, Error> {
        if self.layers.is_empty() {
            return Ok(Vec::new());
        }
        self.exponents_to_one(self.ring.power(residue, &self.tame_order))
    }

    /// A triangular basis of the relations among the generators.
    pub fn wild_relations(&self) -> Result<Vec<Vec<IBig>>, Error> {
        let mut rows = Vec::new();
        for layer in &self.layers {
            for (place, generator) in &layer.generators {
                let order = &layer.relations[*place][*place];
                let mut row = self.exponents_to_one(self.ring.power(generator, &order.unsigned_abs()))?;
                row[rows.len()] += order;
                rows.push(row);
            }
        }
        Ok(rows)
    }

    /// The powers of the generators that take an element of 1 + 𝔭 to 1, one layer after another.
    fn exponents_to_one(&self, mut residue: Residue) -> Result<Vec<IBig>, Error> {
        let mut exponents = Vec::new();
        for layer in &self.layers {
            let mut defect: Element = self.ring.lift(&residue).into_iter().map(|entry| -entry).collect();
            defect[0] += IBig::ONE;
            let mut coordinates = coordinates_on(&layer.basis, defect).ok_or_else(outside_its_layer)?;
            reduce(&mut coordinates, &layer.relations);

            let mut powers = vec![(residue, UBig::ONE)];
            for (place, generator) in &layer.generators {
                powers.push((generator.clone(), (&coordinates[*place]).unsigned_abs()));
                exponents.push(coordinates[*place].clone());
            }
            residue = self.ring.product_of_powers(&powers);
        }
        (residue == self.ring.one()).then_some(exponents).ok_or_else(outside_its_layer)
    }
}
