//! When the system maps the pages of a long buffer.
//!
//! It maps zeroed memory only at its first use, which could stall a live audio thread. So such
//! buffers start with something other than zeros, at a cost of milliseconds for each instance.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_LAZY: AtomicBool = AtomicBool::new(false);

/// Spares the whole process that cost. It is for programs that never play live.
pub fn map_lazily() {
    IS_LAZY.store(true, Relaxed);
}

/// What to fill a new buffer with whose first contents are never heard.
pub(crate) fn filler<T: Default>(not_zero: T) -> T {
    if IS_LAZY.load(Relaxed) { T::default() } else { not_zero }
}
