//! Establishes a small dense presentation of G = Z^S/⟨divisors⟩, and each ideal of S in terms of its generators.
//!
//! The plan takes the ideals one at a time. Each is a generator, or has the valuation ±1 in a relation whose other ideals
//! came before it, which expresses it in the generators. The remaining relations, so expressed, present G.

use classbound_arith::Error;
use classbound_arith::lanes::vectorised;
use classbound_arith::matrix::MAX_ROWS;
use classbound_arith::modular::{Half, Quotient, Residues, Word};
use classbound_arith::parallel::Parallel;
use dashu_int::{IBig, UBig};

use crate::{Index, Relation};

/// Fewer rows are expressed sooner than another thread wakes.
const ROWS_TO_A_TASK: usize = 64;

/// An ideal, and the relation that is to express it.
pub type Step = (Index, Option<usize>);

enum Expression {
    Generator(usize),
    /// The exponents of the generators that came before, and a bound on their size. They stay far below the largest
    /// entry of a row, since a row adds up many.
    Product {
        exponents: Vec<i16>,
        size: i32,
    },
}

/// A relation that expresses an ideal.
pub(crate) struct Pivot {
    pub ideal: Index,
    pub relation: usize,
    /// 1 or −1.
    pub valuation: i32,
}

/// The values of a homomorphism of the relations on the elements that peeling has used.
pub struct Carried<T> {
    /// For each listed ideal, on the element that it differs by from its expression in the generators.
    pub of_ideals: Vec<T>,
    /// For each row, on the element that has it as its divisor.
    pub of_rows: Vec<T>,
}

/// Outside this crate it can only be read.
pub struct Peeled {
    /// For each listed ideal. Those that have one make up S.
    expressions: Vec<Option<Expression>>,
    pub generators: Vec<Index>,
    pub(crate) pivots: Vec<Pivot>,
    /// The other relations.
    pub(crate) remaining: Vec<usize>,
    /// Their exponents of the generators.
    pub rows: Vec<Vec<i32>>,
}

impl Peeled {
    /// Follows the plan, unless that takes more than `widest` generators.
    pub(crate) fn new(
        relations: &[&Relation],
        plan: &[Step],
        listed: usize,
        widest: usize,
    ) -> Result<Self, Error> {
        let too_large = || Error::limit("the matrix of relations is too large");
        let mut peeled = Self {
            expressions: (0..listed).map(|_| None).collect(),
            generators: Vec::new(),
            pivots: Vec::new(),
            remaining: Vec::new(),
            rows: Vec::new(),
        };
        let mut is_pivot = vec![false; relations.len()];
        for &(ideal, relation) in plan {
            if peeled.holds(ideal as usize) {
                return Err(Error::internal("an order of elimination"));
            }
            match relation {
                Some(relation) if peeled.take_as_product(ideal, relation, relations[relation]) => {
                    is_pivot[relation] = true;
                }
                _ if peeled.generators.len() == widest => return Err(too_large()),
                _ => peeled.take_as_generator(ideal),
            }
        }

        peeled.remaining = (0..relations.len()).filter(|&relation| !is_pivot[relation]).collect();
        if peeled.remaining.len() > MAX_ROWS {
            return Err(too_large());
        }
        let row = |&relation: &usize| peeled.express(relations[relation].divisor().iter().copied());
        let rows =
            peeled.remaining.iter().par_map_in_runs(ROWS_TO_A_TASK, row).into_iter().collect::<Option<_>>();
        peeled.rows = rows.ok_or_else(|| Error::limit("a relation has too large a valuation"))?;
        Ok(peeled)
    }

    /// The length of the list.
    pub(crate) fn listed(&self) -> usize {
        self.expressions.len()
    }

    /// Whether an ideal is in S.
    pub fn holds(&self, ideal: usize) -> bool {
        matches!(self.expressions.get(ideal), Some(Some(_)))
    }

    fn take_as_generator(&mut self, ideal: Index) {
        self.expressions[ideal as usize] = Some(Expression::Generator(self.generators.len()));
        self.generators.push(ideal);
    }

    /// Says whether the relation expresses the ideal, with exponents that are small enough.
    ///
    /// No relation can do that twice, since all its ideals are in S after the first time.
    fn take_as_product(&mut self, ideal: Index, place: usize, relation: &Relation) -> bool {
        let terms = relation.divisor().iter().copied();
        let Some((_, valuation @ (1 | -1))) = terms.clone().find(|term| term.0 == ideal) else {
            return false;
        };
        let others =
            terms.filter(|term| term.0 != ideal).map(|(other, exponent)| (other, -valuation * exponent));
        let Some(exponents) = self.express(others) else { return false };

        let size = exponents.iter().fold(0, |size, exponent| exponent.abs().max(size));
        if size > i16::MAX.into() {
            return false;
        }
        let exponents = exponents.iter().map(|&exponent| exponent as i16).collect();
        self.expressions[ideal as usize] = Some(Expression::Product { exponents, size });
        self.pivots.push(Pivot { ideal, relation: place, valuation });
        true
    }

