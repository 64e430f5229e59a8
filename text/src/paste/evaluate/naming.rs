//! How the names of a paste relate to x, the root of its field's polynomial; and ideals in those names.

use classbound_arith::sparse::{Value, Variable};
use dashu_int::{IBig, UBig};

use super::Machine;
use super::objects::{FieldId, Object, Polynomial};
use crate::fault::{Fault, at};
use crate::parsed::Naming;
use crate::paste::syntax::Node;

/// An ideal needs two generators. A basis has as many as the degree.
const MOST_GENERATORS: usize = 256;

impl<'a> Machine<'a, '_> {
    /// The names that the text has given to a root, in alphabetical order.
    fn names_of(&self, root: Variable) -> Vec<String> {
        let is_root = |object: &Object<'_>| matches!(object, Object::Polynomial(element) if element.value.as_variable() == Some(root));
        let bound = self
            .names
            .iter()
            .filter(|(name, object)| is_root(object) && !matches!(&***name, "%" | "_" | "ans"));
        let mut names: Vec<String> = bound.map(|(name, _)| name.to_string()).collect();
        names.sort();
        names
    }

    /// The variable of the polynomial stands for its root.
    pub(super) fn name_by_polynomial(&mut self, polynomial: &Polynomial) {
        let names =
            polynomial.value.variables().filter_map(|variable| self.variables[variable].name.as_deref());
        self.naming.variables.extend(names.map(String::from));
    }

    /// For a field that is the answer.
    pub(super) fn name_by_field(&mut self, id: FieldId) -> Result<(), Fault> {
        let field = &self.fields[id];
        if field.base.is_none() && field.steps.len() == 1 {
            let written_in = field.written_in.and_then(|variable| self.variables[variable].name.as_deref());
            let bound = field.roots.iter().flat_map(|&root| self.names_of(root));
            let names: Vec<String> = bound.chain(written_in.map(String::from)).collect();
            self.naming.variables.extend(names);
            self.naming.has_own_generator |= self.dialect.gp && !field.is_kept_by_pari();
            return Ok(());
        }

        let chain: Vec<FieldId> = std::iter::successors(Some(id), |&id| self.fields[id].base).collect();
        let mut roots = Vec::new();
        for id in chain.into_iter().rev() {
            let are_roots = self.tower(id)?.1;
            let field = &self.fields[id];
            for (&root, is_root) in field.roots.iter().zip(are_roots) {
                let written_in = field
                    .written_in
                    .filter(|_| self.dialect.gp)
                    .and_then(|variable| self.variables[variable].name.as_deref());
                let name = self.names_of(root).into_iter().next().or(written_in.map(String::from));
                let name = name.unwrap_or_else(|| format!("(generator {})", roots.len() + 1));
                roots.push(if is_root {
                    name
                } else {
                    format!("(leading coefficient of its polynomial)*{name}")
                });
            }
        }
        let weight = u128::from(self.tower_weight);
        let factors = std::iter::successors(Some(1), |factor: &u128| factor.checked_mul(weight))
            .take_while(|&factor| factor > 0);
        let term =
            |(root, factor): (String, u128)| if factor == 1 { root } else { format!("{factor}*{root}") };
        self.naming.primitive_element =
            Some(roots.into_iter().rev().zip(factors).map(term).collect::<Vec<_>>().join(" + "));
        Ok(())
    }

    /// The generators of an ideal, as polynomials in x over their denominators.
    pub fn ideal(&mut self, node: &'a Node<'a>, naming: &'a Naming) -> Result<Vec<(Vec<IBig>, UBig)>, Fault> {
        let x = self.default_variable(0)?;
        for name in naming.variables.iter().map(String::as_str).chain(["x"]) {
            self.names.insert(name.into(), Object::Polynomial(x.clone()));
        }
        let items = match self.evaluate(node)? {
            Object::List(items) | Object::Tuple(items) => items,
            single => vec![single],
        };
        if items.is_empty() || items.len() > MOST_GENERATORS {
            return Err(Fault::syntax(
                0,
                format!("an ideal is a list of 1 to {MOST_GENERATORS} generators, such as (41, x + 3)"),
            ));
        }
        items.into_iter().map(|item| self.element(item, &x.value, naming)).collect()
    }

    fn element(&mut self, item: Object<'a>, x: &Value, naming: &Naming) -> Result<(Vec<IBig>, UBig), Fault> {
        let Object::Polynomial(Polynomial { value, over: None, .. }) = item else {
            return Err(Fault::syntax(
                0,
                "each generator of an ideal must be a plain polynomial in x, as in (41, x + 3)",
            ));
        };
        if let Some(other) = value.variables().find(|&variable| Some(variable) != x.as_variable()) {
            let other = &self.variables[other];
            let meaning = naming
                .primitive_element
                .as_ref()
                .map_or(String::new(), |sum| format!(", which stands for {sum}"));
            let name = other.name.as_deref().unwrap_or("a root");
            return Err(Fault::syntax(
                other.offset,
                format!("{name:.20} is not an element of the field; write polynomials in x{meaning}"),
            ));
        }
        at(0, value.cleared(&mut self.meter))
    }
}
