//! The sizes of a search, from the size of the norms that it meets. They were fitted on random fields of each degree.

use classbound_arith::Error;
use classbound_check::prime_power;
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_sieve::NormSource;
use dashu_base::BitTest;

use crate::cost::{hardness, norm_bits, seconds_of_search};

/// With fewer ideals to multiply, or with them above fewer primes, the lattices repeat.
const FEWEST_IDEALS: usize = 8;
const FEWEST_PRIMES: usize = 4;
/// Trial division is exact up to here, and the arithmetic of the sieves up to the next.
pub(crate) const LARGEST_DIVISOR: u64 = 1 << 20;
pub(crate) const LARGEST_SIEVED: u64 = (1 << 23) - 1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Norms are divided by the primes up to here.
    pub smooth: u64,
    /// One prime up to here may be left over. In a descent, any number below the target's norm may.
    pub large: Option<u64>,
    /// Two large primes may be left over if their product is at most this.
    pub two_large: u64,
    /// Smaller primes cost the most to sieve, and tell the least.
    pub least_sieved: u64,
    /// The bits that a value may lack, beyond its large primes, and still be looked at.
    pub slack: usize,
    /// How many short vectors of each lattice are sifted.
    pub volume: usize,
    /// How many of them have their norm computed.
    pub survivors: usize,
    /// How many relations one lattice may give. More would be too much alike.
    pub quota: usize,
    /// How many lattices share one multiplier, and make one task.
    pub lattices: usize,
    /// The survivors of so many lattices meet in one tournament.
    pub pooled: usize,
    /// The share of them that goes on after each stage, and how many from 64 pooled lattices reach the last.
    pub stage_share: f64,
    pub finalists: usize,
    /// The place among the ideals of the first multiplier in a span. Smaller ones would bring the same elements again.
    pub first_multiplier: usize,
    /// How many values of a quadratic polynomial, or of a lattice in a plane, are sieved.
    pub interval: usize,
    /// How many more relations than ideals are collected before the first check.
    pub surplus: usize,
    /// Whether the search is worth cutting into batches, and how many tasks each has.
    pub is_long: bool,
    pub batch: usize,
}

/// What a search is for.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// The ideals up to this norm must all have relations.
    pub base: u64,
    /// Each restart doubles the bound of smoothness.
    pub restarts: u32,
    /// Whether only whole lattices are taken, each by itself. Spans and tournaments favour short norms, and so subfields.
    pub is_plain: bool,
    /// Elimination modulo 2 is so cheap that the base may be larger.
    pub is_modulo_two: bool,
    /// Whether each relation is dear to keep, as in the dense table of a `bnf`.
    pub wants_few: bool,
}

/// The sizes of a sieve for values of some length. Between two rows, they are interpolated.
struct Row {
    bits: f64,
    smooth: f64,
    /// The bound on a large prime, over that of smoothness.
    large: f64,
    interval: f64,
}

const fn row(bits: f64, smooth: f64, large: f64, interval_bits: u32) -> Row {
    Row { bits, smooth, large, interval: (1_u64 << interval_bits) as f64 }
}

/// By the bits of √Δ, from 55 to 100 digits.
const QUADRATIC: [Row; 5] = [
    row(92.0, 45e3, 200.0, 15),
    row(108.0, 110e3, 240.0, 15),
    row(125.0, 210e3, 160.0, 16),
    row(141.0, 440e3, 150.0, 17),
    row(166.0, 1.4e6, 150.0, 18),
];
/// By the mean bits of the values of the form. A cubic field of d digits has about 0.83·d + 52.
const PLANE: [Row; 7] = [
    row(75.0, 2e3, 8.0, 13),
    row(86.0, 5e3, 20.0, 15),
    row(102.0, 22e3, 60.0, 16),
    row(115.0, 70e3, 80.0, 18),
    row(127.0, 180e3, 100.0, 19),
    row(145.0, 600e3, 80.0, 21),
    row(170.0, 2.4e6, 60.0, 22),
];

/// By the mean bits of the norms in a span or a whole lattice. The interval is the number of vectors that are sifted.
const LATTICES: [Row; 4] = [
    row(60.0, 4e3, 30.0, 11),
    row(80.0, 20e3, 60.0, 12),
    row(95.0, 60e3, 80.0, 12),
    row(115.0, 200e3, 100.0, 12),
];
const LATTICES_TWO_LARGE_BITS: f64 = 75.0;
/// From norms of this length on, a search in lattices takes about a second.
const LONG_LATTICE_BITS: f64 = 72.0;

