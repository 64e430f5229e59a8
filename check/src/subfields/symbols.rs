//! Establishes power residue symbols of the subfields' elements, at prime ideals of the whole field.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use classbound_arith::Error;
use classbound_arith::integer::word;
use classbound_arith::modular::{Quotient, Ring, Word};
use classbound_field::integers::Fraction;

use super::piece::{Member, Split};
use crate::Powers;
use crate::cyclic::Generator;

/// A homomorphism from the units at a prime ideal to Z/pᵏ. It is onto, unless the residue field has too few roots of unity.
pub(super) struct Symbol<'a> {
    split: &'a Split<'a>,
    modulus: u64,
    /// The power of p that the residue field allows.
    order: u64,
    /// A root of unity of that order.
    root: Generator<u64>,
}

/// One subfield at one ideal of a symbol: the residues of its basis there.
pub(super) struct Restricted<'a> {
    symbol: Arc<Symbol<'a>>,
    values: Vec<u64>,
}

/// A product as places in a list of elements, by their exponents modulo pᵏ, which rise. Those with the exponent 0 are left out.
type ByExponent = Vec<(u64, Vec<usize>)>;

impl<'a> Symbol<'a> {
    pub fn new(split: &'a Split<'a>, prime: u64, modulus: u64) -> Result<Arc<Self>, Error> {
        let size = split.field.0;
        let order = word::gcd(modulus, size - 1);
        let root = word::root_of_unity(order, size);
        let root =
            Generator::new(&split.field, root, (&prime.into(), &order.into()), prime as usize, &|| Ok(()))?;
        Ok(Arc::new(Self { split, modulus, order, root }))
    }

    /// The discrete logarithm modulo the order, scaled to the modulus. `None` for the residue 0.
    fn of_residue(&self, residue: u64) -> Option<u64> {
        let field = self.split.field;
        let power = word::power(residue, (field.0 - 1) / self.order, field.0);
        let logarithm = self.root.logarithm(&field, &power, &|| Ok(())).ok()?;
        Some(&logarithm % self.order * (self.modulus / self.order))
    }

    /// For each label asked for, the subfield as the elements with that label see it. `None` if the prime divides its index.
    pub fn restricted(
        self: &Arc<Self>,
        member: &Member<'_>,
        labels: usize,
    ) -> Result<Option<Vec<Restricted<'a>>>, Error> {
        let mut restricted = Vec::new();
        for root in (self.split.conjugates)(member.place).into_iter().take(labels) {
            let Some(values) = member.subfield.order.integers().values_at(self.split.field, root)? else {
                return Ok(None);
            };
            restricted.push(Restricted { symbol: Arc::clone(self), values });
        }
        Ok(Some(restricted))
    }
}

impl Restricted<'_> {
    /// The residue of an element, up to a power that the symbol kills. It is 0 if the element is no unit at the ideal. `room` only spares an allocation.
    fn residue(&self, element: &Fraction, room: &mut Vec<u64>) -> u64 {
        let field = self.symbol.split.field;
        room.clear();
        room.extend(element.numerator.iter().map(|entry| field.residue(entry)));
        let numerator = field.dot(room, &self.values);
        if element.denominator.is_one() {
            return numerator;
        }
        let inverse = word::power(&element.denominator % field.0, 2 * self.symbol.order - 1, field.0);
        field.mul(&numerator, &inverse)
    }

    /// The symbol of a product, from the residues of the elements. `None` if one of its factors is no unit.
    fn of(&self, factors: &ByExponent, residues: &[u64]) -> Option<u64> {
        let field = self.symbol.split.field;
        let lower_exponents = factors.iter().rev().skip(1).map(|lower| lower.0).chain([0]);
        let (mut product, mut so_far) = (1, 1);
        // All the factors so far share each step down to the next exponent.
        for ((exponent, places), lower) in factors.iter().rev().zip(lower_exponents) {
            so_far = places.iter().fold(so_far, |so_far, &place| field.mul(&so_far, &residues[place]));
            product = field.mul(&product, &word::power(so_far, exponent - lower, field.0));
        }
        self.symbol.of_residue(product)
    }
}

/// For each product, its symbols at some ideals. A factor that they share is reduced once.
pub(super) fn symbols_of<'a>(
    ideals: &[Restricted<'_>],
    products: impl IntoIterator<Item = &'a Powers>,
) -> Option<Vec<Vec<u64>>> {
    let modulus = ideals.first().map_or(1, |ideal| ideal.symbol.modulus);
    let (mut elements, mut places) = (Vec::new(), HashMap::new());
    let by_exponent = |product: &'a Powers| {
        let mut factors: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
        for (element, exponent) in product {
            let exponent = Word(modulus).residue(exponent);
            if exponent != 0 {
                let place = *places.entry(element).or_insert(elements.len());
                elements.extend((place == elements.len()).then_some(element));
                factors.entry(exponent).or_default().push(place);
            }
        }
        ByExponent::from_iter(factors)
    };
    let products: Vec<ByExponent> = products.into_iter().map(by_exponent).collect();

    let (mut symbols, mut room) = (vec![Vec::new(); products.len()], Vec::new());
    for ideal in ideals {
        let residues: Vec<u64> = elements.iter().map(|element| ideal.residue(element, &mut room)).collect();
        for (symbols, factors) in symbols.iter_mut().zip(&products) {
            symbols.push(ideal.of(factors, &residues)?);
        }
    }
    Some(symbols)
}
