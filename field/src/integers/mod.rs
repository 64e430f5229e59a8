//! Establishes that a lattice in the field is an order, and does exact arithmetic in it.
//!
//! The lattice comes from an untrusted search. It holds 1 and is closed under products, so its elements are algebraic
//! integers. Its discriminant shows at which primes it is the whole ring of integers.

mod embeddings;
mod fraction;
mod places;
mod presentation;
mod prime;
pub(crate) mod proposed;
pub(crate) mod roots;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use classbound_arith::integer::remove_factor;
use classbound_arith::matrix::{combination, determinant, identity};
use classbound_arith::modular::Word;
use classbound_arith::polynomial::{content, monic, write_fraction};
use classbound_arith::{Phase, Watch};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
pub use embeddings::{Embeddings, Norms};
pub use fraction::Fraction;
pub use places::{Places, Sizes};
pub use presentation::{Basis, Presentation};
pub use prime::Prime;
use proposed::{Proposal, RootSearch};

use crate::{Error, Field};

/// The coordinates of an element of the order.
pub type Element = Vec<IBig>;

/// No two calls of [`Tag::unique`] give the same. It ties coordinates to their basis, and places to their list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag(u64);

impl Tag {
    pub fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// An order with a reduced basis ω₀ = 1, …, ωₙ₋₁: the ring of integers, unless the discriminant hides a square.
pub struct Integers {
    field: Arc<Field>,
    tag: Tag,
    /// In an element with a short minimal polynomial.
    working: Presentation,
    /// In θ times the leading coefficient, unless that is the same element.
    given: Option<Presentation>,
    embeddings: Embeddings,
    /// The roots that gave those. Each more precise level starts from them.
    roots: Box<dyn RootSearch>,
    levels: places::Levels,
    /// Row i holds the coordinates of ωᵢ·ω₀, then of ωᵢ·ω₁, and so on.
    table: Vec<Vec<IBig>>,
    /// The same, where every entry is short.
    short_table: Option<Vec<Vec<i32>>>,
    discriminant: UBig,
}

/// Tr(ωᵢ·ωⱼ), by rows.
fn trace_form(table: &[Vec<IBig>]) -> Vec<IBig> {
    let degree = table.len();
    let traces: Vec<IBig> = table.iter().map(|row| row.iter().step_by(degree + 1).sum()).collect();
    let trace = |element: &[IBig]| element.iter().zip(&traces).map(|(a, b)| a * b).sum();
    table.iter().flat_map(|row| row.chunks(degree).map(trace)).collect()
}

/// The values of the basis at the infinite places, once the proposed roots are good enough.
fn fixed_values(
    working: &Presentation,
    real_places: usize,
    roots: &mut dyn RootSearch,
    fraction_bits: usize,
    watch: Watch<'_>,
) -> Result<Vec<Vec<IBig>>, Error> {
    let pulse = || watch.pulse(Phase::Order);
    roots.sharpen(0, &pulse)?;
    for spare_bits in [16, 128, 1024] {
        roots.sharpen(roots.points().accuracy_for(&working.basis, fraction_bits) + spare_bits, &pulse)?;
        if let Some(fixed) =
            roots.points().evaluate(&working.monic, real_places, &working.basis, fraction_bits)
        {
            return Ok(fixed);
        }
    }
    Err(Error::internal("the complex roots of a polynomial"))
}

impl Integers {
    pub(crate) fn checked(field: &Arc<Field>, proposal: Proposal, watch: Watch<'_>) -> Result<Self, Error> {
        let Proposal { monic: working_monic, basis, mut roots, link } = proposal;
        let working = Presentation::new(working_monic, basis)?;
        let table = working.multiplication_table(watch)?;

        let given_monic = monic(field.polynomial().coefficients());
        let given = match link {
            Some(link) => {
                let multiples = combination(&link.root, &table);
                let multiples: Vec<Element> = multiples.chunks(table.len()).map(<[IBig]>::to_vec).collect();
                Some(Presentation::of_element(given_monic, link.basis, &multiples, &working.powers[0])?)
            }
            None if working.monic == given_monic => None,
            None => return Err(Error::internal("an order of another field")),
        };

        if !(working.powers[0][0].is_one() && working.powers[0][1..].iter().all(IBig::is_zero)) {
            return Err(Error::internal("a basis that does not start with 1"));
        }

        let real_places = field.signature().0;
        let fixed = fixed_values(&working, real_places, &mut *roots, roots::FRACTION_BITS, watch)?;
        let short_row = |row: &Vec<IBig>| row.iter().map(|entry| i32::try_from(entry).ok()).collect();
        Ok(Self {
            field: Arc::clone(field),
            tag: Tag::unique(),
            embeddings: Embeddings { real_places, fixed },
            roots,
            levels: Default::default(),
            short_table: table.iter().map(short_row).collect(),
            discriminant: determinant(trace_form(&table), table.len()).unsigned_abs(),
            working,
            given,
            table,
        })
    }

