//! Establishes that a lattice in the field is an order, and does exact arithmetic in it.
//!
//! The lattice comes from an untrusted search. It holds 1 and is closed under products, so its elements are algebraic
//! integers. Its discriminant shows at which primes it is the whole ring of integers.

mod embeddings;
mod prime;
mod roots;
mod round_two;

use classbound_arith::lattice::reduce_long;
use classbound_arith::matrix::{combination, determinant, inverse};
use classbound_arith::polynomial::{content, divide_by_monic, monic, multiply, write_fraction};
use classbound_arith::{Phase, Watch};
use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
pub use embeddings::{Embeddings, Norms};
pub use prime::Prime;
use rayon::prelude::*;

use crate::{Error, Field};

/// Fewer roots, or elements of the basis, are not worth another thread.
const FEWEST_TO_A_TASK: usize = 4;

/// The coordinates of an element of the order.
pub type Element = Vec<IBig>;

/// Polynomials in y, the root θ times the leading coefficient, over a common denominator.
#[derive(Clone)]
pub struct Basis {
    pub numerators: Vec<Vec<IBig>>,
    pub denominator: UBig,
}

/// An order with a reduced basis ω₀ = 1, …, ωₙ₋₁: the ring of integers, unless the discriminant hides a square.
pub struct Integers<'a> {
    pub field: &'a Field,
    /// The minimal polynomial of y.
    pub monic: Vec<IBig>,
    pub basis: Basis,
    pub embeddings: Embeddings,
    /// The coordinates of 1, y, …, yⁿ⁻¹.
    powers: Vec<Element>,
    /// Row i holds the coordinates of ωᵢ·ω₀, then of ωᵢ·ω₁, and so on.
    table: Vec<Vec<IBig>>,
    /// The same, where every entry is short.
    short_table: Option<Vec<Vec<i32>>>,
    discriminant: UBig,
}

fn divided(vector: Vec<IBig>, divisor: &IBig) -> Result<Element, Error> {
    let exactly = |entry: IBig| {
        Some(entry.div_rem(divisor)).filter(|(_, rest)| rest.is_zero()).map(|(quotient, _)| quotient)
    };
    vector
        .into_iter()
        .map(exactly)
        .collect::<Option<_>>()
        .ok_or_else(|| Error::internal("a lattice that is not an order"))
}

fn multiplication_table(
    basis: &Basis,
    monic: &[IBig],
    powers: &[Element],
    watch: Watch<'_>,
) -> Result<Vec<Vec<IBig>>, Error> {
    let (numerators, squared) = (&basis.numerators, IBig::from(basis.denominator.sqr()));
    let product = |a: &[IBig], b: &[IBig]| {
        divided(combination(&divide_by_monic(&mut multiply(a, b), monic), powers), &squared)
    };
    let up_to_diagonal = |i: usize| {
        watch.pulse(Phase::Order)?;
        numerators[..=i].iter().map(|other| product(&numerators[i], other)).collect()
    };
    let rows = (0..numerators.len()).into_par_iter().with_min_len(FEWEST_TO_A_TASK);
    let lower: Vec<Vec<Element>> = rows.map(up_to_diagonal).collect::<Result<_, Error>>()?;
    let row = |i: usize| (0..lower.len()).flat_map(|j| &lower[i.max(j)][i.min(j)]).cloned().collect();
    Ok((0..lower.len()).map(row).collect())
}

impl<'a> Integers<'a> {
    pub fn new(field: &'a Field, watch: Watch<'_>) -> Result<Self, Error> {
        let (monic, pulse) = (monic(field.polynomial().coefficients()), || watch.pulse(Phase::Order));
        let (degree, mut basis) = (monic.len() - 1, round_two::enlarged_order(field, &pulse)?);
        let mut roots = roots::Roots::new(&monic, field.signature().0, &pulse)?;
        // A long basis gains about a hundred bits in each pass, since its values are known no better.
        let mut fixed = roots.evaluate(&basis, &pulse)?;
        for _ in 0..8 + fixed.iter().flatten().map(BitTest::bit_len).max().unwrap_or(0) / 16 {
            let mut rows: Vec<Vec<IBig>> = fixed
                .iter()
                .zip(&basis.numerators)
                .map(|(values, numerator)| [&values[..], numerator].concat())
                .collect();
            reduce_long(&mut rows, degree, &pulse)?;
            if rows.iter().zip(&basis.numerators).all(|(row, old)| row[degree..] == *old) {
                break;
            }
            basis.numerators = rows.into_iter().map(|mut row| row.split_off(degree)).collect();
            fixed = roots.evaluate(&basis, &pulse)?;
        }
        let embeddings = Embeddings { real_places: field.signature().0, fixed };

        let (adjugate, volume) =
            inverse(&basis.numerators).ok_or_else(|| Error::internal("a dependent basis"))?;
        let denominator = basis.denominator.as_ibig();
        let scaled = |row: Vec<IBig>| row.into_iter().map(|entry| entry * denominator).collect();
        let powers: Vec<Element> =
            adjugate.into_iter().map(|row| divided(scaled(row), &volume)).collect::<Result<_, _>>()?;
        let table = multiplication_table(&basis, &monic, &powers, watch)?;
        // Z[y] has this index in the order, and its discriminant is that of f times a power of the leading coefficient.
        let index = basis.denominator.pow(degree) / volume.unsigned_abs();
        let leading = field.polynomial().leading().unsigned_abs();
        let discriminant = field.polynomial_discriminant()
            * leading.pow((degree - 1) * degree.saturating_sub(2))
            / index.sqr();
        let short_table =
            table.iter().map(|row| row.iter().map(|entry| i32::try_from(entry).ok()).collect()).collect();
        Ok(Self { field, monic, basis, embeddings, powers, table, short_table, discriminant })
    }

