//! The class of an ideal, as it is written down.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use serde::Serialize;

use crate::{Integer, Power};

/// A norm of more bits stays a product of powers.
const LONGEST_NORM: usize = 1 << 18;

/// The class of an ideal. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Log {
    /// The exponent of each cyclic generator, from 0 up to its order.
    #[serde(serialize_with = "Integer::as_texts")]
    pub exponents: Vec<Integer>,
    /// Whether they are all 0.
    pub principal: bool,
    /// A product γ such that the ideal is γ times those powers of the cyclic generators, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generator: Option<Vec<Power>>,
    /// The norm of the ideal as it was read: an integer or a fraction, or a product of powers if that would be huge.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub norm: String,
}

/// The product of these powers of positive integers.
fn written_norm(mut powers: Vec<(UBig, IBig)>) -> String {
    powers.retain(|(base, exponent)| !base.is_one() && !exponent.is_zero());
    let bits: UBig = powers.iter().map(|(base, exponent)| exponent.unsigned_abs() * base.bit_len()).sum();
    if bits > LONGEST_NORM.into() {
        return powers
            .iter()
            .map(|(base, exponent)| format!("{base}^{exponent}"))
            .collect::<Vec<_>>()
            .join(" * ");
    }

    let (mut above, mut below) = (UBig::ONE, UBig::ONE);
    for (base, exponent) in powers {
        let side = if exponent > IBig::ZERO { &mut above } else { &mut below };
        *side *= base.pow(usize::try_from(exponent.unsigned_abs()).unwrap_or_default());
    }
    let common = (&above).gcd(&below);
    if below == common {
        (above / common).to_string()
    } else {
        format!("{}/{}", above / &common, below / common)
    }
}

impl Log {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a logarithm has only string keys")
    }

    /// The norm is a product of powers.
    pub(crate) fn new(exponents: &[UBig], norm: Vec<(UBig, IBig)>) -> Self {
        Self {
            exponents: Integer::all(exponents),
            principal: exponents.iter().all(UBig::is_zero),
            generator: None,
            norm: written_norm(norm),
        }
    }
}
