//! When a window draws, and who starts the frame.
//!
//! On X11 the window library asks the server when to draw, but only listens for the answer once the
//! window is shown. If it asks before that, it waits for ever and the editor stays blank. So it is
//! not asked until it has drawn once, and meanwhile a window that can be seen draws from its timer.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use egui::Context;

use super::lock;

/// How a frame that is wanted gets drawn.
pub(super) enum Painter {
    Library,
    Timer,
}

pub(super) struct Pace {
    wants_frame: Arc<AtomicBool>,
    /// When egui wants its next frame.
    due: Arc<Mutex<Option<Instant>>>,
    is_exposed: Cell<bool>,
    library_draws: Cell<bool>,
}

impl Pace {
    pub fn new(ctx: &Context, wants_frame: Arc<AtomicBool>) -> Self {
        let due: Arc<Mutex<Option<Instant>>> = Arc::default();
        let asked = due.clone();
        ctx.set_request_repaint_callback(move |request| {
            let mut due = lock(&asked);
            *due = Instant::now().checked_add(request.delay).into_iter().chain(*due).min();
        });
        wants_frame.store(true, Relaxed);
        let library_draws = Cell::new(!cfg!(target_os = "linux"));
        Self { wants_frame, due, is_exposed: false.into(), library_draws }
    }

    pub fn want_frame(&self) {
        self.wants_frame.store(true, Relaxed);
    }

    pub fn note_exposure(&self) {
        self.is_exposed.set(true);
        self.want_frame();
    }

    pub fn note_library_frame(&self) {
        self.library_draws.set(true);
    }

    /// A wish lasts until its frame begins, since the library drops a request now and then.
    pub fn begin_frame(&self) {
        self.wants_frame.store(false, Relaxed);
        lock(&self.due).take();
    }

    /// Who should draw now, if anyone.
    pub fn painter(&self) -> Option<Painter> {
        let is_due = lock(&self.due).is_some_and(|due| due <= Instant::now());
        match is_due || self.wants_frame.load(Relaxed) {
            true if self.library_draws.get() => Some(Painter::Library),
            true if self.is_exposed.get() => Some(Painter::Timer),
            _ => None,
        }
    }
}
