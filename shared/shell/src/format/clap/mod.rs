//! CLAP, on the specification's own structures.
//!
//! Every `extern "C"` function here is called by a host that keeps to the specification: its
//! pointers are null or valid for the call, and `plugin` is one that [`lifecycle::create`] made.

mod discovery;
mod edits;
pub mod entry;
mod events;
mod gui;
mod host;
mod lifecycle;
mod menu;
mod note_ends;
mod params;
mod plugin;
mod ports;
mod scale;
mod state;

use std::ffi::{CStr, CString, c_char};

/// # Safety
/// `text` is null, or ends with a zero and outlives the result.
unsafe fn c_str<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: as the caller promises.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

/// A user's text may hold a zero, which C would take for its end.
fn c_string(text: impl ToString) -> CString {
    CString::new(text.to_string().replace('\0', " ")).unwrap_or_default()
}

/// Gives the host an answer, if there is one, and says whether there was.
///
/// # Safety
/// `place` is null, or may be written to.
unsafe fn answer<T>(place: *mut T, value: Option<T>) -> bool {
    // SAFETY: as the caller promises.
    value.filter(|_| !place.is_null()).map(|value| unsafe { place.write(value) }).is_some()
}

/// A text in one of the specification's arrays.
fn text_array<const N: usize>(text: &str) -> [c_char; N] {
    let mut array = [0; N];
    super::write_text(&mut array, text);
    array
}
