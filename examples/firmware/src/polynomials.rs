//! Bounds for two fields from their coefficients alone.

use core::fmt::{self, Write};

use classbound_algo::polynomial_bound;
use classbound_core::Subgroup;
use classbound_sieve::Coefficient::{self, Long, Short};

/// The limbs of 10²⁰ + 39.
const RADICAND: [u64; 2] = [0x6bc7_5e2d_6310_0027, 5];

const FIELDS: [(&str, &[Coefficient<'_>]); 2] = [
    ("x^3 - 10^20 - 39", &[Long(&RADICAND, true), Short(0), Short(0), Short(1)]),
    (
        "x^8 - 3*x^7 + 7*x^5 - 11*x^4 + 2*x^2 - 13*x + 29",
        &[Short(29), Short(-13), Short(2), Short(0), Short(-11), Short(7), Short(0), Short(-3), Short(1)],
    ),
];

pub fn report(output: &mut impl Write) -> fmt::Result {
    for (name, coefficients) in FIELDS {
        let found = polynomial_bound(coefficients, Subgroup::ClassGroup).ok_or(fmt::Error)?;
        writeln!(output, "{name}: {}, verified with x = {}", found.bound, found.support_end)?;
    }
    Ok(())
}