    pub fn degree(&self) -> usize {
        self.powers.len()
    }

    pub fn basis_elements(&self) -> Vec<Element> {
        (0..self.degree()).map(|i| (0..self.degree()).map(|j| u8::from(i == j).into()).collect()).collect()
    }

    /// Norms from coordinates, for the short elements of ideals of norm up to `largest`.
    pub fn norms_of_short_elements(&self, largest: u64) -> Norms {
        let (elements, degree) = (self.basis_elements(), self.degree() as f64);
        let longest = elements
            .iter()
            .flat_map(|element| self.embeddings.rough(element))
            .fold(1.0, |longest, value| value.abs().max(longest));
        // In a skew order, an ideal lengthens only the few short vectors.
        let typical = libm::pow(largest as f64, 1.0 / degree)
            * libm::exp2(self.discriminant.bit_len() as f64 / (2.0 * degree));
        self.embeddings.norms(&elements, libm::log2(longest.max(typical) * degree) as usize + 8)
    }

    pub fn integer(&self, value: IBig) -> Element {
        combination(&[value], &self.powers)
    }

    /// The coordinates of element·ω₀, then of element·ω₁, and so on.
    pub fn multiples(&self, element: &[IBig]) -> Vec<IBig> {
        // Up to 64 products of 25 and 31 bits fit in a word.
        let is_short = self.degree() <= 64 && element.iter().all(|entry| entry.bit_len() <= 25);
        let Some(table) = self.short_table.as_ref().filter(|_| is_short) else {
            return combination(element, &self.table);
        };
        let mut sums = vec![0_i64; table[0].len()];
        for (factor, row) in element
            .iter()
            .map(|entry| i64::try_from(entry).unwrap_or_default())
            .zip(table)
            .filter(|term| term.0 != 0)
        {
            sums.iter_mut().zip(row).for_each(|(sum, &entry)| *sum += factor * i64::from(entry));
        }
        sums.into_iter().map(IBig::from).collect()
    }

    /// The absolute value of the norm.
    pub fn norm(&self, element: &[IBig]) -> UBig {
        determinant(self.multiples(element), self.degree()).unsigned_abs()
    }

    /// Whether the order is the ring of integers at a prime below 2⁵⁶.
    pub fn is_maximal_at(&self, prime: u64) -> Result<bool, Error> {
        if &self.discriminant % u128::from(prime).pow(2) != 0 {
            return Ok(true);
        }
        let exponent =
            classbound_arith::integer::remove_factor(&mut self.discriminant.clone(), &prime.into());
        Ok(exponent == self.field.discriminant_exponent(prime)?)
    }

    /// numerator(θ)/denominator, as an element of the order over the least positive integer.
    pub fn element(&self, numerator: &[IBig], denominator: &UBig) -> (Element, UBig) {
        let (leading, top) = (self.field.polynomial().leading(), numerator.len().saturating_sub(1));
        let mut in_y: Vec<IBig> =
            numerator.iter().enumerate().map(|(k, c)| c * leading.pow(top - k)).collect();
        let element = combination(&divide_by_monic(&mut in_y, &self.monic), &self.powers);
        let denominator = denominator * leading.unsigned_abs().pow(top);
        let common = content(&element).gcd(&denominator);
        (element.into_iter().map(|entry| entry / &common).collect(), denominator / common)
    }

    /// An element as a polynomial in x, which stands for θ.
    pub fn written(&self, element: &[IBig]) -> String {
        let powers =
            std::iter::successors(Some(IBig::ONE), |power| Some(power * self.field.polynomial().leading()));
        let numerator: Vec<IBig> = combination(element, &self.basis.numerators)
            .into_iter()
            .zip(powers)
            .map(|(c, power)| c * power)
            .collect();
        let common = content(&numerator).gcd(&self.basis.denominator);
        write_fraction(
            &numerator.into_iter().map(|c| c / &common).collect::<Vec<_>>(),
            &(&self.basis.denominator / common),
            "x",
        )
    }
}
