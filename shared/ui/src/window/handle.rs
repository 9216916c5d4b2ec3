//! The host's hold on an open window.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use egui::Vec2;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, ParentWindowHandle};
use nice_plug_egui::baseview::{self, Error};

use super::Shared;
use super::ending::Ending;

/// The library's window, which has wholly gone once this is dropped.
pub struct Window {
    pub(super) inner: baseview::Window,
    /// Dropped second.
    pub(super) _ending: Ending,
}

/// What the host does to a window.
pub struct Handle {
    pub(super) shared: Arc<Shared>,
    /// The size that the window opens with.
    pub(super) points: Vec2,
}

impl Handle {
    /// On Windows the window library sizes a new window by its parent's screen. In a host that
    /// scales windows itself, it then forgets the host's scale, or applies it a second time.
    pub(super) fn fit_to_parent(&self, window: &Window) -> Result<(), Error> {
        if !cfg!(windows) {
            return Ok(());
        }
        let geometry = &self.shared.geometry;
        if let Some(scale) = geometry.suggested_scale() {
            window.inner.suggest_fallback_scale_factor(scale)?;
        }
        let scale = window.inner.size().scale_factor;
        self.set_size(NativeSize::from_size(geometry.zoomed(self.points), scale), window)
    }
}

impl EditorHandle for Handle {
    type Window = Window;
    type Error = Error;

    fn adjust_size(&self, size: NativeSize<u32>, _: &Window) -> Option<NativeSize<u32>> {
        Some(self.shared.geometry.nearest_size(size))
    }

    fn run_until_closed(window: Window) -> Result<(), Error> {
        window.inner.run_until_closed()
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Result<(), Error> {
        window.inner.set_parent(&parent)?;
        self.fit_to_parent(window)
    }

    fn show(&self, window: &Window) -> Result<(), Error> {
        window.inner.show().inspect(|()| self.state_changed())
    }

    fn hide(&self, window: &Window) -> Result<(), Error> {
        window.inner.hide()
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Result<(), Error> {
        window.inner.resize(size)
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Window) -> Result<(), Error> {
        self.shared.geometry.suggest_scale(scale);
        window.inner.suggest_fallback_scale_factor(scale)
    }

    fn host_main_thread_callback(&self, window: &Window) {
        window.inner.host_main_thread_callback();
    }

    // The watcher sees changes to parameters.
    fn param_value_changed(&self, _: &str, _: f32) {}

    fn param_modulation_changed(&self, _: &str, _: f32) {}

    fn state_changed(&self) {
        self.shared.wants_frame.store(true, Relaxed);
    }
}
