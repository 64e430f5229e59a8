//! Proposes a reduced basis of the ring of integers, and a short polynomial to work with. Nothing here is trusted.

mod generator;
mod guesses;
mod points;
mod products;

use std::sync::Arc;

use classbound_arith::lattice::{reduce_gradually, reduce_gradually_after, reduce_long};
use classbound_arith::matrix::{combination, identity};
use classbound_arith::parallel::Parallel;
use classbound_arith::polynomial::{compose, monic};
use classbound_arith::{Phase, Watch};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use points::Iteration;

use crate::integers::proposed::{InPowers, Proposal, RootSearch};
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

/// From here on, the values of a basis give its products sooner than its polynomials do.
const LEAST_ROUNDED_DEGREE: usize = 10;

impl Integers {
    /// Searches for the best order that the field knows of, and has it checked.
    pub fn new(field: &Arc<Field>, watch: Watch<'_>) -> Result<Self, Error> {
        Self::checked(field, propose(field, watch)?, watch)
    }
}

fn propose(field: &Field, watch: Watch<'_>) -> Result<Proposal, Error> {
    let (centre, centred) = centred(monic(field.polynomial().coefficients()));
    let (degree, real_places) = (centred.len() - 1, field.signature().0);
    let mut roots = Iteration::new(&centred);
    let mut basis = integral_basis(field, &centred, &centre, watch)?;
    if degree >= LEAST_GRADUAL_DEGREE {
        reduce_roughly(&mut basis, &mut roots, watch)?;
    }
    let values = reduce(&mut basis, &mut roots, watch)?;

    let is_short = longest(&basis.numerators).max(basis.denominator.bit_len()) <= SHORT_BITS;
    let index_bits =
        field.polynomial_discriminant().bit_len().saturating_sub(field.discriminant().bit_len()) / 2;
    let is_promising = |generator: &Vec<IBig>| {
        degree < LEAST_GRADUAL_DEGREE
            || 4.0 * generator::index_bits(generator, &values, field) < index_bits as f64
    };
    let generator =
        (!is_short).then(|| generator::short(&values, real_places)).flatten().filter(is_promising);
    let shorter =
        generator.map(|root| generator::in_powers_of(root, &centred, &basis, &values)).transpose()?.flatten();

    let own_root = || generator::coordinates_of_root(&centred, &basis, roots.longest_root());
    let given = (shorter.is_some() || !centre.is_zero()).then(own_root).transpose()?.map(|mut root| {
        root[0] += &centre;
        let uncentred = |numerator: &Vec<IBig>| compose(numerator, &[-&centre, IBig::ONE]);
        let numerators = basis.numerators.iter().map(uncentred).collect();
        InPowers { root, basis: Basis { numerators, denominator: basis.denominator.clone() } }
    });

    let rounded =
        (degree >= LEAST_ROUNDED_DEGREE).then(|| products::by_values(&values, real_places)).flatten();
    let (products, root) = match (rounded, &shorter) {
        (Some(products), Some((_, working))) => (products, working.root.clone()),
        (Some(products), None) => (products, own_root()?),
        (None, Some((monic, working))) => products::exactly(monic, &working.basis, watch)?,
        (None, None) => products::exactly(&centred, &basis, watch)?,
    };
    Ok(match shorter {
        Some((monic, working)) => {
            Proposal { products, roots: Box::new(Iteration::new(&monic)), monic, working, given }
        }
        None => Proposal {
            products,
            monic: centred,
            working: InPowers { root, basis },
            roots: Box::new(roots),
            given,
        },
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

/// Reduces a basis by its coefficients, but for the constant ones. They are half as many numbers as with its values, and of one length.
fn reduce_coefficients(basis: &mut Basis, pulse: &dyn Fn() -> Result<(), Error>) -> Result<(), Error> {
    let mut rows = basis.numerators.split_off(1);
    let width = rows.len();
    rows.iter_mut().for_each(|row| row.rotate_left(1));
    reduce_gradually(&mut rows, width, pulse)?;
    for mut row in rows {
        row.rotate_right(1);
        row[0] %= &basis.denominator;
        basis.numerators.push(row);
    }
    Ok(())
}

/// Reduces a basis under rounded values of the powers of the root, which are taken to be exact.
///
/// That changes the length of no element by much. So the values need not be worked out again, however long the steps are.
fn reduce_roughly(basis: &mut Basis, roots: &mut Iteration, watch: Watch<'_>) -> Result<(), Error> {
    let (degree, pulse) = (basis.numerators.len(), || watch.pulse(Phase::Order));
    reduce_coefficients(basis, &pulse)?;

    let powers = Basis { numerators: identity(degree), denominator: UBig::ONE };
    roots.sharpen(0, &pulse)?;
    let powers = roots.values(&powers, KEPT_BITS + roots.cancelling_bits(), &pulse)?;

    let joined = |numerator: &Vec<IBig>| [combination(numerator, &powers), numerator.clone()].concat();
    let mut rows: Vec<Vec<IBig>> = basis.numerators.iter().par_map(joined);
    reduce_gradually_after(1, &mut rows, degree, &pulse)?;
    basis.numerators = rows.into_iter().map(|mut row| row.split_off(degree)).collect();
    Ok(())
}

/// Reduces a basis, and gives the values of each element at the infinite places.
fn reduce(basis: &mut Basis, roots: &mut Iteration, watch: Watch<'_>) -> Result<Values, Error> {
    let pulse = || watch.pulse(Phase::Order);
    let degree = basis.numerators.len();
    // A pass gains about as many bits as the values have after the point.
    let is_nearly_reduced = degree >= LEAST_GRADUAL_DEGREE;
    let fraction_bits =
        LEAST_FRACTION_BITS + if is_nearly_reduced { 0 } else { roots.longest_root() * degree / 8 };
    let mut values = roots.values(basis, fraction_bits, &pulse)?;
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..8 + (longest(&values) + basis.denominator.bit_len()) / 16 {
        // A last entry is carried along, and grows as the rounding of the values does.
        let joined = |(values, numerator): (&Vec<IBig>, &Vec<IBig>)| {
            [values, numerator, &[random.i8(..).into()][..]].concat()
        };
        let mut rows: Vec<Vec<IBig>> = values.iter().zip(&basis.numerators).map(joined).collect();
        if is_nearly_reduced {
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
