//! What an expression can stand for.

use super::Machine;
use crate::fault::{Fault, at};
use crate::paste::syntax::{Node, lone_expression};
use classbound_arith::sparse::Value;

/// A place in the list of the fields that a paste has made.
pub(super) type FieldId = usize;

#[derive(Clone)]
pub(super) enum Object<'a> {
    Polynomial(Polynomial),
    Field(FieldRef),
    Ring(Ring<'a>),
    /// Q, or Z.
    Rationals {
        is_field: bool,
    },
    List(Vec<Object<'a>>),
    Tuple(Vec<Object<'a>>),
    Text(&'a str),
    Function(&'a [&'a str], &'a Node<'a>),
    /// Something that is not computed, such as a class group. No field can be made from it.
    Opaque,
}

/// A number, a polynomial, or an element of a field.
#[derive(Clone)]
pub(super) struct Polynomial {
    pub value: Value,
    /// The field of its coefficients, unless that is Q. Its roots are among the variables of the value.
    pub over: Option<FieldId>,
    /// Whether Julia would hold it in 64 bits.
    pub is_word: bool,
    /// Whether it came from `quadpoly`, untouched.
    pub names_order: bool,
}

impl From<Value> for Polynomial {
    fn from(value: Value) -> Self {
        Self { value, over: None, is_word: false, names_order: false }
    }
}

#[derive(Clone, Copy)]
pub(super) struct FieldRef {
    pub id: FieldId,
    /// False where a system picks a generator of its own, as `polredabs` does.
    pub knows_generators: bool,
    pub ring: RingOf,
}

/// Which ring of a field an object stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RingOf {
    Fractions,
    Integers,
    /// Z[x]/(f), which may be smaller.
    Polynomial,
}

impl FieldRef {
    pub fn new(id: FieldId) -> Self {
        Self { id, knows_generators: true, ring: RingOf::Fractions }
    }
}

/// Polynomials in one variable.
#[derive(Clone)]
pub(super) struct Ring<'a> {
    pub base: Option<FieldId>,
    pub variable: &'a str,
    pub is_integral: bool,
}

impl Object<'_> {
    /// About the work of a copy.
    pub fn weight(&self) -> f64 {
        match self {
            Self::Polynomial(polynomial) => polynomial.value.weight(),
            Self::List(items) | Self::Tuple(items) => {
                1000.0 + items.iter().map(|item| 1000.0 + item.weight()).sum::<f64>()
            }
            _ => 0.0,
        }
    }

    /// Whether it is a ring of integers or an order, so that adjoining a root gives no field.
    pub fn is_integral(&self) -> bool {
        match self {
            Self::Field(field) => field.ring != RingOf::Fractions,
            other => matches!(other, Self::Rationals { is_field: false }),
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::List(items) | Self::Tuple(items) => 1 + items.iter().map(Self::depth).max().unwrap_or(0),
            _ => 0,
        }
    }
}

impl<'a> Machine<'a, '_> {
    pub(super) fn as_polynomial(&mut self, object: Object<'a>, offset: usize) -> Result<Polynomial, Fault> {
        let what = match object {
            Object::Polynomial(polynomial) => return Ok(polynomial),
            Object::Text(text) => return self.read_string(text, offset).map(Polynomial::from),
            Object::Function([parameter], body) => {
                let variable = Object::Polynomial(self.declared(parameter, None, offset)?);
                let value = self.apply(&[parameter], body, vec![variable])?;
                if let Object::Polynomial(polynomial) = value { return Ok(polynomial) } else { "a function" }
            }
            Object::Field(_) => "a field",
            Object::Ring(_) | Object::Rationals { .. } => "a ring",
            Object::List(_) | Object::Tuple(_) => "a list",
            Object::Function(..) => "a function",
            Object::Opaque => "a value that is not computed here",
        };
        Err(Fault::not_a_field(offset, format!("{what} stands where a number or a polynomial is needed")))
    }

    /// A string, as in `R("x^2 + 1")`, holds a polynomial over Q and knows no names.
    fn read_string(&mut self, text: &str, offset: usize) -> Result<Value, Fault> {
        let moved = |mut fault: Fault| {
            fault.offset = offset;
            fault
        };
        let (node, _) = lone_expression(text, self.depth).map_err(moved)?;
        let mut inner = Machine::new(self.dialect, self.meter.watch);
        (inner.meter, inner.depth) = (std::mem::take(&mut self.meter), self.depth);
        let coefficients = inner.polynomial(&node).and_then(|polynomial| {
            let is_constant = polynomial.value.constant().is_some() && polynomial.over.is_none();
            if is_constant {
                Ok(vec![polynomial.value])
            } else {
                inner.rational_coefficients(polynomial, true, 0)
            }
        });
        self.meter = inner.meter;
        self.primes.append(&mut inner.primes);
        let variable = self.default_variable(offset)?.value;
        at(offset, Value::series(coefficients.map_err(moved)?, &variable, &mut self.meter))
    }

    /// The body of a function, with these values for its parameters.
    pub(super) fn apply(
        &mut self,
        parameters: &[&'a str],
        body: &'a Node<'a>,
        values: Vec<Object<'a>>,
    ) -> Result<Object<'a>, Fault> {
        if values.len() != parameters.len() {
            return Err(Fault::syntax(
                body.offset,
                format!("this function takes {} arguments", parameters.len()),
            ));
        }
        let hidden: Vec<_> = parameters
            .iter()
            .zip(values)
            .map(|(&name, value)| (name, self.names.insert(name.into(), value)))
            .collect();
        let result = self.evaluate(body);
        for (name, outer) in hidden.into_iter().rev() {
            match outer {
                Some(outer) => self.names.insert(name.into(), outer),
                None => self.names.remove(name),
            };
        }
        result
    }
}
