//! The signatures of the third release. This is frozen: when it stops compiling, mend the library.

use std::ffi::{CStr, c_char, c_int};

use classbound_c::*;

type Text = *const c_char;
type Out = *mut *mut Outcome;

const _: unsafe extern "C" fn(Text, u32, Out) -> c_int = classbound_narrow_class_group;
const _: unsafe extern "C" fn(Text, u32, u32, Out) -> c_int = classbound_units;
const _: unsafe extern "C" fn(Option<&Outcome>, Text, c_int, Out) -> c_int = classbound_log;
const _: unsafe extern "C" fn(Text, u64, u32, Out) -> c_int = classbound_rank_at;
const _: [extern "C" fn(Option<&Outcome>, usize) -> Text; 2] =
    [classbound_narrow_order, classbound_log_exponent];
const _: [extern "C" fn(Option<&Outcome>) -> Text; 2] = [classbound_root_of_unity, classbound_regulator];
const _: [extern "C" fn(Option<&Outcome>, usize, usize) -> Text; 2] =
    [classbound_factor, classbound_factor_exponent];
const _: extern "C" fn(Option<&Outcome>) -> i64 = classbound_rank;
const _: extern "C" fn(Option<&Outcome>) -> u32 = classbound_roots_of_unity;
const _: extern "C" fn(Option<&Outcome>) -> usize = classbound_products;
const _: extern "C" fn(Option<&Outcome>) -> c_int = classbound_is_principal;

#[test]
#[allow(unsafe_code, reason = "it calls the C interface")]
fn units_and_a_logarithm() {
    let (mut units, mut log) = (std::ptr::null_mut(), std::ptr::null_mut());
    // SAFETY: the strings are literals, and each result is freed once, after its last use.
    unsafe {
        assert_eq!(classbound_units(c"x^2 - 79".as_ptr(), 5, 0, &mut units), CLASSBOUND_OK);
        assert_eq!(CStr::from_ptr(classbound_regulator(units.as_ref())), c"5.0751");
        assert_eq!(classbound_log(units.as_ref(), c"(3, x + 1)".as_ptr(), 1, &mut log), CLASSBOUND_OK);
        assert_eq!(classbound_is_principal(log.as_ref()), 0);
        classbound_free(log);
        classbound_free(units);
    }
}
