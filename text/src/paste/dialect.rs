//! The signs of each system in a paste. They matter only where the systems give one text different meanings.

use super::vocabulary::{is_constructor, is_word, makes_ring};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Dialect {
    pub gp: bool,
    pub sage: bool,
    pub magma: bool,
    pub oscar: bool,
    /// Python or SymPy. Sage shows these signs too.
    pub python: bool,
    /// Python's own prompt, where `^` is the exclusive or.
    pub plain_python: bool,
    /// A name that several systems share. The text is then a program, and no formula.
    pub shared: bool,
}

impl Dialect {
    pub fn note_prompt(&mut self, prompt: &str) {
        match prompt.trim() {
            "sage:" => self.sage = true,
            "julia>" | "oscar:" | "oscar>" => self.oscar = true,
            "magma>" | "magma:" => self.magma = true,
            ">>>" => (self.python, self.plain_python) = (true, true),
            numbered if numbered.starts_with("In") => self.python = true,
            gp if gp.contains("gp") || gp == "?" => self.gp = true,
            _ => {}
        }
    }

    pub fn note_name(&mut self, name: &str) {
        match name {
            "nfinit" | "bnfinit" | "quadclassunit" | "polcompositum" | "Pol" | "Polrev" | "rnfequation" => {
                self.gp = true
            }
            "polygen" | "Integer" | "sage" | "True" | "False" => self.sage = true,
            "polynomial_ring" | "Oscar" | "Hecke" | "Nemo" => self.oscar = true,
            "Rationals" | "ClassGroup" | "ClassNumber" | "MaximalOrder" => self.magma = true,
            "Poly" | "sympy" | "symbols" | "Symbol" | "names" => self.python = true,
            _ => {
                self.shared |= is_word(name)
                    && (is_constructor(name) || makes_ring(name) || name == "QQ" || name == "ZZ")
            }
        }
    }

    /// A call of this function, or of this method.
    pub fn note_call(&mut self, name: &str, is_method: bool) {
        self.python |= is_method && !self.oscar;
        self.oscar |= !is_method && matches!(name, "number_field" | "quadratic_field" | "cyclotomic_field");
    }

    /// Whether items and generators may be counted from 0, and whether from 1.
    pub fn counts_from(self) -> (bool, bool) {
        let (zero, one) = (self.sage || self.python, self.gp || self.magma || self.oscar);
        (zero || !one, one || !zero)
    }

    pub fn is_any_system(self) -> bool {
        self != Self::default()
    }
}
