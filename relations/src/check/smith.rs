//! Establishes that G = Z^S/⟨divisors⟩ is finite, its structure at each prime, and the class of each ideal in it.
//!
//! The plan takes the ideals one at a time. Each is a generator, or has the valuation ±1 in a relation whose other ideals
//! came before it, which expresses it in the generators. The remaining relations, so expressed, are a small dense
//! presentation of G. Its order divides a number M. For ℓᵉ exactly dividing M, the ℓ-part of G is G/ℓᵉG.

use classbound_arith::Error;
use classbound_arith::integer::factorisation;
use classbound_arith::lanes::vectorised;
use classbound_arith::matrix::{Echelon, MAX_ENTRY, Span, local_smith_form, span};
use classbound_arith::modular::{Half, Quotient, Residues, Word};
use classbound_field::integers::Integers;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::divisor::Relation;
use super::ideals::Index;

pub(super) type Pulse<'a> = &'a (dyn Fn() -> Result<(), Error> + Sync);

/// An ideal, and the relation that is to express it.
pub type Step = (Index, Option<usize>);

enum Expression {
    Generator(usize),
    /// Exponents of the generators that came before, and a bound on their size.
    Product(Vec<i32>, i64),
}

pub struct Peeled {
    expressions: Vec<Option<Expression>>,
    generators: Vec<Index>,
    /// The ideals that were expressed, in order, each with its relation and its valuation there.
    pivots: Vec<(Index, usize, i32)>,
    /// The other relations, and their exponents of the generators.
    remaining: Vec<usize>,
    rows: Vec<Vec<i32>>,
}

pub(super) enum Order {
    /// The primes and exponents of a multiple of |G|.
    Divides(Vec<(UBig, usize)>),
    LacksRank(Vec<Index>),
    TooLarge,
}

/// The part of G at one prime.
pub struct Part {
    pub prime: UBig,
    /// The orders of its cyclic factors, largest first.
    pub orders: Vec<UBig>,
    /// For each factor, the coordinate of each generator.
    coordinates: Vec<Vec<UBig>>,
}

/// Factors for the remaining relations.
type Combination = Vec<IBig>;

impl Peeled {
    pub(super) fn new(
        relations: &[&Relation],
        plan: &[Step],
        base_count: usize,
        listed: usize,
    ) -> Result<Self, Error> {
        let broken = || Error::internal("an order of elimination");
        let (generators, pivots, remaining, rows) = Default::default();
        let mut this =
            Self { expressions: (0..listed).map(|_| None).collect(), generators, pivots, remaining, rows };
        let mut is_used = vec![false; relations.len()];
        for &(ideal, relation) in plan {
            let expressed = relation.filter(|&row| !is_used[row]).and_then(|row| {
                let divisor = &relations[row].divisor;
                let own = divisor.iter().find(|term| term.0 == ideal && term.1.abs() == 1)?.1;
                let others = divisor
                    .iter()
                    .filter(|term| term.0 != ideal)
                    .map(|&(other, valuation)| (other, -own * valuation));
                // Where exponents would grow too large, the ideal becomes a generator instead.
                let exponents = this.express(others, this.generators.len())?;
                let size = exponents.iter().fold(0, |size, exponent| exponent.abs().max(size));
                (size <= MAX_ENTRY >> 7).then_some((row, own, Expression::Product(exponents, size.into())))
            });
            let expression = match expressed {
                Some((row, own, expression)) => {
                    is_used[row] = true;
                    this.pivots.push((ideal, row, own));
                    expression
                }
                None => {
                    this.generators.push(ideal);
                    Expression::Generator(this.generators.len() - 1)
                }
            };
            if this.expressions[ideal as usize].replace(expression).is_some() {
                return Err(broken());
            }
        }
        if this.expressions[..base_count].iter().any(Option::is_none) {
            return Err(broken());
        }
        this.remaining = (0..relations.len()).filter(|&row| !is_used[row]).collect();
        let row = |&row: &usize| this.express(relations[row].divisor.iter().copied(), this.generators.len());
        let rows = this.remaining.par_iter().with_min_len(64).map(row).collect::<Option<_>>();
        this.rows = rows.ok_or_else(|| Error::limit("a relation has too large a valuation"))?;
        Ok(this)
    }

