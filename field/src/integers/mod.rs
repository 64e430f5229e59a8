//! Establishes that a lattice in the field is an order, and does exact arithmetic in it.
//!
//! The lattice and its table of products come from an untrusted search. It holds 1 and is closed under products, so its elements are algebraic
//! integers. Its discriminant shows at which primes it is the whole ring of integers.

mod embeddings;
mod fraction;
pub mod local;
mod places;
mod presentation;
mod prime;
pub(crate) mod proposed;
pub(crate) mod roots;
mod table;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use classbound_arith::integer::remove_factor;
use classbound_arith::matrix::{Rows, combination, determinant, identity, longest};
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

/// From this degree on, and up to this length of a coordinate, the infinite places give a norm sooner than a determinant.
const LEAST_DEGREE_FOR_PLACES: usize = 24;
const LONGEST_FOR_PLACES: usize = 40;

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
    table: Rows,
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
        let Proposal { products, monic: working_monic, working, mut roots, given } = proposal;
        let table = table::symmetric(&products)?;
        drop(products);

        // The working root makes the table that of a ring. The given one makes that ring this field.
        let given_monic = monic(field.polynomial().coefficients());
        let given = match given {
            Some(given) => Some(Presentation::of_element(
                given_monic,
                given.basis,
                &table::matrix_of(&table, &given.root),
            )?),
            None if working_monic == given_monic => None,
            None => return Err(Error::internal("an order of another field")),
        };
        let of_root = table::matrix_of(&table, &working.root);
        let working = Presentation::of_element(working_monic, working.basis, &of_root)?;
        table::require_commuting(&table, &of_root, watch)?;

        let real_places = field.signature().0;
        let fixed = fixed_values(&working, real_places, &mut *roots, roots::FRACTION_BITS, watch)?;
        Ok(Self {
            field: Arc::clone(field),
            tag: Tag::unique(),
            embeddings: Embeddings { real_places, fixed },
            roots,
            levels: Default::default(),
            discriminant: determinant(trace_form(table.all()), table.all().len()).unsigned_abs(),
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
        self.table.all().len()
    }

    /// The absolute discriminant of the order.
    pub fn discriminant(&self) -> &UBig {
        &self.discriminant
    }

    /// Tr(ωᵢ·ωⱼ), by rows.
    pub fn trace_form(&self) -> Vec<IBig> {
        trace_form(self.table.all())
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
        self.table.combination(element)
    }

    /// The absolute value of the norm.
    pub fn norm(&self, element: &[IBig]) -> UBig {
        if let [rational, rest @ ..] = element
            && element.len() == self.degree()
            && rest.iter().all(IBig::is_zero)
        {
            return rational.unsigned_abs().pow(self.degree());
        }
        let are_places_quicker =
            self.degree() >= LEAST_DEGREE_FOR_PLACES && longest(element) <= LONGEST_FOR_PLACES;
        let by_places = are_places_quicker.then(|| self.norm_by_places(element).ok()).flatten();
        by_places.unwrap_or_else(|| determinant(self.multiples(element), self.degree()).unsigned_abs())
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
        let (numerator, denominator) = self.in_theta(element);
        write_fraction(&numerator, &denominator, "x")
    }

    /// An element as a polynomial in θ, over a positive integer.
    pub fn in_theta(&self, element: &Fraction) -> (Vec<IBig>, UBig) {
        let basis = &self.given().basis;
        let scales =
            std::iter::successors(Some(IBig::ONE), |power| Some(power * self.field.polynomial().leading()));
        let in_theta = combination(&element.numerator, &basis.numerators)
            .into_iter()
            .zip(scales)
            .map(|(c, scale)| c * scale);
        lowest_terms(in_theta.collect(), &basis.denominator * &element.denominator)
    }
}

fn lowest_terms(numerator: Vec<IBig>, denominator: UBig) -> (Vec<IBig>, UBig) {
    let is_zero = numerator.iter().all(IBig::is_zero);
    let common = if is_zero { denominator.clone() } else { content(&numerator).gcd(&denominator) };
    (numerator.into_iter().map(|entry| entry / &common).collect(), denominator / common)
}
