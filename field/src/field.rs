//! Establishes that a polynomial defines a number field, with its signature and a multiple of its discriminant.

use std::sync::OnceLock;

use classbound_arith::Watch;
use classbound_arith::integer::{is_probable_prime, remove_factor};
use classbound_arith::modular::Word;
use classbound_text::{Origin, Parsed};
use dashu_base::{BitTest, Sign};
use dashu_int::{IBig, UBig};

use crate::order::{BestOrder, IdealType, Knowledge, Splitting, is_worth_polygons};
use crate::shape::Shape;
use crate::sturm::Sequence;
use crate::{Error, ErrorKind, Kernel, Polynomial, RootCounter, cyclotomic, irreducible, sturm};

/// What the caller knows about a field.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Prime factors of the polynomial's discriminant. Anything else is refused.
    pub primes: Vec<UBig>,
    /// Numbers that may share factors with the discriminant. Wrong ones do no harm.
    pub hints: Vec<UBig>,
    /// Skips the proof of irreducibility.
    pub assume_irreducible: bool,
}

/// A number field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    polynomial: Polynomial,
    shape: Shape,
    real_places: usize,
    /// |disc f|.
    polynomial_discriminant: UBig,
    known_primes: Vec<UBig>,
    order: BestOrder,
    unfactored: OnceLock<Vec<UBig>>,
    origin: Origin,
}

impl Field {
    /// Proves the polynomial irreducible, and finds the best order that a bounded effort can.
    pub fn new(input: impl Into<Parsed>, settings: &Settings) -> Result<Self, Error> {
        Self::watched(input.into(), settings, Watch::default())
    }

    #[doc(hidden)]
    pub fn watched(parsed: Parsed, settings: &Settings, watch: Watch<'_>) -> Result<Self, Error> {
        let Parsed { polynomial, primes, origin, .. } = parsed;
        // Whether a tower is a field is never assumed: it is what its user is least sure of.
        let skips_proof = settings.assume_irreducible && origin != Origin::Tower;
        let field = Self::of_polynomial(polynomial, primes, settings, skips_proof, watch).map_err(|error| match origin {
            Origin::Tower if error.kind() == ErrorKind::Reducible => Error::new(
                ErrorKind::Reducible,
                "a relative polynomial is reducible over the field below it, so this tower or compositum is not one field",
            ),
            _ => error,
        })?;
        Self { origin, ..field }.unless_another_order_is_meant()
    }

    fn is_larger_than_polynomial_order(&self) -> bool {
        self.polynomial_discriminant != self.order.discriminant || !self.polynomial.leading().is_one()
    }

    /// A square may turn up in the discriminant at any time, so each better order comes through here.
    fn unless_another_order_is_meant(self) -> Result<Self, Error> {
        if self.origin == Origin::ClassGroupOfOrder && self.is_larger_than_polynomial_order() {
            return Err(Error::new(
                ErrorKind::NotAField,
                "this asks for the class group of an order that is not maximal, as for a discriminant that is not fundamental; \
                 for that order add --order x, and for the field paste only the lines that define it, such as QuadraticField(D)",
            ));
        }
        Ok(self)
    }

