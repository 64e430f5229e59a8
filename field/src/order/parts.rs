//! Establishes that splitting keeps the parts of a number coprime, and their product the same.

use classbound_arith::integer::remove_factor;
use dashu_base::Gcd;
use dashu_int::UBig;

/// A factor of disc f that is coprime to the rest, with its exponent.
pub(super) struct CoprimeFactor {
    pub base: UBig,
    pub exponent: usize,
    /// Whether it is known to have no factor up to 2²⁰.
    pub sieved: bool,
}

impl CoprimeFactor {
    pub fn split_by_all<'a>(self, hints: impl IntoIterator<Item = &'a UBig>) -> Vec<Self> {
        hints
            .into_iter()
            .fold(vec![self], |parts, hint| parts.into_iter().flat_map(|part| part.split_by(hint)).collect())
    }

    /// Coprime parts whose product is this one, separating what it shares with `hint` from the rest.
    pub fn split_by(self, hint: &UBig) -> Vec<Self> {
        let common = (&self.base).gcd(hint);
        if common.is_one() || common == self.base {
            return vec![self];
        }
        let mut rest = self.base;
        let times = remove_factor(&mut rest, &common);
        let (mut pending, mut coprime) = (vec![(common, times), (rest, 1)], Vec::<(UBig, usize)>::new());
        while let Some((mut base, exponent)) = pending.pop() {
            if base.is_one() {
                continue;
            }
            let shared = coprime
                .iter()
                .enumerate()
                .map(|(k, other)| (k, (&other.0).gcd(&base)))
                .find(|(_, gcd)| !gcd.is_one());
            let Some((position, gcd)) = shared else {
                coprime.push((base, exponent));
                continue;
            };
            let (mut other, other_exponent) = coprime.swap_remove(position);
            let times =
                remove_factor(&mut base, &gcd) * exponent + remove_factor(&mut other, &gcd) * other_exponent;
            pending.extend([(base, exponent), (other, other_exponent), (gcd, times)]);
        }
        coprime
            .into_iter()
            .map(|(base, exponent)| Self { base, exponent: exponent * self.exponent, sieved: self.sieved })
            .collect()
    }
}
