//! The C interface of classbound. `include/classbound.h` is generated from this file.
//!
//! Each way in returns a status and hands back a result, which holds a message if the status is not zero.
//!
//! ```
//! use classbound_c::*;
//!
//! let mut result = std::ptr::null_mut();
//! // SAFETY: the strings are literals, and the result is freed once, after its last use.
//! unsafe {
//!     assert_eq!(classbound_from_text(c"x^2 + 5".as_ptr(), c"minkowski".as_ptr(), 0, &mut result), CLASSBOUND_OK);
//!     assert_eq!(classbound_bound(result.as_ref()), 2);
//!     classbound_free(result);
//! }
//! ```
#![allow(unsafe_code, reason = "C passes raw pointers, and needs unmangled names")]

mod arithmetic;
/// cbindgen:ignore
#[cfg(target_arch = "wasm32")]
mod page;
mod request;

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use classbound::{
    Arithmetic, Bound, Error, ErrorKind, Field, FieldOptions, Integer, Options, Report, Subgroup,
    bound_from_splitting,
};

pub use arithmetic::*;
pub use request::*;

/// Success.
pub const CLASSBOUND_OK: c_int = 0;
/// The text could not be read.
pub const CLASSBOUND_SYNTAX: c_int = 1;
/// The text does not define a number field over Q.
pub const CLASSBOUND_NOT_A_FIELD: c_int = 2;
/// The polynomial has a factor.
pub const CLASSBOUND_REDUCIBLE: c_int = 3;
/// The input is past a documented limit.
pub const CLASSBOUND_LIMIT: c_int = 4;
/// An argument is null or has a wrong value.
pub const CLASSBOUND_ARGUMENT: c_int = 5;
/// The callback stopped the run.
pub const CLASSBOUND_CANCELLED: c_int = 6;
/// A self-check failed. This is a bug.
pub const CLASSBOUND_INTERNAL: c_int = 7;

/// A flag: generate only a subgroup that contains all squares.
pub const CLASSBOUND_SQUARES: u32 = 1;
/// A flag: skip the proof of irreducibility.
pub const CLASSBOUND_ASSUME_IRREDUCIBLE: u32 = 2;
/// A flag: do without GRH. The method "best" then stands for "least".
pub const CLASSBOUND_UNCONDITIONAL: u32 = 4;

/// A bound, or the reason that there is none. Its strings live until `classbound_free`.
#[derive(Default)]
pub struct Outcome {
    bound: Option<Bound>,
    message: CString,
    json: CString,
    certificate: CString,
    class_number: CString,
    cyclic_orders: Vec<CString>,
    further: arithmetic::Further,
    /// Kept for `classbound_log`.
    arithmetic: Option<Mutex<Arithmetic>>,
}

/// Gives the number of prime ideals of norm `prime`^`residue_degree`, or a negative number to stop the run.
pub type CountIdeals =
    Option<unsafe extern "C" fn(prime: u64, residue_degree: u32, context: *mut c_void) -> i32>;

