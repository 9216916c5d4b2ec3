//! The host's hold on an open window.

use std::sync::Arc;

use egui::Vec2;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, ParentWindowHandle};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::{self, Error};

use super::ending::Ending;
use super::{Shared, lock, logical, resize_hint};

/// The framework's window, which has wholly gone once this is dropped.
pub struct Window {
    pub(super) inner: baseview::Window,
    /// Dropped second.
    pub(super) _ending: Ending,
}

/// The framework's handle, but for its limits on size: on X11 those ignore the host's scale.
pub struct Handle {
    pub(super) inner: EguiEditorHandle,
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
        let suggested = lock(&self.shared.scale).suggested;
        if let Some(scale) = suggested {
            self.inner.set_fallback_scale_factor(scale, &window.inner)?;
        }
        let scale = window.inner.size().scale_factor;
        self.set_size(NativeSize::from_size(logical(self.points).into(), scale), window)
    }
}

impl EditorHandle for Handle {
    type Window = Window;
    type Error = Error;

    fn adjust_size(&self, size: NativeSize<u32>, _: &Window) -> Option<NativeSize<u32>> {
        Some(resize_hint().adjust_size(size, size, lock(&self.shared.scale).actual))
    }

    fn run_until_closed(window: Window) -> Result<(), Error> {
        EguiEditorHandle::run_until_closed(window.inner)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Result<(), Error> {
        self.inner.set_parent(parent, &window.inner)?;
        self.fit_to_parent(window)
    }

    fn show(&self, window: &Window) -> Result<(), Error> {
        self.inner.show(&window.inner)
    }

    fn hide(&self, window: &Window) -> Result<(), Error> {
        self.inner.hide(&window.inner)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Result<(), Error> {
        self.inner.set_size(size, &window.inner)
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Window) -> Result<(), Error> {
        lock(&self.shared.scale).suggested = Some(scale);
        self.inner.set_fallback_scale_factor(scale, &window.inner)
    }

    fn host_main_thread_callback(&self, window: &Window) {
        self.inner.host_main_thread_callback(&window.inner);
    }

    // The watcher sees changes to parameters.
    fn param_value_changed(&self, _: &str, _: f32) {}

    fn param_modulation_changed(&self, _: &str, _: f32) {}

    fn state_changed(&self) {
        self.inner.state_changed();
    }
}
