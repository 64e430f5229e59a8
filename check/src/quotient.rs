//! Establishes that G = Z^S/⟨divisors⟩ is the subgroup of the class group that S generates.
//!
//! 1. [`Peeled`]: S holds each ideal of a relation, and G has a small presentation.
//! 2. [`span`]: G is finite, and its order divides a number that is then factored.
//! 3. [`parts`]: G has this structure at each of those primes.
//! 4. [`saturation`]: none of them divides the order of the kernel of G → class group.

use classbound_arith::integer::{factorisation, rough_part};
use classbound_arith::matrix::{Span, span};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::Tag;
use dashu_base::BitTest;
use dashu_int::UBig;

use crate::parts::{self, Examined};
use crate::peeling::Peeled;
use crate::rank::require_list;
use crate::saturation;
use crate::{Ideals, Index, Pulse, Relation, Step, SylowGroup};

/// A class number is seldom above √Δ. A multiple of |G| may have this many more bits before it is given up.
const EXCESS_BITS: usize = 48;

/// The ideals of S, which are those of one list, generate a group with these parts.
pub struct Quotient {
    pub(crate) list: Tag,
    pub(crate) peeled: Peeled,
    pub(crate) parts: Vec<SylowGroup>,
    pub(crate) relations: Vec<Relation>,
}

pub enum Verdict<T = Quotient> {
    Proved(Box<T>),
    /// The divisors are not shown to have full rank. Relations that hold these ideals would help.
    LacksRank(Vec<Index>),
    /// The order of G could be too long to factor.
    TooLarge,
    /// This prime may divide the order of the kernel.
    Unsaturated(UBig),
}

/// How hard to try. No choice of these can pass a false claim.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The random choices within the proof fail a true claim about one time in 2 to this power.
    pub patience: usize,
    /// Whether to seek the rank modulo so many primes that the class number cannot hide it from all.
    pub insists_on_rank: bool,
    /// The most generators that peeling may leave.
    pub widest: usize,
}

impl Quotient {
    /// S is made of the ideals in the plan.
    pub fn prove(
        ideals: &Ideals,
        relations: &[&Relation],
        plan: &[Step],
        effort: Effort,
        watch: Watch<'_>,
    ) -> Result<Verdict, Error> {
        let pulse = || watch.pulse(Phase::ClassGroup);
        require_list(relations, ideals.tag)?;
        let peeled = Peeled::new(relations, plan, ideals.all().len(), effort.widest)?;

        let longest = ideals.integers().discriminant().bit_len() / 2 + EXCESS_BITS;
        let hiding_bits = if effort.insists_on_rank { longest } else { 0 };
        let multiple = match span(&peeled.rows, peeled.generators.len(), longest, hiding_bits, &pulse)? {
            Span::IndexDivides(multiple) if rough_part(&multiple).bit_len() <= longest => multiple,
            Span::IndexDivides(_) => return Ok(Verdict::TooLarge),
            Span::Lacks(columns) => {
                return Ok(Verdict::LacksRank(
                    columns.into_iter().map(|column| peeled.generators[column]).collect(),
                ));
            }
        };

        let primes = factorisation(&multiple, &pulse)?;
        let examine = |(prime, exponent): &(UBig, usize)| {
            saturated_part(ideals, relations, &peeled, prime, *exponent, effort.patience, &pulse)
        };
        // The largest prime takes the longest, so it starts first.
        let examined: Vec<Option<SylowGroup>> = primes.iter().rev().try_par_map(examine)?;

        let mut parts = Vec::new();
        for ((prime, _), part) in primes.into_iter().zip(examined.into_iter().rev()) {
            let Some(part) = part else { return Ok(Verdict::Unsaturated(prime)) };
            if !part.orders.is_empty() {
                parts.push(part);
            }
        }
        Ok(Verdict::Proved(Box::new(Self {
            list: ideals.tag,
            peeled,
            parts,
            relations: relations.iter().copied().cloned().collect(),
        })))
    }

    /// Those that it was proved from.
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }

    pub fn peeled(&self) -> &Peeled {
        &self.peeled
    }
}

/// The part of G at a prime, if it is trivial or the relations are shown to be saturated there.
fn saturated_part(
    ideals: &Ideals,
    relations: &[&Relation],
    peeled: &Peeled,
    prime: &UBig,
    exponent: usize,
    patience: usize,
    pulse: Pulse<'_>,
) -> Result<Option<SylowGroup>, Error> {
    let spare = patience.div_ceil(prime.bit_len() - 1);
    let unit_dimension = saturation::unit_dimension(ideals, prime)?;
    let Examined { part, kernel } = parts::examine(
        &peeled.rows,
        peeled.generators.len(),
        prime,
        exponent,
        unit_dimension + spare,
        pulse,
    )?;
    if part.orders.is_empty() {
        return Ok(Some(part));
    }

    let run = saturation::passes_to_a_task(relations.len());
    let exponents = kernel.iter().try_par_map_in_runs(run, |vector| peeled.lift(relations, vector, prime))?;
    let needed = unit_dimension + part.orders.len();
    let is_saturated =
        saturation::are_independent((ideals, relations), &exponents, prime, (needed, spare), pulse)?;
    Ok(is_saturated.then_some(part))
}
