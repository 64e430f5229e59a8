//! Establishes the structure of G at one prime ℓ, and the class of each generator there.
//!
//! If the order of G divides a number that holds ℓ exactly e times, the ℓ-part of G is G/ℓᵉG.

use classbound_arith::Error;
use classbound_arith::matrix::{Echelon, local_smith_form};
use classbound_arith::modular::{Half, Quotient, Residues, Wide, Word};
use dashu_base::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};

use crate::Pulse;
use crate::peeling::Peeled;

/// Powers of ℓ up to this length are tried first, since they fit in vector lanes.
const SHORT_BITS: usize = 24;
/// From this width on, the quick dot products of [`Wide`] make up for its slow other steps.
const WIDE_WIDTH: usize = 300;

/// The part of G at one prime.
pub struct SylowGroup {
    pub(crate) orders: Vec<UBig>,
    /// For each factor, the coordinate of each generator.
    coordinates: Vec<Vec<UBig>>,
}

/// A part, with proposals for saturation: exponents of the remaining relations whose divisor should vanish modulo ℓ.
pub(crate) struct Examined {
    pub part: SylowGroup,
    pub kernel: Vec<Vec<IBig>>,
}

impl SylowGroup {
    /// The orders of its cyclic factors, largest first.
    pub fn orders(&self) -> &[UBig] {
        &self.orders
    }

    /// The coordinates of an ideal of S.
    pub(crate) fn class(&self, peeled: &Peeled, ideal: usize) -> Vec<UBig> {
        let coordinate = |(order, of_generators): (&UBig, &Vec<UBig>)| {
            peeled.evaluate(ideal, of_generators).rem_euclid(order.as_ibig())
        };
        self.orders.iter().zip(&self.coordinates).map(coordinate).collect()
    }
}

/// The part of the group that these rows present, where ℓ^`exponent` kills that part.
///
/// The kernel has `spare` more vectors than its rank, if there are that many.
pub(crate) fn examine(
    rows: &[Vec<i32>],
    width: usize,
    prime: &UBig,
    exponent: usize,
    spare: usize,
    pulse: Pulse<'_>,
) -> Result<Examined, Error> {
    let modulo = |modulus: &UBig| match u64::try_from(modulus) {
        Ok(short) if short <= Half::LIMIT.into() => {
            examine_in(&Half::new(short as u32), (rows, width), prime, spare, pulse)
        }
        Ok(short) if short < Word::LIMIT => examine_in(&Word(short), (rows, width), prime, spare, pulse),
        _ => match (Wide::<5>::new(modulus), Wide::<8>::new(modulus)) {
            (Some(ring), _) if width >= WIDE_WIDTH => examine_in(&ring, (rows, width), prime, spare, pulse),
            (_, Some(ring)) if width >= WIDE_WIDTH => examine_in(&ring, (rows, width), prime, spare, pulse),
            _ => examine_in(&Residues(modulus.clone()), (rows, width), prime, spare, pulse),
        },
    };

    // A lower power serves as well, if no cyclic factor reaches it.
    let lower_exponent = exponent.min(SHORT_BITS / prime.bit_len()).max(1);
    let lower_power = prime.pow(lower_exponent);
    let examined = modulo(&lower_power)?;
    if lower_exponent < exponent && examined.part.orders.contains(&lower_power) {
        return modulo(&prime.pow(exponent));
    }
    Ok(examined)
}

/// The quotient of G by the characteristic of the ring, which is a power of ℓ.
fn examine_in<R: Quotient<Element: Send + Sync> + Sync>(
    ring: &R,
    (rows, width): (&[Vec<i32>], usize),
    prime: &UBig,
    spare: usize,
    pulse: Pulse<'_>,
) -> Result<Examined, Error> {
    let is_unit =
        |entry: &R::Element| !ring.is_zero(entry) && !(ring.lift(entry) % prime.as_ibig()).is_zero();
    let echelon = Echelon::new(ring, rows, width, is_unit, pulse)?;

    // Each unit pivot expresses one more generator. The rest of the other rows is a presentation in the free ones.
    let residues = Residues(ring.characteristic());
    let widened = |entry: &R::Element| residues.residue(&ring.lift(entry));
    let on_free = |rest: &[R::Element]| echelon.free.iter().map(|&column| widened(&rest[column])).collect();
    let presentation = echelon.leftovers.iter().map(|row| on_free(&row.rest)).collect();
    let group = local_smith_form(&residues, presentation, echelon.free.len())?;

    let on_all_generators = |on_free: &Vec<UBig>| {
        let entries: Vec<R::Element> = on_free.iter().map(|entry| ring.residue(entry.as_ibig())).collect();
        echelon.extend(&entries).iter().map(widened).collect()
    };
    let coordinates = group.coordinates.iter().map(on_all_generators).collect();
    let part = SylowGroup { orders: group.orders, coordinates };

    let wanted = if echelon.free.is_empty() { 0 } else { echelon.free.len() + spare };
    Ok(Examined { part, kernel: kernel(ring, &echelon, rows.len(), wanted) })
}

/// Modulo ℓ, a row without a unit is a combination of the pivots' rows. This takes each such row, or random sums of them.
fn kernel<R: Quotient<Element: Send + Sync> + Sync>(
    ring: &R,
    echelon: &Echelon<'_, R>,
    row_count: usize,
    wanted: usize,
) -> Vec<Vec<IBig>> {
    let leftovers = &echelon.leftovers;
    let mut random = fastrand::Rng::with_seed(0);
    let vector = |choice: usize| {
        let weight = |place: usize| {
            if leftovers.len() <= wanted {
                ring.small(u64::from(place == choice))
            } else {
                ring.random(&mut random)
            }
        };
        let weights: Vec<R::Element> = (0..leftovers.len()).map(weight).collect();

        let mut exponents = vec![IBig::ZERO; row_count];
        for (row, weight) in leftovers.iter().zip(&weights) {
            exponents[row.index] = ring.lift(weight);
        }
        for (row, factor) in echelon.pivot_rows().zip(echelon.factors_of_leftovers(&weights)) {
            exponents[row] = -ring.lift(&factor);
        }
        exponents
    };
    (0..wanted.min(leftovers.len())).map(vector).collect()
}
