//! How hard to try for a smaller discriminant, and when to refuse. Nothing here is trusted.

use classbound_arith::Watch;
use classbound_arith::integer::{ecm, is_probably_squarefree};
use classbound_sieve::small_primes;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;

use super::parts::CoprimeFactor;
use crate::kernel::divisors_among;
use crate::{Error, Polynomial};

/// A part this long that divides disc f only once puts the bound far past the limit on primes.
const LONGEST_SIMPLE_PART: usize = 1 << 19;
/// Arithmetic modulo a longer part takes minutes.
const LONGEST_PART: usize = 1 << 21;
/// Word products for dividing out the small primes: some seconds.
const DIVISION_BUDGET: usize = 1 << 29;

/// What is known before the work starts.
pub(crate) struct Knowledge<'a> {
    /// Any numbers that may share factors with the discriminant.
    pub hints: &'a [UBig],
    /// Numbers that have passed the primality test.
    pub primes: &'a [UBig],
    pub watch: Watch<'a>,
}

impl Knowledge<'_> {
    pub(super) fn hints_for(&self, polynomial: &Polynomial) -> Vec<UBig> {
        let ends = [polynomial.leading().unsigned_abs(), (&polynomial.coefficients()[0]).unsigned_abs()];
        let hints = self.primes.iter().chain(self.hints).chain(&ends);
        hints.filter(|hint| hint.bit_len() <= LONGEST_PART).cloned().collect()
    }
}

/// Whether to follow the polygons modulo a part that divides disc f once. They can only split it where more than two roots
/// collide, and in high degree a hint from the subresultants does that far sooner.
pub(crate) fn is_worth_polygons(degree: usize, part: &UBig) -> bool {
    degree <= 64 || degree * part.bit_len() < 1 << 15
}

/// Up to this length a part is tested at once, which may spare the search for factors. Beyond 511 bits that search is only trial
/// division, but a quadratic discriminant is often a prime.
fn short_part(degree: usize) -> usize {
    if degree == 2 { 1100 } else { 511 }
}

pub(super) enum Verdict {
    Squarefree,
    Factors(Vec<UBig>),
    Doubtful,
}

/// Looks for a square in a part that divides the discriminant.
pub(super) fn examine(part: &mut CoprimeFactor, degree: usize) -> Verdict {
    if part.base.bit_len() <= short_part(degree) && is_probably_squarefree(&part.base) {
        return Verdict::Squarefree;
    }
    if !std::mem::replace(&mut part.sieved, true) {
        let primes: Vec<UBig> = divisors_among(&part.base, small_primes()).map(UBig::from).collect();
        if !primes.is_empty() {
            return Verdict::Factors(primes);
        }
    }
    ecm::find_factor(&part.base).map_or(Verdict::Doubtful, |factor| Verdict::Factors(vec![factor]))
}

/// Whether a long part is shown to be squarefree.
///
/// A test takes time b³ for b bits and changes no bound, so it is left out where it would add more than about a
/// third to the run: beyond 2,190 bits for a prime quadratic discriminant.
pub(super) fn passes_late_test(part: &UBig, degree: usize, discriminant: &UBig) -> bool {
    let affordable =
        libm::cbrt(730.0 * (degree + 1) as f64 * (discriminant.bit_len() as f64).powi(2)).min(32768.0);
    (short_part(degree) + 1..=affordable as usize).contains(&part.bit_len()) && is_probably_squarefree(part)
}

pub(super) fn check_length(part: &CoprimeFactor) -> Result<(), Error> {
    let bits = part.base.bit_len();
    if bits > if part.exponent == 1 { LONGEST_SIMPLE_PART } else { LONGEST_PART } {
        return Err(Error::limit(format!(
            "the discriminant has a factor of {bits} bits, so primes beyond 10^11 would be needed; use `apriori`"
        )));
    }
    Ok(())
}

pub(super) fn check_divisions(work: usize) -> Result<(), Error> {
    if work > DIVISION_BUDGET {
        return Err(Error::limit("too many small primes divide the discriminant too many times to follow"));
    }
    Ok(())
}
