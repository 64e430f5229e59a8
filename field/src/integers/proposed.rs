//! What a search hands in for an order. All of it is checked before it is used.

use dashu_int::IBig;

use super::roots::Points;
use super::{Basis, Element};
use crate::Error;

/// An order, with a basis that starts with 1.
pub(crate) struct Proposal {
    /// The products ωᵢ·ωⱼ with j ≤ i.
    pub products: Vec<Vec<Element>>,
    /// The minimal polynomial of the root that the order is to be written in.
    pub monic: Vec<IBig>,
    pub working: InPowers,
    /// The complex roots of `monic`.
    pub roots: Box<dyn RootSearch>,
    /// For y, which is θ times the leading coefficient. `None` if that is the working root.
    pub given: Option<InPowers>,
}

/// The coordinates of a root, and the basis as polynomials in it.
pub(crate) struct InPowers {
    pub root: Element,
    pub basis: Basis,
}

/// Approximations to the complex roots of a polynomial, which can be improved.
pub(crate) trait RootSearch: Send + Sync {
    fn points(&self) -> &Points;

    /// Goes on until the points seem to be within 2^−`wanted` of the roots, and far closer to them than to each other.
    fn sharpen(&mut self, wanted: i64, pulse: &dyn Fn() -> Result<(), Error>) -> Result<(), Error>;

    fn copy(&self) -> Box<dyn RootSearch>;
}
