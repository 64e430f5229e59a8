//! Reduced bases of products of distinct prime ideals, or of the part of those in a span.

use std::sync::Arc;

use classbound_arith::Error;
use classbound_arith::lanes::vectorised;
use classbound_arith::lattice::Reduced;
use classbound_arith::matrix::{Hermite, combination, identity};
use classbound_arith::modular::{Quotient, Ring, Word};
use classbound_check::Ideal;
use classbound_field::integers::{Element, Fraction, Integers, Prime};
use dashu_int::{IBig, UBig};

use crate::norms::Norms;

/// A step multiplies entries by a prime and adds a few up. They must stay exact in `f64`.
const LARGEST_ENTRY: f64 = (1_u64 << 44) as f64;

/// An exact basis, in terms of which later ones are kept in `f64`.
pub(crate) struct Origin {
    pub elements: Vec<Element>,
    /// Their coordinates at the infinite places, each times its weight.
    pub places: Vec<Vec<f64>>,
    /// Their product is 1.
    pub weights: Vec<f64>,
    is_whole_order: bool,
}

impl Origin {
    pub fn norms<'a>(&'a self, integers: &'a Integers) -> Norms<'a> {
        Norms { integers, elements: &self.elements, places: &self.places, weights: &self.weights }
    }

    /// The values of a linear form on the elements.
    pub fn values(&self, form: &[u64], prime: u64) -> Vec<u64> {
        let value = |element: &Element| {
            Word(prime).dot(form, &element.iter().map(|entry| Word(prime).residue(entry)).collect::<Vec<_>>())
        };
        if self.is_whole_order { form.to_vec() } else { self.elements.iter().map(value).collect() }
    }

    pub fn element(&self, factors: &[i64]) -> Element {
        let factors: Vec<IBig> = factors.iter().map(|&factor| factor.into()).collect();
        if self.is_whole_order { factors } else { combination(&factors, &self.elements) }
    }
}

#[derive(Clone)]
pub(crate) struct Frame {
    pub origin: Arc<Origin>,
    pub lattice: Reduced,
    /// The norm of the ideal.
    pub norm: UBig,
    /// The primes below it.
    pub primes: Vec<u64>,
}

/// The coordinates of elements at the infinite places, each times its weight.
pub(crate) fn weighted(integers: &Integers, elements: &[Element], weights: &[f64]) -> Vec<Vec<f64>> {
    let row = |element: &Element| {
        integers
            .embeddings()
            .rough(element)
            .iter()
            .zip(weights)
            .map(|(value, weight)| value * weight)
            .collect()
    };
    elements.iter().map(row).collect()
}

fn start(
    integers: &Integers,
    elements: Vec<Element>,
    weights: Vec<f64>,
    is_whole_order: bool,
) -> (Arc<Origin>, Reduced) {
    let places = weighted(integers, &elements, &weights);
    let mut lattice = Reduced::new(&places);
    lattice.reduce();
    (Arc::new(Origin { elements, places, weights, is_whole_order }), lattice)
}

impl Frame {
    pub fn whole_order(integers: &Integers) -> Self {
        let (origin, lattice) =
            start(integers, integers.basis_elements(), vec![1.0; integers.degree()], true);
        Self { origin, lattice, norm: UBig::ONE, primes: Vec::new() }
    }

    /// The lattice with this reduced basis, in an ideal of this norm. Its dimension may be below the degree.
    pub fn new(integers: &Integers, elements: Vec<Element>, weights: Vec<f64>, norm: UBig) -> Self {
        let (origin, lattice) = start(integers, elements, weights, false);
        Self { origin, lattice, norm, primes: Vec::new() }
    }

    pub fn dimension(&self) -> usize {
        self.origin.elements.len()
    }

    /// The elements of the origin's lattice that a prime ideal divides once more than it divides them all.
    ///
    /// Unlike [`Self::multiply`], this serves an ideal that divides them already. It works in big integers.
    pub fn deeper_in(&self, integers: &Integers, ideal: &Prime) -> Result<Self, Error> {
        let (elements, dimension) = (&self.origin.elements, self.dimension());
        let generators =
            [integers.integer(ideal.prime().into()), ideal.generator().clone()].map(Fraction::from);
        let products = elements.iter().flat_map(|element| {
            generators.iter().map(|generator| integers.product(&element.clone().into(), generator))
        });
        let deeper = Ideal::generated(integers, &Vec::from_iter(products))?;

        // Beside each vector of factors stands its element. The first rows of Hermite's form have one in the ideal.
        let mut pairs = Hermite::new(dimension + integers.degree(), &deeper.least_integer());
        deeper.rows().iter().for_each(|row| pairs.insert([&vec![IBig::ZERO; dimension], &row[..]].concat()));
        identity(dimension)
            .iter()
            .zip(elements)
            .for_each(|(unit, element)| pairs.insert([&unit[..], element].concat()));
        let basis = pairs.into_rows()[..dimension]
            .iter()
            .map(|row| combination(&row[..dimension], elements))
            .collect();

        let mut frame = Self::new(integers, basis, self.origin.weights.clone(), deeper.index());
        frame.primes.clone_from(&self.primes);
        frame.make_room(integers, u64::MAX);
        Ok(frame)
    }

    /// Makes sure that an ideal of this norm can be taken in without a new origin.
    pub fn make_room(&mut self, integers: &Integers, norm: u64) {
        if self.lattice.largest_entry() > 1.0 && self.lattice.largest_entry() * norm as f64 > LARGEST_ENTRY {
            let exact =
                |row: &[f64]| self.origin.element(&row.iter().map(|&entry| entry as i64).collect::<Vec<_>>());
            let basis = self.lattice.rows().map(exact).collect();
            (self.origin, self.lattice) = start(integers, basis, self.origin.weights.clone(), false);
        }
    }

    /// Multiplies by a prime ideal that does not divide it yet. Says whether `f64` held.
    pub fn multiply(&mut self, ideal: &Prime) -> bool {
        let field = Word(ideal.prime());
        self.norm *= ideal.norm();
        self.primes.push(ideal.prime());
        ideal.forms().iter().all(|form| {
            let on_origin = self.origin.values(form, ideal.prime());
            let value = |row: &[f64]| {
                let sum: i128 = row
                    .iter()
                    .zip(&on_origin)
                    .map(|(&entry, &value)| i128::from(entry as i64) * i128::from(value))
                    .sum();
                field.short_residue(
                    i64::try_from(sum).unwrap_or_else(|_| (sum % i128::from(ideal.prime())) as i64),
                )
            };
            let values: Vec<u64> = self.lattice.rows().map(value).collect();
            let scale = classbound_arith::integer::word::inverse(
                *values.iter().find(|&&value| value != 0).unwrap_or(&1),
                ideal.prime(),
            );
            let signed = |value: u64| {
                (value as i64 - if 2 * value > ideal.prime() { ideal.prime() as i64 } else { 0 }) as f64
            };
            self.lattice.restrict(
                &values.iter().map(|value| signed(field.mul(value, &scale))).collect::<Vec<_>>(),
                ideal.prime() as f64,
            );
            vectorised(
                #[inline(always)]
                || self.lattice.reduce(),
            )
        })
    }

    /// How much longer the last orthogonal vector is than the first, squared.
    pub fn skew(&self) -> f64 {
        self.lattice.lengths[self.lattice.lengths.len() - 1] / self.lattice.lengths[0]
    }
}
