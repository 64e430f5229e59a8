//! Proposes a basis of the ring of integers. Nothing here is trusted: [`Integers`](crate::integers::Integers) checks it.
//!
//! Round 2 gains one power of a prime in each step, which a huge index makes slow. This reads the basis from the Newton
//! polygons instead. The quotients of f by the powers of a key have valuations that the polygon shows, and their products
//! span the ring at that prime (Guàrdia, Montes and Nart, *Higher Newton polygons and integral bases*).

use classbound_arith::Watch;
use classbound_arith::integer::remove_factor;
use classbound_arith::modular::{Polynomials, Quotient, Residues, Ring, ZeroDivisor};
use classbound_arith::parallel::Parallel;
use classbound_arith::polynomial::{compose, divide_by_monic};
use dashu_base::{Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::montes::{Stop, Tree};
use super::parts::CoprimeFactor;
use super::valuation::Branch;
use crate::integers::Basis;
use crate::{Error, Field};

/// Fewer moduli are not worth another thread.
const MODULI_TO_A_TASK: usize = 8;

/// A polynomial over an integer. In a triangular basis, the one at place k is monic of degree k.
#[derive(Clone)]
struct Fraction {
    numerator: Vec<IBig>,
    denominator: UBig,
}

/// A polynomial whose valuation is at least `height` at every root, in units of v(p)/e.
struct Graded {
    polynomial: Vec<IBig>,
    height: i64,
}

/// A basis in the powers of y − `centre`, where y is θ times the leading coefficient. `monic` is its minimal polynomial.
pub(crate) fn integral_basis(
    field: &Field,
    monic: &[IBig],
    centre: &IBig,
    watch: Watch<'_>,
) -> Result<Basis, Error> {
    let index = (field.polynomial_discriminant() / field.discriminant().unsigned_abs()).sqrt();
    let mut moduli: Vec<UBig> =
        field.index_primes().map(UBig::from).chain(field.factors().iter().cloned()).collect();
    moduli.retain(|modulus| !modulus.gcd(&index).is_one());
    moduli.sort_unstable();
    moduli.dedup();

    let mut basis = basis_of_form(field.polynomial().coefficients(), centre, &index);
    let local = moduli
        .into_iter()
        .try_par_map_in_runs(MODULI_TO_A_TASK, |modulus| local_bases(monic, modulus, watch))?;
    for local_basis in local.into_iter().flatten() {
        for (global, local) in basis.iter_mut().zip(local_basis) {
            global.join(&local)?;
        }
    }
    Ok(over_common_denominator(basis))
}

/// The order of discriminant disc f has the basis 1 and ωₖ = aₙθᵏ + aₙ₋₁θᵏ⁻¹ + … + aₙ₋ₖ₊₁θ.
///
/// The primes of the index are left out of the denominators, since they get bases of their own.
fn basis_of_form(f: &[IBig], centre: &IBig, index: &UBig) -> Vec<Fraction> {
    let degree = f.len() - 1;
    let leading = &f[degree];

    let mut regular_part = leading.unsigned_abs();
    loop {
        let common = (&regular_part).gcd(index);
        if common.is_one() {
            break;
        }
        remove_factor(&mut regular_part, &common);
    }

    let element = |k: usize| {
        let mut numerator = vec![IBig::ZERO; k + 1];
        numerator[k] = IBig::ONE;
        if !regular_part.is_one() {
            for power in 1..k {
                numerator[power] = &f[degree - k + power] * leading.pow(k - 1 - power);
            }
            numerator = compose(&numerator, &[centre.clone(), IBig::ONE]);
        }
        Fraction { numerator, denominator: regular_part.pow(k.saturating_sub(1)) }
    };
    (0..degree).map(element).collect()
}

/// A triangular basis at the modulus, or one at each of its parts if it comes apart.
fn local_bases(monic: &[IBig], modulus: UBig, watch: Watch<'_>) -> Result<Vec<Vec<Fraction>>, Error> {
    let mut pending = vec![CoprimeFactor { base: modulus, exponent: 1, sieved: false }];
    let mut bases = Vec::new();
    while let Some(part) = pending.pop() {
        match local_basis(monic, &part.base, watch) {
            Ok(basis) => bases.push(basis),
            Err(Stop::Split(ZeroDivisor::Modulus(factor))) => pending.extend(part.split_by(&factor)),
            Err(stop) => return Err(stop.into()),
        }
    }
    Ok(bases)
}

fn local_basis(monic: &[IBig], modulus: &UBig, watch: Watch<'_>) -> Result<Vec<Fraction>, Stop> {
    let mut leaves = leaves(monic, modulus, watch)?;
    // The leaves of one side share their elements.
    leaves.dedup_by(|later, earlier| later.levels == earlier.levels);

    let mut elements = Vec::new();
    for leaf in &leaves {
        elements.extend(elements_of_leaf(monic, leaf)?);
    }
    Ok(triangular(elements, modulus, monic.len() - 1)?)
}

/// The leaves below the repeated factors of f. A modulus up to the degree is a prime, and may be wildly ramified.
fn leaves(monic: &[IBig], modulus: &UBig, watch: Watch<'_>) -> Result<Vec<Branch>, Stop> {
    let is_small = *modulus < monic.len().into();
    let residues = Residues(modulus.clone());
    let ring = Polynomials(&residues);

    let mut tree = Tree::new(monic, is_small, watch);
    for (part, multiplicity) in ring.squarefree_parts(ring.residue(monic))? {
        if multiplicity > 1 {
            for factor in if is_small { ring.irreducible_factors(part)? } else { vec![part] } {
                tree.grow(modulus, factor, multiplicity)?;
            }
        }
    }
    Ok(tree.leaves)
}

/// Products of one quotient from each level and a power of the root, each with the power of the modulus that divides it.
fn elements_of_leaf(monic: &[IBig], leaf: &Branch) -> Result<Vec<(Vec<UBig>, usize)>, ZeroDivisor> {
    let mut sides = Vec::new();
    for depth in 0..leaf.levels.len() {
        sides.push(quotients_along_side(monic, leaf, depth)?);
    }
    let highest: i64 = sides.iter().filter_map(|side| side.last()).map(|quotient| quotient.height).sum();
    let residues = Residues(leaf.tower.base.0.pow((highest / leaf.ramification()) as usize + 1));
    let ring = Polynomials(&residues);
    let reduced = ring.residue(monic);

    let first_degree = leaf.levels[0].key.len() - 1;
    let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, &ring.x())));
    let mut products: Vec<(Vec<UBig>, i64)> = powers.take(first_degree).map(|power| (power, 0)).collect();
    for side in sides {
        let mut longer = Vec::new();
        for quotient in side {
            let factor = ring.residue(&quotient.polynomial);
            for (product, height) in &products {
                longer.push((ring.mul_mod(product, &factor, &reduced), height + quotient.height));
            }
        }
        products = longer;
    }
    Ok(products
        .into_iter()
        .map(|(product, height)| (product, (height / leaf.ramification()) as usize))
        .collect())
}

