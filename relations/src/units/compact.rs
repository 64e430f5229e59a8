//! Finds an element from its ideal and its logarithms, as a short product Π μₖ^(2^k).
//!
//! This is the compact representation of Buchmann, Thiel and Williams. The logarithms and the exponents of the ideal are halved until
//! they are small. On the way back, the ideal is squared and divided by an element that is short in the metric which the remaining
//! logarithms give. In the last step that element generates the ideal.

use std::f64::consts::LN_2;
use std::ops::ControlFlow;

use classbound_arith::integer::scaled_float;
use classbound_arith::lattice::{reduce_gradually, short_vectors};
use classbound_arith::matrix::combination;
use classbound_arith::{Error, Phase, Watch};
use classbound_check::{Ideal, Maximal, Powers};
use classbound_field::integers::{Element, Fraction, Integers};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::logs::{Logs, Vector};

/// The first reduction takes logarithms that differ by this much for each unit of the degree. Beyond that, squaring is cheaper.
const FIRST_SPREAD: f64 = 24.0;
/// A weight has this many bits.
const WEIGHT_BITS: f64 = 30.0;
/// A generator has the squared length n. Even its product with a root of x⁶⁴ − x − 1 is longer by far more than this factor.
pub(super) const SHORTEST_TOLERANCE: f64 = 1.000_001;
/// 10¹⁰⁰⁰ has this many bits.
const WRITTEN_BITS: usize = 3322;
/// The most bits by which a value may exceed the coefficients of an element that is written out.
const MOST_EXCESS_BITS: usize = 8000;

/// A reduced basis of the numerator of an ideal.
pub(crate) struct Twisted {
    pub elements: Vec<Element>,
    /// The values of each over the denominator, and over e^twist at each place.
    values: Vec<Vec<f64>>,
}

pub(super) fn integer_combination(factors: &[f64], elements: &[Element]) -> Element {
    combination(&factors.iter().map(|&factor| IBig::from(factor as i64)).collect::<Vec<_>>(), elements)
}

fn log2(number: &UBig) -> f64 {
    libm::log2(scaled_float(number.as_ibig(), -(number.bit_len() as i32))) + number.bit_len() as f64
}

impl Twisted {
    pub fn new(integers: &Integers, ideal: &Ideal, twist: &[f64], watch: Watch<'_>) -> Result<Self, Error> {
        let (degree, real_places) = (integers.degree(), integers.embeddings().real_places);
        let top = twist.iter().copied().fold(f64::MIN, f64::max);
        let spread_bits = twist.iter().map(|log| (top - log) / LN_2).fold(0.0, f64::max);
        let places =
            integers.places(spread_bits as usize + integers.discriminant().bit_len() / 2 + 32, watch)?;

        let weight = |coordinate: usize| {
            let is_complex = coordinate >= real_places;
            let place = if is_complex { real_places + (coordinate - real_places) / 2 } else { coordinate };
            let bits = (top - twist[place]) / LN_2 + if is_complex { 0.5 } else { 0.0 };
            IBig::from(libm::exp2(bits.fract() + WEIGHT_BITS) as u64) << bits as usize
        };
        let weights: Vec<IBig> = (0..degree).map(weight).collect();
        let row = |element: &Element| {
            let values =
                places.values(element).into_iter().zip(&weights).map(|(value, weight)| value * weight);
            values.chain(element.iter().cloned()).collect()
        };
        let mut rows: Vec<Vec<IBig>> = ideal.rows().iter().map(row).collect();
        reduce_gradually(&mut rows, degree, &|| watch.pulse(Phase::Units))?;

        let scale_bits = places.fraction_bits as f64 + WEIGHT_BITS + top / LN_2 + log2(ideal.denominator());
        let rest = libm::exp2(scale_bits.floor() - scale_bits);
        let floats = |row: &Vec<IBig>| {
            row[..degree]
                .iter()
                .map(|entry| scaled_float(entry, -(scale_bits.floor() as i32)) * rest)
                .collect()
        };
        let values = rows.iter().map(floats).collect();
        Ok(Self { elements: rows.into_iter().map(|mut row| row.split_off(degree)).collect(), values })
    }

    /// An element whose values all have the size that the twist gives, if there is one.
    fn balanced(&self) -> Option<Element> {
        let mut found = None;
        short_vectors(&self.values, self.values.len() as f64 * SHORTEST_TOLERANCE, |factors| {
            found = Some(integer_combination(factors, &self.elements));
            ControlFlow::Break(())
        });
        found
    }
}

