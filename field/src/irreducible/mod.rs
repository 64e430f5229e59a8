//! Establishes that a polynomial is irreducible over Q, or finds a factor.

mod hensel;
mod knapsack;

use classbound_arith::integer::{exact_root, remove_factor, word};
use classbound_arith::modular::{Polynomials, Word, factor_degrees};
use classbound_arith::polynomial::{compose, content};
use classbound_arith::{Phase, Watch};
use classbound_sieve::small_primes;
use dashu_base::{Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::shape::{Binomial, Shape};
use crate::{Error, Polynomial};

/// Beyond this degree, finding the factors modulo one prime, and not just their degrees, takes minutes.
const LARGEST_FACTORED_DEGREE: usize = 1024;
/// From this degree on, the degrees alone are found sooner.
const LEAST_LONG_DEGREE: usize = 24;
/// Degree patterns give way to lifting after this many primes in a row rule out nothing.
const IDLE_PRIMES: usize = 6;
/// Without the discriminant, f may have a repeated factor, so only this many primes are tried.
const BLIND_PRIMES: usize = 1000;

/// True if the polynomial is irreducible, and false if no prime suits. A factor is an error.
pub(crate) fn prove(
    polynomial: &Polynomial,
    shape: &Shape,
    discriminant: Option<&UBig>,
    watch: Watch<'_>,
) -> Result<bool, Error> {
    let (coefficients, degree) = (polynomial.coefficients(), polynomial.degree());
    match shape {
        Shape::Cyclotomic(_) => return Ok(true),
        Shape::Binomial(binomial) if binomial.constant.is_zero() => return Ok(false),
        Shape::Binomial(binomial) => {
            return capelli(binomial, degree).map_or(Ok(true), |factor| Err(Error::reducible(factor)));
        }
        Shape::General if degree == 1 || is_eisenstein(coefficients) => return Ok(true),
        Shape::General => {}
    }
    let pulse = || watch.pulse(Phase::Irreducibility);
    let parts_modulo = |field: &Word, reduced: Vec<u64>| match degree {
        0..=LARGEST_FACTORED_DEGREE => {
            Polynomials(field).distinct_degree_parts_watched(reduced, degree, pulse)
        }
        _ => Err(unsettled()),
    };
    let mut possible = vec![true; degree + 1];
    let mut fewest = (usize::MAX, Word(2), Vec::new());
    let mut idle = 0;
    for &prime in small_primes().iter().take(if discriminant.is_some() { usize::MAX } else { BLIND_PRIMES }) {
        if polynomial.leading() % prime as i64 == 0 || discriminant.is_some_and(|known| known % prime == 0) {
            continue;
        }
        let field = Word(prime);
        let ring = Polynomials(&field);
        let reduced = ring.monic(ring.residue(coefficients))?;
        if discriminant.is_none() && ring.gcd(reduced.clone(), ring.derivative(&reduced))?.len() > 1 {
            continue;
        }
        let degrees = match u8::try_from(prime) {
            Ok(short) if degree >= LEAST_LONG_DEGREE => factor_degrees(short, &reduced, pulse)?,
            _ => {
                let parts = parts_modulo(&field, reduced.clone())?;
                parts.iter().flat_map(|(part, d)| std::iter::repeat_n(*d, (part.len() - 1) / d)).collect()
            }
        };
        let mut sums = vec![false; degree + 1];
        sums[0] = true;
        for &factor_degree in &degrees {
            (factor_degree..=degree).rev().for_each(|k| sums[k] |= sums[k - factor_degree]);
        }
        idle = if possible.iter().zip(&sums).any(|(&before, &now)| before && !now) { 0 } else { idle + 1 };
        possible.iter_mut().zip(sums).for_each(|(before, now)| *before &= now);
        if !possible[1..degree].contains(&true) {
            return Ok(true);
        }
        if degrees.len() < fewest.0 {
            fewest = (degrees.len(), field, reduced);
        }
        if idle >= IDLE_PRIMES {
            let (_, field, reduced) = fewest;
            let mut factors = Vec::new();
            for (part, factor_degree) in parts_modulo(&field, reduced)? {
                factors.extend(Polynomials(&field).equal_degree_factors(part, factor_degree)?);
            }
            return knapsack::recombine(polynomial, field, factors, watch).map(|()| true);
        }
    }
    Ok(false)
}

/// A proper factor of a squarefree polynomial, or `None` if it is irreducible.
pub fn proper_factor(polynomial: &Polynomial, watch: Watch<'_>) -> Result<Option<Polynomial>, Error> {
    if polynomial.degree() > 1 && polynomial.coefficients()[0].is_zero() {
        return Ok(Some(Polynomial::primitive(vec![IBig::ZERO, IBig::ONE])));
    }
    match prove(polynomial, &Shape::of(polynomial), None, watch) {
        Ok(is_settled) => is_settled.then_some(None).ok_or_else(unsettled),
        Err(error) => error.factor().cloned().map(Some).ok_or(error),
    }
}

pub(crate) fn unsettled() -> Error {
    Error::limit("irreducibility is too costly to prove; if it is known, use --assume-irreducible")
}

/// Dumas's form of Eisenstein's criterion at the first primes: a Newton polygon of one side with no lattice
/// point inside it.
fn is_eisenstein(coefficients: &[IBig]) -> bool {
    let degree = coefficients.len() - 1;
    [&coefficients[..degree], &coefficients[1..]].into_iter().any(|most| {
        let common = content(most);
        !common.is_one()
            && small_primes()[..200].iter().filter(|&&prime| &common % prime == 0).any(|&prime| {
                let value = |k: usize| remove_factor(&mut (&coefficients[k]).unsigned_abs(), &prime.into());
                let (first, last) = (value(0), value(degree));
                let on_or_above = |k: usize| {
                    coefficients[k].is_zero() || value(k) * degree >= first * (degree - k) + last * k
                };
                word::gcd(first.abs_diff(last) as u64, degree as u64) == 1 && (1..degree).all(on_or_above)
            })
    })
}

/// Capelli's theorem: yⁿ − c has a factor exactly when c is an ℓ-th power for a prime ℓ | n, or 4 | n and
/// c = −4d⁴.
fn capelli(binomial: &Binomial, degree: usize) -> Option<Vec<IBig>> {
    let (leading, constant) = ((&binomial.leading).unsigned_abs(), (&binomial.constant).unsigned_abs());
    let in_x = |terms: &[(usize, IBig)]| {
        let mut factor = vec![IBig::ZERO; terms[0].0 + 1];
        terms.iter().for_each(|(power, coefficient)| factor[*power] = coefficient.clone());
        compose(&factor, &[binomial.shift.clone(), binomial.scale.clone()])
    };
    let sign = binomial.constant.sign();
    for (prime, _) in word::prime_factors(degree as u64) {
        if (prime > 2 || sign == Sign::Negative)
            && let Some(a) = exact_root(&leading, prime)
            && let Some(b) = exact_root(&constant, prime)
        {
            return Some(in_x(&[(degree / prime as usize, a.into()), (0, IBig::from_parts(sign, b))]));
        }
    }
    if !degree.is_multiple_of(4) || sign == Sign::Negative {
        return None;
    }
    // With z = y^(n/4) and w = leading·z, the binomial is a multiple of w⁴ + e⁴/4, where e⁴ = 4·constant·leading³.
    let e = IBig::from(exact_root(&exact_root(&(constant * leading.pow(3) * 4_u8), 2)?, 2)?);
    let leading = &binomial.leading;
    Some(in_x(&[(degree / 2, leading * leading * 2), (degree / 4, leading * &e * 2), (0, &e * &e)]))
}
