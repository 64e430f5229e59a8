//! Bounds that need no field.

use classbound_core::constants::LN_2;
use classbound_core::theorems::Theorem;
use classbound_core::{Ball, Double, Invariants, Real};
use serde::Serialize;

use crate::report::subgroup_name;
use crate::{Error, ErrorKind, Integer, Subgroup};

/// The size of a discriminant. An overestimate gives a valid bound.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// The natural logarithm of its absolute value.
    Log(f64),
    /// Its absolute value is at most 2 to this power.
    Bits(u64),
    /// The discriminant itself, or its absolute value.
    Discriminant(Integer),
}

impl Size {
    fn log(&self) -> Ball<Double> {
        match self {
            Self::Log(log) if log.fract() == 0.0 => Ball::from(*log),
            // The decimal that the caller meant may lie just above its nearest f64.
            Self::Log(log) => Ball::from(*log).widened(log.abs() * f64::EPSILON),
            Self::Bits(bits) => Ball::constant(LN_2) * Ball::integer((*bits).into()),
            Self::Discriminant(discriminant) => discriminant.log_ball(),
        }
    }
}

/// What holds under GRH for every field of one degree and size. It serialises as `classbound apriori --json` does.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Apriori {
    /// n.
    pub degree: u32,
    /// The least r₁ for which `bound` holds.
    #[serde(rename = "r1")]
    pub real_places: u32,
    /// log Δ.
    pub log_discriminant: f64,
    /// What the ideals generate.
    #[serde(serialize_with = "subgroup_name")]
    pub subgroup: Subgroup,
    /// The strongest of the paper's Theorems 1 to 4 that applies.
    pub theorem: u8,
    /// The floor of its bound.
    pub theorem_bound: u64,
    /// The lesser of that and of what test (15), or (19) for squares, proves.
    pub bound: u64,
    /// The c with which the test gave `bound`, if it beat the theorem.
    #[serde(rename = "c")]
    pub ratio: Option<f64>,
    /// ⌊4.01·log²Δ⌋, the best earlier bound.
    pub earlier_bound: u64,
    /// ⌊12·log²Δ⌋, Bach's bound.
    pub bach_bound: u64,
    /// Always `["GRH"]`.
    pub assumes: Vec<&'static str>,
    /// Whether Minkowski's bound shows that no such field exists.
    #[serde(skip)]
    pub vacuous: bool,
}

impl Apriori {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("the result has only string keys")
    }
}

/// Bounds from the degree and the size of the discriminant alone. Without `real_places`, they hold for every signature.
///
/// ```
/// use classbound::{Size, Subgroup, apriori};
///
/// let result = apriori(8, None, &Size::Log(1000.0), Subgroup::ClassGroup)?;
/// assert_eq!((result.theorem, result.theorem_bound), (1, 3_937_500));
/// assert!(result.bound < result.theorem_bound);
/// # Ok::<(), classbound::Error>(())
/// ```
pub fn apriori(
    degree: u32,
    real_places: Option<u32>,
    size: &Size,
    subgroup: Subgroup,
) -> Result<Apriori, Error> {
    let refuse = |message: &str| Error::new(ErrorKind::Argument, message);
    if degree < 2 {
        return Err(refuse("the theorems need a degree of at least 2; the field Q has bound 1"));
    }
    let log = size.log();
    if !(1.0..f64::INFINITY).contains(&log.upper()) {
        return Err(refuse("the discriminant must be at least 3 in size, and its logarithm finite"));
    }
    let field = Invariants::new(degree, real_places.unwrap_or(degree % 2), log)
        .ok_or_else(|| refuse("r1 must be at most the degree, and differ from it by an even number"))?;
    let is_negative = matches!(size, Size::Discriminant(discriminant) if *discriminant < 0.into());
    if is_negative && real_places.is_some() && field.complex_places() % 2 == 0 {
        return Err(refuse("a negative discriminant needs an odd number of complex places"));
    }
    let result = || {
        let (bach_bound, found) = (Theorem::Bach.bound(&field)?, classbound_algo::apriori(&field, subgroup)?);
        Some(Apriori {
            degree,
            real_places: field.real_places(),
            log_discriminant: log.midpoint().high(),
            subgroup,
            theorem: found.theorem.number()?,
            theorem_bound: found.theorem_bound,
            bound: found.bound,
            ratio: found.ratio,
            earlier_bound: Theorem::Earlier.bound(&field)?,
            bach_bound,
            assumes: vec!["GRH"],
            // The exact test takes time n, and in such degrees Minkowski has log Δ > 1.75·n.
            vacuous: if degree <= 1 << 20 {
                field.log_minkowski().is_negative()
            } else {
                log.upper() < 1.75 * f64::from(degree)
            },
        })
    };
    result().ok_or_else(|| {
        Error::new(ErrorKind::Limit, "the logarithm of the discriminant is above the limit of 8.7e8")
    })
}
