//! Establishes the part at one prime ℓ of A, the [group of residues](ResidueGroup), and the class of a unit in it.
//!
//! In general that takes discrete logarithms, at √ℓ steps each. In a cyclic part, the order of an element tells which subgroup it
//! generates, and that is often all that is asked.

use classbound_arith::Error;
use classbound_arith::integer::remove_factor;
use classbound_arith::matrix::{Hermite, LocalGroup, coordinates_on, local_smith_form};
use classbound_arith::modular::{Quotient, Residues, Ring};
use classbound_arith::shanks::generator_among;
use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::local::Local;
use super::residues::{ResidueGroup, Unit};
use crate::Pulse;
use crate::cyclic::Generator;
use crate::finite_ring::{FiniteRing, Residue};
use crate::group::placed;

/// A logarithm at a longer prime would take minutes.
const LONGEST_LOGARITHM_BITS: usize = 44;
/// At a prime of up to so many bits, a logarithm is as cheap as the order of an element. No longer prime divides the number of roots of unity.
const SHORT_PRIME_BITS: usize = 12;
/// About so many logarithms are asked for at each prime.
const USUAL_LOGARITHMS: usize = 9;
/// So many random elements generate any of these groups, but for a chance of 2⁻¹⁰⁰.
const MOST_ROUNDS: usize = 128;
const MOST_TRIES_FOR_A_UNIT: usize = 100_000;

/// The power of a prime in a number.
pub(super) fn share_of(prime: &UBig, number: &UBig) -> UBig {
    prime.pow(remove_factor(&mut number.clone(), prime))
}

/// The class of a vector under the map onto a group.
pub(super) fn class_in(group: &LocalGroup, vector: &[IBig]) -> Vec<UBig> {
    let coordinate = |(order, map): (&UBig, &Vec<UBig>)| {
        let ring = Residues(order.clone());
        ring.dot(map, &Vec::from_iter(vector.iter().map(|entry| ring.residue(entry))))
    };
    group.orders.iter().zip(&group.coordinates).map(coordinate).collect()
}

/// The quotient of Zⁿ by some rows and by the multiples of a power of ℓ.
pub(super) fn presented(rows: &[Vec<IBig>], width: usize, modulus: &UBig) -> Result<LocalGroup, Error> {
    let ring = Residues(modulus.clone());
    let residues = |row: &Vec<IBig>| row.iter().map(|entry| ring.residue(entry)).collect();
    Ok(local_smith_form(&ring, rows.iter().map(residues).collect(), width)?)
}

/// The ℓ-part of the units of one residue field.
struct Sylow {
    /// The place of that field among the locals.
    place: usize,
    /// ℓᵛ, and (N − 1)/ℓᵛ.
    order: UBig,
    cofactor: UBig,
    generator: Generator<Residue>,
}

impl Sylow {
    fn new(place: usize, local: &Local, prime: &UBig, pulse: Pulse<'_>) -> Result<Self, Error> {
        let field = &local.prime.field;
        let order = share_of(prime, &local.tame_order);
        let cofactor = &local.tame_order / &order;

        let candidates = field.random_residues().map(|unit| field.power(&unit, &cofactor));
        let proposed = generator_among(field, candidates, prime, &order).unwrap_or_else(|| field.one());
        let generator = Generator::new(field, proposed, (prime, &order), USUAL_LOGARITHMS, pulse)?;
        Ok(Self { place, order, cofactor, generator })
    }

    /// The logarithm of the ℓ-part of a unit.
    fn logarithm(&self, field: &FiniteRing, unit: &[IBig], pulse: Pulse<'_>) -> Result<UBig, Error> {
        self.generator.logarithm(field, &field.power(unit, &self.cofactor), pulse)
    }
}

/// The ℓ-part of A, with a homomorphism onto it.
pub(super) struct Logarithms {
    sylows: Vec<Sylow>,
    /// The places of the locals above ℓ.
    wild: Vec<usize>,
    group: LocalGroup,
}

impl Logarithms {
    pub fn new(residues: &ResidueGroup, prime: &UBig, pulse: Pulse<'_>) -> Result<Self, Error> {
        let size = share_of(prime, &residues.order());
        let group = LocalGroup { orders: Vec::new(), coordinates: Vec::new() };
        let mut part = Self { sylows: Vec::new(), wild: Vec::new(), group };
        for (place, local) in residues.locals.iter().enumerate().filter(|_| !size.is_one()) {
            if local.prime.prime().number() == prime {
                part.wild.push(place);
            } else if (&local.tame_order % prime).is_zero() {
                if prime.bit_len() > LONGEST_LOGARITHM_BITS {
                    return Err(Error::limit(format!(
                        "this needs discrete logarithms at the prime {prime}, and they are limited to primes of {LONGEST_LOGARITHM_BITS} bits"
                    )));
                }
                part.sylows.push(Sylow::new(place, local, prime, pulse)?);
            }
        }
        part.group = part.quotient(residues, &size, prime, pulse)?;
        Ok(part)
    }

