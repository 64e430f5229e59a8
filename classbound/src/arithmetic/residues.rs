//! The steps from a modulus or an order to its group of residues, and to the primes of that group's order.

use std::sync::Arc;

use classbound_check::ray::{Factors, ResidueGroup};
use classbound_check::{AnyPrime, Maximal, ProvedPrime};
use classbound_relations::{ideals_above, split};
use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use super::FieldArithmetic;
use crate::input::CheckedModulus;
use crate::{Error, Integer, Options};

/// The seconds of one core for factors that an answer needs, and for those that would only add to it.
pub(super) const NEEDED_SECONDS: f64 = 15.0;
pub(super) const OPTIONAL_SECONDS: f64 = 0.5;
/// Trial division finds the primes of up to so many bits.
const TRIAL_BITS: usize = 12;
/// The group of a modulus with a longer norm would take hours.
const LONGEST_NORM: usize = 1 << 14;

fn missing_factor(what: &str, part: &UBig) -> Error {
    let digits = part.to_string();
    let cut = if digits.len() > 200 { "…" } else { "" };
    Error::limit(format!(
        "{what} needs the primes of {digits:.200}{cut} ({} digits), which are out of reach; if you know them, give them with --hints",
        digits.len()
    ))
}

fn proved(primes: &[UBig], options: &Options<'_>) -> Result<Vec<ProvedPrime>, Error> {
    primes.iter().map(|prime| ProvedPrime::new(prime, !options.unconditional, options.watch)).collect()
}

/// The prime ideals above all the primes of a number. `what` needs them.
pub(super) fn ideals_above_number(
    order: &Maximal,
    number: &UBig,
    (hints, seconds): (&[UBig], f64),
    what: &str,
    options: &Options<'_>,
) -> Result<Vec<AnyPrime>, Error> {
    let (primes, left) = split(number, hints, seconds, options.watch)?;
    if let Some(part) = left.first() {
        return Err(missing_factor(what, part));
    }
    let mut ideals = Vec::new();
    for prime in proved(&primes, options)? {
        ideals.extend(ideals_above(order, &prime)?);
    }
    Ok(ideals)
}

pub(super) fn residue_group(
    checked: &CheckedModulus,
    order: &Maximal,
    effort: (&[UBig], f64),
    options: &Options<'_>,
) -> Result<Arc<ResidueGroup>, Error> {
    let number = checked.modulus.least_integer();
    let norm_bits = match checked.modulus.order() {
        Some(_) => number.bit_len() * order.integers().degree(),
        None => checked.modulus.norm().bit_len(),
    };
    if norm_bits > LONGEST_NORM {
        return Err(Error::limit(format!(
            "the group is limited to a modulus or a conductor with a norm of {LONGEST_NORM} bits"
        )));
    }
    let ideals = ideals_above_number(order, &number, effort, "the group", options)?;
    ResidueGroup::new(&checked.modulus, order, ideals).map(Arc::new)
}

/// The primes of 2·h·w·|A|, where A is the group of residues. Some of |A| may be missing.
pub(super) struct OrderPrimes {
    pub factors: Factors,
    /// A factor of |A| whose primes were not found.
    left: Option<UBig>,
}

impl OrderPrimes {
    /// Spends about so many seconds on |A|. The units of `ground` must be proved.
    pub fn find(
        ground: &FieldArithmetic,
        residues: &ResidueGroup,
        seconds: f64,
        options: &Options<'_>,
    ) -> Result<Self, Error> {
        let mut hints = ground.field().all_hints();
        let class_number: UBig = ground.proved.group.cyclic_orders().iter().product();
        let known = (class_number * ground.proved_units()?.torsion().count()) << 1;
        let mut primes: Vec<ProvedPrime> =
            residues.residue_fields().map(|(prime, _)| prime.clone()).collect();
        primes.extend(proved(&split(&known, &hints, f64::INFINITY, options.watch)?.0, options)?);

        // p^d − 1 divides p^f − 1 for each divisor d of f, which splits that for nothing.
        let order = residues.order();
        for (prime, degree) in residues.residue_fields() {
            let divisors = (1..=degree).filter(|&divisor| degree.is_multiple_of(divisor));
            hints.extend(divisors.map(|divisor| (prime.number().pow(divisor) - 1_u8).gcd(&order)));
        }
        let (found, left) =
            split(&Factors::new(primes.clone()).rest_of(&order), &hints, seconds, options.watch)?;
        primes.extend(proved(&found, options)?);
        Ok(Self { factors: Factors::new(primes), left: left.into_iter().next() })
    }

    pub fn are_all(&self) -> bool {
        self.left.is_none()
    }

    /// `what` needs them.
    pub fn require_all(&self, what: &str) -> Result<(), Error> {
        self.left.as_ref().map_or(Ok(()), |part| Err(missing_factor(what, part)))
    }

    /// Those that trial division would not find again.
    pub fn for_a_certificate(&self) -> impl Iterator<Item = Integer> {
        self.factors
            .numbers()
            .filter(|prime| prime.bit_len() > TRIAL_BITS)
            .map(|prime| Integer(prime.clone().into()))
    }
}
