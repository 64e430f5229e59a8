//! The operators. Where the systems that a paste may come from would disagree, it is refused.

use super::Machine;
use super::objects::{FieldId, Object, Polynomial, RingOf};
use crate::fault::{Fault, at};
use crate::paste::syntax::{Kind, Node, Operator};
use classbound_arith::sparse::Value;

impl<'a> Machine<'a, '_> {
    /// `None` for a value that is not computed, which makes the whole result one.
    fn operand(&mut self, object: Object<'a>, offset: usize) -> Result<Option<Polynomial>, Fault> {
        match object {
            Object::Opaque => Ok(None),
            Object::Text(_) => Err(Fault::syntax(offset, "a string is no number")),
            object => self.as_polynomial(object, offset).map(Some),
        }
    }

    /// What is left of an operation on a value that is not computed. A polynomial must not vanish so: it may be the answer.
    fn not_computed(
        &mut self,
        other: Option<Polynomial>,
        offset: usize,
    ) -> Result<Option<Polynomial>, Fault> {
        let is_lost = other.is_some_and(|other| !self.free_variables(&other).is_empty());
        is_lost.then(|| self.as_polynomial(Object::Opaque, offset)).transpose()
    }

    /// The field that holds both, if one holds the other.
    pub(super) fn common_field(
        &self,
        a: Option<FieldId>,
        b: Option<FieldId>,
        offset: usize,
    ) -> Result<Option<FieldId>, Fault> {
        let holds = |outer: Option<FieldId>, inner: Option<FieldId>| {
            inner.is_none()
                || std::iter::successors(outer, |&id| self.fields[id].base).any(|id| Some(id) == inner)
        };
        let outer = if holds(a, b) { Some(a) } else { holds(b, a).then_some(b) };
        outer.ok_or_else(|| Fault::not_a_field(offset, "elements of two unrelated fields are combined"))
    }

    /// The value of an operation on these two.
    fn result(
        &self,
        value: Value,
        operands: [(Option<FieldId>, bool); 2],
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        let integer = (operands[0].1 && operands[1].1).then(|| value.integer()).flatten();
        let is_word = integer.as_ref().is_some_and(|integer| i64::try_from(integer).is_ok());
        if self.dialect.oscar && integer.is_some() && !is_word {
            return Err(Fault::syntax(
                offset,
                "this overflows Julia's 64-bit integers; write ZZ(10)^20 for 10^20",
            ));
        }
        Ok(Polynomial {
            value,
            over: self.common_field(operands[0].0, operands[1].0, offset)?,
            is_word,
            names_order: false,
        })
    }

    fn add(&mut self, mut left: Polynomial, right: Polynomial, offset: usize) -> Result<Polynomial, Fault> {
        at(offset, left.value.add(right.value, &mut self.meter))?;
        self.result(left.value, [(left.over, left.is_word), (right.over, right.is_word)], offset)
    }

    pub(super) fn difference(
        &mut self,
        left: Polynomial,
        right: Polynomial,
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        self.add(left, Polynomial { value: right.value.negated(), ..right }, offset)
    }

    pub(super) fn multiply(
        &mut self,
        left: &Polynomial,
        right: &Polynomial,
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        let value = at(offset, left.value.times(&right.value, &mut self.meter))?;
        self.result(value, [(left.over, left.is_word), (right.over, right.is_word)], offset)
    }

    pub(super) fn sum(&mut self, terms: &'a [(bool, Node<'a>)]) -> Result<Object<'a>, Fault> {
        let mut sum = Some(Polynomial { is_word: true, ..Value::default().into() });
        for (is_subtracted, node) in terms {
            let term = self.evaluate(node)?;
            sum = match (sum, self.operand(term, node.offset)?) {
                (Some(sum), Some(term)) if *is_subtracted => Some(self.difference(sum, term, node.offset)?),
                (Some(sum), Some(term)) => Some(self.add(sum, term, node.offset)?),
                (sum, term) => self.not_computed(sum.or(term), node.offset)?,
            };
        }
        Ok(sum.map_or(Object::Opaque, Object::Polynomial))
    }

    pub(super) fn product(&mut self, factors: &'a [(Operator, Node<'a>)]) -> Result<Object<'a>, Fault> {
        let first = self.evaluate(&factors[0].1)?;
        if let (Object::Ring(ring), [_, (Operator::Over, modulus)]) = (&first, factors) {
            return self.quotient(ring, modulus);
        }
        // Magma and Oscar write the ideal of an element as its product with the ring.
        if let [_, (Operator::Times, ring @ Node { kind: Kind::Name(_), .. })] = factors
            && matches!(self.evaluate(ring)?, Object::Field(field) if field.ring == RingOf::Integers)
        {
            return Ok(Object::Opaque);
        }
        let mut product = self.operand(first, factors[0].1.offset)?;
        for pair in factors.windows(2) {
            let [(before, previous), (operator, node)] = pair else { continue };
            let binds_tighter = matches!(before, Operator::Over | Operator::Slashes)
                || matches!(previous.kind, Kind::Power(_));
            let is_beside = matches!(operator, Operator::Beside | Operator::Bracket);
            if *operator == Operator::Bracket && self.dialect.is_any_system() && !previous.ends_in_number() {
                return Err(Fault::product_or_call(node.offset));
            } else if self.dialect.oscar && is_beside && binds_tighter {
                return Err(Fault::syntax(
                    node.offset,
                    "Julia multiplies this before it divides or raises; write *",
                ));
            }
            let factor = self.evaluate(node)?;
            product = match (product, self.operand(factor, node.offset)?) {
                (Some(left), Some(right)) if is_beside || *operator == Operator::Times => {
                    Some(self.multiply(&left, &right, node.offset)?)
                }
                (Some(left), Some(right)) => Some(self.divide(&left, right, *operator, node.offset)?),
                (left, right) => self.not_computed(left.or(right), node.offset)?,
            };
        }
        Ok(product.map_or(Object::Opaque, Object::Polynomial))
    }

    fn divide(
        &mut self,
        left: &Polynomial,
        right: Polynomial,
        operator: Operator,
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        let value = at(offset, left.value.over(&right.value, &mut self.meter))?;
        let quotient = self.result(value, [(left.over, false), (right.over, false)], offset)?;
        if operator == Operator::Slashes && !self.dialect.oscar {
            if self.dialect.magma {
                return Err(Fault::syntax(
                    offset,
                    "// starts a comment in Magma, but divides in Oscar; write / or remove it",
                ));
            }
            if self.dialect.is_any_system() && quotient.value.integer().is_none() {
                return Err(Fault::syntax(
                    offset,
                    "// is floor division in Sage and Python, but a fraction in Oscar; write / or the result",
                ));
            }
        }
        Ok(quotient)
    }

    pub(super) fn power(
        &mut self,
        [base, exponent]: &'a [Node<'a>; 2],
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let base = self.evaluate(base)?;
        let exponent = self.evaluate(exponent)?;
        let (Some(base), Some(exponent)) = (self.operand(base, offset)?, self.operand(exponent, offset)?)
        else {
            return Ok(Object::Opaque);
        };
        self.refuse_undeclared(&exponent.value)?;
        let integer = exponent
            .value
            .integer()
            .ok_or_else(|| Fault::syntax(offset, "an exponent must be an integer"))?;
        let value = at(offset, base.value.power(&integer, &mut self.meter))?;
        self.result(value, [(base.over, base.is_word), (None, exponent.is_word)], offset)
            .map(Object::Polynomial)
    }

    /// outer(inner), for a polynomial in one variable.
    pub(super) fn compose(
        &mut self,
        outer: Polynomial,
        inner: &Polynomial,
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        let over = self.common_field(outer.over, inner.over, offset)?;
        let variable = self.main_variable(&outer, &[], offset)?;
        let value =
            at(offset, Value::series(outer.value.coefficients(variable), &inner.value, &mut self.meter))?;
        Ok(Polynomial { over, ..value.into() })
    }
}
