//! Establishes the class group, its least bound, and that some products generate its cyclic factors.
//!
//! Elements generate a finite abelian group exactly when they generate its part at each prime. Their subgroup holds all
//! squares exactly when the quotient by it has exponent 1 or 2.

use std::sync::Arc;

use classbound_arith::Error;
use classbound_arith::matrix::{Hermite, coordinates_on, local_smith_form};
use classbound_arith::modular::{Quotient as _, Residues, Ring};
use classbound_core::Subgroup;
use classbound_field::integers::{Prime, Tag};
use classbound_field::{NormTable, PrimeIdeal};
use classbound_sieve::NormSource;
use dashu_int::{IBig, UBig};

use crate::{Divisor, Generating, Ideals, Quotient, SylowGroup, require_same_field};

/// This is the class group of the field that `generating` names, under its assumptions.
pub struct Group {
    generating: Generating,
    /// The bound of that statement.
    base: u64,
    /// `None` if the field has no ideal up to the base.
    presented: Option<(Ideals, Quotient)>,
}

/// Prime ideals as they are written, each with an exponent.
pub type Product = Vec<(PrimeIdeal, IBig)>;

/// The class group is the direct product of the cyclic groups of these products, which have the cyclic orders.
pub struct CyclicGenerators {
    pub(crate) products: Arc<[Product]>,
    divisors: Vec<Divisor>,
    /// The list of ideals that those are on.
    pub(crate) list: Option<Tag>,
}

impl CyclicGenerators {
    pub fn products(&self) -> &[Product] {
        &self.products
    }

    /// The same products, on the ideals of S.
    pub fn divisors(&self) -> &[Divisor] {
        &self.divisors
    }
}

/// The norm up to which the ideals generate the whole class group.
pub(crate) fn base_of(generating: &Generating) -> Result<u64, Error> {
    let base =
        u64::try_from(generating.bound()).ok().filter(|_| generating.subgroup() == Subgroup::ClassGroup);
    base.ok_or_else(|| Error::internal("a base that does not generate"))
}

/// The orders of the cyclic factors of a part modulo some of its elements.
pub(crate) fn orders_modulo(part: &[UBig], elements: &[Vec<UBig>]) -> Result<Vec<UBig>, Error> {
    let ring = Residues(part[0].clone());
    let order_row = |place: usize| {
        let mut row = vec![UBig::ZERO; part.len()];
        row[place] = &part[place] % &ring.0;
        row
    };
    let rows = (0..part.len()).map(order_row).chain(elements.iter().cloned()).collect();
    Ok(local_smith_form(&ring, rows, part.len())?.orders)
}

/// Whether these classes generate a part, and each is killed by its own of the `orders`.
pub(crate) fn generate_cyclic_factors(
    part: &[UBig],
    classes: &[Vec<UBig>],
    orders: &[UBig],
) -> Result<bool, Error> {
    let is_killed = |(class, order): (&Vec<UBig>, &UBig)| {
        class.iter().zip(part).all(|(coordinate, own)| (coordinate * order % own).is_zero())
    };
    Ok(classes.len() == orders.len()
        && classes.iter().zip(orders).all(is_killed)
        && orders_modulo(part, classes)?.is_empty())
}

/// The lattice of the coordinates that stand for 0 in a part. With some classes inserted, it stands for the subgroup that they generate.
pub(crate) fn trivial_subgroup(orders: &[UBig]) -> Hermite {
    let mut lattice = Hermite::new(orders.len(), &orders[0]);
    for (place, order) in orders.iter().enumerate() {
        lattice.insert(placed([order.clone().into()], place, orders.len()));
    }
    lattice
}

/// Whether such a lattice holds the whole part, or all its squares.
pub(crate) fn holds(lattice: &Hermite, subgroup: Subgroup) -> bool {
    if subgroup != Subgroup::Squares {
        return lattice.index().is_one();
    }
    let rows = lattice.clone().into_rows();
    (0..rows.len()).all(|place| coordinates_on(&rows, placed([2.into()], place, rows.len())).is_some())
}

/// A row that has these entries from a place on, and zeros elsewhere.
pub(crate) fn placed(entries: impl IntoIterator<Item = IBig>, start: usize, width: usize) -> Vec<IBig> {
    let mut row = vec![IBig::ZERO; start];
    row.extend(entries);
    row.resize(width, IBig::ZERO);
    row
}

/// The cyclic orders of a group, from those of its part at each prime.
pub(crate) fn joined_orders(parts: &[&[UBig]]) -> Vec<UBig> {
    let rank = parts.iter().map(|orders| orders.len()).max().unwrap_or(0);
    (0..rank).map(|place| parts.iter().filter_map(|orders| orders.get(place)).product()).collect()
}

impl Group {
    /// If S holds every ideal up to a bound that generates, its group is the class group.
    pub fn new(generating: Generating, ideals: Ideals, quotient: Quotient) -> Result<Self, Error> {
        require_same_field(generating.field()?, ideals.integers().field())?;
        let base = base_of(&generating)?;
        let holds_base = (0..ideals.count_up_to(base)?).all(|ideal| quotient.peeled.holds(ideal));
        if quotient.list != ideals.tag || !holds_base {
            return Err(Error::internal("a group that leaves out part of its base"));
        }
        Ok(Self { generating, base, presented: Some((ideals, quotient)) })
    }

