//! Factoring monic polynomials over a finite field: squarefree, distinct-degree and equal-degree.

use dashu_int::UBig;

use super::polynomials::Poly;
use super::{Polynomials, Ring, ZeroDivisor};

/// Polynomials, each with a multiplicity or with the degree of its irreducible factors.
type Parts<R> = Result<Vec<(Poly<R>, usize)>, ZeroDivisor>;

impl<R: Ring> Polynomials<'_, R> {
    fn field_size(&self) -> UBig {
        self.0.characteristic().pow(self.0.dimension())
    }

    /// Coprime squarefree parts with their multiplicities.
    ///
    /// This also works modulo a composite whose primes exceed the degree.
    pub fn squarefree_parts(&self, monic: Poly<R>) -> Parts<R> {
        let mut parts = Vec::new();
        let mut repeated = self.gcd(monic.clone(), self.derivative(&monic))?;
        let (mut radical, mut multiplicity) = (self.div(monic, &repeated), 1);
        while radical.len() > 1 {
            let deeper = self.gcd(repeated.clone(), radical.clone())?;
            if deeper.len() < radical.len() {
                parts.push((self.div(radical, &deeper), multiplicity));
            }
            repeated = self.div(repeated, &deeper);
            (radical, multiplicity) = (deeper, multiplicity + 1);
        }
        if repeated.len() > 1 {
            // What is left is a p-th power, so p is at most the degree.
            let characteristic = usize::try_from(self.0.characteristic()).unwrap_or(usize::MAX);
            let exponent = self.field_size() / characteristic;
            let root = repeated.iter().step_by(characteristic).map(|c| self.0.power(c, &exponent)).collect();
            parts
                .extend(self.squarefree_parts(root)?.into_iter().map(|(part, k)| (part, k * characteristic)));
        }
        Ok(parts)
    }

    /// The products of the irreducible factors of each degree up to `largest`, of a squarefree polynomial.
    pub fn distinct_degree_parts(&self, squarefree: Poly<R>, largest: usize) -> Parts<R> {
        self.distinct_degree_parts_watched(squarefree, largest, || Ok(()))
    }

    /// The same, calling `pulse` before each degree.
    pub fn distinct_degree_parts_watched<E: From<ZeroDivisor>>(
        &self,
        mut rest: Poly<R>,
        largest: usize,
        pulse: impl Fn() -> Result<(), E>,
    ) -> Result<Vec<(Poly<R>, usize)>, E> {
        let (size, x) = (self.field_size(), self.x());
        let (mut parts, mut frobenius) = (Vec::new(), self.x());
        for degree in 1..=largest {
            if rest.len() <= 2 * degree {
                let last_degree = rest.len() - 1;
                parts.extend((1..=largest).contains(&last_degree).then_some((rest, last_degree)));
                break;
            }
            pulse()?;
            frobenius = self.power_mod(&frobenius, &size, &rest);
            let part = self.gcd(rest.clone(), self.sub(frobenius.clone(), &x))?;
            if part.len() > 1 {
                rest = self.div(rest, &part);
                parts.push((part, degree));
            }
        }
        Ok(parts)
    }

    /// Cantor and Zassenhaus's splitting of a product of irreducibles of one degree, with a fixed seed.
    pub fn equal_degree_factors(&self, product: Poly<R>, degree: usize) -> Result<Vec<Poly<R>>, ZeroDivisor> {
        let mut generator = fastrand::Rng::with_seed(degree as u64);
        let (mut pending, mut factors) = (vec![product], Vec::new());
        while let Some(product) = pending.pop() {
            if product.len() == degree + 1 {
                factors.push(product);
                continue;
            }
            let trial = self.trimmed((0..2 * degree).map(|_| self.0.random(&mut generator)).collect());
            let splitter = if self.0.characteristic() == UBig::from(2_u8) {
                (1..degree * self.0.dimension())
                    .fold(trial.clone(), |trace, _| self.add(self.mul_mod(&trace, &trace, &product), &trial))
            } else {
                self.sub(self.power_mod(&trial, &(self.field_size().pow(degree) >> 1), &product), &self.one())
            };
            let part = self.gcd(product.clone(), splitter)?;
            let other = self.div(product, &part);
            pending.extend([part, other].into_iter().filter(|piece| piece.len() > 1));
        }
        Ok(factors)
    }

    /// The irreducible factors of a squarefree polynomial.
    pub fn irreducible_factors(&self, squarefree: Poly<R>) -> Result<Vec<Poly<R>>, ZeroDivisor> {
        let mut factors = Vec::new();
        for (part, degree) in self.distinct_degree_parts(squarefree, usize::MAX)? {
            factors.extend(self.equal_degree_factors(part, degree)?);
        }
        Ok(factors)
    }
}
