//! The one request for the page in a browser, whose worker hears of the progress.

use std::ffi::c_char;
use std::ops::ControlFlow;

use classbound::Progress;
use classbound::request::{answer_watched, forecast};

use crate::{c_string, text};

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// It only reads the label, which is UTF-8 of that length.
    safe fn progress(label: *const u8, length: usize, reached: f64, expected: f64);
}

/// Room for a request of so many bytes, and its NUL. [`classbound_page_answer`] frees it.
#[unsafe(no_mangle)]
pub extern "C" fn classbound_page_room(length: usize) -> *mut c_char {
    c_string(&" ".repeat(length)).into_raw()
}

/// As `classbound_answer`, or else only the forecast of its time.
///
/// # Safety
/// `request` comes from [`classbound_page_room`], holds no NUL before its end, and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn classbound_page_answer(request: *mut c_char, foretells: bool) -> *mut c_char {
    let work = if foretells { forecast } else { answer_watched };
    let watcher = |Progress { reached, expected, phase, .. }: Progress| {
        progress(phase.label().as_ptr(), phase.label().len(), reached as f64, expected as f64);
        ControlFlow::Continue(())
    };
    // SAFETY: the caller vouches for the string.
    let answer = work(unsafe { text(request) }.unwrap_or_default(), Some(&watcher));
    // SAFETY: `into_raw` made it, and its length has not changed.
    unsafe { crate::classbound_free_text(request) };
    c_string(&answer).into_raw()
}
