//! Irreducibility, discriminants and splitting. The expected values are PARI's.

use std::sync::Arc;

use classbound_arith::Watch;
use classbound_field::integers::Integers;
use classbound_field::{Error, ErrorKind, Field, Kernel, NormTable, Settings, parse, prime_ideals};
use classbound_sieve::{Ideals, NormSource, Primes};
use dashu_base::BitTest;
use dashu_int::IBig;

fn field(text: &str) -> Result<Field, Error> {
    Field::new(parse(text)?, &Settings::default())
}

fn integer(text: &str) -> IBig {
    classbound_field::parse_integer(text).unwrap()
}

fn expanded(text: &str) -> String {
    parse(text).unwrap().polynomial.to_string()
}

/// The product of all x ± √d₁ ± √d₂ …: f(x + √d) = A + B√d gives A² − d·B².
fn multiquadratic(radicands: &[i32]) -> String {
    radicands.iter().fold("x".into(), |text: String, radicand| {
        let coefficients = parse(&text).unwrap().polynomial.coefficients().to_vec();
        let (mut even, mut odd) =
            (vec![IBig::ZERO; coefficients.len()], vec![IBig::ZERO; coefficients.len()]);
        for coefficient in coefficients.iter().rev() {
            let below =
                |list: &[IBig], k: usize| k.checked_sub(1).map_or(coefficient.clone(), |k| list[k].clone());
            (even, odd) = (0..even.len())
                .map(|k| (below(&even, k) + &odd[k] * radicand, &even[k] + below(&odd, k) * u8::from(k > 0)))
                .unzip();
        }
        expanded(
            &format!(
                "Polrev({even:?})^2 - ({radicand})*Polrev({odd:?})^2",
                even = shown(&even),
                odd = shown(&odd)
            )
            .replace('"', ""),
        )
    })
}

fn shown(list: &[IBig]) -> Vec<String> {
    list.iter().map(IBig::to_string).collect()
}

#[test]
fn galois_fields_are_proved_irreducible_and_their_products_are_not() {
    assert_eq!(multiquadratic(&[2, 3]), "x^4 - 10*x^2 + 1");
    let (first, second) = (multiquadratic(&[2, 3, 5, 7, 11, 13]), multiquadratic(&[-1, 2, 3, 5, 7, 17]));
    assert_eq!(field(&first).unwrap().discriminant(), integer("(8*3*5*7*11*13)^32 * 2^32"));
    let message = field(&format!("({first})*({second})")).unwrap_err().to_string();
    assert!(message.ends_with(&first) || message.ends_with(&second));
}

#[test]
fn a_product_of_two_fields_of_degree_128_is_refused() {
    let first = expanded(&multiquadratic(&[2, 3, 5, 7, 11, 13, 17]).replace('x', "(x + 1)"));
    let second = multiquadratic(&[-1, 2, 3, 5, 7, 11, 19]);
    let message = field(&format!("({first})*({second})")).unwrap_err().to_string();
    assert!(message.ends_with(&first) || message.ends_with(&second), "{message:.80}");
}

#[test]
fn a_reducible_polynomial_is_refused_with_a_factor() {
    for (factors, text) in [
        (&["x"][..], "x^3 + x"),
        (&["x + 1"], "x^2 + 2*x + 1"),
        (&["x^2 + 1"], "(x^2 + 1)^2*(x^3 - 2)"),
        (&["x^2 + 2*x + 2", "x^2 - 2*x + 2"], "x^4 + 4"),
        (&["2*x^2 + 3"], "8*x^6 + 27"),
        (&["x^3 + 2", "x^3 + 4"], "x^6 + 6*x^3 + 8"),
        (&["x^2 + x + 1", "x^4 + x^3 + x^2 + x + 1"], "polcyclo(3)*polcyclo(5)"),
        (&["7*x - 1000000000000000000000000000000", "3*x^4 + x + 5"], "(7*x - 10^30)*(3*x^4 + x + 5)"),
    ] {
        let error = field(text).unwrap_err();
        let shown = error.to_string().split("the factor ").last().unwrap().to_owned();
        assert!(error.kind() == ErrorKind::Reducible && factors.contains(&shown.as_str()), "{text}: {error}");
    }
}

#[test]
fn discriminants_need_no_complete_factorisation() {
    for (text, discriminant, exact) in [
        ("x^3 - x^2 - 2*x - 8", "-503", true),
        ("2^849*x^31 - 3", "-31^31 * 6^30", true),
        ("(3*x + 1)^5/7 - 2", "5^5 * 14^4", true),
        ("x^6 + 108*nextprime(10^300)^2", "-2^4 * 3^7 * nextprime(10^300)^4", true),
        ("x^2 + 100003^2*nextprime(10^200)", "-4*nextprime(10^200)", true),
        ("x^2 + 7*nextprime(10^12)^2*nextprime(10^34)", "-7*nextprime(10^34)", true),
        ("x^2 - 4*nextprime(10^35)*nextprime(10^40)", "nextprime(10^35)*nextprime(10^40)", false),
        ("realcyclo(49)", "7^38", true),
    ] {
        let field = field(&expanded(text)).unwrap();
        assert_eq!(
            (field.discriminant(), field.unfactored().is_empty()),
            (integer(discriminant), exact),
            "{text}"
        );
    }
}

