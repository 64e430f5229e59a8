//! Establishes, within the proved class group, the least bound and that some products generate its cyclic factors.
//!
//! Elements generate a finite abelian group exactly when they generate its part at each prime. Their subgroup holds all
//! squares exactly when the quotient by it has exponent 1 or 2.

use classbound_arith::Error;
use classbound_arith::matrix::local_smith_form;
use classbound_arith::modular::{Quotient, Residues, Ring};
use classbound_core::Subgroup;
use dashu_int::{IBig, UBig};

use super::smith::{Part, Peeled};

pub struct Group {
    peeled: Peeled,
    pub parts: Vec<Part>,
    /// The norms of the ideals of the base, in order.
    norms: Vec<u64>,
}

/// Ideals of the base, by their place, each with an exponent.
pub type Product = Vec<(usize, IBig)>;

/// The orders of the cyclic factors of a part modulo some of its elements.
fn quotient(part: &Part, elements: &[Vec<UBig>]) -> Result<Vec<UBig>, Error> {
    let (ring, rank) = (Residues(part.orders[0].clone()), part.orders.len());
    let order_row =
        |i: usize| (0..rank).map(|j| if i == j { &part.orders[i] % &ring.0 } else { UBig::ZERO }).collect();
    Ok(local_smith_form(&ring, (0..rank).map(order_row).chain(elements.iter().cloned()).collect(), rank)?
        .orders)
}

impl Group {
    pub(super) fn new(peeled: Peeled, parts: Vec<Part>, norms: Vec<u64>) -> Self {
        Self { peeled, parts, norms }
    }

    /// The orders of the cyclic factors, largest first, each dividing the one before.
    pub fn cyclic_orders(&self) -> Vec<UBig> {
        let rank = self.parts.iter().map(|part| part.orders.len()).max().unwrap_or(0);
        (0..rank).map(|i| self.parts.iter().filter_map(|part| part.orders.get(i)).product()).collect()
    }

    pub fn norms(&self) -> &[u64] {
        &self.norms
    }

    /// The coordinates of an ideal of the base in one of the parts.
    pub fn class(&self, part: &Part, ideal: usize) -> Vec<UBig> {
        self.peeled.class(part, ideal)
    }

    /// The least T, 1 or a norm, such that the ideals of norm at most T generate the subgroup.
    pub fn least_bound(&self, subgroup: Subgroup) -> Result<u64, Error> {
        let (allowed, mut bound) = (UBig::from(if subgroup == Subgroup::Squares { 2_u8 } else { 1 }), 1);
        for part in &self.parts {
            let (mut elements, mut rest, mut ideals) =
                (Vec::new(), part.orders.clone(), self.norms.iter().enumerate());
            while rest.first().is_some_and(|largest| *largest > allowed) {
                let (ideal, &norm) =
                    ideals.next().ok_or_else(|| Error::internal("a base that does not generate"))?;
                elements.push(self.class(part, ideal));
                let smaller = quotient(part, &elements)?;
                if smaller == rest {
                    elements.pop();
                }
                (rest, bound) = (smaller, bound.max(norm));
            }
        }
        Ok(bound)
    }

    /// Whether the group is the direct product of the cyclic groups of these products, with the cyclic orders.
    ///
    /// If each order kills its product and together they generate, a group of that size maps onto this one.
    pub fn has_basis(&self, products: &[Product]) -> Result<bool, Error> {
        let orders = self.cyclic_orders();
        let mut holds = products.len() == orders.len();
        for part in &self.parts {
            let ring = Residues(part.orders[0].clone());
            let element = |product: &Product| {
                let term =
                    |(ideal, exponent): &(usize, IBig)| (self.class(part, *ideal), ring.residue(exponent));
                product.iter().map(term).fold(
                    vec![UBig::ZERO; part.orders.len()],
                    |sum, (class, exponent)| {
                        sum.iter()
                            .zip(class)
                            .map(|(sum, coordinate)| ring.add(sum, &ring.mul(&coordinate, &exponent)))
                            .collect()
                    },
                )
            };
            let elements: Vec<Vec<UBig>> = products.iter().map(element).collect();
            let is_killed = |(element, order): (&Vec<UBig>, &UBig)| {
                element.iter().zip(&part.orders).all(|(coordinate, own)| (coordinate * order % own).is_zero())
            };
            holds &= elements.iter().zip(&orders).all(is_killed) && quotient(part, &elements)?.is_empty();
        }
        Ok(holds)
    }
}
