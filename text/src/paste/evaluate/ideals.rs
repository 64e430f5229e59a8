//! Ideals and elements of the field, as people and the four systems write them.

use classbound_arith::sparse::Value;
use dashu_base::{SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use super::Machine;
use super::objects::{Object, Polynomial};
use crate::fault::{Fault, at};
use crate::parsed::{Naming, Ratio, WrittenIdeal};
use crate::paste::syntax::{Kind, Node, Operator};

/// An ideal needs two generators. A basis has as many as the degree.
const MOST_GENERATORS: usize = 256;
const MOST_FACTORS: usize = 4096;
const CONSTRUCTORS: [&str; 3] = ["ideal", "fractional_ideal", "Ideal"];
/// What scripts call the field and its ring of integers. Applied to an element, they leave it as it is.
const RINGS: [&str; 9] = ["K", "O", "OK", "O_K", "ZK", "Z_K", "ZZ", "QQ", "nf"];

pub(in crate::paste) const NEEDS_A_BASIS: &str = "a matrix, a column or a list of coordinates depends on another system's basis; \
    write generators as polynomials, such as (41, x + 3). In gp, idealtwoelt and nfbasistoalg give them";

/// A numerator and a denominator. Only the field can divide one by the other.
type Quotient = (Value, Value);

/// The field's root, and what is known of it.
pub(in crate::paste) struct Root<'a> {
    pub naming: &'a Naming,
    /// Its polynomial, constant term first.
    pub polynomial: &'a [IBig],
}

/// Whether it is written as an ideal, and not as the element that generates one.
fn is_ideal(node: &Node<'_>) -> bool {
    match &node.kind {
        Kind::List(_) | Kind::Tuple(_) => true,
        Kind::Call { name, .. } => CONSTRUCTORS.contains(name),
        Kind::Power(pair) => is_ideal(&pair[0]),
        Kind::Product(factors) => factors.iter().any(|factor| is_ideal(&factor.1)),
        _ => false,
    }
}

fn divides(operator: Operator) -> bool {
    matches!(operator, Operator::Over | Operator::Slashes)
}

/// (2, 2, 3) is more likely a quadratic form than the whole ring. PARI writes the ideal of n as [n, 0], or as [n, n].
fn are_several_integers(generators: &[Ratio]) -> bool {
    let value = |ratio: &Ratio| ratio.numerator.first().cloned().unwrap_or_default();
    let divides =
        |first: IBig, second: IBig| second.is_zero() || !first.is_zero() && (second % first).is_zero();
    let is_one_number = matches!(generators, [first, second] if divides(value(first), value(second)));
    generators.len() > 1 && generators.iter().all(Ratio::is_integer) && !is_one_number
}

