//! Hands the relations of a certificate to the checker, with the primes of their norms and an order of elimination.
//!
//! A short file must not start long work. docs/certificates.md states the limits that are set here.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use classbound_arith::integer::{factorisation, remove_factor};
use classbound_arith::{Error, ErrorKind, Phase, Watch};
use classbound_check::{Effort, Factored, Generating, Ideals, Quotient, Rank, Relation, Step, Verdict};
use classbound_field::NormTable;
use classbound_field::integers::{Fraction, Integers};
use classbound_sieve::{NormSource, is_prime, small_primes};
use dashu_base::BitTest;
use dashu_int::UBig;
use rayon::prelude::*;

use crate::elimination::{elimination, in_given_order};
use crate::trial::Divisors;
use crate::written::{Reader, TRIAL_PRIMES, Written};

/// No certificate may have more.
pub const MOST_RELATIONS: usize = 1 << 20;
/// A field may have this many relations for each column of the dense matrix that it is allowed.
const RELATIONS_TO_A_COLUMN: usize = 32;
const PATIENCE: usize = 64;
/// After trial division, no longer number is tested or factored.
const LONGEST_COFACTOR: usize = 511;
/// The kth curve on a norm costs k. A file gets this much, which is 300 curves on one norm, and 1 for each byte.
const FREE_CURVE_WORK: usize = 45_000;

/// What the relations of a certificate have proved.
pub struct Replayed {
    pub ideals: Ideals,
    pub quotient: Quotient,
}

pub(crate) fn refused(message: String) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

/// The most columns that the dense matrix may have. The search needs under a tenth of it.
fn widest_matrix(integers: &Integers) -> usize {
    let log = (integers.discriminant().bit_len() as f64 * std::f64::consts::LN_2 / 2.0).max(3.0);
    1024 + (libm::exp(0.7 * libm::sqrt(log * libm::log(log))) / 4.0).min(MOST_RELATIONS as f64) as usize
}

/// The relations with their divisors, and an order of elimination.
struct Admitted {
    ideals: Ideals,
    relations: Vec<Relation>,
    plan: Vec<Step>,
    effort: Effort,
}

impl Admitted {
    /// All but `free` ideals of the base need a relation.
    fn new(
        integers: &Arc<Integers>,
        table: &mut NormTable<'_>,
        base: u64,
        free: u64,
        written: &Written,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let (widest, count) = (widest_matrix(integers), written.elements.len());
        if count > RELATIONS_TO_A_COLUMN * widest {
            let most = RELATIONS_TO_A_COLUMN * widest;
            return Err(Error::limit(format!(
                "there are more relations than the limit of {most} for this field"
            )));
        }
        // This spares listing more ideals than the file has relations.
        let too_few = || refused("there are too few relations for the base, so they lack full rank".into());
        if base > 1000 * (count as u64 + 100) {
            return Err(too_few());
        }
        table.prepare(base)?;
        if table.count_up_to(base) > count as u64 + free {
            return Err(too_few());
        }

        let mut ideals = Ideals::up_to(integers, table, base)?;
        let relations = admit_all(&mut ideals, written, watch)?;
        let all: Vec<&Relation> = relations.iter().collect();
        let (listed, base_count) = (ideals.all().len(), ideals.count_up_to(base)?);
        let generators = |plan: &Vec<Step>| plan.iter().filter(|step| step.1.is_none()).count();
        let plan = std::cmp::min_by_key(
            elimination(&all, listed, base_count),
            in_given_order(&all, listed, base_count),
            generators,
        );
        Ok(Self {
            ideals,
            relations,
            plan,
            effort: Effort { patience: PATIENCE, insists_on_rank: true, widest },
        })
    }
}

/// Proves the rank at a prime from these relations, or says why they prove none.
pub fn replay_rank(
    integers: &Arc<Integers>,
    table: &mut NormTable<'_>,
    generating: &Generating,
    prime: &UBig,
    written: &Written,
    watch: Watch<'_>,
) -> Result<Rank, Error> {
    let base = u64::try_from(generating.bound()).unwrap_or(u64::MAX);
    let Admitted { ideals, relations, plan, effort } =
        Admitted::new(integers, table, base, integers.discriminant().bit_len() as u64, written, watch)?;
    let all: Vec<&Relation> = relations.iter().collect();
    match Rank::prove(generating, prime, &ideals, (&all, &plan), effort, watch)? {
        Verdict::Proved(rank) => Ok(*rank),
        Verdict::LacksRank(spanning) => Err(refused(format!(
            "the relations show only that the {prime}-rank is at most {}",
            spanning.len()
        ))),
        _ => Err(Error::internal("a verdict on a group")),
    }
}

