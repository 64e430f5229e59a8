//! How the names of a paste relate to x, the root of its field's polynomial.

use classbound_arith::sparse::Variable;

use super::Machine;
use super::objects::{FieldId, Object, Polynomial};
use crate::fault::Fault;

/// The scripts that classbound prints call the root so.
const USUAL_NAME: &str = "a";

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
        self.add_usual_name();
    }

    /// Unless the text has given it another meaning.
    fn add_usual_name(&mut self) {
        let is_variable = self.variables.iter().any(|variable| variable.name.as_deref() == Some(USUAL_NAME));
        if !is_variable && !self.names.contains_key(USUAL_NAME) {
            self.naming.variables.push(USUAL_NAME.into());
        }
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
            self.add_usual_name();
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
}