    /// The exponents of a product of ideals. `None` if one is not in S, or the exponents might overflow.
    fn express(&self, terms: impl Iterator<Item = (Index, i32)>) -> Option<Vec<i32>> {
        let mut sum = vec![0; self.generators.len()];
        let mut room = i64::from(i32::MAX);
        for (ideal, valuation) in terms {
            let expression = self.expressions[ideal as usize].as_ref()?;
            let size = if let Expression::Product { size, .. } = expression { *size } else { 1 };
            room -= i64::from(valuation).abs() * i64::from(size);
            match expression {
                _ if room < 0 => return None,
                Expression::Generator(place) => sum[*place] += valuation,
                Expression::Product { exponents, .. } => vectorised(
                    #[inline(always)]
                    || {
                        for (sum, &exponent) in sum.iter_mut().zip(exponents) {
                            *sum += valuation * i32::from(exponent);
                        }
                    },
                ),
            }
        }
        Some(sum)
    }

    /// Follows the peeling with a value for each relation. `add` adds a multiple of one value to another.
    pub fn carry<T: Clone>(
        &self,
        relations: &[Relation],
        values: &[T],
        zero: &T,
        add: impl Fn(&mut T, i32, &T),
    ) -> Carried<T> {
        let less_ideals = |relation: usize, of_ideals: &[T]| {
            let mut value = values[relation].clone();
            for &(ideal, valuation) in relations[relation].divisor() {
                add(&mut value, -valuation, &of_ideals[ideal as usize]);
            }
            value
        };
        // The pivot's own ideal still has the value zero, and its other ideals came before it.
        let mut of_ideals = vec![zero.clone(); self.expressions.len()];
        for pivot in &self.pivots {
            let value = less_ideals(pivot.relation, &of_ideals);
            add(&mut of_ideals[pivot.ideal as usize], pivot.valuation, &value);
        }
        let of_rows = self.remaining.iter().map(|&relation| less_ideals(relation, &of_ideals)).collect();
        Carried { of_ideals, of_rows }
    }

    /// The exponents of the generators in the expression of an ideal of S.
    pub fn expression(&self, ideal: usize) -> Vec<i32> {
        self.express([(ideal as Index, 1)].into_iter()).expect("only an ideal of S has an expression")
    }

    /// The exponents of the generators in the expression of a product of ideals of S.
    pub fn expression_of(&self, divisor: &[(usize, IBig)]) -> Vec<IBig> {
        let mut sum = vec![IBig::ZERO; self.generators.len()];
        for (ideal, exponent) in divisor {
            match self.expressions[*ideal].as_ref().expect("only an ideal of S has an expression") {
                Expression::Generator(place) => sum[*place] += exponent,
                Expression::Product { exponents, .. } => {
                    sum.iter_mut().zip(exponents).for_each(|(sum, &own)| *sum += exponent * own)
                }
            }
        }
        sum
    }

    /// The value of a homomorphism on an ideal of S, from its values on the generators.
    pub fn evaluate(&self, ideal: usize, on_generators: &[UBig]) -> IBig {
        match self.expressions[ideal].as_ref().expect("only an ideal of S has a class") {
            Expression::Generator(place) => on_generators[*place].clone().into(),
            Expression::Product { exponents, .. } => {
                exponents.iter().zip(on_generators).map(|(&exponent, value)| value.as_ibig() * exponent).sum()
            }
        }
    }

    /// Completes exponents of the remaining relations to exponents of all, from 0 to ℓ − 1.
    ///
    /// Fails unless the divisor of that product is a multiple of ℓ.
    pub(crate) fn lift(
        &self,
        relations: &[&Relation],
        exponents: &[IBig],
        prime: &UBig,
    ) -> Result<Vec<UBig>, Error> {
        match u64::try_from(prime) {
            Ok(short) if short <= Half::LIMIT.into() => {
                self.lift_in(&Half::new(short as u32), relations, exponents)
            }
            Ok(short) if short < Word::LIMIT => self.lift_in(&Word(short), relations, exponents),
            _ => self.lift_in(&Residues(prime.clone()), relations, exponents),
        }
    }

    fn lift_in<R: Quotient<Element: Into<UBig>>>(
        &self,
        field: &R,
        relations: &[&Relation],
        of_remaining: &[IBig],
    ) -> Result<Vec<UBig>, Error> {
        let mut exponents = vec![UBig::ZERO; relations.len()];
        let mut divisor = vec![field.small(0); self.expressions.len()];
        for (&relation, exponent) in self.remaining.iter().zip(of_remaining) {
            let exponent = field.residue(exponent);
            add_multiple(field, &mut divisor, relations[relation], &exponent);
            exponents[relation] = exponent.into();
        }
        // Each pivot cancels its own ideal, and touches only earlier ones.
        for pivot in self.pivots.iter().rev() {
            let exponent =
                field.mul(&divisor[pivot.ideal as usize], &field.short_residue((-pivot.valuation).into()));
            add_multiple(field, &mut divisor, relations[pivot.relation], &exponent);
            exponents[pivot.relation] = exponent.into();
        }

        if !divisor.iter().all(|valuation| field.is_zero(valuation)) {
            return Err(Error::internal("a vector outside a kernel"));
        }
        Ok(exponents)
    }
}

fn add_multiple<R: Quotient>(
    field: &R,
    divisor: &mut [R::Element],
    relation: &Relation,
    factor: &R::Element,
) {
    if field.is_zero(factor) {
        return;
    }
    for &(ideal, valuation) in relation.divisor() {
        let sum = &mut divisor[ideal as usize];
        *sum = match valuation {
            1 => field.add(sum, factor),
            _ => field.add(sum, &field.mul(factor, &field.short_residue(valuation.into()))),
        };
    }
}
