//! Finds generators (p, a) of the prime ideals above a prime that may divide the index. A class group checks each of them.
//!
//! The element a must have valuation 1 at its ideal and 0 at the others above p. Within one repeated factor of
//! f mod p, the product of close approximations to the other p-adic factors is tiny at the other ideals, and a
//! monomial in the keys corrects its valuation at this one.

use classbound_arith::Watch;
use classbound_arith::modular::{Element, Polynomials, Residues, Ring, Word};
use classbound_arith::polynomial::{add_to, divide_by_monic, multiply};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::local::singular_factors;
use super::montes::Tree;
use super::valuation::{Branch, expand};
use crate::Error;

/// Word products in one multiplication for each ideal of a cluster. The whole takes a hundred times that: a minute.
const BUDGET: f64 = 1e9;
/// With more digits than this to go, doubling them is worth its set-up.
const SINGLE_DIGITS: i64 = 24;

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
                let mut tree = Tree::new(monic, true, Watch::default());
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
    let words = (residues.0.bit_len() / 64 + 8) as f64;
    if (monic.len().pow(2) * leaves.len()) as f64 * words * words.min(1e3) > BUDGET {
        return Err(Error::limit(format!(
            "{prime} divides the index too many times for its ideals to be written out"
        )));
    }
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
    let (floor, mut newton) = (leaf.tower.top(), None);
    for step in 0.. {
        let digits = expand(monic, &key, 2);
        let (Some(constant), Some(linear)) = (leaf.reduce(&digits[0])?, leaf.reduce(&digits[1])?) else {
            break;
        };
        let value = constant.0 - linear.0;
        if value >= precision {
            break;
        }
        if newton.is_none() && precision - value <= SINGLE_DIGITS * leaf.ramification() {
            add_to(&mut key, &leaf.lift(&floor.mul(&constant.1, &floor.invert(&linear.1)?), value)?);
        } else if step < 64 {
            let newton = match &mut newton {
                Some(newton) => newton,
                None => newton.insert(Newton::new(leaf, &linear, precision)?),
            };
            newton.improve(&mut key, &digits[0], &digits[1]);
        } else {
            return Err(Error::internal("a key that Newton's method does not improve"));
        }
    }
    Ok(key)
}

/// Single-factor lifting (Guàrdia, Nart and Pauli): where f = a₀ + a₁·φ + …, the key φ gains a₀/a₁.
///
/// It only proposes. [`refined`] stops on the exact value of the key.
struct Newton {
    /// About `scale`/a₁, modulo the key.
    inverse: Vec<IBig>,
    /// A power of p that clears every denominator.
    scale: IBig,
    /// Digits beyond this modulus do not matter.
    residues: Residues,
}

impl Newton {
    fn new(leaf: &Branch, (value, residue): &(i64, Element), precision: i64) -> Result<Self, Error> {
        let (prime, floor, ramification) = (&leaf.tower.base.0, leaf.tower.top(), leaf.ramification());
        let exponent = (value + leaf.next_key()?.1) / ramification + 1;
        let scale = IBig::from(prime.pow(exponent as usize));
        let unit = leaf.reduce(std::slice::from_ref(&scale))?.map_or(floor.small(1), |reduced| reduced.1);
        let inverse =
            leaf.lift(&floor.mul(&unit, &floor.invert(residue)?), exponent * ramification - value)?;
        Ok(Self {
            inverse,
            scale,
            residues: Residues(prime.pow((precision / ramification + 3 * exponent + 2) as usize)),
        })
    }

    fn improve(&mut self, key: &mut Vec<IBig>, constant: &[IBig], linear: &[IBig]) {
        let ring = Polynomials(&self.residues);
        let product =
            |a: &[IBig], b: &[IBig]| ring.lift(&ring.residue(&divide_by_monic(&mut multiply(a, b), key)));
        let unscaled = |a: Vec<IBig>| a.into_iter().map(|c| c / &self.scale).collect::<Vec<IBig>>();
        let mut defect: Vec<IBig> = product(linear, &self.inverse).into_iter().map(|c| -c).collect();
        add_to(&mut defect, &[&self.scale * 2]);
        self.inverse = unscaled(product(&self.inverse, &defect));
        let correction = unscaled(product(constant, &self.inverse));
        add_to(key, &correction);
    }
}
