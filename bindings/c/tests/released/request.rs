//! The signatures of the fourth release. This is frozen: when it stops compiling, mend the library.

use std::ffi::{CStr, c_char};

use classbound_c::*;

const _: unsafe extern "C" fn(*const c_char) -> *mut c_char = classbound_answer;
const _: unsafe extern "C" fn(*mut c_char) = classbound_free_text;

#[test]
#[allow(unsafe_code, reason = "it calls the C interface")]
fn a_request_about_a_modulus() {
    let request = cr#"{"command": "classgroup", "field": "x^2 - 2", "modulus": 14, "real_places": "all"}"#;
    // SAFETY: the request is a literal, and the answer is freed once, after its last use.
    unsafe {
        let answer = classbound_answer(request.as_ptr());
        assert!(CStr::from_ptr(answer).to_string_lossy().contains(r#""class_group":["6","2","2"]"#));
        classbound_free_text(answer);
    }
}