    /// The exponents of a product of ideals. `None` if one has not been taken yet, or the exponents might overflow.
    fn express(&self, terms: impl Iterator<Item = (Index, i32)>, width: usize) -> Option<Vec<i32>> {
        let (mut sum, mut room) = (vec![0; width], i64::from(i32::MAX));
        for (ideal, valuation) in terms {
            let expression = self.expressions[ideal as usize].as_ref()?;
            room -= i64::from(valuation.abs())
                * if let Expression::Product(_, size) = expression { *size } else { 1 };
            match expression {
                _ if room < 0 => return None,
                Expression::Generator(place) => sum[*place] += valuation,
                Expression::Product(exponents, _) => vectorised(
                    #[inline(always)]
                    || {
                        for (sum, exponent) in sum.iter_mut().zip(exponents) {
                            *sum += valuation * exponent;
                        }
                    },
                ),
            }
        }
        Some(sum)
    }

    pub(super) fn order(&self, integers: &Integers<'_>, pulse: Pulse<'_>) -> Result<Order, Error> {
        // A class number is seldom above √Δ. Giving up is always safe.
        let likely_bits = integers.field.discriminant().bit_len() / 2;
        Ok(match span(&self.rows, self.generators.len(), likely_bits + 48, pulse)? {
            Span::Lacks(columns) => {
                Order::LacksRank(columns.into_iter().map(|column| self.generators[column]).collect())
            }
            Span::IndexDivides(multiple)
                if classbound_arith::integer::rough_part(&multiple).bit_len() > likely_bits + 48 =>
            {
                Order::TooLarge
            }
            Span::IndexDivides(multiple) => Order::Divides(factorisation(&multiple, pulse)?),
        })
    }

    /// The part at a prime, where its order divides ℓᵉ. With it come combinations of the remaining relations whose divisors
    /// should vanish modulo ℓ: as many as its rank and `spare` more, if there are that many.
    pub(super) fn part(
        &self,
        prime: &UBig,
        exponent: usize,
        spare: usize,
        pulse: Pulse<'_>,
    ) -> Result<(Part, Vec<Combination>), Error> {
        let modulo = |modulus: &UBig| match u64::try_from(modulus) {
            Ok(short) if short <= Half::LIMIT.into() => {
                self.part_in(&Half::new(short as u32), prime, spare, pulse)
            }
            Ok(short) if short < Word::LIMIT => self.part_in(&Word(short), prime, spare, pulse),
            _ => self.part_in(&Residues(modulus.clone()), prime, spare, pulse),
        };
        // A short power serves as well, if no cyclic factor reaches it.
        let short = prime.pow(exponent.min(24 / prime.bit_len()).max(1));
        let found = modulo(&short)?;
        if found.0.orders.contains(&short) && short != prime.pow(exponent) {
            modulo(&prime.pow(exponent))
        } else {
            Ok(found)
        }
    }