/// Up to this bound, elimination costs little. Beyond it, the base of any matrix but one of bits grows more slowly than the table's.
const SMALL_MATRIX_SMOOTH: f64 = 20e3;

/// From these bits on, a second large prime gains more in the sieve than it costs in the matrix.
const QUADRATIC_TWO_LARGE_BITS: f64 = 118.0;
const PLANE_TWO_LARGE_BITS: f64 = 120.0;

fn interpolated(rows: &[Row], bits: f64) -> Row {
    let place = rows.partition_point(|row| row.bits < bits).clamp(1, rows.len() - 1);
    let (low, high) = (&rows[place - 1], &rows[place]);
    let share = ((bits - low.bits) / (high.bits - low.bits)).clamp(0.0, 1.5);
    let between = |low: f64, high: f64| low * libm::pow(high / low, share);
    Row {
        bits,
        smooth: between(low.smooth, high.smooth),
        large: between(low.large, high.large),
        interval: between(low.interval, high.interval),
    }
}

impl Tuning {
    /// For the lattices of a field, whatever its base.
    pub fn new(integers: &Integers, table: &mut NormTable<'_>) -> Result<Self, Error> {
        let usual = Self::for_size(integers.degree(), integers.discriminant().bit_len());
        usual.for_field(
            integers,
            table,
            Aim { base: 1, restarts: 0, is_plain: true, is_modulo_two: false, wants_few: false },
            LARGEST_DIVISOR,
        )
    }

    /// `largest` is the most that the bound of smoothness can be.
    pub fn for_field(
        self,
        integers: &Integers,
        table: &mut NormTable<'_>,
        aim: Aim,
        largest: u64,
    ) -> Result<Self, Error> {
        let (real_places, complex_places) = integers.field().signature();
        // Above the bound of smoothness, each ideal of the base needs a lattice of its own.
        let is_base_enough = aim.wants_few && self.smooth < 3 * aim.base;
        let smooth = if is_base_enough { aim.base } else { self.smooth.max((0.7 * aim.base as f64) as u64) };
        let smooth = with_enough_ideals(table, (smooth << aim.restarts).min(largest), FEWEST_PRIMES)?;
        // Large primes bring more ideals, and a relation for each.
        let scaled = |large: u64| if is_base_enough { 1 } else { large / self.smooth * smooth };
        Ok(Self {
            smooth,
            large: self.large.map(scaled),
            two_large: if is_base_enough { 0 } else { self.two_large },
            // The units take one relation for each infinite place.
            surplus: self.surplus + real_places + complex_places,
            ..self
        })
    }

    /// For the lattice sieve on a form with values of this length.
    pub fn for_plane(self, bits: f64, aim: Aim) -> Self {
        let mut row = interpolated(&PLANE, bits);
        if !aim.is_modulo_two {
            row.smooth *= libm::pow(row.smooth / SMALL_MATRIX_SMOOTH, -0.3).min(1.0);
        }
        // It cannot aim at an ideal that it does not sieve.
        row.smooth = row.smooth.max(aim.base as f64);
        self.for_sieve(&row, bits > PLANE_TWO_LARGE_BITS)
    }

    /// For lattices whose short vectors have norms of this length, over that of their ideal.
    pub fn for_long_lattices(self, bits: f64, is_in_a_span: bool) -> Self {
        if bits < LATTICES[0].bits && !is_in_a_span {
            return self;
        }
        let row = interpolated(&LATTICES, bits);
        let smooth = row.smooth.min(LARGEST_DIVISOR as f64);
        let large = smooth * row.large;
        Self {
            smooth: smooth as u64,
            large: Some(large as u64),
            two_large: if bits > LATTICES_TWO_LARGE_BITS { libm::pow(large, 1.8) as u64 } else { 0 },
            volume: row.interval as usize,
            survivors: 24,
            quota: 4,
            lattices: 64,
            pooled: 64,
            stage_share: 0.4,
            finalists: 64,
            first_multiplier: if is_in_a_span { 40 } else { 0 },
            is_long: true,
            batch: (smooth / 1000.0).clamp(4.0, 64.0) as usize / 2 * 2,
            ..self
        }
    }

