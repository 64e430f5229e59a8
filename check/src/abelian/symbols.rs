//! Establishes power residue symbols of the subfields' elements, at prime ideals of the whole field.

use classbound_arith::Error;
use classbound_arith::integer::word;
use classbound_arith::modular::{Quotient, Ring};
use classbound_field::integers::Fraction;
use dashu_base::RemEuclid;
use dashu_int::IBig;

use super::compositum::Split;
use super::piece::Member;
use crate::Powers;

/// A homomorphism from the units at a prime ideal to Z/pᵏ. It is onto, unless the residue field has too few roots of unity.
pub(super) struct Symbol {
    split: Split,
    prime: u64,
    modulus: u64,
    /// The power of p that the residue field allows.
    order: u64,
    /// The inverses of a root of unity of that order, of its p-th power, and so on.
    inverses: Vec<u64>,
    /// The powers of its power of order p.
    last_roots: Vec<u64>,
}

/// One subfield at one ideal of a symbol: the residues of its basis there.
pub(super) struct Restricted<'a> {
    symbol: &'a Symbol,
    values: Vec<u64>,
}

/// The factors of a product, without those whose exponent the modulus divides.
pub(super) struct Reduced<'a>(Vec<(&'a Fraction, u64)>);

impl<'a> Reduced<'a> {
    pub fn new(product: &'a Powers, modulus: u64) -> Self {
        let reduced = |(element, exponent): &'a (Fraction, IBig)| {
            (element, exponent.rem_euclid(IBig::from(modulus)) % modulus)
        };
        Self(product.iter().map(reduced).filter(|&(_, exponent)| exponent != 0).collect())
    }
}

impl Symbol {
    pub fn new(split: Split, prime: u64, modulus: u64) -> Self {
        let size = split.field.0;
        let order = word::gcd(modulus, size - 1);
        let root = word::root_of_unity(order, size);

        let inverses =
            (0..order.ilog(prime)).map(|level| word::power(root, order - prime.pow(level), size)).collect();
        let last_roots = (0..prime).map(|digit| word::power(root, order / prime * digit, size)).collect();
        Self { split, prime, modulus, order, inverses, last_roots }
    }

    /// The discrete logarithm modulo the order, digit by digit, scaled to the modulus.
    fn of_residue(&self, residue: u64) -> Option<u64> {
        let size = self.split.field.0;
        let mut rest = word::power(residue, (size - 1) / self.order, size);
        let (mut logarithm, mut weight) = (0, 1);
        for inverse in &self.inverses {
            let last = word::power(rest, self.order / weight / self.prime, size);
            let digit = self.last_roots.iter().position(|&root| root == last)? as u64;
            rest = word::product(rest, word::power(*inverse, digit, size), size);
            logarithm += digit * weight;
            weight *= self.prime;
        }
        (rest == 1).then_some(logarithm * (self.modulus / self.order))
    }

    /// For each label asked for, the subfield as the elements with that label see it. `None` if the prime divides its index.
    pub fn restricted(
        &self,
        member: &Member<'_>,
        labels: usize,
    ) -> Result<Option<Vec<Restricted<'_>>>, Error> {
        let mut restricted = Vec::new();
        for root in self.split.conjugates(member.characters, member.character()).into_iter().take(labels) {
            let Some(values) = member.subfield.order.integers().values_at(self.split.field, root)? else {
                return Ok(None);
            };
            restricted.push(Restricted { symbol: self, values });
        }
        Ok(Some(restricted))
    }
}

impl Restricted<'_> {
    /// `None` if a factor is no unit at the ideal.
    pub fn of(&self, product: &Reduced<'_>) -> Option<u64> {
        let (field, order) = (self.symbol.split.field, self.symbol.order);
        let (mut above, mut below) = (1, 1);
        let mut residues = Vec::with_capacity(self.values.len());
        for &(element, exponent) in &product.0 {
            residues.clear();
            residues.extend(element.numerator.iter().map(|entry| field.residue(entry)));
            above = field.mul(&above, &word::power(field.dot(&residues, &self.values), exponent, field.0));
            below = field.mul(&below, &word::power(&element.denominator % field.0, exponent, field.0));
        }
        // The inverse is that power, as far as the symbol can tell.
        let residue = field.mul(&above, &word::power(below, 2 * order - 1, field.0));
        self.symbol.of_residue(residue)
    }
}

/// The symbols of a product at some ideals.
pub(super) fn symbols_of(ideals: &[Restricted<'_>], product: &Powers) -> Option<Vec<u64>> {
    let reduced = Reduced::new(product, ideals.first()?.symbol.modulus);
    ideals.iter().map(|ideal| ideal.of(&reduced)).collect()
}