fn argument(message: &str) -> Error {
    Error::new(ErrorKind::Argument, message)
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// # Safety
/// `pointer` is null, or a NUL-terminated string that outlives the result.
unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a str, Error> {
    if pointer.is_null() {
        return Err(argument("a string is null"));
    }
    // SAFETY: it is not null, and the caller vouches for the rest.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| argument("a string is not UTF-8"))
}

/// Reads the options, runs `work` with no panic escaping, and stores the outcome.
///
/// # Safety
/// `method` is null or a string, and `result` is null or writable.
unsafe fn answer(
    method: *const c_char,
    flags: u32,
    result: *mut *mut Outcome,
    work: impl FnOnce(&FieldOptions, &Options<'_>) -> Result<Outcome, Error>,
) -> c_int {
    if result.is_null() {
        return CLASSBOUND_ARGUMENT;
    }
    let attempt = || {
        if flags > CLASSBOUND_SQUARES | CLASSBOUND_ASSUME_IRREDUCIBLE | CLASSBOUND_UNCONDITIONAL {
            return Err(argument("there is an unknown flag"));
        }
        // SAFETY: the caller vouches for the string.
        let method = if method.is_null() { "best" } else { unsafe { text(method) }? };
        let subgroup = if flags & CLASSBOUND_SQUARES == 0 { Subgroup::ClassGroup } else { Subgroup::Squares };
        let known = FieldOptions::new().assume_irreducible(flags & CLASSBOUND_ASSUME_IRREDUCIBLE != 0);
        let options = Options::new().method(method.parse()?).subgroup(subgroup);
        work(&known, &options.unconditional(flags & CLASSBOUND_UNCONDITIONAL != 0))
    };
    let panicked = |_| Err(Error::new(ErrorKind::Internal, "the library panicked; please report this input"));
    let (status, outcome) = match catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(panicked) {
        Ok(outcome) => (CLASSBOUND_OK, outcome),
        Err(error) => {
            (status_of(&error), Outcome { message: c_string(&error.to_string()), ..Outcome::default() })
        }
    };
    // SAFETY: it is not null, and the caller vouches that it is writable.
    unsafe { result.write(Box::into_raw(Box::new(outcome))) };
    status
}

fn status_of(error: &Error) -> c_int {
    match error.kind() {
        ErrorKind::Syntax => CLASSBOUND_SYNTAX,
        ErrorKind::NotAField => CLASSBOUND_NOT_A_FIELD,
        ErrorKind::Reducible => CLASSBOUND_REDUCIBLE,
        ErrorKind::Limit => CLASSBOUND_LIMIT,
        ErrorKind::Argument => CLASSBOUND_ARGUMENT,
        ErrorKind::Cancelled => CLASSBOUND_CANCELLED,
        _ => CLASSBOUND_INTERNAL,
    }
}

impl Outcome {
    fn of(report: Report) -> Self {
        let (group, decimal) =
            (report.bound.class_group.as_ref(), |number: &Integer| c_string(&number.to_string()));
        Self {
            message: CString::default(),
            json: c_string(&report.to_json()),
            certificate: c_string(&report.certificate().to_json()),
            class_number: group.map(|group| decimal(&group.class_number)).unwrap_or_default(),
            cyclic_orders: group.iter().flat_map(|group| &group.cyclic_orders).map(decimal).collect(),
            further: arithmetic::Further::of(&report),
            arithmetic: None,
            bound: Some(report.bound),
        }
    }
}

/// The bound for a field written as the command takes it, such as "x^3 - 2".
///
/// `method` is a name such as "t2plus", or NULL for "best". `*result` is set whatever the status, and must be freed.
///
/// # Safety
/// Strings are NUL-terminated, and `result` is writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_from_text(
    field: *const c_char,
    method: *const c_char,
    flags: u32,
    result: *mut *mut Outcome,
) -> c_int {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        answer(method, flags, result, |known, options| {
            Field::parse_with(text(field)?, known)?.bound(options).map(Outcome::of)
        })
    }
}

/// The class group of a field, with its least bound. The JSON has a generator of each cyclic factor.
///
/// # Safety
/// As for `classbound_from_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_class_group(
    field: *const c_char,
    flags: u32,
    result: *mut *mut Outcome,
) -> c_int {
    // SAFETY: the caller vouches for each pointer.
    unsafe {
        answer(std::ptr::null(), flags, result, |known, options| {
            Outcome::keeping(Field::parse_with(text(field)?, known)?.arithmetic(options)?)
        })
    }
}

/// The bound for the polynomial with these coefficients, constant term first. Longer ones go as text: "[5, 0, 1]".
///
/// # Safety
/// `coefficients` points to `count` integers. The rest is as for `classbound_from_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_from_coefficients(
    coefficients: *const i64,
    count: usize,
    method: *const c_char,
    flags: u32,
    result: *mut *mut Outcome,
) -> c_int {
    let work = |known: &FieldOptions, options: &Options<'_>| {
        if coefficients.is_null() {
            return Err(argument("the coefficients are null"));
        }
        // SAFETY: it is not null, and the caller vouches for the length.
        let coefficients = unsafe { std::slice::from_raw_parts(coefficients, count) };
        Field::from_coefficients(coefficients.iter().copied(), known)?.bound(options).map(Outcome::of)
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe { answer(method, flags, result, work) }
}

