//! Establishes that a root of unity and some products generate all the units.
//!
//! 1. [`torsion`]: the root generates the roots of unity.
//! 2. Each product has the divisor zero.
//! 3. [`regulator`]: their regulator R′ is positive, so their index is R′/R.
//! 4. [`residue`]: the class number formula bounds that index.
//! 5. [`saturation`](crate::saturation): no prime up to that bound divides it.

mod basis;
mod logarithm;
mod regulator;
mod residue;
mod torsion;

pub use basis::UnitBasis;
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, ErrorKind, Phase, Watch};
use classbound_field::NormTable;
use classbound_field::integers::Fraction;
use classbound_sieve::small_primes;
use dashu_base::RemEuclid;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;
pub(crate) use regulator::Interval;
pub use regulator::{Decimal, MOST_DIGITS};
pub use residue::ZeroFree;
pub use torsion::{Torsion, norms_less_one};

use crate::saturation::Products;
use crate::{Assumptions, Group, Maximal, Powers, require_same_field};

/// No larger index is ruled out prime by prime. True units have a bound of some hundreds at most.
const LARGEST_INDEX: f64 = 1e5;
/// True units fail at a prime about one time in 2 to this power.
const PATIENCE: usize = 64;

/// These generate the units of the field, under the assumptions.
pub struct Units {
    basis: UnitBasis,
    assumptions: Assumptions,
}

impl std::ops::Deref for Units {
    type Target = UnitBasis;

    fn deref(&self) -> &UnitBasis {
        &self.basis
    }
}

/// The claims that the units stand on.
pub struct Ground<'a> {
    pub order: &'a Maximal,
    pub group: &'a Group,
    /// It is not needed where the unit rank is 0.
    pub zero_free: Option<&'a ZeroFree>,
}

/// The error for products that are not shown to be fundamental units.
fn refused(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

impl Units {
    /// The regulator is worked out for about this many digits, which saves time if they are asked for later.
    pub fn prove(
        ground: &Ground<'_>,
        table: &mut NormTable<'_>,
        torsion: Torsion,
        fundamental: Vec<Powers>,
        digits: usize,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let Ground { order, group, zero_free } = *ground;
        let field = order.integers().field();
        require_same_field(field, group.generating().field()?)?;
        if !std::sync::Arc::ptr_eq(&torsion.integers, order.integers()) || !torsion.is_whole {
            return Err(Error::internal("a root of unity in another order"));
        }
        let rank = field.signature().0 + field.signature().1 - 1;
        if fundamental.len() != rank {
            return Err(refused(format!(
                "the unit rank is {rank}, but {} units are given",
                fundamental.len()
            )));
        }

        let pulse = || watch.pulse(Phase::Units);
        let are_units: Vec<bool> = fundamental.iter().try_par_map(|unit| order.cancel(unit, &[], &pulse))?;
        if let Some(place) = are_units.iter().position(|is_unit| !is_unit) {
            return Err(refused(format!("product {} is not a unit", place + 1)));
        }
        let basis = UnitBasis::new(order, torsion, fundamental, digits, watch)?;
        let assumptions = group.generating().assumptions();
        let mut units = Self { basis, assumptions };

        if rank > 0 {
            let zero_free = zero_free.ok_or_else(|| Error::internal("units without a bound on the zeros"))?;
            units.rule_out_index(group, residue::log_of_least_volume(order, zero_free, table)?, watch)?;
            units.assumptions = assumptions.and(zero_free.assumptions);
        }
        Ok(units)
    }

    /// `log_volume` is a lower bound for log(h·R/w).
    fn rule_out_index(&self, group: &Group, log_volume: f64, watch: Watch<'_>) -> Result<(), Error> {
        use classbound_core::Real;
        let class_number: UBig = group.cyclic_orders().iter().product();
        let log_roots = crate::log_of(&self.torsion.count().into());
        let log_index = crate::log_of(class_number.as_ibig()) + self.regulator.log_of_upper_end()
            - log_roots
            - log_volume;
        if !(log_index - LARGEST_INDEX.ln()).is_negative() {
            return Err(refused("the regulator of these units is far too large for them to be fundamental"));
        }
        let largest = log_index.exp().upper();
        if largest < 1.0 {
            return Err(Error::internal("a regulator below its lower bound"));
        }

        let primes = &small_primes()[..small_primes().partition_point(|&prime| prime as f64 <= largest)];
        let failure = |&prime: &u64| match self.is_saturated_at(prime, watch) {
            Ok(true) => None,
            Ok(false) => {
                Some(refused(format!("the units are not fundamental: {prime} may divide their index")))
            }
            Err(error) => Some(error),
        };
        primes.par_iter().find_map_first(failure).map_or(Ok(()), Err)
    }

    /// Whether they are independent modulo ℓ-th powers, with the root of unity if ℓ divides its order.
    fn is_saturated_at(&self, prime: u64, watch: Watch<'_>) -> Result<bool, Error> {
        let root = vec![(self.torsion.root().clone(), IBig::ONE)];
        let has_root = u64::from(self.torsion.count()).is_multiple_of(prime);
        let units: Vec<&Powers> = self.fundamental.iter().chain(has_root.then_some(&root)).collect();
        let factors: Vec<&Fraction> =
            units.iter().flat_map(|unit| unit.iter().map(|power| &power.0)).collect();

        let modulus = IBig::from(prime);
        let mut exponents = vec![Vec::new(); units.len()];
        for (owner, unit) in units.iter().enumerate() {
            for (place, row) in exponents.iter_mut().enumerate() {
                row.extend(
                    unit.iter().map(|power| {
                        if place == owner { (&power.1).rem_euclid(&modulus) } else { UBig::ZERO }
                    }),
                );
            }
        }
        let products = Products {
            integers: self.order.integers(),
            listed: None,
            factors: &factors,
            exponents: &exponents,
            prime: &prime.into(),
            pulse: &|| watch.pulse(Phase::Units),
        };
        products.are_independent(units.len(), PATIENCE.div_ceil(prime.ilog2() as usize))
    }

    /// Those of the class group, and any that the bound on the zeros adds.
    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}
