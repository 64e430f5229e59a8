//! A proved bound from the coefficients of a polynomial, in constant memory.

use classbound_core::{Subgroup, Witness};
use classbound_sieve::{BeyondLimit, Coefficient, PolynomialNorms};

use crate::{Candidate, Error, t2plus, verify};

const FIRST_LIMIT: u64 = 256;

/// Finds a bound for the field of a monic irreducible polynomial by [`t2plus`], and proves it by [`verify`], under GRH.
///
/// The coefficients start with the constant term. This gives `None` where [`PolynomialNorms::new`] does, and if norms beyond
/// its largest limit would be needed. **The caller vouches that the polynomial is irreducible.**
///
/// ```
/// use classbound_core::Subgroup;
/// use classbound_sieve::Coefficient::Short;
///
/// let found = classbound_algo::polynomial_bound(&[-1_000_003, 0, 0, 1].map(Short), Subgroup::ClassGroup);
/// assert!(found.is_some_and(|found| (400..1000).contains(&found.bound)));
/// ```
pub fn polynomial_bound(coefficients: &[Coefficient<'_>], subgroup: Subgroup) -> Option<Candidate> {
    let mut limit = FIRST_LIMIT;
    loop {
        // The primes that are left out cost more as the limit grows, so the search starts again with it.
        let mut norms = PolynomialNorms::new(coefficients, limit)?;
        let field = norms.invariants();
        let proved = t2plus(&field, &mut norms, subgroup).and_then(|found| {
            let witness = Witness::Paper { support_end: found.support_end };
            verify(&field, &mut norms, subgroup, found.bound, witness).map(|()| found)
        });
        match proved {
            Err(Error::Source(BeyondLimit { needed, .. })) => limit = needed.max(2 * limit),
            proved => return proved.ok(),
        }
    }
}
