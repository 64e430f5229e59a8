//! Establishes that no proper subset of the modular factors gives a true factor. This is van Hoeij's recombination,
//! fed a few bits at a time (Hart, van Hoeij and Novocin, *Practical polynomial factoring in polynomial time*).
//!
//! For a true factor g, the coefficients of f·g′/g are small integers, and they are sums of those of the
//! modular factors of g. So the 0/1 vector of g extends to a short vector of a lattice. The lattice sheds
//! only what provably holds no short vector, and f is irreducible once a single dimension is left.

use std::collections::BTreeMap;

use classbound_arith::lattice::knapsack::Lattice;
use classbound_arith::modular::{Polynomials, Quotient, Word};
use classbound_arith::polynomial::divides;
use classbound_arith::{Phase, Watch};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::hensel::Lifting;
use super::unsettled;
use crate::{Error, Polynomial};

/// The bits in one column: few enough for LLL in `f64`.
const COLUMN_BITS: usize = 32;
/// With more modular factors than this, LLL takes many minutes.
const MOST_FACTORS: usize = 192;

pub(super) fn recombine(
    polynomial: &Polynomial,
    field: Word,
    factors: Vec<Vec<u64>>,
    watch: Watch<'_>,
) -> Result<(), Error> {
    let (coefficients, degree, count) = (polynomial.coefficients(), polynomial.degree(), factors.len());
    let digits = |bits: usize| (bits as f64 / libm::log2(field.0 as f64)) as usize + 1;
    // Mignotte: a factor, scaled to the leading coefficient of f, is below 2ⁿ·‖f‖.
    let factor_bits = degree + coefficients.iter().map(BitTest::bit_len).max().unwrap_or(0) + 8;
    let bits = factor_bits as u64;
    if (degree as u64).pow(2) * (bits / 64 + 1).pow(2).min(bits * 16) > 1 << 33 {
        return Err(unsettled());
    }
    let mut lifting = Lifting::new(coefficients, field, factors)?;
    while lifting.precision < digits(factor_bits) {
        lifting.double_precision(watch)?;
    }
    let mut lattice = Lattice::identity(count);
    try_candidates(polynomial, &lifting, &lattice)?;
    if count > MOST_FACTORS {
        return Err(unsettled());
    }
    let mut columns: Vec<(usize, usize)> =
        (0..degree - 1).map(|k| (derivative_bits(coefficients, k), k)).collect();
    columns.sort_unstable();
    let mut derivatives = lifting.logarithmic_derivatives();
    for window in 1..=2 * count + 16 {
        for &(bits, position) in &columns {
            watch.pulse(Phase::Irreducibility)?;
            let precision = digits(bits + window * COLUMN_BITS);
            while lifting.precision < precision {
                lifting.double_precision(watch)?;
                derivatives = lifting.logarithmic_derivatives();
            }
            let modulus = UBig::from(field.0).pow(precision);
            let fraction = |derivative: &Vec<UBig>| {
                let scaled = ((derivative.get(position).unwrap_or(&UBig::ZERO) % &modulus) << 50) / &modulus;
                u64::try_from(scaled).unwrap_or(0) as f64 / (1_u64 << 50) as f64
            };
            let fractions: Vec<f64> = derivatives.iter().map(fraction).collect();
            if lattice.constrain(&fractions, COLUMN_BITS).ok_or_else(unsettled)? {
                if lattice.dimension() == 1 {
                    return Ok(());
                }
                try_candidates(polynomial, &lifting, &lattice)?;
            }
        }
    }
    Err(unsettled())
}

/// Bounds the bits of the coefficient of xᵏ in f·g′/g, for any factor g.
///
/// That is a sum over roots α of Σ aᵢ·α^(i − k − 1), taken over i > k or, with the other sign, over i ≤ k.
/// The first form serves for |α| ≤ 2ᵗ and the second for |α| ≥ 2ᵗ, and any t will do.
fn derivative_bits(coefficients: &[IBig], position: usize) -> usize {
    let sizes = coefficients.iter().zip(-1 - position as i64..).filter(|(c, _)| !c.is_zero());
    let sizes: Vec<(i64, i64)> = sizes.map(|(c, power)| (c.unsigned_abs().bit_len() as i64, power)).collect();
    let largest_term = |t: i64| sizes.iter().map(|(bits, power)| bits + t * power).max().unwrap_or(0);
    let (mut low, mut high) = (-largest_term(0), largest_term(0));
    while low < high {
        let middle = (low + high).div_euclid(2);
        if largest_term(middle) <= largest_term(middle + 1) { high = middle } else { low = middle + 1 }
    }
    largest_term(low).max(0) as usize + 2 * (coefficients.len().ilog2() as usize + 1)
}

/// Groups the modular factors that the lattice cannot tell apart, and tries each group as a factor.
fn try_candidates(polynomial: &Polynomial, lifting: &Lifting<'_>, lattice: &Lattice) -> Result<(), Error> {
    let mut groups: BTreeMap<Vec<i64>, Vec<&[UBig]>> = BTreeMap::new();
    for (index, lifted) in lifting.factors.iter().enumerate() {
        groups.entry(lattice.multiplicities(index)).or_default().push(&lifted.factor);
    }
    if groups.len() < 2 || groups.len() > lattice.dimension() {
        return Ok(());
    }
    let ring = Polynomials(&lifting.residues);
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|group| group.iter().map(|factor| factor.len() - 1).sum::<usize>());
    let end_product = polynomial.leading() * &polynomial.coefficients()[0];
    for group in groups {
        let leading = vec![lifting.residues.residue(polynomial.leading())];
        let product = ring.lift(&group.iter().fold(leading, |product, factor| ring.mul(&product, factor)));
        if !product[0].is_zero() && (&end_product % &product[0]).is_zero() {
            let candidate = Polynomial::primitive(product);
            if divides(candidate.coefficients(), polynomial.coefficients()) {
                return Err(Error::reducible(candidate.coefficients().to_vec()));
            }
        }
    }
    Ok(())
}