/// The quotients of f by the powers of one key, from the right end of the leaf's side towards its left.
fn quotients_along_side(monic: &[IBig], leaf: &Branch, depth: usize) -> Result<Vec<Graded>, ZeroDivisor> {
    let level = &leaf.levels[depth];
    let mut quotients = vec![monic.to_vec()];
    let mut terms: Vec<(i64, usize)> = Vec::new();
    while let Some(mut quotient) = quotients.last().filter(|last| !last.is_empty()).cloned() {
        let position = quotients.len() - 1;
        let digit = divide_by_monic(&mut quotient, &level.key);
        if let Some((value, _)) = leaf.reduce_at(depth, &digit)? {
            terms.push((value * level.ramification + position as i64 * level.slope, position));
        }
        quotients.push(quotient);
    }

    let least = terms.iter().map(|term| term.0).min().unwrap_or(0);
    terms.retain(|term| term.0 == least);
    let right = terms[terms.len() - 1].1;
    let count = match leaf.levels.get(depth + 1) {
        Some(next) => (next.key.len() - 1) / (level.key.len() - 1),
        None => right - terms[0].1,
    };
    let finer: i64 = leaf.levels[depth + 1..].iter().map(|later| later.ramification).product();
    let graded = |position: usize| Graded {
        polynomial: std::mem::take(&mut quotients[position]),
        height: (least - position as i64 * level.slope) * finer,
    };
    Ok((right + 1 - count..=right).rev().map(graded).collect())
}

