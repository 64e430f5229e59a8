//! Finds the Galois group of a small polynomial, as permutations of its roots modulo a prime that splits.
//!
//! The orbit of a list of roots grows by one root at a time. Each list gets a number that tells it from the others, and the factors of the polynomial
//! of those numbers are the orbits. The orbits of single roots, of pairs and of triples rule out most lists beforehand.

use std::collections::{HashMap, HashSet};

use classbound_arith::integer::word::gcd;
use classbound_arith::modular::{Polynomials, Quotient, Residues, Ring, Word};
use classbound_arith::parallel::Parallel;
use classbound_arith::polynomial::{monic, resultant, root_bits};
use classbound_arith::random::Places;
use classbound_arith::{Error, ErrorKind, Polynomial, Watch};
use classbound_check::galois::{LARGEST_DEGREE, Numerator};
use classbound_field::proper_factor;
use classbound_sieve::small_primes;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::SplitPrimes;
use super::orbit::{Orbit, bits_for, ring_for, with_roots};
use crate::automorphisms::lifted;

const LARGEST_SMALL_DEGREE: usize = 16;
/// The orders of Frobenius at so many primes give a first lower bound.
const PRIMES_FOR_A_BOUND: usize = 100;
/// Where more lists than this are left, the orbits of the pairs are worth finding, and then those of the triples.
const FEW_LISTS: usize = 130;
const MOST_LISTS: usize = 1024;

/// Places of roots.
type List = Vec<usize>;

fn lcm(a: usize, b: usize) -> usize {
    a / gcd(a as u64, b as u64) as usize * b
}

/// Refuses a group whose order is a multiple of this.
fn require_order(divisor: usize) -> Result<(), Error> {
    let refusal = || {
        Error::limit(format!(
            "a splitting field is limited to degree {LARGEST_DEGREE}, and this one has degree {divisor} at least"
        ))
    };
    (divisor <= LARGEST_DEGREE).then_some(()).ok_or_else(refusal)
}

/// The least common multiple of the degrees of the factors modulo some primes.
fn exponent_of_group(monic: &[IBig], discriminant: &UBig) -> Result<usize, Error> {
    let mut multiple = 1;
    for &prime in small_primes().iter().filter(|&&prime| discriminant % prime != 0).take(PRIMES_FOR_A_BOUND) {
        let ring = Polynomials(&Word(prime));
        multiple = ring
            .distinct_degree_parts(ring.residue(monic), monic.len())?
            .iter()
            .fold(multiple, |multiple, part| lcm(multiple, part.1));
    }
    Ok(multiple)
}

struct Roots<'a> {
    monic: &'a [IBig],
    prime: u64,
    residues: Vec<u64>,
    /// The number of the orbit of each single root, and of each ordered pair and each sorted triple once those are known.
    colours: HashMap<List, usize>,
    watch: Watch<'a>,
}

/// A number for each list: a sum with these weights, or without weights the product of the roots plus `shift`.
struct Form {
    weights: Vec<i64>,
    shift: u64,
}

impl Form {
    fn value<R: Quotient>(&self, ring: &R, roots: &[R::Element], list: &[usize]) -> R::Element {
        if self.weights.is_empty() {
            return list.iter().fold(ring.small(1), |product, &place| {
                ring.mul(&product, &ring.add(&roots[place], &ring.small(self.shift)))
            });
        }
        let terms = list
            .iter()
            .zip(&self.weights)
            .map(|(&place, &weight)| ring.mul(&roots[place], &ring.short_residue(weight)));
        terms.fold(ring.small(0), |sum, term| ring.add(&sum, &term))
    }

    fn bits(&self, root_bits: usize, length: usize) -> usize {
        match self.weights.iter().map(|weight| weight.unsigned_abs()).sum::<u64>() {
            0 => length * (root_bits.max(self.shift.bit_len()) + 1),
            weight => root_bits + weight.bit_len(),
        }
    }
}