/// The bound for a field whose primes the caller can split. It is only as true as the caller's data.
///
/// `discriminant` is the field's, or a multiple, in decimal. `count` is called on this thread, once for each
/// prime power in increasing order. The result has no certificate.
///
/// # Safety
/// `count` may be called with `context`, and returns normally. The rest is as for `classbound_from_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_from_splitting(
    degree: u32,
    real_places: u32,
    discriminant: *const c_char,
    count: CountIdeals,
    context: *mut c_void,
    method: *const c_char,
    flags: u32,
    result: *mut *mut Outcome,
) -> c_int {
    let work = |_: &FieldOptions, options: &Options<'_>| {
        let count = count.ok_or_else(|| argument("the callback is null"))?;
        let ask = |prime, residue_degree| {
            // SAFETY: the caller vouches for the callback and its context.
            let answer = unsafe { count(prime, residue_degree, context) };
            u32::try_from(answer)
                .map_err(|_| Error::new(ErrorKind::Cancelled, "the callback stopped the run"))
        };
        // SAFETY: the caller vouches for the string.
        let bound = bound_from_splitting(
            degree,
            real_places,
            &unsafe { text(discriminant) }?.parse()?,
            ask,
            options,
        )?;
        let json = c_string(&serde_json::to_string(&bound).unwrap_or_default());
        Ok(Outcome { bound: Some(bound), json, ..Outcome::default() })
    };
    // SAFETY: the caller vouches for each pointer.
    unsafe { answer(method, flags, result, work) }
}

/// T. After an error, and for a Minkowski bound that does not fit, it is UINT64_MAX: never too small.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_bound(result: Option<&Outcome>) -> u64 {
    result.and_then(|result| result.bound.as_ref()?.value.to_u64()).unwrap_or(u64::MAX)
}

/// The number of prime ideals of norm at most T, or -1 if they were not counted.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_ideals(result: Option<&Outcome>) -> i64 {
    result.and_then(|result| result.bound.as_ref()?.ideals?.try_into().ok()).unwrap_or(-1)
}

/// The class number in decimal; empty unless the class group was found.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_class_number(result: Option<&Outcome>) -> *const c_char {
    result.map_or(c"", |result| &result.class_number).as_ptr()
}

/// The order of a cyclic factor in decimal, counted from 0 for the largest; NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_cyclic_order(result: Option<&Outcome>, index: usize) -> *const c_char {
    result.and_then(|result| result.cyclic_orders.get(index)).map_or(std::ptr::null(), |order| order.as_ptr())
}

/// Why there is no bound; empty after a success.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_message(result: Option<&Outcome>) -> *const c_char {
    result.map_or(c"the result is null", |result| &result.message).as_ptr()
}

/// The whole result, as `classbound bound --json` prints it; empty after an error.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_json(result: Option<&Outcome>) -> *const c_char {
    result.map_or(c"", |result| &result.json).as_ptr()
}

/// The certificate; empty if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_certificate(result: Option<&Outcome>) -> *const c_char {
    result.map_or(c"", |result| &result.certificate).as_ptr()
}

/// Frees a result. NULL is allowed.
///
/// # Safety
/// `result` came from this library, and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_free(result: *mut Outcome) {
    if !result.is_null() {
        // SAFETY: `answer` made it with `Box::into_raw`, and the caller gives it up.
        drop(unsafe { Box::from_raw(result) });
    }
}

#[cfg(test)]
mod tests {
    use std::ptr::{null, null_mut};

    use super::*;

    #[test]
    fn panics_null_pointers_and_unknown_flags_become_statuses() {
        let mut results = [null_mut(); 4];
        // SAFETY: every pointer is null, a literal or a local, and each result is freed once.
        unsafe {
            assert_eq!(answer(null(), 0, &mut results[0], |_, _| panic!("on purpose")), CLASSBOUND_INTERNAL);
            assert_eq!(classbound_from_text(null(), null(), 0, &mut results[1]), CLASSBOUND_ARGUMENT);
            assert_eq!(
                classbound_from_text(c"x^2+1".as_ptr(), null(), 8, &mut results[2]),
                CLASSBOUND_ARGUMENT
            );
            assert_eq!(
                classbound_from_coefficients(null(), 3, null(), 0, &mut results[3]),
                CLASSBOUND_ARGUMENT
            );
            assert_eq!(classbound_from_text(c"x^2+1".as_ptr(), null(), 0, null_mut()), CLASSBOUND_ARGUMENT);
            for result in results {
                assert_eq!(classbound_bound(result.as_ref()), u64::MAX);
                assert!(!CStr::from_ptr(classbound_message(result.as_ref())).is_empty());
                classbound_free(result);
            }
        }
    }
}
