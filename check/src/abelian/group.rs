//! Establishes the class group and the regulator of an abelian field.
//!
//! At a prime whose Sylow subgroup is cyclic, each cyclic order occurs Σ cᵢ·mᵢ times, if it occurs mᵢ times in the subfield i.
//! At another prime the same holds of its pieces, where a lower and an upper bound must meet.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use classbound_arith::{Error, Phase, Watch};
use classbound_sieve::is_prime;
use dashu_base::Gcd;
use dashu_int::UBig;
use rayon::prelude::*;

use super::compositum::Split;
use super::family::fraction;
use super::piece::Piece;
use super::special::Remedy;
use super::symbols::Symbol;
use super::tested::Tested;
use super::upper::deep_modulus;
use super::{Family, Supplier, valuation};
use crate::group::joined_orders;
use crate::units::Interval;
use crate::{Assumptions, Decimal};

/// Each further attempt has other primes, and twice as many to spare.
const ATTEMPTS: u32 = 5;
const SPARE_TESTS: usize = 12;
/// Without primes that are not 1 modulo d, numbers such as −4 would pass for d-th powers.
const MIXED_TESTS: usize = 12;
/// The primes of the tests seldom divide a relation, yet the product of two residues fits a word.
const FIRST_TEST: u64 = 1 << 31;
const TESTS_APART: u64 = 1 << 28;
const PRIMES_OF_IDEALS: usize = 24;
/// Smaller primes often divide an index.
const FIRST_PRIME_OF_IDEALS: u64 = 500;

/// These are the class group and the regulator, under the assumptions.
pub struct AbelianGroup {
    cyclic_orders: Vec<UBig>,
    plus_class_number: Option<UBig>,
    regulator: Interval,
    assumptions: Assumptions,
}

/// The split primes of one attempt. They can only make a proof fail.
struct Tools {
    tests: Vec<Symbol>,
    deep: Vec<Symbol>,
    ideals: Vec<Split>,
}

impl Tools {
    /// The tests must tell the units apart, and also the classes that vanish in every subfield.
    fn tests_for(piece: &Piece<'_>, attempt: u32) -> usize {
        piece.unit_rank() + ((MIXED_TESTS + SPARE_TESTS + piece.degree() / 2) << attempt)
    }

    fn new(pieces: &[&Piece<'_>], attempt: u32, watch: Watch<'_>) -> Result<Self, Error> {
        let Piece { family, prime, denominator, .. } = *pieces[0];
        let (compositum, start) = (&family.compositum, FIRST_TEST + u64::from(attempt) * TESTS_APART);
        let count = pieces.iter().map(|piece| Self::tests_for(piece, attempt)).max().unwrap_or(0);

        let tests = || {
            let mixed = compositum.splits(start - TESTS_APART / 2, prime, MIXED_TESTS << attempt, watch)?;
            let splits = mixed.into_iter().chain(compositum.splits(
                start,
                denominator,
                count - (MIXED_TESTS << attempt),
                watch,
            )?);
            Ok::<_, Error>(splits.map(|split| Symbol::new(split, prime, denominator)).collect())
        };
        let deep = || {
            let modulus = deep_modulus(prime);
            let primes = (u64::from(attempt) << 22..)
                .map(|k| (k + 256) * modulus + 1)
                .filter(|&number| is_prime(number));
            primes
                .filter_map(|number| compositum.split(number))
                .take(2)
                .map(|split| Symbol::new(split, prime, modulus))
                .collect()
        };
        let (tests, deep) = rayon::join(tests, deep);
        let ideals = compositum.splits(
            FIRST_PRIME_OF_IDEALS,
            1,
            (PRIMES_OF_IDEALS + pieces[0].degree() / 4) << attempt,
            watch,
        )?;
        Ok(Self { tests: tests?, deep, ideals })
    }
}

/// The exponents of the cyclic orders of the p-part of a piece, if these primes show them.
fn attempt_on(
    piece: &Piece<'_>,
    tools: &Tools,
    (attempt, remedy): (u32, &Remedy),
    supplier: &dyn Supplier,
    watch: Watch<'_>,
) -> Result<Option<Vec<u32>>, Error> {
    let roots = piece.family.roots_of_unity();
    let mut quotients =
        tools.deep.iter().filter_map(|deep| piece.regulator_quotient(deep, roots).transpose());
    let Some(quotient) = quotients.next().transpose()? else { return Ok(None) };

    let (dyadic, saving) = match remedy {
        Remedy::NoneNeeded => (None, 0),
        Remedy::UnitLikeBeta => (None, 1),
        Remedy::TestsAtTwo(dyadic) => (Some(&**dyadic), 0),
    };
    let symbols = &tools.tests[..Tools::tests_for(piece, attempt)];
    let Some(tested) = Tested::new(piece, symbols, dyadic)? else { return Ok(None) };

    let upper_bound = piece.upper_bound(&tested, quotient, roots) - saving;
    if upper_bound < 0 {
        return Err(Error::internal("a class number below 1"));
    }
    piece.group_of_size(upper_bound, (&tested, &tools.ideals), supplier, watch)
}

/// How often each prime power is a cyclic order.
#[derive(Default)]
struct Tally {
    counts: BTreeMap<UBig, i64>,
    assumptions: Assumptions,
}

impl Tally {
    fn add_piece(&mut self, piece: &Piece<'_>, exponents: &[u32]) {
        for &exponent in exponents {
            *self.counts.entry(UBig::from(piece.prime).pow(exponent as usize)).or_default() +=
                piece.multiplicity;
        }
    }

