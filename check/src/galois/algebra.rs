//! Establishes the group of some automorphisms of `Q[x]/(P)`, and how it acts on the roots modulo a prime.
//!
//! At a prime ideal where θ has the residue r, let r_g be that of g(θ). If h(θ) = σ(θ), then r_(gh) = σ(r_g).

use std::collections::{HashMap, HashSet};

use classbound_arith::modular::{Polynomials, Ring, Word};
use classbound_arith::polynomial::monic;
use classbound_arith::{Error, Polynomial, Watch};
use classbound_sieve::is_prime;
use dashu_int::IBig;

use super::Numerator;
use super::roots::Modulus;
use crate::subfields::refused;

pub const LARGEST_DEGREE: usize = 256;
/// Each generator at least doubles a group.
const MOST_GENERATORS: usize = LARGEST_DEGREE.ilog2() as usize;

/// The group acts regularly on the roots of P. So P is irreducible, or a product of the polynomials of isomorphic Galois fields.
#[derive(Clone)]
pub struct Algebra {
    modulus: Modulus,
    generators: Vec<Numerator>,
    /// Each element but the first, as an earlier one times a generator.
    tree: Vec<(usize, usize)>,
    /// The products g·h.
    pub(super) table: Vec<Vec<usize>>,
    /// At the first prime.
    point: Point,
}

/// The distinct residues r_g at one prime.
#[derive(Clone)]
pub(super) struct Point {
    pub field: Word,
    roots: Vec<u64>,
    /// 1/P′(r_g).
    scales: Vec<u64>,
}

fn value(field: Word, polynomial: &[u64], point: u64) -> u64 {
    polynomial.iter().rev().fold(0, |sum, coefficient| field.add(&field.mul(&sum, &point), coefficient))
}

impl Point {
    /// The residue of g(x) for each of some automorphisms g.
    pub fn conjugates(&self, numerator: &[IBig], automorphisms: impl Iterator<Item = usize>) -> Vec<u64> {
        let residues = Polynomials(&self.field).residue(numerator);
        automorphisms
            .map(|g| self.field.mul(&value(self.field, &residues, self.roots[g]), &self.scales[g]))
            .collect()
    }
}

/// The generators modulo a prime.
struct Substitutions {
    field: Word,
    derivative: Vec<u64>,
    numerators: Vec<Vec<u64>>,
}

impl Substitutions {
    /// `None` unless these are a prime and a root of P.
    fn new(modulus: &Modulus, generators: &[Numerator], (prime, root): (u64, u64)) -> Option<Self> {
        let field = Some(Word(prime)).filter(|_| root < prime && prime < Word::LIMIT && is_prime(prime))?;
        let ring = Polynomials(&field);
        (value(field, &ring.residue(&modulus.monic), root) == 0).then(|| Self {
            field,
            derivative: ring.residue(&modulus.derivative),
            numerators: generators.iter().map(|generator| ring.residue(generator)).collect(),
        })
    }

    /// `None` at a repeated root.
    fn scale(&self, root: u64) -> Option<u64> {
        self.field.invert(&Some(value(self.field, &self.derivative, root)).filter(|&slope| slope != 0)?).ok()
    }

    fn image(&self, generator: usize, root: u64) -> Option<u64> {
        Some(self.field.mul(&value(self.field, &self.numerators[generator], root), &self.scale(root)?))
    }

    fn point(&self, roots: Vec<u64>) -> Option<Point> {
        let scales = roots.iter().map(|&root| self.scale(root)).collect::<Option<_>>()?;
        (HashSet::<&u64>::from_iter(&roots).len() == roots.len()).then_some(Point {
            field: self.field,
            roots,
            scales,
        })
    }
}

/// The roots that the generators lead to, the tree that reaches them, and where each generator takes each.
type Orbit = (Vec<u64>, Vec<(usize, usize)>, Vec<Vec<usize>>);

fn orbit(substitutions: &Substitutions, root: u64) -> Option<Orbit> {
    let (mut roots, mut tree, mut places) = (vec![root], Vec::new(), HashMap::from([(root, 0)]));
    let mut steps = vec![Vec::new(); substitutions.numerators.len()];
    let mut element = 0;
    while let Some(&root) = roots.get(element) {
        for (generator, steps) in steps.iter_mut().enumerate() {
            let image = substitutions.image(generator, root)?;
            steps.push(*places.entry(image).or_insert_with(|| {
                roots.push(image);
                tree.push((element, generator));
                roots.len() - 1
            }));
        }
        element += 1;
    }
    Some((roots, tree, steps))
}

/// `None` unless the steps are the products with the generators in a group.
fn table(tree: &[(usize, usize)], steps: &[Vec<usize>]) -> Option<Vec<Vec<usize>>> {
    let row = |first: usize| {
        let mut row = vec![first];
        tree.iter().for_each(|&(earlier, generator)| row.push(steps[generator][row[earlier]]));
        row
    };
    let table: Vec<Vec<usize>> = (0..=tree.len()).map(row).collect();
    let is_permutation = |step: &Vec<usize>| HashSet::<&usize>::from_iter(step).len() == step.len();
    let is_associative =
        |step: &Vec<usize>| table.iter().all(|row| (0..row.len()).all(|h| row[step[h]] == step[row[h]]));
    steps.iter().all(|step| is_permutation(step) && is_associative(step)).then_some(table)
}

