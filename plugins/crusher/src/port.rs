//! How the command, which hosts the plugin in its own process, reaches the stream.
//!
//! CLAP has no port for bits. So one is left where the engines that this thread makes will find it.

use bitloam_dsp::crusher::Port;
use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};

/// In a DAW this stays off, and spares the library a destructor on the host's thread.
static IS_EVER_OFFERED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static OFFERED: RefCell<Option<Port>> = const { RefCell::new(None) };
}

/// Connects `port` to the crusher that `activate` activates.
pub fn with_port<T>(port: Option<Port>, activate: impl FnOnce() -> T) -> T {
    IS_EVER_OFFERED.store(true, Ordering::Relaxed);
    OFFERED.set(port);
    let result = activate();
    OFFERED.set(None);
    result
}

pub(crate) fn offered() -> Option<Port> {
    IS_EVER_OFFERED.load(Ordering::Relaxed).then(|| OFFERED.with_borrow(Clone::clone)).flatten()
}
