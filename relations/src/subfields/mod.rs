//! Chooses the primes and the ideals that let the two bounds of each piece meet, and tries again where they do not.

mod abelian;

pub use abelian::join_abelian;
use classbound_arith::parallel::Parallel;
use classbound_arith::random::Places;
use classbound_arith::{Error, Phase, Polynomial, Watch};
use classbound_check::galois::Family;
use classbound_check::subfields::{Bounded, Joined, Piece, PrimePart, Remedy, Split, Test, deep_modulus};
use classbound_check::{Generated, Group, IdealPowers, Maximal};
use dashu_int::UBig;

use crate::galois::{SplitPrimes, norm_relation};

/// Each further attempt has other primes, and twice as many to spare.
const ATTEMPTS: u32 = 5;
const SPARE_TESTS: usize = 12;
/// Without primes that are not 1 modulo d, numbers such as −4 would pass for d-th powers.
const MIXED_TESTS: usize = 12;
/// The primes of the tests seldom divide a relation, yet the product of two residues fits a word.
const FIRST_TEST: u64 = 1 << 31;
const TESTS_APART: u64 = 1 << 28;
/// Smaller primes often divide an index.
const FIRST_PRIME_OF_IDEALS: u64 = 500;
/// After so many primes in a row whose ideals add nothing, the tests are taken to be too few.
const MOST_IDLE_PRIMES: usize = 10;
/// Above each prime, so many more ideals are taken than the order lacks factors p.
const SPARE_IDEALS: usize = 2;

/// The work in the subfields that the proof calls on. What it gives has passed the checker.
pub trait Supplier: Sync {
    /// These ideals of the subfield at a place, on the generators of its class group.
    fn generated(&self, place: usize, powers: &IdealPowers) -> Result<Generated, Error>;

    /// That of a subfield that is not cyclic, for the special case of Grunwald and Wang. Each ramified prime divides a conductor.
    fn ring_of_integers(&self, polynomial: &Polynomial, conductors: &[UBig]) -> Result<Maximal, Error>;

    /// The class group of such a subfield, if nothing else serves.
    fn class_group(&self, polynomial: &Polynomial) -> Result<Group, Error>;
}

/// Each subfield answers its questions on one thread.
fn answers(
    supplier: &dyn Supplier,
    questions: Vec<(usize, Vec<&IdealPowers>)>,
) -> Result<Vec<Vec<Generated>>, Error> {
    let of_one = |(place, ideals): (usize, Vec<&IdealPowers>)| {
        ideals.into_iter().map(|ideal| supplier.generated(place, ideal)).collect()
    };
    questions.into_iter().try_par_map(of_one)
}

/// The split primes of one attempt.
struct Tools<'a> {
    attempt: u32,
    tests: Vec<Split<'a>>,
    deep: Vec<Split<'a>>,
    ideals: Vec<Split<'a>>,
}

/// Gives the first so many primes after a number that split, and are 1 modulo another.
type Splits<'a, 'f> = &'f (dyn Fn(u64, u64, usize) -> Result<Vec<Split<'a>>, Error> + Sync);

/// The tests must tell the units apart, and also the classes that vanish in every subfield.
fn tests_for(piece: &Piece<'_>, attempt: u32) -> usize {
    if piece.denominator() == 1 {
        0
    } else {
        piece.unit_rank() + ((MIXED_TESTS + SPARE_TESTS + piece.degree() / 2) << attempt)
    }
}

/// Where each prime can serve several tests, they need not be many.
fn primes_for(piece: &Piece<'_>, attempt: u32) -> usize {
    tests_for(piece, attempt).min(if piece.translates() > 1 {
        (MIXED_TESTS + SPARE_TESTS) << attempt
    } else {
        usize::MAX
    })
}

impl<'a> Tools<'a> {
    /// For the largest of some pieces at one prime, with so many primes for its ideals.
    fn new(piece: &Piece<'_>, attempt: u32, ideals: usize, splits: Splits<'a, '_>) -> Result<Self, Error> {
        let (start, count) = (FIRST_TEST + u64::from(attempt) * TESTS_APART, primes_for(piece, attempt));
        let mixed = count.min(MIXED_TESTS << attempt);
        let tests = || {
            let mut tests = splits(start - TESTS_APART / 2, piece.prime(), mixed)?;
            tests.extend(splits(start, piece.denominator(), count - mixed)?);
            Ok::<_, Error>(tests)
        };
        let modulus = deep_modulus(piece.prime());
        let deep = || splits(((u64::from(attempt) << 22) + 256) * modulus, modulus, 2);
        let (tests, deep) = rayon::join(tests, deep);
        Ok(Self {
            attempt,
            tests: tests?,
            deep: deep?,
            ideals: splits(FIRST_PRIME_OF_IDEALS, 1, ideals << attempt)?,
        })
    }