    fn of_polynomial(
        polynomial: Polynomial,
        mut known_primes: Vec<UBig>,
        settings: &Settings,
        skips_proof: bool,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        if polynomial.degree() > 1 && polynomial.coefficients()[0].is_zero() {
            return Err(Error::reducible(vec![IBig::ZERO, IBig::ONE]));
        }
        let shape = Shape::of(&polynomial);
        // A binomial's test costs nothing, so it is never skipped.
        let mut is_settled = skips_proof && !matches!(shape, Shape::Binomial(_));
        let Sequence { discriminant: polynomial_discriminant, real_roots: real_places, hint } = match &shape {
            Shape::Cyclotomic(field) => {
                Sequence::without_hint((cyclotomic::discriminant(*field), cyclotomic::real_places(*field)))
            }
            Shape::Binomial(binomial) if !binomial.constant.is_zero() => {
                Sequence::without_hint(sturm::of_binomial(&polynomial, binomial)?)
            }
            _ => sturm::discriminant_and_real_roots(&polynomial, watch, || {
                // A factor is found sooner than a long discriminant.
                is_settled = is_settled || irreducible::prove(&polynomial, &shape, None, watch)?;
                Ok(())
            })?,
        };
        if !is_settled && !irreducible::prove(&polynomial, &shape, Some(&polynomial_discriminant), watch)? {
            return Err(irreducible::unsettled());
        }
        for prime in &settings.primes {
            if *prime < UBig::from(2_u8) || !(&polynomial_discriminant % prime).is_zero() {
                let message = format!("{prime} is not a prime factor of the discriminant of the polynomial");
                return Err(Error::new(ErrorKind::Argument, message));
            }
            if prime.bit_len() > 1 << 15 || !is_probable_prime(prime) {
                return Err(Error::new(
                    ErrorKind::Argument,
                    format!("{prime} is not a prime of at most 32768 bits"),
                ));
            }
        }
        known_primes.extend_from_slice(&settings.primes);
        let is_needed = !is_worth_polygons(polynomial.degree(), &polynomial_discriminant);
        let hints: Vec<UBig> = settings.hints.iter().cloned().chain(is_needed.then_some(hint)).collect();
        let known = Knowledge { hints: &hints, primes: &known_primes, watch };
        let order = match shape {
            Shape::Cyclotomic(_) => BestOrder::maximal(polynomial_discriminant.clone()),
            _ => BestOrder::new(&polynomial, polynomial_discriminant.clone(), &known)?,
        };
        Ok(Self {
            polynomial,
            shape,
            real_places,
            polynomial_discriminant,
            known_primes,
            order,
            unfactored: OnceLock::new(),
            origin: Origin::Field,
        })
    }

    /// The same field with a better order, if the square of one of `primes` divides an unfactored part.
    pub fn refined(&self, primes: &[u64]) -> Result<Option<Self>, Error> {
        if !self
            .order
            .doubtful
            .iter()
            .any(|part| primes.iter().any(|&prime| part % u128::from(prime).pow(2) == 0))
        {
            return Ok(None);
        }
        self.with_hints(primes.iter().map(|&prime| prime.into()), Watch::default()).map(Some)
    }

    /// The same field, with more numbers that may share factors with its discriminant.
    #[doc(hidden)]
    pub fn with_hints(&self, hints: impl IntoIterator<Item = UBig>, watch: Watch<'_>) -> Result<Self, Error> {
        let hints: Vec<UBig> = self.order.factors.iter().cloned().chain(hints).collect();
        let known = Knowledge { hints: &hints, primes: &self.known_primes, watch };
        let order = BestOrder::new(&self.polynomial, self.polynomial_discriminant.clone(), &known)?;
        Self { order, unfactored: OnceLock::new(), ..self.clone() }.unless_another_order_is_meant()
    }

    /// Looks for a factor of a polynomial that was assumed to have none.
    #[doc(hidden)]
    pub fn refuse_a_product(&self, watch: Watch<'_>) -> Result<(), Error> {
        irreducible::prove(&self.polynomial, &self.shape, Some(&self.polynomial_discriminant), watch)
            .map(drop)
    }

    /// The defining polynomial.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// Whether the text named an order that is not the ring of integers.
    #[doc(hidden)]
    pub fn names_smaller_order(&self) -> bool {
        self.origin == Origin::Order && self.is_larger_than_polynomial_order()
    }

    /// (r₁, r₂).
    pub fn signature(&self) -> (usize, usize) {
        (self.real_places, (self.polynomial.degree() - self.real_places) / 2)
    }

    /// The discriminant of the best order found: the field's, times a square.
    pub fn discriminant(&self) -> IBig {
        let sign = if self.signature().1 % 2 == 1 { Sign::Negative } else { Sign::Positive };
        IBig::from_parts(sign, self.order.discriminant.clone())
    }

    /// The factors of the discriminant that may hide a square. With none, the discriminant is the field's.
    pub fn unfactored(&self) -> &[UBig] {
        self.unfactored.get_or_init(|| self.order.unfactored(self.polynomial.degree()))
    }

