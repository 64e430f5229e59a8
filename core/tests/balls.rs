//! The containment contract, and the error bounds of the long sums.

use classbound_core::{Ball, Double, Float, Logs, Real, Sum, cos, dilog, log_of_limbs, ti2};

fn contains(ball: Ball<f64>, exact: Double) -> bool {
    ball.upper() == f64::INFINITY || (exact - ball.midpoint()).high().abs() <= ball.radius()
}

fn apply<R: Real>(operation: u8, a: R, b: R) -> R {
    match operation {
        0 => a + b,
        1 => a - b,
        2 => a * b,
        3 => a / b,
        4 => a.sqrt(),
        5 => a.ln(),
        6 => a.ln_1p(),
        7 => a.exp(),
        8 => a.exp_m1(),
        9 => dilog(a),
        10 => ti2(a),
        _ => cos(a),
    }
}

#[test]
fn wide_balls_contain_the_images_of_their_ends() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut defined = 0;
    for _ in 0..50_000 {
        let mut draw = || {
            let (middle, radius) = (8.0 * random.f64() - 3.0, 0.5_f64.powi(random.i32(0..60)));
            (Ball::new(middle, radius), Double::new(middle, if random.bool() { radius } else { -radius }))
        };
        let ((a, in_a), (b, in_b), operation) = (draw(), draw(), random.u8(0..12));
        let ball = apply(operation, a, b);
        assert!(contains(ball, apply(operation, in_a, in_b)), "{operation} {a:?} {b:?}");
        defined += u32::from(ball.upper().is_finite());
    }
    assert!(defined > 35_000);
}

#[test]
fn undefined_results_have_no_sign() {
    let (one, huge) = (Ball::<f64>::from(1.0), Ball::<f64>::from(1e300));
    for ball in [one / Ball::new(0.5, 1.0), (-one).ln(), (-one).sqrt(), -huge * huge, dilog(one + 1.0)] {
        assert!(!ball.is_negative() && !ball.is_positive() && !(ball * 0.0 - 1.0).is_negative());
    }
}

#[test]
fn the_cosine_matches_libm() {
    for x in [0.0, 1.0, -3.1, 14.13, 230.5] {
        assert!((cos(Double::from(x)).high() - x.cos()).abs() < 1e-15);
    }
}

#[test]
fn running_logarithms_keep_their_promise() {
    let (mut random, mut logs) = (fastrand::Rng::with_seed(2), Logs::default());
    for _ in 0..2000 {
        let anchor = 2 + (random.u64(..1 << 40) >> random.u32(0..40));
        for n in [anchor, anchor + anchor / 1024, anchor - anchor / 1024, anchor + 1] {
            let exact = Ball::<Double>::from(n as f64).ln().midpoint();
            assert!((exact - logs.of(n)).high().abs() <= 4.0 * <f64 as Float>::EPSILON * exact.high());
        }
    }
}

#[test]
fn long_sums_enclose_the_exact_total() {
    let (mut random, mut sum, mut exact) = (fastrand::Rng::with_seed(3), Sum::<f64>::default(), 0_i128);
    for _ in 0..1_000_000 {
        let term = random.i64(-(1 << 52)..1 << 53);
        sum.add(term as f64);
        exact += i128::from(term);
    }
    let ball = sum.enclosure();
    assert!(contains(ball, Double::integer(exact)) && ball.radius() < 1e-15 * exact as f64);
}

#[test]
fn logarithms_of_long_integers() {
    let expected = Double::from(3.0).ln() + Double::from(2.0).ln() * 320.0;
    let ball = log_of_limbs(&[9, 0, 0, 0, 0, 3, 0]);
    assert!((ball.midpoint() - expected).high().abs() <= ball.radius() && ball.radius() < 1e-25);
}