    fn part_in<R: Quotient<Element: Send + Sync> + Sync>(
        &self,
        ring: &R,
        prime: &UBig,
        spare: usize,
        pulse: Pulse<'_>,
    ) -> Result<(Part, Vec<Combination>), Error> {
        let is_unit =
            |entry: &R::Element| !ring.is_zero(entry) && !(ring.lift(entry) % prime.as_ibig()).is_zero();
        let echelon = Echelon::new(ring, &self.rows, self.generators.len(), is_unit, pulse)?;
        let (residues, free) = (Residues(ring.characteristic()), &echelon.free);
        let widened = |entry: &R::Element| residues.residue(&ring.lift(entry));
        // Each unit pivot expresses one more generator. The rest of the other rows is a presentation in the free ones.
        let rests = echelon
            .leftovers
            .iter()
            .map(|row| free.iter().map(|&column| widened(&row.rest[column])).collect());
        let group = local_smith_form(&residues, rests.collect(), free.len())?;
        let extended = |on_free: &Vec<UBig>| {
            let entries: Vec<R::Element> =
                on_free.iter().map(|entry| ring.residue(entry.as_ibig())).collect();
            echelon.extend(&entries).iter().map(widened).collect()
        };
        let part = Part {
            prime: prime.clone(),
            coordinates: group.coordinates.iter().map(extended).collect(),
            orders: group.orders,
        };

        // Modulo ℓ, a row without a unit is a combination of the pivots' rows.
        let (wanted, mut random) =
            (if free.is_empty() { 0 } else { free.len() + spare }, fastrand::Rng::with_seed(0));
        let takes_each = echelon.leftovers.len() <= wanted;
        let combination = |choice: usize| {
            let weight = |place: usize| {
                if takes_each { ring.small(u64::from(place == choice)) } else { ring.random(&mut random) }
            };
            let weights: Vec<R::Element> = (0..echelon.leftovers.len()).map(weight).collect();
            let mut factors = vec![IBig::ZERO; self.rows.len()];
            echelon
                .leftovers
                .iter()
                .zip(&weights)
                .for_each(|(row, weight)| factors[row.index] = ring.lift(weight));
            echelon
                .pivot_rows()
                .zip(echelon.factors_of_leftovers(&weights))
                .for_each(|(row, factor)| factors[row] = -ring.lift(&factor));
            factors
        };
        Ok((part, (0..wanted.min(echelon.leftovers.len())).map(combination).collect()))
    }

    /// Completes a combination of the remaining relations to exponents of all, from 0 to ℓ − 1, and checks that the divisor of
    /// that product is a multiple of ℓ.
    pub(super) fn lift(
        &self,
        relations: &[&Relation],
        factors: &Combination,
        prime: &UBig,
    ) -> Result<Vec<UBig>, Error> {
        match u64::try_from(prime) {
            Ok(short) if short <= Half::LIMIT.into() => {
                self.lift_in(&Half::new(short as u32), relations, factors)
            }
            Ok(short) if short < Word::LIMIT => self.lift_in(&Word(short), relations, factors),
            _ => self.lift_in(&Residues(prime.clone()), relations, factors),
        }
    }

    fn lift_in<R: Quotient<Element: Into<UBig>>>(
        &self,
        field: &R,
        relations: &[&Relation],
        factors: &Combination,
    ) -> Result<Vec<UBig>, Error> {
        let (mut exponents, mut divisor) =
            (vec![UBig::ZERO; relations.len()], vec![field.small(0); self.expressions.len()]);
        let mut take = |row: usize, exponent: R::Element, divisor: &mut [R::Element]| {
            for &(ideal, valuation) in relations[row].divisor.iter().filter(|_| !field.is_zero(&exponent)) {
                let term = if valuation == 1 {
                    exponent.clone()
                } else {
                    field.mul(&exponent, &field.short_residue(valuation.into()))
                };
                divisor[ideal as usize] = field.add(&divisor[ideal as usize], &term);
            }
            exponents[row] = exponent.into();
        };
        self.remaining
            .iter()
            .zip(factors)
            .for_each(|(&row, factor)| take(row, field.residue(factor), &mut divisor));
        for &(ideal, row, own) in self.pivots.iter().rev() {
            take(row, field.mul(&divisor[ideal as usize], &field.short_residue((-own).into())), &mut divisor);
        }
        if divisor.iter().all(|valuation| field.is_zero(valuation)) {
            Ok(exponents)
        } else {
            Err(Error::internal("a vector outside a kernel"))
        }
    }

    /// The coordinates of an ideal of the base in a part.
    pub(super) fn class(&self, part: &Part, ideal: usize) -> Vec<UBig> {
        let coordinate = |(order, of_generators): (&UBig, &Vec<UBig>)| {
            let sum: IBig = match &self.expressions[ideal] {
                Some(Expression::Generator(place)) => of_generators[*place].clone().into(),
                Some(Expression::Product(exponents, _)) => exponents
                    .iter()
                    .zip(of_generators)
                    .map(|(&exponent, entry)| entry.as_ibig() * exponent)
                    .sum(),
                None => unreachable!("every ideal of the base has an expression"),
            };
            (sum % order.as_ibig() + order).unsigned_abs() % order
        };
        part.orders.iter().zip(&part.coordinates).map(coordinate).collect()
    }
}
