//! Theorems 1 to 4, and the earlier bounds that they improve. All assume GRH and a degree of at least 2.

use crate::{Ball, Double, Invariants, Subgroup};

/// A bound of the form (factor)·log²Δ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theorem {
    /// 4 − 1/(2n), outside a range of discriminants in degrees 2 to 4.
    One,
    /// 4 − 1/(2n) + 1/(2n²), for every field.
    Two,
    /// 4 − 2/(3n) for squares, outside a range of discriminants in degrees 2 to 4.
    Three,
    /// 4 − 2/(3n) + 3/(8n²) for squares, for every field.
    Four,
    /// Bach's 12.
    Bach,
    /// The 4.01 of Grenié and Molteni's *Explicit bounds for generators of the class group*.
    Earlier,
}

impl Theorem {
    /// The strongest of Theorems 1 to 4 that applies.
    pub fn strongest(field: &Invariants, subgroup: Subgroup) -> Self {
        let (sharp, general) = match subgroup {
            Subgroup::ClassGroup => (Self::One, Self::Two),
            Subgroup::Squares => (Self::Three, Self::Four),
        };
        if sharp.applies(field) { sharp } else { general }
    }

    /// Its number in the paper.
    pub fn number(self) -> Option<u8> {
        match self {
            Self::One => Some(1),
            Self::Two => Some(2),
            Self::Three => Some(3),
            Self::Four => Some(4),
            Self::Bach | Self::Earlier => None,
        }
    }

    /// The open interval of log Δ that the theorem leaves out in this degree: Tables 1 and 2.
    pub fn exceptional_range(self, degree: u32) -> Option<(u32, u32)> {
        match (self, degree) {
            (Self::One, 2) => Some((63, 12184)),
            (Self::One, 3) => Some((353, 18455)),
            (Self::One, 4) => Some((833, 27911)),
            (Self::Three, 2) => Some((65, 7968)),
            (Self::Three, 3) => Some((379, 9832)),
            (Self::Three, 4) => Some((993, 13108)),
            _ => None,
        }
    }

    /// Whether the hypotheses certainly hold.
    pub fn applies(self, field: &Invariants) -> bool {
        let log = field.log_discriminant();
        let at_least = |a: Ball<Double>, b: Ball<Double>| {
            (a - b).is_positive() || (a.radius() == 0.0 && b.radius() == 0.0 && a.midpoint() == b.midpoint())
        };
        field.degree() >= 2
            && self.exceptional_range(field.degree()).is_none_or(|(low, high)| {
                at_least(f64::from(low).into(), log) || at_least(log, f64::from(high).into())
            })
    }

    /// The factor of log²Δ.
    pub fn factor(self, degree: u32) -> Ball<Double> {
        let inverse = Ball::from(1.0) / f64::from(degree);
        match self {
            Self::One => -inverse / 2.0 + 4.0,
            Self::Two => Self::One.factor(degree) + inverse * inverse / 2.0,
            Self::Three => -inverse * 2.0 / 3.0 + 4.0,
            Self::Four => Self::Three.factor(degree) + inverse * inverse * 3.0 / 8.0,
            Self::Bach => Ball::from(12.0),
            Self::Earlier => Ball::from(401.0) / 100.0,
        }
    }

    /// The floor of the bound, rounded up where in doubt; `None` if it does not apply or passes 2⁶³.
    pub fn bound(self, field: &Invariants) -> Option<u64> {
        let log = field.log_discriminant();
        let value = self.factor(field.degree()) * log * log;
        if !self.applies(field) || value.upper() >= i64::MAX as f64 {
            return None;
        }
        let rough = value.midpoint().high() as u64;
        let rest = (value - rough as f64).upper();
        rough.checked_add_signed(libm::floor(rest) as i64)
    }
}
