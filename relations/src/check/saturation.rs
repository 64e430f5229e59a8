//! Establishes that a prime ℓ does not divide the order of the kernel of G → class group.
//!
//! Let U be the S-units, and V the group of the relations. U/U^ℓ has dimension |S| + r + δ, and the valuations have rank
//! |S| − (ℓ-rank of G) on V. So if r + δ + (ℓ-rank of G) elements of V with divisors that are multiples of ℓ are independent
//! in U/U^ℓ, then V·U^ℓ = U.
//!
//! Independence is shown by homomorphisms from U to groups of order ℓ. Each one that is not trivial on the elements in hand
//! sets one of them aside, and the others are combined with it so that they lie in its kernel.

use std::collections::HashMap;
use std::hash::Hash;

use classbound_arith::Error;
use classbound_arith::integer::is_proved_prime;
use classbound_arith::matrix::combination;
use classbound_arith::modular::{Half, Polynomials, Quotient, Residues, Ring, Word};
use dashu_base::{BitTest, Gcd, SquareRoot};
use dashu_int::UBig;
use rayon::prelude::*;

use super::divisor::Relation;
use super::fewest_to_a_task;
use super::ideals::Ideals;
use super::smith::Pulse;

/// A discrete logarithm keeps at most so many powers.
const MOST_BABY_STEPS: usize = 1 << 22;
/// Fewer relations are reduced sooner than another thread wakes.
const VALUES_TO_A_TASK: usize = 200;

/// At least r + δ, the dimension of the units modulo ℓ-th powers.
pub(super) fn unit_dimension(ideals: &Ideals<'_>, prime: &UBig) -> usize {
    let ((real, complex), degree) = (ideals.integers.field.signature(), ideals.integers.degree());
    // An ℓ-th root of unity, for an odd ℓ, makes the field totally complex, its degree a multiple of ℓ − 1, and the norm of each
    // ideal that is not above ℓ congruent to 1.
    let may_hold_root = usize::try_from(prime).is_ok_and(|prime| {
        let is_one = |ideal: &classbound_field::integers::Prime| {
            ideal.prime == prime as u64
                || classbound_arith::integer::word::power(
                    ideal.prime,
                    ideal.residue_degree() as u64,
                    prime as u64,
                ) == 1
        };
        prime == 2 || real == 0 && degree.is_multiple_of(prime - 1) && ideals.list.iter().all(is_one)
    });
    real + complex - 1 + usize::from(may_hold_root)
}

/// Whether `needed` of the products Π αᵢ^exponentᵢ are independent in U/U^ℓ. It gives up after `spare` idle homomorphisms.
pub(super) fn are_independent(
    ideals: &Ideals<'_>,
    relations: &[&Relation],
    products: &[Vec<UBig>],
    prime: &UBig,
    needed: usize,
    spare: usize,
    pulse: Pulse<'_>,
) -> Result<bool, Error> {
    let unit_vector = |i: usize| (0..products.len()).map(|j| u8::from(i == j).into()).collect();
    let in_hand = (0..products.len()).map(unit_vector).collect();
    let mut proof = Independence {
        ideals,
        relations,
        products,
        exponents: Residues(prime.clone()),
        in_hand,
        needed,
        pulse,
    };
    // A logarithm takes √ℓ steps, and Schirokauer's maps a few hundred for each relation.
    if needed > 1 && prime.sqrt() > UBig::from(100 * relations.len() * ideals.integers.degree()) {
        proof.use_schirokauer_maps()?;
    }
    let (mut modulus, mut idle) = (UBig::ONE, 0);
    while proof.needed > 0 && proof.needed <= proof.in_hand.len() && idle <= spare + needed / 2 {
        pulse()?;
        modulus += prime;
        if !is_proved_prime(&modulus, prime, pulse)? {
            continue;
        }
        let before = proof.needed;
        let was_used = match u64::try_from(&modulus) {
            Ok(short) if short <= Half::LIMIT.into() => proof.use_power_residue(&Half::new(short as u32))?,
            Ok(short) if short < Word::LIMIT => proof.use_power_residue(&Word(short))?,
            _ => proof.use_power_residue(&Residues(modulus.clone()))?,
        };
        idle = if proof.needed < before { 0 } else { idle + usize::from(was_used) };
    }
    Ok(proof.needed == 0)
}

struct Independence<'a> {
    ideals: &'a Ideals<'a>,
    relations: &'a [&'a Relation],
    products: &'a [Vec<UBig>],
    /// The integers modulo ℓ.
    exponents: Residues,
    /// Combinations of the products, on which every homomorphism so far is trivial.
    in_hand: Vec<Vec<UBig>>,
    needed: usize,
    pulse: Pulse<'a>,
}

