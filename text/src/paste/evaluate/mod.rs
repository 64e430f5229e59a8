//! Carries out the statements of a paste.

mod answer;
mod arithmetic;
mod constructors;
mod fields;
mod functions;
mod ideals;
mod naming;
mod objects;
mod queries;
mod rings;

use std::borrow::Cow;
use std::collections::HashMap;

use answer::Candidate;
use classbound_arith::Watch;
use dashu_int::{IBig, UBig};
use fields::Field;
pub(super) use ideals::{NEEDS_A_BASIS, Root};
use objects::{FieldId, Object, Polynomial};

use super::dialect::Dialect;
use super::syntax::{Kind, Node, Statement};
use super::vocabulary;
use crate::fault::{Fault, MAX_DEPTH, at};
use crate::parsed::{Asks, Naming};
use classbound_arith::sparse::{MAX_VARIABLES, Meter, Value, Variable};

/// Some system gives these a value, so they are no variables there.
const CONSTANTS: [&str; 6] = ["I", "Pi", "pi", "Euler", "oo", "im"];

pub(super) struct Machine<'a, 'w> {
    dialect: Dialect,
    meter: Meter<'w>,
    primes: Vec<UBig>,
    names: HashMap<Cow<'a, str>, Object<'a>>,
    variables: Vec<Indeterminate<'a>>,
    fields: Vec<Field>,
    /// The polynomials that may be the answer if no field is made.
    candidates: Vec<Candidate<'a>>,
    /// The fields whose class group is asked for, and where.
    asked: Vec<(FieldId, usize)>,
    /// The bound names that the current statement has read.
    used: Vec<Cow<'a, str>>,
    /// The letters that were taken as a factor before a bracket, and where.
    before_brackets: Vec<(&'a str, usize)>,
    depth: usize,
    /// Whether a question about the narrow class group will be answered.
    asks: Asks,
    naming: Naming,
    /// The weight in the root of the last tower's absolute polynomial.
    tower_weight: u32,
}

struct Indeterminate<'a> {
    /// `None` for the root of a field.
    name: Option<Cow<'a, str>>,
    /// Whether a ring or a declaration names it.
    is_declared: bool,
    /// Whether it has stood anywhere but before a bracket.
    has_stood_alone: bool,
    offset: usize,
}

/// LaTeX's `t_{1}` is `t_1`.
fn plain(name: &str) -> Cow<'_, str> {
    if name.contains('{') { name.replace(['{', '}'], "").into() } else { name.into() }
}

impl<'a, 'w> Machine<'a, 'w> {
    pub fn new(dialect: Dialect, watch: Watch<'w>) -> Self {
        let (primes, names, variables, fields, candidates, asked, used, before_brackets) = Default::default();
        let meter = Meter::new(watch);
        Self {
            dialect,
            meter,
            primes,
            names,
            variables,
            fields,
            candidates,
            asked,
            used,
            before_brackets,
            depth: 0,
            asks: Asks::default(),
            naming: Naming::default(),
            tower_weight: 0,
        }
    }

    /// The variable of this name, or a new one for the root of a field.
    fn variable(
        &mut self,
        name: Option<Cow<'a, str>>,
        is_declared: bool,
        offset: usize,
    ) -> Result<Variable, Fault> {
        let known = self.variables.iter().position(|other| name.is_some() && other.name == name);
        let variable = known.unwrap_or(self.variables.len());
        if variable == MAX_VARIABLES {
            return Err(Fault::limit(
                offset,
                format!("there are over {MAX_VARIABLES} variables and fields; use `batch` for several"),
            ));
        }
        if known.is_none() {
            self.variables.push(Indeterminate { name, is_declared, has_stood_alone: false, offset });
        }
        self.variables[variable].is_declared |= is_declared;
        Ok(variable)
    }

    fn declared(&mut self, name: &'a str, over: Option<FieldId>, offset: usize) -> Result<Polynomial, Fault> {
        Ok(Polynomial { over, ..Value::variable(self.variable(Some(plain(name)), true, offset)?).into() })
    }

