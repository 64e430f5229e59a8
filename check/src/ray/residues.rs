//! Establishes A: the group (O_K/𝔪)*, or for an order O its quotient by (O/𝔪)*.
//!
//! Its order, and the structure of its image in the residue fields, are found without factoring any N − 1.

use std::sync::Arc;

use classbound_arith::Error;
use classbound_arith::integer::remove_factor;
use classbound_arith::matrix::combination;
use classbound_field::integers::{Element, Fraction};
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use super::local::Local;
use super::{Finite, Modulus};
use crate::finite_ring::{FiniteRing, Residue};
use crate::{AnyPrime, Assumptions, Ideal, Maximal, ProvedPrime, require_same_field};

/// A unit modulo 𝔪, by its residue at each prime power.
pub(super) type Unit = Vec<Residue>;

/// The group A of a modulus.
pub struct ResidueGroup {
    pub(super) modulus: Arc<Modulus>,
    pub(super) maximal: Maximal,
    pub(super) locals: Vec<Local>,
    /// The cyclic orders of its image in the residue fields, largest first, each dividing the one before.
    pub(super) tame_orders: Vec<UBig>,
    /// The order of the kernel of that map.
    pub(super) wild_order: UBig,
}

/// Some distinct primes that divide the order of a group. Others may be missing.
pub struct Factors(pub(super) Vec<ProvedPrime>);

impl Factors {
    pub fn new(mut primes: Vec<ProvedPrime>) -> Self {
        primes.sort_by(|a, b| a.number().cmp(b.number()));
        primes.dedup_by(|a, b| a.number() == b.number());
        Self(primes)
    }

    pub fn numbers(&self) -> impl Iterator<Item = &UBig> {
        self.0.iter().map(ProvedPrime::number)
    }

    /// A number with all these primes divided out.
    pub fn rest_of(&self, number: &UBig) -> UBig {
        let mut rest = number.clone();
        for prime in &self.0 {
            remove_factor(&mut rest, prime.number());
        }
        rest
    }

    pub(super) fn assumptions(&self) -> Assumptions {
        self.0.iter().map(ProvedPrime::assumptions).fold(Assumptions::default(), Assumptions::and)
    }
}

/// The same product of cyclic groups, with orders that each divide the one before. Some may be 1.
pub(super) fn in_a_chain(mut orders: Vec<UBig>) -> Vec<UBig> {
    for first in 0..orders.len() {
        for later in first + 1..orders.len() {
            let common = (&orders[first]).gcd(&orders[later]);
            orders[first] = &orders[first] / &common * &orders[later];
            orders[later] = common;
        }
    }
    orders
}

impl ResidueGroup {
    /// `primes` are proposals. They must hold each prime ideal of the modulus once.
    pub fn new(modulus: &Arc<Modulus>, maximal: &Maximal, primes: Vec<AnyPrime>) -> Result<Self, Error> {
        let integers = maximal.integers();
        require_same_field(&modulus.field, integers.field())?;
        let whole = match &modulus.finite {
            Finite::Ideal(_, ideal) => ideal.clone(),
            _ => Ideal::generated(integers, &[integers.integer(modulus.least_integer().into()).into()])?,
        };
        whole.require_order(integers)?;

        let mut locals: Vec<Local> = Vec::new();
        for prime in primes {
            prime.ideal().require_order(integers)?;
            let exponent = prime.valuation(&whole).unsigned_abs();
            if exponent > 0 && locals.iter().all(|local| local.prime.ideal() != prime.ideal()) {
                locals.push(Local::new(maximal, prime, exponent)?);
            }
        }
        if locals.iter().map(|local| local.power.index()).product::<UBig>() != whole.index() {
            return Err(Error::internal("the factors of a modulus"));
        }

        let tame_orders = locals.iter().map(|local| local.tame_order.clone()).collect();
        let wild_order = locals.iter().map(|local| &local.wild_order).product();
        let mut group =
            Self { modulus: Arc::clone(modulus), maximal: maximal.clone(), locals, tame_orders, wild_order };
        group.divide_by_order(&whole)?;
        group.tame_orders = in_a_chain(std::mem::take(&mut group.tame_orders));
        group.tame_orders.retain(|order| !order.is_one());
        Ok(group)
    }

