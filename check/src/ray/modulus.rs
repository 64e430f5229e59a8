//! Establishes what a modulus or an order changes in the criterion: a larger logarithm L, and the ideals E that are left out.
//!
//! L = log Δ + π·k + Σ log N · max(e, 2/(√N − 1)) over E. The sum of e·log N is the logarithm of a norm, and only an ideal within the
//! support can cost more. So nothing is factored.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use classbound_arith::integer::remove_factor;
use classbound_arith::{Error, Phase, Watch};
use classbound_core::constants::PI;
use classbound_core::{Ball, Criterion, Double, Invariants, Real};
use classbound_field::integers::{Integers, Prime};
use classbound_field::{Field, PrimeIdeal, divisors_among};
use classbound_sieve::{Ideals, primes_between};
use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::Subring;
use crate::class::valuation_of;
use crate::maximal::require_maximal_at;
use crate::{Ideal, Subject, log_of, require_same_field};

/// Primes are tried as divisors in ranges of this length.
const STRETCH: u64 = 1 << 22;
/// An exponent e enters L only up to this, or up to four times the degree if that is more.
const LARGEST_PAID_EXPONENT: usize = 4096;
/// With no hypothesis, each of the k real places adds this to L, in place of π.
const PLACE_WITHOUT_GRH: f64 = 2.0;

/// The finite part of a modulus.
#[derive(Clone)]
pub enum Finite {
    /// The ideal of a positive integer.
    Integer(UBig),
    /// An integral ideal of an order.
    Ideal(Arc<Integers>, Ideal),
    /// For the class group of this order.
    Order(Subring),
}

/// Names a group: the ray class group of a field, or the class group of an order. It also names the ideals that may not be used.
pub struct Modulus {
    pub(super) field: Arc<Field>,
    pub(super) finite: Finite,
    /// Counted from 0 by increasing root, in order.
    pub(super) real_places: Vec<usize>,
    /// No ideal above a prime of this number may be used either.
    avoided: UBig,
    trials: Mutex<Trials>,
}

/// The state of trial division of a number that every prime below an ideal of E divides.
#[derive(Clone)]
struct Trials {
    through: u64,
    found: Vec<u64>,
    rest: UBig,
}

/// The ideals of E up to a limit, and the invariants that a witness with no longer support must use. They have L in place of log Δ.
pub struct Excluded {
    pub(super) ideals: Vec<Ideals>,
    invariants: Invariants,
}

impl Excluded {
    pub fn invariants(&self) -> &Invariants {
        &self.invariants
    }

    pub fn ideals(&self) -> &[Ideals] {
        &self.ideals
    }
}

/// What an ideal of this norm and exponent costs beyond e·log N. From N = 9 on, that is nothing if e > 0.
fn further_cost(norm: u64, exponent: usize) -> Ball<Double> {
    let norm = Ball::<Double>::integer(norm.into());
    let excess = Ball::from(2.0) / (norm.sqrt() - 1.0) - exponent as f64;
    norm.ln() * excess.upper().max(0.0)
}

/// The part of e·log N that an ideal need not pay. Beyond three times its ramification, a higher power of it adds to the group only
/// p²-th powers, and so changes nothing about which ideals generate.
fn idle_cost(norm: u64, exponent: usize, degree: u32) -> Ball<Double> {
    let idle = exponent.saturating_sub(LARGEST_PAID_EXPONENT.max(4 * degree as usize));
    Ball::<Double>::integer(norm.into()).ln() * idle as f64
}

impl Modulus {
    /// Fails unless an ideal has the same norm in the ring of integers as in its order.
    pub fn new(
        field: &Arc<Field>,
        finite: Finite,
        real_places: &[usize],
        avoided: UBig,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let is_sound = match &finite {
            Finite::Integer(number) => !number.is_zero(),
            Finite::Ideal(integers, ideal) => {
                require_same_field(field, integers.field())?;
                ideal.require_order(integers)?;
                require_maximal_at(integers, &ideal.least_integer(), field.factors(), watch)?;
                ideal.denominator().is_one()
            }
            Finite::Order(order) => require_same_field(field, &order.field).is_ok(),
        };
        let are_places = real_places.is_sorted_by(|a, b| a < b)
            && real_places.iter().all(|&place| place < field.signature().0);
        if !is_sound || !are_places || avoided.is_zero() {
            return Err(Error::internal("a modulus that is none"));
        }

        let own = match &finite {
            Finite::Integer(number) => number.clone(),
            Finite::Ideal(_, ideal) => ideal.least_integer(),
            Finite::Order(order) => order.discriminant().clone(),
        };
        let trials = Trials { through: 1, found: Vec::new(), rest: own * &avoided }.into();
        Ok(Self { field: Arc::clone(field), finite, real_places: real_places.to_vec(), avoided, trials })
    }

    pub fn order(&self) -> Option<&Subring> {
        if let Finite::Order(order) = &self.finite { Some(order) } else { None }
    }

    /// The norm of the finite part. It is 1 for an order.
    pub fn norm(&self) -> UBig {
        match &self.finite {
            Finite::Integer(number) => number.pow(self.field.polynomial().degree()),
            Finite::Ideal(_, ideal) => ideal.index(),
            Finite::Order(_) => UBig::ONE,
        }
    }

    /// A positive integer in the ideal that the group is taken modulo. For an order, that is the ideal of this integer.
    pub fn least_integer(&self) -> UBig {
        match &self.finite {
            Finite::Integer(number) => number.clone(),
            Finite::Ideal(_, ideal) => ideal.least_integer(),
            Finite::Order(order) => order.exponent(),
        }
    }

