//! Hands the relations of a certificate to the checker, with the primes of their norms and an order of elimination.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use classbound_arith::integer::factorisation;
use classbound_arith::{Error, ErrorKind, Phase, Watch};
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_sieve::small_primes;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::Proved;
use super::plan::elimination;
use super::trial::{Cofactor, Divisors};
use crate::check::divisor::Relation;
use crate::check::ideals::Ideals;
use crate::check::{Verdict, class_group};

const PATIENCE: usize = 64;
/// Trial division goes through the primes below 2¹⁶.
const TRIAL_PRIMES: usize = 6542;
/// No search has a use for longer elements, and a few bytes must not start hours of work.
const LONGEST_ELEMENT: usize = 1 << 14;
/// A prime below 2⁵⁶ takes a few dozen curves, and the norm may have several.
const MOST_CURVES: usize = 500;

fn refused(message: String) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

/// The primes of a positive number, or `None` if one is too large.
fn primes_of(mut number: UBig, watch: Watch<'_>) -> Result<Option<Vec<u64>>, Error> {
    static DIVISORS: LazyLock<Divisors> = LazyLock::new(|| Divisors::new(&small_primes()[1..TRIAL_PRIMES]));
    let mut primes = Vec::new();
    for &prime in small_primes()[..TRIAL_PRIMES].iter() {
        if let Ok(short) = u128::try_from(&number) {
            let mut cofactor = Cofactor::new(short);
            DIVISORS.divide(&mut cofactor, 0..DIVISORS.groups());
            primes.append(&mut cofactor.primes);
            number = cofactor.rest.into();
            break;
        } else if &number % prime == 0 {
            classbound_arith::integer::remove_factor(&mut number, &prime.into());
            primes.push(prime);
        }
    }
    let curves = std::cell::Cell::new(0);
    let pulse = || {
        if curves.replace(curves.get() + 1) < MOST_CURVES {
            watch.pulse(Phase::ClassGroup)
        } else {
            Err(Error::limit(""))
        }
    };
    match factorisation(&number, &pulse) {
        Ok(factors) => Ok(factors
            .iter()
            .map(|factor| u64::try_from(&factor.0).ok())
            .chain(primes.into_iter().map(Some))
            .collect()),
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        Err(error) => Err(error),
    }
}

/// Proves the class group from these elements, each a polynomial in θ over a denominator, or says why they do not.
pub fn replay<'a>(
    integers: &'a Integers<'a>,
    table: &mut NormTable<'_>,
    base: u64,
    elements: &[(Vec<IBig>, UBig)],
    watch: Watch<'_>,
) -> Result<Proved<'a>, Error> {
    let mut ideals = Ideals::up_to(integers, table, base)?;
    let mut relations: Vec<Relation> = Vec::new();
    // Later elements find the ideals of earlier ones in the list, so the first blocks are short.
    while relations.len() < elements.len() {
        let block =
            &elements[relations.len()..elements.len().min(relations.len() + relations.len().clamp(2, 256))];
        watch.report(Phase::Relations, relations.len() as u64, elements.len() as u64)?;
        let factor = |(index, (numerator, denominator)): (usize, &(Vec<IBig>, UBig))| {
            let fault = |what: &str| refused(format!("relation {} {what}", relations.len() + index + 1));
            let (element, denominator) = integers.element(numerator, denominator);
            if element.iter().all(IBig::is_zero) {
                return Err(fault("is zero"));
            } else if element
                .iter()
                .map(BitTest::bit_len)
                .chain([denominator.bit_len()])
                .any(|bits| bits > LONGEST_ELEMENT)
            {
                return Err(fault("is too long"));
            }
            let primes = primes_of(integers.norm(&element) * &denominator, watch)?;
            let factored = primes
                .map(|primes| ideals.factor(element, denominator, &primes, true))
                .transpose()?
                .flatten();
            factored.ok_or_else(|| fault("has a norm that does not factor into primes below 2^56"))
        };
        // A hard norm takes seconds to give up, so nothing is begun after the first fault.
        let first_fault = AtomicUsize::new(usize::MAX);
        let note_fault = |index: usize| _ = first_fault.fetch_min(index, Ordering::Relaxed);
        let wanted = block.par_iter().enumerate().filter(|item| item.0 < first_fault.load(Ordering::Relaxed));
        let outcomes: Vec<_> = wanted.map(|item| factor(item).inspect_err(|_| note_fault(item.0))).collect();
        let factored = outcomes.into_iter().collect::<Result<Vec<_>, Error>>()?;
        relations.extend(factored.into_iter().map(|factored| ideals.admit(factored)));
    }
    let all: Vec<&Relation> = relations.iter().collect();
    let plan = elimination(&all, ideals.all().len(), ideals.count_up_to(base)?);
    match class_group(&ideals, base, &all, &plan, PATIENCE, watch)? {
        Verdict::Proved(group) => Ok(Proved { group, ideals, relations }),
        Verdict::LacksRank(_) => Err(refused("the divisors of the relations do not have full rank".into())),
        Verdict::TooLarge => {
            Err(refused("the relations leave a group that is larger than the class group can be".into()))
        }
        Verdict::Unsaturated(prime) => Err(refused(format!(
            "the relations are not saturated at {prime}, so their group may be too large"
        ))),
    }
}
