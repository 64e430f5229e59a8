//! Multiplication in a finite field of any make, which is all that a discrete logarithm needs.

use std::hash::Hash;

use dashu_int::UBig;

use crate::modular::Ring;

pub trait Multiplication {
    type Value: Clone + PartialEq + Hash;

    fn unity(&self) -> Self::Value;
    fn times(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn raised(&self, base: &Self::Value, exponent: &UBig) -> Self::Value;
}

impl<R: Ring<Element: Hash>> Multiplication for R {
    type Value = R::Element;

    fn unity(&self) -> R::Element {
        self.small(1)
    }
    fn times(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.mul(a, b)
    }
    fn raised(&self, base: &R::Element, exponent: &UBig) -> R::Element {
        self.power(base, exponent)
    }
}
