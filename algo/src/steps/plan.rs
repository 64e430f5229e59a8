//! Chooses the support of a witness with no hypothesis, before most of its primes are split.
//!
//! T falls as the support x grows. For a wanted ratio x/T, this finds about the least x that works. The first norms are taken as
//! they are, and the others at their mean density. If the witness is positive beyond T, as the best one nearly is, Q is a
//! Toeplitz form in the steps, and a few microseconds tell whether it can be negative.

use alloc::vec;
use alloc::vec::Vec;

use classbound_core::{Criterion, Invariants, Subgroup};
use classbound_sieve::NormSource;

use super::grid::Grid;
use super::toeplitz::negative_direction;
use crate::bins::{self, EXACT_NORMS, LONGEST_SUPPORT};
use crate::{Error, prepare};

/// A finer grid would lower the estimate by about 1%.
const CELLS: usize = 32;
/// The logarithms of the norms are lumped together in this many slots for each unit.
const SLOTS: f64 = 16.0;
const FIRST_KNOWN: u64 = 256;
/// The estimate is within a few percent once the norms are known up to this share of the support.
const KNOWN_SHARE: u64 = 16;
const LEAST_SUPPORT: f64 = 64.0;
/// The first norms can mislead, but not by a factor of e to this power in x.
const HOPELESS: f64 = 3.0;
/// Each halves an interval of logarithms that starts below 30.
const BISECTIONS: usize = 12;

/// A support, and about the bound that it will give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// x, which is the end of a bin.
    pub support_end: u64,
    /// T.
    pub bound: u64,
}

/// Powers of norms, lumped together.
#[derive(Clone, Copy)]
struct Lump {
    log_norm: f64,
    exponent: f64,
    weight: f64,
}

struct Model<'a> {
    field: &'a Invariants,
    kappa: f64,
    lumps: Vec<Lump>,
}

/// Plans for x to be about `ratio` times T. It prepares no norm above [`EXACT_NORMS`].
pub fn plan<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    ratio: u32,
) -> Result<Plan, Error<S::Error>> {
    let longest = libm::log(LONGEST_SUPPORT as f64);
    let mut known = FIRST_KNOWN;
    loop {
        prepare(source, known)?;
        let model = Model::new(field, source, subgroup, known, longest + HOPELESS);
        // Far below the root of x, the best witness is not positive.
        let log_bound = |length: f64| (length - libm::log(ratio.into())).max(length / 2.0);
        if !model.proves(longest + HOPELESS, longest + HOPELESS) {
            return Err(Error::TooLarge);
        }
        let length =
            least(libm::log(LEAST_SUPPORT), longest, |length| model.proves(length, log_bound(length)));
        let support_end = bins::end(libm::exp(length) as u64).min(LONGEST_SUPPORT);

        let wanted = (support_end / KNOWN_SHARE).min(EXACT_NORMS);
        if wanted > known {
            known = wanted.clamp(2 * known, 32 * known).min(EXACT_NORMS);
        } else if model.proves(length, length) {
            let bound = libm::exp(least(0.0, length, |log_bound| model.proves(length, log_bound)));
            return Ok(Plan { support_end, bound: bound as u64 });
        } else {
            return Err(Error::TooLarge);
        }
    }
}

/// About where a test starts to hold, or `high` if it never does.
fn least(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = low.midpoint(high);
        *if holds(middle) { &mut high } else { &mut low } = middle;
    }
    high
}

impl<'a> Model<'a> {
    /// For supports up to e^`longest`.
    fn new(
        field: &'a Invariants,
        source: &impl NormSource,
        subgroup: Subgroup,
        known: u64,
        longest: f64,
    ) -> Self {
        let mut lumps = Vec::new();
        let mut logs = classbound_core::Logs::default();
        let mut slots = vec![0.0; (longest * SLOTS) as usize + 1];
        for ideals in source.between(0, known) {
            let log_norm = logs.of(ideals.norm);
            let weight = |power: u64| {
                2.0 * f64::from(ideals.count) * log_norm * Criterion::Unconditional.decay::<f64>(power)
            };
            if ideals.norm > FIRST_KNOWN {
                slots[(log_norm * SLOTS) as usize] += weight(ideals.norm);
                continue;
            }
            for exponent in 1..=EXACT_NORMS.ilog(ideals.norm) {
                lumps.push(Lump {
                    log_norm,
                    exponent: exponent.into(),
                    weight: weight(ideals.norm.pow(exponent)),
                });
            }
        }

        // By the prime ideal theorem, Σ 4·log N/N grows by 4 for each unit of log N.
        let last_known = libm::log(known as f64) * SLOTS;
        for (slot, exact) in slots.into_iter().enumerate() {
            let weight = exact + 4.0 / SLOTS * (slot as f64 + 1.0 - last_known).clamp(0.0, 1.0);
            lumps.extend((weight > 0.0).then_some(Lump {
                log_norm: (slot as f64 + 0.5) / SLOTS,
                exponent: 1.0,
                weight,
            }));
        }
        Self { field, kappa: subgroup.kappa(), lumps }
    }

    /// Whether Q can be negative, with x = e^`length` and T = e^`log_bound`.
    fn proves(&self, length: f64, log_bound: f64) -> bool {
        let grid =
            Grid { cells: CELLS, support_end: libm::exp(length) as u64, criterion: Criterion::Unconditional };
        let per_unit = 1.0 / grid.width();
        let mut form = grid.archimedean(self.field);
        form.push(0.0);
        for lump in &self.lumps {
            let position = lump.log_norm * lump.exponent * per_unit;
            if position < CELLS as f64 {
                let share_above = ((lump.log_norm - log_bound) * SLOTS + 0.5).clamp(0.0, 1.0);
                let term = lump.weight * ((1.0 + self.kappa) * share_above - 1.0);
                let cell = position as usize;
                form[cell] += term * (cell as f64 + 1.0 - position);
                form[cell + 1] += term * (position - cell as f64);
            }
        }
        negative_direction(&form[..CELLS], 0.0).is_some()
    }
}