    /// Runs `work`, while another thread does the tests for [`Self::unfactored`] that no bound waits for.
    pub fn beside_tests<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        if self.order.doubtful.is_empty() { work() } else { rayon::join(work, || self.unfactored()).0 }
    }

    /// Hints from which [`Field::new`] finds this discriminant again without a search.
    pub fn factors(&self) -> &[UBig] {
        &self.order.factors
    }

    /// The ideals of residue degree up to `largest` above a prime below 2⁵⁶, in increasing order.
    pub fn ideals_above(&self, prime: u64, largest: u32) -> Result<Vec<IdealType>, Error> {
        if prime >= Word::LIMIT || !classbound_sieve::is_prime(prime) {
            return Err(Error::new(ErrorKind::Argument, format!("{prime} is not a prime below 2^56")));
        }
        if let Shape::Cyclotomic(field) = self.shape {
            let (degree, count) = cyclotomic::splitting(field, prime);
            let ideal =
                IdealType { residue_degree: degree, ramification: field.degree() as u32 / (degree * count) };
            return Ok(vec![ideal; if degree <= largest { count as usize } else { 0 }]);
        }
        match self.order.index_primes.get(&prime) {
            Some(splitting) => splitting.ideals(largest),
            None => Splitting::new(self.polynomial.coefficients(), prime, Watch::default())?.ideals(largest),
        }
    }

    /// Whether the field is Galois by its shape: quadratic, cyclotomic or real cyclotomic.
    #[doc(hidden)]
    pub fn is_known_galois(&self) -> bool {
        self.polynomial.degree() == 2 || matches!(self.shape, Shape::Cyclotomic(_))
    }

    /// For a cyclotomic shape: the place of each prime that is 1 modulo m, or −1 too for a real one, with one root.
    #[doc(hidden)]
    pub fn one_root_of_unity(&self, primes: &[u64]) -> Option<Vec<(u32, u64)>> {
        let Shape::Cyclotomic(field) = self.shape else { return None };
        Some(
            (0..)
                .zip(primes)
                .filter_map(|(place, &prime)| Some((place, cyclotomic::root(field, prime)?)))
                .collect(),
        )
    }

    /// Roughly the cycles that splitting one prime costs. It is the same for every kernel.
    #[doc(hidden)]
    pub fn cycles_for_a_prime(&self) -> u64 {
        match self.shape {
            Shape::General => 3 * (self.polynomial.degree() as u64 + 2).pow(2) / 2,
            _ => 30,
        }
    }

    /// |disc f|.
    #[doc(hidden)]
    pub fn polynomial_discriminant(&self) -> &UBig {
        &self.polynomial_discriminant
    }

    /// The exact exponent of a prime below 2⁵⁶ in the field's own discriminant.
    #[doc(hidden)]
    pub fn discriminant_exponent(&self, prime: u64) -> Result<usize, Error> {
        let exponent = |number: &UBig| remove_factor(&mut number.clone(), &prime.into());
        if &self.order.guard % prime != 0 {
            return Ok(exponent(&self.order.discriminant));
        }
        let index = Splitting::new(self.polynomial.coefficients(), prime, Watch::default())?.index;
        Ok(exponent(&self.polynomial_discriminant) - 2 * index)
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Roots give the ideals above every prime that this counter does not suspect, except [`Self::index_primes`].
    pub(crate) fn root_counter(&self, kernel: Kernel) -> RootCounter {
        RootCounter::with_shape(&self.polynomial, &self.shape, &self.order.guard, kernel)
    }

    pub(crate) fn index_primes(&self) -> impl Iterator<Item = u64> {
        self.order.index_primes.keys().copied()
    }

    /// Whether the factors of f mod p are certainly the ideals above p.
    pub(crate) fn is_regular_at(&self, prime: u64) -> bool {
        self.polynomial.leading() % prime as i64 != 0
            && &self.order.guard % prime != 0
            && !self.order.index_primes.contains_key(&prime)
    }
}
