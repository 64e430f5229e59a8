//! Hands the relations of a certificate to the checker, with the primes of their norms and an order of elimination.
//!
//! A short file must not start long work. docs/certificates.md states the limits that are set here.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use classbound_arith::integer::{factorisation, remove_factor};
use classbound_arith::{Error, ErrorKind, Phase, Watch};
use classbound_check::{Effort, Factored, Ideals, Quotient, Relation, Verdict};
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_sieve::{NormSource, small_primes};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use crate::plan::elimination;
use crate::trial::{Cofactor, Divisors};

/// No certificate may have more.
pub const MOST_RELATIONS: usize = 1 << 20;
/// A field may have this many relations for each column of the dense matrix that it is allowed.
const RELATIONS_TO_A_COLUMN: usize = 32;
const PATIENCE: usize = 64;
/// Trial division goes through the primes below 2¹⁶.
const TRIAL_PRIMES: usize = 6542;
/// The bits of a coordinate, beyond 8 for each byte of the text. A search has no use for longer elements.
const FREE_BITS: usize = 256;
/// Nor may a coordinate have more than a word and this many bits over the degree, since the norm grows with both.
const SHARED_BITS: usize = 1 << 13;
/// After trial division, no longer number is tested or factored.
const LONGEST_COFACTOR: usize = 511;
/// The kth curve on a norm costs k. A file gets this much, which is 300 curves on one norm, and 1 for each byte.
const FREE_CURVE_WORK: usize = 45_000;

/// What the relations of a certificate have proved.
pub struct Replayed {
    pub ideals: Ideals,
    pub quotient: Quotient,
}

fn refused(message: String) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

/// The most columns that the dense matrix may have. The search needs under a tenth of it.
fn widest_matrix(integers: &Integers) -> usize {
    let log = (integers.discriminant().bit_len() as f64 * std::f64::consts::LN_2 / 2.0).max(3.0);
    1024 + (libm::exp(0.7 * libm::sqrt(log * libm::log(log))) / 4.0) as usize
}

/// Proves the group of these elements, which are polynomials in x, or says why they prove none.
pub fn replay(
    integers: &Arc<Integers>,
    table: &mut NormTable<'_>,
    base: u64,
    texts: &[String],
    watch: Watch<'_>,
) -> Result<Replayed, Error> {
    let widest = widest_matrix(integers);
    if texts.len() > RELATIONS_TO_A_COLUMN * widest {
        let most = RELATIONS_TO_A_COLUMN * widest;
        return Err(Error::limit(format!(
            "there are more relations than the limit of {most} for this field"
        )));
    }
    // Each ideal of the base needs a relation, and this spares listing more of them than the file has.
    let too_few = || refused("there are too few relations for the base, so they lack full rank".into());
    if base > 1000 * (texts.len() as u64 + 100) {
        return Err(too_few());
    }
    table.prepare(base)?;
    if table.count_up_to(base) > texts.len() as u64 {
        return Err(too_few());
    }

    let mut ideals = Ideals::up_to(integers, table, base)?;
    let relations = admit_all(&mut ideals, texts, watch)?;
    let all: Vec<&Relation> = relations.iter().collect();
    let plan = elimination(&all, ideals.all().len(), ideals.count_up_to(base)?);
    let effort = Effort { patience: PATIENCE, insists_on_rank: true, widest };
    Err(refused(match Quotient::prove(&ideals, &all, &plan, effort, watch)? {
        Verdict::Proved(quotient) => return Ok(Replayed { ideals, quotient: *quotient }),
        Verdict::LacksRank(_) => "the divisors of the relations do not have full rank".into(),
        Verdict::TooLarge => "the relations leave a group that is larger than the class group can be".into(),
        Verdict::Unsaturated(prime) => {
            format!("the relations are not saturated at {prime}, so their group may be too large")
        }
    }))
}

