//! Establishes the polynomial that an expression in a certificate stands for. GP reads it as the same one.
//!
//! ```text
//! sum     = ["-" | "+"] product {("+" | "-") product}
//! product = power {("*" | "/") power}
//! power   = atom ["^" atom]
//! atom    = digits | "x" | [family] "(" sum ")"
//! family  = "nextprime" | "polcyclo" | "quadpoly"
//! ```
//!
//! Spaces may stand between tokens. Nothing of the reader of pastes is used.

use classbound_arith::{Error, Polynomial};
use dashu_int::{IBig, UBig};

use crate::families;
use crate::fault::{Fault, MAX_DEPTH, at};
use crate::parsed::{Parsed, check_length};
use classbound_arith::sparse::{Meter, Value};

/// In products of words. A sum of terms takes under a tenth of it.
const WORK_FOR_A_BYTE: f64 = 2e4;

/// Reads the polynomial of a field.
pub fn parse_strictly(text: &str) -> Result<Parsed, Error> {
    Ok(Polynomial::new(read(text, Meter::default())?.0)?.into())
}

/// Reads a polynomial over Q, as integer coefficients and their common denominator.
///
/// A file may hold a million of these, so the arithmetic of each is limited by its length.
pub fn parse_element(text: &str) -> Result<(Vec<IBig>, UBig), Error> {
    read(text, Meter::limited(WORK_FOR_A_BYTE * text.len() as f64))
}

fn read(text: &str, meter: Meter<'static>) -> Result<(Vec<IBig>, UBig), Error> {
    check_length(text)?;
    let mut reader = Reader { text, offset: 0, meter };
    let value = reader.whole().map_err(|fault| fault.located(text))?;
    value.cleared(&mut reader.meter)
}

struct Reader<'a> {
    text: &'a str,
    offset: usize,
    meter: Meter<'static>,
}

impl<'a> Reader<'a> {
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.offset..].trim_start_matches(' ');
        self.offset = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.offset += if found { token.len() } else { 0 };
        found
    }

    fn expected(&self, what: &str) -> Fault {
        Fault::syntax(self.offset, format!("expected {what}: only a plain expression in x is allowed"))
    }

    fn whole(&mut self) -> Result<Value, Fault> {
        let value = self.sum(0)?;
        if self.rest().is_empty() { Ok(value) } else { Err(self.expected("an operator or the end")) }
    }

    fn sum(&mut self, depth: usize) -> Result<Value, Fault> {
        let (mut sum, mut is_first) = (Value::default(), true);
        loop {
            let term = if self.eat("-") {
                self.product(depth)?.negated()
            } else if self.eat("+") || is_first {
                self.product(depth)?
            } else {
                return Ok(sum);
            };
            at(self.offset, sum.add(term, &mut self.meter))?;
            is_first = false;
        }
    }

    fn product(&mut self, depth: usize) -> Result<Value, Fault> {
        let mut product = self.power(depth)?;
        loop {
            let factor = if self.eat("*") {
                self.power(depth)?
            } else if self.eat("/") {
                at(self.offset, self.power(depth)?.reciprocal())?
            } else {
                return Ok(product);
            };
            product = at(self.offset, product.times(&factor, &mut self.meter))?;
        }
    }

    fn power(&mut self, depth: usize) -> Result<Value, Fault> {
        let base = self.atom(depth)?;
        if !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.atom(depth)?.integer().ok_or_else(|| self.expected("an integer exponent"))?;
        at(self.offset, base.power(&exponent, &mut self.meter))
    }

    fn atom(&mut self, depth: usize) -> Result<Value, Fault> {
        let (rest, start) = (self.rest(), self.offset);
        let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
        if !digits.is_empty() {
            self.offset += digits.len();
            return at(start, families::decimal(digits)).map(Value::number);
        }
        if self.eat("x") {
            return Ok(Value::variable(0));
        }
        let family = ["nextprime", "polcyclo", "quadpoly"].into_iter().find(|name| self.eat(name));
        if !self.eat("(") {
            return Err(self.expected("a number, x or '('"));
        }
        let inner =
            if depth < MAX_DEPTH { self.sum(depth + 1)? } else { return Err(Fault::too_deep(start)) };
        if !self.eat(")") {
            return Err(self.expected("')'"));
        }
        let Some(family) = family else { return Ok(inner) };
        let argument = inner.integer().ok_or_else(|| self.expected("an integer argument"))?;
        let coefficients = match family {
            "nextprime" => families::next_prime(argument, &mut self.meter).map(|prime| vec![prime.into()]),
            "polcyclo" => families::cyclotomic(&argument, false, &mut self.meter),
            _ => families::quadratic_order(&argument),
        };
        at(start, coefficients.and_then(|coefficients| Value::dense(0, coefficients, &mut self.meter)))
    }
}
