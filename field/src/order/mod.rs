//! Establishes a multiple of the field's discriminant, and the primes at which f may hide the splitting.
//!
//! disc f is kept as a product of powers of coprime parts. Each part is treated as a prime: either that
//! gives a power of it that bounds the field's discriminant there, or it splits the part. So the result is a
//! multiple of the field's discriminant whatever [`effort`] proposes.

mod effort;
mod local;
mod montes;
mod parts;
pub(crate) mod quotients;
pub(crate) mod two_element;
mod valuation;

use std::collections::BTreeMap;

use classbound_arith::integer::{perfect_power, remove_factor, word};
use classbound_arith::modular::Word;
use classbound_arith::{Phase, Watch};
use classbound_sieve::small_primes;
use dashu_base::BitTest;
use dashu_int::UBig;
use effort::Verdict;
pub(crate) use effort::{Knowledge, is_worth_polygons};
pub use local::IdealType;
pub(crate) use local::Splitting;
use local::{Tame, tame_exponent};
use parts::CoprimeFactor;

use crate::{Error, MAX_DEGREE, Polynomial};

#[derive(Clone, Debug)]
pub(crate) struct BestOrder {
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

impl BestOrder {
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
        let small_part = remove_small_primes(&mut rest, known.watch)?;
        let whole = CoprimeFactor { base: rest, exponent: 1, sieved: false };
        let mut parts = if whole.base.bit_len() > 64 {
            whole.split_by_all(&known.hints_for(polynomial))
        } else {
            vec![whole]
        };
        while let Some(part) = parts.pop() {
            known.watch.pulse(Phase::Order)?;
            parts.extend(order.settle(polynomial, part, known)?);
        }
        // These come last, since a long part may be refused at once.
        for (prime, exponent) in small_part {
            order.add_prime(polynomial, prime, exponent, known.watch)?;
        }
        order.factors.sort_unstable();
        order.doubtful.sort_unstable();
        Ok(order)
    }

    /// The doubtful parts that are not shown to be squarefree. The discriminant is exact if there are none.
    pub fn unfactored(&self, degree: usize) -> Vec<UBig> {
        let is_open = |part: &&UBig| !effort::passes_late_test(part, degree, &self.discriminant);
        self.doubtful.iter().filter(is_open).cloned().collect()
    }

    /// Accounts for a part, or returns smaller parts to take its place.
    fn settle(
        &mut self,
        polynomial: &Polynomial,
        mut part: CoprimeFactor,
        known: &Knowledge<'_>,
    ) -> Result<Vec<CoprimeFactor>, Error> {
        if let Ok(short) = u64::try_from(&part.base) {
            for (prime, exponent) in word::prime_factors(short) {
                self.add_prime(polynomial, prime, exponent as usize * part.exponent, known.watch)?;
            }
            return Ok(Vec::new());
        }
        if let Some((base, power)) = perfect_power(&part.base) {
            return Ok(vec![CoprimeFactor { base, exponent: part.exponent * power, ..part }]);
        }
        effort::check_length(&part)?;
        let is_known_prime = known.primes.contains(&part.base);
        // The power in disc f is always a valid answer, so a false claim of primality is harmless.
        let degree = polynomial.degree();
        let exponent = if part.exponent == 1
            && (is_known_prime || degree == 2 || !is_worth_polygons(degree, &part.base))
        {
            part.exponent
        } else {
            match tame_exponent(polynomial.coefficients(), &part.base, part.exponent, known.watch)? {
                Tame::Exponent(exponent) => exponent,
                Tame::Factor(factor) => return Ok(part.split_by(&factor)),
            }
        };
        // This exponent is proved. What follows can only lower it.
        if exponent > 0 && !is_known_prime {
            match effort::examine(&mut part, degree) {
                Verdict::Factors(factors) => return Ok(part.split_by_all(&factors)),
                Verdict::Doubtful => self.doubtful.push(part.base.clone()),
                Verdict::Squarefree => {}
            }
        }
        self.discriminant *= part.base.pow(exponent);
        self.guard *= &part.base;
        self.factors.push(part.base);
        Ok(Vec::new())
    }

    fn add_prime(
        &mut self,
        polynomial: &Polynomial,
        prime: u64,
        mut exponent: usize,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        if exponent >= 2 && prime < Word::LIMIT {
            let splitting = Splitting::new(polynomial.coefficients(), prime, watch)?;
            exponent = exponent
                .checked_sub(2 * splitting.index)
                .ok_or_else(|| Error::internal("the index of an order"))?;
            if splitting.index > 0 {
                self.index_primes.insert(prime, splitting);
            }
        } else if exponent >= 2 {
            let Tame::Exponent(tame) =
                tame_exponent(polynomial.coefficients(), &prime.into(), exponent, watch)?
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
fn remove_small_primes(rest: &mut UBig, watch: Watch<'_>) -> Result<Vec<(u64, usize)>, Error> {
    let (mut found, mut work) = (Vec::new(), 0);
    for &prime in small_primes().iter().take_while(|&&prime| prime <= MAX_DEGREE as u64) {
        let words = rest.bit_len().div_ceil(64);
        if words <= 1 {
            break;
        }
        if &*rest % prime == 0 {
            found.push((prime, remove_factor(rest, &prime.into())));
            work += words * (words - rest.bit_len() / 64).min(1000);
            effort::check_divisions(work)?;
            watch.pulse(Phase::Order)?;
        }
    }
    Ok(found)
}
