//! The numbers and polynomials that have names. Coefficients start with the constant term.

use classbound_arith::cyclotomic::{Cyclotomic, totient};
use classbound_arith::periods::{index_of_powers, period_polynomial};
use classbound_arith::{Error, ErrorKind, MAX_DEGREE, integer};
use dashu_base::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};

use classbound_arith::sparse::{Meter, check_size};

const MAX_PRIME_BITS: usize = 8192;
/// The factorial of the next number has more than 2²⁴ bits.
const LARGEST_FACTORIAL: u64 = 913_846;

/// The least prime that is at least `start`.
pub(crate) fn next_prime(start: IBig, meter: &mut Meter<'_>) -> Result<UBig, Error> {
    let start = UBig::try_from(start).unwrap_or_default();
    // A search costs the fourth power of the length. One text may spend two of the longest.
    meter.prime_searches += (start.bit_len().max(400) as f64 / MAX_PRIME_BITS as f64).powi(4);
    if start.bit_len() > MAX_PRIME_BITS || meter.prime_searches > 2.0 {
        return Err(Error::limit(format!(
            "nextprime is limited to {MAX_PRIME_BITS} bits, and to two such searches in one field"
        )));
    }
    meter.charge(1e6)?;
    integer::next_prime(start, meter.watch)
}

pub(crate) fn factorial(count: &IBig, meter: &mut Meter<'_>) -> Result<UBig, Error> {
    fn product(after: u64, through: u64) -> UBig {
        let middle = after.midpoint(through);
        if through - after < 16 {
            (after + 1..=through).map(UBig::from).product()
        } else {
            product(after, middle) * product(middle, through)
        }
    }
    if *count < IBig::ZERO {
        return Err(Error::new(ErrorKind::Syntax, "a negative number has no factorial"));
    }
    let count = u64::try_from(count).ok().filter(|&count| count <= LARGEST_FACTORIAL);
    let count = count.ok_or_else(|| Error::limit("the factorial is above the limit of 2^24 bits"))?;
    meter.charge(count as f64 * 1e3)?;
    Ok(product(0, count))
}

fn positive(number: &IBig) -> Result<u64, Error> {
    if *number < IBig::ONE {
        return Err(Error::new(ErrorKind::Syntax, "an order or a degree must be positive"));
    }
    Ok(u64::try_from(number).unwrap_or(u64::MAX))
}

/// The minimal polynomial of ζₘ, or of ζₘ + 1/ζₘ.
pub(crate) fn cyclotomic(order: &IBig, real: bool, meter: &mut Meter<'_>) -> Result<Vec<IBig>, Error> {
    let field = Cyclotomic::new(positive(order)?, real);
    let field =
        field.ok_or_else(|| Error::limit(format!("the degree is above the limit of {MAX_DEGREE}")))?;
    meter.charge(field.degree() as f64 * if real { 30.0 * field.degree() as f64 } else { 300.0 })?;
    Ok(match field.order {
        // 2·cos(2π/m) is 2 or −2.
        1 | 2 if real => vec![IBig::from(4 * field.order as i64 - 6), IBig::ONE],
        _ => field.coefficients(),
    })
}

/// A polynomial for the subfield of Q(ζₘ) of this degree, if there is exactly one.
pub(crate) fn subcyclotomic(order: &IBig, degree: &IBig, meter: &mut Meter<'_>) -> Result<Vec<IBig>, Error> {
    let (order, degree) = (positive(order)?, positive(degree)?);
    check_size(degree as usize, 0.0)?;
    let (m, d) = (order as f64, degree as f64);
    meter.charge(300.0 * m + (m + d * d) * d * m.log2() / 4.0)?;
    if index_of_powers(order, degree) != degree {
        let count = if totient(order).is_multiple_of(degree) { "several subfields" } else { "no subfield" };
        let message = format!("the cyclotomic field of order {order} has {count} of degree {degree}");
        return Err(Error::new(ErrorKind::NotAField, message));
    }
    Ok(period_polynomial(order, degree))
}

/// The monic polynomial of the quadratic order of this discriminant.
pub(crate) fn quadratic_order(discriminant: &IBig) -> Result<Vec<IBig>, Error> {
    let residue = IBig::from(discriminant.rem_euclid(IBig::from(4)));
    if residue > IBig::ONE {
        let message = "a discriminant is 0 or 1 modulo 4; for the field of the square root of d, write QuadraticField(d)";
        return Err(Error::new(ErrorKind::NotAField, message));
    }
    Ok(vec![(&residue - discriminant) / 4, -residue, IBig::ONE])
}

/// Decimal digits as a number.
pub(crate) fn decimal(digits: &str) -> Result<UBig, Error> {
    if digits.trim_start_matches('0').len() > classbound_arith::polynomial::MAX_BITS / 1000 * 302 {
        return Err(Error::limit("the number is above the limit of 2^24 bits"));
    }
    digits.parse().map_err(|_| Error::new(ErrorKind::Syntax, "unreadable number"))
}
