//! Establishes that β = W(θ)/P′(θ) is a root of a polynomial.
//!
//! Each power of an algebraic integer β is Wₖ(θ)/P′(θ), with a short Wₖ. Modulo some primes with the product M, these are found so that
//! Wₖ₊₁·P′ − Wₖ·W vanishes modulo P. If the coefficients of that remainder are below M, it vanishes exactly. So no number on the way is longer than a
//! few coefficients of P, where Horner's rule would meet n times that.

use classbound_arith::integer::Remainders;
use classbound_arith::matrix::{combination, longest};
use classbound_arith::modular::{Polynomials, Word};
use classbound_arith::parallel::Parallel;
use classbound_arith::polynomial::{divide_by_monic, root_bits};
use classbound_arith::{Error, Phase, Watch};
use classbound_sieve::is_prime;
use dashu_base::BitTest;
use dashu_int::IBig;

const PRIME_BITS: usize = Word::LIMIT.ilog2() as usize - 1;
/// So many of the primes may divide the discriminant.
const SPARE_PRIMES: usize = 2;
/// About so many products of words take a minute.
const MOST_WORK: f64 = 1e11;

/// A monic polynomial P.
#[derive(Clone)]
pub(super) struct Modulus {
    pub monic: Vec<IBig>,
    pub derivative: Vec<IBig>,
    /// The remainders of the powers of x up to x²ⁿ⁻² have coefficients of at most so many bits.
    growth_bits: usize,
}

/// The length of the largest absolute value.
fn size_bits(coefficients: &[IBig]) -> usize {
    longest(coefficients) + 1
}

impl Modulus {
    pub fn new(monic: Vec<IBig>) -> Result<Self, Error> {
        let degree = monic.len() - 1;
        require_little_work(degree, degree, degree * root_bits(&monic) / PRIME_BITS)?;
        let (mut power, mut growth_bits) = (vec![IBig::ONE], 1);
        for _ in 0..2 * degree {
            power.insert(0, IBig::ZERO);
            power = divide_by_monic(&mut power, &monic);
            growth_bits = growth_bits.max(size_bits(&power));
        }
        let derivative =
            monic.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient * power).collect();
        Ok(Self { monic, derivative, growth_bits })
    }

    pub fn degree(&self) -> usize {
        self.derivative.len()
    }

    /// W₀ = P′ and the next Wₖ modulo a prime. `None` if P′ has no inverse there.
    fn powers_modulo(&self, prime: u64, numerator: &[IBig], count: usize) -> Option<Vec<Vec<u64>>> {
        let field = Word(prime);
        let ring = Polynomials(&field);
        let (modulus, derivative) = (ring.residue(&self.monic), ring.residue(&self.derivative));
        let (_, inverse) = ring.gcd_and_cofactor(derivative.clone(), &modulus).ok()?;
        (ring.mul_mod(&inverse, &derivative, &modulus) == ring.one()).then_some(())?;

        let beta = ring.mul_mod(&ring.residue(numerator), &inverse, &modulus);
        let powers =
            std::iter::successors(Some(derivative), |power| Some(ring.mul_mod(power, &beta, &modulus)));
        let padded = |mut power: Vec<u64>| {
            power.resize(self.degree(), 0);
            power
        };
        Some(powers.take(count).map(padded).collect())
    }

    /// Whether β is a root of a monic polynomial.
    pub fn is_root(&self, outer: &[IBig], numerator: &[IBig], watch: Watch<'_>) -> Result<bool, Error> {
        let degree = self.degree();
        if numerator.len() > degree {
            return Ok(false);
        }
        // The remainder is a sum of at most 2n² products of a coefficient of some Wₖ, one of W or P′, and one of a power of x.
        let other_bits = size_bits(numerator).max(size_bits(&self.derivative))
            + self.growth_bits
            + 2 * degree.bit_len()
            + 2;
        let expected_bits = (outer.len() - 1) * root_bits(outer) + size_bits(&self.monic) + degree + 16;
        let count = (expected_bits + other_bits).div_ceil(PRIME_BITS) + SPARE_PRIMES;
        require_little_work(degree, outer.len(), count)?;

        let primes: Vec<u64> = (Word::LIMIT / 2..).filter(|&number| is_prime(number)).take(count).collect();
        let modulo = |&prime: &u64| {
            watch.pulse(Phase::Subfields)?;
            Ok(self.powers_modulo(prime, numerator, outer.len()).map(|powers| (prime, powers)))
        };
        let residues: Vec<_> = primes.iter().try_par_map(modulo)?.into_iter().flatten().collect();

        let power = |exponent: usize| {
            let mut known = Remainders::new(degree);
            residues.iter().for_each(|(prime, powers)| known.learn(*prime, &powers[exponent]));
            let modulus_bits = known.modulus.bit_len();
            Some(known.nearest_to_zero()).filter(|power| size_bits(power) + other_bits < modulus_bits)
        };
        let powers: Option<Vec<Vec<IBig>>> = (0..outer.len()).par_map(power).into_iter().collect();
        Ok(powers.is_some_and(|powers| {
            powers[0] == self.derivative && combination(outer, &powers).iter().all(IBig::is_zero)
        }))
    }
}

fn require_little_work(degree: usize, powers: usize, primes: usize) -> Result<(), Error> {
    let work = (degree * powers) as f64 * primes as f64 * (2 * degree + primes) as f64;
    (work < MOST_WORK)
        .then_some(())
        .ok_or_else(|| Error::limit("the polynomial is too long for its automorphisms to be checked"))
}
