//! The splitting field of a small polynomial.

use classbound_arith::{Polynomial, Watch};
use classbound_check::galois::{Algebra, Numerator};
use classbound_field::{Parsed, Settings};
use classbound_relations::galois::Galois;

use crate::{Error, Field, FieldOptions};

/// The checker has shown that its polynomial is that of the splitting field, provided it is irreducible.
pub(crate) struct SplittingField {
    pub galois: Galois,
    pub automorphisms: Vec<Numerator>,
    pub algebra: Algebra,
}

impl SplittingField {
    /// What is known beforehand is about the small polynomial, so it serves as hints.
    pub fn new(polynomial: &Polynomial, options: &FieldOptions, watch: Watch<'_>) -> Result<Self, Error> {
        let (mut galois, roots) = Galois::splitting_field(polynomial, watch)?;
        let known = options.settings()?;
        galois.hints.extend(known.hints.into_iter().chain(known.primes));

        let automorphisms = galois.automorphisms();
        let algebra = Algebra::new(&galois.polynomial, automorphisms.clone(), galois.split(), watch)?;
        algebra.require_splitting_field(polynomial, &roots, watch)?;
        Ok(Self { galois, automorphisms, algebra })
    }

    /// This proves the polynomial irreducible. Its root is our own choice, so the user can name no element by it.
    pub fn field(&self, watch: Watch<'_>) -> Result<Field, Error> {
        let (mut parsed, mut settings) = (Parsed::from(self.galois.polynomial.clone()), Settings::default());
        parsed.naming.has_own_generator = true;
        settings.hints.clone_from(&self.galois.hints);
        Field::new(parsed, &settings, watch)
    }
}

impl std::fmt::Debug for SplittingField {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "SplittingField({})", self.galois.polynomial)
    }
}
