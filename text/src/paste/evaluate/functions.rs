//! Calls and methods.

use classbound_arith::integer::is_probable_prime;
use dashu_base::Abs;
use dashu_int::IBig;

use super::fields::with_own_generator;
use super::objects::{Object, Polynomial, Ring};
use super::rings::not_over_q;
use super::{Machine, plain, undefined};
use crate::families;
use crate::fault::{Fault, at};
use crate::parsed::Origin;
use crate::paste::syntax::{Argument, Kind, Node};
use crate::paste::vocabulary;
use classbound_arith::sparse::Value;

/// A module's name may stand before its functions.
const MODULES: [&str; 7] = ["Oscar", "Hecke", "Nemo", "sympy", "sp", "pari", "gp"];

/// A call whose arguments are not evaluated yet.
pub(super) struct Call<'a> {
    pub name: &'a str,
    /// Those without a keyword, and the first with or without one.
    pub operands: Vec<&'a Node<'a>>,
    pub offset: usize,
}

impl<'a> Call<'a> {
    pub fn operand(&self, index: usize) -> Result<&'a Node<'a>, Fault> {
        let missing = || Fault::syntax(self.offset, format!("{} needs another argument", self.name));
        self.operands.get(index).copied().ok_or_else(missing)
    }

    /// Names of generators, flags and precisions may follow the first `count`. They change no field.
    pub fn allow_only_options(&self, count: usize) -> Result<(), Fault> {
        fn is_option(node: &Node<'_>) -> bool {
            match &node.kind {
                Kind::Name(name) => !vocabulary::is_other_ring(name),
                Kind::Number(_) | Kind::Decimal | Kind::Text(_) | Kind::Symbol(_) => true,
                Kind::List(items) | Kind::Tuple(items) => items.iter().all(is_option),
                _ => false,
            }
        }
        let other = self.operands.iter().skip(count).find(|node| !is_option(node));
        other.map_or(Ok(()), |node| {
            Err(Fault::syntax(node.offset, format!("this argument of {} is not understood", self.name)))
        })
    }
}

