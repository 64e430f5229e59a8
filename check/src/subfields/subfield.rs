//! Gathers what is proved of one subfield, on one basis of its integers.

use std::sync::Arc;

use classbound_arith::{Error, Watch};
use classbound_field::Field;
use dashu_int::{IBig, UBig};

use crate::units::Interval;
use crate::{
    Assumptions, CyclicGenerators, Generated, Group, Maximal, Powers, Product, Units, require_same_field,
};

/// A class group with its generators gⱼ, and the units.
pub struct Subfield {
    pub(crate) order: Maximal,
    pub(crate) generators: Arc<[Product]>,
    /// The dⱼ, and a generator of each gⱼ^dⱼ.
    pub(crate) cyclic_orders: Vec<UBig>,
    pub(crate) lifts: Vec<Powers>,
    /// The cyclic orders of the class group, split into prime powers.
    pub(crate) prime_powers: Vec<UBig>,
    /// The fundamental units, and then the root of unity.
    pub(crate) units: Vec<Powers>,
    pub(crate) roots: u32,
    pub(crate) regulator: Interval,
    pub(crate) assumptions: Assumptions,
}

impl Subfield {
    /// The regulators of the subfields are taken to so many digits. Their product then has at least 35.
    pub const DIGITS: usize = 42;

    pub fn new(
        (order, group, generators): (&Maximal, &Group, &CyclicGenerators),
        lifts: &[Generated],
        units: &Units,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        require_same_field(order.integers().field(), group.generating().field()?)?;
        units.require_order(order)?;
        let cyclic_orders = group.cyclic_orders();
        generators.require_lifts(order, &cyclic_orders, lifts)?;

        let root = vec![(units.torsion().root().clone(), IBig::ONE)];
        Ok(Self {
            order: order.clone(),
            generators: Arc::clone(&generators.products),
            cyclic_orders,
            lifts: lifts.iter().map(|lift| lift.element().clone()).collect(),
            prime_powers: group.parts().iter().flat_map(|part| part.orders()).cloned().collect(),
            units: units.fundamental().iter().cloned().chain([root]).collect(),
            roots: units.torsion().count(),
            regulator: units.interval_for(Self::DIGITS, watch)?,
            assumptions: group.generating().assumptions().and(units.assumptions()),
        })
    }

    pub(crate) fn field(&self) -> &Field {
        self.order.integers().field()
    }

    pub(crate) fn is_real(&self) -> bool {
        self.field().signature().1 == 0
    }

    pub(crate) fn unit_rank(&self) -> usize {
        self.units.len() - 1
    }

    pub(crate) fn class_number(&self) -> UBig {
        self.cyclic_orders.iter().product()
    }
}