    fn tests(&self, piece: &Piece<'_>, random: &mut fastrand::Rng) -> Vec<Test<'_>> {
        let primes = primes_for(piece, self.attempt).min(self.tests.len());
        let count = tests_for(piece, self.attempt).div_ceil(primes.max(1)).min(piece.translates());
        let mut all = Vec::from_iter(0..piece.translates());
        let test = |split| {
            random.permute(&mut all);
            Test { split, translates: all[..count].to_vec() }
        };
        self.tests[..primes].iter().map(test).collect()
    }

    /// The p-part of a piece, if these primes show it.
    fn part_of(
        &self,
        piece: &Piece<'_>,
        remedy: Option<&Remedy>,
        supplier: &dyn Supplier,
        watch: Watch<'_>,
    ) -> Result<Option<PrimePart>, Error> {
        let random = &mut fastrand::Rng::with_seed(0);
        let tests = self.tests(piece, random);
        let choices = self
            .deep
            .iter()
            .flat_map(|deep| (0..piece.conjugations()).map(move |conjugation| (deep, conjugation)));
        let found = choices
            .filter_map(|choice| piece.bounded(choice, &tests, remedy).transpose())
            .next()
            .transpose()?;
        let Some(mut bounded) = found else { return Ok(None) };
        self.raise(&mut bounded, piece.degree(), supplier, watch)?;
        bounded.part()
    }

    /// Offers ideals until the lower bound meets the upper one, or stops growing.
    fn raise(
        &self,
        bounded: &mut Bounded<'_>,
        degree: usize,
        supplier: &dyn Supplier,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (mut automorphisms, mut random, mut idle) =
            (Vec::from_iter(0..degree), fastrand::Rng::with_seed(0), 0);
        for split in &self.ideals {
            let lacking = bounded.lacking();
            if lacking <= 0 || idle == MOST_IDLE_PRIMES {
                break;
            }
            watch.pulse(Phase::ClassGroup)?;
            random.permute(&mut automorphisms);
            if let Some(norms) =
                bounded.norms(split, &automorphisms[..degree.min(lacking as usize + SPARE_IDEALS)])?
            {
                bounded.offer(&norms, &answers(supplier, norms.questions())?)?;
            }
            idle = if bounded.lacking() < lacking { 0 } else { idle + 1 };
        }
        Ok(())
    }
}

fn unsettled(piece: &Piece<'_>) -> Error {
    let (prime, degree) = (piece.prime(), piece.degree());
    Error::limit(format!(
        "the subfields do not settle the {prime}-part of the class group of a field of degree {degree}"
    ))
}

/// The class group of any Galois field. `labels` are those of its members.
pub fn join_galois(
    family: &Family,
    labels: &[Vec<usize>],
    primes: &SplitPrimes,
    supplier: &dyn Supplier,
    watch: Watch<'_>,
) -> Result<Joined, Error> {
    const PRIMES_OF_IDEALS: usize = 8;
    let splits = |after: u64, modulus: u64, count: usize| {
        Ok(primes
            .with_roots(after, modulus, count, watch)?
            .into_iter()
            .par_flat_map(|split| family.split(split)))
    };
    let part_at = |prime: u64| {
        let relation = norm_relation(family.algebra().table(), labels, prime);
        let piece = family.piece(&relation.ok_or_else(|| {
            Error::limit("the norm relation of these subfields has too large a denominator")
        })?)?;
        for attempt in 0..ATTEMPTS {
            if let Some(part) = Tools::new(&piece, attempt, PRIMES_OF_IDEALS, &splits)?
                .part_of(&piece, None, supplier, watch)?
            {
                return Ok(part);
            }
        }
        Err(unsettled(&piece))
    };
    family.join(&family.primes().into_iter().map(part_at).collect::<Result<Vec<_>, _>>()?)
}
