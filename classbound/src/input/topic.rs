//! What a run is about.

use super::WrittenModulus;
use crate::{Error, Field, Options};

/// A field, or an order or a modulus in one. The options that choose it are read here, once for a run.
pub(crate) enum Topic {
    Field(Field),
    Ray(Field, WrittenModulus),
}

impl Topic {
    pub fn read(field: &Field, options: &Options<'_>) -> Result<Self, Error> {
        Ok(match WrittenModulus::read(field, options)? {
            Some(written) => Self::Ray(written.with_room_in(field, options.watch)?, written),
            None => Self::Field(field.clone()),
        })
    }
}
