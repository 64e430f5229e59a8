//! Factors N by a congruence of squares, with the sieve for the quadratic order of a discriminant D that N divides.
//!
//! With ω = (1 + √D)/2, the norm of k + ω is ((2k + 1)² − D)/4. So a product of norms that is a square gives x² ≡ y² modulo N.

use std::collections::{BTreeMap, HashMap, HashSet};

use classbound_arith::integer::{remove_factor, word};
use classbound_arith::lanes::{roots_modulo, vectorised};
use classbound_arith::modular::{Quotient, Residues, Ring, Word};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_sieve::{primes_between, small_primes};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::cost::seconds_of_search;
use crate::sieves::{LEAST_DISCRIMINANT_BITS, QuadraticSieve, Root};
use crate::smooth::Smooth;
use crate::tuning::Tuning;

/// D is N times a number below 2 to this power.
const MULTIPLIER_BITS: usize = 6;
/// Beyond this, the dense elimination would take too long.
const MOST_DISCRIMINANT_BITS: usize = 256;
/// Each congruence splits N with a chance of at least a half.
const SPARE_CONGRUENCES: usize = 40;
/// So many families of polynomials are sieved between two counts.
const TASKS_AT_ONCE: u64 = 16;
/// The sign of a value counts as this prime.
const SIGN: u64 = 1;

/// x, and the primes of x² − D with their exponents.
struct Congruence {
    root: IBig,
    exponents: Vec<(u64, usize)>,
}

/// About the seconds that [`find_factor`] takes, if the number is within its range.
pub(super) fn seconds(number: &UBig) -> Option<f64> {
    let is_within_range =
        (LEAST_DISCRIMINANT_BITS..MOST_DISCRIMINANT_BITS).contains(&(number.bit_len() + MULTIPLIER_BITS));
    // It needs no determinant, and it can choose its discriminant.
    is_within_range.then(|| 0.005 + 0.3 * seconds_of_search(2, number.bit_len()))
}

/// A proper factor of an odd number that is no power of a prime.
pub(super) fn find_factor(number: &UBig, watch: Watch<'_>) -> Result<Option<UBig>, Error> {
    let discriminant = best_discriminant(number);
    let tuning = Tuning { two_large: 0, ..Tuning::for_size(2, number.bit_len()) };
    let primes = primes_between(2, tuning.smooth);
    let roots = roots_modulo(&[(1 - &discriminant) / 4, IBig::NEG_ONE, IBig::ONE], &primes);
    let square_root = |(place, root): (u32, u64)| {
        let prime = primes[place as usize];
        Root { prime, root: (2 * root + prime - 1) % prime }
    };
    let base = roots.into_iter().map(square_root).collect();
    let Some(sieve) = QuadraticSieve::new(discriminant.clone(), IBig::ONE, base, tuning) else {
        return Ok(None);
    };

    let products = collect(&sieve, &discriminant, watch)?;
    let split = |chosen: Vec<usize>| split_by(number, chosen.into_iter().flat_map(|place| &products[place]));
    Ok(even_sums(&products).into_iter().find_map(split))
}

/// The multiple that is 1 modulo 4 and that the most small primes split in (Knuth and Schroeppel).
fn best_discriminant(number: &UBig) -> IBig {
    let merit = |discriminant: &IBig| {
        let at_odd_prime = |&prime: &u64| {
            let log = libm::log(prime as f64);
            match word::power(Word(prime).residue(discriminant), prime / 2, prime) {
                0 => log / prime as f64,
                1 => 2.0 * log / (prime - 1) as f64,
                _ => 0.0,
            }
        };
        let at_two = if Word(8).residue(discriminant) == 1 { 2.0 } else { 0.0 } * std::f64::consts::LN_2;
        let size =
            libm::log(f64::from(u8::try_from(discriminant.unsigned_abs() / number).unwrap_or(u8::MAX)));
        small_primes()[1..100].iter().map(at_odd_prime).sum::<f64>() + at_two - size / 2.0
    };
    let is_squarefree =
        |multiplier: &u64| word::prime_factors(*multiplier).iter().all(|factor| factor.1 == 1);
    let multiples =
        (1..1 << MULTIPLIER_BITS).step_by(2).filter(is_squarefree).map(|multiplier| number * multiplier);
    let signed = multiples.map(|size| if &size % 4_u8 == 1 { IBig::from(size) } else { -IBig::from(size) });
    signed.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or_default()
}

