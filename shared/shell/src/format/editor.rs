//! A plugin's editor and its one window, as both formats drive them.

use super::guard::shielded;
use super::{Blueprint, Face};

use crate::link::remote::Remote;
use crate::link::store::{Store, lock};
use crate::settings::state::Saved;
use nice_plug::context::PluginApi;
use nice_plug::context::gui::{GuiContext, GuiContextInner};
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{
    Editor as _, EditorHandle, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor,
};
use nice_plug::plugin::PluginState;
use nice_plug::prelude::ParamPtr;
use std::ffi::c_void;
use std::sync::{Arc, Mutex};

/// In pixels, or on macOS in points.
pub(super) type Size = NativeSize<u32>;

/// Hosts' scales lie well within this.
const SCALES: std::ops::RangeInclusive<f64> = 0.25..=8.0;

pub(super) trait Opener {
    fn open(
        &self,
        parent: Option<ParentWindowHandle>,
        scale: Option<f64>,
        context: GuiContext,
        host: HostMethods,
    ) -> Option<Arc<dyn Window>>;
    fn size(&self) -> Size;
    fn resize_hint(&self) -> ResizeHint;
    fn expect_scale(&self, scale: f64);
}

/// Each of these says whether it succeeded. Dropping a window closes it.
pub(super) trait Window {
    fn set_parent(&self, parent: ParentWindowHandle) -> bool;
    fn set_visible(&self, is_visible: bool) -> bool;
    fn set_size(&self, size: Size) -> bool;
    fn set_scale(&self, scale: f64) -> bool;
    fn nearest_size(&self, size: Size) -> Option<Size>;
    /// Does what the window has left for the host's main thread.
    fn serve(&self);
}

struct OpenerOf<F: Face>(F::Editor);

pub(super) fn opener<F: Face + 'static>(remote: Remote) -> Option<Box<dyn Opener>> {
    Some(Box::new(OpenerOf::<F>(F::editor(remote)?)))
}

impl<F: Face + 'static> Opener for OpenerOf<F> {
    fn open(
        &self,
        parent: Option<ParentWindowHandle>,
        scale: Option<f64>,
        context: GuiContext,
        host: HostMethods,
    ) -> Option<Arc<dyn Window>> {
        let awaits_parent = parent.is_none();
        Some(Arc::new(self.0.spawn(parent, awaits_parent, scale, context, Some(host)).ok()?))
    }

    fn size(&self) -> Size {
        self.0.size()
    }

    fn resize_hint(&self) -> ResizeHint {
        self.0.resize_hint()
    }

    fn expect_scale(&self, scale: f64) {
        F::expect_scale(&self.0, scale);
    }
}

impl<H: EditorHandle> Window for SpawnedEditor<H> {
    fn set_parent(&self, parent: ParentWindowHandle) -> bool {
        self.handle.set_parent(parent, &self.window).is_ok()
    }

    fn set_visible(&self, is_visible: bool) -> bool {
        let Self { handle, window } = self;
        if is_visible { handle.show(window) } else { handle.hide(window) }.is_ok()
    }

    fn set_size(&self, size: Size) -> bool {
        self.handle.set_size(size, &self.window).is_ok()
    }

    fn set_scale(&self, scale: f64) -> bool {
        self.handle.set_fallback_scale_factor(scale, &self.window).is_ok()
    }

    fn nearest_size(&self, size: Size) -> Option<Size> {
        self.handle.adjust_size(size, &self.window)
    }

    fn serve(&self) {
        self.handle.host_main_thread_callback(&self.window);
    }
}

pub(super) struct Editor {
    opener: Box<dyn Opener>,
    context: GuiContext,
    /// Never locked during a call, since a host answers a request to resize from within it.
    window: Mutex<Option<Arc<dyn Window>>>,
    scale: Mutex<Option<f64>>,
}