    /// The trivial group, if the field has no ideal up to the bound.
    pub fn trivial(generating: &Generating, table: &mut NormTable<'_>) -> Result<Option<Self>, Error> {
        require_same_field(generating.field()?, table.field())?;
        let base = base_of(generating)?;
        table.prepare(base)?;
        Ok((table.count_up_to(base) == 0).then(|| Self {
            generating: generating.clone(),
            base,
            presented: None,
        }))
    }

    /// The statement that it rests on.
    pub fn generating(&self) -> &Generating {
        &self.generating
    }

    /// `None` for a group that needed no relations.
    pub fn presentation(&self) -> Option<(&Ideals, &Quotient)> {
        self.presented.as_ref().map(|(ideals, quotient)| (ideals, quotient))
    }

    /// Every prime ideal of norm up to this is in S.
    pub fn base(&self) -> u64 {
        self.base
    }

    /// `None` for a group that needed none.
    pub fn ideals(&self) -> Option<&Ideals> {
        self.presented.as_ref().map(|(ideals, _)| ideals)
    }

    /// The ideals of norm up to this, or up to the base if that is less, by increasing norm.
    pub fn ideals_up_to(&self, norm: u64) -> &[Prime] {
        self.ideals()
            .map_or(&[], |ideals| &ideals.all()[..ideals.count_up_to(norm.min(self.base)).unwrap_or(0)])
    }

    pub fn parts(&self) -> &[SylowGroup] {
        self.presented.as_ref().map_or(&[], |(_, quotient)| &quotient.parts)
    }

    /// The orders of the cyclic factors, largest first, each dividing the one before.
    pub fn cyclic_orders(&self) -> Vec<UBig> {
        joined_orders(&self.parts().iter().map(SylowGroup::orders).collect::<Vec<_>>())
    }

    /// The coordinates of an ideal of S in one of the parts.
    pub fn class(&self, part: &SylowGroup, ideal: usize) -> Vec<UBig> {
        self.presented.as_ref().map_or_else(Vec::new, |(_, quotient)| part.class(&quotient.peeled, ideal))
    }

    /// The least T, 1 or a norm, such that the ideals of norm at most T generate the subgroup.
    pub fn least_bound(&self, subgroup: Subgroup) -> Result<Generating, Error> {
        let mut bound = 1;
        for part in self.parts() {
            bound = bound.max(self.least_bound_for(part, subgroup)?);
        }
        Ok(self.generating.derived(bound, subgroup))
    }

    fn least_bound_for(&self, part: &SylowGroup, subgroup: Subgroup) -> Result<u64, Error> {
        let mut ideals = self.ideals_up_to(self.base).iter().enumerate();
        let (mut span, mut bound) = (trivial_subgroup(&part.orders), 1);
        while !holds(&span, subgroup) {
            let (place, ideal) =
                ideals.next().ok_or_else(|| Error::internal("a base that does not generate"))?;
            bound = ideal.norm();
            span.insert(self.class(part, place).into_iter().map(IBig::from).collect());
        }
        Ok(bound)
    }

    /// Fails unless each cyclic order kills its product, and together they generate.
    ///
    /// Then the product of those cyclic groups maps onto the class group, and has its size.
    pub fn cyclic_generators(&self, products: Vec<Product>) -> Result<CyclicGenerators, Error> {
        let wrong = || Err(Error::internal("generators of the class group"));
        let orders = self.cyclic_orders();
        if products.len() != orders.len() {
            return wrong();
        }
        let divisors: Vec<_> =
            products.iter().map(|product| self.divisor_of(product)).collect::<Result<_, _>>()?;

        for part in self.parts() {
            let classes: Vec<Vec<UBig>> =
                divisors.iter().map(|divisor| self.class_of_divisor(part, divisor)).collect();
            if !generate_cyclic_factors(&part.orders, &classes, &orders)? {
                return wrong();
            }
        }
        Ok(CyclicGenerators {
            products: products.into(),
            divisors,
            list: self.ideals().map(|ideals| ideals.tag),
        })
    }

    /// The place in S of each ideal of a product, with its exponent.
    fn divisor_of(&self, product: &Product) -> Result<Divisor, Error> {
        let outside = || Error::internal("a generator outside the base");
        let (ideals, quotient) = self.presented.as_ref().ok_or_else(outside)?;
        let term = |(written, exponent): &(PrimeIdeal, IBig)| {
            let place = ideals.place_of(&Prime::of(ideals.integers(), written)?).map(|place| place as usize);
            let place = place.filter(|&place| quotient.peeled.holds(place)).ok_or_else(outside)?;
            Ok((place, exponent.clone()))
        };
        product.iter().map(term).collect()
    }

    /// The coordinates of a product of ideals of S in one of the parts.
    pub fn class_of_divisor(&self, part: &SylowGroup, divisor: &[(usize, IBig)]) -> Vec<UBig> {
        let ring = Residues(part.orders[0].clone());
        let mut sum = vec![UBig::ZERO; part.orders.len()];
        for (ideal, exponent) in divisor {
            let exponent = ring.residue(exponent);
            for (sum, coordinate) in sum.iter_mut().zip(self.class(part, *ideal)) {
                *sum = ring.add(sum, &ring.mul(&coordinate, &exponent));
            }
        }
        sum.into_iter().zip(&part.orders).map(|(sum, order)| sum % order).collect()
    }
}
