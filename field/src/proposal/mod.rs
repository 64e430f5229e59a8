//! Proposes a reduced basis of the ring of integers, and a short polynomial to work with. Nothing here is trusted.

mod generator;
mod guesses;
mod points;

use std::sync::Arc;

use classbound_arith::lattice::{reduce_gradually_after, reduce_long};
use classbound_arith::polynomial::{compose, monic};
use classbound_arith::{Phase, Watch};
use dashu_base::BitTest;
use dashu_int::IBig;
use points::Iteration;

use crate::integers::proposed::{Link, Proposal};
use crate::integers::{Basis, Integers};
use crate::order::quotients::integral_basis;
use crate::{Error, Field};

/// With numerators up to this length, the given polynomial is as quick to work with as any.
const SHORT_BITS: usize = 62;
/// The values of a basis are known to this many bits after the point, and to more if they are long.
const LEAST_FRACTION_BITS: usize = 128;
/// A pass must leave so many of them right to be the last.
const KEPT_BITS: usize = 48;
/// From here on, an exact step for each swap costs far more than passes in floating point.
const LEAST_GRADUAL_DEGREE: usize = 24;

impl Integers {
    /// Searches for the best order that the field knows of, and has it checked.
    pub fn new(field: &Arc<Field>, watch: Watch<'_>) -> Result<Self, Error> {
        Self::checked(field, propose(field, watch)?, watch)
    }
}

fn propose(field: &Field, watch: Watch<'_>) -> Result<Proposal, Error> {
    let (centre, monic) = centred(monic(field.polynomial().coefficients()));
    let mut roots = Iteration::new(&monic);
    let mut basis = integral_basis(field, &monic, &centre, watch)?;
    let values = reduce(&mut basis, &mut roots, watch)?;

    let real_places = field.signature().0;
    let is_short = longest(&basis.numerators).max(basis.denominator.bit_len()) <= SHORT_BITS;
    let shorter = if is_short { None } else { generator::shorter(&monic, &basis, &values, real_places)? };
    if shorter.is_none() && centre.is_zero() {
        return Ok(Proposal { monic, basis, roots: Box::new(roots), link: None });
    }

    let mut root = generator::coordinates_of_root(&monic, &basis, roots.longest_root())?;
    root[0] += &centre;
    let uncentred = |numerator: &Vec<IBig>| compose(numerator, &[-&centre, IBig::ONE]);
    let numerators = basis.numerators.iter().map(uncentred).collect();
    let link = Some(Link { root, basis: Basis { numerators, denominator: basis.denominator.clone() } });
    Ok(match shorter {
        Some((monic, basis)) => Proposal { roots: Box::new(Iteration::new(&monic)), monic, basis, link },
        None => Proposal { monic, basis, roots: Box::new(roots), link },
    })
}

fn longest(rows: &[Vec<IBig>]) -> usize {
    rows.iter().flatten().map(BitTest::bit_len).max().unwrap_or(0)
}

/// The mean of the roots and the polynomial shifted there, if that makes a long polynomial much shorter.
fn centred(monic: Vec<IBig>) -> (IBig, Vec<IBig>) {
    let length = |polynomial: &[IBig]| polynomial.iter().map(BitTest::bit_len).sum::<usize>();
    let degree = monic.len() - 1;
    let centre = -&monic[degree - 1] / degree;
    if centre.bit_len() * degree > SHORT_BITS {
        let shifted = compose(&monic, &[centre.clone(), IBig::ONE]);
        if length(&shifted) + SHORT_BITS < length(&monic) {
            return (centre, shifted);
        }
    }
    (IBig::ZERO, monic)
}

/// Reduces a basis, and gives the values of each element at the infinite places.
fn reduce(basis: &mut Basis, roots: &mut Iteration, watch: Watch<'_>) -> Result<Values, Error> {
    let pulse = || watch.pulse(Phase::Order);
    let degree = basis.numerators.len();
    // A pass gains about as many bits as the values have after the point.
    let fraction_bits = LEAST_FRACTION_BITS + roots.longest_root() * degree / 8;
    let mut values = roots.values(basis, fraction_bits, &pulse)?;
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..8 + (longest(&values) + basis.denominator.bit_len()) / 16 {
        // A last entry is carried along, and grows as the rounding of the values does.
        let joined = |(values, numerator): (&Vec<IBig>, &Vec<IBig>)| {
            [values, numerator, &[random.i8(..).into()][..]].concat()
        };
        let mut rows: Vec<Vec<IBig>> = values.iter().zip(&basis.numerators).map(joined).collect();
        if degree >= LEAST_GRADUAL_DEGREE {
            reduce_gradually_after(1, &mut rows, degree, &pulse)?;
        } else {
            reduce_long(&mut rows, degree, &pulse)?;
        }

        let noise: Vec<IBig> = rows.iter_mut().filter_map(Vec::pop).collect();
        let numerators: Vec<Vec<IBig>> = rows.iter_mut().map(|row| row.split_off(degree)).collect();
        // Short rows may still be so skew that one pass uses up their digits.
        let was_easy = longest(&values) < fraction_bits + 32 && longest(&[noise]) + KEPT_BITS < fraction_bits;
        let is_settled = numerators == basis.numerators || was_easy;
        basis.numerators = numerators;
        if is_settled {
            return Ok(Values { rows, fraction_bits });
        }
        values = roots.values(basis, fraction_bits, &pulse)?;
    }
    Ok(Values { rows: values, fraction_bits })
}

/// For each element: its values at the real places, then the real and imaginary parts at the complex ones.
struct Values {
    rows: Vec<Vec<IBig>>,
    fraction_bits: usize,
}
