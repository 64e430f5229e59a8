//! Establishes that a product of powers of the relations has a given divisor, and so that it generates an ideal.

use classbound_arith::Error;
use dashu_int::{IBig, UBig};

use crate::{CyclicGenerators, Decomposition, Generated, Group, Maximal, Quotient, Relation};

/// Exact integers, in a form that may be too short.
trait Exponent: Clone + Default + PartialEq + Into<IBig> + for<'a> TryFrom<&'a IBig> {
    /// `None` if it overflows.
    fn add_multiple(&mut self, factor: i32, other: &Self) -> Option<()>;
}

impl Exponent for i128 {
    fn add_multiple(&mut self, factor: i32, other: &Self) -> Option<()> {
        let multiple = if factor == -1 { other.checked_neg() } else { other.checked_mul(factor.into()) };
        *self = self.checked_add(multiple?)?;
        Some(())
    }
}

#[derive(Clone, Default, PartialEq)]
struct Long(IBig);

impl From<&IBig> for Long {
    fn from(value: &IBig) -> Self {
        Self(value.clone())
    }
}

impl From<Long> for IBig {
    fn from(value: Long) -> Self {
        value.0
    }
}

impl Exponent for Long {
    fn add_multiple(&mut self, factor: i32, other: &Self) -> Option<()> {
        if factor == -1 {
            self.0 -= &other.0;
        } else {
            self.0 += &other.0 * factor;
        }
        Some(())
    }
}

/// Subtracts the divisor of a power of a relation.
fn subtract<E: Exponent>(divisor: &mut [E], relation: &Relation, exponent: &E) -> Option<()> {
    let mut terms = relation.divisor().iter();
    terms.try_for_each(|&(ideal, valuation)| divisor[ideal as usize].add_multiple(-valuation, exponent))
}

impl Quotient {
    /// Completes exponents of the rows that peeling leaves to exponents of all the relations.
    ///
    /// Fails unless that product has this divisor.
    pub fn product_with_divisor(
        &self,
        of_rows: &[IBig],
        divisor: &[(usize, IBig)],
    ) -> Result<Vec<IBig>, Error> {
        let exponents =
            self.completed::<i128>(of_rows, divisor).or_else(|| self.completed::<Long>(of_rows, divisor));
        exponents.ok_or_else(|| Error::internal("a product with another divisor"))
    }

    fn completed<E: Exponent>(&self, of_rows: &[IBig], divisor: &[(usize, IBig)]) -> Option<Vec<IBig>> {
        let mut rest = vec![E::default(); self.peeled.listed()];
        for (ideal, valuation) in divisor {
            rest[*ideal].add_multiple(1, &E::try_from(valuation).ok()?)?;
        }

        let mut exponents = vec![IBig::ZERO; self.relations.len()];
        for (&relation, exponent) in self.peeled.remaining.iter().zip(of_rows) {
            subtract(&mut rest, &self.relations[relation], &E::try_from(exponent).ok()?)?;
            exponents[relation] = exponent.clone();
        }
        // Each pivot cancels its own ideal, and touches only earlier ones.
        for pivot in self.peeled.pivots.iter().rev() {
            let mut exponent = E::default();
            exponent.add_multiple(pivot.valuation, &rest[pivot.ideal as usize])?;
            subtract(&mut rest, &self.relations[pivot.relation], &exponent)?;
            exponents[pivot.relation] = exponent.into();
        }
        rest.iter().all(|valuation| *valuation == E::default()).then_some(exponents)
    }
}

impl Group {
    /// Fails unless these exponents of the rows give a generator of the factors, over these powers of the cyclic generators.
    ///
    /// That generator has long exponents and many factors. It serves where only its residues are needed.
    pub fn confirm_product_of_relations(
        &self,
        order: &Maximal,
        (generators, exponents): (&CyclicGenerators, Vec<UBig>),
        factors: &[(Decomposition, IBig)],
        of_rows: &[IBig],
    ) -> Result<Generated, Error> {
        let integers = order.integers();
        let presented = self.presentation().filter(|(ideals, _)| ideals.integers().tag() == integers.tag());
        let Some((_, quotient)) = presented else {
            return Err(Error::internal("relations in another order"));
        };
        let class = self.confirm_class(generators, factors, exponents)?;
        let of_relations = quotient.product_with_divisor(of_rows, class.principal_divisor())?;

        let relations =
            quotient.relations.iter().zip(of_relations).filter(|(_, exponent)| !exponent.is_zero());
        let scales = factors.iter().map(|(factor, exponent)| (factor.scale(integers), exponent.clone()));
        let element = relations
            .map(|(relation, exponent)| (relation.element().clone(), exponent))
            .chain(scales)
            .collect();
        Ok(Generated { class, element, order: integers.tag() })
    }
}