/// Keywords are options, unless they name another ring of coefficients.
fn refuse_other_ring(arguments: &[Argument<'_>]) -> Result<(), Fault> {
    for Argument { keyword, value } in arguments {
        let is_rational = matches!(value.kind, Kind::Name("ZZ" | "QQ") | Kind::Text("ZZ" | "QQ"));
        if let Some(key @ ("domain" | "ring" | "base" | "base_ring" | "modulus" | "extension" | "gaussian")) =
            keyword
            && !is_rational
        {
            return Err(not_over_q(&format!("that {key}"), value.offset));
        }
    }
    Ok(())
}

impl<'a> Machine<'a, '_> {
    pub(super) fn call(
        &mut self,
        name: &'a str,
        mut arguments: &'a [Argument<'a>],
        is_method: bool,
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let owner = arguments.first().filter(|_| is_method).map(|argument| &argument.value);
        if let Some(Kind::Name(module)) = owner.map(|owner| &owner.kind)
            && !self.names.contains_key(*module)
            && !matches!(*module, "QQ" | "ZZ")
        {
            if *module == "proof" {
                return Ok(Object::Opaque);
            } else if MODULES.contains(module) {
                // PARI's `nextprime` keeps its meaning inside Python.
                let outer = self.dialect;
                if matches!(*module, "pari" | "gp") && name == "nextprime" {
                    (self.dialect.python, self.dialect.sage) = (false, false);
                }
                let result = self.call(name, &arguments[1..], false, offset);
                self.dialect = outer;
                return result;
            }
            return Err(undefined(module, arguments[0].value.offset));
        }
        if !is_method && let Some(callee) = self.bound(name, offset)? {
            return self.call_object(callee, arguments, offset);
        }
        refuse_other_ring(arguments)?;
        self.naming.has_own_generator |= vocabulary::picks_generator(name);
        let name = if self.asks.narrow_group && vocabulary::asks_for_narrow_group(name) {
            "class_group"
        } else {
            name
        };
        if self.asks.ray_group && vocabulary::asks_for_ray_group(name) {
            return self.ray_query(arguments, offset);
        }
        if vocabulary::makes_ring(name) {
            return self.declaration(name, arguments, offset);
        }
        if vocabulary::is_directive(name)
            || vocabulary::asks_for_class_group(name)
            || vocabulary::is_other_query(name)
        {
            return self.query(name, arguments, offset);
        }
        // GP assigns within an argument, as in `bnfinit(f = x^2 + 5)`.
        if let [Argument { keyword: Some(target), value }, ..] = arguments
            && self.dialect.gp
        {
            let object = self.evaluate(value)?;
            self.names.insert(plain(target), object);
        }
        if let [_, Argument { keyword: Some("polynomial" | "poly"), .. }, ..] = arguments
            && !is_method
        {
            arguments = &arguments[1..];
        }
        let is_operand =
            |(index, argument): &(usize, &Argument<'_>)| *index == 0 || argument.keyword.is_none();
        let operands =
            arguments.iter().enumerate().filter(is_operand).map(|(_, argument)| &argument.value).collect();
        let call = Call { name, operands, offset };
        for family in [Self::number_function, Self::polynomial_function, Self::field_function, Self::accessor]
        {
            if let Some(object) = family(self, &call)? {
                return Ok(object);
            }
        }
        self.unknown(&call, is_method)
    }

    fn unknown(&mut self, call: &Call<'a>, is_method: bool) -> Result<Object<'a>, Fault> {
        let Call { name, offset, .. } = *call;
        if (is_method && !vocabulary::may_lead_to_a_field(name) || vocabulary::changes_form(name))
            && matches!(self.evaluate(call.operand(0)?)?, Object::Opaque)
        {
            return Ok(Object::Opaque);
        }
        if let (false, false, [factor]) = (is_method, vocabulary::is_word(name), &call.operands[..])
            && name.starts_with(char::is_alphabetic)
        {
            let variable = Value::variable(self.variable(Some(plain(name)), false, offset)?).into();
            self.before_brackets.push((name, offset));
            let factor = self.polynomial(factor)?;
            return self.multiply(&variable, &factor, offset).map(Object::Polynomial);
        }
        Err(match name {
            _ if vocabulary::is_other_ring(name) => not_over_q(name, offset),
            "sqrt" | "Sqrt" | "√" => {
                Fault::not_a_field(offset, "a root is not rational; for its field, write Q(sqrt(d))")
            }
            _ if vocabulary::asks_for_narrow_group(name) => Fault::not_a_field(
                offset,
                format!("{name} asks for the narrow class group, which `classgroup --narrow` gives"),
            ),
            _ if vocabulary::asks_for_ray_group(name) => Fault::not_a_field(
                offset,
                format!(
                    "{name} asks for a ray class group; give its modulus with --modulus and --real-places"
                ),
            ),
            _ => Fault::syntax(offset, format!("unknown function {name:.30}, which may change the field")),
        })
    }

    /// `f(x + 1)`, `R([1, 2])` or `K(2)`.
    fn call_object(
        &mut self,
        callee: Object<'a>,
        arguments: &'a [Argument<'a>],
        offset: usize,
    ) -> Result<Object<'a>, Fault> {
        let mut values =
            arguments.iter().map(|argument| self.evaluate(&argument.value)).collect::<Result<Vec<_>, _>>()?;
        match (callee, values.len()) {
            (Object::Function(parameters, body), _) => self.apply(parameters, body, values),
            (Object::Opaque, _) => Ok(Object::Opaque),
            (Object::Polynomial(outer), 1)
                if outer.value.as_variable().is_none() && outer.value.constant().is_none() =>
            {
                let inner = self.as_polynomial(values.remove(0), offset)?;
                self.compose(outer, &inner, offset).map(Object::Polynomial)
            }
            (into @ (Object::Ring(_) | Object::Field(_) | Object::Rationals { .. }), 1) => {
                self.coerce(&into, values.remove(0), offset)
            }
            _ => Err(Fault::product_or_call(offset)),
        }
    }

    fn number_function(&mut self, call: &Call<'a>) -> Result<Option<Object<'a>>, Fault> {
        let Call { name, offset, .. } = *call;
        if matches!(name, "Q" | "QQ") && !call.operands.iter().all(|node| is_rational(node)) || name == "Q" {
            return self.adjoin(call.operands.iter().copied(), Origin::Field, offset).map(Some);
        }
        if !vocabulary::gives_number(name) {
            return Ok(None);
        }
        let number = self.polynomial(call.operand(0)?)?;
        self.refuse_undeclared(&number.value)?;
        let integer = || {
            number.value.integer().ok_or_else(|| Fault::syntax(offset, format!("{name} needs an integer")))
        };
        let value = match (name, &call.operands[1..]) {
            ("QQ" | "Rational", [denominator]) => {
                let inverse = at(offset, self.polynomial(denominator)?.value.reciprocal())?;
                at(offset, number.value.times(&inverse, &mut self.meter))?
            }
            (_, [other, ..]) => {
                return Err(Fault::syntax(
                    other.offset,
                    format!("this argument of {name} is not understood"),
                ));
            }
            ("QQ" | "Rational", _) if number.value.constant().is_some() => number.value,
            ("nextprime" | "next_prime" | "NextPrime", _) => self.next_prime(name, integer()?, offset)?,
            ("factorial" | "Factorial", _) => {
                Value::number(at(offset, families::factorial(&integer()?, &mut self.meter))?)
            }
            ("abs" | "Abs", _) => Value::number(integer()?.abs()),
            _ => Value::number(integer()?),
        };
        let is_word = number.is_word && matches!(name, "next_prime" | "abs");
        Ok(Some(Object::Polynomial(Polynomial { is_word, ..value.into() })))
    }

    /// GP's function may give its argument. Those of Sage, Magma, Oscar and SymPy never do.
    fn next_prime(&mut self, name: &str, start: IBig, offset: usize) -> Result<Value, Fault> {
        let dialect = self.dialect;
        let is_sympy = dialect.python && !dialect.gp && !dialect.sage && !dialect.shared;
        let is_strict = name != "nextprime" || is_sympy;
        let prime = at(offset, families::next_prime(&start + u8::from(is_strict), &mut self.meter))?;
        let is_foreign = dialect.python || dialect.sage || dialect.magma || dialect.oscar;
        if !is_strict && is_foreign && start.as_ubig().is_some_and(is_probable_prime) {
            return Err(Fault::syntax(
                offset,
                "nextprime of a prime is that prime in GP, but the next one elsewhere; write the number",
            ));
        }
        self.primes.push(prime.clone());
        Ok(Value::number(prime))
    }

    /// The polynomial with these coefficients, in x or at the value of `variable`.
    pub(super) fn with_coefficients(
        &mut self,
        coefficients: Vec<IBig>,
        variable: Option<&'a Node<'a>>,
        offset: usize,
    ) -> Result<Polynomial, Fault> {
        let variable = self.variable_argument(variable, offset)?;
        let value = Value::series(
            coefficients.into_iter().map(Value::number).collect(),
            &variable.value,
            &mut self.meter,
        );
        Ok(Polynomial { over: variable.over, ..at(offset, value)?.into() })
    }

    fn variable_argument(&mut self, node: Option<&'a Node<'a>>, offset: usize) -> Result<Polynomial, Fault> {
        match node {
            None => self.default_variable(offset),
            Some(Node { kind: Kind::Text(name), .. }) => self.declared(name, None, offset),
            Some(node) => self.polynomial(node),
        }
    }

    fn polynomial_function(&mut self, call: &Call<'a>) -> Result<Option<Object<'a>>, Fault> {
        let (Call { name, offset, .. }, second) = (call, call.operands.get(1).copied());
        let (name, offset) = (*name, *offset);
        let polynomial = match name {
            "polcyclo"
            | "realcyclo"
            | "cyclotomic"
            | "cyclotomic_polynomial"
            | "CyclotomicPolynomial"
            | "cyclotomic_poly" => {
                let order = self.integer(call.operand(0)?)?;
                let coefficients =
                    at(offset, families::cyclotomic(&order, name == "realcyclo", &mut self.meter))?;
                self.with_coefficients(coefficients, second, offset)?
            }
            "quadpoly" => {
                let coefficients = at(offset, families::quadratic_order(&self.integer(call.operand(0)?)?))?;
                Polynomial { names_order: true, ..self.with_coefficients(coefficients, second, offset)? }
            }
            "Pol" | "Polrev" | "Poly" | "Polynomial" | "polynomial" | "pari" | "gp" => {
                let (object, variable) = match (self.evaluate(call.operand(0)?)?, second) {
                    (Object::Field(field), None) => {
                        return self.defining_polynomial(field.id, field.knows_generators, offset).map(Some);
                    }
                    (base @ (Object::Rationals { .. } | Object::Field(_)), Some(second)) => {
                        let over = self.base_field(&base, offset)?;
                        (self.evaluate(second)?, self.declared("x", over, offset)?)
                    }
                    (Object::List(items), _) => {
                        (Object::List(items), self.variable_argument(second, offset)?)
                    }
                    (Object::Polynomial(element), _) if element.over.is_some() && name == "polynomial" => {
                        return Ok(Some(Object::Opaque));
                    }
                    // GP gives a polynomial the new variable.
                    (Object::Polynomial(old), _)
                        if name.starts_with("Pol")
                            && self.dialect.gp
                            && self.free_variables(&old).len() == 1 =>
                    {
                        self.refuse_stray_name(&old, self.free_variables(&old)[0], false)?;
                        let variable = self.variable_argument(second, offset)?;
                        return self.compose(old, &variable, offset).map(|new| Some(Object::Polynomial(new)));
                    }
                    (object, _) => {
                        call.allow_only_options(1)?;
                        return self
                            .as_polynomial(object, offset)
                            .map(|polynomial| Some(Object::Polynomial(polynomial)));
                    }
                };
                call.allow_only_options(2)?;
                match object {
                    Object::List(mut items) => {
                        if matches!(name, "Pol" | "Poly") {
                            items.reverse();
                        }
                        self.series(items, &variable, offset)?
                    }
                    object => Polynomial { over: variable.over, ..self.as_polynomial(object, offset)? },
                }
            }
            "subst" | "Evaluate" | "evaluate" => {
                let outer = self.evaluate(call.operand(0)?)?;
                let inner = self.polynomial(call.operand(if name == "subst" { 2 } else { 1 })?)?;
                // Renaming the variable of a polynomial that PARI has picked leaves its field alone.
                if matches!(outer, Object::Field(_))
                    && inner.value.as_variable().is_some()
                    && inner.over.is_none()
                {
                    return Ok(Some(with_own_generator(outer)));
                }
                let outer = self.as_polynomial(outer, offset)?;
                if name != "subst" {
                    return self
                        .compose(outer, &inner, offset)
                        .map(|polynomial| Some(Object::Polynomial(polynomial)));
                }
                let variable = self.polynomial(call.operand(1)?)?.value.as_variable();
                let variable = variable.ok_or_else(|| Fault::syntax(offset, "subst needs a variable"))?;
                let value = at(
                    offset,
                    Value::series(outer.value.coefficients(variable), &inner.value, &mut self.meter),
                )?;
                Polynomial { over: self.common_field(outer.over, inner.over, offset)?, ..value.into() }
            }
            "!" => {
                let into = match (&call.operand(0)?.kind, &call.operand(1)?.kind) {
                    // The LMFDB's line for Magma is often copied without the one that declares its ring.
                    (Kind::Name(name @ ("R" | "P")), Kind::List(_))
                        if !self.names.contains_key(*name) && self.fields.is_empty() =>
                    {
                        Object::Ring(Ring { base: None, variable: "x", is_integral: false })
                    }
                    _ => self.structure(call.operand(0)?)?,
                };
                let object = self.evaluate(call.operand(1)?)?;
                return self.coerce(&into, object, offset).map(Some);
            }
            "Mod" => self.residue(call)?,
            _ => return Ok(None),
        };
        Ok(Some(Object::Polynomial(polynomial)))
    }

    /// GP's `Mod(a, f)` is an element of the field of f.
    fn residue(&mut self, call: &Call<'a>) -> Result<Polynomial, Fault> {
        let (element, modulus) = (self.polynomial(call.operand(0)?)?, self.polynomial(call.operand(1)?)?);
        if modulus.value.constant().is_some() {
            return Err(not_over_q("the integers modulo a number", call.offset));
        }
        let (known, variable) = (self.fields.len(), self.main_variable(&modulus, &[], call.offset)?);
        let was_candidate: Vec<bool> = self.fields.iter().map(|field| field.is_candidate).collect();
        let field = self.as_field(Object::Polynomial(modulus), call.offset)?;
        self.fields[field.id].is_candidate = field.id < known && was_candidate[field.id];
        let root = self.generator(&Object::Field(field), 0, call.offset)?;
        let root = self.as_polynomial(root, call.offset)?;
        let value = at(
            call.offset,
            Value::series(element.value.coefficients(variable), &root.value, &mut self.meter),
        )?;
        Ok(Polynomial { over: self.common_field(root.over, element.over, call.offset)?, ..value.into() })
    }
}

/// Whether this has no root in it, so that `QQ(…)` makes a number and not a field.
fn is_rational(node: &Node<'_>) -> bool {
    !node.any(&|node| match &node.kind {
        Kind::Name(name) => matches!(*name, "sqrt" | "cbrt" | "√" | "i" | "I") || name.starts_with("zeta"),
        Kind::Power(pair) => matches!(pair[1].kind, Kind::Product(_)),
        _ => false,
    })
}
