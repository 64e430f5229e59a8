//! The sizes of a search, from the size of the norms that it meets. They were fitted on random fields of each degree.

use classbound_field::integers::Integers;
use dashu_base::BitTest;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// Norms are divided by the primes up to here.
    pub smooth: u64,
    /// One prime up to here may be left over.
    pub large: u64,
    /// How many short vectors of each lattice are sifted.
    pub volume: usize,
    /// How many of them have their norm computed.
    pub survivors: usize,
    /// How many relations one lattice may give. More would be too much alike.
    pub quota: usize,
    /// How many lattices share one multiplier, and make one task.
    pub lattices: usize,
    /// How many more relations than ideals are collected before the first check.
    pub surplus: usize,
}

pub fn env(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}

impl Tuning {
    pub fn new(integers: &Integers<'_>) -> Self {
        let (degree, (real, complex)) = (integers.degree() as f64, integers.field.signature());
        // About Minkowski's bound.
        let bits = (integers.field.discriminant().bit_len() as f64 / 2.0 - 1.2 * (degree - 2.0)).max(4.0);
        let log = bits * std::f64::consts::LN_2;
        let smooth =
            (env("SM", 1.0) * libm::exp(0.68 * libm::sqrt(log * libm::log(log)))).clamp(30.0, 1e6) as u64;
        let volume = (env("VOL", 1.0) * libm::exp2(bits / 7.0 + 3.0).clamp(128.0, 4096.0)) as usize;
        Self {
            smooth,
            large: smooth * (env("LP", 1.0) * libm::exp2((bits - 25.0) / 9.0)).clamp(1.0, 200.0) as u64,
            volume,
            survivors: (env("SV", 1.0) * (bits / 2.5).clamp(8.0, 32.0)) as usize,
            quota: env("Q", if bits < 30.0 { 3.0 } else { 2.0 }) as usize,
            lattices: (bits * bits / 100.0).clamp(4.0, 64.0) as usize,
            surplus: real + complex + env("SP", 8.0 + bits / 4.0) as usize,
        }
    }
}
