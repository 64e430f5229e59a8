//! Establishes a polynomial for each cyclic subfield, and labels its roots modulo primes in one way for all of them.
//!
//! An element g acts on the factor j by σⱼ to the power gⱼ. For a character χ of order n, let α be the sum of Π g(θⱼ) over the
//! kernel of χ, where only the factors that χ involves take part. Then g(α) depends only on its *label* n·χ(g).

use std::ops::Range;

use classbound_arith::cyclotomic::Cyclotomic;
use classbound_arith::integer::Remainders;
use classbound_arith::modular::{Polynomials, Ring, Word};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, ErrorKind, Phase, Polynomial, Watch};
use classbound_field::{Kernel, RootCounter};
use classbound_sieve::primes_between;
use dashu_base::BitTest;
use dashu_int::UBig;

use super::characters::{Characters, Tuple};
use super::{Factor, Given};

/// In a higher degree, the lists of characters and subfields would not fit in memory.
pub(super) const LARGEST_DEGREE: usize = 1 << 14;
/// The coefficients of a polynomial are put together from their residues modulo primes above this.
pub(super) const LARGE_PRIME: u64 = 1 << 32;
/// The kernel that counts roots takes no larger prime.
const LAST_PRIME: u64 = 1 << 37;
/// Split primes are sought in ranges whose length lies between these two.
const SHORTEST_WINDOW: u64 = 1 << 14;
const LONGEST_WINDOW: u64 = 1 << 21;

/// The product of the algebras of some polynomials. The [`Family`](super::Family) proves that it is a field.
pub struct Compositum {
    pub(super) factors: Vec<Factor>,
    pub(super) characters: Characters,
    /// Each cyclotomic polynomial, with the places of its factors.
    pub(super) cyclotomic: Vec<(Cyclotomic, Range<usize>)>,
    polynomials: Vec<Polynomial>,
}

/// A prime ideal of degree 1, by the labelled roots of each factor.
pub(super) struct Roots {
    pub field: Word,
    roots: Vec<Vec<u64>>,
}

impl Roots {
    /// The residues of the conjugates of a character's α, by their labels.
    pub fn conjugates(&self, characters: &Characters, character: &[usize]) -> Vec<u64> {
        let (field, order) = (self.field, characters.order_of(character));
        let mut sums = vec![0; order];
        sums[0] = 1;
        for (roots, step) in self.roots.iter().zip(characters.steps(character)).filter(|&(_, step)| step != 0)
        {
            let mut next = vec![0; order];
            for (label, sum) in sums.iter().enumerate().filter(|&(_, &sum)| sum != 0) {
                for (exponent, root) in roots.iter().enumerate() {
                    let target = &mut next[(label + exponent * step) % order];
                    *target = field.add(target, &field.mul(sum, root));
                }
            }
            sums = next;
        }
        sums
    }
}

impl Compositum {
    pub fn new(given: Vec<Given>, watch: Watch<'_>) -> Result<Self, Error> {
        let (mut factors, mut cyclotomic) = (Vec::new(), Vec::new());
        for part in given {
            cyclotomic.extend(
                part.cyclotomic.map(|field| (field, factors.len()..factors.len() + part.factors.len())),
            );
            factors.extend(part.factors);
        }
        let orders: Vec<usize> = factors.iter().map(Factor::degree).collect();
        if orders.iter().fold(1_usize, |degree, &order| degree.saturating_mul(order)) > LARGEST_DEGREE {
            return Err(Error::limit(format!(
                "the class group by subfields is limited to degree {LARGEST_DEGREE}"
            )));
        }
        let characters = Characters::new(orders);
        if characters.noncyclic_primes().is_empty() {
            return Err(Error::new(
                ErrorKind::Argument,
                "the field is cyclic, so its subfields do not give its class group",
            ));
        }

        let mut compositum = Self { factors, characters, cyclotomic, polynomials: Vec::new() };
        let alone: Vec<Vec<Tuple>> =
            compositum.characters.cyclic.iter().map(|character| vec![character.clone()]).collect();
        compositum.polynomials = compositum.polynomials_of(&alone, watch)?;
        Ok(compositum)
    }

    pub fn degree(&self) -> usize {
        self.characters.count()
    }

