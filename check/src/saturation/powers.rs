//! Establishes products of powers in a finite ring.

use dashu_base::BitTest;
use dashu_int::UBig;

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
