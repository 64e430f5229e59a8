//! Establishes that a prime ℓ does not divide the order of the kernel of G → class group.
//!
//! Let U be the S-units, and V the group of the relations. U/U^ℓ has dimension |S| + r + δ, and the valuations have rank
//! |S| − (ℓ-rank of G) on V. So if r + δ + (ℓ-rank of G) elements of V with divisors that are multiples of ℓ are independent
//! in U/U^ℓ, then V·U^ℓ = U.
//!
//! Independence is shown by homomorphisms from U to groups of order ℓ: [`residues`] and [`schirokauer`] supply them.

mod powers;
mod residues;
mod schirokauer;

use classbound_arith::Error;
use classbound_arith::integer::is_proved_prime;
use classbound_arith::modular::{Half, Polynomials, Quotient, Residues, Ring, Word};
use classbound_field::integers::{Fraction, Integers};
use classbound_field::{Kernel, RootCounter};
use classbound_sieve::{MAX_NORM, is_prime};
use dashu_base::SquareRoot;
use dashu_int::UBig;

use crate::{Ideals, Pulse, Relation, norms_less_one};

/// Moduli are sifted from this degree on, in batches of this size, for primes ℓ below this.
const LEAST_SIFTED_DEGREE: usize = 8;
const SIFTED_AT_ONCE: usize = 16;
const LARGEST_SIFTED_PRIME: u64 = 1 << 16;
/// A pass over fewer relations than this is done sooner than another thread wakes.
const RELATIONS_TO_A_TASK: usize = 500;
/// Schirokauer's maps cost about this many steps of a discrete logarithm, for each coordinate of each relation.
const STEPS_FOR_A_COORDINATE: usize = 100;

/// A root of unity is taken to be there if so many primes do not disprove it. That is safe, and can only fail a true claim.
const IDEALS_AGAINST_A_ROOT: usize = 200;

/// How many passes over the relations are worth another thread.
pub(crate) fn passes_to_a_task(relations: usize) -> usize {
    1 + RELATIONS_TO_A_TASK / relations.max(1)
}

/// At least r + δ, the dimension of the units modulo ℓ-th powers.
pub(crate) fn unit_dimension(ideals: &Ideals, prime: &UBig) -> Result<usize, Error> {
    let (real_places, complex_places) = ideals.integers().field().signature();
    let unit_rank = real_places + complex_places - 1;
    Ok(unit_rank + usize::from(may_hold_root_of_unity(ideals.integers(), prime)?))
}

/// An ℓ-th root of unity, for an odd ℓ, makes the field totally complex, its degree a multiple of ℓ − 1, and the norm of each
/// unramified ideal congruent to 1.
fn may_hold_root_of_unity(integers: &Integers, prime: &UBig) -> Result<bool, Error> {
    let Ok(short) = u64::try_from(prime) else { return Ok(false) };
    if short == 2 {
        return Ok(true);
    } else if integers.field().signature().0 > 0 || !(integers.degree() as u64).is_multiple_of(short - 1) {
        return Ok(false);
    }
    for multiple in norms_less_one(integers).take(IDEALS_AGAINST_A_ROOT) {
        if multiple? % short != 0 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Products Π αᵢ^exponentᵢ that are S-units.
pub(crate) struct Products<'a> {
    pub integers: &'a Integers,
    /// A list that holds S. For units there is none.
    pub listed: Option<&'a Ideals>,
    pub factors: &'a [&'a Fraction],
    /// For each product, the exponent of each factor.
    pub exponents: &'a [Vec<UBig>],
    /// ℓ.
    pub prime: &'a UBig,
    pub pulse: Pulse<'a>,
}

/// Whether `needed` of the products of relations with these exponents are independent. Their divisors must be multiples of ℓ.
pub(crate) fn are_independent(
    (ideals, relations): (&Ideals, &[&Relation]),
    exponents: &[Vec<UBig>],
    prime: &UBig,
    (needed, spare): (usize, usize),
    pulse: Pulse<'_>,
) -> Result<bool, Error> {
    let factors: Vec<_> = relations.iter().map(|relation| relation.element()).collect();
    let products = Products {
        integers: ideals.integers(),
        listed: Some(ideals),
        factors: &factors,
        exponents,
        prime,
        pulse,
    };
    products.are_independent(needed, spare)
}

/// Gaussian elimination, one homomorphism at a time.
///
/// Each one that is not trivial on the elements in hand sets one of them aside, and the others are combined with it so that
/// they lie in its kernel. So those set aside are independent.
struct Elimination {
    /// The integers modulo ℓ.
    field: Residues,
    /// Combinations of the products, on which every homomorphism so far is trivial.
    in_hand: Vec<Vec<UBig>>,
    /// How many are still to be set aside.
    needed: usize,
}

