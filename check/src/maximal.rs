//! Establishes that the order is the ring of integers. Then its discriminant is the field's, and each ideal has an inverse.
//!
//! An order O is maximal at a prime p whose square does not divide its discriminant. For a prime p > n, it is so exactly when
//! the exponent of p in that discriminant is the dimension of the kernel of the trace form modulo p. docs/proofs/units.md has the proof.

use std::sync::Arc;

use classbound_arith::integer::{remove_factor, word};
use classbound_arith::matrix::kernel;
use classbound_arith::modular::{Quotient, Residues, Word};
use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::Integers;
use classbound_sieve::small_primes;
use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;
use dashu_int::monty::MontgomeryRepr;
use rayon::prelude::*;

/// So many of Fermat's tests are worth another thread.
const BASES_TO_A_TASK: usize = 64;

/// This order is the ring of integers.
#[derive(Clone)]
pub struct Maximal(Arc<Integers>);

impl Maximal {
    /// `factors` are proposals for the coprime, squarefree parts of the discriminant, apart from its smallest primes.
    pub fn prove(integers: &Arc<Integers>, factors: &[UBig], watch: Watch<'_>) -> Result<Self, Error> {
        require_maximal_at(integers, &UBig::ZERO, factors, watch)?;
        Ok(Self(Arc::clone(integers)))
    }

    pub fn integers(&self) -> &Arc<Integers> {
        &self.0
    }
}

/// Fails unless the order is maximal at each prime that divides a number. Every prime divides 0.
pub(crate) fn require_maximal_at(
    integers: &Integers,
    number: &UBig,
    factors: &[UBig],
    watch: Watch<'_>,
) -> Result<(), Error> {
    let mut rest = integers.discriminant().clone();
    let small = small_primes().iter().take_while(|&&prime| prime <= classbound_field::MAX_DEGREE as u64);
    let proposed = small.map(|&prime| UBig::from(prime)).chain(factors.iter().cloned());

    let mut parts = Vec::new();
    for part in proposed.filter(|part| *part > UBig::ONE) {
        let exponent = remove_factor(&mut rest, &part);
        if exponent > 0 {
            parts.push((part, exponent));
        }
    }
    parts.extend((!rest.is_one()).then_some((rest, 1)));

    for (place, (part, exponent)) in parts.iter().enumerate() {
        watch.pulse(Phase::Order)?;
        let is_coprime =
            parts.iter().enumerate().all(|(other, (factor, _))| other == place || factor.gcd(part).is_one());
        let matters = !part.gcd(number).is_one();
        if matters && !(is_coprime && is_maximal_at(integers, part, *exponent)?) {
            let digits = part.to_string().len();
            return Err(Error::limit(format!(
                "the ring of integers cannot be proved at a factor of {digits} digits of the discriminant; give its primes with --primes"
            )));
        }
    }
    Ok(())
}

/// For a part that divides the discriminant with this exponent, and is prime to the rest. A long part has no prime up to n.
fn is_maximal_at(integers: &Integers, part: &UBig, exponent: usize) -> Result<bool, Error> {
    if let Some(short) = u64::try_from(part).ok().filter(|&short| short < Word::LIMIT) {
        let primes = word::prime_factors(short).into_iter();
        return primes
            .map(|(prime, _)| integers.is_maximal_at(prime))
            .try_fold(true, |all, one| Ok(all && one?));
    }
    Ok(is_squarefree(part) && (exponent == 1 || corank_of_trace_form(integers, part) == Some(exponent)))
}

/// The dimension of the kernel at each prime of the modulus, if elimination finds that it is the same at all.
fn corank_of_trace_form(integers: &Integers, modulus: &UBig) -> Option<usize> {
    let ring = Residues(modulus.clone());
    let form = integers.trace_form();
    let rows =
        form.chunks(integers.degree()).map(|row| row.iter().map(|entry| ring.residue(entry)).collect());
    kernel(&ring, rows.collect(), integers.degree()).ok().map(|kernel| kernel.len())
}

/// A number m above 100 is squarefree if aᵐ⁻¹ ≡ 1 for each prime a up to log²m (H. W. Lenstra, *Miller's primality test*, 1979).
fn is_squarefree(number: &UBig) -> bool {
    // 0.481 exceeds log²2.
    let largest = (number.bit_len() as u64).pow(2) * 481 / 1000 + 1;
    let primes = small_primes();
    let count = primes.partition_point(|&prime| prime <= largest);
    if count == primes.len() || !number.bit(0) {
        return false;
    }
    let ring = MontgomeryRepr::new(number.clone());
    let exponent = number - 1_u8;
    let passes = |&base: &u64| ring.reduce(base).pow(&exponent) == ring.reduce(1_u8);
    primes[..count].par_iter().with_min_len(BASES_TO_A_TASK).all(passes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_square_of_a_wieferich_prime_is_not_squarefree() {
        assert!(!is_squarefree(&UBig::from(3511_u32 * 3511)) && is_squarefree(&((UBig::ONE << 89) - 1_u8)));
    }
}
