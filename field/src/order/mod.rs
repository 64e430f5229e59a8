//! The discriminant of the best order that a bounded effort finds.
//!
//! disc f is kept as a product of powers of coprime parts. Each part is treated as a prime: either that
//! gives a power of it that bounds the field's discriminant there, or it splits the part. So the result is a
//! multiple of the field's discriminant whatever the hints and the primality tests say.

mod local;
mod montes;
pub(crate) mod two_element;
mod valuation;

use std::collections::BTreeMap;

use classbound_sieve::small_primes;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;

pub use local::IdealType;
pub(crate) use local::Splitting;
use local::{Tame, tame_exponent};

use crate::integer::{ecm, is_probably_squarefree, perfect_power, remove_factor, word};
use crate::kernel::divisors_among;
use crate::modular::Word;
use crate::{Error, MAX_DEGREE, Polynomial};

/// A part this long that divides disc f only once puts the bound far past the limit on primes.
const LONGEST_SIMPLE_PART: usize = 1 << 19;
/// Arithmetic modulo a longer part takes minutes.
const LONGEST_PART: usize = 1 << 21;
/// Word products for dividing out the small primes: some seconds.
const DIVISION_BUDGET: usize = 1 << 29;
/// Up to this length, testing a part costs less than the search for factors that it may spare.
const SHORT_PART: usize = 1100;

#[derive(Clone, Debug)]
pub(crate) struct Order {
    /// The absolute discriminant.
    pub discriminant: UBig,
    /// The coprime parts of disc f that trial division does not find at once.
    pub factors: Vec<UBig>,
    /// The parts of the discriminant that may hide a square. The long ones are not tested yet.
    pub doubtful: Vec<UBig>,
    /// The known primes that divide the index.
    pub index_primes: BTreeMap<u64, Splitting>,
    /// Every other prime of the index that is below [`Word::LIMIT`] divides this.
    pub guard: UBig,
}

/// What is known before the work starts.
pub(crate) struct Knowledge<'a> {
    /// Any numbers that may share factors with the discriminant.
    pub hints: &'a [UBig],
    /// Numbers that have passed the primality test.
    pub primes: &'a [UBig],
}

/// A factor of disc f that is coprime to the rest, with its exponent.
struct Part {
    base: UBig,
    exponent: usize,
    /// Whether it is known to have no factor up to 2²⁰.
    sieved: bool,
}

impl Order {
    pub fn maximal(discriminant: UBig) -> Self {
        Self {
            discriminant,
            factors: Vec::new(),
            doubtful: Vec::new(),
            index_primes: BTreeMap::new(),
            guard: UBig::ONE,
        }
    }

    pub fn new(polynomial: &Polynomial, mut rest: UBig, known: &Knowledge<'_>) -> Result<Self, Error> {
        let mut order = Self::maximal(UBig::ONE);
        let small_part = remove_small_primes(&mut rest)?;
        let ends = [polynomial.leading().unsigned_abs(), (&polynomial.coefficients()[0]).unsigned_abs()];
        let hints =
            known.primes.iter().chain(known.hints).chain(&ends).filter(|hint| hint.bit_len() <= LONGEST_PART);
        let whole = Part { base: rest, exponent: 1, sieved: false };
        let mut parts = if whole.base.bit_len() > 64 { whole.split_by_all(hints) } else { vec![whole] };
        while let Some(part) = parts.pop() {
            parts.extend(order.settle(polynomial, part, known)?);
        }
        // These come last, since a long part may be refused at once.
        for (prime, exponent) in small_part {
            order.add_prime(polynomial, prime, exponent)?;
        }
        order.factors.sort_unstable();
        order.doubtful.sort_unstable();
        Ok(order)
    }

    /// The doubtful parts that are not shown to be squarefree. The discriminant is exact if there are none.
    ///
    /// A test takes time b³ for b bits and changes no bound, so it is left out where it would add more than about a
    /// third to the run: beyond 2,190 bits for a prime quadratic discriminant.
    pub fn unfactored(&self, degree: usize) -> Vec<UBig> {
        let affordable =
            libm::cbrt(730.0 * (degree + 1) as f64 * (self.discriminant.bit_len() as f64).powi(2))
                .min(32768.0);
        let passes = |part: &UBig| {
            (SHORT_PART + 1..=affordable as usize).contains(&part.bit_len()) && is_probably_squarefree(part)
        };
        self.doubtful.iter().filter(|part| !passes(part)).cloned().collect()
    }

