//! The bound of a small device, against the whole library.

use classbound::{Field, Method, Options, Subgroup};
use classbound_algo::polynomial_bound;
use classbound_field::NormTable;
use classbound_sieve::{Coefficient, Ideals, NormSource, PolynomialNorms, Primes};
use dashu_base::BitTest;

use crate::{Source, is_rare};

const LIMIT: u64 = 700;
/// Up to these sizes, the least bound takes a millisecond and a moment.
const TINY_DISCRIMINANT_BITS: usize = 24;
const SMALL_DISCRIMINANT_BITS: usize = 60;

/// It has the library's ideals, but for those above the discriminant. Its size is no smaller, and its bound is never below the least.
pub fn device(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let (degree, scale) =
        (source.pick(&[1, 2, 2, 3, 3, 4, 5, 6, 8, 11, 16]), source.pick(&[1, 1, 2, 4, 6, 9, 30]));
    let size = 1 << source.within(0, 40 / degree);
    let mut values: Vec<i64> =
        (0..degree).map(|_| scale * (source.within(0, 2 * size) as i64 - size as i64)).collect();
    values.push(1);
    let Ok(parsed) = classbound_field::parse(&format!("Polrev({values:?})")) else { return };
    let Ok(field) = classbound_field::Field::new(parsed, &Default::default()) else { return };

    let limbs: Vec<[u64; 2]> = values.iter().map(|value| [value.unsigned_abs(), 0]).collect();
    let coefficient = |(&value, limbs): (&i64, _)| {
        if value % 2 == 0 { Coefficient::Long(limbs, value < 0) } else { Coefficient::Short(value) }
    };
    let coefficients: Vec<Coefficient<'_>> =
        values.iter().zip(limbs.iter().map(|limbs| &limbs[..])).map(coefficient).collect();
    let (norms, mut table) = (PolynomialNorms::new(&coefficients, LIMIT).unwrap(), NormTable::new(&field));
    table.prepare(LIMIT).unwrap();

    let discriminant = field.polynomial_discriminant();
    let left_out: Vec<u64> = Primes::between(0, LIMIT).filter(|&prime| discriminant % prime == 0).collect();
    let is_kept = |ideals: &Ideals| left_out.iter().all(|&prime| !ideals.norm.is_multiple_of(prime));
    let after = source.within(0, LIMIT);
    assert!(norms.between(after, LIMIT).eq(table.between(after, LIMIT).filter(is_kept)), "{values:?}");
    let cost = left_out
        .iter()
        .map(|&prime| 2.0 * degree as f64 * (prime as f64).ln() / ((prime as f64).sqrt() - 1.0));
    let least_log = discriminant.to_f64().value().ln() + cost.sum::<f64>();
    assert!(norms.invariants().log_discriminant().upper() > least_log - 1e-9, "{values:?}");

    let most_bits = if is_rare(bytes, 8) { SMALL_DISCRIMINANT_BITS } else { TINY_DISCRIMINANT_BITS };
    if discriminant.bit_len() <= most_bits {
        let subgroup = source.pick(&[Subgroup::ClassGroup, Subgroup::Squares]);
        let options = Options::new().method(Method::Least).subgroup(subgroup);
        let least =
            Field::from_coefficients(values.clone(), &Default::default()).unwrap().bound(&options).unwrap();
        assert!(
            least.bound.value <= polynomial_bound(&coefficients, subgroup).unwrap().bound.into(),
            "{values:?}"
        );
    }
}
