//! Establishes automorphisms of the field. Each is given by the image of the generator y, which must be a root of y's polynomial.

use classbound_arith::matrix::combination;
use classbound_field::integers::{Element, Integers, Tag};
use dashu_int::IBig;

/// These are distinct automorphisms, and the first is the identity.
pub struct Automorphisms {
    order: Tag,
    /// For each, the images of 1, y, …, yⁿ⁻¹.
    powers: Vec<Vec<Element>>,
}

impl Automorphisms {
    pub fn identity(integers: &Integers) -> Self {
        Self { order: integers.tag(), powers: vec![integers.presentation().powers.clone()] }
    }

    /// Adds the one that sends y to this element, if there is one and it is new. Says whether it did.
    pub fn offer(&mut self, integers: &Integers, image: &Element) -> bool {
        let degree = integers.degree();
        if integers.tag() != self.order
            || degree == 1
            || image.len() != degree
            || self.powers.iter().any(|known| known[1] == *image)
        {
            return false;
        }
        let multiples = integers.matrix_of(image);
        let powers = std::iter::successors(Some(integers.integer(IBig::ONE)), |power| {
            Some(combination(power, &multiples))
        });
        let mut powers: Vec<Element> = powers.take(degree + 1).collect();

        let is_root = combination(&integers.presentation().monic, &powers).iter().all(IBig::is_zero);
        if is_root {
            powers.pop();
            self.powers.push(powers);
        }
        is_root
    }

    /// For each, the images of 1, y, …, yⁿ⁻¹.
    pub fn powers(&self) -> &[Vec<Element>] {
        &self.powers
    }

    /// Whether they show that the field of this order is Galois over Q.
    pub fn show_galois(&self, integers: &Integers) -> bool {
        integers.tag() == self.order && self.powers.len() == integers.degree()
    }
}