impl Roots<'_> {
    fn lifted(&self, bits: usize) -> Result<(Residues, Vec<UBig>), Error> {
        let ring = ring_for(self.prime, bits);
        let roots = self.residues.iter().try_par_map(|&root| lifted(&ring, self.monic, root))?;
        Ok((ring, roots))
    }

    /// A small form that tells these lists apart. It is symmetric unless they are ordered.
    fn form_for(&self, lists: &[List], are_ordered: bool) -> Form {
        let mut random = fastrand::Rng::with_seed(0);
        let mut form = |turn: usize| {
            let weight = |place: usize| {
                (random.place_in(0..1 + turn / 4) as i64 + 1) * if place.is_multiple_of(2) { 1 } else { -1 }
            };
            Form {
                weights: (0..if are_ordered { lists[0].len() } else { 0 }).map(weight).collect(),
                shift: turn as u64,
            }
        };
        let separates = |form: &Form| {
            HashSet::<u64>::from_iter(
                lists.iter().map(|list| form.value(&Word(self.prime), &self.residues, list)),
            )
            .len()
                == lists.len()
        };
        (0..).map(&mut form).find(separates).unwrap_or_else(|| form(0))
    }

    /// The orbits among some lists that the group permutes. Unless it `wants_all`, only that of the first list is given.
    fn orbits(&self, lists: Vec<List>, are_ordered: bool, wants_all: bool) -> Result<Vec<Vec<List>>, Error> {
        let form = self.form_for(&lists, are_ordered);
        let (ring, roots) =
            self.lifted(lists.len() * (form.bits(root_bits(self.monic), lists[0].len()) + 1))?;
        let field = Word(self.prime);

        let (mut pending, mut orbits) = (vec![lists], Vec::new());
        while let Some(lists) = pending.pop() {
            let values: Vec<UBig> = lists.iter().map(|list| form.value(&ring, &roots, list)).collect();
            let polynomial = Polynomial::new(Polynomials(&ring).lift(&with_roots(&ring, &values)))?;
            let Some(factor) = proper_factor(&polynomial, self.watch)? else {
                require_order(lists.len())?;
                orbits.push(lists);
                continue;
            };
            let factor = Polynomials(&field).residue(factor.coefficients());
            let is_root = |list: &List| {
                let value = form.value(&field, &self.residues, list);
                factor
                    .iter()
                    .rev()
                    .fold(0, |sum, coefficient| field.add(&field.mul(&sum, &value), coefficient))
                    == 0
            };
            let side = is_root(&lists[0]);
            let (with_first, others): (Vec<List>, Vec<List>) =
                lists.into_iter().partition(|list| is_root(list) == side);
            pending.extend(wants_all.then_some(others).into_iter().chain([with_first]));
        }
        Ok(orbits)
    }

    /// The orbits of the lists of this length, beside those of the shorter ones.
    fn colour(&mut self, length: usize) -> Result<(), Error> {
        let mut lists = vec![List::new()];
        for _ in 0..length {
            let may_follow = |list: &List, next: usize| {
                if length == 3 { list.last() < Some(&next) } else { !list.contains(&next) }
            };
            let longer = |list: &List| {
                Vec::from_iter(
                    (0..self.residues.len())
                        .filter(|&next| may_follow(list, next))
                        .map(|next| [list, &[next][..]].concat()),
                )
            };
            lists = lists.iter().flat_map(longer).collect();
        }
        for (number, orbit) in self.orbits(lists, length < 3, true)?.into_iter().enumerate() {
            self.colours.extend(orbit.into_iter().map(|list| (list, number)));
        }
        Ok(())
    }

    /// What is known of how one more root stands to a list.
    fn pattern(&self, list: &[usize], next: usize) -> Vec<Option<&usize>> {
        let triples =
            (0..list.len()).flat_map(|i| (0..i).map(move |j| [list[i], list[j], next])).map(|mut triple| {
                triple.sort_unstable();
                triple.to_vec()
            });
        list.iter()
            .map(|&place| vec![place, next])
            .chain([vec![next]])
            .chain(triples)
            .map(|key| self.colours.get(&key))
            .collect()
    }

    /// The longer lists that look like the first one with a well chosen root. That list comes first.
    fn extended(&self, orbit: &[List]) -> Vec<List> {
        let alike = |list: &List, model: usize| {
            let wanted = self.pattern(&orbit[0], model);
            Vec::from_iter(
                (0..self.residues.len())
                    .filter(|next| !list.contains(next) && self.pattern(list, *next) == wanted),
            )
        };
        let open = (0..self.residues.len()).filter(|next| !orbit[0].contains(next));
        let model = open.min_by_key(|&model| alike(&orbit[0], model).len()).unwrap_or_default();
        orbit
            .iter()
            .flat_map(|list| alike(list, model).into_iter().map(move |next| [list, &[next][..]].concat()))
            .collect()
    }

    /// The images of one list of all the roots, and the places in it of those that have made the orbit grow.
    fn group(&mut self) -> Result<(Vec<List>, List), Error> {
        let (mut orbit, mut base, mut coloured) = (vec![List::new()], List::new(), 1);
        self.colour(1)?;
        while orbit[0].len() < self.residues.len() {
            let (lists, length) = (self.extended(&orbit), orbit[0].len());
            let is_open = lists.len() > orbit.len();
            if is_open && lists.len() > FEW_LISTS && coloured < 3.min(length + 1) {
                coloured += 1;
                self.colour(coloured)?;
                continue;
            } else if lists.len() > MOST_LISTS {
                return Err(Error::limit(format!(
                    "the Galois group has order {} at least, and is too costly to find",
                    orbit.len()
                )));
            }
            // An orbit of the colours is known to be one. So is one with a single way to go on.
            let is_known = !is_open || length == 0 || length == 1 && coloured >= 2;
            let longer = if is_known { lists } else { self.orbit_of_first(lists, &base)? };
            base.extend((longer.len() > orbit.len()).then_some(length));
            orbit = longer;
        }
        Ok((orbit, base))
    }

    /// The roots outside the base follow from those in it, so they take no part in the form.
    fn orbit_of_first(&self, mut lists: Vec<List>, base: &[usize]) -> Result<Vec<List>, Error> {
        let short =
            |list: &List| List::from_iter(base.iter().map(|&place| list[place]).chain(list.last().copied()));
        let orbit =
            HashSet::<List>::from_iter(self.orbits(lists.iter().map(short).collect(), true, false)?.concat());
        lists.retain(|list| orbit.contains(&short(list)));
        Ok(lists)
    }
}

