//! Makes closing a window wait for the end of its thread.
//!
//! On X11 a window has a thread of its own, which the window library often fails to join. The host
//! would go on to destroy the parent window, unload this code or exit, while that thread is still
//! taking down OpenGL.

use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

const HAS_OWN_THREAD: bool = cfg!(target_os = "linux");
/// A stuck graphics driver must not hang the host.
const PATIENCE: Duration = Duration::from_secs(5);

thread_local! {
    static LIFE: Cell<Option<Life>> = const { Cell::new(None) };
}

/// Lasts as long as the thread that it is tied to.
pub(super) struct Life {
    _sender: Sender<()>,
}

/// Dropping it waits for the end of its [`Life`].
pub(super) struct Ending(Receiver<()>);

pub(super) fn pair() -> (Life, Ending) {
    let (_sender, receiver) = mpsc::channel();
    (Life { _sender }, Ending(receiver))
}

impl Life {
    pub fn tie_to_this_thread(self) {
        if HAS_OWN_THREAD {
            LIFE.set(Some(self));
        }
    }
}

impl Drop for Ending {
    fn drop(&mut self) {
        if HAS_OWN_THREAD {
            self.0.recv_timeout(PATIENCE).ok();
        }
    }
}
