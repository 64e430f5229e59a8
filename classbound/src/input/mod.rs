//! What a user gives: a field, its ideals, and the choices for a run.

mod field;
mod galois;
mod ideal;
mod integer;
mod method;
mod modulus;
mod options;
mod rules;
mod splitting;
mod topic;

pub use field::{Field, FieldOptions};
pub(crate) use galois::Given;
pub use galois::{AbelianField, GaloisField};
pub(crate) use ideal::{factors, ideal_powers, in_ideal, recorded_element, recorded_product};
pub use integer::Integer;
pub use method::Method;
pub use modulus::RealPlaces;
pub(crate) use modulus::{CheckedModulus, Level, WrittenFinite, WrittenModulus};
pub use options::Options;
pub(crate) use rules::{Question, require_range};
pub(crate) use splitting::SplittingField;
pub(crate) use topic::Topic;

use crate::{Error, ErrorKind};

/// The error for a value that makes no sense.
pub(crate) fn wrong_argument(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Argument, message)
}
