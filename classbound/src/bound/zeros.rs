//! A disc around 1 where the field's zeta function has no zero. The proof of the units needs one.

use std::sync::Arc;

use classbound_check::ZeroFree;
use classbound_core::Criterion;
use classbound_field::Field;

use crate::report::Proof;
use crate::work::Support;
use crate::{Error, Options};

/// With a smaller disc, the bound on the index of the units runs into the thousands.
const USEFUL_RADIUS: f64 = 0.002;
/// A triangle is sought from this support on.
const FIRST_SUPPORT: u64 = 32;

/// A disc around 1 without zeros, and the witness that shows it, unless GRH does.
#[derive(Clone)]
pub(crate) struct Zeros {
    pub statement: ZeroFree,
    pub proof: Option<Proof>,
}

impl Zeros {
    pub fn under_grh(field: &Arc<Field>) -> Self {
        Self { statement: ZeroFree::under_grh(field), proof: None }
    }

    /// With no hypothesis. Those that a start has shown already serve if their disc is large enough.
    pub fn without_grh(
        field: &Arc<Field>,
        known: Option<&Self>,
        options: &Options<'_>,
    ) -> Result<Self, Error> {
        match known {
            Some(zeros) if zeros.statement.radius() > USEFUL_RADIUS => Ok(zeros.clone()),
            _ => Self::by_triangle(&mut Support::new(field, options)?),
        }
    }

    /// `None` if this is no witness for it.
    pub fn by_witness(support: &mut Support<'_>, proof: &Proof) -> Result<Option<Self>, Error> {
        let Some(witness) = proof.witness().ok().flatten() else { return Ok(None) };
        Ok(support.zero_free(witness)?.map(|statement| Self { statement, proof: Some(proof.clone()) }))
    }

    /// The radius of a triangle grows with its support, but ever more slowly. So this stops once doubling gains little.
    fn by_triangle(support: &mut Support<'_>) -> Result<Self, Error> {
        let mut last_radius = 0.0;
        for support_end in std::iter::successors(Some(FIRST_SUPPORT), |end| end.checked_mul(2)) {
            let proof = Proof::Steps { support_end, heights: vec![1], criterion: Criterion::Unconditional };
            match Self::by_witness(support, &proof)? {
                Some(zeros)
                    if zeros.statement.radius() < 1.6 * last_radius || zeros.statement.radius() > 0.05 =>
                {
                    return Ok(zeros);
                }
                Some(zeros) => last_radius = zeros.statement.radius(),
                None => {}
            }
        }
        Err(Error::internal("a support without end"))
    }
}
