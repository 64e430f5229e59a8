//! Proposes the primes of a number with a bounded effort, and the prime ideals above a prime of any size.

use classbound_arith::integer::{ecm, is_probable_prime, perfect_power, remove_factor, word};
use classbound_arith::matrix::{combination, kernel, transposed};
use classbound_arith::modular::{Polynomials, Quotient, Residues, Word};
use classbound_arith::{Error, Phase, Watch};
use classbound_check::{AnyPrime, Ideal, Maximal, ProvedPrime};
use classbound_field::divisors_among;
use classbound_field::integers::{Element, Integers, Prime};
use classbound_sieve::{primes_between, small_primes};
use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::{CURVES_AT_ONCE, curves, squares};

/// A perfect power is recognised once the primes below 2¹² are gone.
const TRIAL_PRIMES: usize = 564;
/// A part that is too long for curves is divided by the primes up to here.
const LONG_TRIAL: u64 = 1 << 20;
/// A longer part is not even tested.
const LONGEST_PART_BITS: usize = 1 << 14;
/// Above a large prime, nearly every element generates the residues.
const MOST_ELEMENTS: usize = 20;

/// Probable primes of a positive number, and the parts that are left after about so many seconds of one core.
///
/// `hints` are numbers that may share factors with it.
pub fn split(
    number: &UBig,
    hints: &[UBig],
    mut seconds: f64,
    watch: Watch<'_>,
) -> Result<(Vec<UBig>, Vec<UBig>), Error> {
    let (mut primes, mut left, mut rest) = (Vec::new(), Vec::new(), number.clone());
    for prime in small_primes()[..TRIAL_PRIMES]
        .iter()
        .take_while(|_| number.bit_len() > 64)
        .map(|&prime| UBig::from(prime))
    {
        primes.extend((remove_factor(&mut rest, &prime) > 0).then_some(prime));
    }

    let mut pending = vec![rest];
    while let Some(mut part) = pending.pop() {
        watch.pulse(Phase::Factoring)?;
        for prime in &primes {
            remove_factor(&mut part, prime);
        }
        if let Ok(short) = u64::try_from(&part) {
            primes.extend(word::prime_factors(short).into_iter().map(|(prime, _)| UBig::from(prime)));
        } else if let Some(common) =
            hints.iter().map(|hint| hint.gcd(&part)).find(|common| !common.is_one() && *common != part)
        {
            pending.extend([&part / &common, common]);
        } else if let Some((root, _)) = perfect_power(&part) {
            pending.push(root);
        } else if part.bit_len() <= LONGEST_PART_BITS && is_probable_prime(&part) {
            primes.push(part);
        } else if let Some(factor) = find_factor(&part, &mut seconds, watch)? {
            pending.extend([&part / &factor, factor]);
        } else {
            left.push(part);
        }
    }
    primes.sort();
    Ok((primes, left))
}

/// Takes what it spends from `seconds`. Curves get a quarter of the sieve's time first.
fn find_factor(composite: &UBig, seconds: &mut f64, watch: Watch<'_>) -> Result<Option<UBig>, Error> {
    if composite.bit_len() > ecm::LONGEST {
        let primes = primes_between(0, LONG_TRIAL);
        return Ok(divisors_among(composite, &primes).next().map(UBig::from));
    }
    let (mut sieve, mut spent, mut tried) = (squares::seconds(composite), 0.0, 0);
    while *seconds > 0.0 {
        watch.pulse(Phase::Factoring)?;
        let (found, cost) = match sieve.take_if(|&mut cost| 4.0 * spent > cost && cost < *seconds) {
            Some(cost) => (squares::find_factor(composite, watch)?, cost),
            None => curves(composite, tried),
        };
        (*seconds, spent, tried) = (*seconds - cost, spent + cost, tried + CURVES_AT_ONCE);
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// All the prime ideals above a prime, by increasing norm.
pub fn ideals_above(order: &Maximal, prime: &ProvedPrime) -> Result<Vec<AnyPrime>, Error> {
    let integers = order.integers();
    let whole = Ideal::generated(integers, &[integers.integer(prime.number().clone().into()).into()])?;
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..MOST_ELEMENTS {
        let generators = match u64::try_from(prime.number()).ok().filter(|&short| short < Word::LIMIT) {
            Some(short) => generators_above_short(integers, short)?,
            None => generators_above_long(integers, prime.number(), &mut random)?,
        };
        let mut ideals: Vec<AnyPrime> = Vec::new();
        for generator in generators {
            ideals.extend(AnyPrime::new(order, prime, generator)?);
        }
        let degrees =
            ideals.iter().map(|ideal| ideal.residue_degree() * ideal.valuation(&whole).unsigned_abs());
        if degrees.sum::<usize>() == integers.degree() {
            ideals.sort_by_key(AnyPrime::residue_degree);
            return Ok(ideals);
        }
    }
    Err(Error::internal("the ideals above a prime"))
}

fn generators_above_short(integers: &Integers, prime: u64) -> Result<Vec<Element>, Error> {
    let types = integers.field().ideals_above(prime, integers.degree() as u32)?;
    let mut generators = Vec::new();
    for of_one_degree in types.chunk_by(|a, b| a.residue_degree == b.residue_degree) {
        let ideals = Prime::found_above(integers, prime, of_one_degree[0].residue_degree)?;
        generators.extend(ideals.iter().map(|ideal| ideal.generator().clone()));
    }
    Ok(generators)
}

/// From the factors of the minimal polynomial of a random element, modulo the prime.
fn generators_above_long(
    integers: &Integers,
    prime: &UBig,
    random: &mut fastrand::Rng,
) -> Result<Vec<Element>, Error> {
    let (field, degree) = (Residues(prime.clone()), integers.degree());
    let multiples = integers.matrix_of(&Vec::from_iter((0..degree).map(|_| IBig::from(random.i8(..)))));
    let powers = std::iter::successors(Some(integers.integer(IBig::ONE)), |power| {
        Some(combination(power, &multiples))
    });
    let powers: Vec<Element> = powers.take(degree + 1).collect();
    let residues: Vec<Vec<UBig>> =
        powers.iter().map(|power| power.iter().map(|entry| field.residue(entry)).collect()).collect();

    let ring = Polynomials(&field);
    let minimal =
        ring.monic(ring.trimmed(kernel(&field, transposed(&residues), degree + 1)?.swap_remove(0)))?;
    let mut generators = Vec::new();
    for (part, _) in ring.squarefree_parts(minimal)? {
        for factor in ring.irreducible_factors(part)? {
            let value = combination(&ring.lift(&factor), &powers);
            generators.push(value.iter().map(|entry| field.lift(&field.residue(entry))).collect());
        }
    }
    Ok(generators)
}
