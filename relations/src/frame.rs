//! Reduced bases of products of distinct prime ideals.

use std::sync::Arc;

use classbound_arith::lanes::vectorised;
use classbound_arith::lattice::Reduced;
use classbound_arith::matrix::combination;
use classbound_arith::modular::{Quotient, Ring, Word};
use classbound_field::integers::{Element, Integers, Prime};
use dashu_int::{IBig, UBig};

/// A step multiplies entries by a prime and adds a few up. They must stay exact in `f64`.
const LARGEST_ENTRY: f64 = (1_u64 << 44) as f64;

/// An exact basis, in terms of which later ones are kept in `f64`.
pub(crate) struct Origin {
    pub elements: Vec<Element>,
    /// Their coordinates at the infinite places.
    pub places: Vec<Vec<f64>>,
    is_whole_order: bool,
}

impl Origin {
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

fn start(integers: &Integers, elements: Vec<Element>, is_whole_order: bool) -> (Arc<Origin>, Reduced) {
    let places: Vec<Vec<f64>> = elements.iter().map(|element| integers.embeddings().rough(element)).collect();
    let mut lattice = Reduced::new(&places);
    lattice.reduce();
    (Arc::new(Origin { elements, places, is_whole_order }), lattice)
}

impl Frame {
    pub fn whole_order(integers: &Integers) -> Self {
        let (origin, lattice) = start(integers, integers.basis_elements(), true);
        Self { origin, lattice, norm: UBig::ONE, primes: Vec::new() }
    }

    /// The ideal with this reduced basis and this norm.
    pub fn of_ideal(integers: &Integers, elements: Vec<Element>, norm: UBig) -> Self {
        let (origin, lattice) = start(integers, elements, false);
        Self { origin, lattice, norm, primes: Vec::new() }
    }

    /// Makes sure that an ideal of this norm can be taken in without a new origin.
    pub fn make_room(&mut self, integers: &Integers, norm: u64) {
        if self.lattice.largest_entry() > 1.0 && self.lattice.largest_entry() * norm as f64 > LARGEST_ENTRY {
            let exact =
                |row: &[f64]| self.origin.element(&row.iter().map(|&entry| entry as i64).collect::<Vec<_>>());
            (self.origin, self.lattice) = start(integers, self.lattice.rows().map(exact).collect(), false);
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
