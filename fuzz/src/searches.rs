//! The sweeps against their definitions, tried at every integer.

use std::f64::consts::{LN_2, PI};

use classbound_algo::{Search, bdf, criterion, prove, t2, t2plus, verify, window_end};
use classbound_core::{Ball, Invariants, Steps, Subgroup, Witness};
use classbound_sieve::{Ideals, prime_powers};

use crate::Source;

const GAMMA: f64 = 0.577_215_664_901_532_9;
const CATALAN: f64 = 0.915_965_594_177_219;

/// Any numbers will do: the inequalities do not ask that a field has them.
struct Data {
    n: f64,
    r1: f64,
    log: f64,
    ideals: Vec<Ideals>,
}

impl Data {
    /// (count·log N, m·log N, Nᵐ) for the powers up to x.
    fn powers(&self, x: u64) -> impl Iterator<Item = (f64, f64, f64)> {
        self.ideals.iter().take_while(move |ideals| ideals.norm <= x).flat_map(move |ideals| {
            let log = (ideals.norm as f64).ln();
            (1..=x.ilog(ideals.norm))
                .map(move |m| (f64::from(ideals.count) * log, f64::from(m) * log, ideals.norm.pow(m) as f64))
        })
    }

    fn triangle(&self, x: u64) -> f64 {
        let l = (x as f64).ln();
        let primes: f64 = self.powers(x).map(|(weight, u, q)| weight / q.sqrt() * (1.0 - u / l)).sum();
        self.log - self.n * (GAMMA + (8.0 * PI).ln()) - self.r1 * PI / 2.0
            + (self.n * PI * PI / 2.0 + 4.0 * CATALAN * self.r1) / l
            - 2.0 * primes
    }

    fn corollary(&self, x: u64) -> f64 {
        let (l, r) = ((x as f64).ln(), (x as f64).sqrt());
        let primes: f64 = self
            .powers(x)
            .map(|(weight, u, q)| weight * if q <= r { u - 2.0 + 2.0 * r / q } else { l - u })
            .sum();
        (r - 1.0) * (self.log - self.n * (GAMMA + (2.0 * PI * (1.0 - 1.0 / r)).ln()) - self.r1 * LN_2)
            - l * (l - 4.0) * (self.n + self.r1) / 8.0
            - primes
    }

    /// The least T that this x proves.
    fn least_bound(&self, x: u64, tail_weight: f64) -> Option<u64> {
        let mut value = Some(self.corollary(x)).filter(|value| *value < 0.0)?;
        let stop = self.ideals[..self.ideals.partition_point(|ideals| ideals.norm <= x)].iter().rev().find(
            |ideals| {
                value += tail_weight
                    * f64::from(ideals.count)
                    * (ideals.norm as f64).ln()
                    * (x as f64 / ideals.norm as f64).ln();
                value >= 0.0
            },
        );
        Some(stop.map_or(1, |ideals| ideals.norm).max(x.isqrt() + 1))
    }
}

/// `bdf`, `t2` and `t2plus` equal brute force, and the verifier agrees with them.
pub fn sweep(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let degree = source.within(2, 8) as u32;
    let real_places = degree - 2 * source.within(0, u64::from(degree / 2)) as u32;
    let log = 1.1 + f64::from(degree) + 36.0 * source.fraction();
    let subgroup = if source.any() { Subgroup::Squares } else { Subgroup::ClassGroup };
    let mut norms: Vec<(u64, u32)> =
        prime_powers(1, 12_000).map(|(prime, exponent)| (prime.pow(exponent), exponent)).collect();
    norms.sort_unstable();
    // Without further bytes, each prime has one ideal, so that every search ends.
    let count = |(norm, exponent): (u64, u32)| {
        Ideals::new(norm, (source.any::<u8>() as u32 + u32::from(exponent == 1)) % (degree / exponent + 1))
    };
    let ideals = norms.into_iter().map(count).filter(|ideals| ideals.count > 0).collect();
    let data = Data { n: degree.into(), r1: real_places.into(), log, ideals };
    let (field, list) =
        (Invariants::new(degree, real_places, Ball::from(log)).unwrap(), &mut data.ideals.as_slice());
    let first = |value: &dyn Fn(u64) -> f64| (2..4000).find(|&x| value(x) < 0.0);
    let (Some(least_triangle), Some(least_corollary)) =
        (first(&|x| data.triangle(x)), first(&|x| data.corollary(x)))
    else {
        return;
    };
    assert_eq!(bdf(&field, list).unwrap().bound, least_triangle);
    assert_eq!(t2(&field, list).unwrap().bound, least_corollary);
    let found = t2plus(&field, list, subgroup).unwrap();
    let window = 2..=window_end(&field, subgroup, least_corollary);
    assert_eq!(Some(found.bound), window.filter_map(|x| data.least_bound(x, 1.0 + subgroup.kappa())).min());
    let witness = Witness::Paper { support_end: found.support_end };
    assert_eq!(verify(&field, list, subgroup, found.bound, witness), Ok(()));
    // Corollary 1 is the criterion, halved, with its integrals rounded up by less than 2 for each unit of degree.
    let x = found.support_end;
    let slack =
        2.0 * data.corollary(x) - criterion::<f64, _>(&field, list, subgroup, x, witness).unwrap().midpoint();
    assert!((0.0..4.0 * data.n).contains(&slack), "{slack}");

    // With no hypothesis, only a small discriminant keeps the support among these norms.
    if log < 12.0
        && let Ok(proof) = prove(&field, list, Search::Unconditional(1), subgroup)
        && let Some(heights) = &proof.steps
    {
        let steps = Steps::new(heights).unwrap();
        let witness = Witness::Unconditional { support_end: proof.support_end, steps };
        assert_eq!(verify(&field, list, subgroup, proof.bound, witness), Ok(()));
    }
}
