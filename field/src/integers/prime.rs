//! Establishes whether an element of the order lies in a prime ideal, and its exact valuation there.

use std::sync::OnceLock;

use classbound_arith::matrix::{kernel, transposed};
use classbound_arith::modular::{Quotient, Ring, Word};
use dashu_base::DivRem;
use dashu_int::IBig;

use super::{Element, Integers};
use crate::{Error, PrimeIdeal};

/// A prime ideal 𝔭 = (p, a), at a prime p where the order is maximal.
#[derive(Clone)]
pub struct Prime {
    pub prime: u64,
    /// The linear forms modulo p whose common kernel is 𝔭, in the one echelon form. So they identify it.
    pub forms: Vec<Vec<u64>>,
    generator: Element,
    /// The products of a τ with the basis, where τ·𝔭 lies in pO and τ does not. Then τ/p has the valuation −1 at 𝔭,
    /// and no other negative one.
    lowering: OnceLock<Vec<Vec<IBig>>>,
}

fn require_maximal(integers: &Integers<'_>, prime: u64) -> Result<(), Error> {
    if prime < Word::LIMIT && integers.is_maximal_at(prime)? {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the ring of integers is not known at {prime}; if it divides the discriminant, give it with --primes"
    )))
}

fn multiples_modulo(integers: &Integers<'_>, element: &[IBig], field: Word) -> Vec<Vec<u64>> {
    let reduced: Element = element.iter().map(|entry| field.lift(&field.residue(entry))).collect();
    integers
        .multiples(&reduced)
        .chunks(element.len())
        .map(|row| row.iter().map(|entry| field.residue(entry)).collect())
        .collect()
}

impl Prime {
    /// The ideal (p, a), which the caller knows to be prime and of this residue degree.
    pub fn generated(
        integers: &Integers<'_>,
        prime: u64,
        generator: Element,
        residue_degree: usize,
    ) -> Result<Self, Error> {
        require_maximal(integers, prime)?;
        let forms =
            kernel(&Word(prime), multiples_modulo(integers, &generator, Word(prime)), integers.degree())?;
        if forms.len() != residue_degree {
            return Err(Error::internal("a prime ideal of the wrong norm"));
        }
        Ok(Self { prime, forms, generator, lowering: OnceLock::new() })
    }

    pub fn of(integers: &Integers<'_>, ideal: &PrimeIdeal) -> Result<Self, Error> {
        // An algebraic integer has a denominator only where the order is not maximal, so it is a unit at p.
        let (generator, _) = integers.element(&ideal.numerator, &ideal.denominator);
        Self::generated(integers, ideal.prime(), generator, ideal.residue_degree() as usize)
    }

    /// All the ideals of one residue degree above a prime.
    pub fn all_above(integers: &Integers<'_>, prime: u64, residue_degree: u32) -> Result<Vec<Self>, Error> {
        require_maximal(integers, prime)?;
        let ideals = crate::generators::ideals_of_degree(integers.field, prime, residue_degree)?;
        ideals.iter().map(|ideal| Self::of(integers, ideal)).collect()
    }

    /// The kernel of y ↦ `root`. `None` unless that is a homomorphism from the order onto F_p.
    pub fn at_root(integers: &Integers<'_>, prime: u64, root: u64) -> Result<Option<Self>, Error> {
        let field = Word(prime);
        let Some(mut form) = integers.values_at(&field, &root)? else { return Ok(None) };
        require_maximal(integers, prime)?;
        let scale = field.invert(form.iter().rfind(|&&value| value != 0).unwrap_or(&1))?;
        form.iter_mut().for_each(|value| *value = field.mul(value, &scale));
        let generator =
            integers.powers[1].iter().zip(&integers.powers[0]).map(|(y, one)| y - one * root).collect();
        Ok(Some(Self { prime, forms: vec![form], generator, lowering: OnceLock::new() }))
    }

    pub fn residue_degree(&self) -> usize {
        self.forms.len()
    }

    /// The norm, or `u64::MAX` if it is larger.
    pub fn norm(&self) -> u64 {
        self.prime.saturating_pow(self.forms.len() as u32)
    }

    /// `residues` are the element's coordinates modulo p.
    pub fn contains(&self, residues: &[u64]) -> bool {
        self.forms.iter().all(|form| Word(self.prime).dot(form, residues) == 0)
    }

    /// For an element that is not zero: how often it can be multiplied by τ/p and stay integral.
    pub fn valuation(&self, integers: &Integers<'_>, element: &[IBig]) -> Result<u32, Error> {
        let (field, degree) = (Word(self.prime), element.len());
        if self.lowering.get().is_none() {
            let annihilators =
                kernel(&field, transposed(&multiples_modulo(integers, &self.generator, field)), degree)?;
            let tau: Element = annihilators[0].iter().map(|entry| field.lift(entry)).collect();
            self.lowering
                .get_or_init(|| integers.multiples(&tau).chunks(degree).map(<[IBig]>::to_vec).collect());
        }
        let (lowering, prime) = (self.lowering.get().map_or(&[][..], Vec::as_slice), IBig::from(self.prime));
        let (mut element, mut valuation) = (element.to_vec(), 0);
        while self.contains(&element.iter().map(|entry| field.residue(entry)).collect::<Vec<u64>>()) {
            element = classbound_arith::matrix::combination(&element, lowering)
                .into_iter()
                .map(|entry| entry.div_rem(&prime).0)
                .collect();
            valuation += 1;
        }
        Ok(valuation)
    }
}

impl Integers<'_> {
    /// The values of the basis under y ↦ `root`. `None` unless that is a homomorphism from the order to the ring.
    pub fn values_at<R: Quotient>(
        &self,
        ring: &R,
        root: &R::Element,
    ) -> Result<Option<Vec<R::Element>>, Error> {
        let powers: Vec<R::Element> =
            std::iter::successors(Some(ring.small(1)), |power| Some(ring.mul(power, root)))
                .take(self.monic.len())
                .collect();
        let mut residues = Vec::with_capacity(powers.len());
        let mut value = |polynomial: &[IBig]| {
            residues.clear();
            residues.extend(polynomial.iter().map(|coefficient| ring.residue(coefficient)));
            ring.dot(&residues, &powers)
        };
        let denominator = ring.residue(self.basis.denominator.as_ibig());
        if !ring.is_zero(&value(&self.monic)) || ring.is_zero(&denominator) {
            return Ok(None);
        }
        let scale = ring.invert(&denominator)?;
        Ok(Some(self.basis.numerators.iter().map(|numerator| ring.mul(&value(numerator), &scale)).collect()))
    }
}