/// Proves the group of these relations, or says why they prove none.
pub fn replay(
    integers: &Arc<Integers>,
    table: &mut NormTable<'_>,
    base: u64,
    written: &Written,
    watch: Watch<'_>,
) -> Result<Replayed, Error> {
    let Admitted { ideals, relations, plan, effort } =
        Admitted::new(integers, table, base, 0, written, watch)?;
    let all: Vec<&Relation> = relations.iter().collect();
    Err(refused(match Quotient::prove(&ideals, &all, &plan, effort, watch)? {
        Verdict::Proved(quotient) => return Ok(Replayed { ideals, quotient: *quotient }),
        Verdict::LacksRank(_) => "the divisors of the relations do not have full rank".into(),
        Verdict::TooLarge => "the relations leave a group that is larger than the class group can be".into(),
        Verdict::Unsaturated(prime) => {
            format!("the relations are not saturated at {prime}, so their group may be too large")
        }
    }))
}

fn admit_all(ideals: &mut Ideals, written: &Written, watch: Watch<'_>) -> Result<Vec<Relation>, Error> {
    let texts = &written.elements;
    let curve_work = AtomicUsize::new(FREE_CURVE_WORK + texts.iter().map(String::len).sum::<usize>());
    let integers = Arc::clone(ideals.integers());
    let reader = Reader::new(&integers, written)?;
    let mut relations: Vec<Relation> = Vec::new();
    while relations.len() < texts.len() {
        let done = relations.len();
        watch.report(Phase::Relations, done as u64, texts.len() as u64)?;
        // Later elements find the ideals of earlier ones in the list, so the first blocks are short.
        let block = done..texts.len().min(done + done.clamp(2, 256.max(done / 64)));

        // A hard norm takes seconds to give up, so nothing is begun after the first fault.
        let first_fault = AtomicUsize::new(usize::MAX);
        let wanted = block.into_par_iter().filter(|&place| place < first_fault.load(Ordering::Relaxed));
        let outcome = |place: usize| {
            let hints = written.primes.get(place).map_or(&[][..], Vec::as_slice);
            let name = format!("relation {}", place + 1);
            let element = reader.element(&texts[place], &name);
            let factored =
                element.and_then(|element| factor(ideals, (element, hints), &name, &curve_work, watch));
            factored.inspect_err(|_| _ = first_fault.fetch_min(place, Ordering::Relaxed))
        };
        for factored in wanted.map(outcome).collect::<Vec<_>>() {
            relations.push(ideals.admit(factored?)?);
        }
    }
    Ok(relations)
}

fn factor(
    ideals: &Ideals,
    (Fraction { numerator, denominator }, hints): (Fraction, &[u64]),
    name: &str,
    curve_work: &AtomicUsize,
    watch: Watch<'_>,
) -> Result<Factored, Error> {
    let primes = primes_of(ideals.integers().norm(&numerator) * &denominator, hints, curve_work, watch)?;
    let factored = primes.map(|primes| ideals.factor(numerator, denominator, &primes, true)).transpose()?;
    factored
        .flatten()
        .ok_or_else(|| refused(format!("{name} has a norm that does not factor into primes below 2^56")))
}

/// The primes of a positive number, or `None` if one is too large or the work that is left does not find them.
fn primes_of(
    mut number: UBig,
    hints: &[u64],
    curve_work: &AtomicUsize,
    watch: Watch<'_>,
) -> Result<Option<Vec<u64>>, Error> {
    static DIVISORS: LazyLock<Divisors> = LazyLock::new(|| Divisors::new(&small_primes()[1..TRIAL_PRIMES]));
    let mut primes = Vec::new();
    for &hint in hints.iter().chain(&[2]) {
        // A false hint must not hide the true primes.
        if hint > 1 && &number % hint == 0 && is_prime(hint) {
            remove_factor(&mut number, &hint.into());
            primes.push(hint);
        }
    }
    DIVISORS.divide_long(&mut number, &mut primes, 0..DIVISORS.groups());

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