    fn add_directly(
        &mut self,
        piece: &Piece<'_>,
        supplier: &dyn Supplier,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (exponents, assumptions) = piece.directly(supplier, watch)?;
        self.add_piece(piece, &exponents);
        self.assumptions = self.assumptions.and(assumptions);
        Ok(())
    }

    /// The pieces at one prime. `step` is called as each is done.
    fn add_pieces(
        &mut self,
        pieces: &[Piece<'_>],
        supplier: &dyn Supplier,
        step: &(dyn Fn(&Piece<'_>) -> Result<(), Error> + Sync),
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let mut open: Vec<(&Piece<'_>, Remedy)> = Vec::new();
        for piece in pieces {
            match piece.remedy(supplier, watch)? {
                Some(remedy) => open.push((piece, remedy)),
                None => self.add_directly(piece, supplier, watch)?,
            }
        }

        for attempt in 0..ATTEMPTS {
            if open.is_empty() {
                break;
            }
            let tools = Tools::new(&Vec::from_iter(open.iter().map(|&(piece, _)| piece)), attempt, watch)?;
            let try_one = |(piece, remedy): &(&Piece<'_>, Remedy)| {
                let found = attempt_on(piece, &tools, (attempt, remedy), supplier, watch)?;
                found.iter().try_for_each(|_| step(piece)).map(|()| found)
            };
            let mut found =
                open.par_iter().with_max_len(1).map(try_one).collect::<Result<Vec<_>, Error>>()?.into_iter();
            open.retain(|(piece, _)| {
                found.next().flatten().map(|exponents| self.add_piece(piece, &exponents)).is_none()
            });
        }
        open.into_iter().try_for_each(|(piece, remedy)| match remedy {
            Remedy::TestsAtTwo(_) => self.add_directly(piece, supplier, watch),
            _ => Err(Error::limit(format!(
                "the subfields do not settle the {}-part of the class group of a subfield of degree {}",
                piece.prime,
                piece.degree()
            ))),
        })
    }

    fn cyclic_orders(&self) -> Result<Vec<UBig>, Error> {
        let mut parts: Vec<Vec<UBig>> = Vec::new();
        for (power, &count) in self.counts.iter().rev().filter(|(_, count)| **count != 0) {
            let count = usize::try_from(count)
                .map_err(|_| Error::internal("subfields that contradict each other"))?;
            match parts.iter_mut().find(|part| !(&part[0]).gcd(power).is_one()) {
                Some(part) => part.extend(vec![power.clone(); count]),
                None => parts.push(vec![power.clone(); count]),
            }
        }
        Ok(joined_orders(&Vec::from_iter(parts.iter().map(Vec::as_slice))))
    }
}

impl AbelianGroup {
    pub fn prove(family: &Family, supplier: &dyn Supplier, watch: Watch<'_>) -> Result<Self, Error> {
        let primes = family.compositum.characters.noncyclic_primes();
        let terms = || family.subfields.iter().zip(family.coefficients.iter().copied());
        let mut tally = Tally::default();
        for (subfield, coefficient) in terms() {
            let is_counted =
                |power: &&UBig| primes.iter().all(|&prime| valuation(prime, (*power).clone()) == 0);
            for power in subfield.prime_powers.iter().filter(is_counted) {
                *tally.counts.entry(power.clone()).or_default() += coefficient;
            }
            tally.assumptions = tally.assumptions.and(subfield.assumptions);
        }

        let pieces: Vec<Vec<Piece<'_>>> = primes.iter().map(|&prime| Piece::all(family, prime)).collect();
        let cost = |piece: &Piece<'_>| (piece.degree() as u64).pow(2);
        let (done, total) = (AtomicU64::new(0), pieces.iter().flatten().map(cost).sum());
        let step = |piece: &Piece<'_>| {
            watch.report(
                Phase::ClassGroup,
                done.fetch_add(cost(piece), Ordering::Relaxed) + cost(piece),
                total,
            )
        };
        for of_one_prime in &pieces {
            tally.add_pieces(of_one_prime, supplier, &step, watch)?;
        }
        let cyclic_orders = tally.cyclic_orders()?;

        // R = w/h · Π (hᵢ·Rᵢ/wᵢ)^cᵢ.
        let class_number: UBig = cyclic_orders.iter().product();
        let of_subfields =
            terms().flat_map(|(subfield, c)| [(subfield.class_number(), c), (subfield.roots.into(), -c)]);
        let scale =
            fraction(of_subfields.chain([(family.roots_of_unity().into(), 1), (class_number.clone(), -1)]));
        Ok(Self {
            plus_class_number: family.plus_class_number(&class_number)?,
            regulator: Interval::of_product(terms().map(|(subfield, c)| (&subfield.regulator, c)), scale),
            cyclic_orders,
            assumptions: tally.assumptions,
        })
    }

    /// Largest first, each dividing the one before.
    pub fn cyclic_orders(&self) -> &[UBig] {
        &self.cyclic_orders
    }

    /// For a cyclotomic field, the class number of its real subfield.
    pub fn plus_class_number(&self) -> Option<&UBig> {
        self.plus_class_number.as_ref()
    }

    /// The regulator, wrong by less than one in the last of so many digits.
    pub fn regulator(&self, digits: usize) -> Result<Decimal, Error> {
        Some(self.regulator.rounded(digits))
            .filter(|decimal| self.has_regulator(decimal))
            .ok_or_else(|| Error::internal("a rounded regulator"))
    }

    pub fn has_regulator(&self, stated: &Decimal) -> bool {
        self.regulator.is_within_last_digit_of(stated)
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}
