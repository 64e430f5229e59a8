//! The functions of GP, Sage, Magma, Oscar and SymPy that name numbers, polynomials and fields.

use classbound_arith::cyclotomic::Cyclotomic;
use classbound_arith::integer::next_prime;
use dashu_base::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};

use super::Fault;
use super::expression::{Parser, at};
use super::pasted::RELATIVE;
use super::tokens::Token;
use super::value::Value;
use crate::{ErrorKind, MAX_DEGREE};

const MAX_PRIME_BITS: usize = 8192;
/// The factorial of the next number has more than 2²⁴ bits.
const LARGEST_FACTORIAL: u64 = 913_846;

impl<'a> Parser<'a> {
    /// Reads the brackets after a function's name.
    pub(super) fn call(&mut self, name: &'a str, offset: usize) -> Result<Value, Fault> {
        self.expect('(')?;
        let value = match name {
            // GP's function allows its argument as the answer; Sage's and Magma's do not.
            "nextprime" => self.next_prime(0, offset)?,
            "next_prime" | "NextPrime" => self.next_prime(1, offset)?,
            "factorial" | "Factorial" => {
                let count = self.integer()?;
                self.factorial(&count, offset)?
            }
            "polcyclo" | "cyclotomic_polynomial" | "CyclotomicPolynomial" => {
                self.cyclotomic(false).and_then(|value| self.variable_argument(value))?
            }
            "realcyclo" => self.cyclotomic(true).and_then(|value| self.variable_argument(value))?,
            "quadpoly" => self.quadratic_order().and_then(|value| self.variable_argument(value))?,
            "Pol" | "Polrev" | "Polynomial" => {
                let is_list = self.token == Token::Symbol('[');
                let value = if is_list { self.coefficient_list(name == "Pol")? } else { self.sum()? };
                self.variable_argument(value)?
            }
            _ => {
                let value = self.whole_field(name, offset)?;
                self.whole_field = Some(offset);
                value
            }
        };
        self.expect(')').map(|()| value)
    }

    fn whole_field(&mut self, name: &'a str, offset: usize) -> Result<Value, Fault> {
        let value = match name {
            "CyclotomicField" | "cyclotomic_field" => self.cyclotomic(false)?,
            "QuadraticField" | "quadratic_field" => {
                let radicand = self
                    .sum()?
                    .constant()
                    .ok_or_else(|| Fault::syntax(offset, "QuadraticField needs a number"))?;
                at(offset, Value::dense([-radicand, 0.into(), 1.into()], &mut self.meter))?
            }
            "NumberField" | "number_field" | "nfinit" | "bnfinit" | "Poly"
                if self.token == Token::Symbol('[') =>
            {
                return Err(Fault::new(ErrorKind::NotAField, offset, RELATIVE));
            }
            "NumberField" | "number_field" | "nfinit" | "bnfinit" | "Poly" => self.sum()?,
            "Mod" => {
                if self.sum()? != Value::monomial(1, 1) {
                    let message = format!("only Mod(x, f) names a field; as a coefficient, {RELATIVE}");
                    return Err(Fault::new(ErrorKind::NotAField, offset, message));
                }
                self.expect(',')?;
                return self.sum();
            }
            "rnfinit" | "RelativeNumberField" | "RelativeField" | "ext" => {
                return Err(Fault::new(ErrorKind::NotAField, offset, RELATIVE));
            }
            _ => return Err(Fault::syntax(offset, format!("unknown function {name:.30}"))),
        };
        self.skip_options().map(|()| value)
    }

    /// Names of generators and flags, none of which changes the field. A ring other than Z or Q would.
    fn skip_options(&mut self) -> Result<(), Fault> {
        while self.eat(',')? {
            let offset = self.offset;
            let key = self.option_word()?;
            if self.eat('=')? {
                let value = self.option_word()?;
                let other_ring = key == "domain" && !matches!(value, "ZZ" | "QQ");
                if other_ring || matches!(key, "modulus" | "extension" | "gaussian") {
                    return Err(Fault::new(
                        ErrorKind::NotAField,
                        offset,
                        "the polynomial is not over the rational numbers",
                    ));
                }
            }
        }
        Ok(())
    }

