//! Decides which one field a paste defines.
//!
//! It is the field that was made and is part of no other. If none was made, it is that of the polynomial which went
//! into no other. Anything else that could be meant must be the same field, or the paste is refused.

use std::borrow::Cow;

use dashu_int::{IBig, UBig};

use super::objects::{Object, Polynomial};
use super::{Machine, plain};
use crate::fault::{Fault, at};
use crate::parsed::{Asks, Naming, Origin};
use crate::paste::session::Line;
use crate::paste::syntax::{Node, Statement};

/// A polynomial or a list of coefficients that stands by itself.
pub(super) struct Candidate<'a> {
    object: Object<'a>,
    name: Option<Cow<'a, str>>,
    /// Whether it counts only where there is nothing better: a number, a variable, or the argument of a query.
    is_weak: bool,
    offset: usize,
}

fn unrelated(offset: usize) -> Fault {
    Fault::syntax(offset, "there are two unrelated fields; give one, or use `batch` for several")
}

impl<'a> Machine<'a, '_> {
    /// Carries out the program, which may ask for what `asks` allows.
    pub fn after(mut self, lines: &'a [Line<'a>], asks: Asks) -> Result<Self, Fault> {
        self.asks = asks;
        self.run(lines)?;
        Ok(self)
    }

    /// The coefficients of the field's polynomial, what the text named, the primes found on the way, and its names.
    pub fn field(mut self) -> Result<(Vec<IBig>, Origin, Vec<UBig>, Naming), Fault> {
        self.refuse_fields_beside_a_splitting_field()?;
        let (coefficients, origin) = self.choose()?;
        Ok((coefficients, origin, self.primes, self.naming))
    }

    /// Its polynomial is not known here, so it cannot be compared with another field, or be part of one.
    fn refuse_fields_beside_a_splitting_field(&self) -> Result<(), Fault> {
        let Some(id) = self.fields.iter().position(|field| field.origin == Origin::SplittingField) else {
            return Ok(());
        };
        let is_alone = id + 1 == self.fields.len()
            && self.fields[id].is_candidate
            && !self.fields[..id].iter().any(|field| field.is_candidate)
            && self.candidates.iter().all(|candidate| candidate.is_weak);
        let message =
            "a splitting field must be the last and only field of a paste; nothing can be made from it";
        is_alone.then_some(()).ok_or_else(|| Fault::not_a_field(self.fields[id].offset, message))
    }

    /// The coefficients of each step, if the one field is a tower of polynomials over Q.
    pub fn compositum_parts(&mut self) -> Option<Vec<Vec<IBig>>> {
        let mut fields = (0..self.fields.len()).filter(|&id| self.fields[id].is_candidate);
        let id = fields.next().filter(|_| fields.next().is_none())?;
        let is_alone = self.asked.iter().all(|&(asked, _)| asked == id)
            && self.candidates.iter().all(|candidate| candidate.is_weak);

        let chain: Vec<usize> = std::iter::successors(Some(id), |&id| self.fields[id].base).collect();
        let steps: Vec<_> = chain.iter().rev().flat_map(|&id| self.fields[id].steps.clone()).collect();
        let is_rational = steps.iter().flatten().all(|coefficient| coefficient.constant().is_some());
        if !is_alone || !is_rational || steps.len() < 2 || self.fields[id].origin != Origin::Tower {
            return None;
        }
        steps.into_iter().map(|step| self.meter.cleared(step).ok()).collect()
    }

    fn run(&mut self, lines: &'a [Line<'a>]) -> Result<(), Fault> {
        let typed = lines.iter().filter(|line| matches!(line, Line::Typed { .. })).count();
        let mut last = Object::Opaque;
        self.dialect.shared |= typed > 1;
        for line in lines {
            match line {
                Line::Typed { statement, at_prompt } => {
                    let fields = self.fields.len();
                    self.used.clear();
                    last = self.execute(statement, typed == 1)?;
                    self.note(statement, &last, self.fields.len() > fields, *at_prompt || typed == 1)?;
                    if *at_prompt {
                        self.names.extend(["%", "_", "ans"].map(|name| (name.into(), last.clone())));
                    }
                }
                Line::Echo { value, name } => {
                    self.check_echo(value, &last)?;
                    self.names.extend(name.map(|name| (name.into(), last.clone())));
                }
            }
        }
        self.refuse_calls_of_unknown_letters()?;
        // A paste that ends by showing a field means that one.
        let last_typed = lines.iter().rfind(|line| matches!(line, Line::Typed { .. }));
        if let Some(Line::Typed { statement: Statement::Expression(node), .. }) = last_typed {
            self.asked.extend(match last {
                Object::Field(field) => Some((field.id, node.offset)),
                Object::Polynomial(Polynomial { over: Some(id), .. })
                    if self.dialect.gp && self.is_base(id) =>
                {
                    Some((id, node.offset))
                }
                _ => None,
            });
        }
        Ok(())
    }

    /// `x(x + 1)` is a product, but only where x is known as a variable and no system would call it.
    fn refuse_calls_of_unknown_letters(&self) -> Result<(), Fault> {
        for &(name, offset) in &self.before_brackets {
            if !self
                .variables
                .iter()
                .any(|variable| variable.has_stood_alone && variable.name == Some(plain(name)))
            {
                return Err(Fault::syntax(
                    offset,
                    format!("{name} is not a variable, and no function {name} is defined"),
                ));
            } else if self.dialect.is_any_system() {
                return Err(Fault::product_or_call(offset));
            }
        }
        Ok(())
    }

    /// A polynomial that a query is about.
    pub(super) fn mention(&mut self, polynomial: Polynomial, offset: usize) {
        if polynomial.over.is_none() && polynomial.value.constant().is_none() {
            self.candidates.push(Candidate {
                object: Object::Polynomial(polynomial),
                name: None,
                is_weak: true,
                offset,
            });
        }
    }

    /// Keeps the value of a statement as a candidate, in place of the polynomials that went into it.
    fn note(
        &mut self,
        statement: &'a Statement<'a>,
        value: &Object<'a>,
        made_field: bool,
        may_idle: bool,
    ) -> Result<(), Fault> {
        let (name, offset) = match statement {
            Statement::Expression(node) | Statement::Equation(node, _) => (None, node.offset),
            Statement::Assignment { targets, value, .. } => (Some(plain(targets[0])), value.offset),
            Statement::Function { name, body, .. } => (Some(plain(name)), body.offset),
        };
        if value.depth() > 8 {
            return Err(Fault::limit(offset, "lists are nested too deeply"));
        }
        let used_field = self.used.iter().any(|name| matches!(self.names.get(name), Some(Object::Field(_))));
        let is_number = matches!(value, Object::Polynomial(number) if number.value.constant().is_some());
        if made_field || used_field || !(is_number || matches!(value, Object::Opaque)) {
            at(offset, self.meter.charge((10 * self.candidates.len() * self.used.len()) as f64))?;
            self.candidates
                .retain(|candidate| candidate.name.as_ref().is_none_or(|name| !self.used.contains(name)));
        }
        let is_weak = match value {
            Object::Polynomial(_) if is_number && name.is_none() && !may_idle && self.used.is_empty() => {
                return Err(Fault::syntax(
                    offset,
                    "a number stands by itself; end the line before with an operator to continue it",
                ));
            }
            // An element says nothing of its field, unless it is GP's Mod(x, f).
            Object::Polynomial(element @ Polynomial { over: Some(id), .. })
                if self.free_variables(element).is_empty() =>
            {
                name.is_some() || self.fields[*id].is_candidate || self.is_base(*id)
            }
            Object::Polynomial(polynomial) => {
                let is_usual =
                    |variable: usize| matches!(self.variables[variable].name.as_deref(), Some("x" | "y"));
                let is_declared = |variable: usize| {
                    self.variables[variable].is_declared || name.is_some() && is_usual(variable)
                };
                is_number || polynomial.value.as_variable().is_some_and(is_declared)
            }
            Object::Tuple(_) if name.is_none() && !may_idle => false,
            Object::List(items) if items.iter().any(|item| matches!(item, Object::Field(_))) => return Ok(()),
            Object::List(items) => {
                items.iter().all(
                    |item| !matches!(item, Object::Polynomial(item) if !self.free_variables(item).is_empty()),
                ) && (name.is_some() || !self.used.is_empty())
            }
            Object::Function(..)
            | Object::Text(_)
            | Object::Tuple(_)
            | Object::Rationals { is_field: true } => true,
            Object::Field(_) | Object::Ring(_) | Object::Rationals { .. } | Object::Opaque => return Ok(()),
        };
        self.candidates.push(Candidate { object: value.clone(), name, is_weak, offset });
        Ok(())
    }

    /// What a system printed must not contradict what was computed here.
    fn check_echo(&mut self, echo: &'a Node<'a>, last: &Object<'a>) -> Result<(), Fault> {
        let mut apart = Machine::new(Default::default(), self.meter.watch);
        apart.meter = std::mem::take(&mut self.meter);
        let shown = apart.evaluate(echo).ok().and_then(|shown| apart.fingerprint(&shown));
        self.meter = apart.meter;
        match (shown, self.fingerprint(last)) {
            (Some(shown), Some(computed)) if shown.0 == computed.0 && shown.1 != computed.1 => {
                Err(Fault::not_a_field(
                    echo.offset,
                    "this line has no prompt, but is not the value of the line before",
                ))
            }
            _ => Ok(()),
        }
    }

    /// Whether it is a field, and its coefficients over Q up to a factor, where the systems agree on them.
    fn fingerprint(&mut self, object: &Object<'a>) -> Option<(bool, Vec<IBig>)> {
        let coefficients = match object {
            Object::Polynomial(Polynomial { value, over: None, .. }) => {
                value.clone().cleared(&mut self.meter).ok()?.0
            }
            Object::Field(field)
                if field.knows_generators && self.fields[field.id].origin == Origin::Field =>
            {
                primitive(self.absolute_polynomial(field.id).ok()?)
            }
            _ => return None,
        };
        Some((matches!(object, Object::Field(_)), coefficients))
    }

    fn meaning(
        &mut self,
        Candidate { object, offset, .. }: Candidate<'a>,
    ) -> Result<(Vec<IBig>, Origin), Fault> {
        let polynomial = match object {
            Object::List(mut items) if items.len() == 1 && !matches!(items[0], Object::List(_)) => {
                self.as_polynomial(items.remove(0), offset)?
            }
            Object::List(items) => {
                let variable = self.default_variable(offset)?;
                self.series(items, &variable, offset)?
            }
            Object::Tuple(_) => {
                return Err(Fault::not_a_field(
                    offset,
                    "commas part several values; give one field, or use `batch` for several",
                ));
            }
            Object::Rationals { .. } => self.default_variable(offset)?,
            object => self.as_polynomial(object, offset)?,
        };
        if polynomial.over.is_some() && self.free_variables(&polynomial).is_empty() {
            let field = self.as_field(Object::Polynomial(polynomial), offset)?;
            let coefficients = self.absolute_polynomial(field.id)?;
            self.name_by_field(field.id)?;
            return Ok((coefficients, self.fields[field.id].origin));
        }
        let origin = if polynomial.names_order { Origin::Order } else { Origin::Field };
        self.name_by_polynomial(&polynomial);
        let coefficients = self.rational_coefficients(polynomial, true, offset)?;
        Ok((at(offset, self.meter.cleared(coefficients))?, origin))
    }

    fn choose(&mut self) -> Result<(Vec<IBig>, Origin), Fault> {
        let fields: Vec<usize> = (0..self.fields.len()).filter(|&id| self.fields[id].is_candidate).collect();
        if let Some(&(_, offset)) = self.asked.iter().find(|(id, _)| !fields.contains(id)) {
            return Err(Fault::not_a_field(
                offset,
                "this asks about a subfield of another field in the text; give only one of them",
            ));
        }
        let mut candidates = std::mem::take(&mut self.candidates);
        let is_number = |candidate: &Candidate<'_>| matches!(&candidate.object, Object::Polynomial(number) if number.value.constant().is_some());
        let is_declaration = |candidate: &Candidate<'_>| match &candidate.object {
            Object::Polynomial(polynomial) => polynomial
                .value
                .as_variable()
                .is_some_and(|k| self.variables[k].name.is_some() && self.variables[k].is_declared),
            Object::Rationals { .. } => candidate.name.is_some(),
            _ => false,
        };
        if !fields.is_empty() || candidates.iter().any(|candidate| !candidate.is_weak) {
            candidates.retain(|candidate| !candidate.is_weak);
        } else if !candidates.iter().all(is_number) {
            candidates.retain(|candidate| !is_number(candidate) && !is_declaration(candidate));
        }
        let mut answers = Vec::new();
        for id in fields {
            answers.push((self.absolute_polynomial(id)?, self.fields[id].origin, self.fields[id].offset));
            self.name_by_field(id)?;
        }
        for candidate in candidates {
            let offset = candidate.offset;
            answers
                .push(self.meaning(candidate).map(|(coefficients, origin)| (coefficients, origin, offset))?);
        }
        let mut answers = answers.into_iter();
        let (coefficients, origin, _) =
            answers.next().ok_or_else(|| Fault::syntax(0, "there is no polynomial"))?;
        match answers.find(|other| primitive(other.0.clone()) != primitive(coefficients.clone())) {
            Some((.., offset)) => Err(unrelated(offset)),
            None => Ok((coefficients, origin)),
        }
    }
}

fn primitive(coefficients: Vec<IBig>) -> Vec<IBig> {
    classbound_arith::Polynomial::new(coefficients)
        .map_or(Vec::new(), |polynomial| polynomial.coefficients().to_vec())
}