// SAFETY: both formats make every call about an editor, and end a plugin, on the main thread.
unsafe impl Send for Editor {}
// SAFETY: as above.
unsafe impl Sync for Editor {}

impl Editor {
    pub fn new(
        blueprint: Blueprint,
        remote: &Remote,
        store: Arc<Store>,
        api: PluginApi,
    ) -> Option<Self> {
        Some(Self {
            opener: (blueprint.opener)(remote.disconnected())?,
            context: GuiContext::new(Arc::new(Context { store, api })),
            window: None.into(),
            scale: None.into(),
        })
    }

    /// With no parent, the window waits for one. There is only ever one window.
    pub fn open(&self, parent: Option<ParentWindowHandle>, host: HostMethods) -> bool {
        if self.window().is_some() {
            return false;
        }
        let scale = *lock(&self.scale);
        let window = self.opener.open(parent, scale, self.context.clone(), host);
        lock(&self.window).clone_from(&window);
        window.is_some()
    }

    /// A window passes on its own thread's panic when it closes.
    pub fn close(&self) {
        let window = lock(&self.window).take();
        shielded((), || drop(window));
    }

    pub fn window(&self) -> Option<Arc<dyn Window>> {
        lock(&self.window).clone()
    }

    pub fn size(&self) -> Size {
        self.opener.size()
    }

    pub fn resize_hint(&self) -> ResizeHint {
        self.opener.resize_hint()
    }

    pub fn nearest_size(&self, size: Size) -> Option<Size> {
        let scale = lock(&self.scale).unwrap_or(1.0);
        match self.window() {
            Some(window) => window.nearest_size(size),
            None => Some(self.resize_hint().adjust_size(size, self.size(), scale)),
        }
    }

    /// It holds for the open window and for the next. macOS scales windows by itself.
    pub fn set_scale(&self, scale: f64) -> bool {
        if cfg!(target_os = "macos") || !SCALES.contains(&scale) {
            return false;
        }
        *lock(&self.scale) = Some(scale);
        match self.window() {
            Some(window) => return window.set_scale(scale),
            None => self.opener.expect_scale(scale),
        }
        true
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.close();
    }
}

/// A host's window, of this system's own kind.
pub(super) fn parent_window(handle: *mut c_void) -> Option<ParentWindowHandle> {
    let handle = std::ptr::NonNull::new(handle)?;
    Some(if cfg!(windows) {
        ParentWindowHandle::Win32Hwnd(std::num::NonZero::new(handle.addr().get() as isize)?)
    } else if cfg!(target_os = "macos") {
        ParentWindowHandle::AppKitNsView(handle)
    } else {
        ParentWindowHandle::XlibWindow(handle.addr().get() as _)
    })
}

impl Remote {
    /// A remote whose edits reach the host. It keeps the plugin alive, so only an open window may
    /// hold it.
    pub fn connected(&self, host: GuiContext) -> Self {
        self.connected_through(&host)
    }
}

/// What the framework's windows ask for. Edits go through the [`Remote`], and no editor has a
/// pointer to a parameter that it could pass here.
struct Context {
    store: Arc<Store>,
    api: PluginApi,
}

impl GuiContextInner for Context {
    fn plugin_api(&self) -> PluginApi {
        self.api
    }

    unsafe fn raw_begin_set_parameter(&self, _: ParamPtr) {}

    unsafe fn raw_set_parameter_normalized(&self, _: ParamPtr, _: f32) {}

    unsafe fn raw_end_set_parameter(&self, _: ParamPtr) {}

    fn get_state(&self) -> PluginState {
        self.store.saved(true).to_state()
    }

    fn set_state(&self, state: PluginState) {
        let loaded = Saved::from_state(self.store.info, &state).and_then(|it| self.store.load(it));
        loaded.unwrap_or_else(|error| self.store.refuse(error));
    }

    /// Neither the latency nor the ports ever change.
    fn request_restart(&self) {}
}
