//! The fields that a paste makes: extensions of Q or of an earlier field.

use super::objects::{FieldId, FieldRef, Object, Polynomial, RingOf};
use super::{Indeterminate, Machine, undefined};
use crate::fault::{Fault, at};
use crate::parsed::Origin;
use crate::paste::vocabulary::is_word;
use classbound_arith::sparse::Tower;
use classbound_arith::sparse::{Value, Variable};

pub(super) struct Field {
    pub base: Option<FieldId>,
    /// The coefficients of each polynomial that adjoins a root to the base.
    pub steps: Vec<Vec<Value>>,
    /// The variable that stands for each root, once something needs it.
    pub roots: Vec<Variable>,
    /// GP writes a field's elements in the variable of its polynomial.
    pub written_in: Option<Variable>,
    pub origin: Origin,
    /// Whether it may be the answer: not if it is part of another field, or only the modulus of a coefficient.
    pub is_candidate: bool,
    pub offset: usize,
}

impl Field {
    /// PARI replaces a polynomial that is relative, or not monic and integral.
    pub fn is_kept_by_pari(&self) -> bool {
        let step = &self.steps[0];
        self.base.is_none()
            && step.last() == Some(&Value::number(1))
            && step.iter().all(|c| c.integer().is_some())
    }
}

impl<'a> Machine<'a, '_> {
    /// The variables that are not roots of fields.
    pub(super) fn free_variables(&self, polynomial: &Polynomial) -> Vec<Variable> {
        polynomial.value.variables().filter(|&variable| self.variables[variable].name.is_some()).collect()
    }

    /// The one variable of a polynomial, apart from those of its coefficients.
    pub(super) fn main_variable(
        &self,
        polynomial: &Polynomial,
        apart_from: &[Variable],
        offset: usize,
    ) -> Result<Variable, Fault> {
        let mut variables = self.free_variables(polynomial);
        variables.retain(|variable| !apart_from.contains(variable));
        let name = |variable: Variable| self.variables[variable].name.as_deref().unwrap_or_default();
        match variables[..] {
            [variable] => Ok(variable),
            [] if polynomial.value.constant().is_none() => {
                Err(Fault::not_a_field(offset, "this is an element of a field, not a polynomial"))
            }
            [] => Err(Fault::not_a_field(
                offset,
                "a constant defines no field; for the quadratic field of discriminant D, write quadpoly(D)",
            )),
            [first, second, ..] => {
                let looks_unbound = |&variable: &Variable| {
                    !self.variables[variable].is_declared && !matches!(name(variable), "x" | "y")
                };
                let blamed = [second, first].into_iter().find(looks_unbound);
                let cause = blamed.map_or("a relative polynomial needs its base field".into(), |k| {
                    format!("{:.20} is not defined", name(k))
                });
                let message =
                    format!("there are two variables, {:.20} and {:.20}: {cause}", name(first), name(second));
                Err(Fault::not_a_field(self.variables[blamed.unwrap_or(second)].offset, message))
            }
        }
    }

    /// A stray word, a name whose line is missing, or x^3 pasted as x3, would otherwise pass for the field Q.
    pub(super) fn refuse_stray_name(
        &self,
        polynomial: &Polynomial,
        variable: Variable,
        is_bare: bool,
    ) -> Result<(), Fault> {
        let Indeterminate { name: Some(name), is_declared: false, offset, .. } = &self.variables[variable]
        else {
            return Ok(());
        };
        let is_lone = polynomial.value.as_variable().is_some();
        if polynomial.value.degree(variable) > 1 || matches!(&**name, "x" | "y") {
            Ok(())
        } else if is_word(name) && is_bare {
            let message = format!(
                "{name:.20} is not defined, and does not look like a variable; write powers with ^, as in x^3 - 2"
            );
            Err(Fault::syntax(*offset, message))
        } else if is_lone || !is_bare {
            Err(undefined(name, *offset))
        } else {
            Ok(())
        }
    }

    /// The coefficients of a polynomial over Q that is to define a field. It is bare if no constructor holds it.
    pub(super) fn rational_coefficients(
        &self,
        polynomial: Polynomial,
        is_bare: bool,
        offset: usize,
    ) -> Result<Vec<Value>, Fault> {
        let variable = self.main_variable(&polynomial, &[], offset)?;
        if polynomial.over.is_some() {
            let message =
                "this is a relative polynomial; make its field, with rnfinit, extension, ext or number_field";
            return Err(Fault::not_a_field(offset, message));
        }
        self.refuse_stray_name(&polynomial, variable, is_bare)?;
        Ok(polynomial.value.coefficients(variable))
    }

    /// The field that roots of these polynomials generate over `base` and over their coefficients.
    pub(super) fn extension(
        &mut self,
        mut base: Option<FieldId>,
        polynomials: Vec<Polynomial>,
        mut origin: Origin,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let (mut steps, mut written_in) = (Vec::new(), None);
        let ring = if origin == Origin::Order { RingOf::Polynomial } else { RingOf::Fractions };
        for polynomial in polynomials {
            let variable = self.main_variable(&polynomial, &[], offset)?;
            self.refuse_stray_name(&polynomial, variable, false)?;
            base = self.common_field(base, polynomial.over, offset)?;
            if polynomial.names_order && origin == Origin::Field {
                origin = Origin::Order;
            }
            written_in = steps.is_empty().then_some(variable);
            steps.push(polynomial.value.coefficients(variable));
        }
        if steps.is_empty() {
            return Err(Fault::syntax(offset, "there is no polynomial"));
        }
        if base.is_some() || steps.len() > 1 {
            if ring == RingOf::Polynomial {
                return Err(Fault::smaller_order(offset));
            }
            origin = Origin::Tower;
        }
        let field = Field { base, steps, roots: Vec::new(), written_in, origin, is_candidate: true, offset };
        self.remember(field, ring).map(Object::Field)
    }

    fn remember(&mut self, field: Field, ring: RingOf) -> Result<FieldRef, Fault> {
        at(field.offset, self.meter.charge(1000.0 * self.fields.len() as f64))?;
        let known =
            self.fields.iter().position(|other| other.base == field.base && other.steps == field.steps);
        let id = known.unwrap_or(self.fields.len());
        if let Some(base) = field.base {
            self.fields[base].is_candidate = false;
        }
        match self.fields.get_mut(id) {
            Some(old) => {
                (old.written_in, old.is_candidate) = (field.written_in, true);
                if field.origin != Origin::Field && old.origin != Origin::ClassGroupOfOrder {
                    old.origin = field.origin;
                }
            }
            None => self.fields.push(field),
        }
        Ok(FieldRef { ring, ..FieldRef::new(id) })
    }

    pub(super) fn is_base(&self, id: FieldId) -> bool {
        self.fields.iter().any(|other| other.base == Some(id))
    }

    /// The field that an object is, or that it defines.
    pub(super) fn as_field(&mut self, object: Object<'a>, offset: usize) -> Result<FieldRef, Fault> {
        let field = match object {
            Object::Field(field) => return Ok(field),
            Object::Rationals { .. } => self.default_variable(offset)?,
            object => self.as_polynomial(object, offset)?,
        };
        if let Some(id) = field
            .over
            .filter(|&id| field.value.as_variable().is_some_and(|root| self.fields[id].roots == [root]))
        {
            self.fields[id].is_candidate |= !self.is_base(id);
            return Ok(FieldRef::new(id));
        }
        let made = self.extension(None, vec![field], Origin::Field, offset)?;
        self.as_field(made, offset)
    }

    /// GP's relative polynomials have coefficients in the variable of the base field's polynomial.
    pub(super) fn over_gp_field(
        &mut self,
        base: FieldRef,
        mut polynomial: Polynomial,
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        let variables = self.free_variables(&polynomial);
        if variables.len() > 1 {
            let written_in = self.fields[base.id].written_in.filter(|variable| variables.contains(variable));
            let (Some(variable), true, Object::Polynomial(root)) = (
                written_in,
                self.fields[base.id].is_kept_by_pari(),
                self.generator(&Object::Field(base), 0, offset)?,
            ) else {
                self.main_variable(&polynomial, &[], offset)
                    .map(drop)
                    .or_else(|fault| if written_in.is_some() { Ok(()) } else { Err(fault) })?;
                return Err(Fault::not_a_field(
                    offset,
                    "PARI picks its own generator of the base field; write out its polynomial",
                ));
            };
            polynomial.value = at(
                offset,
                Value::series(polynomial.value.coefficients(variable), &root.value, &mut self.meter),
            )?;
        }
        Ok(Polynomial { over: self.common_field(Some(base.id), polynomial.over, offset)?, ..polynomial })
    }

    pub(super) fn compositum(
        &mut self,
        first: FieldRef,
        second: FieldRef,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        if first.id == second.id
            && self.fields[first.id].steps.concat().len() <= 3
            && self.fields[first.id].base.is_none()
        {
            return Ok(Object::Field(first));
        }
        let coefficients = self.absolute_polynomial(second.id)?;
        self.fields[second.id].is_candidate = false;
        let polynomial = self.with_coefficients(coefficients, None, offset)?;
        self.extension(Some(first.id), vec![polynomial], Origin::Tower, offset).map(with_own_generator)
    }

    /// The tower up to a field, and whether each of its own roots is the variable that stands for it.
    pub(super) fn tower(&mut self, id: FieldId) -> Result<(Tower, Vec<bool>), Fault> {
        let mut chain: Vec<FieldId> = std::iter::successors(Some(id), |&id| self.fields[id].base).collect();
        let (mut tower, mut are_roots) = (Tower::default(), Vec::new());
        while let Some(id) = chain.pop() {
            let offset = self.fields[id].offset;
            are_roots.clear();
            for (index, step) in self.fields[id].steps.clone().into_iter().enumerate() {
                if index == self.fields[id].roots.len() {
                    let root = self.variable(None, true, offset)?;
                    self.fields[id].roots.push(root);
                }
                at(offset, self.meter.charge(step.iter().map(Value::weight).sum()))?;
                are_roots
                    .push(at(offset, tower.extend(self.fields[id].roots[index], step, &mut self.meter))?);
            }
        }
        Ok((tower, are_roots))
    }

    pub(super) fn absolute_polynomial(&mut self, id: FieldId) -> Result<Vec<dashu_int::IBig>, Fault> {
        let Field { base, steps, offset, .. } = &self.fields[id];
        let offset = *offset;
        if let (None, [step]) = (base, &steps[..]) {
            return at(offset, self.meter.cleared(step.clone()));
        }
        let (tower, _) = self.tower(id)?;
        let coefficients;
        (coefficients, self.tower_weight) = at(offset, tower.absolute_polynomial(&mut self.meter))?;
        Ok(coefficients)
    }

    pub(super) fn generator(
        &mut self,
        owner: &Object<'a>,
        index: usize,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        self.generators(owner, Some(index), offset)
    }

    /// One generator of a ring or a field. Without an index: its only one, or the list of all.
    pub(super) fn generators(
        &mut self,
        owner: &Object<'a>,
        index: Option<usize>,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let mut all = match *owner {
            Object::Ring(ref ring) => {
                vec![Object::Polynomial(self.declared(ring.variable, ring.base, offset)?)]
            }
            Object::Field(FieldRef { id, knows_generators: true, .. }) => {
                let (_, are_roots) = self.tower(id)?;
                let element = |(&root, is_root): (&Variable, bool)| match is_root {
                    true => Object::Polynomial(Polynomial { over: Some(id), ..Value::variable(root).into() }),
                    false => Object::Opaque,
                };
                self.fields[id].roots.iter().zip(are_roots).map(element).collect()
            }
            _ => Vec::new(),
        };
        Ok(match index {
            None if all.len() > 1 => Object::List(all),
            _ if index.unwrap_or(0) < all.len() => all.swap_remove(index.unwrap_or(0)),
            Some(1..) if matches!(owner, Object::Ring(_)) => {
                return Err(Fault::not_a_field(offset, "a ring must have one variable"));
            }
            _ => Object::Opaque,
        })
    }
}

/// The same field, with a generator that a system picks in its own way.
pub(super) fn with_own_generator(object: Object<'_>) -> Object<'_> {
    match object {
        Object::Field(field) => Object::Field(FieldRef { knows_generators: false, ..field }),
        other => other,
    }
}