    pub fn field(&self) -> &Arc<Field> {
        &self.field
    }

    pub fn tag(&self) -> Tag {
        self.tag
    }

    pub fn degree(&self) -> usize {
        self.table.len()
    }

    /// The absolute discriminant of the order.
    pub fn discriminant(&self) -> &UBig {
        &self.discriminant
    }

    /// Tr(ωᵢ·ωⱼ), by rows.
    pub fn trace_form(&self) -> Vec<IBig> {
        trace_form(&self.table)
    }

    pub fn embeddings(&self) -> &Embeddings {
        &self.embeddings
    }

    /// The basis in the powers of an element y with a short minimal polynomial.
    pub fn presentation(&self) -> &Presentation {
        &self.working
    }

    /// Whether that y is θ times the leading coefficient.
    pub fn keeps_polynomial(&self) -> bool {
        self.given.is_none()
    }

    fn given(&self) -> &Presentation {
        self.given.as_ref().unwrap_or(&self.working)
    }

    /// The residues of the basis, where θ times the leading coefficient has this one. `None` if the prime divides its index.
    pub fn values_at(&self, field: Word, root: u64) -> Result<Option<Vec<u64>>, Error> {
        self.given().values_at(&field, &root)
    }

    pub fn basis_elements(&self) -> Vec<Element> {
        identity(self.degree())
    }

    /// Norms from coordinates, for the short elements of ideals of norm up to `largest`.
    pub fn norms_of_short_elements(&self, largest: u64) -> Norms {
        let elements = self.basis_elements();
        let degree = self.degree() as f64;
        let values = elements.iter().flat_map(|element| self.embeddings.rough(element));
        let longest = values.fold(1.0, |longest, value| value.abs().max(longest));
        // In a skew order, an ideal lengthens only the few short vectors.
        let typical = libm::pow(largest as f64, 1.0 / degree)
            * libm::exp2(self.discriminant.bit_len() as f64 / (2.0 * degree));
        self.embeddings.norms(&elements, libm::log2(longest.max(typical) * degree) as usize + 8)
    }

    pub fn integer(&self, value: IBig) -> Element {
        combination(&[value], &self.working.powers)
    }

    /// The coordinates of element·ω₀, then of element·ω₁, and so on.
    pub fn multiples(&self, element: &[IBig]) -> Vec<IBig> {
        // The sum of the products with entries of 31 bits must fit in a word.
        let most_bits = 31 - self.degree().next_power_of_two().ilog2() as usize;
        let is_short = element.iter().all(|entry| entry.bit_len() <= most_bits);
        let Some(table) = self.short_table.as_ref().filter(|_| is_short) else {
            return combination(element, &self.table);
        };
        let factors = element.iter().map(|entry| i64::try_from(entry).unwrap_or_default());
        let mut sums = vec![0_i64; table[0].len()];
        for (factor, row) in factors.zip(table).filter(|term| term.0 != 0) {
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
        let exponent = remove_factor(&mut self.discriminant.clone(), &prime.into());
        Ok(exponent == self.field.discriminant_exponent(prime)?)
    }

    /// numerator(θ)/denominator, as an element of the order over the least positive integer.
    pub fn element(&self, numerator: &[IBig], denominator: &UBig) -> (Element, UBig) {
        let leading = self.field.polynomial().leading();
        let top = numerator.len().saturating_sub(1);
        let in_y = numerator.iter().enumerate().map(|(k, c)| c * leading.pow(top - k)).collect();
        lowest_terms(self.given().coordinates(in_y), denominator * leading.unsigned_abs().pow(top))
    }

    /// An element as a polynomial in x, which stands for θ.
    pub fn written(&self, element: &Fraction) -> String {
        let basis = &self.given().basis;
        let scales =
            std::iter::successors(Some(IBig::ONE), |power| Some(power * self.field.polynomial().leading()));
        let in_theta = combination(&element.numerator, &basis.numerators)
            .into_iter()
            .zip(scales)
            .map(|(c, scale)| c * scale);
        let (numerator, denominator) =
            lowest_terms(in_theta.collect(), &basis.denominator * &element.denominator);
        write_fraction(&numerator, &denominator, "x")
    }
}

fn lowest_terms(numerator: Vec<IBig>, denominator: UBig) -> (Vec<IBig>, UBig) {
    let is_zero = numerator.iter().all(IBig::is_zero);
    let common = if is_zero { denominator.clone() } else { content(&numerator).gcd(&denominator) };
    (numerator.into_iter().map(|entry| entry / &common).collect(), denominator / common)
}
