//! The checker of units, on powers of true fundamental units.

use classbound::{Certificate, ErrorKind, Field, Options};
use serde_json::Value;

use crate::{Source, is_rare};

/// Any small field has units that verify. Raised to a power, one of them does so exactly if the power is ±1.
pub fn units(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let sizes: &[u64] = if is_rare(bytes, 16) { &[3000, 60, 9, 4] } else { &[200, 6] };
    let degree = source.within(2, 1 + sizes.len() as u64) as usize;
    let size = sizes[degree - 2];
    let mut coefficients: Vec<i64> =
        (0..degree).map(|_| source.within(0, 2 * size) as i64 - size as i64).collect();
    coefficients.push(source.within(1, 3) as i64);
    let Ok(field) = Field::from_coefficients(coefficients, &Default::default()) else { return };
    let options = &Options::new().unconditional(source.any()).digits(40);
    let report = field.units(options).unwrap();

    if is_rare(bytes, 5) {
        let mut arithmetic = report.certificate().arithmetic(options).unwrap();
        let element = format!("(x + {})/{}", source.within(1, 1 << 40) << 13, source.within(1, 99));
        return assert!(arithmetic.log_with_generator(&element, options).unwrap().principal);
    }

    let mut certificate: Value = serde_json::from_str(&report.certificate().to_json()).unwrap();
    let units = certificate["units"].as_array_mut().unwrap();
    if units.is_empty() {
        return;
    }
    let (place, power) =
        (source.within(0, units.len() as u64 - 1) as usize, source.within(0, 20) as i128 - 7);
    for factor in units[place].as_array_mut().unwrap() {
        factor["exponent"] =
            (factor["exponent"].as_str().unwrap().parse::<i128>().unwrap() * power).to_string().into();
    }
    // The stated regulator is made to fit, so that only saturation can refuse it.
    let regulator: f64 = certificate["regulator"].as_str().unwrap().parse().unwrap();
    certificate["regulator"] = format!("{:.6}", regulator * power.abs().max(1) as f64).into();
    match Certificate::from_json(&certificate.to_string()).unwrap().verify() {
        Ok(_) => assert_eq!(power.abs(), 1, "{certificate}"),
        Err(error) => {
            assert!(power.abs() != 1 && error.kind() == ErrorKind::Certificate, "{error}: {certificate}")
        }
    }
}
