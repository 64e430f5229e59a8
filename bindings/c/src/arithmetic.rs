//! The narrow class group, the units, the class of an ideal, and a rank.

use std::ffi::{CString, c_char, c_int};
use std::ptr::null;
use std::sync::Mutex;

use classbound::{Arithmetic, Error, Field, FieldOptions, Integer, Options, Power, Report};

use crate::{Outcome, answer, argument, c_string, text};

/// The strings that the accessors here give.
#[derive(Default)]
pub(crate) struct Further {
    narrow_orders: Vec<CString>,
    roots_of_unity: u32,
    root_of_unity: CString,
    regulator: CString,
    exponents: Vec<CString>,
    is_principal: bool,
    rank: Option<u64>,
    /// The units, or the generator of an ideal. Each factor is an element and its exponent.
    products: Vec<Vec<[CString; 2]>>,
}

fn decimals(numbers: &[Integer]) -> Vec<CString> {
    numbers.iter().map(|number| c_string(&number.to_string())).collect()
}

fn factors(product: &[Power]) -> Vec<[CString; 2]> {
    product.iter().map(|power| [c_string(&power.element), c_string(&power.exponent.to_string())]).collect()
}

impl Further {
    pub fn of(report: &Report) -> Self {
        let narrow_orders =
            report.narrow.as_ref().map_or(Vec::new(), |narrow| decimals(&narrow.cyclic_orders));
        let Some(units) = &report.units else {
            return Self {
                narrow_orders,
                rank: report.rank.as_ref().map(|rank| rank.rank),
                ..Self::default()
            };
        };
        Self {
            narrow_orders,
            roots_of_unity: units.roots_of_unity,
            root_of_unity: c_string(&units.root_of_unity),
            regulator: c_string(&units.regulator),
            products: units.fundamental.iter().map(|product| factors(product)).collect(),
            ..Self::default()
        }
    }
}

impl Outcome {
    pub(crate) fn keeping(arithmetic: Arithmetic) -> Result<Self, Error> {
        let outcome = Self::of(arithmetic.report()?);
        Ok(Self { arithmetic: Some(Mutex::new(arithmetic)), ..outcome })
    }
}

fn with_narrow_group(field: &str, known: &FieldOptions, options: &Options<'_>) -> Result<Arithmetic, Error> {
    let mut arithmetic = Field::parse_with(field, &known.clone().narrow(true))?.arithmetic(options)?;
    arithmetic.narrow_class_group(options)?;
    Ok(arithmetic)
}

/// The class group and the narrow class group of a field.
///
/// # Safety
/// As for `classbound_from_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_narrow_class_group(
    field: *const c_char,
    flags: u32,
    result: *mut *mut Outcome,
) -> c_int {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        answer(null(), flags, result, |known, options| {
            Outcome::keeping(with_narrow_group(text(field)?, known, options)?)
        })
    }
}

/// Both groups, the roots of unity, fundamental units, and the regulator to so many significant digits.
///
/// # Safety
/// As for `classbound_from_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_units(
    field: *const c_char,
    digits: u32,
    flags: u32,
    result: *mut *mut Outcome,
) -> c_int {
    let work = |known: &FieldOptions, options: &Options<'_>| {
        // SAFETY: the caller vouches for the string.
        let mut arithmetic = with_narrow_group(unsafe { text(field) }?, known, options)?;
        arithmetic.units(&options.digits(digits))?;
        Outcome::keeping(arithmetic)
    };
    // SAFETY: the caller vouches for `result`.
    unsafe { answer(null(), flags, result, work) }
}

/// The class of an ideal such as "(41, x + 3)", on the cyclic generators in the JSON of `group`. No new search is needed.
///
/// `group` is a result of `classbound_class_group`, `classbound_narrow_class_group` or `classbound_units`. Unless `with_generator`
/// is 0, product 0 of the result generates the ideal divided by those powers of the generators.
/// The JSON of the result is that one logarithm.
///
/// # Safety
/// As for `classbound_from_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_log(
    group: Option<&Outcome>,
    ideal: *const c_char,
    with_generator: c_int,
    result: *mut *mut Outcome,
) -> c_int {
    let work = |_: &FieldOptions, options: &Options<'_>| {
        let kept = group.and_then(|group| group.arithmetic.as_ref()?.lock().ok());
        let mut arithmetic = kept.ok_or_else(|| argument("the result holds no class group"))?;
        let ask = if with_generator == 0 { Arithmetic::log } else { Arithmetic::log_with_generator };
        // SAFETY: the caller vouches for the string.
        let log = ask(&mut arithmetic, unsafe { text(ideal) }?, options)?;

        let products = log.generator.iter().map(|product| factors(product)).collect();
        let further = Further {
            exponents: decimals(&log.exponents),
            is_principal: log.principal,
            products,
            ..Further::default()
        };
        Ok(Outcome { json: c_string(&log.to_json()), further, ..Outcome::default() })
    };
    // SAFETY: the caller vouches for `result`.
    unsafe { answer(null(), 0, result, work) }
}