impl Independence<'_> {
    /// Takes the values in Z/ℓ of a homomorphism on the elements in hand.
    fn take(&mut self, mut logarithms: Vec<UBig>) -> Result<(), Error> {
        let Some(place) = logarithms.iter().position(|logarithm| !logarithm.is_zero()) else { return Ok(()) };
        let (ring, aside) = (&self.exponents, self.in_hand.remove(place));
        let inverse = ring.invert(&logarithms.remove(place))?;
        for (element, logarithm) in self.in_hand.iter_mut().zip(logarithms) {
            let factor = ring.mul(&logarithm, &inverse);
            element
                .iter_mut()
                .zip(&aside)
                .for_each(|(entry, taken)| *entry = ring.sub(entry, &ring.mul(&factor, taken)));
        }
        self.needed = self.needed.saturating_sub(1);
        Ok(())
    }

    /// Whether the field of f is unramified at a prime, with Z[y] maximal there.
    fn is_regular<R: Quotient>(&self, field: &R) -> Result<Option<Vec<R::Element>>, Error> {
        let ring = Polynomials(field);
        let monic = ring.residue(&self.ideals.integers.monic);
        Ok((ring.gcd(monic.clone(), ring.derivative(&monic))?.len() == 1).then_some(monic))
    }

    /// α ↦ α^((q−1)/ℓ) modulo an ideal of prime norm q, if there is one outside S. Says whether there was.
    fn use_power_residue<R: Quotient<Element: Hash + Eq + Send + Sync> + Sync>(
        &mut self,
        field: &R,
    ) -> Result<bool, Error> {
        let (ring, size) = (Polynomials(field), field.characteristic());
        if u64::try_from(&size).is_ok_and(|short| !self.ideals.above(short).is_empty()) {
            return Ok(false);
        }
        let Some(monic) = self.is_regular(field)? else { return Ok(false) };
        let linear =
            ring.gcd(monic.clone(), ring.sub(ring.power_mod(&ring.x(), &size, &monic), &ring.x()))?;
        let factors =
            if linear.len() > 1 { ring.equal_degree_factors(linear, 1)? } else { return Ok(false) };
        let Some(basis) =
            self.ideals.integers.values_at(field, &field.sub(&field.small(0), &factors[0][0]))?
        else {
            return Ok(false);
        };
        let value = |residues: &mut Vec<R::Element>, relation: &&Relation| {
            residues.clear();
            residues.extend(relation.numerator.iter().map(|coordinate| field.residue(coordinate)));
            let (numerator, denominator) =
                (field.dot(residues, &basis), field.residue(relation.denominator.as_ibig()));
            if field.is_zero(&numerator) || field.is_zero(&denominator) {
                None
            } else if relation.denominator.is_one() {
                Some(numerator)
            } else {
                field.invert(&denominator).ok().map(|inverse| field.mul(&numerator, &inverse))
            }
        };
        let values = self.relations.par_iter().with_min_len(VALUES_TO_A_TASK).map_init(Vec::new, value);
        let Some(values) = values.collect::<Option<Vec<_>>>() else { return Ok(false) };
        let product = |bases: &[R::Element], exponents: &Vec<UBig>| {
            product_of_powers(bases, exponents, &field.small(1), |a, b| field.mul(a, b))
        };
        let cofactor = (size - 1_u8) / &self.exponents.0;
        let symbols: Vec<R::Element> = self
            .products
            .par_iter()
            .with_min_len(fewest_to_a_task(self.relations))
            .map(|exponents| field.power(&product(&values, exponents), &cofactor))
            .collect();
        let symbols: Vec<R::Element> =
            self.in_hand.iter().map(|exponents| product(&symbols, exponents)).collect();
        match symbols.iter().find(|&symbol| *symbol != field.small(1)) {
            // The last dimension needs no logarithm.
            Some(_) if self.needed == 1 => self.needed = 0,
            Some(root) => self.take(self.logarithms(field, root, &symbols)?)?,
            None => {}
        }
        Ok(true)
    }

    /// Shanks's baby steps and giant steps, to the base of a root of unity of order ℓ.
    fn logarithms<R: Ring<Element: Hash + Eq>>(
        &self,
        field: &R,
        root: &R::Element,
        values: &[R::Element],
    ) -> Result<Vec<UBig>, Error> {
        let order = &self.exponents.0;
        let stride = usize::try_from((order * values.len()).sqrt().min(order.clone()))
            .unwrap_or(usize::MAX)
            .min(MOST_BABY_STEPS);
        let powers = std::iter::successors(Some(field.small(1)), |power| Some(field.mul(power, root)));
        let (babies, giant): (HashMap<R::Element, usize>, _) =
            (powers.zip(0..stride).collect(), field.power(root, &(order - stride)));
        let logarithm = |value: &R::Element| {
            let mut value = value.clone();
            for step in 0..=u64::try_from(order / stride).unwrap_or(u64::MAX) {
                if let Some(&baby) = babies.get(&value) {
                    return Ok((UBig::from(step) * stride + baby) % order);
                } else if step % (1 << 16) == 0 {
                    (self.pulse)()?;
                }
                value = field.mul(&value, &giant);
            }
            Err(Error::internal("a power residue that is no root of unity"))
        };
        values.iter().map(logarithm).collect()
    }

    /// The n coordinates of α ↦ (αᵉ − 1)/ℓ modulo ℓ, where e kills the units modulo ℓ.
    fn use_schirokauer_maps(&mut self) -> Result<(), Error> {
        let (integers, field) = (self.ideals.integers, self.exponents.clone());
        let is_below_s = u64::try_from(&field.0).is_ok_and(|short| !self.ideals.above(short).is_empty());
        let divides = |number: &UBig| (number % &field.0).is_zero();
        let is_denominator = divides(&integers.basis.denominator)
            || self.relations.iter().any(|relation| divides(&relation.denominator));
        let Some(reduced) = self.is_regular(&field)?.filter(|_| !is_below_s && !is_denominator) else {
            return Ok(());
        };
        let degrees = Polynomials(&field).distinct_degree_parts(reduced, usize::MAX)?;
        let sizes = degrees.iter().map(|(_, degree)| field.0.pow(*degree) - 1_u8);
        let exponent = sizes.fold(UBig::ONE, |multiple, size| &size / (&size).gcd(&multiple) * multiple);

        let squared = Residues(field.0.sqr());
        let ring = Polynomials(&squared);
        let (monic, scale) =
            (ring.residue(&integers.monic), squared.invert(&(&integers.basis.denominator % &squared.0))?);
        let mut values = Vec::new();
        for Relation { numerator, denominator, .. } in self.relations {
            let scale = squared.mul(&scale, &squared.invert(&(denominator % &squared.0))?);
            values
                .push(ring.scaled(ring.residue(&combination(numerator, &integers.basis.numerators)), &scale));
        }
        let image = |exponents: &Vec<UBig>| {
            (self.pulse)()?;
            let product =
                product_of_powers(&values, exponents, &ring.one(), |a, b| ring.mul_mod(a, b, &monic));
            let mut image = ring.sub(ring.power_mod(&product, &exponent, &monic), &ring.one());
            if !image.iter().all(divides) {
                return Err(Error::internal("an element that is no unit modulo a prime"));
            }
            image.resize(integers.degree(), UBig::ZERO);
            Ok(image.into_iter().map(|coordinate| coordinate / &field.0).collect())
        };
        let images: Vec<Vec<UBig>> = self.products.par_iter().map(image).collect::<Result<_, Error>>()?;
        for coordinate in 0..integers.degree() {
            let on_products: Vec<UBig> = images.iter().map(|image| image[coordinate].clone()).collect();
            self.take(self.in_hand.iter().map(|element| field.dot(element, &on_products)).collect())?;
        }
        Ok(())
    }
}

/// Π baseᵢ^exponentᵢ, by Pippenger's buckets: a few bits of every exponent at a time.
fn product_of_powers<T: Clone>(bases: &[T], exponents: &[UBig], one: &T, times: impl Fn(&T, &T) -> T) -> T {
    let bits = exponents.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let width = (bases.len().max(8).ilog2() as usize - 2).min(bits.max(1));
    let mut product = one.clone();
    for start in (0..bits).step_by(width).rev() {
        let mut buckets = vec![one.clone(); 1 << width];
        for (base, exponent) in bases.iter().zip(exponents) {
            let digit = match u64::try_from(exponent) {
                Ok(short) => short.checked_shr(start as u32).unwrap_or(0) as usize % buckets.len(),
                Err(_) => (exponent >> start) % buckets.len(),
            };
            if digit > 0 {
                buckets[digit] = times(&buckets[digit], base);
            }
        }
        product = (0..width).fold(product, |product, _| times(&product, &product));
        // Bucket d enters d of these running products.
        let mut running = one.clone();
        for bucket in buckets[1..].iter().rev() {
            running = times(&running, bucket);
            product = times(&product, &running);
        }
    }
    product
}
