//! Establishes generators (p, a) of the prime ideals above a prime that may divide the index.
//!
//! The element a must have valuation 1 at its ideal and 0 at the others above p. Within one repeated factor of
//! f mod p, the product of close approximations to the other p-adic factors is tiny at the other ideals, and a
//! monomial in the keys corrects its valuation at this one.

use classbound_arith::modular::{Polynomials, Residues, Ring, Word};
use classbound_arith::polynomial::add_to;
use dashu_int::{IBig, UBig};

use super::local::singular_factors;
use super::montes::Tree;
use super::valuation::{Branch, expand};
use crate::Error;

/// a = numerator/p^`shift`.
pub(crate) struct Generator {
    pub residue_degree: usize,
    pub numerator: Vec<IBig>,
    pub shift: usize,
}

/// The ideals of one residue degree above `prime`, in the field of a monic polynomial.
pub(crate) fn generators(monic: &[IBig], prime: u64, residue_degree: usize) -> Result<Vec<Generator>, Error> {
    let field = Word(prime);
    let ring = Polynomials(&field);
    let reduced = ring.residue(monic);
    let mut found = Vec::new();
    for (part, multiplicity) in ring.squarefree_parts(reduced.clone())? {
        for (product, degree) in ring.distinct_degree_parts(part, residue_degree)? {
            if !residue_degree.is_multiple_of(degree) {
                continue;
            }
            for factor in ring.equal_degree_factors(product, degree)? {
                if multiplicity == 1 || singular_factors(monic, field, &factor)?.len() == 1 {
                    found.push(Generator { residue_degree: degree, numerator: ring.lift(&factor), shift: 0 });
                    continue;
                }
                let mut tree = Tree::new(monic, true);
                tree.grow(&prime.into(), factor.iter().map(|&c| c.into()).collect(), multiplicity)?;
                if tree.leaves.iter().any(|leaf| leaf.residue_degree() == residue_degree) {
                    let others = (0..multiplicity).fold(reduced.clone(), |rest, _| ring.div(rest, &factor));
                    found.extend(cluster(
                        monic,
                        prime,
                        &tree.leaves,
                        &ring.lift(&factor),
                        &ring.lift(&others),
                    )?);
                }
            }
        }
    }
    found.retain(|generator| generator.residue_degree == residue_degree);
    Ok(found)
}

/// `inside` is a unit exactly at the ideals outside this cluster, and `outside` exactly at those within.
fn cluster(
    monic: &[IBig],
    prime: u64,
    leaves: &[Branch],
    inside: &[IBig],
    outside: &[IBig],
) -> Result<Vec<Generator>, Error> {
    let keys = leaves.iter().map(Branch::next_key).collect::<Result<Vec<_>, _>>()?;
    let (mut shift, mut excesses) = (0, Vec::new());
    for (own, leaf) in leaves.iter().enumerate() {
        let mut excess = 0;
        for (_, (key, _)) in keys.iter().enumerate().filter(|&(other, _)| other != own) {
            excess += leaf.reduce(key)?.map_or(0, |(value, _)| value);
        }
        shift = shift.max((excess + keys[own].1) / leaf.ramification() + 1);
        excesses.push(excess);
    }
    let residues = Residues(UBig::from(prime).pow(shift as usize + 2));
    let ring = Polynomials(&residues);
    let modulus = ring.residue(monic);
    let mut close_keys = Vec::new();
    for (leaf, (key, _)) in leaves.iter().zip(keys) {
        let precision = if leaves.len() > 1 { (shift + 2) * leaf.ramification() } else { 0 };
        close_keys.push(ring.residue(&refined(monic, leaf, key, precision)?));
    }
    let all_keys = close_keys.iter().fold(ring.one(), |product, key| ring.mul(&product, key));
    let mask =
        ring.power_mod(&ring.residue(outside), &UBig::from((shift as usize + 2) * monic.len()), &modulus);
    // p^shift times an element with this valuation at one ideal, and at least 2·v(p) at all the others.
    let peak = |own: usize, valuation: i64| -> Result<Vec<UBig>, Error> {
        let leaf = &leaves[own];
        let monomial =
            leaf.lift(&leaf.tower.top().small(1), shift * leaf.ramification() + valuation - excesses[own])?;
        Ok(ring.mul_mod(&ring.residue(&monomial), &ring.div(all_keys.clone(), &close_keys[own]), &modulus))
    };
    let units = (0..leaves.len()).map(|own| peak(own, 0)).collect::<Result<Vec<_>, _>>()?;
    let all_units = units.iter().fold(Vec::new(), |sum, unit| ring.add(sum, unit));
    let inside = ring.residue(inside);
    let elsewhere =
        ring.scaled(ring.mul_mod(&inside, &inside, &modulus), &UBig::from(prime).pow(shift as usize));
    let generator = |own: usize| {
        let within = ring.add(ring.sub(all_units.clone(), &units[own]), &peak(own, 1)?);
        let numerator = ring.lift(&ring.add(ring.mul_mod(&within, &mask, &modulus), &elsewhere));
        Ok(Generator { residue_degree: leaves[own].residue_degree(), numerator, shift: shift as usize })
    };
    (0..leaves.len()).map(generator).collect()
}

/// Improves the key of a leaf until its value at the leaf's roots reaches `precision`.
fn refined(monic: &[IBig], leaf: &Branch, mut key: Vec<IBig>, precision: i64) -> Result<Vec<IBig>, Error> {
    let floor = leaf.tower.top();
    loop {
        let digits = expand(monic, &key, 2);
        match (leaf.reduce(&digits[0])?, leaf.reduce(&digits[1])?) {
            (Some(constant), Some(linear)) if constant.0 - linear.0 < precision => {
                let correction = floor.mul(&constant.1, &floor.invert(&linear.1)?);
                add_to(&mut key, &leaf.lift(&correction, constant.0 - linear.0)?);
            }
            _ => return Ok(key),
        }
    }
}
