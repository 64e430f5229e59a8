//! Towers of extensions of Q, and their absolute polynomials.
//!
//! A tower is an algebra over Q, and a field only if each step is irreducible. An element whose characteristic
//! polynomial is squarefree generates the algebra, so that polynomial is irreducible exactly when every step is.

use crate::modular::{Polynomials, Word};
use crate::{Error, ErrorKind};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Meter, Value, Variable, check_size};

/// How many elements are tried. In a field, all but a few generate.
const ATTEMPTS: u32 = 12;
/// A polynomial that is squarefree modulo a prime is so over Q. The converse fails only for a divisor of its discriminant.
const TEST_PRIME: u64 = (1 << 55) - 55;

/// The root `variable` of a monic polynomial over the steps below.
#[derive(Clone, Debug, PartialEq)]
struct Step {
    variable: Variable,
    /// Its coefficients, without the leading 1.
    lower: Vec<Value>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tower(Vec<Step>);

impl Tower {
    pub fn degree(&self) -> usize {
        self.0.iter().map(|step| step.lower.len()).product()
    }

    /// Adjoins a root of the polynomial with these coefficients. Says whether `variable` is that root: where the
    /// leading coefficient is not rational, it is their product.
    pub fn extend(
        &mut self,
        variable: Variable,
        coefficients: Vec<Value>,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Error> {
        let mut lower =
            coefficients.into_iter().map(|c| self.reduce(c, meter)).collect::<Result<Vec<_>, _>>()?;
        while lower.last().is_some_and(Value::is_zero) {
            lower.pop();
        }
        let Some(leading) = lower.pop().filter(|_| !lower.is_empty()) else {
            return Err(Error::new(ErrorKind::NotAField, "a constant defines no extension"));
        };
        check_size(self.degree() * lower.len(), 0.0)?;
        let inverse = leading.reciprocal().ok();
        let mut scale = inverse.clone().unwrap_or(Value::number(1));
        for coefficient in lower.iter_mut().rev() {
            *coefficient = self.multiply(coefficient, &scale, meter)?;
            if inverse.is_none() {
                scale = self.multiply(&scale, &leading, meter)?;
            }
        }
        self.0.push(Step { variable, lower });
        Ok(inverse.is_some())
    }

    fn multiply(&self, a: &Value, b: &Value, meter: &mut Meter<'_>) -> Result<Value, Error> {
        self.reduce(a.times(b, meter)?, meter)
    }

    /// The same element, with each root's power below the degree of its step.
    fn reduce(&self, mut element: Value, meter: &mut Meter<'_>) -> Result<Value, Error> {
        for Step { variable, lower } in self.0.iter().rev() {
            if element.degree(*variable) < lower.len() {
                continue;
            }
            meter.charge(element.weight())?;
            let mut digits = element.coefficients(*variable);
            while digits.len() > lower.len() {
                let top = digits.pop().unwrap_or_default().negated();
                for (digit, coefficient) in digits.iter_mut().rev().zip(lower.iter().rev()) {
                    digit.add(top.times(coefficient, meter)?, meter)?;
                }
            }
            element = Value::series(digits, &Value::variable(*variable), meter)?;
        }
        Ok(element)
    }

    /// The relative traces of the powers of a step's root below its degree, by Newton's identities.
    fn power_sums(&self, step: &Step, meter: &mut Meter<'_>) -> Result<Vec<Value>, Error> {
        let degree = step.lower.len();
        let mut sums = vec![Value::number(degree)];
        for k in 1..degree {
            let mut sum = step.lower[degree - k].times(&Value::number(k), meter)?;
            for (earlier, coefficient) in sums[1..].iter().zip(&step.lower[degree - k + 1..]) {
                sum.add(earlier.times(coefficient, meter)?, meter)?;
            }
            sums.push(self.reduce(sum.negated(), meter)?);
        }
        Ok(sums)
    }

    fn trace(
        &self,
        mut element: Value,
        power_sums: &[Vec<Value>],
        meter: &mut Meter<'_>,
    ) -> Result<RBig, Error> {
        for (step, sums) in self.0.iter().zip(power_sums).rev() {
            meter.charge(element.weight())?;
            let mut trace = Value::default();
            for (digit, sum) in element.coefficients(step.variable).iter().zip(sums) {
                trace.add(digit.times(sum, meter)?, meter)?;
            }
            element = self.reduce(trace, meter)?;
        }
        element.constant().ok_or_else(|| Error::internal("a trace that is not rational"))
    }

    /// The characteristic polynomial of an element, from the traces of its powers by Newton's identities.
    fn characteristic(
        &self,
        element: &Value,
        power_sums: &[Vec<Value>],
        meter: &mut Meter<'_>,
    ) -> Result<Value, Error> {
        let (mut power, mut traces, mut from_the_top) = (Value::number(1), Vec::new(), vec![RBig::ONE]);
        for k in 1..=self.degree() {
            power = self.multiply(&power, element, meter)?;
            traces.push(self.trace(power.clone(), power_sums, meter)?);
            let mut sum = RBig::ZERO;
            for (trace, coefficient) in traces.iter().zip(from_the_top.iter().rev()) {
                meter.charge_pair(trace, coefficient, true)?;
                sum -= trace * coefficient;
            }
            from_the_top.push(sum / RBig::from(k));
        }
        Value::dense(0, from_the_top.into_iter().rev(), meter)
    }

    /// A polynomial over Q whose algebra is this tower. Its root is Σ wᵏ·(kth root from the top), for the weight w beside it.
    pub fn absolute_polynomial(&self, meter: &mut Meter<'_>) -> Result<(Vec<IBig>, u32), Error> {
        let power_sums =
            self.0.iter().map(|step| self.power_sums(step, meter)).collect::<Result<Vec<_>, _>>()?;
        // Where the top step has rational coefficients, its root alone cannot generate.
        let is_rational = self.0.last().is_some_and(|top| top.lower.iter().all(|c| c.constant().is_some()));
        for weight in u32::from(is_rational)..ATTEMPTS {
            let roots = self.0.iter().rev().map(|step| Value::variable(step.variable)).collect();
            let element = Value::series(roots, &Value::number(weight), meter)?;
            let (coefficients, _) = self.characteristic(&element, &power_sums, meter)?.cleared(meter)?;
            let ring = Polynomials(&Word(TEST_PRIME));
            let reduced = ring.residue(&coefficients);
            if reduced.len() == coefficients.len() && ring.gcd(ring.derivative(&reduced), reduced)?.len() == 1
            {
                return Ok((coefficients, weight));
            }
        }
        Err(Error::new(
            ErrorKind::Reducible,
            "a relative polynomial is reducible: it seems to have a repeated factor",
        ))
    }
}
