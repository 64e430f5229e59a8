//! The signatures and constants of the first two releases. This is frozen: when it stops compiling, mend the library.

use std::ffi::{c_char, c_int, c_void};

use classbound_c::*;

type Text = *const c_char;
type Out = *mut *mut Outcome;

const _: unsafe extern "C" fn(Text, Text, u32, Out) -> c_int = classbound_from_text;
const _: unsafe extern "C" fn(*const i64, usize, Text, u32, Out) -> c_int = classbound_from_coefficients;
const _: unsafe extern "C" fn(u32, u32, Text, CountIdeals, *mut c_void, Text, u32, Out) -> c_int =
    classbound_from_splitting;
const _: [extern "C" fn(Option<&Outcome>) -> Text; 3] =
    [classbound_message, classbound_json, classbound_certificate];
const _: unsafe extern "C" fn(*mut Outcome) = classbound_free;

const _: unsafe extern "C" fn(Text, u32, Out) -> c_int = classbound_class_group;
const _: extern "C" fn(Option<&Outcome>) -> Text = classbound_class_number;
const _: extern "C" fn(Option<&Outcome>, usize) -> Text = classbound_cyclic_order;
const _: () = assert!(CLASSBOUND_UNCONDITIONAL == 4);

#[test]
fn statuses_and_flags_keep_their_values() {
    let refusals = [
        CLASSBOUND_SYNTAX,
        CLASSBOUND_NOT_A_FIELD,
        CLASSBOUND_REDUCIBLE,
        CLASSBOUND_LIMIT,
        CLASSBOUND_ARGUMENT,
    ];
    assert_eq!(
        (CLASSBOUND_OK, refusals, CLASSBOUND_CANCELLED, CLASSBOUND_INTERNAL),
        (0, [1, 2, 3, 4, 5], 6, 7)
    );
    assert_eq!((CLASSBOUND_SQUARES, CLASSBOUND_ASSUME_IRREDUCIBLE), (1, 2));
    assert_eq!((classbound_bound(None), classbound_ideals(None)), (u64::MAX, -1));
}
