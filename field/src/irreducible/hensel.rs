//! Establishes the factors of a polynomial modulo a power of p, from those modulo p.

use classbound_arith::modular::{Polynomials, Residues, Ring, Word, ZeroDivisor};
use classbound_arith::{Error, Phase, Watch};
use dashu_int::{IBig, UBig};

/// A monic factor h of f, and the inverse of f/h modulo h.
pub(super) struct LiftedFactor {
    pub factor: Vec<UBig>,
    inverse: Vec<UBig>,
}

pub(super) struct Lifting<'a> {
    polynomial: &'a [IBig],
    /// The factors are right modulo p to this power.
    pub precision: usize,
    pub residues: Residues,
    pub factors: Vec<LiftedFactor>,
}

impl<'a> Lifting<'a> {
    pub fn new(polynomial: &'a [IBig], field: Word, factors: Vec<Vec<u64>>) -> Result<Self, ZeroDivisor> {
        let ring = Polynomials(&field);
        let reduced = ring.residue(polynomial);
        let widen = |short: Vec<u64>| short.into_iter().map(UBig::from).collect();
        let start = |factor: Vec<u64>| {
            let cofactor = ring.rem(ring.div(reduced.clone(), &factor), &factor);
            let inverse = widen(ring.gcd_and_cofactor(cofactor, &factor)?.1);
            Ok(LiftedFactor { factor: widen(factor), inverse })
        };
        let factors = factors.into_iter().map(start).collect::<Result<_, ZeroDivisor>>()?;
        Ok(Self { polynomial, precision: 1, residues: Residues(field.characteristic()), factors })
    }

    /// Newton's step: h gains (f mod h)/(f/h), and the inverse follows.
    pub fn double_precision(&mut self, watch: Watch<'_>) -> Result<(), Error> {
        self.precision *= 2;
        self.residues = Residues(self.residues.0.sqr());
        let ring = Polynomials(&self.residues);
        let reduced = ring.residue(self.polynomial);
        for LiftedFactor { factor, inverse } in &mut self.factors {
            watch.pulse(Phase::Irreducibility)?;
            let correction = ring.mul_mod(&ring.rem(reduced.clone(), factor), inverse, factor);
            *factor = ring.add(std::mem::take(factor), &correction);
            let cofactor = ring.rem(ring.div(reduced.clone(), factor), factor);
            let defect = ring.sub(vec![self.residues.small(2)], &ring.mul_mod(inverse, &cofactor, factor));
            *inverse = ring.mul_mod(inverse, &defect, factor);
        }
        Ok(())
    }

    /// f·h′/h for each factor h.
    pub fn logarithmic_derivatives(&self) -> Vec<Vec<UBig>> {
        let ring = Polynomials(&self.residues);
        let reduced = ring.residue(self.polynomial);
        let one = |lifted: &LiftedFactor| {
            ring.mul(&ring.div(reduced.clone(), &lifted.factor), &ring.derivative(&lifted.factor))
        };
        self.factors.iter().map(one).collect()
    }
}