impl Elimination {
    /// Takes the values in Z/ℓ of a homomorphism on the elements in hand.
    fn take(&mut self, mut values: Vec<UBig>) -> Result<(), Error> {
        let Some(place) = values.iter().position(|value| !value.is_zero()) else { return Ok(()) };
        let aside = self.in_hand.remove(place);
        let inverse = self.field.invert(&values.remove(place))?;
        for (element, value) in self.in_hand.iter_mut().zip(values) {
            let factor = self.field.mul(&value, &inverse);
            for (entry, taken) in element.iter_mut().zip(&aside) {
                *entry = self.field.sub(entry, &self.field.mul(&factor, taken));
            }
        }
        self.needed = self.needed.saturating_sub(1);
        Ok(())
    }
}

impl Products<'_> {
    /// Whether `needed` of them are independent in U/U^ℓ. It gives up after about `spare` idle homomorphisms in a row.
    pub fn are_independent(&self, needed: usize, spare: usize) -> Result<bool, Error> {
        let count = self.exponents.len();
        let unit_vector = |i: usize| (0..count).map(|j| u8::from(i == j).into()).collect();
        let in_hand = (0..count).map(unit_vector).collect();
        let mut elimination = Elimination { field: Residues(self.prime.clone()), in_hand, needed };

        // A logarithm takes √ℓ steps, but the last dimension needs none.
        let coordinates = self.factors.len() * self.integers.degree();
        if needed > 1
            && self.listed.is_some()
            && self.prime.sqrt() > (STEPS_FOR_A_COORDINATE * coordinates).into()
        {
            self.use_schirokauer_maps(&mut elimination)?;
        }

        let mut moduli = self.moduli();
        let mut idle = 0;
        while (1..=elimination.in_hand.len()).contains(&elimination.needed) && idle <= spare + needed / 2 {
            (self.pulse)()?;
            let Some(modulus) = moduli.next() else { break };
            let before = elimination.needed;
            if is_proved_prime(&modulus, self.prime, self.pulse)?
                && self.use_prime(&modulus, &mut elimination)?
            {
                idle = if elimination.needed < before { 0 } else { idle + 1 };
            }
        }
        Ok(elimination.needed == 0)
    }

    /// Numbers that are 1 modulo ℓ, in order. Any may be left out, since each only offers a homomorphism.
    ///
    /// In a Galois field of degree n, one prime in n has an ideal of degree 1. The vector kernels pass over the others sooner.
    fn moduli(&self) -> Box<dyn Iterator<Item = UBig> + '_> {
        let short = u64::try_from(self.prime).ok().filter(|&short| short < LARGEST_SIFTED_PRIME);
        let Some(prime) = short.filter(|_| self.integers.degree() >= LEAST_SIFTED_DEGREE) else {
            return Box::new(std::iter::successors(Some(self.prime + 1_u8), |modulus| {
                Some(modulus + self.prime)
            }));
        };
        let counter = RootCounter::new(self.integers.field().polynomial(), Kernel::fastest());
        let mut primes =
            (1..MAX_NORM / prime).map(move |factor| factor * prime + 1).filter(|&modulus| is_prime(modulus));
        let with_roots = move || {
            let batch: Vec<u64> = primes.by_ref().take(SIFTED_AT_ONCE).collect();
            let counts = (!batch.is_empty()).then(|| counter.count(&batch, &batch))?;
            Some(
                batch
                    .into_iter()
                    .zip(counts)
                    .filter(|&(_, roots)| roots > 0)
                    .map(|(modulus, _)| modulus.into()),
            )
        };
        Box::new(std::iter::from_fn(with_roots).flatten())
    }

    /// Says whether this prime, which is 1 modulo ℓ, gave a homomorphism.
    fn use_prime(&self, modulus: &UBig, elimination: &mut Elimination) -> Result<bool, Error> {
        match u64::try_from(modulus) {
            Ok(short) if short <= Half::LIMIT.into() => {
                self.use_power_residue(&Half::new(short as u32), elimination)
            }
            Ok(short) if short < Word::LIMIT => self.use_power_residue(&Word(short), elimination),
            _ => self.use_power_residue(&Residues(modulus.clone()), elimination),
        }
    }

    /// The minimal polynomial of y modulo a prime, if it is squarefree there and no listed ideal lies above the prime.
    fn polynomial_at_good_prime<R: Quotient>(&self, field: &R) -> Result<Option<Vec<R::Element>>, Error> {
        let short = u64::try_from(field.characteristic()).ok();
        if self.listed.zip(short).is_some_and(|(listed, short)| !listed.above(short).is_empty()) {
            return Ok(None);
        }
        let ring = Polynomials(field);
        let monic = ring.residue(&self.integers.presentation().monic);
        let is_squarefree = ring.gcd(monic.clone(), ring.derivative(&monic))?.len() == 1;
        Ok(is_squarefree.then_some(monic))
    }
}