    /// Whether every ideal above a prime is in E.
    fn excludes_all_above(&self, prime: u64) -> Result<bool, Error> {
        Ok(&self.avoided % prime == 0
            || match &self.finite {
                Finite::Integer(number) => number % prime == 0,
                Finite::Ideal(..) => false,
                // The discriminant of an order is the field's times the square of its index.
                Finite::Order(order) => {
                    let exponent = remove_factor(&mut order.discriminant().clone(), &prime.into());
                    exponent > 1 && exponent > self.field.discriminant_exponent(prime)?
                }
            })
    }

    /// Whether a prime ideal is in E.
    pub fn excludes(&self, ideal: &Prime) -> Result<bool, Error> {
        Ok(self.excludes_all_above(ideal.prime())?
            || match &self.finite {
                Finite::Ideal(integers, modulus) => valuation_of(integers, modulus, ideal)? > 0,
                _ => false,
            })
    }

    /// Whether a prime ideal that is written as (p, a) is in E.
    pub fn excludes_written(&self, ideal: &PrimeIdeal) -> Result<bool, Error> {
        match &self.finite {
            Finite::Ideal(integers, modulus) if modulus.least_integer() % ideal.prime() == 0 => {
                self.excludes(&Prime::of(integers, ideal)?)
            }
            _ => self.excludes_all_above(ideal.prime()),
        }
    }

    /// The norm and the exponent e of each ideal of E above a prime, up to the limit.
    fn excluded_above(&self, prime: u64, limit: u64) -> Result<Vec<(u64, usize)>, Error> {
        let excludes_all = self.excludes_all_above(prime)?;
        let types = self.field.ideals_above(prime, limit.ilog(prime))?;
        let mut norms: Vec<(u64, usize)> = Vec::new();
        match &self.finite {
            Finite::Integer(number) => {
                let exponent = remove_factor(&mut number.clone(), &prime.into());
                norms.extend(
                    types.iter().map(|ideal| {
                        (prime.pow(ideal.residue_degree), exponent * ideal.ramification as usize)
                    }),
                );
            }
            Finite::Ideal(integers, modulus) if modulus.least_integer() % prime == 0 => {
                let mut found: Vec<Prime> = Vec::new();
                for of_one_degree in types.chunk_by(|a, b| a.residue_degree == b.residue_degree) {
                    found.extend(Prime::found_above(integers, prime, of_one_degree[0].residue_degree)?);
                }
                let are_distinct =
                    found.iter().enumerate().all(|(place, ideal)| !found[..place].contains(ideal));
                if !are_distinct
                    || !found
                        .iter()
                        .map(Prime::residue_degree)
                        .eq(types.iter().map(|ideal| ideal.residue_degree as usize))
                {
                    return Err(Error::internal("two counts of the ideals above a prime"));
                }
                for ideal in &found {
                    norms.push((ideal.norm(), valuation_of(integers, modulus, ideal)? as usize));
                }
            }
            // The conductor of an order enters L through the order's discriminant, so each exponent is 0.
            _ => norms.extend(types.iter().map(|ideal| (prime.pow(ideal.residue_degree), 0))),
        }
        norms.retain(|&(_, exponent)| excludes_all || exponent > 0);
        Ok(norms)
    }

    /// The primes up to the limit that may lie below an ideal of E.
    fn suspects(&self, limit: u64, watch: Watch<'_>) -> Result<Vec<u64>, Error> {
        let known = || self.trials.lock().unwrap_or_else(PoisonError::into_inner);
        let mut trials = known().clone();
        while trials.through < limit && UBig::from(trials.through).sqr() < trials.rest {
            watch.pulse(Phase::Witness)?;
            let (after, through) =
                (trials.through, limit.min(trials.through + trials.through.clamp(1 << 10, STRETCH)));
            let divisors: Vec<u64> = divisors_among(&trials.rest, &primes_between(after, through)).collect();
            for &prime in &divisors {
                remove_factor(&mut trials.rest, &prime.into());
            }
            trials.found.extend(divisors);
            trials.through = through;
        }
        *known() = trials.clone();

        // What is left is above the limit, unless the trials stopped short. Then it is 1 or a prime.
        let last = u64::try_from(&trials.rest).ok().filter(|&rest| rest > 1);
        Ok(trials.found.into_iter().chain(last).filter(|&prime| prime <= limit).collect())
    }

    /// `subject` has a multiple of the field's discriminant.
    pub fn excluded(
        &self,
        subject: &Subject,
        limit: u64,
        criterion: Criterion,
        watch: Watch<'_>,
    ) -> Result<Excluded, Error> {
        require_same_field(
            &self.field,
            subject.field.as_ref().ok_or_else(|| Error::internal("a modulus without a field"))?,
        )?;
        let size = match self.order() {
            Some(order) => order.discriminant().clone(),
            None => subject.discriminant().unsigned_abs() * self.norm(),
        };
        let place = if criterion == Criterion::Unconditional {
            Ball::from(PLACE_WITHOUT_GRH)
        } else {
            Ball::constant(PI)
        };
        let mut log = log_of(size.as_ibig()) + place * self.real_places.len() as f64;

        let mut counts: BTreeMap<u64, u32> = BTreeMap::new();
        for prime in self.suspects(limit, watch)? {
            for (norm, exponent) in self.excluded_above(prime, limit)? {
                log = log + further_cost(norm, exponent)
                    - idle_cost(norm, exponent, subject.invariants().degree());
                *counts.entry(norm).or_default() += 1;
            }
        }

        let field = subject.invariants();
        let invariants = Invariants::new(field.degree(), field.real_places(), log);
        Ok(Excluded {
            ideals: counts.into_iter().map(|(norm, count)| Ideals::new(norm, count)).collect(),
            invariants: invariants.ok_or_else(|| Error::internal("the size of a modulus"))?,
        })
    }
}
