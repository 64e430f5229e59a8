//! The class group from subfields, against the direct search.

use classbound::{ErrorKind, Field, GaloisField, Options, Report};

use crate::{Source, is_rare};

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

/// Most have degree 4, and take some milliseconds.
fn text(source: &mut Source<'_>, is_large: bool) -> String {
    let (count, size) = if is_large { (source.within(1, 4), source.pick(&[8, 20, 300])) } else { (2, 40) };
    let integer = |source: &mut Source<'_>| source.within(0, 2 * size) as i64 - size as i64;
    if count == 1 {
        return format!("nfsplitting(x^3 + ({})*x + ({}))", integer(source), integer(source));
    }
    let part = |_| match source.within(0, 3) {
        3 if is_large => source.pick(&CYCLIC).into(),
        _ => format!("x^2 + ({})", integer(source)),
    };
    let parts: Vec<String> = (0..count).map(part).collect();
    let mut degree = 1;
    let fits = |part: &&str| {
        degree *= Field::parse(part).map_or(1, |field| field.degree());
        degree <= LARGEST_DEGREE
    };
    format!("NumberField([{}])", Vec::from_iter(parts.iter().map(String::as_str).take_while(fits)).join(", "))
}

fn agrees_with_the_direct_search(report: Report, field: &Field, text: &str) {
    let direct = field.units(&Options::new()).unwrap();
    assert_eq!((orders(&report), &report.discriminant), (orders(&direct), &direct.discriminant), "{text}");
    let (found, units) = (report.subfields.unwrap(), direct.units.unwrap());
    let quotient = found.regulator.parse::<f64>().unwrap() / units.regulator.parse::<f64>().unwrap();
    assert!((quotient - 1.0).abs() < 1e-14, "{text}");
    assert_eq!(found.roots_of_unity, u64::from(units.roots_of_unity), "{text}");
}

/// A Galois field is refused only if it is cyclic. Its certificate verifies, and the direct search gives the same discriminant,
/// group, roots of unity and regulator. That holds for its bare polynomial too.
pub fn subfields(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let text = text(&mut source, is_rare(bytes, 128));
    let Ok(field) = Field::parse(&text) else {
        return assert!(
            GaloisField::parse(&text).and_then(|field| field.class_group(&Options::new())).is_err(),
            "{text}"
        );
    };
    let galois =
        if source.any() { GaloisField::from(field.clone()) } else { GaloisField::parse(&text).unwrap() };

    let report = match galois.class_group(&Options::new()) {
        Ok(report) => report,
        Err(error) => {
            let has_cause = |kind, cause| error.kind() == kind && error.to_string().contains(cause);
            // Of these fields, a cyclic one has a degree that 4 does not divide, or the degree 12.
            let is_cyclic = has_cause(ErrorKind::Argument, "is cyclic")
                && (!field.degree().is_multiple_of(4) || field.degree() == 12);
            return assert!(is_cyclic || has_cause(ErrorKind::Limit, "Grunwald"), "{text}: {error}");
        }
    };
    if report.log_discriminant > LARGEST_LOG || source.any() {
        assert_eq!(orders(&report.certificate().verify().unwrap()), orders(&report), "{text}");
    } else {
        agrees_with_the_direct_search(report, &field, &text);
    }
}
