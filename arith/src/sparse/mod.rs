//! Sparse polynomials over Q in a few variables, with the limits checked before each operation.

mod tower;

use std::collections::BTreeMap;

use crate::polynomial::MAX_BITS;
use crate::{Error, ErrorKind, MAX_DEGREE, Phase, Watch};
use dashu_base::{BitTest, EstimatedLog2, Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
pub use tower::Tower;

/// The word products that one text may cost: a few seconds.
const BUDGET: f64 = 4e9;
/// The work between two calls of the watcher: a few hundredths of a second.
const PULSE: f64 = 2e7;
/// A tower of twelve quadratic steps reaches the largest degree, and needs a variable for each.
pub const MAX_VARIABLES: usize = 16;

/// A number below [`MAX_VARIABLES`].
pub type Variable = usize;
type Monomial = [u16; MAX_VARIABLES];

/// The work done so far.
#[derive(Default)]
pub struct Meter<'a> {
    pub watch: Watch<'a>,
    work: f64,
    /// The part of the budget that this text does not get.
    withheld: f64,
    /// In units of the longest search.
    pub prime_searches: f64,
}

impl<'a> Meter<'a> {
    pub fn new(watch: Watch<'a>) -> Self {
        Self { watch, ..Self::default() }
    }

    /// A meter for at most this much work, and no search for a prime.
    pub fn limited(work: f64) -> Self {
        Self { withheld: (BUDGET - work).max(0.0), prime_searches: f64::INFINITY, ..Self::default() }
    }

    pub fn charge(&mut self, work: f64) -> Result<(), Error> {
        let pulses = |work: f64| (work / PULSE) as u64;
        let is_due = pulses(self.work + work) > pulses(self.work);
        self.work += work;
        if self.work + self.withheld > BUDGET {
            return Err(Error::limit("the arithmetic in the text is too costly to carry out"));
        }
        if is_due { self.watch.pulse(Phase::Reading) } else { Ok(()) }
    }

    /// The integer coefficients of the polynomial that has these rational ones, up to a factor.
    pub fn cleared(&mut self, coefficients: Vec<Value>) -> Result<Vec<IBig>, Error> {
        Ok(Value::series(coefficients, &Value::variable(0), self)?.cleared(self)?.0)
    }

    /// Integers multiply in nearly linear time, but fractions need gcds.
    pub fn charge_pair(&mut self, a: &RBig, b: &RBig, is_product: bool) -> Result<(), Error> {
        let words = |bits: usize| (bits / 64 + 1) as f64;
        let (left, right) = (words(bits(a)), words(bits(b)));
        let gcds = words(a.denominator().bit_len()) * right + words(b.denominator().bit_len()) * left;
        self.charge(200.0 + gcds + if is_product { (left * right).min(500.0 * (left + right)) } else { 0.0 })
    }
}

fn bits(number: &RBig) -> usize {
    number.numerator().bit_len() + number.denominator().bit_len() - 1
}

pub fn check_size(degree: usize, bits: f64) -> Result<(), Error> {
    if degree > MAX_DEGREE {
        Err(Error::limit(format!("the degree is above the limit of {MAX_DEGREE}")))
    } else if bits > MAX_BITS as f64 {
        Err(Error::limit("the coefficients are above the limit of 2^24 bits"))
    } else {
        Ok(())
    }
}

fn monomial(variable: Variable, power: usize) -> Result<Monomial, Error> {
    let mut powers = Monomial::default();
    powers[variable] = power as u16;
    check_size(power, 0.0).map(|()| powers)
}

/// The non-zero coefficients by their monomial, and their total size.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Value {
    terms: BTreeMap<Monomial, RBig>,
    bits: usize,
}

impl Value {
    fn term(powers: Monomial, coefficient: RBig) -> Self {
        let mut value = Self::default();
        if !coefficient.is_zero() {
            value.bits = bits(&coefficient);
            value.terms.insert(powers, coefficient);
        }
        value
    }

    pub fn number(number: impl Into<RBig>) -> Self {
        Self::term(Monomial::default(), number.into())
    }

    pub fn variable(variable: Variable) -> Self {
        Self::term(std::array::from_fn(|other| u16::from(other == variable)), RBig::ONE)
    }

