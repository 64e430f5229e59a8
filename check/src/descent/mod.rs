//! Establishes that the prime ideals in a range of norms are, in the class group, products of earlier ones.
//!
//! A [`Ledger`] proves that for a short range. Longer ones are joined from those, which leaves no room for a gap.

mod ledger;

use std::sync::Arc;

use classbound_arith::Error;
use classbound_field::Field;
pub use ledger::{Account, Auditor, Ledger, Settled};

use crate::require_same_field;

/// Each prime ideal of this field with `after` < norm ≤ `through` is a product of earlier ones, unless its norm is at most
/// `resisting`.
#[derive(Clone)]
pub struct Descent {
    pub(crate) field: Arc<Field>,
    pub(crate) after: u64,
    pub(crate) through: u64,
    pub(crate) resisting: u64,
    /// Whether part of it was read from a work file.
    pub(crate) is_recorded: bool,
}

impl Descent {
    /// The range that starts and ends at this norm.
    pub fn empty(field: &Arc<Field>, norm: u64) -> Self {
        Self { field: Arc::clone(field), after: norm, through: norm, resisting: 0, is_recorded: false }
    }

    /// Extends the range by another. Fails if a norm lies between them.
    pub fn join(&mut self, later: &Self) -> Result<(), Error> {
        require_same_field(&self.field, &later.field)?;
        if later.after > self.through {
            return Err(Error::internal("a gap in a descent"));
        }
        self.through = self.through.max(later.through);
        self.resisting = self.resisting.max(later.resisting);
        self.is_recorded |= later.is_recorded;
        Ok(())
    }

    pub fn field(&self) -> &Arc<Field> {
        &self.field
    }

    pub fn after(&self) -> u64 {
        self.after
    }

    pub fn through(&self) -> u64 {
        self.through
    }

    /// The largest norm of an ideal that was not settled, or 0.
    pub fn resisting(&self) -> u64 {
        self.resisting
    }

    /// Every ideal above this norm, as far as the range goes, is settled.
    pub fn base(&self) -> u64 {
        self.after.max(self.resisting)
    }

    pub fn is_recorded(&self) -> bool {
        self.is_recorded
    }
}
