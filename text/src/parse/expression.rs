//! The grammar, evaluated as it is read.
//!
//! ```text
//! field   = (list | sum ["=" sum]) [";"]
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}
//! signed  = {"+" | "-"} power
//! power   = atom ["!"] ["^" signed | superscript]
//! atom    = number | name | call | "(" sum ")" | "{" sum "}" | \frac atom atom
//! ```

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Fault;
use super::pasted::{Body, RELATIVE};
use super::tokens::{Token, Tokens, is_greek};
use super::value::{Meter, Value};
use crate::{Error, ErrorKind, MAX_DEGREE};

const MAX_DEPTH: usize = 200;

pub(super) struct Parser<'a> {
    tokens: Tokens<'a>,
    pub token: Token<'a>,
    /// Where `token` starts.
    pub offset: usize,
    depth: usize,
    variable: Option<&'a str>,
    /// Where the whole field was named, as in `NumberField(…)`. Nothing may be done to such a value.
    pub whole_field: Option<usize>,
    pub meter: Meter,
    pub primes: Vec<UBig>,
    pub prime_search_work: f64,
}

/// Gives an error of arithmetic the position of its operator.
pub(super) fn at<T>(offset: usize, result: Result<T, Error>) -> Result<T, Fault> {
    result.map_err(|error| Fault::new(error.kind(), offset, error.to_string()))
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, body: Body) -> Result<Self, Fault> {
        let mut tokens = Tokens::new(text, body);
        let (token, offset) = tokens.next()?;
        let (meter, primes) = (Meter::default(), Vec::new());
        Ok(Self {
            tokens,
            token,
            offset,
            depth: 0,
            variable: None,
            whole_field: None,
            meter,
            primes,
            prime_search_work: 0.0,
        })
    }

    pub fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let (token, offset) = self.tokens.next()?;
        self.offset = offset;
        Ok(std::mem::replace(&mut self.token, token))
    }

    pub fn eat(&mut self, symbol: char) -> Result<bool, Fault> {
        let found = self.token == Token::Symbol(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, symbol: char) -> Result<(), Fault> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.unexpected(&format!("'{symbol}'"))) }
    }

    pub fn unexpected(&self, wanted: &str) -> Fault {
        let found = match &self.token {
            Token::Number(_) => "a number".into(),
            Token::Name(name) | Token::Quoted(name) => {
                format!("\"{}\"", name.chars().take(20).collect::<String>().escape_debug())
            }
            Token::Superscript(_) => "a superscript".into(),
            Token::Symbol(symbol) => format!("'{symbol}'"),
            Token::Fraction => "a fraction".into(),
            Token::End => "the end of the text".into(),
        };
        Fault::syntax(self.offset, format!("expected {wanted} but found {found}"))
    }

    fn finish(&mut self) -> Result<(), Fault> {
        self.eat(';')?;
        if self.token == Token::End {
            Ok(())
        } else {
            Err(self.unexpected("an operator or the end of the field"))
        }
    }

    pub fn field(mut self) -> Result<(Vec<IBig>, Vec<UBig>), Fault> {
        let start = self.offset;
        if self.token == Token::End {
            return Err(Fault::syntax(start, "there is no polynomial"));
        }
        let mut value =
            if self.token == Token::Symbol('[') { self.coefficient_list(false)? } else { self.sum()? };
        if self.eat('=')? {
            let right = self.sum()?.negated();
            self.refuse_arithmetic_on_field()?;
            at(start, value.add(right, &mut self.meter))?;
        }
        self.finish()?;
        // A stray word, or x^3 pasted as x3, would otherwise pass for the field Q.
        if let Some(name) = self.variable.filter(|name| value.degree() == 1 && is_word(name)) {
            let message =
                format!("\"{name:.20}\" does not look like a variable; write powers with ^, as in x^3 - 2");
            return Err(Fault::syntax(start, message));
        }
        Ok((at(start, value.cleared(&mut self.meter))?, self.primes))
    }

    pub fn lone_integer(mut self) -> Result<IBig, Fault> {
        let value = self.integer()?;
        self.finish().map(|()| value)
    }

    pub fn integer(&mut self) -> Result<IBig, Fault> {
        let start = self.offset;
        self.sum()?.integer().ok_or_else(|| Fault::syntax(start, "expected an integer"))
    }

    pub fn coefficient_list(&mut self, leading_first: bool) -> Result<Value, Fault> {
        let start = self.offset;
        self.expect('[')?;
        let (mut coefficients, mut total) = (Vec::new(), Value::default());
        loop {
            let entry = self.offset;
            let value = self.sum()?;
            let Some(coefficient) = value.constant() else {
                let message =
                    format!("a list of polynomials: for several fields use `batch`; otherwise {RELATIVE}");
                return Err(Fault::new(ErrorKind::NotAField, entry, message));
            };
            if coefficients.len() > MAX_DEGREE {
                return Err(Fault::new(
                    ErrorKind::Limit,
                    entry,
                    format!("the degree is above the limit of {MAX_DEGREE}"),
                ));
            }
            // The running total enforces the limit on bits before the list is complete.
            at(entry, total.add(Value::monomial(coefficients.len(), coefficient.clone()), &mut self.meter))?;
            coefficients.push(coefficient);
            if !self.eat(',')? {
                break;
            }
        }
        self.expect(']')?;
        if leading_first {
            at(start, Value::dense(coefficients.into_iter().rev(), &mut self.meter))
        } else {
            Ok(total)
        }
    }

    fn refuse_arithmetic_on_field(&self) -> Result<(), Fault> {
        self.whole_field.map_or(Ok(()), |offset| {
            Err(Fault::new(
                ErrorKind::NotAField,
                offset,
                format!("a field or a residue is used as a coefficient: {RELATIVE}"),
            ))
        })
    }

    pub fn sum(&mut self) -> Result<Value, Fault> {
        let mut sum = self.product()?;
        while matches!(self.token, Token::Symbol('+' | '-')) {
            let (offset, term) = (self.offset, self.product()?);
            self.refuse_arithmetic_on_field()?;
            at(offset, sum.add(term, &mut self.meter))?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Value, Fault> {
        let mut product = self.signed()?;
        loop {
            let offset = self.offset;
            let factor = if self.eat('*')? {
                self.signed()?
            } else if self.eat('/')? {
                reciprocal(&self.signed()?, offset)?
            } else if matches!(self.token, Token::Name(_) | Token::Symbol('(' | '{')) {
                self.power()?
            } else {
                return Ok(product);
            };
            self.refuse_arithmetic_on_field()?;
            product = at(offset, product.times(&factor, &mut self.meter))?;
        }
    }

    fn signed(&mut self) -> Result<Value, Fault> {
        let mut negative = false;
        while matches!(self.token, Token::Symbol('+' | '-')) {
            negative ^= self.advance()? == Token::Symbol('-');
        }
        self.power().map(|value| if negative { value.negated() } else { value })
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(Fault::new(
                ErrorKind::Limit,
                self.offset,
                format!("the nesting is deeper than the limit of {MAX_DEPTH}"),
            ));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn power(&mut self) -> Result<Value, Fault> {
        let mut base = self.atom()?;
        let offset = self.offset;
        if self.eat('!')? {
            let count =
                base.integer().ok_or_else(|| Fault::syntax(offset, "a factorial needs an integer"))?;
            base = self.factorial(&count, offset)?;
        }
        let exponent = if self.eat('^')? {
            self.nested(Self::signed)?
                .integer()
                .ok_or_else(|| Fault::syntax(offset, "an exponent must be an integer"))?
        } else if let Token::Superscript(exponent) = self.token.clone() {
            self.advance()?;
            exponent.into()
        } else {
            return Ok(base);
        };
        self.refuse_arithmetic_on_field()?;
        if exponent.sign() == Sign::Negative {
            base = reciprocal(&base, offset)?;
        }
        at(offset, base.power(&exponent.unsigned_abs(), &mut self.meter))
    }

    fn bracketed(&mut self, open: char, close: char) -> Result<Value, Fault> {
        self.expect(open)?;
        let value = self.nested(Self::sum)?;
        self.expect(close).map(|()| value)
    }

    fn atom(&mut self) -> Result<Value, Fault> {
        let offset = self.offset;
        match self.token {
            Token::Symbol('(') => return self.bracketed('(', ')'),
            Token::Symbol('{') => return self.bracketed('{', '}'),
            Token::Number(_) | Token::Name(_) | Token::Fraction => {}
            _ => return Err(self.unexpected("a number or a variable")),
        }
        match self.advance()? {
            Token::Number(number) => Ok(Value::monomial(0, number)),
            Token::Name(name) if self.token == Token::Symbol('(') && is_word(name) => {
                self.nested(|parser| parser.call(name, offset))
            }
            Token::Name(name) => self.name_variable(name, offset).map(|()| Value::monomial(1, 1)),
            _ => {
                let (numerator, denominator) = (self.bracketed('{', '}')?, self.bracketed('{', '}')?);
                at(offset, numerator.times(&reciprocal(&denominator, offset)?, &mut self.meter))
            }
        }
    }

    pub fn name_variable(&mut self, name: &'a str, offset: usize) -> Result<(), Fault> {
        match *self.variable.get_or_insert(name) {
            first if first == name => Ok(()),
            first => {
                let message = format!(
                    "there are two variables, {first:.20} and {name:.20}; a relative field needs an absolute polynomial"
                );
                Err(Fault::new(ErrorKind::NotAField, offset, message))
            }
        }
    }
}

/// Whether a name is more than a letter with decorations.
fn is_word(name: &str) -> bool {
    let stem = name.trim_start_matches('_').split(['_', '.']).next().unwrap_or_default();
    stem.chars().count() > 1 && !is_greek(stem)
}

fn reciprocal(value: &Value, offset: usize) -> Result<Value, Fault> {
    match value.constant() {
        Some(constant) if constant.is_zero() => Err(Fault::syntax(offset, "division by zero")),
        Some(constant) => Ok(Value::monomial(0, RBig::ONE / constant)),
        None => Err(Fault::syntax(offset, "dividing by the variable does not give a polynomial")),
    }
}