    /// Each cyclic subfield: a character, and the polynomial of its α.
    pub fn subfields(&self) -> impl ExactSizeIterator<Item = (&[usize], &Polynomial)> {
        self.characters.cyclic.iter().map(Vec::as_slice).zip(&self.polynomials)
    }

    /// 2 to this power exceeds each coefficient of the polynomial for these characters.
    fn coefficient_bits(&self, characters: &[Tuple]) -> usize {
        let of_alpha = |character: &Tuple| {
            let involved = self.factors.iter().zip(character).filter(|&(_, &entry)| entry != 0);
            involved.map(|(factor, _)| UBig::from(factor.degree()) << factor.root_bits()).product::<UBig>()
        };
        let root_size: UBig = characters.iter().map(of_alpha).sum();
        let degree: usize = characters.iter().map(|character| self.characters.order_of(character)).product();
        degree * (root_size + 1_u8).bit_len()
    }

    /// For each list of independent characters, the polynomial whose roots are the sums of one conjugate of each α.
    pub(super) fn polynomials_of(
        &self,
        lists: &[Vec<Tuple>],
        watch: Watch<'_>,
    ) -> Result<Vec<Polynomial>, Error> {
        let most_bits = lists.iter().map(|list| self.coefficient_bits(list)).max().unwrap_or(0);
        let splits = self.splits(LARGE_PRIME, 1, most_bits / LARGE_PRIME.ilog2() as usize + 2, watch)?;

        let polynomial = |list: &Vec<Tuple>| {
            watch.pulse(Phase::Subfields)?;
            let degree: usize = list.iter().map(|character| self.characters.order_of(character)).product();
            let (mut known, bits) = (Remainders::new(degree + 1), self.coefficient_bits(list));
            for split in &splits {
                if known.modulus.bit_len() <= bits + 1 {
                    known.learn(split.field.0, &self.residues_of_polynomial(split, list));
                }
            }
            Polynomial::new(known.nearest_to_zero())
        };
        lists.iter().try_par_map(polynomial)
    }

    fn residues_of_polynomial(&self, split: &Roots, characters: &[Tuple]) -> Vec<u64> {
        let (field, mut roots) = (split.field, vec![0]);
        for character in characters {
            let conjugates = split.conjugates(&self.characters, character);
            roots = roots
                .iter()
                .flat_map(|sum| conjugates.iter().map(move |term| field.add(sum, term)))
                .collect();
        }
        let ring = Polynomials(&field);
        roots.iter().fold(ring.one(), |product, root| ring.mul(&product, &[field.sub(&0, root), 1]))
    }

    /// `None` unless this prime splits in every factor.
    pub(super) fn split(&self, prime: u64) -> Option<Roots> {
        let roots = self.factors.iter().map(|factor| factor.labelled_roots(Word(prime)));
        Some(Roots { field: Word(prime), roots: roots.collect::<Option<_>>()? })
    }

    /// The first so many primes after a number that split, and are 1 modulo `modulus`.
    pub(super) fn splits(
        &self,
        mut after: u64,
        modulus: u64,
        count: usize,
        watch: Watch<'_>,
    ) -> Result<Vec<Roots>, Error> {
        let counter = |factor: &Factor| RootCounter::general(factor.field.polynomial(), Kernel::fastest());
        let counters: Vec<RootCounter> = self.factors.iter().map(counter).collect();
        // About one number in twenty is a prime.
        let window = (4 * (self.degree() * count) as u64).clamp(SHORTEST_WINDOW, LONGEST_WINDOW);

        let mut splits = Vec::new();
        while splits.len() < count {
            watch.pulse(Phase::Subfields)?;
            if after + window > LAST_PRIME {
                return Err(Error::limit("too few primes split in this field"));
            }
            let mut primes = primes_between(after, after + window);
            primes.retain(|prime| (prime - 1).is_multiple_of(modulus));
            for counter in &counters {
                let mut roots = counter.count(&primes, &primes).into_iter();
                primes.retain(|_| roots.next() != Some(0));
            }
            splits
                .extend(primes.into_iter().filter_map(|prime| self.split(prime)).take(count - splits.len()));
            after += window;
        }
        Ok(splits)
    }
}
