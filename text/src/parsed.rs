//! What reading a field gives.

use classbound_arith::{Error, Polynomial};
use dashu_int::{IBig, UBig};

/// The longest text of one field.
pub const MAX_TEXT_BYTES: usize = 16 << 20;

/// A polynomial, with what the text says of it besides.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The primitive polynomial.
    pub polynomial: Polynomial,
    /// The primes that `nextprime` found on the way: they need no second test.
    #[doc(hidden)]
    pub primes: Vec<UBig>,
    #[doc(hidden)]
    pub origin: Origin,
    #[doc(hidden)]
    pub naming: Naming,
}

/// The groups beside the class group that a paste may ask for. A reader must not give another group than its paste wants.
#[derive(Clone, Copy, Debug, Default)]
pub struct Asks {
    /// As `bnfnarrow` does.
    pub narrow_group: bool,
    /// As `bnrinit` does. The modulus in the paste is not read.
    pub ray_group: bool,
    /// Whether the reader will take the splitting field of a polynomial whose origin says so.
    pub splitting_field: bool,
}

/// How the names of a text relate to x, the root of the polynomial.
#[derive(Clone, Debug, Default)]
pub struct Naming {
    /// Those that stand for x.
    pub variables: Vec<String>,
    /// For a tower, x in its generators.
    pub primitive_element: Option<String>,
    /// Whether the text lets a system choose another generator, so that its elements would be misread.
    pub has_own_generator: bool,
}

/// An element of the field: one integer polynomial in x over another, each with its constant term first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    /// It is empty for zero.
    pub numerator: Vec<IBig>,
    /// It may vanish at the root.
    pub denominator: Vec<IBig>,
}

impl Ratio {
    /// It drops the zeros that lead the numerator.
    pub fn new(mut numerator: Vec<IBig>, denominator: Vec<IBig>) -> Self {
        while numerator.last().is_some_and(IBig::is_zero) {
            numerator.pop();
        }
        Self { numerator, denominator }
    }

    /// Whether it is written as a rational integer.
    pub fn is_integer(&self) -> bool {
        self.numerator.len() <= 1 && self.denominator == [IBig::ONE]
    }
}

/// A product of powers of ideals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenIdeal {
    /// The generators of each ideal, and its exponent.
    pub factors: Vec<(Vec<Ratio>, IBig)>,
}

/// What the text named, where only number theory can tell whether that is the field of the polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The field itself.
    Field,
    /// A tower or a compositum. It is a field only if the polynomial is irreducible.
    Tower,
    /// Its splitting field. The polynomial may be reducible.
    SplittingField,
    /// The order of the polynomial, which may not be maximal.
    Order,
    /// The class group of that order, which is the field's only if it is maximal.
    ClassGroupOfOrder,
}

impl From<Polynomial> for Parsed {
    fn from(polynomial: Polynomial) -> Self {
        Self { polynomial, primes: Vec::new(), origin: Origin::Field, naming: Naming::default() }
    }
}

pub(crate) fn check_length(text: &str) -> Result<(), Error> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(Error::limit("the text of the field is above the limit of 16 MiB"));
    }
    Ok(())
}