    /// The variable of a polynomial that is written without one. The systems call it x.
    fn default_variable(&mut self, offset: usize) -> Result<Polynomial, Fault> {
        self.declared("x", None, offset)
    }

    fn bound(&mut self, name: &'a str, offset: usize) -> Result<Option<Object<'a>>, Fault> {
        let Some((key, object)) = self.names.get_key_value(&plain(name)) else { return Ok(None) };
        at(offset, self.meter.charge(object.weight()))?;
        self.used.push(key.clone());
        Ok(Some(object.clone()))
    }

    fn name(&mut self, name: &'a str, offset: usize) -> Result<Object<'a>, Fault> {
        if let Some(object) = self.bound(name, offset)? {
            return Ok(object);
        }
        if let Some((owner, number)) = name.split_once('.')
            && let Some(owner) = self.bound(owner, offset)?
        {
            // Sage counts generators from 0, and Magma from 1.
            let number = number.parse::<usize>().unwrap_or(usize::MAX);
            let (from_zero, from_one) = self.dialect.counts_from();
            let is_several = matches!(self.generators(&owner, None, offset)?, Object::List(_));
            if from_zero && from_one && number > 0 && is_several {
                return Ok(Object::Opaque);
            }
            return self.generator(&owner, number.saturating_sub(from_one.into()), offset);
        }
        match name {
            "QQ" | "ZZ" | "FlintQQ" | "FlintZZ" => Ok(Object::Rationals { is_field: name.ends_with('Q') }),
            "true" | "false" | "True" | "False" | "None" | "nothing" => Ok(Object::Opaque),
            _ if name.len() > 1 && vocabulary::is_other_ring(name) => Err(rings::not_over_q(name, offset)),
            _ if name.starts_with(['%', '@']) => Err(undefined(name, offset)),
            _ if CONSTANTS.contains(&name) && (self.dialect.is_any_system() || name.len() > 1) => {
                Err(Fault::not_a_field(
                    offset,
                    format!("{name} is a constant, not a variable; a coefficient must be rational"),
                ))
            }
            _ => {
                let variable = self.variable(Some(plain(name)), false, offset)?;
                self.variables[variable].has_stood_alone = true;
                Ok(Object::Polynomial(Value::variable(variable).into()))
            }
        }
    }

    fn evaluate(&mut self, node: &'a Node<'a>) -> Result<Object<'a>, Fault> {
        // A level of brackets is at most a sum, a product, a sign and a power.
        if self.depth > 2 * MAX_DEPTH {
            return Err(Fault::too_deep(node.offset));
        }
        at(node.offset, self.meter.charge(100.0))?;
        self.depth += 1;
        let object = self.evaluate_kind(node);
        self.depth -= 1;
        object
    }

    fn evaluate_kind(&mut self, node: &'a Node<'a>) -> Result<Object<'a>, Fault> {
        let offset = node.offset;
        match &node.kind {
            Kind::Number(number) => {
                let is_word = i64::try_from(number).is_ok();
                Ok(Object::Polynomial(Polynomial { is_word, ..Value::number(number.clone()).into() }))
            }
            Kind::Decimal => Err(Fault::syntax(
                offset,
                "a decimal or rounded number cannot be a coefficient; write an exact integer or fraction",
            )),
            Kind::Name(name) => self.name(name, offset),
            Kind::Text(text) => Ok(Object::Text(text)),
            Kind::Symbol(name) => self.declared(name, None, offset).map(Object::Polynomial),
            Kind::Sum(terms) => self.sum(terms),
            Kind::Product(factors) => self.product(factors),
            Kind::Power(pair) => self.power(pair, offset),
            Kind::Call { name, arguments, is_method } => self.call(name, arguments, *is_method, offset),
            Kind::Index(items) => self.index(&items[0], &items[1..], offset),
            Kind::List(items) | Kind::Tuple(items) => {
                let objects = items.iter().map(|item| self.evaluate(item)).collect::<Result<_, _>>()?;
                Ok(if matches!(node.kind, Kind::List(_)) {
                    Object::List(objects)
                } else {
                    Object::Tuple(objects)
                })
            }
        }
    }

