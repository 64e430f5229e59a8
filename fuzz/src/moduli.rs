//! The checker of orders and moduli, against counts that share none of its code.

use classbound::{ErrorKind, Field, Options, RealPlaces, Report};
use classbound_arith::integer::word::gcd;

use crate::{Source, is_rare};

fn class_number(report: &Report) -> u64 {
    report.bound.class_group.as_ref().unwrap().class_number.to_u64().unwrap()
}

/// The number of reduced primitive forms of the discriminant −`size`.
fn forms(size: u64) -> u64 {
    let mut count = 0;
    for (a, b) in (1..=(size / 3).isqrt()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        let c = (b * b + size) / (4 * a);
        if (b * b + size).is_multiple_of(4 * a) && a <= c && gcd(gcd(a, b), c) == 1 {
            count += if b == 0 || b == a || a == c { 1 } else { 2 };
        }
    }
    count
}

/// The certificate verifies, or no witness proves less than the least bound, as the source chooses.
fn proved(field: &Field, options: &Options<'_>, source: &mut Source<'_>) -> Report {
    let report = field.class_group(options).unwrap();
    if source.any() {
        assert_eq!(report.certificate().verify().unwrap().bound.value, report.bound.value);
    } else {
        assert!(field.bound(options).unwrap().bound.value >= report.bound.value, "{}", report.to_json());
    }
    report
}

/// An imaginary quadratic order has as many classes as forms. In any small field, the group of the order `Z + m·Z[x]` is a
/// quotient of a ray class group, in which an element that is 1 modulo the modulus is trivial.
pub fn moduli(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    match source.within(0, 4) {
        _ if is_rare(bytes, 32) => order_and_modulus(&mut source, 4, 24),
        4 => order_and_modulus(&mut source, 2, 8),
        _ => quadratic_order(&mut source),
    }
}

fn quadratic_order(source: &mut Source<'_>) {
    let (radicand, conductor) = (source.within(1, 300), source.within(1, 32));
    let (field, generator) = (Field::parse(&format!("x^2 + {radicand}")).unwrap(), format!("{conductor}*x"));
    let report = proved(&field, &Options::new().order(&generator), source);
    assert_eq!(class_number(&report), forms(4 * radicand * conductor * conductor), "{radicand} {conductor}");
}

fn order_and_modulus(source: &mut Source<'_>, largest_degree: u64, largest_conductor: u64) {
    let degree = source.within(1, largest_degree) as usize;
    let size = [9, 300, 9, 3][degree - 1];
    let coefficients = (0..degree).map(|_| source.within(0, 2 * size) as i64 - size as i64).chain([1]);
    let Ok(field) = Field::from_coefficients(coefficients.collect::<Vec<_>>(), &Default::default()) else {
        return;
    };
    let conductor = source.within(1, largest_conductor);
    let generators = Vec::from_iter((1..=degree).map(|power| format!("{conductor}*x^{power}"))).join(", ");
    let order = proved(&field, &Options::new().order(&generators), source);

    let index = field.bound(&Options::new().order("x")).unwrap().order.unwrap().index.unwrap();
    let modulus = format!("{conductor}*{index}");
    let options =
        &Options::new().modulus(&modulus).real_places(source.pick(&[RealPlaces::All, RealPlaces::None]));
    let mut ray = field.arithmetic(options).unwrap();
    let whole = ray.report().unwrap().bound.class_group.unwrap().class_number;
    assert!(
        whole.to_u64().is_none_or(|whole| whole.is_multiple_of(class_number(&order))),
        "{}",
        order.to_json()
    );
    let element = format!("(1 + {modulus}*(x + {})^2)", source.within(0, 1 << 20));
    match ray.log(&format!("{element}^2"), options) {
        Ok(log) => assert!(log.principal, "{element}"),
        // It may be 0, or need a long discrete logarithm.
        Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{element}"),
    }
}