/// A triangular basis of what these elements span together with the powers of the root.
fn triangular(
    elements: Vec<(Vec<UBig>, usize)>,
    modulus: &UBig,
    degree: usize,
) -> Result<Vec<Fraction>, ZeroDivisor> {
    let highest = elements.iter().map(|element| element.1).max().unwrap_or(0);
    let ring = Residues(modulus.pow(highest));
    let scaled = |(mut row, exponent): (Vec<UBig>, usize)| {
        let scale = modulus.pow(highest - exponent);
        row.resize(degree, UBig::ZERO);
        row.iter().map(|entry| ring.mul(entry, &scale)).collect()
    };
    let mut rows: Vec<Vec<UBig>> = elements.into_iter().map(scaled).collect();

    let mut basis = vec![Fraction { numerator: Vec::new(), denominator: UBig::ONE }; degree];
    for column in (0..degree).rev() {
        let candidates = rows.iter().enumerate().filter(|(_, row)| !row[column].is_zero());
        let exponents =
            candidates.map(|(place, row)| (remove_factor(&mut row[column].clone(), modulus), place));
        let Some((exponent, place)) = exponents.min() else { break };

        let power = modulus.pow(exponent);
        let mut pivot = rows.swap_remove(place);
        pivot.truncate(column + 1);
        let unit = &pivot[column] / &power;
        Residues(modulus.clone()).invert(&(&unit % modulus))?;
        let inverse = ring.invert(&unit)?;
        pivot.iter_mut().for_each(|entry| *entry = ring.mul(entry, &inverse));

        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = &row[column] / &power;
            for (entry, subtracted) in row.iter_mut().zip(&pivot) {
                *entry = ring.sub(entry, &ring.mul(&factor, subtracted));
            }
        }
        let numerator = pivot.into_iter().map(|entry| (entry / &power).into()).collect();
        basis[column] = Fraction { numerator, denominator: &ring.0 / power };
    }
    Ok(basis)
}

impl Fraction {
    /// Takes in one of the same degree whose denominator is coprime to its own, by the Chinese remainder theorem.
    fn join(&mut self, other: &Self) -> Result<(), ZeroDivisor> {
        if other.denominator.is_one() {
            return Ok(());
        }
        let ring = Residues(other.denominator.clone());
        let inverse = ring.invert(&(&self.denominator % &ring.0))?;
        for (own, wanted) in self.numerator.iter_mut().zip(&other.numerator) {
            let steps = ring.mul(&ring.residue(&(wanted - &*own)), &inverse);
            *own += ring.lift(&steps) * &self.denominator;
        }
        self.denominator *= ring.0;
        Ok(())
    }
}

/// Each element is reduced by the earlier ones, which spares the lattice reduction its longest steps.
fn over_common_denominator(basis: Vec<Fraction>) -> Basis {
    let degree = basis.len();
    let denominator = basis[degree - 1].denominator.clone();
    let mut numerators: Vec<Vec<IBig>> = Vec::new();
    for fraction in basis {
        let scale = &denominator / fraction.denominator;
        let mut row: Vec<IBig> = fraction.numerator.into_iter().map(|entry| entry * &scale).collect();
        row.resize(degree, IBig::ZERO);
        for (place, earlier) in numerators.iter().enumerate().rev() {
            let quotient = &row[place] / &earlier[place];
            if !quotient.is_zero() {
                row.iter_mut().zip(earlier).for_each(|(entry, subtracted)| *entry -= &quotient * subtracted);
            }
        }
        numerators.push(row);
    }
    Basis { numerators, denominator }
}
