//! Subspaces of the field whose elements have shorter norms than those of a whole lattice.
//!
//! In a field with a polynomial of height H, N polynomials of degree below d in its root have norms near H^(d−1)·N^(n/d), where a whole
//! lattice has √Δ. See J.-F. Biasse, *An L(1/3) algorithm for ideal class group and regulator computation in certain number fields*. The
//! first vectors of a skew basis gain in the same way. Unlike there, the places are weighted, and the span is chosen by sampling norms.

mod products;
mod weights;

use classbound_arith::integer::word::prime_factors;
use classbound_arith::lattice::Reduced;
use classbound_arith::matrix::{combination, identity, longest};
use classbound_arith::modular::Word;
use classbound_arith::parallel::Parallel;
use classbound_core::dot;
use classbound_field::integers::{Element, Integers};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::frame::{Frame, weighted};
use crate::norms::rough_bits;
use crate::smooth::is_norm_from_a_subfield;

/// A plane is for a sieve.
const LEAST_DIMENSION: usize = 3;
/// Weights and a reduced basis depend on each other. They settle within so many rounds.
const MOST_ROUNDS: usize = 8;
const SAMPLES: usize = 64;
/// About so many vectors of each lattice are sifted.
const VOLUME_BITS: f64 = 12.0;
/// Once the norms are longer than the best by so many bits, no larger dimension is tried.
const HOPELESS_BITS: f64 = 6.0;
/// A basis may span the same space as some powers. Those are better, since their products can be recognised.
const BASIS_HANDICAP_BITS: f64 = 2.0;

/// A list of elements, of which a span takes the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    /// The powers of the root of the user's polynomial, which need not be monic.
    GivenRoot,
    /// Those of the short element that the order is written in.
    WorkingRoot,
    /// The reduced basis of the order.
    Basis,
}

#[derive(Clone)]
pub(crate) struct Span {
    pub flag: Flag,
    /// Its norm is that of the ideal which all the elements lie in.
    pub frame: Frame,
    /// The elements stand over this power of the leading coefficient. Then only its ideals at infinity divide them all.
    pub depth: u32,
    /// The basis in terms of the flag.
    on_flag: Vec<Vec<IBig>>,
}

/// Whether an element with these rough coordinates seems to lie in no subfield, nor in a multiple of one by a radical.
pub(crate) fn is_general(values: &[f64], weights: &[f64], real_places: usize) -> bool {
    let plain: Vec<f64> = values.iter().zip(weights).map(|(value, weight)| value / weight).collect();
    let (real, complex) = plain.split_at(real_places);
    let mut squares: Vec<f64> = real
        .iter()
        .map(|value| value * value)
        .chain(complex.chunks(2).map(|pair| dot(pair, pair) / 2.0))
        .collect();
    squares.sort_by(f64::total_cmp);
    squares.windows(2).all(|pair| pair[1] - pair[0] > 1e-9 * pair[1])
}

impl Flag {
    /// Those that may be of use in this field.
    fn all(integers: &Integers) -> Vec<Self> {
        let given = integers.field().polynomial();
        let is_short = |coefficients: &[IBig]| 3 * longest(coefficients) < integers.discriminant().bit_len();
        let is_given_usable =
            is_short(given.coefficients()) && given.leading().unsigned_abs() < Word::LIMIT.into();
        let is_working_another = !integers.keeps_polynomial() && is_short(&integers.presentation().monic);
        let flags = [
            (Self::GivenRoot, is_given_usable),
            (Self::WorkingRoot, is_working_another),
            (Self::Basis, true),
        ];
        flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0).collect()
    }

    /// The primes of the denominator of its elements.
    pub fn primes(self, integers: &Integers) -> Vec<u64> {
        let leading =
            u64::try_from(integers.field().polynomial().leading()).ok().filter(|_| self == Self::GivenRoot);
        prime_factors(leading.unwrap_or(1)).into_iter().map(|(prime, _)| prime).collect()
    }

    /// The numerators of its first elements, and the depth of those.
    fn first(self, integers: &Integers, count: usize) -> (Vec<Element>, u32) {
        let leading = integers.field().polynomial().leading();
        match self {
            Self::GivenRoot => {
                let depth = if leading.is_one() { 0 } else { count - 1 };
                let power = |exponent: usize| {
                    let monomial = [vec![IBig::ZERO; exponent], vec![leading.pow(depth)]].concat();
                    integers.element(&monomial, &UBig::ONE).0
                };
                ((0..count).map(power).collect(), depth as u32)
            }
            Self::WorkingRoot => (integers.presentation().powers[..count].to_vec(), 0),
            Self::Basis => (integers.basis_elements()[..count].to_vec(), 0),
        }
    }
}

impl Span {
    pub fn whole_order(integers: &Integers) -> Self {
        Self { flag: Flag::Basis, frame: Frame::whole_order(integers), depth: 0, on_flag: Vec::new() }
    }

