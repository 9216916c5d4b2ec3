//! Ctrl-C as an error. Leaving that way, unlike being killed, removes the drafts.

use anyhow::{Result, ensure};
use signal_hook::consts::TERM_SIGNALS;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

static HAS_COME: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let has_come = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        // A second signal kills, and so does the first where it cannot be caught.
        _ = signal_hook::flag::register_conditional_default(signal, has_come.clone());
        _ = signal_hook::flag::register(signal, has_come.clone());
    }
    has_come
});

/// Signals are caught from the first call on.
pub fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}

pub fn check() -> Result<()> {
    ensure!(!has_come(), "interrupted; nothing was written");
    Ok(())
}
