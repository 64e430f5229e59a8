//! The class group from subfields, against the direct search.

use classbound::{AbelianField, ErrorKind, Field, Options, Report};

use crate::Source;

const CYCLIC: [&str; 7] = [
    "x^3 - 3*x + 1",
    "x^3 + x^2 - 2*x - 1",
    "x^3 + x^2 - 4*x + 1",
    "polcyclo(5)",
    "x^4 - 4*x^2 + 2",
    "x^4 + 4*x^2 + 2",
    "x^4 + x^3 + 2*x^2 - 4*x + 3",
];
/// The direct search takes a moment up to these.
const LARGEST_DEGREE: u32 = 16;
const LARGEST_LOG: f64 = 70.0;

fn orders(report: &Report) -> &[classbound::Integer] {
    &report.bound.class_group.as_ref().unwrap().cyclic_orders
}

/// Both give the same discriminant, group, roots of unity and regulator, for a compositum and for its bare polynomial.
pub fn subfields(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let (count, size) = (source.within(2, 4), source.pick(&[8, 20, 300]));
    let part = |_| match source.within(0, 3) {
        3 => source.pick(&CYCLIC).into(),
        _ => format!("x^2 + ({})", source.within(0, 2 * size) as i64 - size as i64),
    };
    let parts: Vec<String> = (0..count).map(part).collect();
    let (text, options) = (format!("NumberField([{}])", parts.join(", ")), &Options::new());
    if parts.iter().map(|part| Field::parse(part).map_or(1, |field| field.degree())).product::<u32>()
        > LARGEST_DEGREE
    {
        return;
    }

    let by_subfields = AbelianField::parse(&text).and_then(|field| field.class_group(options));
    let Ok(field) = Field::parse(&text) else { return assert!(by_subfields.is_err(), "{text}") };
    let report = match by_subfields {
        Ok(report) => report,
        Err(error) => {
            return assert!(
                error.kind() == ErrorKind::Argument || error.to_string().contains("Grunwald"),
                "{text}: {error}"
            );
        }
    };
    assert_eq!(orders(&report.certificate().verify().unwrap()), orders(&report), "{text}");
    if report.log_discriminant > LARGEST_LOG {
        return;
    }

    let (direct, bare) =
        (field.units(options).unwrap(), AbelianField::from(field).class_group(options).unwrap());
    let units = direct.units.as_ref().unwrap();
    for report in [report, bare] {
        assert_eq!(
            (orders(&report), &report.discriminant),
            (orders(&direct), &direct.discriminant),
            "{text}"
        );
        let found = report.subfields.unwrap();
        let quotient = found.regulator.parse::<f64>().unwrap() / units.regulator.parse::<f64>().unwrap();
        assert!(
            found.roots_of_unity == u64::from(units.roots_of_unity) && (quotient - 1.0).abs() < 1e-14,
            "{text}"
        );
    }
}
