//! The signs of each system in a paste. They matter only where the systems give one text different meanings.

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
            "nfinit" | "bnfinit" | "quadclassunit" | "polcompositum" | "Pol" | "Polrev" => self.gp = true,
            "polygen" | "Integer" | "sage" => self.sage = true,
            "polynomial_ring" | "Oscar" | "Hecke" | "Nemo" => self.oscar = true,
            "Rationals" | "ClassGroup" | "ClassNumber" | "MaximalOrder" => self.magma = true,
            "Poly" | "sympy" | "symbols" | "Symbol" | "names" => self.python = true,
            _ => {}
        }
    }

    pub fn is_any_system(self) -> bool {
        self != Self::default()
    }
}
