//! Establishes the numbers that the formulas take of a field: its signature, and a multiple of its discriminant.

use std::sync::Arc;

use classbound_arith::{Error, ErrorKind};
use classbound_core::{Ball, Double, Invariants, log_of_limbs};
use classbound_field::Field;
use dashu_base::UnsignedAbs;
use dashu_int::IBig;

/// What a bound is about.
pub struct Subject {
    /// `None` for a field that only the caller knows. No class group can follow from a statement about that.
    pub(crate) field: Option<Arc<Field>>,
    invariants: Invariants,
    discriminant: IBig,
}

/// A ball around the logarithm of the absolute value.
pub fn log_of(integer: &IBig) -> Ball<Double> {
    let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
    let limbs: Vec<u64> = integer.unsigned_abs().to_le_bytes().chunks(8).map(limb).collect();
    log_of_limbs(&limbs)
}

impl Subject {
    pub fn of(field: &Arc<Field>) -> Result<Self, Error> {
        Self::with_multiple(field, field.discriminant())
    }

    /// A field with the discriminant that a certificate states. Fails unless that is a multiple of the field's.
    pub fn with_multiple(field: &Arc<Field>, stated: IBig) -> Result<Self, Error> {
        let refused = |message: &str| Err(Error::new(ErrorKind::Certificate, message));
        let known = field.discriminant();
        if stated.is_zero() || stated.sign() != known.sign() {
            return refused("the stated discriminant is zero or has the wrong sign");
        }
        if !(&stated % known).is_zero() {
            return refused(match field.unfactored() {
                [] => "the stated discriminant is not a multiple of the field's",
                _ => "the stated discriminant cannot be shown to be a multiple of the field's",
            });
        }

        let described =
            Self::described(field.polynomial().degree() as u32, field.signature().0 as u32, stated)?;
        Ok(Self { field: Some(Arc::clone(field)), ..described })
    }

    /// A field on the caller's word.
    pub fn described(degree: u32, real_places: u32, discriminant: IBig) -> Result<Self, Error> {
        let Some(invariants) = Invariants::new(degree, real_places, log_of(&discriminant)) else {
            let message =
                format!("no field has degree {degree}, {real_places} real places and this discriminant");
            return Err(Error::new(ErrorKind::Argument, message));
        };
        Ok(Self { field: None, invariants, discriminant })
    }

    pub fn invariants(&self) -> &Invariants {
        &self.invariants
    }

    pub fn discriminant(&self) -> &IBig {
        &self.discriminant
    }
}