fn admit_all(ideals: &mut Ideals, texts: &[String], watch: Watch<'_>) -> Result<Vec<Relation>, Error> {
    let curve_work = AtomicUsize::new(FREE_CURVE_WORK + texts.iter().map(String::len).sum::<usize>());
    let mut relations: Vec<Relation> = Vec::new();
    while relations.len() < texts.len() {
        let done = relations.len();
        watch.report(Phase::Relations, done as u64, texts.len() as u64)?;
        // Later elements find the ideals of earlier ones in the list, so the first blocks are short.
        let block = done..texts.len().min(done + done.clamp(2, 256));

        // A hard norm takes seconds to give up, so nothing is begun after the first fault.
        let first_fault = AtomicUsize::new(usize::MAX);
        let wanted = block.into_par_iter().filter(|&place| place < first_fault.load(Ordering::Relaxed));
        let outcome = |place: usize| {
            let factored = factor(ideals, &texts[place], place + 1, &curve_work, watch);
            factored.inspect_err(|_| _ = first_fault.fetch_min(place, Ordering::Relaxed))
        };
        for factored in wanted.map(outcome).collect::<Vec<_>>() {
            relations.push(ideals.admit(factored?)?);
        }
    }
    Ok(relations)
}

/// `number` counts the relations from 1.
fn factor(
    ideals: &Ideals,
    text: &str,
    number: usize,
    curve_work: &AtomicUsize,
    watch: Watch<'_>,
) -> Result<Factored, Error> {
    let integers = ideals.integers();
    let fault = |what: &str| refused(format!("relation {number} {what}"));
    let (numerator, denominator) = classbound_text::parse_element(text)
        .map_err(|error| refused(format!("in relation {number}, {error}")))?;
    if numerator.len() > 4 * integers.degree() {
        return Err(fault("has too high a degree"));
    }

    let (element, denominator) = integers.element(&numerator, &denominator);
    let bits = element.iter().map(BitTest::bit_len).fold(denominator.bit_len(), usize::max);
    if element.iter().all(IBig::is_zero) {
        return Err(fault("is zero"));
    } else if bits > (64 + SHARED_BITS / integers.degree()).min(FREE_BITS + 8 * text.len()) {
        return Err(fault("is too long"));
    }

    let primes = primes_of(integers.norm(&element) * &denominator, curve_work, watch)?;
    let factored = primes.map(|primes| ideals.factor(element, denominator, &primes, true)).transpose()?;
    factored.flatten().ok_or_else(|| fault("has a norm that does not factor into primes below 2^56"))
}

/// The primes of a positive number, or `None` if one is too large or the work that is left does not find them.
fn primes_of(
    mut number: UBig,
    curve_work: &AtomicUsize,
    watch: Watch<'_>,
) -> Result<Option<Vec<u64>>, Error> {
    static DIVISORS: LazyLock<Divisors> = LazyLock::new(|| Divisors::new(&small_primes()[1..TRIAL_PRIMES]));
    let mut primes = Vec::new();
    for &prime in &small_primes()[..TRIAL_PRIMES] {
        if let Ok(short) = u128::try_from(&number) {
            let mut cofactor = Cofactor::new(short);
            DIVISORS.divide(&mut cofactor, 0..DIVISORS.groups());
            primes.append(&mut cofactor.primes);
            number = cofactor.rest.into();
            break;
        } else if &number % prime == 0 {
            remove_factor(&mut number, &prime.into());
            primes.push(prime);
        }
    }

    if number.bit_len() > LONGEST_COFACTOR {
        return Ok(None);
    }
    let curves = Cell::new(0);
    let before_curve = || {
        curves.set(curves.get() + 1);
        let paid = curve_work
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(curves.get()));
        paid.map_err(|_| Error::limit("no work is left")).and_then(|_| watch.pulse(Phase::ClassGroup))
    };
    match factorisation(&number, &before_curve) {
        Ok(factors) => {
            let others = factors.iter().map(|(prime, _)| u64::try_from(prime).ok());
            Ok(others.chain(primes.into_iter().map(Some)).collect())
        }
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        Err(error) => Err(error),
    }
}
