//! Towers of finite rings: floor 0 is Z/N, and floor k + 1 is floor k with a root of one more polynomial.

use dashu_int::UBig;

use super::{Polynomials, Residues, Ring, ZeroDivisor};

/// The coordinates of an element over Z/N: its coefficients over the floor below, one after another.
pub type Element = Vec<UBig>;

#[derive(Clone, Debug)]
pub struct Tower {
    pub base: Residues,
    /// The monic polynomial over floor k that defines floor k + 1.
    pub moduli: Vec<Vec<Element>>,
}

#[derive(Clone, Copy)]
pub struct Floor<'a> {
    tower: &'a Tower,
    height: usize,
    dimension: usize,
}

impl Tower {
    pub fn floor(&self, height: usize) -> Floor<'_> {
        let dimension = self.moduli[..height].iter().map(|modulus| modulus.len() - 1).product();
        Floor { tower: self, height, dimension }
    }

    pub fn top(&self) -> Floor<'_> {
        self.floor(self.moduli.len())
    }
}

impl Floor<'_> {
    fn below(&self) -> Floor<'_> {
        self.tower.floor(self.height - 1)
    }

    fn modulus(&self) -> &[Element] {
        &self.tower.moduli[self.height - 1]
    }

    /// An element as a polynomial over the floor below.
    pub fn unpack(&self, a: &Element) -> Vec<Element> {
        let below = self.below();
        Polynomials(&below).trimmed(a.chunks(below.dimension).map(<[UBig]>::to_vec).collect())
    }

    /// The value of a polynomial over the floor below at this floor's root.
    pub fn pack(&self, polynomial: Vec<Element>) -> Element {
        let mut element = Polynomials(&self.below()).rem(polynomial, self.modulus()).concat();
        element.resize(self.dimension, UBig::ZERO);
        element
    }

    /// a·zᵏ, where z is this floor's root, a unit.
    pub fn times_root_power(&self, a: Element, exponent: i64) -> Result<Element, ZeroDivisor> {
        if exponent == 0 {
            return Ok(a);
        }
        let root = self.pack(Polynomials(&self.below()).x());
        let base = if exponent < 0 { self.invert(&root)? } else { root };
        Ok(self.mul(&a, &self.power(&base, &exponent.unsigned_abs().into())))
    }
}

impl Ring for Floor<'_> {
    type Element = Element;

    fn characteristic(&self) -> UBig {
        self.tower.base.characteristic()
    }
    fn dimension(&self) -> usize {
        self.dimension
    }
    fn small(&self, value: u64) -> Element {
        let mut element = vec![UBig::ZERO; self.dimension];
        element[0] = self.tower.base.small(value);
        element
    }
    fn random(&self, generator: &mut fastrand::Rng) -> Element {
        (0..self.dimension).map(|_| self.tower.base.random(generator)).collect()
    }
    fn is_zero(&self, a: &Element) -> bool {
        a.iter().all(UBig::is_zero)
    }
    fn add(&self, a: &Element, b: &Element) -> Element {
        a.iter().zip(b).map(|(a, b)| self.tower.base.add(a, b)).collect()
    }
    fn sub(&self, a: &Element, b: &Element) -> Element {
        a.iter().zip(b).map(|(a, b)| self.tower.base.sub(a, b)).collect()
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        if self.dimension == 1 {
            return vec![self.tower.base.mul(&a[0], &b[0])];
        }
        let below = self.below();
        if below.dimension == self.dimension {
            below.mul(a, b)
        } else if below.dimension == 1 {
            let mut product = Polynomials(&self.tower.base).mul_mod(a, b, &self.modulus().concat());
            product.resize(self.dimension, UBig::ZERO);
            product
        } else {
            self.pack(Polynomials(&below).mul(&self.unpack(a), &self.unpack(b)))
        }
    }

    fn invert(&self, a: &Element) -> Result<Element, ZeroDivisor> {
        if self.dimension == 1 {
            return Ok(vec![self.tower.base.invert(&a[0])?]);
        }
        let (gcd, cofactor) = Polynomials(&self.below()).gcd_and_cofactor(self.unpack(a), self.modulus())?;
        if gcd.len() == 1 { Ok(self.pack(cofactor)) } else { Err(ZeroDivisor::Floor(self.height, gcd)) }
    }
}
