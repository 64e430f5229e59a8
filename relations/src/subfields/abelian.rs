//! Goes through the pieces of an abelian field, and finds a way round the special case of Grunwald and Wang.

use std::sync::atomic::{AtomicU64, Ordering};

use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_check::abelian::{AbelianPiece, Family};
use classbound_check::subfields::{Joined, PrimePart, Remedy};

use super::{ATTEMPTS, Supplier, Tools, answers, tests_for, unsettled};

const PRIMES_OF_IDEALS: usize = 24;
/// The ring of integers of a larger piece would take minutes.
const LARGEST_DYADIC_DEGREE: usize = 64;
/// The primes of a larger modulus are too far apart to be sieved.
const LARGEST_SIEVED_MODULUS: u64 = 1 << 16;

/// How the p-part of a piece is to be found.
enum Way {
    Usual,
    UnitLikeBeta(Remedy),
    /// It may still fail, and then a direct search takes its place.
    TestsAtTwo(Remedy),
    Directly,
}

impl Way {
    fn remedy(&self) -> Option<&Remedy> {
        if let Self::UnitLikeBeta(remedy) | Self::TestsAtTwo(remedy) = self { Some(remedy) } else { None }
    }
}

struct Search<'a> {
    family: &'a Family,
    supplier: &'a dyn Supplier,
    watch: Watch<'a>,
    /// The costs of the pieces.
    done: AtomicU64,
    total: u64,
}

fn cost(piece: &AbelianPiece<'_>) -> u64 {
    (piece.general().degree() as u64).pow(2)
}

impl Search<'_> {
    fn way_for(&self, piece: &AbelianPiece<'_>) -> Result<Way, Error> {
        if !piece.is_special() {
            return Ok(Way::Usual);
        }
        let ideals = piece.ramified_ideals()?;
        let questions = ideals.iter().map(|(place, ideals)| (*place, ideals.iter().collect())).collect();
        if let Some(remedy) = piece.unit_like_beta(&answers(self.supplier, questions)?)? {
            return Ok(Way::UnitLikeBeta(remedy));
        } else if piece.general().degree() > LARGEST_DYADIC_DEGREE || !piece.may_gain_at_two(self.watch)? {
            return Ok(Way::Directly);
        }
        let order =
            self.supplier.ring_of_integers(&piece.polynomial(self.watch)?, self.family.conductors())?;
        piece.tests_at_two(order, self.watch).map(Way::TestsAtTwo)
    }

    fn directly(&self, piece: &AbelianPiece<'_>) -> Result<PrimePart, Error> {
        piece.part_of(&self.supplier.class_group(&piece.polynomial(self.watch)?)?, self.watch)
    }

    /// For the pieces at one prime.
    fn parts(&self, pieces: &[AbelianPiece<'_>]) -> Result<Vec<PrimePart>, Error> {
        let (mut parts, mut open) = (Vec::new(), Vec::new());
        for piece in pieces {
            match self.way_for(piece)? {
                Way::Directly => parts.push(self.directly(piece)?),
                way => open.push((piece, way)),
            }
        }

        let splits = |after: u64, modulus: u64, count: usize| match modulus > LARGEST_SIEVED_MODULUS {
            true => Ok((after + 1..)
                .step_by(modulus as usize)
                .filter_map(|number| self.family.split(number))
                .take(count)
                .collect()),
            false => self.family.splits(after, modulus, count, self.watch),
        };
        for attempt in 0..ATTEMPTS {
            let Some(largest) =
                open.iter().map(|(piece, _)| piece.general()).max_by_key(|piece| tests_for(piece, attempt))
            else {
                break;
            };
            let tools =
                Tools::new(largest, attempt, PRIMES_OF_IDEALS + open[0].0.general().degree() / 4, &splits)?;
            let try_one = |(piece, way): &(&AbelianPiece<'_>, Way)| {
                let found = tools.part_of(piece.general(), way.remedy(), self.supplier, self.watch)?;
                let step = if found.is_some() { cost(piece) } else { 0 };
                self.watch
                    .report(
                        Phase::ClassGroup,
                        self.done.fetch_add(step, Ordering::Relaxed) + step,
                        self.total,
                    )
                    .map(|()| found)
            };
            let mut found = open.iter().try_par_map(try_one)?.into_iter();
            open.retain(|_| found.next().flatten().map(|part| parts.push(part)).is_none());
        }

        for (piece, way) in open {
            parts.push(if matches!(way, Way::TestsAtTwo(_)) {
                self.directly(piece)
            } else {
                Err(unsettled(piece.general()))
            }?);
        }
        Ok(parts)
    }
}

pub fn join_abelian(family: &Family, supplier: &dyn Supplier, watch: Watch<'_>) -> Result<Joined, Error> {
    let pieces: Vec<Vec<AbelianPiece<'_>>> =
        family.primes().into_iter().map(|prime| AbelianPiece::all(family, prime)).collect();
    let search = Search {
        family,
        supplier,
        watch,
        done: AtomicU64::new(0),
        total: pieces.iter().flatten().map(cost).sum(),
    };
    let mut parts = Vec::new();
    for of_one_prime in &pieces {
        parts.extend(search.parts(of_one_prime)?);
    }
    family.join(&parts)
}
