//! Establishes products of powers, and discrete logarithms, in a finite ring.

use std::collections::HashMap;
use std::hash::Hash;

use classbound_arith::Error;
use classbound_arith::modular::Ring;
use dashu_base::{BitTest, SquareRoot};
use dashu_int::UBig;

use crate::Pulse;

/// A discrete logarithm keeps at most so many powers.
const MOST_BABY_STEPS: usize = 1 << 22;
/// So many giant steps take a few milliseconds.
const STEPS_TO_A_PULSE: u64 = 1 << 16;

/// Π baseᵢ^exponentᵢ, by Pippenger's buckets: a few bits of every exponent at a time.
pub(super) fn product_of_powers<T: Clone>(
    bases: &[T],
    exponents: &[UBig],
    one: &T,
    times: impl Fn(&T, &T) -> T,
) -> T {
    let bits = exponents.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let width = (bases.len().max(8).ilog2() as usize - 2).min(bits.max(1));
    let mut product = one.clone();
    for start in (0..bits).step_by(width).rev() {
        let mut buckets = vec![one.clone(); 1 << width];
        for (base, exponent) in bases.iter().zip(exponents) {
            let digit = match u64::try_from(exponent) {
                Ok(short) => short.checked_shr(start as u32).unwrap_or(0) as usize % buckets.len(),
                Err(_) => (exponent >> start) % buckets.len(),
            };
            if digit > 0 {
                buckets[digit] = times(&buckets[digit], base);
            }
        }

        product = (0..width).fold(product, |product, _| times(&product, &product));
        // Bucket d enters d of these running products.
        let mut running = one.clone();
        for bucket in buckets[1..].iter().rev() {
            running = times(&running, bucket);
            product = times(&product, &running);
        }
    }
    product
}

/// The logarithms of some powers of `root`, which has this order, by Shanks's baby steps and giant steps.
pub(super) fn logarithms<R: Ring<Element: Hash + Eq>>(
    field: &R,
    root: &R::Element,
    order: &UBig,
    values: &[R::Element],
    pulse: Pulse<'_>,
) -> Result<Vec<UBig>, Error> {
    let balanced = (order * values.len()).sqrt().min(order.clone());
    let stride = usize::try_from(balanced).unwrap_or(usize::MAX).min(MOST_BABY_STEPS);
    let powers = std::iter::successors(Some(field.small(1)), |power| Some(field.mul(power, root)));
    let baby_steps: HashMap<R::Element, usize> = powers.zip(0..stride).collect();
    let giant_step = field.power(root, &(order - stride));

    let logarithm = |value: &R::Element| {
        let mut value = value.clone();
        for step in 0..=u64::try_from(order / stride).unwrap_or(u64::MAX) {
            if let Some(&baby) = baby_steps.get(&value) {
                return Ok((UBig::from(step) * stride + baby) % order);
            }
            if step % STEPS_TO_A_PULSE == 0 {
                pulse()?;
            }
            value = field.mul(&value, &giant_step);
        }
        Err(Error::internal("a power residue that is no root of unity"))
    };
    values.iter().map(logarithm).collect()
}