    /// (O/𝔪)* has |O/𝔪|·Π(1 − 1/q) elements, over the residue fields of O at 𝔪, of q elements each.
    ///
    /// The units of such a field embed in those of each residue field above it. So at each prime ℓ, the quotient of their product
    /// has the same cyclic factors, but for the smallest, which loses the ℓ-part of q − 1.
    fn divide_by_order(&mut self, whole: &Ideal) -> Result<(), Error> {
        let Some(order) = self.modulus.order() else { return Ok(()) };
        let residues_modulo = |ideal: &Ideal| order.residues_modulo(self.maximal.integers(), ideal);

        // For each maximal ideal of O: one ideal above it, its q, and each N − 1 above it.
        let mut fields: Vec<(&Ideal, UBig, Vec<UBig>)> = Vec::new();
        for local in &self.locals {
            let (ideal, size) = (local.prime.ideal(), residues_modulo(local.prime.ideal())?);
            let mut place = 0;
            // Modulo two ideals, O has q·q′ residues unless they meet it in the same one.
            while place < fields.len()
                && (fields[place].1 != size
                    || residues_modulo(&self.maximal.product(fields[place].0, ideal))? != size)
            {
                place += 1;
            }
            if place == fields.len() {
                fields.push((ideal, size, Vec::new()));
            }
            fields[place].2.push(local.tame_order.clone());
        }

        let (mut tame_orders, mut radical) = (Vec::new(), residues_modulo(whole)?);
        for (_, size, above) in fields {
            let mut chain = in_a_chain(above);
            *chain.last_mut().expect("an ideal lies above it") /= &size - 1_u8;
            tame_orders.extend(chain);
            radical /= size;
        }
        self.tame_orders = tame_orders;
        self.wild_order /= radical;
        Ok(())
    }

    pub fn modulus(&self) -> &Arc<Modulus> {
        &self.modulus
    }

    pub fn order(&self) -> UBig {
        self.tame_orders.iter().product::<UBig>() * &self.wild_order
    }

    /// The prime p and the residue degree f of each prime ideal of the modulus. Each prime of |A| divides some p or p^f − 1.
    pub fn residue_fields(&self) -> impl Iterator<Item = (&ProvedPrime, usize)> {
        self.locals.iter().map(|local| (local.prime.prime(), local.prime.residue_degree()))
    }

    pub(super) fn assumptions(&self) -> Assumptions {
        self.residue_fields()
            .map(|(prime, _)| prime.assumptions())
            .fold(Assumptions::default(), Assumptions::and)
    }

    pub(super) fn unit_of(&self, powers: &[(Fraction, IBig)]) -> Unit {
        self.locals.iter().map(|local| local.residue_of(powers)).collect()
    }

    pub(super) fn product(&self, powers: &[(&Unit, IBig)]) -> Unit {
        let at = |place: usize| {
            powers.iter().map(|(unit, exponent)| (unit[place].clone(), exponent.clone())).collect()
        };
        self.locals.iter().enumerate().map(|(place, local)| local.product(at(place))).collect()
    }

    /// A basis of the order whose units are divided out, if there is one.
    pub(super) fn rows_of_order(&self) -> Result<Option<&[Element]>, Error> {
        self.modulus.order().map(|order| order.rows_in(self.maximal.integers())).transpose()
    }

    /// A random element of (O/𝔪)*, or `None` if this try is no unit.
    pub(super) fn random_unit(&self, rows: &[Element], random: &mut fastrand::Rng) -> Option<Unit> {
        let element = combination(&Vec::from_iter(rows.iter().map(|_| IBig::from(random.u64(..)))), rows);
        let is_unit =
            self.locals.iter().all(|local| !FiniteRing::is_zero(&local.prime.field.residue(&element)));
        is_unit.then(|| self.locals.iter().map(|local| local.ring.residue(&element)).collect())
    }
}
