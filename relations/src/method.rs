//! Chooses how a search goes about it.

use std::sync::LazyLock;

use classbound_arith::Error;
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use dashu_base::BitTest;

use crate::cost::{hardness, norm_bits, seconds_of_search};
use crate::sieves::Plane;
use crate::spans::Span;
use crate::sums;
use crate::tuning::{Aim, LARGEST_DIVISOR, LARGEST_SIEVED, Tuning};

/// For each degree from 3 to 6, two lengths. From the first on, the norms in lattices make a plane worth looking at. By the second, its
/// values may be longer than the norms in a span.
const PLANES: [(f64, f64); 4] = [(45.0, 40.0), (60.0, 40.0), (60.0, 30.0), (60.0, 20.0)];
/// Sieving a value is so much cheaper than sifting a norm that the values may be longer by this.
const PLANE_ALLOWANCE_BITS: f64 = 40.0;
/// Sparse sums pay where the norms in lattices are long, and theirs are shorter by so many bits.
const LEAST_DEGREE_FOR_SUMS: usize = 10;
const LEAST_BITS_FOR_SUMS: f64 = 60.0;
const SUMS_ADVANTAGE_BITS: f64 = 10.0;

/// A span is looked for in these degrees, where the norms in lattices have so many bits. It must be shorter by some more.
pub(crate) const DEGREES_FOR_A_SPAN: std::ops::RangeInclusive<usize> = 4..=48;
const LEAST_BITS_FOR_A_SPAN: f64 = 56.0;
const SPAN_ADVANTAGE_BITS: f64 = 3.0;
/// After so many restarts, the search takes only whole lattices.
const RESTARTS_WITH_A_SPAN: u32 = 2;

/// `CLASSBOUND_SPANS=always` takes a span in any field that has one, so that spans can be tested where PARI is quick.
static SPANS_ALWAYS: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("CLASSBOUND_SPANS").is_some_and(|value| value == "always"));

pub(crate) struct Method {
    pub plane: Option<Plane>,
    pub span: Option<Span>,
    pub has_sums: bool,
    pub seeks_automorphisms: bool,
    pub tuning: Tuning,
}

/// A search of so many seconds repays finding them. A field that is not Galois is soon seen to have few.
fn seconds_of_automorphisms(degree: usize) -> f64 {
    0.004 + 3e-7 * libm::pow(degree as f64, 3.5)
}

/// The span that beats the whole lattices if there is one, with the bits of its norms, and the sizes of a search in either.
pub(crate) fn best_span(integers: &Integers) -> (Option<(Span, f64)>, Tuning) {
    let (degree, discriminant_bits) = (integers.degree(), integers.discriminant().bit_len());
    let (usual, lattice_bits) =
        (Tuning::for_size(degree, discriminant_bits), norm_bits(degree, discriminant_bits));
    if !DEGREES_FOR_A_SPAN.contains(&degree) || lattice_bits < LEAST_BITS_FOR_A_SPAN && !*SPANS_ALWAYS {
        return (None, usual);
    }
    // The product of a target and a multiplier is about as large as the number of lattices that the search needs.
    let index_bits = 1.3 * hardness(lattice_bits.max(LEAST_BITS_FOR_A_SPAN));
    let Some(whole) = Span::whole_order(integers).bits(integers, index_bits) else { return (None, usual) };
    let best = Span::best(integers, index_bits)
        .filter(|(_, bits)| bits + SPAN_ADVANTAGE_BITS < whole || *SPANS_ALWAYS);
    let tuning = usual.for_long_lattices(best.as_ref().map_or(whole, |(_, bits)| *bits), best.is_some());
    (best, tuning)
}

/// The length of the norms of sparse sums, if they beat the whole lattices.
pub(crate) fn bits_of_sums(integers: &Integers) -> Option<f64> {
    let lattice_bits = norm_bits(integers.degree(), integers.discriminant().bit_len());
    let may_pay = integers.degree() >= LEAST_DEGREE_FOR_SUMS && lattice_bits > LEAST_BITS_FOR_SUMS;
    may_pay.then(|| sums::typical_bits(integers)).filter(|bits| bits + SUMS_ADVANTAGE_BITS < lattice_bits)
}

/// The plane that beats the whole lattices and the best span, if there is one.
fn best_plane(integers: &Integers, lattice_bits: f64, span_bits: Option<f64>) -> Option<Plane> {
    let &(least_bits, over_span) = PLANES.get(integers.degree().checked_sub(3)?)?;
    let longest =
        span_bits.map_or(f64::INFINITY, |bits| bits + over_span).min(lattice_bits + PLANE_ALLOWANCE_BITS);
    (lattice_bits > least_bits).then(|| Plane::best(integers)).filter(|plane| plane.bits < longest)
}

impl Method {
    pub fn choose(integers: &Integers, table: &mut NormTable<'_>, aim: Aim) -> Result<Self, Error> {
        let degree = integers.degree();
        let discriminant_bits = integers.discriminant().bit_len();
        let lattice_bits = norm_bits(degree, discriminant_bits);

        let (span, usual) = match !aim.is_plain && aim.restarts < RESTARTS_WITH_A_SPAN {
            true => best_span(integers),
            false => (None, Tuning::for_size(degree, discriminant_bits)),
        };
        let plane = best_plane(integers, lattice_bits, span.as_ref().map(|(_, bits)| *bits));
        let has_sums = span.is_none() && bits_of_sums(integers).is_some();
        // In a quadratic field, the conjugate of a relation follows from it.
        let seeks_automorphisms =
            degree > 2 && seconds_of_search(degree, discriminant_bits) > seconds_of_automorphisms(degree);

        let (sizes, largest) = match &plane {
            Some(plane) => (usual.for_plane(plane.bits, aim), LARGEST_SIEVED),
            None if has_sums => (usual.for_sums(aim), LARGEST_DIVISOR),
            None if degree == 2 => (usual, LARGEST_SIEVED),
            None => (usual, LARGEST_DIVISOR),
        };
        Ok(Self {
            plane,
            span: span.map(|(span, _)| span),
            has_sums,
            seeks_automorphisms,
            tuning: sizes.for_field(integers, table, aim, largest)?,
        })
    }
}
