//! Establishes the ideals above a prime and its exponent in the index, or, for a composite that is treated as a
//! prime, a power of it that bounds the discriminant there.
//!
//! The starting order has discriminant disc f even when f is not monic. Where p divides the leading
//! coefficient, the roots at infinity are the roots at zero of the reversed polynomial.

use classbound_arith::Watch;
use classbound_arith::modular::{Polynomials, Quotient, Residues, Ring, Word, ZeroDivisor};
use dashu_int::{IBig, UBig};

use super::montes::{Stop, Tree};
use super::valuation::Branch;
use crate::Error;

/// What kind of prime ideal lies above a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct IdealType {
    /// f.
    pub residue_degree: u32,
    /// e.
    pub ramification: u32,
}

/// The splitting of a prime.
#[derive(Clone, Debug)]
pub(crate) struct Splitting {
    prime: u64,
    /// The exponent of the prime in the index.
    pub index: usize,
    /// The ideals that only Newton polygons reveal.
    hidden: Vec<IdealType>,
    /// Squarefree polynomials modulo p whose factors are the other ideals, each with their ramification index.
    visible: Vec<(Vec<u64>, u32)>,
}

/// Follows the roots at infinity, of which there are `count`.
fn at_infinity(
    polynomial: &[IBig],
    modulus: &UBig,
    count: usize,
    complete: bool,
    watch: Watch<'_>,
) -> Result<(usize, Vec<Branch>), Stop> {
    if count == 0 {
        return Ok((0, Vec::new()));
    }
    let reversed: Vec<IBig> = polynomial.iter().rev().cloned().collect();
    let mut tree = Tree::new(&reversed, complete, watch);
    tree.grow(modulus, vec![UBig::ZERO, UBig::ONE], count)?;
    Ok((tree.index, tree.leaves))
}

impl Splitting {
    pub fn new(polynomial: &[IBig], prime: u64, watch: Watch<'_>) -> Result<Self, Error> {
        let (field, modulus) = (Word(prime), UBig::from(prime));
        let ring = Polynomials(&field);
        let reduced = ring.monic(ring.residue(polynomial))?;
        let (index, mut leaves) =
            at_infinity(polynomial, &modulus, polynomial.len() - reduced.len(), true, watch)?;
        let (mut tree, mut visible) = (Tree::new(polynomial, true, watch), Vec::new());
        for (mut part, multiplicity) in ring.squarefree_parts(reduced)? {
            if multiplicity > 1 {
                let singular = singular_factors(polynomial, field, &part)?;
                part = ring.div(part, &singular);
                for factor in ring.irreducible_factors(singular)? {
                    tree.grow(&modulus, factor.into_iter().map(UBig::from).collect(), multiplicity)?;
                }
            }
            visible.push((part, multiplicity as u32));
        }
        leaves.extend(tree.leaves);
        let of_leaf = |leaf: &Branch| IdealType {
            residue_degree: leaf.residue_degree() as u32,
            ramification: leaf.ramification() as u32,
        };
        Ok(Self { prime, index: index + tree.index, hidden: leaves.iter().map(of_leaf).collect(), visible })
    }

    /// The ideals of residue degree up to `largest`, in increasing order.
    pub fn ideals(&self, largest: u32) -> Result<Vec<IdealType>, Error> {
        let mut ideals: Vec<IdealType> =
            self.hidden.iter().copied().filter(|ideal| ideal.residue_degree <= largest).collect();
        for &(ref product, ramification) in &self.visible {
            for (part, degree) in
                Polynomials(&Word(self.prime)).distinct_degree_parts(product.clone(), largest as usize)?
            {
                let ideal = IdealType { residue_degree: degree as u32, ramification };
                ideals.extend(std::iter::repeat_n(ideal, (part.len() - 1) / degree));
            }
        }
        ideals.sort_unstable();
        Ok(ideals)
    }
}

/// Dedekind's criterion: the factors of a repeated part g at which the order is not maximal are those of
/// (f mod g)/p.
pub(super) fn singular_factors(
    polynomial: &[IBig],
    field: Word,
    repeated: &[u64],
) -> Result<Vec<u64>, ZeroDivisor> {
    fn quotient_by_prime<R: Quotient>(
        squared: &R,
        polynomial: &[IBig],
        lifted: &[IBig],
        prime: u64,
    ) -> Vec<IBig> {
        let ring = Polynomials(squared);
        let remainder = ring.rem(ring.residue(polynomial), &ring.residue(lifted));
        remainder.iter().map(|coefficient| squared.lift(coefficient) / prime).collect()
    }
    let ring = Polynomials(&field);
    let lifted = ring.lift(repeated);
    // Division by a monic polynomial needs no inverses, so a `Word` serves for p² too.
    let quotient = match field.0.checked_pow(2).filter(|&square| square < Word::LIMIT) {
        Some(square) => quotient_by_prime(&Word(square), polynomial, &lifted, field.0),
        None => quotient_by_prime(&Residues(field.characteristic().pow(2)), polynomial, &lifted, field.0),
    };
    ring.gcd(repeated.to_vec(), ring.residue(&quotient))
}

/// What is learnt modulo a number whose primes all exceed the degree.
pub(super) enum Tame {
    /// The field's discriminant has at most this power of the number: exactly this, if it is squarefree.
    Exponent(usize),
    Factor(UBig),
}

/// `exponent` is the power of `modulus` in disc f.
///
/// The polygons fix the distances between the roots at every prime p of the modulus, so ramification at p is
/// at most what they show. It is tame, so v_p(Δ) ≤ Σ f·(e − 1). Ore's count must give the same number.
pub(super) fn tame_exponent(
    polynomial: &[IBig],
    modulus: &UBig,
    exponent: usize,
    watch: Watch<'_>,
) -> Result<Tame, Error> {
    let attempt = || -> Result<(usize, Vec<Branch>), Stop> {
        let residues = Residues(modulus.clone());
        let ring = Polynomials(&residues);
        let reduced = ring.monic(ring.residue(polynomial))?;
        let (index, mut leaves) =
            at_infinity(polynomial, modulus, polynomial.len() - reduced.len(), false, watch)?;
        let mut tree = Tree::new(polynomial, false, watch);
        for (part, multiplicity) in ring.squarefree_parts(reduced)? {
            tree.grow(modulus, part, multiplicity)?;
        }
        leaves.extend(tree.leaves);
        Ok((index + tree.index, leaves))
    };
    match attempt() {
        Ok((index, leaves)) => {
            let tame: usize =
                leaves.iter().map(|leaf| leaf.residue_degree() * (leaf.ramification() as usize - 1)).sum();
            if tame + 2 * index == exponent {
                Ok(Tame::Exponent(tame))
            } else {
                Err(Error::internal("the index of an order"))
            }
        }
        Err(Stop::Split(ZeroDivisor::Modulus(factor))) => Ok(Tame::Factor(factor)),
        Err(stop) => Err(stop.into()),
    }
}
