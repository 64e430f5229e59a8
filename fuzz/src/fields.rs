//! Root counts against the obvious algorithm, and orders against a change of variable.

use classbound::{Method, Options};
use classbound_arith::lanes::karatsuba::Cut;
use classbound_field::{Field, Kernel, Polynomial, RootCounter, Settings, parse};
use classbound_sieve::is_prime;
use dashu_base::BitTest;
use dashu_int::IBig;

use crate::Source;

/// Euclid's algorithm on X^q − X and f, one coefficient at a time.
fn obvious_count(polynomial: &Polynomial, prime: u64, size: u64) -> usize {
    let p = i128::from(prime);
    let inverse = |a: i128| {
        (0..64)
            .rev()
            .fold(1, |power, bit| power * power % p * if (p - 2) >> bit & 1 == 1 { a } else { 1 } % p)
    };
    let remainder = |mut a: Vec<i128>, b: &[i128]| {
        let scale = inverse(b[b.len() - 1]);
        while a.len() >= b.len() || a.last() == Some(&0) {
            let factor = a[a.len() - 1] * scale % p;
            a.iter_mut().rev().zip(b.iter().rev()).for_each(|(a, b)| *a = (*a - factor * b) % p);
            a.pop();
        }
        a
    };
    let f: Vec<i128> = polynomial.coefficients().iter().map(|coefficient| coefficient % p).collect();
    let mut power = vec![1];
    for bit in (0..=size.ilog2()).rev() {
        let mut square = vec![0; 2 * power.len() + 2];
        for (i, a) in power.iter().enumerate() {
            power.iter().enumerate().for_each(|(j, b)| square[i + j + (size >> bit & 1) as usize] += a * b);
        }
        square[1] -= i128::from(bit == 0);
        power = remainder(square.into_iter().map(|sum| sum % p).collect(), &f);
    }
    let (mut upper, mut lower) = (f, power);
    while !lower.is_empty() {
        (lower, upper) = (remainder(upper, &lower), lower);
    }
    upper.len() - 1
}

/// The primes around the points where the kernels change their representation, or any others.
fn primes(source: &mut Source<'_>, degree: u64) -> Vec<u64> {
    let terms = [degree + 1, degree.next_multiple_of(2) + 1, Cut::new(degree as usize).piece as u64];
    let terms = source.pick(&terms);
    let limit = |terms: u64| ((1 << 55) / terms).isqrt();
    let tops = [
        200,
        3 + (source.within(0, 1 << 37) >> (source.within(0, 6) * 4)),
        1 << 26,
        limit(terms),
        100_000_000,
        1 << 33,
        (1 << 37) / terms,
        1 << 37,
    ];
    let top = (source.pick(&tops) + source.within(0, 1) * 500).min(1 << 37);
    let mut primes: Vec<u64> =
        (2..top).rev().filter(|&n| is_prime(n)).take(source.within(1, 9) as usize).collect();
    primes.reverse();
    primes
}

/// All kernels, with and without the special families, agree with the obvious count.
pub fn kernel(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let family = source.within(0, 6);
    let largest = if family == 6 { source.pick(&[110, 200]) } else { source.pick(&[11, 40]) };
    let degree = source.within(if family == 6 { 60 } else { 2 }, largest);
    let primes = primes(&mut source, degree);
    let integer = |source: &mut Source<'_>| {
        IBig::from(source.any::<i32>()).pow(1 + source.within(0, 3).pow(3) as usize) + source.any::<i8>()
    };
    let text = match family {
        0 => format!(
            "({})*(({})*x + ({}))^{degree} + ({})",
            integer(&mut source),
            source.any::<i8>(),
            source.any::<i8>(),
            integer(&mut source)
        ),
        1 => format!("{}cyclo({})", if source.any() { "pol" } else { "real" }, source.within(1, 60)),
        // Residues as large as they can be, which is where an inexact sum would show.
        2 => format!(
            "Pol([1{}])",
            (0..degree).map(|_| format!(", {}", primes[0] / 2 + source.within(0, 1))).collect::<String>()
        ),
        // Many roots, some of them repeated.
        3 => (0..degree).map(|_| format!("(x + ({}))", source.any::<i8>())).collect(),
        6 => {
            let highest = source.pick(&[2, 20, degree]);
            let term = |_| format!(" + ({})*x^{}", integer(&mut source), source.within(0, highest));
            format!("x^{degree} + 1{}", (0..1 + degree % 4).map(term).collect::<String>())
        }
        _ => format!(
            "[{}]",
            (0..=degree).map(|_| integer(&mut source).to_string()).collect::<Vec<_>>().join(",")
        ),
    };
    let Ok(polynomial) = parse(&text).map(|parsed| parsed.polynomial) else { return };
    let exponent = source.within(1, 3) as u32;
    let sizes: Vec<u64> = primes
        .iter()
        .map(|&prime| prime.checked_pow(exponent).filter(|&size| size < 1 << 40).unwrap_or(prime))
        .collect();
    let counts = [RootCounter::general, RootCounter::new].map(|make| {
        Kernel::all().map(|kernel| make(&polynomial, kernel).count(&primes, &sizes)).collect::<Vec<_>>()
    });
    assert!(
        counts.iter().all(|of_kernels| of_kernels.windows(2).all(|pair| pair[0] == pair[1])),
        "the kernels differ on {text} at {sizes:?}"
    );
    for (k, &prime) in primes.iter().enumerate() {
        if polynomial.coefficients()[polynomial.degree()].clone() % prime as i64 != 0 {
            let (expected, general, special) =
                (obvious_count(&polynomial, prime, sizes[k]) as u16, counts[0][0][k], counts[1][0][k]);
            assert!(
                general == expected && [expected, RootCounter::SUSPECT].contains(&special),
                "{text} at {}",
                sizes[k]
            );
        }
    }
}

