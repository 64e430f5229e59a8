//! Norms rounded up to 17 bits, so that a support of any length fits in a few megabytes.
//!
//! Without GRH a term of the criterion changes slowly with the norm. So it is enough to count the ideals in each *bin*, which
//! is the set of norms that round to the same number. The verifier allows for the rounding.

use classbound_sieve::MAX_NORM;

/// No norm up to here is rounded. The square of a larger one lies beyond every support.
pub const EXACT_NORMS: u64 = 1 << 20;
/// The end of the last bin below [`MAX_NORM`].
pub const LONGEST_SUPPORT: u64 = MAX_NORM - MAX_NORM % width(MAX_NORM);

const FRACTION_BITS: u32 = 16;
/// Rounding raises a norm by less than this share of it.
pub(crate) const ROUNDING: f64 = 1.0 / (1 << FRACTION_BITS) as f64;

const fn width(norm: u64) -> u64 {
    if norm <= EXACT_NORMS { 1 } else { 1 << ((norm - 1).ilog2() - FRACTION_BITS) }
}

/// The largest norm in the bin of this one.
#[inline]
pub const fn end(norm: u64) -> u64 {
    (norm + width(norm) - 1) & !(width(norm) - 1)
}

/// The largest norm below the bin of this one.
pub const fn before(norm: u64) -> u64 {
    end(norm) - width(norm)
}
