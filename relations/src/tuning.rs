//! The sizes of a search, from the size of the norms that it meets. They were fitted on random fields of each degree.

use classbound_arith::Error;
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_sieve::NormSource;
use dashu_base::BitTest;

use crate::quadratic::DISCRIMINANT_BITS;
use classbound_check::prime_power;

/// With fewer ideals to multiply, or with them above fewer primes, the lattices repeat.
const FEWEST_IDEALS: usize = 8;
const FEWEST_PRIMES: usize = 4;
/// Trial division is exact up to here.
const LARGEST_SMOOTH: u64 = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Norms are divided by the primes up to here.
    pub smooth: u64,
    /// One prime up to here may be left over. In a descent, any number below the target's norm may.
    pub large: Option<u64>,
    /// How many short vectors of each lattice are sifted.
    pub volume: usize,
    /// How many of them have their norm computed.
    pub survivors: usize,
    /// How many relations one lattice may give. More would be too much alike.
    pub quota: usize,
    /// How many lattices share one multiplier, and make one task.
    pub lattices: usize,
    /// How many values of a quadratic polynomial are sieved.
    pub interval: usize,
    /// How many more relations than ideals are collected before the first check.
    pub surplus: usize,
}

/// The bits of the norm of a short element: about those of Minkowski's bound.
pub(crate) fn norm_bits(degree: usize, discriminant_bits: usize) -> f64 {
    (discriminant_bits as f64 / 2.0 - 1.2 * (degree as f64 - 2.0)).max(4.0)
}

/// √(log N · log log N) for norms N of this length. Factor bases and times are exponential in it.
pub(crate) fn hardness(norm_bits: f64) -> f64 {
    let log = norm_bits * std::f64::consts::LN_2;
    libm::sqrt(log * libm::log(log))
}

/// About the seconds of one core that a search takes. It may be off by a factor of ten.
pub(crate) fn seconds_of_search(degree: usize, discriminant_bits: usize) -> f64 {
    // This is the hardness of 40 digits, where the sieve takes 0.05 s and the lattices of a cubic field 0.5 s.
    let excess = hardness(norm_bits(degree, discriminant_bits)) - 13.3;
    if degree == 2 && discriminant_bits < DISCRIMINANT_BITS.end {
        0.05 * libm::exp(1.28 * excess)
    } else {
        0.5 * libm::sqrt(degree as f64 / 3.0) * libm::exp(1.6 * excess)
    }
}

impl Tuning {
    /// For a base up to this norm. Each restart doubles the bound of smoothness.
    pub fn new(
        integers: &Integers,
        table: &mut NormTable<'_>,
        base: u64,
        restarts: u32,
    ) -> Result<Self, Error> {
        let (real_places, complex_places) = integers.field().signature();
        let usual = Self::for_size(integers.degree(), integers.discriminant().bit_len());

        // Above the bound of smoothness, each ideal of the base needs a lattice of its own.
        let smooth = usual.smooth.max((0.7 * base as f64) as u64);
        let smooth = with_enough_ideals(table, (smooth << restarts).min(LARGEST_SMOOTH), FEWEST_PRIMES)?;
        Ok(Self {
            smooth,
            // With a base that is far larger than it need be, large primes only bring more ideals.
            large: usual
                .large
                .map(|large| if base > 2 * usual.smooth { 1 } else { large / usual.smooth * smooth }),
            // The units take one relation for each infinite place.
            surplus: usual.surplus + real_places + complex_places,
            ..usual
        })
    }

    /// From the size alone.
    pub fn for_size(degree: usize, discriminant_bits: usize) -> Self {
        let bits = norm_bits(degree, discriminant_bits);
        // Sieving makes a candidate cheap, so the best exponent is a little under the textbook's 1/√2.
        let balanced = libm::exp(0.68 * hardness(bits)) * if degree < 5 { 0.9 } else { 0.65 };
        // A quadratic field has few small elements, so that more of them must be smooth.
        let least = (bits * if degree == 2 { 8.0 } else { 3.5 }).max(20.0);
        let smooth = (balanced.max(least) as u64).min(LARGEST_SMOOTH);
        Self {
            smooth,
            // Large primes meet in pairs only where there are many relations.
            large: Some(smooth * libm::exp2((bits - 25.0) / 9.0).clamp(1.0, 200.0) as u64),
            // The rarer a smooth norm is, the more sifting it pays to do for each reduction.
            volume: libm::exp2(bits / 7.0 + 2.3).clamp(128.0, 4096.0) as usize,
            survivors: (bits / 2.5).clamp(8.0, 32.0) as usize,
            quota: if bits < 30.0 { 3 } else { 2 },
            lattices: (bits * bits / 100.0).clamp(4.0, 64.0) as usize,
            // The interval stays within the first-level cache.
            interval: libm::exp2(bits / 8.0 + 7.0).clamp(2048.0, 32768.0) as usize / 64 * 64,
            surplus: (8.0 + bits / 4.0) as usize,
        }
    }

    pub fn for_descent(self) -> Self {
        Self { large: None, ..self }
    }
}

/// Raises a bound until enough ideals lie below it. Those of higher degree, and ramified ones, may all come from subfields.
pub fn with_enough_ideals(
    table: &mut NormTable<'_>,
    mut smooth: u64,
    fewest_primes: usize,
) -> Result<u64, Error> {
    let discriminant = table.field().discriminant();
    let is_general = |norm: u64| prime_power(norm).1 == 1 && &discriminant % norm as i64 != 0;
    loop {
        table.prepare(smooth)?;
        let general = table.between(0, smooth).filter(|ideals| is_general(ideals.norm));
        let counts: Vec<usize> = general.take(FEWEST_IDEALS).map(|ideals| ideals.count as usize).collect();
        if counts.len() >= fewest_primes && counts.iter().sum::<usize>() >= FEWEST_IDEALS {
            return Ok(smooth);
        }
        smooth += smooth / 4;
    }
}