/// Σ e·f = n at every prime, and X → aX + b changes neither the discriminant, the splitting nor the bound.
pub fn orders(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let power = |source: &mut Source<'_>| {
        let prime = source.pick(&[2, 2, 2, 3, 3, 5, 7, 4099]);
        format!("{}^{}", prime, source.within(0, if prime > 7 { 2 } else { 5 }))
    };
    let (inner_degree, outer_degree) = (source.within(1, 3), source.within(1, 4));
    let inner: String = (0..inner_degree).map(|k| format!(" + ({})*x^{k}", source.any::<i8>() % 4)).collect();
    // Powers of one polynomial with prime powers as coefficients make deep Newton polygons.
    let term = |k: u64| {
        format!(
            "({}*x^{} + {})*{}*(x^{inner_degree}{inner})^{k}",
            source.any::<i8>() % 3,
            source.within(0, 1),
            source.within(0, 3),
            power(&mut source)
        )
    };
    let text = (0..=outer_degree).map(term).collect::<Vec<_>>().join(" + ");
    let moved = text.replace(
        'x',
        &format!("({}*x/{} + ({}))", power(&mut source), power(&mut source), source.any::<i8>()),
    );
    let Ok(parsed) = parse(&text) else { return };
    let [first, second] = [Ok(parsed), parse(&moved)].map(|parsed| Field::new(parsed?, &Settings::default()));
    let (first, second) = match (first, second) {
        (Ok(first), Ok(second)) => (first, second),
        (first, second) => {
            return assert_eq!(
                [first, second].map(|field| field.err().map(|error| error.kind().name())),
                [Some("reducible"); 2],
                "{text}"
            );
        }
    };
    assert_eq!(first.signature(), second.signature(), "{text}");
    for prime in [2, 3, 5, 7, 11, 4099] {
        let ideals = first.ideals_above(prime, u32::MAX).unwrap();
        assert_eq!(
            ideals.iter().map(|ideal| ideal.ramification * ideal.residue_degree).sum::<u32>() as usize,
            first.polynomial().degree(),
            "{text}"
        );
        assert_eq!(ideals, second.ideals_above(prime, u32::MAX).unwrap(), "{text} and {moved} at {prime}");
        let listed = classbound_field::prime_ideals(&second, prime).unwrap().len();
        assert_eq!(
            listed,
            ideals.iter().filter(|ideal| ideal.residue_degree == 1).count(),
            "{moved} at {prime}"
        );
    }
    let is_exact = first.unfactored().is_empty() && second.unfactored().is_empty();
    assert!(!is_exact || first.discriminant() == second.discriminant(), "{text} and {moved}");
    // A large bound would take all the time, and reach no more of the code for orders.
    if is_exact && first.discriminant().bit_len() < 80 {
        let bound = |text: &str| {
            classbound::Field::parse(text)
                .unwrap()
                .bound(&Options::new().method(Method::T2Plus))
                .unwrap()
                .bound
        };
        assert_eq!(bound(&text), bound(&moved), "{text} and {moved}");
    }
}