impl Algebra {
    /// θ is the root of the polynomial times its leading coefficient. `split` is a prime and a root of P modulo it.
    pub fn new(
        polynomial: &Polynomial,
        generators: Vec<Numerator>,
        split: (u64, u64),
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        if polynomial.degree() > LARGEST_DEGREE || generators.len() > MOST_GENERATORS {
            return Err(Error::limit(format!(
                "a Galois field is limited to degree {LARGEST_DEGREE}, and {MOST_GENERATORS} automorphisms"
            )));
        }
        let modulus = Modulus::new(monic(polynomial.coefficients()))?;
        for generator in &generators {
            if !modulus.is_root(&modulus.monic, generator, watch)? {
                return Err(refused("a substitution is no automorphism"));
            }
        }

        let regular = || {
            let substitutions = Substitutions::new(&modulus, &generators, split)?;
            let (roots, tree, steps) =
                orbit(&substitutions, split.1).filter(|orbit| orbit.0.len() == modulus.degree())?;
            Some((substitutions.point(roots)?, table(&tree, &steps)?, tree))
        };
        let (point, table, tree) =
            regular().ok_or_else(|| refused("the automorphisms do not show the field to be Galois"))?;
        Ok(Self { modulus, generators, tree, table, point })
    }

    pub fn degree(&self) -> usize {
        self.table.len()
    }

    /// P.
    pub fn monic(&self) -> &[IBig] {
        &self.modulus.monic
    }

    pub fn table(&self) -> &[Vec<usize>] {
        &self.table
    }

    /// `None` unless P has this root and n distinct ones modulo this prime.
    pub(super) fn point(&self, split: (u64, u64)) -> Option<Point> {
        let (substitutions, mut roots) =
            (Substitutions::new(&self.modulus, &self.generators, split)?, vec![split.1]);
        for &(earlier, generator) in &self.tree {
            roots.push(substitutions.image(generator, roots[earlier])?);
        }
        substitutions.point(roots)
    }

    /// For each automorphism, the number of the residue of its image of an element. They are counted as they first occur.
    fn labels(&self, numerator: &[IBig]) -> Vec<usize> {
        let mut numbers = HashMap::new();
        let label = |residue: u64| {
            let next = numbers.len();
            *numbers.entry(residue).or_insert(next)
        };
        self.point.conjugates(numerator, 0..self.degree()).into_iter().map(label).collect()
    }

    /// The labels of a root of a monic polynomial, if the group permutes them and they are as many as its degree.
    ///
    /// Then all its roots are distinct modulo the prime, so the labels tell the conjugates themselves apart.
    pub fn labels_of_root(
        &self,
        outer: &Polynomial,
        numerator: &[IBig],
        watch: Watch<'_>,
    ) -> Result<Vec<usize>, Error> {
        let is_short = outer.leading().is_one() && outer.degree() <= self.degree();
        if !(is_short && self.modulus.is_root(outer.coefficients(), numerator, watch)?) {
            return Err(refused("a member is not shown to lie in the field"));
        }
        let labels = self.labels(numerator);
        let firsts = first_of_each(&labels);
        let is_permuted =
            |row: &Vec<usize>| (0..row.len()).all(|h| labels[row[h]] == labels[row[firsts[labels[h]]]]);
        let is_whole = firsts.len() == outer.degree() && self.table.iter().all(is_permuted);
        is_whole
            .then_some(labels)
            .ok_or_else(|| refused("the conjugates of a member's root are not told apart"))
    }

    /// Fails unless the conjugates of some elements are all the roots of a polynomial, and only the identity fixes them all.
    ///
    /// If the algebra is a field, it is then the splitting field. The roots are taken times the leading coefficient.
    pub fn require_splitting_field(
        &self,
        polynomial: &Polynomial,
        roots: &[Numerator],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (outer, mut conjugates) = (monic(polynomial.coefficients()), Vec::new());
        for root in roots {
            if !self.modulus.is_root(&outer, root, watch)? {
                return Err(Error::internal("a root that is not in the splitting field"));
            }
            conjugates.push(self.point.conjugates(root, 0..self.degree()));
        }
        let has_all = HashSet::<&u64>::from_iter(conjugates.iter().flatten()).len() == polynomial.degree();
        let moves_a_root =
            |row: &Vec<usize>| conjugates.iter().any(|one| (0..row.len()).any(|h| one[row[h]] != one[h]));
        let is_faithful = self.table[1..].iter().all(moves_a_root);
        (has_all && is_faithful)
            .then_some(())
            .ok_or_else(|| Error::internal("another field than the splitting field"))
    }
}

/// The first automorphism with each label.
pub(super) fn first_of_each(labels: &[usize]) -> Vec<usize> {
    (0..).map_while(|label| labels.iter().position(|&own| own == label)).collect()
}