    /// Sparse sums need no more ideals than the base.
    pub fn for_sums(self, aim: Aim) -> Self {
        let smooth = self.smooth.min(aim.base.max(100));
        Self { smooth, large: self.large.map(|large| large / self.smooth * smooth), ..self }
    }

    /// The large primes of sparse sums cost nothing until a wanted relation needs them.
    pub fn for_chains(self) -> Self {
        Self { large: Some(1 << 36), two_large: 1 << 52, ..self }
    }

    fn for_sieve(self, row: &Row, has_two_large: bool) -> Self {
        let smooth = row.smooth.min(LARGEST_SIEVED as f64);
        let large = smooth * row.large;
        Self {
            smooth: smooth as u64,
            large: Some(large as u64),
            // A larger product seldom splits into two primes that are both small enough.
            two_large: if has_two_large { libm::pow(large, 1.8) as u64 } else { 0 },
            // Up to 137, the primes that are not sieved make one group for trial division.
            least_sieved: (smooth / 200.0).clamp(30.0, 138.0) as u64,
            slack: (libm::log2(smooth) - 5.0).clamp(6.0, 13.0) as usize,
            interval: 1 << libm::log2(row.interval).round() as u32,
            batch: (smooth / 2000.0).clamp(4.0, 256.0) as usize / 2 * 2,
            ..self
        }
    }

    /// How many elements without a large prime a search finds for each relation that it needs.
    pub fn plain_share(&self) -> f64 {
        match (self.large > Some(self.smooth), self.two_large > 0) {
            // In a span, such an element comes again for each of its ideals that is a target.
            _ if self.first_multiplier > 0 => 1.0,
            (false, _) => 1.0,
            (true, false) => 0.45,
            (true, true) => 0.22,
        }
    }

    /// Spare relations let peeling leave fewer generators, which pays in a large matrix.
    pub fn excess(&self, ideals: usize) -> usize {
        if ideals < 3000 { 0 } else { (ideals as f64 * if self.two_large > 0 { 0.3 } else { 0.12 }) as usize }
    }

    /// How many more rows than columns a large dense matrix gets. A small one keeps them all.
    pub fn spare_rows(&self, ideals: usize, failures: usize) -> Option<usize> {
        (ideals >= 1000 && failures < 4).then(|| (2 * self.surplus + ideals / 400) << (2 * failures))
    }

    /// From the size alone.
    pub fn for_size(degree: usize, discriminant_bits: usize) -> Self {
        let bits = norm_bits(degree, discriminant_bits);
        // Sieving makes a candidate cheap, so the best exponent is a little under the textbook's 1/√2.
        let balanced = libm::exp(0.68 * hardness(bits)) * if degree < 5 { 0.9 } else { 0.65 };
        // A quadratic field has few small elements, so that more of them must be smooth.
        let least = (bits * if degree == 2 { 8.0 } else { 3.5 }).max(20.0);
        let smooth = (balanced.max(least) as u64).min(LARGEST_DIVISOR);
        let seconds = seconds_of_search(degree, discriminant_bits);
        let usual = Self {
            two_large: 0,
            least_sieved: 40,
            slack: 6,
            is_long: if degree <= 3 { seconds > 4.0 } else { bits > LONG_LATTICE_BITS },
            batch: 64,
            smooth,
            // Large primes meet in pairs only where there are many relations.
            large: Some(smooth * libm::exp2((bits - 25.0) / 9.0).clamp(1.0, 200.0) as u64),
            // The rarer a smooth norm is, the more sifting it pays to do for each reduction.
            volume: libm::exp2(bits / 7.0 + 2.3).clamp(128.0, 4096.0) as usize,
            survivors: (bits / 2.5).clamp(8.0, 32.0) as usize,
            quota: if bits < 30.0 { 3 } else { 2 },
            lattices: (bits * bits / 100.0).clamp(4.0, 64.0) as usize,
            pooled: 1,
            stage_share: 0.4,
            finalists: 0,
            first_multiplier: 0,
            // The interval stays within the first-level cache.
            interval: libm::exp2(bits / 8.0 + 7.0).clamp(2048.0, 32768.0) as usize / 64 * 64,
            surplus: (8.0 + bits / 4.0) as usize,
        };
        if degree == 2 && bits >= QUADRATIC[0].bits {
            return usual.for_sieve(&interpolated(&QUADRATIC, bits), bits > QUADRATIC_TWO_LARGE_BITS);
        }
        usual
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
        smooth += (smooth / 4).max(1);
    }
}