    /// Accounts for a part, or returns smaller parts to take its place.
    fn settle(
        &mut self,
        polynomial: &Polynomial,
        mut part: Part,
        known: &Knowledge<'_>,
    ) -> Result<Vec<Part>, Error> {
        if let Ok(short) = u64::try_from(&part.base) {
            for (prime, exponent) in word::prime_factors(short) {
                self.add_prime(polynomial, prime, exponent as usize * part.exponent)?;
            }
            return Ok(Vec::new());
        }
        if let Some((base, power)) = perfect_power(&part.base) {
            return Ok(vec![Part { base, exponent: part.exponent * power, ..part }]);
        }
        if part.base.bit_len() > if part.exponent == 1 { LONGEST_SIMPLE_PART } else { LONGEST_PART } {
            let bits = part.base.bit_len();
            return Err(Error::limit(format!(
                "the discriminant has a factor of {bits} bits, so primes beyond 10^11 would be needed; use `apriori`"
            )));
        }
        let is_known_prime = known.primes.contains(&part.base);
        // A quadratic's part that occurs once is ramified throughout, and a prime's cannot be in the index.
        let exponent = if part.exponent == 1 && (is_known_prime || polynomial.degree() == 2) {
            1
        } else {
            match tame_exponent(polynomial.coefficients(), &part.base, part.exponent)? {
                Tame::Exponent(exponent) => exponent,
                Tame::Factor(factor) => return Ok(part.split_by(&factor)),
            }
        };
        let is_short = part.base.bit_len() <= SHORT_PART;
        if exponent > 0 && !is_known_prime && !(is_short && is_probably_squarefree(&part.base)) {
            if !std::mem::replace(&mut part.sieved, true) {
                let primes: Vec<UBig> = divisors_among(&part.base, small_primes()).map(UBig::from).collect();
                if !primes.is_empty() {
                    return Ok(part.split_by_all(&primes));
                }
            }
            if let Some(factor) = ecm::find_factor(&part.base) {
                return Ok(part.split_by(&factor));
            }
            self.doubtful.push(part.base.clone());
        }
        Ok(self.accept(part, exponent))
    }

    fn accept(&mut self, part: Part, exponent: usize) -> Vec<Part> {
        self.discriminant *= part.base.pow(exponent);
        self.guard *= &part.base;
        self.factors.push(part.base);
        Vec::new()
    }

    fn add_prime(&mut self, polynomial: &Polynomial, prime: u64, mut exponent: usize) -> Result<(), Error> {
        if exponent >= 2 && prime < Word::LIMIT {
            let splitting = Splitting::new(polynomial.coefficients(), prime)?;
            exponent = exponent
                .checked_sub(2 * splitting.index)
                .ok_or_else(|| Error::internal("the index of an order"))?;
            if splitting.index > 0 {
                self.index_primes.insert(prime, splitting);
            }
        } else if exponent >= 2 {
            let Tame::Exponent(tame) = tame_exponent(polynomial.coefficients(), &prime.into(), exponent)?
            else {
                return Err(Error::internal("a factor of a prime"));
            };
            exponent = tame;
        }
        self.discriminant *= UBig::from(prime).pow(exponent);
        self.factors.extend((prime > MAX_DEGREE as u64).then(|| prime.into()));
        Ok(())
    }
}

/// Divides out the primes up to the largest degree, which may be wildly ramified, until a word is left.
fn remove_small_primes(rest: &mut UBig) -> Result<Vec<(u64, usize)>, Error> {
    let (mut found, mut work) = (Vec::new(), 0);
    for &prime in small_primes().iter().take_while(|&&prime| prime <= MAX_DEGREE as u64) {
        let words = rest.bit_len().div_ceil(64);
        if words <= 1 {
            break;
        }
        if &*rest % prime == 0 {
            found.push((prime, remove_factor(rest, &prime.into())));
            work += words * (words - rest.bit_len() / 64).min(1000);
            if work > DIVISION_BUDGET {
                return Err(Error::limit(
                    "too many small primes divide the discriminant too many times to follow",
                ));
            }
        }
    }
    Ok(found)
}

impl Part {
    fn split_by_all<'a>(self, hints: impl IntoIterator<Item = &'a UBig>) -> Vec<Self> {
        hints
            .into_iter()
            .fold(vec![self], |parts, hint| parts.into_iter().flat_map(|part| part.split_by(hint)).collect())
    }

    /// Coprime parts whose product is this one, separating what it shares with `hint` from the rest.
    fn split_by(self, hint: &UBig) -> Vec<Self> {
        let common = (&self.base).gcd(hint);
        if common.is_one() || common == self.base {
            return vec![self];
        }
        let mut rest = self.base;
        let times = remove_factor(&mut rest, &common);
        let (mut pending, mut coprime) = (vec![(common, times), (rest, 1)], Vec::<(UBig, usize)>::new());
        while let Some((mut base, exponent)) = pending.pop() {
            if base.is_one() {
                continue;
            }
            let shared = coprime
                .iter()
                .enumerate()
                .map(|(k, other)| (k, (&other.0).gcd(&base)))
                .find(|(_, gcd)| !gcd.is_one());
            let Some((position, gcd)) = shared else {
                coprime.push((base, exponent));
                continue;
            };
            let (mut other, other_exponent) = coprime.swap_remove(position);
            let times =
                remove_factor(&mut base, &gcd) * exponent + remove_factor(&mut other, &gcd) * other_exponent;
            pending.extend([(base, exponent), (other, other_exponent), (gcd, times)]);
        }
        coprime
            .into_iter()
            .map(|(base, exponent)| Self { base, exponent: exponent * self.exponent, sieved: self.sieved })
            .collect()
    }
}
