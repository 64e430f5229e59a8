//! What a search hands in for an order. All of it is checked before it is used.

use dashu_int::IBig;

use super::Basis;
use super::roots::Points;
use crate::Error;

/// An order, as polynomials in a root of `monic`.
pub(crate) struct Proposal {
    pub monic: Vec<IBig>,
    pub basis: Basis,
    /// The roots of `monic`.
    pub roots: Box<dyn RootSearch>,
    /// `None` if that root is y, which is θ times the leading coefficient.
    pub link: Option<Link>,
}

/// How another root is related to y.
pub(crate) struct Link {
    /// The coordinates of y.
    pub root: Vec<IBig>,
    /// The same basis, as polynomials in y.
    pub basis: Basis,
}

/// Approximations to the complex roots of a polynomial, which can be improved.
pub(crate) trait RootSearch: Send + Sync {
    fn points(&self) -> &Points;

    /// Goes on until the points seem to be within 2^−`wanted` of the roots, and far closer to them than to each other.
    fn sharpen(&mut self, wanted: i64, pulse: &dyn Fn() -> Result<(), Error>) -> Result<(), Error>;

    fn copy(&self) -> Box<dyn RootSearch>;
}