    fn option_word(&mut self) -> Result<&'a str, Fault> {
        let word = match self.token {
            Token::Name(word) | Token::Quoted(word) => word,
            Token::Number(_) => "",
            _ => return Err(self.unexpected("a name")),
        };
        self.advance().map(|_| word)
    }

    /// GP's optional last argument. A number there would ask for a value instead.
    fn variable_argument(&mut self, value: Value) -> Result<Value, Fault> {
        if self.eat(',')? {
            let (Token::Name(name) | Token::Quoted(name)) = self.token else {
                return Err(self.unexpected("a variable"));
            };
            self.name_variable(name, self.offset)?;
            self.advance()?;
        }
        Ok(value)
    }

    fn next_prime(&mut self, gap: u8, offset: usize) -> Result<Value, Fault> {
        let start = UBig::try_from(self.integer()? + gap).unwrap_or_default();
        // A search costs the fourth power of the length. One text may spend two of the longest.
        self.prime_search_work += (start.bit_len().max(400) as f64 / MAX_PRIME_BITS as f64).powi(4);
        if start.bit_len() > MAX_PRIME_BITS || self.prime_search_work > 2.0 {
            let message = format!(
                "nextprime is limited to {MAX_PRIME_BITS} bits, and to two such searches in one field"
            );
            return Err(Fault::new(ErrorKind::Limit, offset, message));
        }
        at(offset, self.meter.charge(1e6))?;
        let prime = next_prime(start);
        self.primes.push(prime.clone());
        Ok(Value::monomial(0, prime))
    }

    pub(super) fn factorial(&mut self, count: &IBig, offset: usize) -> Result<Value, Fault> {
        fn product(after: u64, through: u64) -> UBig {
            let middle = after.midpoint(through);
            if through - after < 16 {
                (after + 1..=through).map(UBig::from).product()
            } else {
                product(after, middle) * product(middle, through)
            }
        }
        if *count < IBig::ZERO {
            return Err(Fault::syntax(offset, "a negative number has no factorial"));
        }
        let Some(count) = u64::try_from(count).ok().filter(|&count| count <= LARGEST_FACTORIAL) else {
            return Err(Fault::new(
                ErrorKind::Limit,
                offset,
                "the factorial is above the limit of 2^24 bits",
            ));
        };
        at(offset, self.meter.charge(count as f64 * 1e3))?;
        Ok(Value::monomial(0, product(0, count)))
    }

    fn cyclotomic(&mut self, real: bool) -> Result<Value, Fault> {
        let (offset, order) = (self.offset, self.integer()?);
        if order < IBig::ONE {
            return Err(Fault::syntax(offset, "the order of a root of unity must be positive"));
        }
        let Some(field) = u64::try_from(order).ok().and_then(|order| Cyclotomic::new(order, real)) else {
            return Err(Fault::new(
                ErrorKind::Limit,
                offset,
                format!("the degree is above the limit of {MAX_DEGREE}"),
            ));
        };
        at(
            offset,
            self.meter
                .charge(field.degree() as f64 * if real { 30.0 * field.degree() as f64 } else { 300.0 }),
        )?;
        let coefficients = match field.order {
            // 2·cos(2π/m) is 2 or −2.
            1 | 2 if real => vec![IBig::from(4 * field.order as i64 - 6), IBig::ONE],
            _ => field.coefficients(),
        };
        at(offset, Value::dense(coefficients, &mut self.meter))
    }

    fn quadratic_order(&mut self) -> Result<Value, Fault> {
        let (offset, discriminant) = (self.offset, self.integer()?);
        let residue = IBig::from((&discriminant).rem_euclid(IBig::from(4)));
        if residue > IBig::ONE {
            let message = "a discriminant is 0 or 1 modulo 4; for the field of the square root of d, write QuadraticField(d)";
            return Err(Fault::new(ErrorKind::NotAField, offset, message));
        }
        at(offset, Value::dense([(&residue - discriminant) / 4, -residue, IBig::ONE], &mut self.meter))
    }
}