    /// `None` if `f64` does not hold it.
    pub fn new(integers: &Integers, flag: Flag, dimension: usize) -> Option<Self> {
        let (mut elements, depth) = flag.first(integers, dimension);
        let (mut on_flag, mut weights) = (identity(dimension), vec![1.0; integers.degree()]);
        for _ in 0..MOST_ROUNDS {
            weights::balance(
                weighted(integers, &elements, &weights),
                integers.embeddings().real_places,
                &mut weights,
            )?;
            let mut lattice = Reduced::new(&weighted(integers, &elements, &weights));
            lattice.reduce().then_some(())?;
            let exact = |row: &[f64]| Vec::from_iter(row.iter().map(|&entry| IBig::from(entry as i64)));
            let rows: Vec<Vec<IBig>> = lattice.rows().map(exact).collect();
            [elements, on_flag] =
                [elements, on_flag].map(|old| rows.iter().map(|row| combination(row, &old)).collect());
            // The digits that a small step loses do not matter.
            if lattice.largest_entry() < 1e6 {
                break;
            }
        }

        let leading = integers.field().polynomial().leading().unsigned_abs();
        let mut frame =
            Frame::new(integers, elements, weights, leading.pow(depth as usize * (integers.degree() - 1)));
        frame.primes = flag.primes(integers);
        Some(Self { flag, frame, depth, on_flag })
    }

    /// The span with the shortest norms in sublattices of this index, and their bits.
    pub fn best(integers: &Integers, index_bits: f64) -> Option<(Self, f64)> {
        let degree = integers.degree();
        let best_of = |flag: Flag| {
            let mut best: Option<(Self, f64)> = None;
            for dimension in (LEAST_DIMENSION.max(degree / 4)..degree).step_by(1 + degree / 24) {
                let sampled = |span: Self| Some((span.bits(integers, index_bits)?, span));
                let Some((bits, span)) = Self::new(integers, flag, dimension).and_then(sampled) else {
                    continue;
                };
                let least = best.as_ref().map_or(f64::INFINITY, |best| best.1);
                if bits > least + HOPELESS_BITS && flag != Flag::Basis {
                    break;
                } else if bits < least && (flag != Flag::Basis || !span.lies_in_a_subfield(integers)) {
                    best = Some((span, bits));
                }
            }
            best
        };
        let found: Vec<(Self, f64)> = Flag::all(integers).into_iter().par_flat_map(best_of);
        let handicapped = |(span, bits): &(Self, f64)| {
            bits + if span.flag == Flag::Basis { BASIS_HANDICAP_BITS } else { 0.0 }
        };
        found.into_iter().min_by(|a, b| handicapped(a).total_cmp(&handicapped(b)))
    }

    pub fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    /// Whether the element with these factors on the basis seems to be a product of polynomials.
    pub fn is_a_product(&self, factors: &[i64]) -> bool {
        let factors: Vec<IBig> = factors.iter().map(|&factor| factor.into()).collect();
        self.flag != Flag::Basis && products::may_be_a_product(combination(&factors, &self.on_flag))
    }

    /// The sizes at the places do not show this of the real subfield of a field with complex multiplication.
    fn lies_in_a_subfield(&self, integers: &Integers) -> bool {
        let mut random = fastrand::Rng::with_seed(0);
        let factors = Vec::from_iter((0..self.dimension()).map(|_| random.i64(-9..=9)));
        let norm = integers.norm(&self.frame.origin.element(&factors));
        norm.is_zero() || is_norm_from_a_subfield(integers, norm)
    }

    /// The mean length of what is left of a norm, among the short vectors of a sublattice of this index.
    ///
    /// `None` if a span has too few such vectors to fill it, or if they lie in a subfield.
    pub fn bits(&self, integers: &Integers, index_bits: f64) -> Option<f64> {
        let (origin, lengths) = (&self.frame.origin, &self.frame.lattice.lengths);
        let (dimension, real_places) = (lengths.len() as f64, integers.embeddings().real_places);
        let unit_ball = dimension / 2.0 * libm::log2(std::f64::consts::PI)
            - libm::lgamma(dimension / 2.0 + 1.0) / std::f64::consts::LN_2;
        let volume =
            lengths.iter().map(|&length| libm::log2(length) / 2.0).sum::<f64>() + index_bits + VOLUME_BITS;
        let radius = libm::exp2((volume - unit_ball) / dimension);

        let (directions, mut random) =
            (weights::orthonormal(origin.places.clone()), fastrand::Rng::with_seed(0));
        let mut sample = || {
            // The sum of three uniform numbers is nearly normal.
            let factors: Vec<f64> =
                lengths.iter().map(|_| random.f64() + random.f64() + random.f64() - 1.5).collect();
            let scale = radius / dot(&factors, &factors).sqrt();
            let value = |place: usize| {
                directions.iter().zip(&factors).map(|(row, factor)| scale * factor * row[place]).sum()
            };
            Vec::from_iter((0..origin.weights.len()).map(value))
        };
        let is_usable = self.dimension() == integers.degree()
            || lengths.iter().all(|&length| 4.0 * length < radius * radius)
                && is_general(&sample(), &origin.weights, real_places);
        let mean = (0..SAMPLES).map(|_| rough_bits(&sample(), real_places)).sum::<f64>() / SAMPLES as f64;
        Some(mean - (self.frame.norm.bit_len() - 1) as f64 - index_bits)
            .filter(|bits| is_usable && bits.is_finite())
    }
}
