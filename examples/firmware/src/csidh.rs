//! The work, which knows nothing of the device.

use core::fmt::{self, Write};

use classbound_algo::{apriori, criterion, t2plus, verify};
use classbound_core::{Steps, Subgroup, Witness};
use classbound_sieve::{Primes, QuadraticNorms};

use crate::certificate::{BOUND, STEPS, SUPPORT_END};

/// 4·587·3·5·7⋯373 − 1, which is a prime.
fn modulus() -> [u64; 8] {
    let mut limbs = [4 * 587, 0, 0, 0, 0, 0, 0, 0];
    for prime in Primes::between(2, 373) {
        let mut carry = 0_u128;
        for limb in &mut limbs {
            carry += u128::from(*limb) * u128::from(prime);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
    }
    limbs[0] -= 1;
    limbs
}

/// Any step that fails ends the report with an error.
pub fn report(output: &mut impl Write) -> fmt::Result {
    let (limbs, group) = (modulus(), Subgroup::ClassGroup);
    let mut norms = QuadraticNorms::new(&limbs, true).ok_or(fmt::Error)?;
    let field = norms.invariants();

    let found = t2plus(&field, &mut norms, group).map_err(|_| fmt::Error)?;
    let paper = Witness::Paper { support_end: found.support_end };
    verify(&field, &mut norms, group, found.bound, paper).map_err(|_| fmt::Error)?;
    writeln!(output, "t2plus: {}, verified with x = {}", found.bound, found.support_end)?;

    let steps =
        Witness::Steps { support_end: SUPPORT_END, steps: Steps::new(&STEPS).map_err(|_| fmt::Error)? };
    verify(&field, &mut norms, group, BOUND, steps).map_err(|_| fmt::Error)?;
    writeln!(output, "steps: {BOUND}, verified with x = {SUPPORT_END}")?;
    // Every bit of this must be the same on the host.
    let too_low = criterion::<f64, _>(&field, &mut norms, group, BOUND - 1, steps).map_err(|_| fmt::Error)?;
    let verdict = if too_low.is_negative() { "verified" } else { "refused" };
    writeln!(output, "steps: {}, {verdict} with Q = {:#018x}", BOUND - 1, too_low.midpoint().to_bits())?;

    for subgroup in [group, Subgroup::Squares] {
        let bounds = apriori(&field, subgroup).ok_or(fmt::Error)?;
        let theorem = bounds.theorem.number().ok_or(fmt::Error)?;
        writeln!(
            output,
            "a priori, {}: {} by Theorem {theorem}, {} at best",
            subgroup.name(),
            bounds.theorem_bound,
            bounds.bound
        )?;
    }
    Ok(())
}