impl<'a> Machine<'a, '_> {
    fn name_the_root(&mut self, root: &Root<'a>) -> Result<(), Fault> {
        let x = self.default_variable(0)?;
        for name in root.naming.variables.iter().map(String::as_str).chain(["x"]) {
            self.names.insert(name.into(), Object::Polynomial(x.clone()));
        }
        Ok(())
    }

    /// A product of powers of ideals. If the text `says_ideal`, a list of integers can be nothing else.
    pub fn ideal(
        &mut self,
        node: &'a Node<'a>,
        root: &Root<'a>,
        says_ideal: bool,
    ) -> Result<WrittenIdeal, Fault> {
        self.name_the_root(root)?;
        let mut factors = Vec::new();
        self.add_factors(node, IBig::ONE, root, says_ideal, &mut factors)?;
        if factors.len() > MOST_FACTORS {
            return Err(Fault::limit(0, format!("a product may have {MOST_FACTORS} ideals")));
        }
        Ok(WrittenIdeal { factors })
    }

    /// One element, or a list of them.
    pub fn elements(&mut self, node: &'a Node<'a>, root: &Root<'a>) -> Result<Vec<Ratio>, Fault> {
        self.name_the_root(root)?;
        self.generators_in(&[node], root)
    }

    fn add_factors(
        &mut self,
        node: &'a Node<'a>,
        exponent: IBig,
        root: &Root<'a>,
        says_ideal: bool,
        found: &mut Vec<(Vec<Ratio>, IBig)>,
    ) -> Result<(), Fault> {
        match &node.kind {
            Kind::Product(factors) if is_ideal(node) => {
                for (operator, factor) in factors {
                    let exponent = if divides(*operator) { -&exponent } else { exponent.clone() };
                    self.add_factors(factor, exponent, root, says_ideal, found)?;
                }
            }
            Kind::Power(pair) if is_ideal(node) => {
                let exponent = exponent * self.integer(&pair[1])?;
                self.add_factors(&pair[0], exponent, root, says_ideal, found)?;
            }
            Kind::Call { arguments, is_method, .. } if is_ideal(node) => {
                let is_ring =
                    |node: &Node<'_>| matches!(node.kind, Kind::Name(name) if !self.names.contains_key(name));
                let operands: Vec<&Node<'_>> = arguments.iter().map(|argument| &argument.value).collect();
                let has_ring = *is_method || operands.len() > 1 && is_ring(operands[0]);
                found.push((self.generators_in(&operands[usize::from(has_ring)..], root)?, exponent));
            }
            _ => {
                let generators = self.generators_in(&[node], root)?;
                if !says_ideal && are_several_integers(&generators) {
                    return Err(Fault::syntax(
                        node.offset,
                        "a list of plain integers is not read as an ideal, since it may be a quadratic form or coordinates; \
                         write generators in x, such as (2, x + 1), or one integer",
                    ));
                }
                found.push((generators, exponent));
            }
        }
        Ok(())
    }

    fn generators_in(&mut self, nodes: &[&'a Node<'a>], root: &Root<'a>) -> Result<Vec<Ratio>, Fault> {
        let items: Vec<&Node<'_>> = match nodes {
            [Node { kind: Kind::List(items) | Kind::Tuple(items), .. }] => items.iter().collect(),
            _ => nodes.to_vec(),
        };
        if items.is_empty() || items.len() > MOST_GENERATORS {
            let message =
                format!("expected a list of 1 to {MOST_GENERATORS} generators, such as (41, x + 3)");
            return Err(Fault::syntax(0, message));
        }
        items.into_iter().map(|item| self.ratio(item, root)).collect()
    }

    fn ratio(&mut self, node: &'a Node<'a>, root: &Root<'a>) -> Result<Ratio, Fault> {
        let (above, below) = self.quotient_of(node, root)?;
        let (above, under_above) = at(node.offset, above.cleared(&mut self.meter))?;
        let (below, under_below) = at(node.offset, below.cleared(&mut self.meter))?;
        Ok(Ratio::new(
            above.into_iter().map(|coefficient| coefficient * &under_below).collect(),
            below.into_iter().map(|coefficient| coefficient * &under_above).collect(),
        ))
    }

    fn quotient_of(&mut self, node: &'a Node<'a>, root: &Root<'a>) -> Result<Quotient, Fault> {
        let offset = node.offset;
        let one = || Value::number(1);
        match &node.kind {
            Kind::List(_) | Kind::Tuple(_) => Err(Fault::syntax(
                offset,
                format!("each generator must be a plain polynomial: {NEEDS_A_BASIS}"),
            )),
            Kind::Sum(terms) => {
                let (mut above, mut below) = (Value::default(), one());
                for (is_subtracted, term) in terms {
                    let (top, bottom) = self.quotient_of(term, root)?;
                    let top = if *is_subtracted { top.negated() } else { top };
                    let added = at(offset, top.times(&below, &mut self.meter))?;
                    if bottom.constant().is_none() {
                        above = at(offset, above.times(&bottom, &mut self.meter))?;
                        below = at(offset, below.times(&bottom, &mut self.meter))?;
                    }
                    at(offset, above.add(added, &mut self.meter))?;
                }
                Ok((above, below))
            }
            Kind::Product(factors) => {
                let (mut above, mut below) = (one(), one());
                for (operator, factor) in factors {
                    let quotient = self.quotient_of(factor, root)?;
                    let (top, bottom) =
                        if divides(*operator) { self.inverted(quotient, offset)? } else { quotient };
                    above = at(offset, above.times(&top, &mut self.meter))?;
                    below = at(offset, below.times(&bottom, &mut self.meter))?;
                }
                Ok((above, below))
            }
            Kind::Power(pair) => {
                let (base, exponent) = (self.quotient_of(&pair[0], root)?, self.integer(&pair[1])?);
                let (top, bottom) = if exponent < IBig::ZERO { self.inverted(base, offset)? } else { base };
                let exponent = exponent.unsigned_abs().into();
                let above = at(offset, top.power(&exponent, &mut self.meter))?;
                Ok((above, at(offset, bottom.power(&exponent, &mut self.meter))?))
            }
            Kind::Call { name, arguments, .. } => match (*name, &arguments[..]) {
                ("!", [_, element]) => self.quotient_of(&element.value, root),
                (ring, [element]) if RINGS.contains(&ring) && !self.names.contains_key(ring) => {
                    self.quotient_of(&element.value, root)
                }
                ("sqrt" | "Sqrt", [radicand]) => Ok((self.square_root(&radicand.value, root)?, one())),
                ("√", [radicand, degree]) if self.integer(&degree.value)? == IBig::from(2) => {
                    Ok((self.square_root(&radicand.value, root)?, one()))
                }
                ("Mat" | "Col" | "matrix" | "Matrix" | "vector" | "Qfb", _) => {
                    Err(Fault::syntax(offset, NEEDS_A_BASIS))
                }
                _ => Ok((self.plain_polynomial(node, root)?, one())),
            },
            _ => Ok((self.plain_polynomial(node, root)?, one())),
        }
    }

    /// A number goes into the numerator, so that a denominator is 1 or has the root in it.
    fn inverted(&mut self, (above, below): Quotient, offset: usize) -> Result<Quotient, Fault> {
        if above.constant().is_none() {
            return Ok((below, above));
        }
        Ok((at(offset, below.over(&above, &mut self.meter))?, Value::number(1)))
    }

    /// Where the root is that of x² − d, the square root of d·m² is m·x.
    fn square_root(&mut self, radicand: &'a Node<'a>, root: &Root<'a>) -> Result<Value, Fault> {
        let (number, offset) = (self.integer(radicand)?, radicand.offset);
        if let [constant, linear, leading] = root.polynomial
            && linear.is_zero()
            && (&number % constant).is_zero()
            && let Some(square) = (-&number / constant * leading).as_ubig()
            && square.sqrt().sqr() == *square
        {
            let x = self.default_variable(offset)?.value;
            return at(offset, x.times(&Value::number(square.sqrt()), &mut self.meter));
        }
        Err(Fault::syntax(
            offset,
            "this square root is no multiple of the field's generator; write it as a polynomial in x",
        ))
    }

    fn plain_polynomial(&mut self, node: &'a Node<'a>, root: &Root<'a>) -> Result<Value, Fault> {
        let Object::Polynomial(Polynomial { value, over: None, .. }) = self.evaluate(node)? else {
            return Err(Fault::syntax(
                node.offset,
                "each generator must be a plain polynomial in x, as in (41, x + 3)",
            ));
        };
        let x = self.default_variable(node.offset)?.value.as_variable();
        let Some(other) = value.variables().find(|&variable| Some(variable) != x) else { return Ok(value) };

        let other = &self.variables[other];
        let name = other.name.as_deref().unwrap_or("a root");
        let meaning = root
            .naming
            .primitive_element
            .as_ref()
            .map_or(String::new(), |sum| format!(", which stands for {sum}"));
        Err(Fault::syntax(
            other.offset,
            format!("{name:.20} is not an element of the field; write polynomials in x{meaning}"),
        ))
    }
}
