//! The search among elements of low degree, in fields that are too large for PARI.

use classbound::{Field, Options, Report};
use classbound_sieve::NormSource;
use rayon::prelude::*;

/// A monic polynomial, one that is not, a pure one, and the sum of two roots of a quintic, which has a skew basis.
const FIELDS: [&str; 4] = [
    "x^8 + 2357*x^7 - 1409*x^6 + 811*x^5 + 1999*x^4 - 2203*x^3 + 97*x^2 + 1601*x - 1777",
    "3*5003*x^7 - 8117*x^6 + 4441*x^5 + 9371*x^4 - 1223*x^3 + 6007*x^2 + 7919*x - 3511",
    "x^9 - 100003",
    "x^10 + 231*x^8 - 59*x^7 + 17514*x^6 - 9559*x^5 + 439038*x^4 - 341579*x^3 + 220619*x^2 - 33916*x - 513969",
];

/// log(h·R) by the class number formula, with the Euler product up to 200,000.
fn by_euler(report: &Report) -> f64 {
    const LAST: u64 = 200_000;
    let field = classbound_field::Field::new(
        classbound_field::parse(&report.polynomial).unwrap(),
        &Default::default(),
    )
    .unwrap();
    let mut table = classbound_field::NormTable::new(&field);
    table.prepare(LAST).unwrap();
    let factor = |norm: u64| (-1.0 / norm as f64).ln_1p();
    let of_field: f64 =
        table.between(0, LAST).map(|ideals| f64::from(ideals.count) * factor(ideals.norm)).sum();
    let residue = classbound_sieve::Primes::between(0, LAST).map(factor).sum::<f64>() - of_field;

    let (real, complex) = (f64::from(report.signature.0), f64::from(report.signature.1));
    let roots = f64::from(report.units.as_ref().unwrap().roots_of_unity);
    residue + roots.ln() + report.log_discriminant / 2.0
        - real * 2_f64.ln()
        - complex * std::f64::consts::TAU.ln()
}

#[test]
fn the_class_number_and_the_regulator_meet_the_euler_product() {
    FIELDS.par_iter().for_each(|text| {
        let report = Field::parse(text).unwrap().units(&Options::new()).unwrap();
        let regulator: f64 = report.units.as_ref().unwrap().regulator.parse().unwrap();
        let found = report.bound.class_group.as_ref().unwrap().class_number.ln() + regulator.ln();
        assert!((found - by_euler(&report)).abs() < 0.03, "{text}");
        assert_eq!(report.certificate().verify().unwrap().units, report.units, "{text}");
    });
}

#[test]
fn an_ideal_is_decomposed_in_a_span_with_denominators() {
    let (field, options) = (Field::parse(FIELDS[1]).unwrap(), &Options::new());
    let mut arithmetic = field.arithmetic(options).unwrap();
    let class_number = arithmetic.report().unwrap().bound.class_group.unwrap().class_number;
    // The second lies above a prime of the leading coefficient.
    for ideal in ["(100000007, x - 9170857)", "(5003, 15009*x - 8117)"] {
        let log = arithmetic.log_with_generator(ideal, options).unwrap();
        assert!(log.generator.is_some() && (log.principal || class_number > 1.into()), "{ideal}");
    }
}
