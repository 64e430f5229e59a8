//! Chooses how a search goes about it.

use classbound_arith::Error;
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use dashu_base::BitTest;

use crate::sieves::Plane;
use crate::sparse::SparseSums;
use crate::tuning::{Aim, LARGEST_DIVISOR, LARGEST_SIEVED, Tuning, norm_bits, seconds_of_search};

/// For each degree from 3 to 6, the length of the norms in lattices from which a plane is worth looking at.
const LEAST_BITS_FOR_A_PLANE: [f64; 4] = [45.0, 60.0, 60.0, 60.0];
/// Sieving a value is so much cheaper than sifting a norm that the values may be longer by this.
const PLANE_ALLOWANCE_BITS: f64 = 40.0;
/// Sparse sums pay where the norms in lattices are long, and theirs are shorter by so many bits.
const LEAST_DEGREE_FOR_SUMS: usize = 10;
const LEAST_BITS_FOR_SUMS: f64 = 60.0;
const SUMS_ADVANTAGE_BITS: f64 = 10.0;

pub(crate) struct Method {
    pub plane: Option<Plane>,
    pub has_sums: bool,
    pub seeks_automorphisms: bool,
    pub tuning: Tuning,
}

/// About the seconds that it takes to find them in a Galois field. Any other is soon seen to have few.
fn seconds_of_automorphisms(degree: usize) -> f64 {
    0.02 + 2e-6 * libm::pow(degree as f64, 3.5)
}

impl Method {
    pub fn choose(integers: &Integers, table: &mut NormTable<'_>, aim: Aim) -> Result<Self, Error> {
        let degree = integers.degree();
        let discriminant_bits = integers.discriminant().bit_len();
        let lattice_bits = norm_bits(degree, discriminant_bits);

        let least_bits = degree.checked_sub(3).and_then(|place| LEAST_BITS_FOR_A_PLANE.get(place));
        let plane = least_bits.filter(|&&least| lattice_bits > least).map(|_| Plane::best(integers));
        let plane = plane.filter(|plane| plane.bits < lattice_bits + PLANE_ALLOWANCE_BITS);
        let has_sums = degree >= LEAST_DEGREE_FOR_SUMS
            && lattice_bits > LEAST_BITS_FOR_SUMS
            && SparseSums::typical_bits(integers) + SUMS_ADVANTAGE_BITS < lattice_bits;
        // In a quadratic field, the conjugate of a relation follows from it.
        let seeks_automorphisms =
            degree > 2 && seconds_of_search(degree, discriminant_bits) > seconds_of_automorphisms(degree);

        let usual = Tuning::for_size(degree, discriminant_bits);
        let (sizes, largest) = match &plane {
            Some(plane) => (usual.for_plane(plane.bits, aim), LARGEST_SIEVED),
            None if has_sums => (usual.for_sums(aim), LARGEST_DIVISOR),
            None if degree == 2 => (usual, LARGEST_SIEVED),
            None => (usual, LARGEST_DIVISOR),
        };
        Ok(Self {
            plane,
            has_sums,
            seeks_automorphisms,
            tuning: sizes.for_field(integers, table, aim, largest)?,
        })
    }
}