    /// The constant term comes first.
    pub fn dense<C: Into<RBig>>(
        variable: Variable,
        coefficients: impl IntoIterator<Item = C>,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Error> {
        let mut value = Self::default();
        for (power, coefficient) in coefficients.into_iter().enumerate() {
            value.add_term(monomial(variable, power)?, coefficient.into(), meter)?;
        }
        Ok(value)
    }

    /// Σ coefficientₖ·baseᵏ, by Horner's rule.
    pub fn series(coefficients: Vec<Self>, base: &Self, meter: &mut Meter<'_>) -> Result<Self, Error> {
        let mut sum = Self::default();
        if let Some(variable) = base.as_variable() {
            for (power, coefficient) in coefficients.into_iter().enumerate() {
                for (mut powers, number) in coefficient.terms {
                    check_size(usize::from(powers[variable]) + power, 0.0)?;
                    powers[variable] += power as u16;
                    sum.add_term(powers, number, meter)?;
                }
            }
            return Ok(sum);
        }
        for coefficient in coefficients.into_iter().rev() {
            sum = sum.times(base, meter)?;
            sum.add(coefficient, meter)?;
        }
        Ok(sum)
    }

    /// The coefficients of the powers of one variable, which are polynomials in the others.
    pub fn coefficients(self, variable: Variable) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree(variable) + 1];
        for (mut powers, number) in self.terms {
            let coefficient = &mut coefficients[usize::from(std::mem::take(&mut powers[variable]))];
            coefficient.bits += bits(&number);
            coefficient.terms.insert(powers, number);
        }
        coefficients
    }

    pub fn degree(&self, variable: Variable) -> usize {
        self.terms.keys().map(|powers| usize::from(powers[variable])).max().unwrap_or(0)
    }

    /// The variables that occur.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        let mut occurring = Monomial::default();
        for powers in self.terms.keys() {
            occurring = std::array::from_fn(|k| occurring[k] | powers[k]);
        }
        (0..MAX_VARIABLES).filter(move |&variable| occurring[variable] > 0)
    }

    pub fn as_variable(&self) -> Option<Variable> {
        let (powers, coefficient) = self.terms.first_key_value().filter(|_| self.terms.len() == 1)?;
        let is_bare = coefficient.is_one() && powers.iter().map(|&power| u32::from(power)).sum::<u32>() == 1;
        powers.iter().position(|&power| power == 1).filter(|_| is_bare)
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn constant(&self) -> Option<RBig> {
        match self.terms.last_key_value() {
            None => Some(RBig::ZERO),
            Some((powers, number)) => (*powers == Monomial::default()).then(|| number.clone()),
        }
    }

    pub fn integer(&self) -> Option<IBig> {
        self.constant()
            .filter(|constant| constant.denominator().is_one())
            .map(|constant| constant.into_parts().0)
    }

    /// About the work of a copy.
    pub fn weight(&self) -> f64 {
        (100 * self.terms.len() + self.bits / 64) as f64
    }

    fn add_term(
        &mut self,
        powers: Monomial,
        mut coefficient: RBig,
        meter: &mut Meter<'_>,
    ) -> Result<(), Error> {
        if let Some(old) = self.terms.remove(&powers) {
            meter.charge_pair(&old, &coefficient, false)?;
            self.bits -= bits(&old);
            coefficient += old;
        }
        if !coefficient.is_zero() {
            self.bits += bits(&coefficient);
            self.terms.insert(powers, coefficient);
            check_size(0, self.bits as f64)?;
        }
        Ok(())
    }

    pub fn add(&mut self, other: Self, meter: &mut Meter<'_>) -> Result<(), Error> {
        meter.charge(50.0 * other.terms.len() as f64)?;
        other
            .terms
            .into_iter()
            .try_for_each(|(powers, coefficient)| self.add_term(powers, coefficient, meter))
    }

    pub fn negated(mut self) -> Self {
        self.terms.values_mut().for_each(|coefficient| *coefficient = -std::mem::take(coefficient));
        self
    }

    pub fn reciprocal(&self) -> Result<Self, Error> {
        let refused = |message| Err(Error::new(ErrorKind::Syntax, message));
        match self.constant() {
            Some(constant) if constant.is_zero() => refused("division by zero"),
            Some(constant) => Ok(Self::number(RBig::ONE / constant)),
            None => refused("dividing by the variable does not give a polynomial"),
        }
    }

    /// The quotient by a number, or by a factor in the same one variable.
    pub fn over(&self, divisor: &Self, meter: &mut Meter<'_>) -> Result<Self, Error> {
        if divisor.variables().count() != 1 || !self.variables().eq(divisor.variables()) {
            return self.times(&divisor.reciprocal()?, meter);
        }
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        while let Some(((high, a), (low, b))) =
            rest.terms.last_key_value().zip(divisor.terms.last_key_value())
        {
            if high < low {
                return divisor.reciprocal();
            }
            let term = Self::term(std::array::from_fn(|k| high[k] - low[k]), a / b);
            rest.add(term.times(divisor, meter)?.negated(), meter)?;
            quotient.add(term, meter)?;
        }
        Ok(quotient)
    }

    pub fn times(&self, other: &Self, meter: &mut Meter<'_>) -> Result<Self, Error> {
        for variable in self.variables() {
            check_size(self.degree(variable) + other.degree(variable), 0.0)?;
        }
        let mut product = Self::default();
        for (i, a) in &self.terms {
            for (j, b) in &other.terms {
                meter.charge_pair(a, b, true)?;
                product.add_term(std::array::from_fn(|k| i[k] + j[k]), a * b, meter)?;
            }
        }
        Ok(product)
    }

    pub fn power(&self, exponent: &IBig, meter: &mut Meter<'_>) -> Result<Self, Error> {
        if exponent.sign() == Sign::Negative {
            return self.reciprocal()?.power(&-exponent, meter);
        }
        if self.is_zero() {
            return Ok(Self::number(u8::from(exponent.is_zero())));
        }
        if self.constant().is_some_and(|constant| bits(&constant) == 1) {
            return Ok(if exponent.unsigned_abs().bit(0) { self.clone() } else { Self::number(1) });
        }
        let exponent = u32::try_from(exponent).unwrap_or(u32::MAX) as usize;
        let mut variables = self.variables();
        let variable = variables.next().unwrap_or(0);
        check_size(self.degree(variable).saturating_mul(exponent), 0.0)?;
        match variables.next() {
            None => self.univariate_power(variable, exponent, meter),
            Some(_) => (0..exponent).try_fold(Self::number(1), |power, _| power.times(self, meter)),
        }
    }

    /// J. C. P. Miller's recurrence, from P·(Pᵉ)′ = e·P′·Pᵉ.
    fn univariate_power(
        &self,
        variable: Variable,
        exponent: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Error> {
        let mut terms = self.terms.iter().map(|(powers, number)| (usize::from(powers[variable]), number));
        let Some((shift, lowest)) = terms.next() else { return Ok(Self::default()) };
        let size = f64::from(lowest.numerator().log2_bounds().0 + lowest.denominator().log2_bounds().0)
            * exponent as f64;
        check_size(0, size)?;
        meter.charge(size * (size / 4096.0).min(16.0))?;
        let first = RBig::from_parts(lowest.numerator().pow(exponent), UBig::ONE)
            * RBig::from_parts(IBig::ONE, lowest.denominator().pow(exponent));
        let place = |k: usize| monomial(variable, shift * exponent + k);
        let mut power = Self::term(place(0)?, first);
        for k in 1..=(self.degree(variable) - shift) * exponent {
            let mut sum = RBig::ZERO;
            for (i, a) in terms.clone().map(|(power, a)| (power - shift, a)).take_while(|term| term.0 <= k) {
                if let Some(b) = power.terms.get(&place(k - i)?) {
                    meter.charge_pair(a, b, true)?;
                    meter.charge_pair(&sum, b, false)?;
                    sum += a * b * RBig::from((i * (exponent + 1)) as i64 - k as i64);
                }
            }
            meter.charge((bits(&sum) / 64 * (bits(lowest) / 64)) as f64)?;
            power.add_term(place(k)?, sum / (lowest * RBig::from(k)), meter)?;
        }
        Ok(power)
    }

    /// For a polynomial in one variable: its coefficients times their least common denominator, and that.
    pub fn cleared(self, meter: &mut Meter<'_>) -> Result<(Vec<IBig>, UBig), Error> {
        let mut variables = self.variables();
        let (variable, None) = (variables.next().unwrap_or(0), variables.next()) else {
            return Err(Error::new(ErrorKind::NotAField, "there are two variables"));
        };
        let mut common = UBig::ONE;
        for coefficient in self.terms.values().filter(|c| !c.denominator().is_one()) {
            meter.charge((common.bit_len() / 64 * (coefficient.denominator().bit_len() / 64 + 1)) as f64)?;
            common *= coefficient.denominator() / (&common).gcd(coefficient.denominator());
        }
        let scaled_bits = |c: &RBig| {
            (common.bit_len() + c.numerator().bit_len()).saturating_sub(c.denominator().bit_len() + 2)
        };
        check_size(0, self.terms.values().map(scaled_bits).sum::<usize>() as f64)?;
        let mut coefficients = vec![IBig::ZERO; self.degree(variable) + 1];
        for (powers, coefficient) in self.terms {
            let (numerator, denominator) = coefficient.into_parts();
            coefficients[usize::from(powers[variable])] = numerator * (&common / denominator);
        }
        Ok((coefficients, common))
    }
}
