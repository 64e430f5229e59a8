//! Polynomial rings, their quotients, and Q with radicals adjoined.

use dashu_int::IBig;

use super::objects::{FieldId, Object, Polynomial, Ring};
use super::{Machine, plain};
use crate::families;
use crate::fault::{Fault, at};
use crate::parsed::Origin;
use crate::paste::syntax::{Argument, Kind, Node};
use classbound_arith::sparse::{Value, check_size};

pub(super) fn not_over_q(ring: &str, offset: usize) -> Fault {
    Fault::not_a_field(
        offset,
        format!("the polynomial is not over the rational numbers, but over {ring:.30}"),
    )
}

/// The name in `x`, `'x'`, `:x` or `('x',)`.
fn variable_name<'a>(node: &Node<'a>) -> Option<&'a str> {
    match &node.kind {
        Kind::Name(name) | Kind::Symbol(name) | Kind::Text(name) => {
            Some(*name).filter(|name| !name.contains([',', ' ']))
        }
        Kind::List(items) if items.len() == 1 => variable_name(&items[0]),
        _ => None,
    }
}

impl<'a> Machine<'a, '_> {
    /// Where a ring is expected, an unbound Q or Z is one.
    pub(super) fn structure(&mut self, node: &'a Node<'a>) -> Result<Object<'a>, Fault> {
        match node.kind {
            Kind::Name(name @ ("Q" | "Z")) if !self.names.contains_key(name) => {
                Ok(Object::Rationals { is_field: name == "Q" })
            }
            _ => {
                let object = self.evaluate(node)?;
                if let Object::Polynomial(Polynomial { value, .. }) = &object
                    && let Kind::Name(_) = node.kind
                    && value.as_variable().is_some()
                {
                    self.refuse_undeclared(value)?;
                }
                Ok(object)
            }
        }
    }

    /// The field that is a base of coefficients: `None` for Q.
    pub(super) fn base_field(&self, base: &Object<'a>, offset: usize) -> Result<Option<FieldId>, Fault> {
        match base {
            Object::Rationals { .. } => Ok(None),
            Object::Field(field) => Ok(Some(field.id)),
            _ => Err(not_over_q("something that is not known", offset)),
        }
    }

    fn ring(&self, base: &Object<'a>, name: Option<&Node<'a>>, offset: usize) -> Result<Ring<'a>, Fault> {
        let several = || Fault::not_a_field(offset, "a ring must have one variable");
        let variable = name.map_or(Ok("x"), |name| variable_name(name).ok_or_else(several))?;
        Ok(Ring { base: self.base_field(base, offset)?, variable, is_integral: base.is_integral() })
    }

    /// `PolynomialRing(QQ, "x")`, `polygen(QQ)` and `var('x, y')`.
    pub(super) fn declaration(
        &mut self,
        name: &str,
        arguments: &'a [Argument<'a>],
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let first = &arguments
            .first()
            .ok_or_else(|| Fault::syntax(offset, format!("{name} needs an argument")))?
            .value;
        if let ("var" | "symbols" | "Symbol", Kind::Text(list)) = (name, &first.kind) {
            let mut variables = Vec::new();
            for word in list.split([',', ' ']).filter(|word| !word.is_empty()) {
                variables.push(Object::Polynomial(self.declared(word, None, offset)?));
                if name == "var" {
                    self.names.insert(plain(word), variables[variables.len() - 1].clone());
                }
            }
            return Ok(if variables.len() == 1 { variables.remove(0) } else { Object::Tuple(variables) });
        }
        let base = self.structure(first)?;
        let is_name = |argument: &&Argument<'_>| matches!(argument.keyword, None | Some("name" | "names"));
        let ring =
            self.ring(&base, arguments[1..].iter().find(is_name).map(|argument| &argument.value), offset)?;
        if name == "polygen" {
            self.generator(&Object::Ring(ring), 0, offset)
        } else {
            Ok(Object::Ring(ring))
        }
    }

    /// `QQ['x']`, `ZZ[sqrt(2)]`, an item of a list, or the field in a pair that a constructor gives.
    pub(super) fn index(
        &mut self,
        owner: &'a Node<'a>,
        indices: &'a [Node<'a>],
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let owner = self.structure(owner)?;
        // A name that stands for an element adjoins it.
        let is_free = |bound: &Object<'_>| {
            matches!(bound, Object::Polynomial(variable)
            if variable.value.as_variable().is_some() && !self.free_variables(variable).is_empty())
        };
        let is_name = |node: &Node<'_>| {
            variable_name(node).is_some_and(|name| !matches!(name, "I" | "i") && !name.starts_with("zeta"))
                && !matches!(node.kind, Kind::Name(name) if name.contains('.') || !self.names.get(name).is_none_or(is_free))
        };
        let is_numbered = matches!(indices, [Node { kind: Kind::Number(_), .. }]);
        match (&owner, indices) {
            (Object::Opaque, _) => Ok(Object::Opaque),
            (Object::Rationals { .. } | Object::Field(_), []) => {
                self.ring(&owner, None, offset).map(Object::Ring)
            }
            (Object::Rationals { .. } | Object::Field(_), [name]) if is_name(name) => {
                self.ring(&owner, Some(name), offset).map(Object::Ring)
            }
            (Object::Rationals { is_field }, _) => {
                self.adjoin(indices.iter(), if *is_field { Origin::Field } else { Origin::Order }, offset)
            }
            (Object::Field(_) | Object::Ring(_) | Object::List(_) | Object::Tuple(_), [index])
                if is_numbered =>
            {
                let number = usize::try_from(self.integer(index)?).unwrap_or(usize::MAX);
                self.item(owner, number, offset)
            }
            _ => Err(Fault::syntax(offset, "this cannot be indexed")),
        }
    }

    fn item(&mut self, owner: Object<'a>, number: usize, offset: usize) -> Result<Object<'a>, Fault> {
        let (from_zero, from_one) = self.dialect.counts_from();
        match owner {
            Object::List(mut items) | Object::Tuple(mut items) => {
                if number > 0 && number < items.len() && from_zero == from_one {
                    return Err(Fault::syntax(
                        offset,
                        "Sage counts items from 0, and the other systems from 1; write the item itself",
                    ));
                }
                let index = if from_zero && !from_one { number } else { number.saturating_sub(1) };
                if index < items.len() {
                    Ok(items.swap_remove(index))
                } else {
                    Err(Fault::syntax(offset, "the list has no such item"))
                }
            }
            // The first item of an rnf is its relative polynomial, which may lie over Q.
            Object::Field(field)
                if self.dialect.gp && field.knows_generators && self.fields[field.id].base.is_some() =>
            {
                Err(Fault::syntax(offset, "a relative field cannot be indexed"))
            }
            _ if number == 0 || number == 1 && from_one => Ok(owner),
            _ if number == 2 && !self.dialect.gp && from_one => self.generators(&owner, None, offset),
            _ => Ok(Object::Opaque),
        }
    }

    /// `R(f)` or `R!f`. A list holds coefficients, constant term first.
    pub(super) fn coerce(
        &mut self,
        into: &Object<'a>,
        object: Object<'a>,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let (polynomial, over) = match (into, object) {
            (Object::Ring(ring), Object::List(coefficients)) => {
                let variable = self.declared(ring.variable, ring.base, offset)?;
                (self.series(coefficients, &variable, offset)?, ring.base)
            }
            (Object::Field(_), Object::List(_)) | (_, Object::Opaque) => return Ok(Object::Opaque),
            (Object::Ring(ring), object) => {
                let mut polynomial = self.as_polynomial(object, offset)?;
                if self.free_variables(&polynomial).len() == 1 {
                    let variable = self.declared(ring.variable, ring.base, offset)?;
                    polynomial = self.compose(polynomial, &variable, offset)?;
                }
                (polynomial, ring.base)
            }
            (_, object) => {
                let polynomial = self.as_polynomial(object, offset)?;
                self.refuse_undeclared(&polynomial.value)?;
                if !self.free_variables(&polynomial).is_empty() {
                    return Ok(Object::Opaque);
                }
                (polynomial, self.base_field(into, offset)?)
            }
        };
        Ok(Object::Polynomial(Polynomial {
            over: self.common_field(over, polynomial.over, offset)?,
            ..polynomial.value.into()
        }))
    }

    /// The polynomial with these coefficients, constant term first.
    pub(super) fn series(
        &mut self,
        coefficients: Vec<Object<'a>>,
        variable: &Polynomial,
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        at(offset, check_size(coefficients.len().saturating_sub(1), 0.0))?;
        let (mut values, mut over) = (Vec::new(), variable.over);
        for coefficient in coefficients {
            let coefficient = self.as_polynomial(coefficient, offset)?;
            if !self.free_variables(&coefficient).is_empty() {
                let message = "this is a list of polynomials: use `batch` for several fields, or NumberField([…]) for their compositum";
                return Err(Fault::not_a_field(offset, message));
            }
            over = self.common_field(over, coefficient.over, offset)?;
            values.push(coefficient.value);
        }
        Ok(Polynomial { over, ..at(offset, Value::series(values, &variable.value, &mut self.meter))?.into() })
    }

    /// `Q[x]/(f)`.
    pub(super) fn quotient(&mut self, ring: &Ring<'a>, modulus: &'a Node<'a>) -> Result<Object<'a>, Fault> {
        self.declared(ring.variable, None, modulus.offset)?;
        let polynomials = self.evaluate(modulus)?;
        let polynomial = match polynomials {
            Object::List(mut items) if items.len() == 1 => items.remove(0),
            object => object,
        };
        let polynomial = self.as_polynomial(polynomial, modulus.offset)?;
        let origin = if ring.is_integral { Origin::Order } else { Origin::Field };
        self.extension(ring.base, vec![polynomial], origin, modulus.offset)
    }

    /// `Q(sqrt(2), 3^(1/3), i, zeta_5)`.
    pub(super) fn adjoin(
        &mut self,
        roots: impl Iterator<Item = &'a Node<'a>>,
        origin: Origin,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let polynomials = roots.map(|root| self.minimal_polynomial(root)).collect::<Result<Vec<_>, _>>()?;
        self.extension(None, polynomials, origin, offset)
    }

    fn minimal_polynomial(&mut self, root: &'a Node<'a>) -> Result<Polynomial, Fault> {
        let offset = root.offset;
        let (radicand, degree) = match &root.kind {
            Kind::Name("i" | "I") => (Value::number(-1).into(), 2.into()),
            Kind::Name(name) if order_of_zeta(name).is_some() => {
                let coefficients = at(
                    offset,
                    families::cyclotomic(&order_of_zeta(name).unwrap_or_default(), false, &mut self.meter),
                )?;
                return self.with_coefficients(coefficients, None, offset);
            }
            Kind::Call { name: name @ ("sqrt" | "Sqrt" | "cbrt"), arguments, .. } if arguments.len() == 1 => {
                (self.polynomial(&arguments[0].value)?, if *name == "cbrt" { 3 } else { 2 }.into())
            }
            Kind::Call { name: "√", arguments, .. } => {
                (self.polynomial(&arguments[0].value)?, self.integer(&arguments[1].value)?)
            }
            Kind::Power(pair) => {
                let degree = at(offset, self.polynomial(&pair[1])?.value.reciprocal())?.integer();
                (self.polynomial(&pair[0])?, degree.unwrap_or_default())
            }
            _ => (Value::default().into(), IBig::ZERO),
        };
        self.refuse_undeclared(&radicand.value)?;
        if degree < 2.into() || radicand.value.constant().is_none() {
            return Err(Fault::not_a_field(
                offset,
                "only a root of a rational number, i or zeta_m can be adjoined; give a polynomial",
            ));
        }
        self.binomial(&degree, radicand, offset)
    }

    /// xⁿ − `radicand`.
    pub(super) fn binomial(
        &mut self,
        degree: &IBig,
        radicand: Polynomial,
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        self.refuse_undeclared(&radicand.value)?;
        if !self.free_variables(&radicand).is_empty() {
            return Err(Fault::syntax(offset, "expected a number"));
        }
        let variable = self.default_variable(offset)?.value;
        let power = at(offset, variable.power(degree, &mut self.meter))?;
        self.difference(power.into(), radicand, offset)
    }
}

/// The m of `zeta_m`, `zeta5` or `ζ₅`.
pub(super) fn order_of_zeta(name: &str) -> Option<IBig> {
    let subscript =
        name.strip_prefix("zeta").or_else(|| name.strip_prefix('ζ'))?.trim_matches(['_', '{', '}']);
    let digit = |c: char| {
        c.to_digit(10).or_else(|| ('₀'..='₉').position(|other| other == c).map(|digit| digit as u32))
    };
    subscript
        .chars()
        .try_fold(IBig::ZERO, |sum, c| Some(sum * 10 + digit(c)?))
        .filter(|_| subscript.len() < 60)
}
