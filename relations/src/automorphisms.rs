//! Finds the automorphisms of any field, and the conjugates of an element.
//!
//! Modulo a high power of an ideal of degree 1, an automorphism sends the generator y to another root of its polynomial. That image is as short
//! as y, so it is the element nearest to zero with this residue.

use classbound_arith::integer::word;
use classbound_arith::lanes::roots_modulo;
use classbound_arith::matrix::{Rows, combination, inverse};
use classbound_arith::modular::{Polynomials, Quotient, Residues, Ring, Word};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_check::{Automorphisms, Ideal};
use classbound_field::integers::{Element, Fraction, Integers};
use classbound_sieve::{is_prime, small_primes};
use dashu_base::{BitTest, DivEuclid, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::units::Twisted;

/// Smaller primes often divide the discriminant.
const FIRST_PRIME: usize = 170;
/// The roots are counted at so many primes that have any.
const COUNTED_PRIMES: usize = 12;
/// The lattice is first this many bits longer than y in each direction. Each further try doubles that.
const FIRST_MARGIN_BITS: f64 = 4.0;
const TRIES: i32 = 3;
/// So many primes from here on are tried for their automorphisms. They exceed the coordinates of any short element.
const FROBENIUS_TRIES: usize = 40;
const FROBENIUS_PRIMES: u64 = 1 << 40;

/// A multiple of the number of automorphisms, which permute the roots at each prime. With it, the prime that has the fewest, and those.
fn fewest_roots(integers: &Integers) -> (usize, u64, Vec<u64>) {
    let monic = &integers.presentation().monic;
    let (mut multiple, mut counted) = (integers.degree(), 0);
    let mut best = (0, Vec::new());
    for primes in small_primes()[FIRST_PRIME..].chunks(64) {
        for roots in roots_modulo(monic, primes).chunk_by(|a, b| a.0 == b.0) {
            let prime = primes[roots[0].0 as usize];
            let is_simple =
                |root: &(u32, u64)| slope(&Residues(prime.into()), monic, &root.1.into()) != UBig::ZERO;
            if integers.presentation().basis.denominator.clone() % prime != 0 && roots.iter().all(is_simple) {
                multiple = word::gcd(multiple as u64, roots.len() as u64) as usize;
                counted += 1;
                if best.1.is_empty() || roots.len() < best.1.len() {
                    best = (prime, roots.iter().map(|root| root.1).collect());
                }
            }
        }
        if multiple == 1 || counted >= COUNTED_PRIMES {
            break;
        }
    }
    (if counted == 0 { 1 } else { multiple }, best.0, best.1)
}

pub(crate) fn value(ring: &Residues, polynomial: &[UBig], point: &UBig) -> UBig {
    polynomial.iter().rev().fold(UBig::ZERO, |sum, coefficient| ring.add(&ring.mul(&sum, point), coefficient))
}

fn slope(ring: &Residues, monic: &[IBig], point: &UBig) -> UBig {
    let polynomials = Polynomials(ring);
    value(ring, &polynomials.derivative(&polynomials.residue(monic)), point)
}

/// A simple root modulo a prime, lifted to this power of it by Newton's method.
pub(crate) fn lifted(ring: &Residues, monic: &[IBig], root: u64) -> Result<UBig, Error> {
    let residues = Polynomials(ring).residue(monic);
    let mut root = UBig::from(root);
    loop {
        let error = value(ring, &residues, &root);
        if error.is_zero() {
            return Ok(root);
        }
        root = ring.sub(&root, &ring.mul(&error, &ring.invert(&slope(ring, monic, &root))?));
    }
}

/// For each root, a short element that is congruent to it where y is congruent to the first.
fn short_images(
    integers: &Integers,
    modulus: UBig,
    roots: &[u64],
    watch: Watch<'_>,
) -> Result<Vec<Element>, Error> {
    let presentation = integers.presentation();
    let ring = Residues(modulus);
    let roots: Vec<UBig> = roots.iter().try_par_map(|&root| lifted(&ring, &presentation.monic, root))?;

    let vanishing = combination(&[-roots[0].as_ibig(), IBig::ONE], &presentation.powers);
    let generators: [Fraction; 2] = [integers.integer(ring.0.clone().into()).into(), vanishing.into()];
    let (real_places, complex_places) = integers.field().signature();
    let twist = vec![0.0; real_places + complex_places];
    let basis = Twisted::new(integers, &Ideal::generated(integers, &generators)?, &twist, watch)?.elements;

    // Babai's rounding. The first row of the inverse holds the coordinates of 1.
    let (adjugate, determinant) = inverse(&basis).ok_or_else(|| Error::internal("a dependent basis"))?;
    let size = IBig::from((&determinant).unsigned_abs());
    let image = |root: &UBig| {
        let nearest = |entry: &IBig| -(entry * root * determinant.signum() + (&size >> 1)).div_euclid(&size);
        let mut image = combination(&adjugate[0].iter().map(nearest).collect::<Vec<_>>(), &basis);
        image[0] += root;
        image
    };
    Ok(roots.iter().map(image).collect())
}

/// The images of y under some of Frobenius's automorphisms. In an abelian field, each is the p-th power of y modulo p.
fn powers_of_root(integers: &Integers) -> impl Iterator<Item = Element> {
    let presentation = integers.presentation();
    let primes = (FROBENIUS_PRIMES..).filter(|&number| is_prime(number)).take(FROBENIUS_TRIES);
    primes.map(|prime| {
        let field = Word(prime);
        let ring = Polynomials(&field);
        let power = ring.power_mod(&ring.x(), &prime.into(), &ring.residue(&presentation.monic));
        let coordinate = |place: usize| {
            let column = Vec::from_iter(
                presentation.powers.iter().take(power.len()).map(|row| field.residue(&row[place])),
            );
            field.lift(&field.dot(&column, &power))
        };
        (0..integers.degree()).map(coordinate).collect()
    })
}

/// Calls `offer` with likely images of y, until it says that it has so many automorphisms that there can be no more.
fn search(
    integers: &Integers,
    watch: Watch<'_>,
    mut offer: impl FnMut(&Element) -> usize,
) -> Result<(), Error> {
    let length_bits = |element: &Element| {
        libm::log2(integers.embeddings().rough(element).iter().map(|value| value * value).sum::<f64>()) / 2.0
    };
    let (multiple, prime, roots) = fewest_roots(integers);
    if multiple == 1 {
        return Ok(());
    }
    let own_bits = length_bits(&integers.presentation().powers[1]);
    let is_likely = |image: &Element| (length_bits(image) - own_bits).abs() < 1e-3;

    let degree = integers.degree();
    if multiple == degree
        && powers_of_root(integers).take_while(is_likely).any(|image| 2 * offer(&image) > multiple)
    {
        return Ok(());
    }
    for doublings in 0..TRIES {
        let bits = degree as f64 * (own_bits + FIRST_MARGIN_BITS * 2_f64.powi(doublings))
            - integers.discriminant().bit_len() as f64 / 2.0;
        let exponent = (bits / libm::log2(prime as f64)).max(1.0).ceil() as usize;
        for image in short_images(integers, UBig::from(prime).pow(exponent), &roots, watch)? {
            watch.pulse(Phase::Order)?;
            if is_likely(&image) && 2 * offer(&image) > multiple {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Nearly always, all that the field has.
pub fn automorphisms(integers: &Integers, watch: Watch<'_>) -> Result<Automorphisms, Error> {
    let (mut found, conjugates) = (Automorphisms::identity(integers), Conjugates::find(integers, watch)?);
    if conjugates.count() > 1 {
        for image in conjugates.of(&integers.presentation().powers[1]) {
            watch.pulse(Phase::Order)?;
            found.offer(integers, &image);
        }
    }
    Ok(found)
}

/// The images of the basis under each automorphism that keeps the order.
pub struct Conjugates(Vec<Rows>);

/// The images of the basis, if an automorphism that keeps the order takes y to this element.
fn images_of_basis(integers: &Integers, image: &Element) -> Option<Rows> {
    let (mut checked, basis) = (Automorphisms::identity(integers), &integers.presentation().basis);
    let powers = checked.offer(integers, image).then(|| &checked.powers()[1])?;
    let exactly = |entry: IBig| {
        let (quotient, rest) = entry.div_rem(&basis.denominator);
        rest.is_zero().then_some(quotient)
    };
    let rows = basis
        .numerators
        .iter()
        .par_map(|numerator| combination(numerator, powers).into_iter().map(exactly).collect());
    rows.into_iter().collect::<Option<_>>().map(Rows::new)
}

impl Conjugates {
    /// Only generators of the group are checked. The others are their products.
    pub fn find(integers: &Integers, watch: Watch<'_>) -> Result<Self, Error> {
        let (mut all, mut generators) = (vec![Rows::new(integers.basis_elements())], Vec::new());
        let mut images: Vec<Element> = Vec::from_iter(integers.presentation().powers.get(1).cloned());
        search(integers, watch, |image| {
            generators.extend((!images.contains(image)).then(|| images_of_basis(integers, image)).flatten());
            let mut place = 0;
            while place < all.len() {
                for generator in &generators {
                    let image = generator.combination(&images[place]);
                    if !images.contains(&image) {
                        images.push(image);
                        all.push(Rows::new(
                            all[place].all().iter().map(|row| generator.combination(row)).collect(),
                        ));
                    }
                }
                place += 1;
            }
            all.len()
        })?;
        Ok(Self(all.split_off(1)))
    }

    /// With the identity.
    pub fn count(&self) -> usize {
        self.0.len() + 1
    }

    pub fn commute(&self, integers: &Integers) -> bool {
        let images: Vec<Element> = self.of(&integers.presentation().powers[1]).collect();
        (0..images.len())
            .all(|g| (0..g).all(|h| self.0[g].combination(&images[h]) == self.0[h].combination(&images[g])))
    }

    /// That under one automorphism. The identity is at the place 0.
    pub fn image(&self, place: usize, element: &[IBig]) -> Element {
        if place == 0 { element.to_vec() } else { self.0[place - 1].combination(element) }
    }

    /// Those under the other automorphisms.
    pub fn of(&self, element: &[IBig]) -> impl Iterator<Item = Element> {
        self.0.iter().map(move |images| images.combination(element))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use classbound_field::{Field, Settings};

    use super::*;

    #[test]
    fn it_finds_as_many_as_nfgaloisconj() {
        let fields = [
            ("x^3 - 2", 1),
            ("x^2 + 1000003", 2),
            ("x^4 - 2", 2),
            ("x^6 + 108", 6),
            ("x^8 - 72*x^6 + 180*x^4 - 144*x^2 + 36", 8),
            ("x^9 - 3*x^3 - 1001", 1),
            ("x^12 - 7", 2),
            ("polcyclo(35)", 24),
        ];
        for (text, count) in fields {
            let field =
                Arc::new(Field::new(classbound_field::parse(text).unwrap(), &Settings::default()).unwrap());
            let integers = Integers::new(&field, Watch::default()).unwrap();
            let mut found = automorphisms(&integers, Watch::default()).unwrap();
            assert_eq!(found.powers().len(), count, "{text}");
            assert!(!found.offer(&integers, &integers.integer(IBig::ONE)));
        }
    }
}