/// An element that is known by its ideal, which is a product of powers, and by its logarithms.
pub(super) struct Sought<'a> {
    pub ideals: &'a [(Ideal, UBig)],
    pub vector: &'a Vector,
    /// The logarithms are in units of 2 to minus this.
    pub bits: usize,
}

impl Sought<'_> {
    fn floats(&self) -> Vec<f64> {
        self.vector.iter().map(|entry| scaled_float(entry, -(self.bits as i32))).collect()
    }

    fn halvings(&self, degree: usize) -> usize {
        let ends = self.vector.iter().max().zip(self.vector.iter().min());
        let spread = ends.map_or(0.0, |(top, bottom)| scaled_float(&(top - bottom), -(self.bits as i32)));
        let size = |(ideal, exponent): &(Ideal, UBig)| {
            // An ideal that comes in at the last step gains nothing from halving.
            let bits = log2(&ideal.least_integer()).max(log2(ideal.denominator())).max(1.0);
            if exponent.is_one() { 0.0 } else { bits * LN_2 * scaled_float(exponent.as_ibig(), 0) }
        };
        let total = spread + self.ideals.iter().map(size).sum::<f64>();
        libm::log2((total / (FIRST_SPREAD * degree as f64)).max(1.0)).ceil() as usize
    }

    /// Whether its coefficients may have under 1000 digits.
    fn may_be_small(&self, integers: &Integers) -> bool {
        let polynomial = integers.field().polynomial().coefficients();
        let root_bits = polynomial.iter().map(BitTest::bit_len).max().unwrap_or(0) + 1;
        let limit = (WRITTEN_BITS + (root_bits * integers.degree()).min(MOST_EXCESS_BITS)) as f64;

        let value_bits = self.floats().into_iter().fold(0.0, f64::max) / LN_2;
        let below = |(ideal, exponent): &(Ideal, UBig)| {
            log2(ideal.denominator()) * scaled_float(exponent.as_ibig(), 0)
        };
        value_bits <= limit && self.ideals.iter().map(below).sum::<f64>() <= limit
    }

    /// The element, up to a root of unity. `None` if there is no such element.
    pub fn find(&self, order: &Maximal, watch: Watch<'_>) -> Result<Option<Powers>, Error> {
        let integers = order.integers();
        let halvings = self.halvings(integers.degree());
        // Each squaring doubles the errors so far.
        let logs = Logs::new(2 * halvings + 40);
        let halved = |entry: &IBig| (entry << logs.bits) >> (self.bits + halvings);
        let mut twist: Vector = self.vector.iter().map(halved).collect();

        let mut ideal = Ideal::whole(integers);
        let mut factors = Vec::new();
        let longest = self.ideals.iter().map(|(_, exponent)| exponent.bit_len()).max().unwrap_or(0);
        for level in (0..longest.max(halvings + 1)).rev() {
            ideal = order.product(&ideal, &ideal);
            for (factor, _) in self.ideals.iter().filter(|(_, exponent)| exponent.bit(level)) {
                ideal = order.product(&ideal, factor);
            }
            if level > halvings {
                continue;
            }

            let rough: Vec<f64> =
                twist.iter().map(|entry| scaled_float(entry, -(logs.bits as i32))).collect();
            let mut reduced = Twisted::new(integers, &ideal, &rough, watch)?;
            let Some(mut short) =
                (if level == 0 { reduced.balanced() } else { Some(reduced.elements.swap_remove(0)) })
            else {
                return Ok(None);
            };
            if short.iter().rfind(|entry| !entry.is_zero()).is_some_and(|entry| *entry < IBig::ZERO) {
                short.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
            }
            let short = Fraction::in_lowest_terms(short, ideal.denominator().clone());

            if level > 0 {
                let used = logs.of_element(integers, &short, watch)?;
                twist = twist.into_iter().zip(used).map(|(entry, used)| (entry - used) << 1).collect();
                ideal = order.scaled(&ideal, &integers.reciprocal(&short)?);
            }
            factors.push((short, IBig::ONE << level));
        }

        if self.may_be_small(integers) {
            let step = |power: Fraction, (factor, _): (Fraction, IBig)| {
                integers.product(&integers.product(&power, &power), &factor)
            };
            return Ok(Some(vec![(factors.into_iter().fold(integers.one(), step), IBig::ONE)]));
        }
        factors.retain(|(factor, _)| *factor != integers.one());
        Ok(Some(factors))
    }
}
