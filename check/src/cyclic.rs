//! Establishes discrete logarithms in a cyclic group of order ℓᵛ. A search proposes each, and one power checks it.

use std::hash::Hash;

use classbound_arith::Error;
use classbound_arith::cyclic::Multiplication;
use classbound_arith::shanks::Steps;
use dashu_int::UBig;

use crate::Pulse;

/// An element whose order is exactly ℓᵛ.
pub(crate) struct Generator<V> {
    element: V,
    steps: Steps<V>,
}

impl<V: Clone + PartialEq + Hash> Generator<V> {
    /// Fails unless the element has this order, which is a power of the prime. About `count` logarithms will be asked for.
    pub fn new<F: Multiplication<Value = V>>(
        field: &F,
        element: V,
        (prime, order): (&UBig, &UBig),
        count: usize,
        pulse: Pulse<'_>,
    ) -> Result<Self, Error> {
        let is_killed_by = |exponent: &UBig| field.raised(&element, exponent) == field.unity();
        if !is_killed_by(order) || !order.is_one() && is_killed_by(&(order / prime)) {
            return Err(Error::internal("a generator of another order"));
        }
        Ok(Self { steps: Steps::new(field, &element, (prime, order), count, pulse)?, element })
    }

    /// Fails unless the value is a power of this element.
    pub fn logarithm<F: Multiplication<Value = V>>(
        &self,
        field: &F,
        value: &V,
        pulse: Pulse<'_>,
    ) -> Result<UBig, Error> {
        let proposed = self.steps.logarithm(field, value, pulse)?;
        let is_right = field.raised(&self.element, &proposed) == *value;
        is_right.then_some(proposed).ok_or_else(|| Error::internal("a discrete logarithm"))
    }
}

#[cfg(test)]
mod tests {
    use classbound_arith::integer::word::power;
    use classbound_arith::modular::Word;

    use super::*;

    #[test]
    fn every_power_has_its_logarithm_and_no_other_element_has_one() {
        // There are 1372 = 4·7³ units modulo 1373.
        let (field, pulse, prime, order) = (Word(1373), &|| Ok(()), &UBig::from(7_u8), &UBig::from(343_u16));
        let base =
            (2..).find(|&base| [2, 7].iter().all(|factor| power(base, 1372 / factor, 1373) != 1)).unwrap();
        let of_order = |exponent: u64, count| {
            Generator::new(&field, power(base, exponent, 1373), (prime, order), count, pulse)
        };
        assert!(of_order(2, 1).is_err() && of_order(28, 1).is_err());

        for generator in [of_order(4, 1).unwrap(), of_order(4, 100).unwrap()] {
            for exponent in 0..1372 {
                let found = generator.logarithm(&field, &power(base, exponent, 1373), pulse).ok();
                assert_eq!(found, (exponent % 4 == 0).then(|| (exponent / 4).into()));
            }
        }
    }
}