    /// The ℓ-part of (O_K/𝔪)*. For an order, it is divided by random units of that order until it has the known size, so their choice is not trusted.
    fn quotient(
        &self,
        residues: &ResidueGroup,
        size: &UBig,
        prime: &UBig,
        pulse: Pulse<'_>,
    ) -> Result<LocalGroup, Error> {
        let wild = self.wild.iter().map(|&place| &residues.locals[place]);
        let width = self.sylows.len() + wild.clone().map(Local::wild_generators).sum::<usize>();
        let of_sylow = |(place, sylow): (usize, &Sylow)| placed([sylow.order.clone().into()], place, width);
        let mut rows: Vec<Vec<IBig>> = self.sylows.iter().enumerate().map(of_sylow).collect();
        for local in wild {
            let start = rows.len();
            rows.extend(local.wild_relations()?.into_iter().map(|row| placed(row, start, width)));
        }

        let mut random = fastrand::Rng::with_seed(0);
        for _ in 0..MOST_ROUNDS {
            pulse()?;
            // The modulus exceeds the known size, so a group that is still too large shows as such.
            let group = presented(&rows, width, &(size * prime))?;
            if group.orders.iter().product::<UBig>() == *size {
                return Ok(group);
            }
            let Some(basis) = residues.rows_of_order()? else { break };
            let units = (0..MOST_TRIES_FOR_A_UNIT).filter_map(|_| residues.random_unit(basis, &mut random));
            for unit in units.take(1 + width / 4) {
                rows.push(self.exponents(residues, &unit, pulse)?);
            }
        }
        Err(Error::internal("the units modulo a modulus"))
    }

    fn exponents(&self, residues: &ResidueGroup, unit: &Unit, pulse: Pulse<'_>) -> Result<Vec<IBig>, Error> {
        let mut exponents = Vec::new();
        for sylow in &self.sylows {
            let local = &residues.locals[sylow.place];
            exponents.push(
                sylow.logarithm(&local.prime.field, &local.tame_part(&unit[sylow.place]), pulse)?.into(),
            );
        }
        for &place in &self.wild {
            exponents.extend(residues.locals[place].wild_coordinates(&unit[place])?);
        }
        Ok(exponents)
    }

    pub fn orders(&self) -> &[UBig] {
        &self.group.orders
    }

    pub fn class(&self, residues: &ResidueGroup, unit: &Unit, pulse: Pulse<'_>) -> Result<Vec<UBig>, Error> {
        Ok(class_in(&self.group, &self.exponents(residues, unit, pulse)?))
    }
}

/// An ℓ-part of A that is cyclic, and lies in the residue fields.
pub(super) struct Cyclic {
    prime: UBig,
    pub order: UBig,
    /// This power takes the units of every residue field onto their ℓ-part.
    cofactor: UBig,
    /// For an order, a basis of its image in the product of those fields.
    image: Option<Vec<Vec<IBig>>>,
}

impl Cyclic {
    /// `None` if the part is not of this kind, or if its logarithms are cheap.
    pub fn new(residues: &ResidueGroup, prime: &UBig) -> Result<Option<Self>, Error> {
        let is_multiple = |order: &UBig| (order % prime).is_zero();
        let rank = residues.tame_orders.iter().filter(|order| is_multiple(order)).count();
        if prime.bit_len() <= SHORT_PRIME_BITS || rank != 1 || is_multiple(&residues.wild_order) {
            return Ok(None);
        }
        let multiple =
            |common: UBig, local: &Local| &local.tame_order / (&common).gcd(&local.tame_order) * common;
        let mut cofactor = residues.locals.iter().fold(UBig::ONE, multiple);
        remove_factor(&mut cofactor, prime);

        let image = residues.rows_of_order()?.map(|basis| image_in_fields(residues, basis));
        Ok(Some(Self {
            prime: prime.clone(),
            order: share_of(prime, &residues.tame_orders[0]),
            cofactor,
            image,
        }))
    }

    fn is_trivial(&self, residues: &ResidueGroup, parts: &[Residue]) -> bool {
        match &self.image {
            Some(rows) => coordinates_on(rows, parts.concat()).is_some(),
            None => residues.locals.iter().zip(parts).all(|(local, part)| *part == local.prime.field.one()),
        }
    }

    /// The index of the subgroup that a unit generates. That is its logarithm, times an unknown number prime to ℓ.
    pub fn index_of(&self, residues: &ResidueGroup, unit: &Unit) -> Result<UBig, Error> {
        let raised = |parts: Vec<Residue>, exponent: &UBig| -> Vec<Residue> {
            residues
                .locals
                .iter()
                .zip(parts)
                .map(|(local, part)| local.prime.field.power(&part, exponent))
                .collect()
        };
        let tame = residues.locals.iter().zip(unit).map(|(local, residue)| local.tame_part(residue));
        let (mut parts, mut index) = (raised(tame.collect(), &self.cofactor), self.order.clone());
        while !self.is_trivial(residues, &parts) {
            if index.is_one() {
                return Err(Error::internal("the order of a residue"));
            }
            parts = raised(parts, &self.prime);
            index /= &self.prime;
        }
        Ok(index)
    }
}

/// The Hermite form of the vectors that stand for residues of these elements, in all the residue fields at once.
fn image_in_fields(residues: &ResidueGroup, basis: &[Vec<IBig>]) -> Vec<Vec<IBig>> {
    let fields = || residues.locals.iter().map(|local| &local.prime.field);
    let width = fields().map(FiniteRing::dimension).sum();
    let mut lattice = Hermite::new(width, &residues.modulus.least_integer());

    let mut start = 0;
    for field in fields() {
        field.relations().iter().for_each(|row| lattice.insert(placed(row.iter().cloned(), start, width)));
        start += field.dimension();
    }
    for element in basis {
        lattice.insert(fields().flat_map(|field| field.residue(element)).collect());
    }
    lattice.into_rows()
}