    pub fn integer(&mut self, node: &'a Node<'a>) -> Result<IBig, Fault> {
        let value = self.polynomial(node)?.value;
        self.refuse_undeclared(&value)?;
        value.integer().ok_or_else(|| Fault::syntax(node.offset, "expected an integer"))
    }

    fn polynomial(&mut self, node: &'a Node<'a>) -> Result<Polynomial, Fault> {
        let object = self.evaluate(node)?;
        self.as_polynomial(object, node.offset)
    }

    /// Where a number is needed, a name that nothing has bound is a mistake, not a variable.
    fn refuse_undeclared(&self, value: &Value) -> Result<(), Fault> {
        let mut variables = value.variables().map(|variable| &self.variables[variable]);
        match variables.find(|variable| !variable.is_declared) {
            Some(Indeterminate { name: Some(name), offset, .. }) => Err(undefined(name, *offset)),
            _ => Ok(()),
        }
    }

    /// Carries out a statement, and gives its value.
    fn execute(&mut self, statement: &'a Statement<'a>, is_alone: bool) -> Result<Object<'a>, Fault> {
        match statement {
            Statement::Expression(node) => self.evaluate(node),
            Statement::Equation(left, right) => {
                let (left_side, right_side) = (self.polynomial(left)?, self.polynomial(right)?);
                self.difference(left_side, right_side, right.offset).map(Object::Polynomial)
            }
            Statement::Function { name, parameters, body } => {
                let function = Object::Function(parameters, body);
                self.names.insert(plain(name), function.clone());
                Ok(function)
            }
            Statement::Assignment { targets, is_unpacked, generators, value } => {
                let was_bound = self.names.contains_key(&plain(targets[0]));
                let object = self.evaluate(value)?;
                // `x = x^3 - 2` is an equation, unless a program goes on to use x.
                if let Object::Polynomial(right) = &object
                    && (is_alone
                        && !was_bound
                        && !is_unpacked
                        && generators.is_empty()
                        && !self.dialect.magma)
                    && let Some(variable) =
                        right.value.variables().find(|&k| self.variables[k].name == Some(plain(targets[0])))
                    && right.value.as_variable().is_none()
                {
                    return self
                        .difference(Value::variable(variable).into(), right.clone(), value.offset)
                        .map(Object::Polynomial);
                }
                self.assign(targets, *is_unpacked, generators, object, value.offset)
            }
        }
    }

    fn assign(
        &mut self,
        targets: &[&'a str],
        is_unpacked: bool,
        generators: &[&'a str],
        mut object: Object<'a>,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        // Oscar's constructors give the generators after the ring or the field.
        let (owners, generators) = match &object {
            Object::Field(_) | Object::Ring(_) if is_unpacked => targets.split_at(1),
            _ => (targets, generators),
        };
        if let (Object::Ring(ring), [name]) = (&mut object, generators) {
            ring.variable = name;
        }
        for (index, name) in generators.iter().enumerate() {
            let is_all = is_unpacked && generators.len() == 1;
            let generator = self.generators(&object, (!is_all).then_some(index), offset)?;
            self.names.insert(plain(name), generator);
        }
        let values = match &object {
            Object::List(items) | Object::Tuple(items) if is_unpacked && items.len() >= owners.len() => {
                items.clone()
            }
            Object::Opaque => vec![Object::Opaque; owners.len()],
            _ if owners.len() == 1 => vec![object.clone()],
            _ => return Err(Fault::syntax(offset, format!("{} names need as many values", owners.len()))),
        };
        self.names.extend(owners.iter().map(|name| plain(name)).zip(values));
        Ok(object)
    }
}

fn undefined(name: &str, offset: usize) -> Fault {
    Fault::syntax(offset, format!("{name:.30} is not defined"))
}
