//! The sieves against primal, and the propositions against the sums that they bound.

use classbound_sieve::propositions::*;
use classbound_sieve::*;

#[test]
fn both_sieves_agree_with_a_primality_test() {
    let ranges = [(0, 0), (0, 1), (0, 2), (1, 3), (2, 2), (9, 4), (0, 10_000), (1_040_000, 1_060_000)];
    let far = [1_062_960, 4_294_960_000, MAX_NORM - 9000].map(|start| (start, start + 9000));
    for (after, through) in
        ranges.into_iter().chain(far).chain((0..40).map(|k| (2_000_000 + k, 2_000_003 + 7 * k)))
    {
        let expected: Vec<u64> = (after + 1..=through).filter(|&n| primal::is_prime(n)).collect();
        assert_eq!(Primes::between(after, through).collect::<Vec<_>>(), expected);
        #[cfg(feature = "std")]
        assert_eq!(primes_between(after, through), expected);
    }
}

#[test]
fn prime_powers_and_roots() {
    let mut powers: Vec<u64> = prime_powers(8, 2048).map(|(p, m)| p.pow(m)).collect();
    powers.sort_unstable();
    assert_eq!(powers, (9..=2048).filter(|&n| primal::as_prime_power(n).is_some()).collect::<Vec<_>>());
    assert_eq!([26, 27, 0, u64::MAX].map(|n| integer_root(n, 3)), [2, 3, 0, 2_642_245]);
}

#[test]
fn quadratic_norms_count_roots() {
    for discriminant in [-3_i64, -4, 5, -7, 8, -8, 12, -20, -163, 1_000_033, -4_000_004] {
        let limbs = [discriminant.unsigned_abs(), 0];
        let source = QuadraticNorms::new(&limbs, discriminant < 0).unwrap();
        let odd = discriminant.rem_euclid(2);
        let mut expected = Vec::new();
        for p in Primes::between(0, 600).map(|p| p as i64) {
            let roots =
                (0..p).filter(|x| (x * x + odd * x + (odd - discriminant) / 4) % p == 0).count() as u32;
            expected.push(if roots > 0 {
                Ideals::new(p as u64, roots)
            } else {
                Ideals::new((p * p) as u64, 1)
            });
        }
        expected.sort_by_key(|ideals| ideals.norm);
        assert!(source.between(3, 600).eq(expected.as_slice().between(3, 600)), "{discriminant}");
        assert_eq!(source.count_up_to(3), expected.as_slice().count_up_to(3));
    }
    for limbs in [&[][..], &[0], &[1], &[3], &[4], &[16], &[6]] {
        assert!(QuadraticNorms::new(limbs, false).is_none());
    }
}

#[test]
fn the_constants_come_out_of_their_definitions() {
    for (n, d, a, b) in [
        (2, 0.06990, 3.89582, 81.839),
        (3, 0.06627, 1.93649, 122.759),
        (4, 0.06225, 1.01036, 107.734),
        (5, 0.05856, 0.550215, 134.668),
    ] {
        assert!((sharp_d(1.0 + 0.25 / f64::from(n)).upper() - d).abs() < 1e-5);
        let constants = small_ideal_constants(n);
        assert!((constants.0.lower() - a).abs() < 1e-5 && (constants.1.upper() - b).abs() < 1e-3);
    }
    assert_eq!(small_ideal_constants(6).1.midpoint(), 0.0);
}

#[test]
fn proposition_one_bounds_the_sum_over_prime_powers() {
    for bound in [74, 100, 1327, 19_333, 250_000] {
        for ratio in [1.0, 1.01, 1.05, 9.0 / 8.0, 7.0 / 6.0, 1.37, 3.0] {
            let exact = prime_power_tail(bound, (bound as f64 * ratio) as u64);
            assert!(exact.upper() <= tail_bound(bound as f64, ratio, sharp_d(ratio)).unwrap().lower());
        }
    }
    assert!(tail_bound(73.0, 1.1, plain_d(1.1)).is_err());
    assert_eq!(most_ideals_between(5, 3, 9), 2 + 5 + 5 + 1 + 2);
}