#[test]
fn thirteen_digit_factors_of_sixty_digit_numbers_are_found() {
    for k in 1..=8 {
        let text = expanded(&format!("x^2 + nextprime({k}*10^12 + 10^12)^2*nextprime({k}*10^32)"));
        assert!(field(&text).unwrap().discriminant() > integer("-10^35"), "{text}");
    }
}

#[test]
fn given_primes_are_used_and_checked() {
    let text = expanded("x^2 + nextprime(10^30)^2*nextprime(10^40)");
    let with = |prime: &str| {
        let mut settings = Settings::default();
        settings.primes.push(integer(prime).try_into().unwrap());
        Field::new(parse(&text).unwrap(), &settings)
    };
    assert!(!field(&text).unwrap().unfactored().is_empty());
    assert_eq!(with("nextprime(10^30)").unwrap().discriminant(), integer("-4*nextprime(10^40)"));
    for wrong in ["0", "1", "7", "nextprime(10^30)^2"] {
        assert_eq!(with(wrong).unwrap_err().kind(), ErrorKind::Argument, "{wrong}");
    }
}

/// The table counts roots in lanes; `ideals_above` and `prime_ideals` factor one prime at a time.
#[test]
fn the_table_agrees_with_factoring() {
    for text in [
        "x^3 - x^2 - 2*x - 8",
        "12*x^5 + 49*x - 343",
        "x^12 + 2*3^20",
        "x^6 + 108*1009^2",
        "polcyclo(40)",
        "realcyclo(63)",
        "x^14 + 2*x^3 + 4099^2",
    ] {
        let (field, limit) = (field(text).unwrap(), 5000_u64);
        let mut norms = Vec::new();
        for prime in Primes::between(0, limit) {
            norms.extend(
                field
                    .ideals_above(prime, limit.ilog(prime))
                    .unwrap()
                    .iter()
                    .map(|ideal| prime.pow(ideal.residue_degree)),
            );
        }
        norms.sort_unstable();
        let expected: Vec<Ideals> =
            norms.chunk_by(u64::eq).map(|run| Ideals::new(run[0], run.len() as u32)).collect();
        for kernel in [Kernel::portable(), Kernel::fastest()] {
            let mut table = NormTable::with_kernel(&field, kernel);
            [3, 2500, limit].into_iter().for_each(|limit| table.prepare(limit).unwrap());
            assert_eq!(table.between(0, limit).collect::<Vec<_>>(), expected, "{text}");
        }
        assert!(
            expected
                .iter()
                .all(|ideals| prime_ideals(&field, ideals.norm).unwrap().len() == ideals.count as usize),
            "{text}"
        );
    }
}

#[test]
fn an_index_prime_beyond_trial_division_is_split_exactly() {
    // 3000017 splits in the field, though the polynomial has a double root there.
    let field = field(&expanded("x^2 - 3000017^2*(1 + 3000017*nextprime(10^200))")).unwrap();
    let mut table = NormTable::new(&field);
    table.prepare(3_000_017).unwrap();
    assert!(table.between(3_000_016, 3_000_017).eq([Ideals::new(3_000_017, 2)]));
    let refined = field.refined(&table.special_primes()).unwrap().unwrap();
    assert_eq!(field.discriminant() / refined.discriminant(), integer("3000017^2"));
}

#[test]
fn a_trinomial_of_high_degree_is_set_up_and_split() {
    let field = field("x^1277 - x - 1").unwrap();
    let n = IBig::from(1277);
    assert_eq!((field.discriminant(), field.signature()), (n.pow(1277) - (&n - 1_u8).pow(1276), (1, 638)));
    // The last prime needs wide sums. The counts are PARI's.
    let primes = [1_000_003, 1_000_033, 1_000_037, 1_000_039, 100_000_007];
    for kernel in Kernel::all() {
        let counter = classbound_field::RootCounter::general(field.polynomial(), kernel);
        assert_eq!(
            [counter.count(&primes[..4], &primes[..4]), counter.count(&primes[4..], &primes[4..])].concat(),
            [0, 2, 2, 0, 2]
        );
    }
}

#[test]
fn the_basis_is_reduced_though_the_index_is_huge() {
    // A subfield of Q(ζ₈₂₅). On the way, its basis is short but nearly dependent.
    let text = "x^20 + 8910*x^18 - 495*x^17 + 27239740*x^16 + 93995946*x^15 + 38390616825*x^14 + 234776453670*x^13 + \
        27165554864085*x^12 + 173778886412505*x^11 + 9251215192104006*x^10 + 44646485393802600*x^9 + \
        1209338829836164555*x^8 + 2170402960693144815*x^7 + 28952028211470797895*x^6 + 37076098395627745146*x^5 + \
        233111627686508791825*x^4 + 184355457504839528490*x^3 + 690356251996308206595*x^2 + \
        297283581601551432360*x + 588947778428927197401";
    let integers = Integers::new(&Arc::new(field(text).unwrap()), Watch::default()).unwrap();
    let bits = |element: &Vec<IBig>| {
        integers.embeddings().rough(element).iter().map(|value| value * value).sum::<f64>().log2()
    };

    // Hadamard's inequality is nearly sharp for a reduced basis, by the bound of Lenstra, Lenstra and Lovász.
    let excess =
        integers.basis_elements().iter().map(bits).sum::<f64>() - integers.discriminant().bit_len() as f64;
    assert!(excess < 100.0, "{excess}");
}
