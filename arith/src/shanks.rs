//! Proposes generators and discrete logarithms in a cyclic group of order ℓᵛ.
//!
//! A logarithm is found digit by digit, after Pohlig and Hellman. Each digit takes Shanks's baby steps and giant steps.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use dashu_base::SquareRoot;
use dashu_int::UBig;

use crate::Error;
use crate::cyclic::Multiplication;

const MOST_BABY_STEPS: usize = 1 << 22;
const STEPS_TO_A_PULSE: usize = 1 << 14;
/// So many random elements hold a generator, but for a chance of about 2⁻¹⁰⁰.
const MOST_CANDIDATES: usize = 256;

type Pulse<'a> = &'a (dyn Fn() -> Result<(), Error> + Sync);

fn fingerprint(value: &impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(value)
}

/// The first of some elements, each of an order that divides ℓᵛ, that has this very order.
pub fn generator_among<F: Multiplication>(
    field: &F,
    candidates: impl Iterator<Item = F::Value>,
    prime: &UBig,
    order: &UBig,
) -> Option<F::Value> {
    candidates
        .take(MOST_CANDIDATES)
        .find(|candidate| field.raised(candidate, &(order / prime)) != field.unity())
}

pub struct Steps<V> {
    prime: UBig,
    /// For each digit k, the inverse of the generator to the power ℓᵏ, and the exponent ℓᵛ⁻ᵏ⁻¹ that brings the digit out.
    levels: Vec<(V, UBig)>,
    /// The first powers of the element of order ℓ, by their fingerprints.
    baby_steps: HashMap<u64, usize>,
    stride: usize,
    /// The inverse of the next power.
    giant_step: V,
}

impl<V: Clone + PartialEq + Hash> Steps<V> {
    /// The table is sized for about `count` logarithms.
    pub fn new<F: Multiplication<Value = V>>(
        field: &F,
        generator: &V,
        (prime, order): (&UBig, &UBig),
        count: usize,
        pulse: Pulse<'_>,
    ) -> Result<Self, Error> {
        let (mut levels, mut inverse, mut rest) =
            (Vec::new(), field.raised(generator, &(order - 1_u8)), order / prime);
        while !rest.is_zero() {
            let next = (field.raised(&inverse, prime), &rest / prime);
            levels.push((inverse, rest));
            (inverse, rest) = next;
        }

        let root = field.raised(generator, &(order / prime));
        let balanced = (prime * count.max(1)).sqrt().min(prime.clone());
        let stride = usize::try_from(balanced).unwrap_or(usize::MAX).min(MOST_BABY_STEPS);
        let (mut baby_steps, mut power) = (HashMap::with_capacity(stride), field.unity());
        for exponent in 0..stride {
            if exponent % STEPS_TO_A_PULSE == STEPS_TO_A_PULSE - 1 {
                pulse()?;
            }
            baby_steps.insert(fingerprint(&power), exponent);
            power = field.times(&power, &root);
        }
        Ok(Self {
            prime: prime.clone(),
            levels,
            baby_steps,
            stride,
            giant_step: field.raised(&root, &(prime - stride)),
        })
    }

    /// The logarithm of an element of order ℓ or 1. Any other element gets 0.
    fn digit<F: Multiplication<Value = V>>(
        &self,
        field: &F,
        mut element: V,
        pulse: Pulse<'_>,
    ) -> Result<UBig, Error> {
        for step in 0..=usize::try_from(&self.prime / self.stride).unwrap_or(usize::MAX) {
            if let Some(&baby) = self.baby_steps.get(&fingerprint(&element)) {
                return Ok((UBig::from(step) * self.stride + baby) % &self.prime);
            } else if step % STEPS_TO_A_PULSE == STEPS_TO_A_PULSE - 1 {
                pulse()?;
            }
            element = field.times(&element, &self.giant_step);
        }
        Ok(UBig::ZERO)
    }

    pub fn logarithm<F: Multiplication<Value = V>>(
        &self,
        field: &F,
        element: &V,
        pulse: Pulse<'_>,
    ) -> Result<UBig, Error> {
        let (mut rest, mut logarithm, mut weight) = (element.clone(), UBig::ZERO, UBig::ONE);
        for (inverse, exponent) in &self.levels {
            let digit = self.digit(field, field.raised(&rest, exponent), pulse)?;
            rest = field.times(&rest, &field.raised(inverse, &digit));
            logarithm += digit * &weight;
            weight *= &self.prime;
        }
        Ok(logarithm)
    }
}
