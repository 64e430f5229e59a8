//! Establishes that a product of powers of the relations has a given divisor.

use classbound_arith::Error;
use dashu_int::IBig;

use crate::{Quotient, Relation};

/// Subtracts the divisor of a power of a relation.
fn subtract(divisor: &mut [IBig], relation: &Relation, exponent: &IBig) {
    if exponent.is_zero() {
        return;
    }
    for &(ideal, valuation) in relation.divisor() {
        let rest = &mut divisor[ideal as usize];
        match valuation {
            1 => *rest -= exponent,
            _ => *rest -= exponent * valuation,
        }
    }
}

impl Quotient {
    /// Completes exponents of the rows that peeling leaves to exponents of all the relations.
    ///
    /// Fails unless that product has this divisor.
    pub fn product_with_divisor(
        &self,
        of_rows: Vec<IBig>,
        divisor: &[(usize, IBig)],
    ) -> Result<Vec<IBig>, Error> {
        let mut rest = vec![IBig::ZERO; self.peeled.listed()];
        for (ideal, valuation) in divisor {
            rest[*ideal] += valuation;
        }

        let mut exponents = vec![IBig::ZERO; self.relations.len()];
        for (&relation, exponent) in self.peeled.remaining.iter().zip(of_rows) {
            subtract(&mut rest, &self.relations[relation], &exponent);
            exponents[relation] = exponent;
        }
        // Each pivot cancels its own ideal, and touches only earlier ones.
        for pivot in self.peeled.pivots.iter().rev() {
            let own = &rest[pivot.ideal as usize];
            let exponent = if pivot.valuation == 1 { own.clone() } else { -own };
            subtract(&mut rest, &self.relations[pivot.relation], &exponent);
            exponents[pivot.relation] = exponent;
        }

        let is_exact = rest.iter().all(IBig::is_zero);
        is_exact.then_some(exponents).ok_or_else(|| Error::internal("a product with another divisor"))
    }
}
