//! Proposes the automorphisms of a Galois field, and the subfields that its class group is to come from.
//!
//! All of it is worked out on the conjugates of a generator modulo a high power of a prime that splits. `splitting` finds those from the roots of a
//! small polynomial, `subgroups` and `relations` choose the members, and `members` finds their polynomials.

mod members;
mod orbit;
mod primes;
mod relations;
mod splitting;
mod subgroups;

use std::sync::Arc;

use classbound_arith::{Error, Polynomial, Watch};
use classbound_check::galois::Numerator;
use classbound_field::Field;
use dashu_int::UBig;
pub use members::Member;
use orbit::Orbit;
pub use primes::SplitPrimes;
pub use relations::{brauer_relation, norm_relation};

use crate::abelian::{Abelian, galois_integers};

/// A Galois field with its group.
pub struct Galois {
    pub polynomial: Polynomial,
    /// Numbers that may share factors with the discriminant of a subfield.
    pub hints: Vec<UBig>,
    orbit: Orbit,
}

/// What a field's automorphisms are like.
pub enum Symmetry {
    Abelian(Abelian),
    NotAbelian(Box<Galois>),
    NotGalois,
}

impl Symmetry {
    /// `None` if the degree exceeds `largest_degree`, and the field is not cyclotomic.
    pub fn of(field: &Arc<Field>, largest_degree: usize, watch: Watch<'_>) -> Result<Option<Self>, Error> {
        if let Some(abelian) = Abelian::recognised(field) {
            return Ok(Some(Self::Abelian(abelian)));
        } else if field.polynomial().degree() > largest_degree {
            return Ok(None);
        }
        let Some((integers, conjugates)) = galois_integers(field, watch)? else {
            return Ok(Some(Self::NotGalois));
        };
        if conjugates.commute(&integers) {
            return Abelian::general(integers, conjugates).map(|abelian| Some(Self::Abelian(abelian)));
        }
        let hints = [integers.field().factors(), &[integers.discriminant().clone()]].concat();
        let orbit = Orbit::of_field(&integers, &conjugates, watch)?;
        Ok(Some(Self::NotAbelian(Galois { polynomial: field.polynomial().clone(), hints, orbit }.into())))
    }
}

impl Galois {
    /// The splitting field of a polynomial, and one root of each of its factors, times the leading coefficient.
    pub fn splitting_field(
        polynomial: &Polynomial,
        watch: Watch<'_>,
    ) -> Result<(Self, Vec<Numerator>), Error> {
        let (orbit, roots, discriminant) = splitting::orbit_of(polynomial, watch)?;
        Ok((Self { polynomial: orbit.polynomial()?, hints: vec![discriminant], orbit }, roots))
    }

    pub fn is_abelian(&self) -> bool {
        let table = &self.orbit.table;
        (0..table.len()).all(|g| (0..g).all(|h| table[g][h] == table[h][g]))
    }

    /// The images of θ under generators of the group.
    pub fn automorphisms(&self) -> Vec<Numerator> {
        let Orbit { table, conjugates, .. } = &self.orbit;
        let image = |generator: usize| self.orbit.numerator(|g| &conjugates[table[g][generator]]);
        subgroups::generators(table).into_iter().map(image).collect()
    }

    /// A prime that splits, and a root of the polynomial there.
    pub fn split(&self) -> (u64, u64) {
        (self.orbit.prime, &self.orbit.conjugates[0] % self.orbit.prime)
    }
}
