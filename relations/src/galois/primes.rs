//! Finds the primes that split in a Galois field, each with one root of its polynomial.

use classbound_arith::integer::word::gcd;
use classbound_arith::modular::{Polynomials, Ring, Word};
use classbound_arith::parallel::Parallel;
use classbound_arith::polynomial::monic;
use classbound_arith::{Error, Phase, Polynomial, Watch};
use classbound_check::galois::LARGEST_DEGREE;
use classbound_field::{Kernel, RootCounter};
use classbound_sieve::{is_prime, primes_between};
use dashu_int::IBig;
use rayon::prelude::*;

/// From here on, a prime seldom divides a discriminant.
const FIRST_PRIME: u64 = 1 << 31;
/// About 200 primes.
const WINDOW: u64 = 1 << 12;
/// In the largest group, this passes some forty primes that split.
const MOST_WINDOWS: u64 = LARGEST_DEGREE as u64 / 5;
/// So many primes that split nearly always show the number of roots of unity.
const PRIMES_FOR_ROOTS: usize = 48;

pub struct SplitPrimes {
    monic: Vec<IBig>,
    /// Subfields that generate the field with their conjugates, by increasing degree.
    members: Vec<Vec<IBig>>,
}

fn splits(monic: &[IBig], prime: u64) -> bool {
    let ring = Polynomials(&Word(prime));
    let modulus = ring.residue(monic);
    monic.len() == 2 || ring.power_mod(&ring.x(), &prime.into(), &modulus) == ring.x()
}

/// By Cantor and Zassenhaus, for a polynomial that splits. Only the shorter factor is followed.
fn one_root(monic: &[IBig], prime: u64) -> Option<u64> {
    const MOST_TRIES: u64 = 200;
    let field = Word(prime);
    let ring = Polynomials(&field);
    let mut factor = ring.residue(monic);
    for shift in 0..MOST_TRIES {
        if let [negated, _] = factor[..] {
            return Some(field.sub(&0, &negated));
        }
        let power = ring.power_mod(&[shift % prime, 1], &(prime / 2).into(), &factor);
        let common = ring.gcd(factor.clone(), ring.sub(power, &[1])).ok()?;
        if (2..factor.len()).contains(&common.len()) {
            factor = if 2 * common.len() <= factor.len() { common } else { ring.div(factor, &common) };
        }
    }
    None
}

/// The primes of a window, each with the number of roots of a polynomial.
pub(super) fn root_counts(polynomial: &Polynomial, window: u64) -> impl Iterator<Item = (u64, usize)> {
    let primes = primes_between(FIRST_PRIME + window * WINDOW, FIRST_PRIME + (window + 1) * WINDOW);
    let counts = RootCounter::general(polynomial, Kernel::fastest()).count(&primes, &primes);
    primes.into_iter().zip(counts.into_iter().map(usize::from))
}

impl SplitPrimes {
    pub fn new<'a>(polynomial: &Polynomial, members: impl Iterator<Item = &'a Polynomial>) -> Self {
        let mut members: Vec<Vec<IBig>> = members.map(|member| member.coefficients().to_vec()).collect();
        members.sort_by_key(Vec::len);
        Self { monic: monic(polynomial.coefficients()), members }
    }

    /// A prime where a polynomial has distinct roots, all in the prime field, and one of them times the leading coefficient.
    pub fn first_of(polynomial: &Polynomial, watch: Watch<'_>) -> Result<Option<(u64, u64)>, Error> {
        let monic = monic(polynomial.coefficients());
        for window in 0..MOST_WINDOWS {
            watch.pulse(Phase::Subfields)?;
            let mut full = root_counts(polynomial, window).filter(|&(_, count)| count == polynomial.degree());
            if let Some(found) = full.find_map(|(prime, _)| Some((prime, one_root(&monic, prime)?))) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The first so many after a number that are 1 modulo another.
    fn after(&self, after: u64, modulus: u64, count: usize, watch: Watch<'_>) -> Result<Vec<u64>, Error> {
        const NUMBERS_AT_ONCE: u64 = 1 << 12;
        let (mut found, mut first) = (Vec::new(), after.div_ceil(modulus));
        let does_split =
            |&number: &u64| is_prime(number) && self.members.iter().all(|member| splits(member, number));
        while found.len() < count {
            watch.pulse(Phase::Subfields)?;
            found.par_extend(
                (first..first + NUMBERS_AT_ONCE).into_par_iter().map(|k| k * modulus + 1).filter(does_split),
            );
            first += NUMBERS_AT_ONCE;
        }
        found.truncate(count);
        Ok(found)
    }

    /// The same, each with a root.
    pub fn with_roots(
        &self,
        after: u64,
        modulus: u64,
        count: usize,
        watch: Watch<'_>,
    ) -> Result<Vec<(u64, u64)>, Error> {
        let primes = self.after(after, modulus, count, watch)?;
        Ok(primes.into_iter().par_flat_map(|prime| Some((prime, one_root(&self.monic, prime)?))))
    }

    /// Nearly always the number of roots of unity, and the few primes whose q − 1 have it as their greatest common divisor.
    pub fn roots_of_unity(&self, watch: Watch<'_>) -> Result<(u64, Vec<(u64, u64)>), Error> {
        let (mut common, mut needed) = (0, Vec::new());
        for prime in self.after(FIRST_PRIME, 2, PRIMES_FOR_ROOTS, watch)? {
            if gcd(common, prime - 1) != common
                && let Some(root) = one_root(&self.monic, prime)
            {
                common = gcd(common, prime - 1);
                needed.push((prime, root));
            }
        }
        Ok((common, needed))
    }
}