/// The splitting field, a root of each factor in it, and the discriminant of the monic polynomial.
pub(super) fn orbit_of(
    polynomial: &Polynomial,
    watch: Watch<'_>,
) -> Result<(Orbit, Vec<Numerator>, UBig), Error> {
    if polynomial.degree() > LARGEST_SMALL_DEGREE {
        return Err(Error::limit(format!(
            "a splitting field is taken of a polynomial of degree up to {LARGEST_SMALL_DEGREE}"
        )));
    }
    let monic = &monic(polynomial.coefficients());
    let derivative: Vec<IBig> =
        monic.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient * power).collect();
    let discriminant = resultant(monic, &derivative).unsigned_abs();
    if discriminant.is_zero() {
        return Err(Error::new(
            ErrorKind::Argument,
            "the polynomial of a splitting field must have no repeated factor",
        ));
    }
    require_order(exponent_of_group(monic, &discriminant)?)?;
    let (prime, _) = SplitPrimes::first_of(polynomial, watch)?.ok_or_else(|| {
        Error::limit(format!("a splitting field is limited to degree {LARGEST_DEGREE}, and in this one no prime splits among some 10,000"))
    })?;

    let field = Word(prime);
    let factors = Polynomials(&field).equal_degree_factors(Polynomials(&field).residue(monic), 1)?;
    let residues = factors.iter().map(|factor| field.sub(&0, &factor[0])).collect();
    let mut roots = Roots { monic, prime, residues, colours: HashMap::new(), watch };
    let (lists, base) = roots.group()?;

    // The automorphism g takes the root at each place of the first list to that in its own.
    let bases: Vec<List> = lists.iter().map(|list| base.iter().map(|&place| list[place]).collect()).collect();
    let numbers: HashMap<&List, usize> = bases.iter().zip(0..).collect();
    let place_of = |root: usize| lists[0].iter().position(|&own| own == root).unwrap_or_default();
    let product =
        |g: &List, h: &List| numbers.get(&List::from_iter(h.iter().map(|&root| g[place_of(root)]))).copied();
    let table: Option<_> = lists.iter().map(|g| bases.iter().map(|h| product(g, h)).collect()).collect();
    let table = table.ok_or_else(|| Error::internal("permutations that are no group"))?;

    let form = roots.form_for(&bases, true);
    let (ring, values) =
        roots.lifted(bits_for(lists.len(), form.bits(root_bits(monic), base.len())) + root_bits(monic))?;
    let conjugates = bases.iter().map(|list| form.value(&ring, &values, list)).collect();
    let orbit = Orbit::new(prime, ring, conjugates, table);

    let mut seen = HashSet::new();
    let firsts = (0..values.len()).filter(|&place| seen.insert(roots.colours.get(&lists[0][place..=place])));
    let numerators = firsts.map(|place| orbit.numerator(|g| &values[lists[g][place]])).collect();
    Ok((orbit, numerators, discriminant))
}
