//! The sizes of a search, from the size of the norms that it meets. They were fitted on random fields of each degree.

use classbound_arith::Error;
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_sieve::NormSource;
use dashu_base::BitTest;

use crate::check::ideals::prime_power;

/// With fewer ideals to multiply, or with them above fewer primes, the lattices repeat.
const FEWEST_IDEALS: usize = 8;
const FEWEST_PRIMES: usize = 4;
/// Trial division is exact up to here.
const LARGEST_SMOOTH: u64 = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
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

impl Tuning {
    /// For a base up to this norm. Each restart doubles the bound of smoothness.
    pub fn new(
        integers: &Integers<'_>,
        table: &mut NormTable<'_>,
        base: u64,
        restarts: u32,
    ) -> Result<Self, Error> {
        let (degree, (real, complex), discriminant) =
            (integers.degree() as f64, integers.field.signature(), integers.field.discriminant());
        // About Minkowski's bound.
        let bits = (discriminant.bit_len() as f64 / 2.0 - 1.2 * (degree - 2.0)).max(4.0);
        let log = bits * std::f64::consts::LN_2;
        let for_size =
            libm::exp(0.68 * libm::sqrt(log * libm::log(log))) * if degree < 5.0 { 0.9 } else { 0.65 };
        // A quadratic field has few small elements, so that more of them must be smooth.
        let least = (bits * if degree < 3.0 { 8.0 } else { 3.5 }).max(20.0);
        let mut smooth =
            ((for_size.max(0.7 * base as f64).max(least) as u64) << restarts).min(LARGEST_SMOOTH);
        // Ideals of higher degree, and ramified ones, may all come from subfields.
        let is_general = |norm: u64| prime_power(norm).1 == 1 && &discriminant % norm as i64 != 0;
        loop {
            table.prepare(smooth)?;
            let general =
                || table.between(0, smooth).filter(|ideals| is_general(ideals.norm)).take(FEWEST_IDEALS);
            if general().count() >= FEWEST_PRIMES
                && general().map(|ideals| ideals.count as usize).sum::<usize>() >= FEWEST_IDEALS
            {
                break;
            }
            smooth += smooth / 4;
        }
        Ok(Self {
            smooth,
            large: Some(smooth * libm::exp2((bits - 25.0) / 9.0).clamp(1.0, 200.0) as u64),
            volume: libm::exp2(bits / 7.0 + 2.3).clamp(128.0, 4096.0) as usize,
            survivors: (bits / 2.5).clamp(8.0, 32.0) as usize,
            quota: if bits < 30.0 { 3 } else { 2 },
            lattices: (bits * bits / 100.0).clamp(4.0, 64.0) as usize,
            interval: libm::exp2(bits / 8.0 + 7.0).clamp(2048.0, 32768.0) as usize / 64 * 64,
            surplus: real + complex + (8.0 + bits / 4.0) as usize,
        })
    }

    pub fn for_descent(self) -> Self {
        Self { large: None, ..self }
    }
}