/// More products than they have primes. Each is one smooth value, or two that share their large prime.
fn collect(
    sieve: &QuadraticSieve,
    discriminant: &IBig,
    watch: Watch<'_>,
) -> Result<Vec<Vec<Congruence>>, Error> {
    let congruence = |smooth: &Smooth| {
        let root = 2 * &smooth.element[0] + 1;
        let value: IBig = &root * &root - discriminant;
        let mut rest = (&value).unsigned_abs();
        let primes = smooth.primes.iter().chain(&[2]);
        let mut exponents: Vec<_> =
            primes.map(|&prime| (prime, remove_factor(&mut rest, &prime.into()))).collect();
        exponents.push((SIGN, usize::from(value < IBig::ZERO)));
        Congruence { root, exponents }
    };

    let mut products = Vec::new();
    let mut seen = HashSet::new();
    let mut unpaired: HashMap<u64, Smooth> = HashMap::new();
    let wanted = sieve.primes_in_base() + SPARE_CONGRUENCES;
    for first_seed in (0..).step_by(TASKS_AT_ONCE as usize) {
        watch.pulse(Phase::Factoring)?;
        let seeds = first_seed..first_seed + TASKS_AT_ONCE;
        let found: Vec<Smooth> =
            seeds.par_flat_map(|seed| sieve.harvest(None, sieve.task_size(wanted / 8), seed));
        for smooth in found {
            if !seen.insert(((&smooth.element[0] << 1_usize) + IBig::ONE).unsigned_abs()) {
                continue;
            }
            match smooth.large.first().map(|&large| (large, unpaired.get(&large))) {
                None => products.push(vec![congruence(&smooth)]),
                Some((_, Some(first))) => products.push(vec![congruence(first), congruence(&smooth)]),
                Some((large, None)) => drop(unpaired.insert(large, smooth)),
            }
        }
        // A sieve that has run out of polynomials would go on for ever.
        if products.len() >= wanted || first_seed > 1000 * (1 + products.len() as u64) {
            break;
        }
    }
    products.truncate(wanted);
    Ok(products)
}

/// The total exponent of each prime.
fn exponents<'a>(congruences: impl IntoIterator<Item = &'a Congruence>) -> BTreeMap<u64, usize> {
    let mut totals = BTreeMap::new();
    for &(prime, exponent) in congruences.into_iter().flat_map(|congruence| &congruence.exponents) {
        *totals.entry(prime).or_default() += exponent;
    }
    totals
}

/// Sets of products in which every exponent adds up to an even number, by Gaussian elimination on rows of bits.
fn even_sums(products: &[Vec<Congruence>]) -> Vec<Vec<usize>> {
    let words = products.len().div_ceil(64);
    let mut of_prime: BTreeMap<u64, Vec<u64>> = BTreeMap::new();
    for (place, product) in products.iter().enumerate() {
        for (prime, _) in exponents(product).into_iter().filter(|(_, exponent)| exponent % 2 == 1) {
            of_prime.entry(prime).or_insert_with(|| vec![0; words])[place / 64] |= 1 << (place % 64);
        }
    }
    let has = |row: &[u64], place: usize| row[place / 64] >> (place % 64) & 1 == 1;

    // The rarest primes go first, which keeps the rows sparse for longest.
    let mut rows: Vec<Vec<u64>> = of_prime.into_values().collect();
    let mut pivots: Vec<(usize, Vec<u64>)> = Vec::new();
    while let Some(row) = rows.pop() {
        let Some(word) = row.iter().position(|&bits| bits != 0) else { continue };
        let place = 64 * word + row[word].trailing_zeros() as usize;
        vectorised(
            #[inline(always)]
            || {
                for other in rows.iter_mut().filter(|other| has(other, place)) {
                    other[word..].iter_mut().zip(&row[word..]).for_each(|(bits, added)| *bits ^= added);
                }
            },
        );
        pivots.push((place, row));
    }

    let taken: HashSet<usize> = pivots.iter().map(|pivot| pivot.0).collect();
    let solution = |free: usize| {
        let mut chosen = vec![0_u64; words];
        chosen[free / 64] |= 1 << (free % 64);
        for (place, row) in pivots.iter().rev() {
            let parity = row.iter().zip(&chosen).fold(0, |sum, (a, b)| sum ^ (a & b)).count_ones() % 2;
            chosen[place / 64] |= u64::from(parity) << (place % 64);
        }
        (0..products.len()).filter(|&place| has(&chosen, place)).collect()
    };
    (0..products.len()).filter(|place| !taken.contains(place)).take(SPARE_CONGRUENCES).map(solution).collect()
}

/// gcd(x − y, N), if that is a proper factor.
fn split_by<'a>(number: &UBig, congruences: impl Iterator<Item = &'a Congruence> + Clone) -> Option<UBig> {
    let ring = Residues(number.clone());
    let x =
        congruences.clone().fold(UBig::ONE, |x, congruence| ring.mul(&x, &ring.residue(&congruence.root)));
    let half_power = |(prime, exponent): (u64, usize)| ring.power(&prime.into(), &(exponent / 2).into());
    let y =
        exponents(congruences).into_iter().map(half_power).fold(UBig::ONE, |y, power| ring.mul(&y, &power));
    Some(ring.sub(&x, &y).gcd(number)).filter(|factor| !factor.is_one() && factor != number)
}

#[cfg(test)]
mod tests {
    use classbound_arith::integer::next_prime;

    use super::*;

    #[test]
    fn products_of_long_primes_are_split() {
        let mut random = fastrand::Rng::with_seed(1);
        for bits in (33..60).step_by(2) {
            let mut prime = |bits: u32| {
                next_prime(random.u64(1 << (bits - 1)..1 << bits).into(), Watch::default()).unwrap()
            };
            for number in [prime(bits) * prime(bits), prime(bits).sqr() * prime(30)] {
                let factor = find_factor(&number, Watch::default()).unwrap().expect("a factor");
                assert!((&number % &factor).is_zero() && !factor.is_one() && factor != number, "{number}");
            }
        }
    }
}
