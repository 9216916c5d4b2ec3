//! Wakes an open window. The audio thread cannot, since that would take a lock.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use bitloam_shell::Remote;

const POLL_INTERVAL: Duration = Duration::from_millis(16);

/// Asks for a frame when the plugin has something new to show, and at no other time.
pub(super) struct Watcher(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

impl Watcher {
    pub fn start(remote: Remote, wants_frame: Arc<AtomicBool>) -> std::io::Result<Self> {
        let (stop, stopped) = mpsc::channel();
        let thread = thread::Builder::new().name("bitloam editor".into()).spawn(move || {
            let _feed = remote.watch();
            // An MTS-ESP master tells nobody when it comes, goes or retunes.
            let look = || (remote.revision(), remote.master_tuning());
            let mut shown = look();
            while stopped.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let before = std::mem::replace(&mut shown, look());
                wants_frame.fetch_or(before != shown, Ordering::Relaxed);
            }
        })?;
        Ok(Self(Some((stop, thread))))
    }
}

impl Drop for Watcher {
    /// Waits for the thread, since the host may unload this code next.
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            thread.join().ok();
        }
    }
}
