//! Looks for a short generator of the field among the combinations of a reduced basis.
//!
//! The basis has long numerators, but its products have short coordinates. So those are found modulo a few primes.

use classbound_arith::integer::{Remainders, scaled_float};
use classbound_arith::matrix::{combination, determinant, reduced_rows, scaled_inverse, transposed};
use classbound_arith::modular::{Polynomials, Quotient, Ring, Word};
use classbound_arith::polynomial::content;
use classbound_arith::random::Places;
use classbound_sieve::is_prime;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::IBig;
use num_complex::Complex;

use super::{Values, longest};
use crate::integers::proposed::InPowers;
use crate::integers::{Basis, Element};
use crate::{Error, Field};

/// So many elements are looked at. Most generate, unless the field has many subfields.
const CANDIDATES: usize = 200;
/// Conjugates that are closer than this share of their size are taken to be equal.
const LEAST_SEPARATION: f64 = 1e-9;

/// A short element that generates the field.
pub(super) fn short(values: &Values, real_places: usize) -> Option<Element> {
    candidates(values.rows.len()).find(|element| are_distinct(&conjugates(element, values, real_places)))
}

/// About the length of the index of the ring that an element generates.
pub(super) fn index_bits(element: &[IBig], values: &Values, field: &Field) -> f64 {
    let all = conjugates(element, values, field.signature().0);
    let differences =
        all.iter().enumerate().flat_map(|(place, z)| all[..place].iter().map(move |other| z - other));
    (differences.map(|z| libm::log2(z.norm_sqr())).sum::<f64>() - field.discriminant().bit_len() as f64) / 2.0
}

/// The minimal polynomial of a generator, and the basis in its powers. `None` if that is not much shorter.
pub(super) fn in_powers_of(
    generator: Element,
    monic: &[IBig],
    basis: &Basis,
    values: &Values,
) -> Result<Option<(Vec<IBig>, InPowers)>, Error> {
    let degree = basis.numerators.len();
    let numerator = combination(&generator, &basis.numerators);
    let product_bits = 2 * longest(&values.rows).saturating_sub(values.fraction_bits);
    let products = coordinates(monic, basis, product_bits, |ring, monic, rows| {
        let scale = ring.0.invert(&ring.0.residue(basis.denominator.as_ibig())).unwrap_or_default();
        let factor = ring.scaled(ring.residue(&numerator), &scale);
        rows.iter().map(|row| ring.mul_mod(row, &factor, monic)).collect()
    })?;

    let one: Vec<IBig> = (0..degree).map(|place| u8::from(place == 0).into()).collect();
    let mut powers: Vec<Vec<IBig>> =
        std::iter::successors(Some(one), |power| Some(combination(power, &products)))
            .take(degree + 1)
            .collect();
    let top_power = powers.remove(degree);
    let volume = determinant(powers.concat(), degree).unsigned_abs();
    let Some(adjugate) = (!volume.is_zero()).then(|| scaled_inverse(&powers, &volume)).flatten() else {
        return Ok(None);
    };
    let lower_terms = combination(&top_power, &adjugate).into_iter().map(|term| -term / &volume);
    let minimal: Vec<IBig> = lower_terms.chain([IBig::ONE]).collect();

    let common = content(&adjugate.concat()).gcd(&volume);
    let lowest = |row: Vec<IBig>| row.into_iter().map(|entry| entry / &common).collect();
    let numerators: Vec<Vec<IBig>> = adjugate.into_iter().map(lowest).collect();
    let length = |monic: &[IBig], rows: &[Vec<IBig>]| {
        longest(rows) + monic.iter().map(BitTest::bit_len).max().unwrap_or(0)
    };
    let is_shorter = 3 * length(&minimal, &numerators) < 2 * length(monic, &basis.numerators);
    Ok(is_shorter.then(|| {
        (minimal, InPowers { root: generator, basis: Basis { numerators, denominator: volume / common } })
    }))
}

