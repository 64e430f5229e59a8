//! The functions that make a field, or that give one back in another form.

use classbound_arith::integer::word;
use dashu_base::UnsignedAbs;

use super::Machine;
use super::fields::{Field, with_own_generator};
use super::functions::Call;
use super::objects::{FieldId, FieldRef, Object, Polynomial, RingOf};
use super::rings::not_over_q;
use crate::families;
use crate::fault::{Fault, at};
use crate::parsed::Origin;
use crate::paste::syntax::{Argument, Kind, Node};
use crate::paste::vocabulary;
use classbound_arith::sparse::Value;

impl<'a> Machine<'a, '_> {
    pub(super) fn field_function(&mut self, call: &Call<'a>) -> Result<Option<Object<'a>>, Fault> {
        let Call { name, offset, .. } = *call;
        let (base, polynomials, origin, count) = match name {
            "Rationals" | "RationalField" | "rational_field" | "Integers" | "IntegerRing"
                if call.operands.is_empty() =>
            {
                return Ok(Some(Object::Rationals { is_field: !name.starts_with('I') }));
            }
            "NumberField" | "number_field" | "nfinit" | "bnfinit" => match self.evaluate(call.operand(0)?)? {
                Object::List(items) if !name.ends_with("init") => {
                    (None, self.polynomials(Object::List(items), offset)?, Origin::Field, 1)
                }
                object => {
                    call.allow_only_options(1)?;
                    let mut field =
                        self.as_field(without_factoring_hints(object), call.operand(0)?.offset)?;
                    // A flag lets nfinit look for a better polynomial.
                    let is_kept = self.fields[field.id].is_kept_by_pari()
                        && (name == "bnfinit" || call.operands.len() == 1);
                    field.knows_generators &= is_kept || !name.ends_with("init");
                    return Ok(Some(Object::Field(FieldRef { ring: RingOf::Fractions, ..field })));
                }
            },
            "EquationOrder" | "equation_order" => {
                let object = self.evaluate(call.operand(0)?)?;
                let field = self.as_field(object, offset)?;
                if !field.knows_generators || self.fields[field.id].origin == Origin::Tower {
                    return Err(Fault::smaller_order(offset));
                }
                self.fields[field.id].origin = Origin::Order;
                return Ok(Some(Object::Field(FieldRef { ring: RingOf::Polynomial, ..field })));
            }
            "QuadraticField" | "quadratic_field" => return self.quadratic_field(call).map(Some),
            "CyclotomicField" | "cyclotomic_field" | "cyclotomic_real_subfield" => {
                let order = self.integer(call.operand(0)?)?;
                let coefficients =
                    at(offset, families::cyclotomic(&order, name.contains("real"), &mut self.meter))?;
                (None, vec![self.with_coefficients(coefficients, None, offset)?], Origin::Field, 1)
            }
            "quadclassunit" | "qfbclassno" | "quadgen" => {
                let coefficients = at(offset, families::quadratic_order(&self.integer(call.operand(0)?)?))?;
                let origin = if name == "quadgen" { Origin::Order } else { Origin::ClassGroupOfOrder };
                (None, vec![self.with_coefficients(coefficients, None, offset)?], origin, 1)
            }
            "polsubcyclo" => {
                let (order, degree) = (self.integer(call.operand(0)?)?, self.integer(call.operand(1)?)?);
                let coefficients = at(offset, families::subcyclotomic(&order, &degree, &mut self.meter))?;
                (None, vec![self.with_coefficients(coefficients, None, offset)?], Origin::Field, 2)
            }
            "extension" | "ext" => {
                let base = self.structure(call.operand(0)?)?;
                let polynomials = self.evaluate(call.operand(1)?)?;
                let origin = if base.is_integral() { Origin::Order } else { Origin::Field };
                (self.base_field(&base, offset)?, self.polynomials(polynomials, offset)?, origin, 2)
            }
            "rnfinit" | "rnfequation" => {
                let base = self.evaluate(call.operand(0)?)?;
                let (base, polynomial) = (self.as_field(base, offset)?, self.polynomial(call.operand(1)?)?);
                (Some(base.id), vec![self.over_gp_field(base, polynomial, offset)?], Origin::Tower, 2)
            }
            "RadicalExtension" | "radical_extension" => {
                let first = usize::from(name == "RadicalExtension");
                let base = if first == 1 {
                    self.structure(call.operand(0)?)?
                } else {
                    Object::Rationals { is_field: true }
                };
                let (degree, radicand) =
                    (self.integer(call.operand(first)?)?, self.polynomial(call.operand(first + 1)?)?);
                (
                    self.base_field(&base, offset)?,
                    vec![self.binomial(&degree, radicand, offset)?],
                    Origin::Field,
                    first + 2,
                )
            }
            "polcompositum" | "Compositum" | "compositum" | "CompositeFields" | "composite_fields" => {
                call.allow_only_options(2)?;
                let (first, second) = (self.evaluate(call.operand(0)?)?, self.evaluate(call.operand(1)?)?);
                let (first, second) = (self.as_field(first, offset)?, self.as_field(second, offset)?);
                return self.compositum(first, second, offset).map(Some);
            }
            "nfsplitting" | "splitting_field" | "SplittingField" | "galois_closure"
                if self.asks.splitting_field =>
            {
                return self.splitting_field(call).map(Some);
            }
            "quo" | "quotient" => {
                let Object::Ring(ring) = self.evaluate(call.operand(0)?)? else { return Ok(None) };
                return call
                    .allow_only_options(2)
                    .and_then(|()| self.quotient(&ring, call.operand(1)?))
                    .map(Some);
            }
            _ => return Ok(None),
        };
        call.allow_only_options(count)?;
        let field = self.extension(base, polynomials, origin, offset)?;
        let picks_generator = matches!(name, "polsubcyclo" | "rnfequation" | "quadclassunit" | "qfbclassno");
        Ok(Some(if picks_generator { with_own_generator(field) } else { field }))
    }

    /// It keeps the polynomial that splits in it. So nothing can be made from it, and [`Self::field`] refuses a paste that tries.
    fn splitting_field(&mut self, call: &Call<'a>) -> Result<Object<'a>, Fault> {
        let Call { name, offset, .. } = *call;
        call.allow_only_options(1)?;
        let object = self.evaluate(call.operand(0)?)?;
        let refusal = |what: &str| Fault::not_a_field(offset, format!("{name} is read only for {what}"));
        if matches!(object, Object::Opaque) {
            return Err(refusal("a polynomial or a field"));
        }
        let id = self.as_field(object, offset)?.id;
        let field = &self.fields[id];
        if field.base.is_some() || field.steps.len() != 1 || field.origin == Origin::Tower {
            return Err(refusal("one polynomial over Q"));
        }

        let coefficients = self.absolute_polynomial(id)?;
        self.fields[id].is_candidate = false;
        let polynomial = self.with_coefficients(coefficients, None, offset)?;
        // An earlier field of the same polynomial must not be taken for this one.
        let steps = vec![self.rational_coefficients(polynomial, false, offset)?];
        let origin = Origin::SplittingField;
        self.fields.push(Field {
            base: None,
            steps,
            roots: Vec::new(),
            written_in: None,
            origin,
            is_candidate: true,
            offset,
        });
        Ok(Object::Field(FieldRef { knows_generators: false, ..FieldRef::new(self.fields.len() - 1) }))
    }

    fn polynomials(&mut self, object: Object<'a>, offset: usize) -> Result<Vec<Polynomial>, Fault> {
        let items = if let Object::List(items) = object { items } else { vec![object] };
        items.into_iter().map(|item| self.as_polynomial(item, offset)).collect()
    }

    /// Magma's generator is the root of the squarefree part.
    fn quadratic_field(&mut self, call: &Call<'a>) -> Result<Object<'a>, Fault> {
        call.allow_only_options(1)?;
        let radicand = self.polynomial(call.operand(0)?)?;
        let short = radicand.value.integer().and_then(|integer| u64::try_from(integer.unsigned_abs()).ok());
        let is_squarefree = || {
            short.is_some_and(|size| size > 0 && word::prime_factors(size).iter().all(|factor| factor.1 == 1))
        };
        let is_root = !self.dialect.magma || is_squarefree();
        let polynomial = self.binomial(&2.into(), radicand, call.offset)?;
        let field = self.extension(None, vec![polynomial], Origin::Field, call.offset)?;
        Ok(if is_root { field } else { with_own_generator(field) })
    }

    pub(super) fn defining_polynomial(
        &mut self,
        id: FieldId,
        is_known: bool,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let field = &self.fields[id];
        match (&field.steps[..], field.written_in) {
            ([step], Some(variable)) if is_known => {
                // In GP, only its coefficients say which field a polynomial lies over.
                let over =
                    field.base.filter(|_| !self.dialect.gp || step.iter().any(|c| c.constant().is_none()));
                let value = Value::series(step.clone(), &Value::variable(variable), &mut self.meter);
                Ok(Object::Polynomial(Polynomial { over, ..at(offset, value)?.into() }))
            }
            _ => Ok(Object::Field(FieldRef { knows_generators: false, ..FieldRef::new(id) })),
        }
    }

    /// What gives a part of a ring or a field, or the same field again.
    pub(super) fn accessor(&mut self, call: &Call<'a>) -> Result<Option<Object<'a>>, Fault> {
        let Call { name, offset, .. } = *call;
        let is_polynomial = matches!(name, "pol" | "defining_polynomial" | "DefiningPolynomial");
        if !(is_polynomial || vocabulary::keeps_field(name) || matches!(name, "gen" | "_first_ngens" | "^+"))
        {
            return Ok(None);
        }
        let owner = self.evaluate(call.operand(0)?)?;
        Ok(Some(match (name, owner) {
            (_, Object::Opaque) if !is_polynomial => Object::Opaque,
            ("gen", _) if self.dialect.gp => Object::Opaque,
            ("gen", owner) if call.operands.len() == 1 => self.generator(&owner, 0, offset)?,
            ("gen", _) => Object::Opaque,
            ("_first_ngens", owner) => Object::Tuple(vec![self.generator(&owner, 0, offset)?]),
            ("^+", _) => {
                let Kind::Call { arguments, .. } = &call.operand(0)?.kind else { return Ok(None) };
                return self.real_subfield(arguments, offset);
            }
            (_, Object::Field(field)) if is_polynomial => {
                self.defining_polynomial(field.id, field.knows_generators, offset)?
            }
            // Of an rnf, these are those of the base.
            ("nf" | "bnf", Object::Field(field))
                if field.knows_generators && self.fields[field.id].base.is_some() =>
            {
                return Err(Fault::not_a_field(offset, "this is the base of a relative field"));
            }
            ("nf" | "bnf", field @ Object::Field(_)) => field,
            ("Integers" | "IntegerRing", Object::Polynomial(_)) => {
                return Err(not_over_q("the integers modulo a number", offset));
            }
            (_, owner) => {
                call.allow_only_options(1)?;
                let mut field = self.as_field(without_factoring_hints(owner), call.operand(0)?.offset)?;
                if name.contains("rder") || name.contains("nteger") || name == "OK" {
                    field.ring = RingOf::Integers;
                    // With primes, Sage's order is maximal only at those.
                    if call.operands.len() > 1 {
                        return Err(Fault::smaller_order(offset));
                    }
                } else if name.contains("raction") {
                    field.ring = RingOf::Fractions;
                }
                with_own_generator(Object::Field(field))
            }
        }))
    }

    /// The LMFDB's Q(ζₘ)⁺.
    fn real_subfield(
        &mut self,
        arguments: &[Argument<'_>],
        offset: usize,
    ) -> Result<Option<Object<'a>>, Fault> {
        let [Argument { value: Node { kind: Kind::Name(root), .. }, .. }] = arguments else {
            return Ok(None);
        };
        let Some(order) = super::rings::order_of_zeta(root) else { return Ok(None) };
        if let Some(whole) = self.fields.last_mut() {
            whole.is_candidate = false;
        }
        let coefficients = at(offset, families::cyclotomic(&order, true, &mut self.meter))?;
        let polynomial = self.with_coefficients(coefficients, None, offset)?;
        self.extension(None, vec![polynomial], Origin::Field, offset).map(Some)
    }
}

/// GP's `[f, primes]` and `[f, limit]` are the field of f.
fn without_factoring_hints(object: Object<'_>) -> Object<'_> {
    let is_number = |object: &Object<'_>| matches!(object, Object::Polynomial(number) if number.value.constant().is_some());
    match object {
        Object::List(mut items) if items.len() == 2 && !is_number(&items[0]) => match &items[1] {
            Object::List(primes) if primes.iter().all(is_number) => items.remove(0),
            hint if is_number(hint) || matches!(hint, Object::Opaque) => items.remove(0),
            _ => Object::List(items),
        },
        other => other,
    }
}
