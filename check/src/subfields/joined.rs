//! Establishes the class group and the regulator of the whole field.
//!
//! At most primes, each cyclic order occurs Σ cᵢ·mᵢ times, if it occurs mᵢ times in the subfield i. At the others, the pieces are counted so.

use std::collections::BTreeMap;

use classbound_arith::Error;
use classbound_field::integers::Tag;
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use super::{Subfield, valuation};
use crate::group::joined_orders;
use crate::units::Interval;
use crate::{Assumptions, Decimal};

/// The p-part of the class group of a piece has cyclic factors whose orders have these exponents.
pub struct PrimePart {
    pub(crate) piece: (Tag, usize),
    pub(crate) prime: u64,
    pub(crate) exponents: Vec<u32>,
    /// Beyond those of the subfields.
    pub(crate) assumptions: Assumptions,
}

/// These are the invariants of the field, under the assumptions.
pub struct Joined {
    degree: usize,
    is_real: bool,
    discriminant: IBig,
    roots: u64,
    cyclic_orders: Vec<UBig>,
    pub(crate) plus_class_number: Option<UBig>,
    regulator: Interval,
    assumptions: Assumptions,
}

fn contradiction() -> Error {
    Error::internal("subfields that contradict each other")
}

/// The numerator and the denominator of a product of powers.
fn fraction(powers: impl Iterator<Item = (UBig, i64)>) -> (UBig, UBig) {
    let (mut above, mut below) = (UBig::ONE, UBig::ONE);
    for (base, exponent) in powers {
        *(if exponent < 0 { &mut below } else { &mut above }) *= base.pow(exponent.unsigned_abs() as usize);
    }
    (above, below)
}

/// A product of powers that must be an integer.
pub(crate) fn integer(powers: impl Iterator<Item = (UBig, i64)>) -> Result<UBig, Error> {
    let (above, below) = fraction(powers);
    (&above % &below).is_zero().then(|| above / below).ok_or_else(contradiction)
}

/// The Brauer relation of a Galois field.
pub(crate) struct Relation<'a> {
    pub family: Tag,
    pub degree: usize,
    pub subfields: &'a [Subfield],
    /// The cᵢ, times their common denominator.
    pub coefficients: &'a [i64],
    pub common_denominator: i64,
    /// w.
    pub roots: u64,
    /// The absolute discriminant.
    pub discriminant: UBig,
    /// Where counting the subfields may fail: the prime and the number of each piece, with how often it counts.
    pub pieces: Vec<(u64, usize, i64)>,
}

impl Relation<'_> {
    fn terms(&self) -> impl Iterator<Item = (&Subfield, i64)> {
        self.subfields.iter().zip(self.coefficients.iter().copied())
    }

    /// How often each prime power is a cyclic order, times the common denominator.
    fn counts(&self, parts: &[PrimePart]) -> Result<BTreeMap<UBig, i64>, Error> {
        let mut primes: Vec<u64> = self.pieces.iter().map(|piece| piece.0).collect();
        primes.dedup();
        let is_counted = |power: &&UBig| primes.iter().all(|&prime| valuation(prime, (*power).clone()) == 0);

        let mut counts = BTreeMap::new();
        for (subfield, coefficient) in self.terms() {
            for power in subfield.prime_powers.iter().filter(is_counted) {
                *counts.entry(power.clone()).or_default() += coefficient;
            }
        }
        for &(prime, number, multiplicity) in &self.pieces {
            let part = parts.iter().find(|part| (part.prime, part.piece) == (prime, (self.family, number)));
            for &exponent in &part.ok_or_else(|| Error::internal("a piece without its group"))?.exponents {
                *counts.entry(UBig::from(prime).pow(exponent as usize)).or_default() +=
                    multiplicity * self.common_denominator;
            }
        }
        Ok(counts)
    }

    fn cyclic_orders(&self, parts: &[PrimePart]) -> Result<Vec<UBig>, Error> {
        let mut by_prime: Vec<Vec<UBig>> = Vec::new();
        for (power, count) in self.counts(parts)?.into_iter().rev().filter(|(_, count)| *count != 0) {
            let is_whole = count % self.common_denominator == 0;
            let count = usize::try_from(count / self.common_denominator)
                .ok()
                .filter(|_| is_whole)
                .ok_or_else(contradiction)?;
            match by_prime.iter_mut().find(|part| !(&part[0]).gcd(&power).is_one()) {
                Some(part) => part.extend(vec![power; count]),
                None => by_prime.push(vec![power; count]),
            }
        }
        Ok(joined_orders(&Vec::from_iter(by_prime.iter().map(Vec::as_slice))))
    }

    /// R = w/h · Π (hᵢ·Rᵢ/wᵢ)^cᵢ.
    fn regulator(&self, class_number: UBig) -> Interval {
        let common = self.common_denominator;
        let of_subfields = self
            .terms()
            .flat_map(|(subfield, c)| [(subfield.class_number(), c), (subfield.roots.into(), -c)]);
        let scale = fraction(of_subfields.chain([(self.roots.into(), common), (class_number, -common)]));
        Interval::of_product(self.terms().map(|(subfield, c)| (&subfield.regulator, c)), scale)
            .root(common as usize)
    }

    pub fn join(self, parts: &[PrimePart]) -> Result<Joined, Error> {
        let cyclic_orders = self.cyclic_orders(parts)?;
        let of_subfields = self.subfields.iter().map(|subfield| subfield.assumptions);
        let is_real = self.subfields.iter().all(Subfield::is_real);
        let sign = if !is_real && self.degree % 4 == 2 { -1 } else { 1 };
        Ok(Joined {
            degree: self.degree,
            is_real,
            roots: self.roots,
            regulator: self.regulator(cyclic_orders.iter().product()),
            cyclic_orders,
            plus_class_number: None,
            assumptions: of_subfields
                .chain(parts.iter().map(|part| part.assumptions))
                .fold(Assumptions::default(), Assumptions::and),
            discriminant: IBig::from(self.discriminant) * sign,
        })
    }
}

impl Joined {
    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn is_real(&self) -> bool {
        self.is_real
    }

    pub fn discriminant(&self) -> &IBig {
        &self.discriminant
    }

    /// w.
    pub fn roots_of_unity(&self) -> u64 {
        self.roots
    }

    /// Largest first, each dividing the one before.
    pub fn cyclic_orders(&self) -> &[UBig] {
        &self.cyclic_orders
    }

    /// For a cyclotomic field, the class number of its real subfield.
    pub fn plus_class_number(&self) -> Option<&UBig> {
        self.plus_class_number.as_ref()
    }

    /// The regulator, wrong by less than one in the last of so many digits.
    pub fn regulator(&self, digits: usize) -> Result<Decimal, Error> {
        Some(self.regulator.rounded(digits))
            .filter(|decimal| self.has_regulator(decimal))
            .ok_or_else(|| Error::internal("a rounded regulator"))
    }

    pub fn has_regulator(&self, stated: &Decimal) -> bool {
        self.regulator.is_within_last_digit_of(stated)
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}
