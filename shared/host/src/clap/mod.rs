//! The CLAP side of the host.

mod callbacks;
mod discovery;
mod editor;
mod events;
mod extras;
mod instance;
mod menu;
mod renderer;

pub(crate) use discovery::discover;
pub use discovery::{Discovery, FoundPreset, Location};
pub use extras::{MenuEntry, RemotePage};
pub use instance::Instance;

use std::ffi::{CStr, c_char};

/// # Safety
/// The pointer is null or leads to a C string.
unsafe fn text_at(pointer: *const c_char) -> Option<String> {
    // SAFETY: as the caller promises.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into_owned())
}
