//! The one request, from JSON to JSON. New features reach C through it alone.

use std::ffi::{CString, c_char};
use std::panic::catch_unwind;

use crate::{c_string, text};

const UNREADABLE: &str = r#"{"error":{"kind":"argument","message":"the request is null, or not UTF-8"}}"#;
const PANICKED: &str =
    r#"{"error":{"kind":"internal","message":"the library panicked; please report this input"}}"#;

/// Does the work of a command. The request is a JSON object with `command`, its input, and its options by their long names.
///
/// The answer is what `--json` prints, or an object with the key `error`. It is never null. Free it with `classbound_free_text`.
///
/// # Safety
/// `request` is null or a NUL-terminated string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_answer(request: *const c_char) -> *mut c_char {
    // SAFETY: the caller vouches for the string.
    let answer = match unsafe { text(request) } {
        Ok(request) => catch_unwind(|| classbound::answer(request)).unwrap_or_else(|_| PANICKED.into()),
        Err(_) => UNREADABLE.into(),
    };
    c_string(&answer).into_raw()
}

/// Frees an answer.
///
/// # Safety
/// `answer` is null, or comes unchanged from `classbound_answer` and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_free_text(answer: *mut c_char) {
    if !answer.is_null() {
        // SAFETY: the caller vouches that `into_raw` made it.
        drop(unsafe { CString::from_raw(answer) });
    }
}