/// The coordinates of the root of `monic`, whose conjugates have up to `root_bits` bits.
pub(super) fn coordinates_of_root(
    monic: &[IBig],
    basis: &Basis,
    root_bits: usize,
) -> Result<Vec<IBig>, Error> {
    let found = coordinates(monic, basis, root_bits, |ring, _, _| {
        vec![ring.scaled(ring.x(), &ring.0.residue(basis.denominator.as_ibig()))]
    })?;
    Ok(found.concat())
}

/// The elements of the basis, and then sums of more and more of them.
fn candidates(degree: usize) -> impl Iterator<Item = Vec<IBig>> {
    let mut random = fastrand::Rng::with_seed(0);
    (1..CANDIDATES).map(move |turn| {
        let mut element = vec![IBig::ZERO; degree];
        if turn < degree {
            element[turn] = IBig::ONE;
        } else {
            (0..2 + (turn - degree) / 4)
                .for_each(|_| element[random.place_in(1..degree)] += random.i32(0..2) * 2 - 1);
        }
        element
    })
}

fn conjugates(element: &[IBig], values: &Values, real_places: usize) -> Vec<Complex<f64>> {
    let scaled = |value: &IBig| scaled_float(value, -(values.fraction_bits as i32));
    let parts: Vec<f64> = combination(element, &values.rows).iter().map(scaled).collect();
    let real = parts[..real_places].iter().map(|&value| Complex::new(value, 0.0));
    let complex = parts[real_places..].chunks_exact(2).map(|pair| Complex::new(pair[0], pair[1]));
    real.chain(complex.flat_map(|z| [z, z.conj()])).collect()
}

fn are_distinct(conjugates: &[Complex<f64>]) -> bool {
    let tolerance = LEAST_SEPARATION * conjugates.iter().fold(1.0, |size, z| z.l1_norm().max(size));
    let is_new = |(place, z): (usize, &Complex<f64>)| {
        conjugates[..place].iter().all(|other| (z - other).l1_norm() > tolerance)
    };
    conjugates.iter().enumerate().all(is_new)
}

/// The coordinates of elements of the order whose conjugates have up to `value_bits` bits.
///
/// Modulo a prime, `numerators` gets the polynomial and the numerators of the basis, and gives those of the elements.
fn coordinates(
    monic: &[IBig],
    basis: &Basis,
    value_bits: usize,
    numerators: impl Fn(&Polynomials<'_, Word>, &[u64], &[Vec<u64>]) -> Vec<Vec<u64>>,
) -> Result<Vec<Vec<IBig>>, Error> {
    let degree = basis.numerators.len();
    // On a reduced basis, the coordinates exceed the values by at most a factor that is exponential in the degree.
    let wanted_bits = value_bits + degree + 24;
    let mut known: Option<Remainders> = None;
    for prime in (Word::LIMIT / 2..Word::LIMIT).filter(|&number| is_prime(number)) {
        let field = Word(prime);
        let ring = Polynomials(&field);
        let mut rows: Vec<Vec<u64>> = basis.numerators.iter().map(|row| ring.residue(row)).collect();
        rows.extend(numerators(&ring, &ring.residue(monic), &rows));
        rows.iter_mut().for_each(|row| row.resize(degree, 0));

        let (solved, pivots) = reduced_rows(&field, transposed(&rows))?;
        if &basis.denominator % prime == 0 || !pivots.into_iter().eq(0..degree) {
            continue;
        }
        let residues = transposed(&solved)[degree..].concat();
        let known = known.get_or_insert_with(|| Remainders::new(residues.len()));
        known.learn(prime, &residues);
        if known.modulus.bit_len() > wanted_bits {
            break;
        }
    }
    let entries = known.map(Remainders::nearest_to_zero).unwrap_or_default();
    Ok(entries.chunks(degree).map(<[IBig]>::to_vec).collect())
}
