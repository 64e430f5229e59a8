//! Establishes the number of roots of any f in a field with q elements: the degree of gcd(X^q − X, f).
//!
//! These are the steps before the power, which [`small`](super::small), [`tiled`](super::tiled) and
//! [`sparse`](super::sparse) compute.

use classbound_arith::lanes::digits::{Digits, Powers, Reducer};
use classbound_arith::lanes::{Floats, Lanes, Mask, Simd};
use dashu_int::IBig;

#[derive(Clone, Debug)]
pub(super) struct Coefficients {
    digits: Vec<Digits>,
    /// Primes that divide this are suspect.
    guard: Digits,
    longest: usize,
}

impl Coefficients {
    pub fn new(coefficients: &[IBig], guard: &IBig) -> Self {
        let (digits, guard): (Vec<Digits>, _) =
            (coefficients.iter().map(Digits::new).collect(), Digits::new(guard));
        let longest = digits.iter().map(Digits::count).fold(guard.count(), usize::max);
        Self { digits, guard, longest }
    }

    pub fn degree(&self) -> usize {
        self.digits.len() - 1
    }

    /// The powers below the degree whose coefficient is not zero.
    pub fn lower_terms(&self) -> impl Iterator<Item = usize> {
        (0..self.degree()).filter(|&power| self.digits[power].count() > 0)
    }

    /// Whether reducing term by term beats the general method.
    pub fn is_sparse(&self) -> bool {
        self.degree() >= 64 && 16 * self.lower_terms().count() <= self.degree()
    }

    /// Writes m with Xⁿ ≡ Σ mₖ·Xᵏ, after scaling the roots to make f monic. Gives the suspect lanes.
    #[inline(always)]
    pub fn reduce<L: Lanes>(&self, lanes: L, modulus: &mut [Floats<L>], powers: &mut Powers<L>) -> Mask<L> {
        let (reducer, leading_digits) =
            (Reducer::new(lanes, self.longest, powers), &self.digits[modulus.len()]);
        let (leading, mut scale) = (reducer.residue(leading_digits), lanes.constant(-1.0));
        for (target, digits) in modulus.iter_mut().zip(&self.digits).rev() {
            *target = lanes.mul(scale, reducer.residue(digits));
            if !leading_digits.is_one() {
                scale = lanes.mul(scale, leading);
            }
        }
        lanes.is_zero(lanes.simd().mul(leading, reducer.residue(&self.guard)))
    }
}

/// The exponents q of a batch, for powering from the top bit down.
pub(super) struct Exponents<L: Lanes> {
    lanes: L,
    values: <L::Simd as Simd>::Integers,
    any: u64,
    all: u64,
    /// What the leading bits make in every lane.
    pub leading: usize,
    /// How many bits follow them.
    pub bits_left: usize,
}

impl<L: Lanes> Exponents<L> {
    /// Takes as many leading bits as the lanes share, while they make less than `limit`.
    #[inline(always)]
    pub fn new(lanes: L, sizes: &[u64], limit: usize) -> Self {
        let sizes = &sizes[..L::Simd::LANES];
        let (any, all) = sizes.iter().fold((0, u64::MAX), |(any, all), size| (any | size, all & size));
        let bits_left = u64::BITS - ((any / limit as u64) | (any ^ all)).leading_zeros();
        let leading = any.checked_shr(bits_left).unwrap_or(0) as usize;
        Self { lanes, values: lanes.simd().load(sizes), any, all, leading, bits_left: bits_left as usize }
    }

    /// Which lanes have this bit. Neighbouring primes share their upper bits, which then need no mask.
    #[inline(always)]
    pub fn bit(&self, position: usize) -> Bit<L> {
        match (self.any >> position & 1, self.all >> position & 1) {
            (0, _) => Bit::None,
            (_, 1) => Bit::All,
            _ => Bit::Some(self.lanes.simd().bit(self.values, position as u32)),
        }
    }
}

pub(super) enum Bit<L: Lanes> {
    None,
    All,
    Some(Mask<L>),
}

impl<L: Lanes> Bit<L> {
    #[inline(always)]
    pub fn choose(&self, lanes: L, if_set: Floats<L>, if_clear: Floats<L>) -> Floats<L> {
        match *self {
            Self::None => if_clear,
            Self::All => if_set,
            Self::Some(mask) => lanes.simd().select(mask, if_set, if_clear),
        }
    }
}