/// The rank of the class group at a prime, beside the bound that its proof starts from.
///
/// # Safety
/// As for `classbound_from_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_rank_at(
    field: *const c_char,
    prime: u64,
    flags: u32,
    result: *mut *mut Outcome,
) -> c_int {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        answer(null(), flags, result, |known, options| {
            Ok(Outcome::of(Field::parse_with(text(field)?, known)?.rank(prime, options)?))
        })
    }
}

/// The rank that `classbound_rank_at` has proved; -1 after any other call.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_rank(result: Option<&Outcome>) -> i64 {
    result.and_then(|result| result.further.rank).map_or(-1, |rank| rank as i64)
}

fn pointer(string: Option<&CString>) -> *const c_char {
    string.map_or(null(), |string| string.as_ptr())
}

/// The order of a cyclic factor of the narrow class group in decimal, counted from 0 for the largest; NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_narrow_order(result: Option<&Outcome>, index: usize) -> *const c_char {
    pointer(result.and_then(|result| result.further.narrow_orders.get(index)))
}

/// The number of roots of unity; 0 unless the units were found.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_roots_of_unity(result: Option<&Outcome>) -> u32 {
    result.map_or(0, |result| result.further.roots_of_unity)
}

/// A root of unity of that order, as a polynomial in x; empty unless the units were found.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_root_of_unity(result: Option<&Outcome>) -> *const c_char {
    result.map_or(c"", |result| &result.further.root_of_unity).as_ptr()
}

/// The regulator in decimal; empty unless the units were found.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_regulator(result: Option<&Outcome>) -> *const c_char {
    result.map_or(c"", |result| &result.further.regulator).as_ptr()
}

/// How many products the result has: the unit rank after `classbound_units`, or 1 for the generator of an ideal.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_products(result: Option<&Outcome>) -> usize {
    result.map_or(0, |result| result.further.products.len())
}

/// A factor of a product, as a polynomial in x. Both count from 0; NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_factor(result: Option<&Outcome>, product: usize, index: usize) -> *const c_char {
    pointer(result.and_then(|result| Some(&result.further.products.get(product)?.get(index)?[0])))
}

/// The exponent of that factor in decimal; NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_factor_exponent(
    result: Option<&Outcome>,
    product: usize,
    index: usize,
) -> *const c_char {
    pointer(result.and_then(|result| Some(&result.further.products.get(product)?.get(index)?[1])))
}

/// After `classbound_log`, the exponent of a cyclic generator in decimal; NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_log_exponent(result: Option<&Outcome>, index: usize) -> *const c_char {
    pointer(result.and_then(|result| result.further.exponents.get(index)))
}

/// 1 if `classbound_log` has proved the ideal principal, and 0 otherwise.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_is_principal(result: Option<&Outcome>) -> c_int {
    result.is_some_and(|result| result.further.is_principal).into()
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;
    use std::ptr::null_mut;

    use super::*;
    use crate::{CLASSBOUND_ARGUMENT, CLASSBOUND_OK, classbound_free};

    #[test]
    fn one_result_gives_the_units_and_further_logarithms() {
        let mut results = [null_mut(); 3];
        // SAFETY: every pointer is a literal or a live result, and each result is freed once.
        unsafe {
            assert_eq!(classbound_units(c"x^2 - 79".as_ptr(), 5, 0, &mut results[0]), CLASSBOUND_OK);
            let units = results[0].as_ref();
            assert_eq!(CStr::from_ptr(classbound_regulator(units)), c"5.0751");
            assert_eq!(CStr::from_ptr(classbound_narrow_order(units, 0)), c"6");
            assert!(classbound_products(units) == 1 && classbound_factor(units, 0, 1).is_null());

            assert_eq!(classbound_log(units, c"(x + 9)".as_ptr(), 1, &mut results[1]), CLASSBOUND_OK);
            let log = results[1].as_ref();
            assert!(classbound_is_principal(log) == 1 && !classbound_factor(log, 0, 0).is_null());
            assert_eq!(classbound_log(log, c"(2)".as_ptr(), 0, &mut results[2]), CLASSBOUND_ARGUMENT);
            results.into_iter().for_each(|result| classbound_free(result));
        }
    }
}
