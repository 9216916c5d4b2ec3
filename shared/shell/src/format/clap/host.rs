//! What a plugin may ask of its CLAP host. Each method names the thread that it is for.

use super::super::host_menu::MenuRequest;
use clap_sys::ext::context_menu::{
    CLAP_CONTEXT_MENU_TARGET_KIND_PARAM, CLAP_EXT_CONTEXT_MENU, CLAP_EXT_CONTEXT_MENU_COMPAT,
    clap_context_menu_target, clap_host_context_menu,
};
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_host_latency};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, CLAP_PARAM_RESCAN_VALUES, clap_host_params};
use clap_sys::ext::preset_load::{
    CLAP_EXT_PRESET_LOAD, CLAP_EXT_PRESET_LOAD_COMPAT, clap_host_preset_load,
};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::host::clap_host;
use std::ffi::CStr;
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering};

pub(super) struct Host {
    /// Null once the plugin has been destroyed.
    raw: AtomicPtr<clap_host>,
    extensions: OnceLock<Extensions>,
}

struct Extensions {
    gui: Option<clap_host_gui>,
    latency: Option<clap_host_latency>,
    menu: Option<clap_host_context_menu>,
    params: Option<clap_host_params>,
    preset_load: Option<clap_host_preset_load>,
    state: Option<clap_host_state>,
    tail: Option<clap_host_tail>,
}

/// Where a host finds a preset: the kind of place, a path, and a key within it.
pub(super) type PresetPlace<'a> = (u32, Option<&'a CStr>, Option<&'a CStr>);

/// Calls a function of an extension, if the host has both.
macro_rules! call {
    ($host:ident.$extension:ident.$function:ident($($argument:expr),*)) => {
        $host.raw().zip($host.extensions.get().and_then(|all| all.$extension?.$function))
            // SAFETY: the host gave this function, and is alive.
            .map(|(raw, function)| unsafe { function(raw, $($argument),*) })
    };
}

impl Host {
    /// # Safety
    /// The host stays valid until [`Self::forget`].
    pub unsafe fn new(raw: *const clap_host) -> Self {
        Self { raw: raw.cast_mut().into(), extensions: OnceLock::new() }
    }

    fn raw(&self) -> Option<&clap_host> {
        // SAFETY: it is valid until it is forgotten.
        unsafe { self.raw.load(Ordering::Acquire).as_ref() }
    }

    pub fn forget(&self) {
        self.raw.store(null_mut(), Ordering::Release);
    }

    /// Main thread, and not before `init`.
    pub fn find_extensions(&self) {
        // SAFETY: each ID stands for the structure that it is read as.
        self.extensions.get_or_init(|| unsafe {
            Extensions {
                gui: self.extension(CLAP_EXT_GUI),
                latency: self.extension(CLAP_EXT_LATENCY),
                menu: (self.extension(CLAP_EXT_CONTEXT_MENU))
                    .or_else(|| self.extension(CLAP_EXT_CONTEXT_MENU_COMPAT)),
                params: self.extension(CLAP_EXT_PARAMS),
                preset_load: (self.extension(CLAP_EXT_PRESET_LOAD))
                    .or_else(|| self.extension(CLAP_EXT_PRESET_LOAD_COMPAT)),
                state: self.extension(CLAP_EXT_STATE),
                tail: self.extension(CLAP_EXT_TAIL),
            }
        });
    }

    /// # Safety
    /// `id` stands for a `T`.
    unsafe fn extension<T: Copy>(&self, id: &CStr) -> Option<T> {
        let raw = self.raw()?;
        // SAFETY: the host is alive, and answers with null or a `T`.
        unsafe { raw.get_extension?(raw, id.as_ptr()).cast::<T>().as_ref().copied() }
    }

    /// Any thread.
    pub fn request_callback(&self) {
        if let Some((raw, request)) = self.raw().and_then(|raw| Some((raw, raw.request_callback?)))
        {
            // SAFETY: the host gave this function, and is alive.
            unsafe { request(raw) };
        }
    }

    /// Any thread but the audio thread.
    pub fn request_flush(&self) {
        call!(self.params.request_flush());
    }

    /// Main thread.
    pub fn rescan_values(&self) {
        call!(self.params.rescan(CLAP_PARAM_RESCAN_VALUES));
    }

    /// Main thread.
    pub fn mark_dirty(&self) {
        call!(self.state.mark_dirty());
    }

    /// Main thread, during activation.
    pub fn latency_changed(&self) {
        call!(self.latency.changed());
    }

    /// Audio thread.
    pub fn tail_changed(&self) {
        call!(self.tail.changed());
    }

    /// Any thread. Says whether the host agrees.
    pub fn request_resize(&self, width: u32, height: u32) -> bool {
        call!(self.gui.request_resize(width, height)).unwrap_or(false)
    }

    /// Any thread.
    pub fn window_was_lost(&self) {
        call!(self.gui.closed(true));
    }

    /// Main thread, once the window has its parent.
    pub fn can_pop_up_menu(&self) -> bool {
        call!(self.menu.can_popup()).unwrap_or(false)
    }

    /// Main thread. The screen's index is only for floating windows.
    pub fn pop_up_menu(&self, MenuRequest { number, at: [x, y] }: MenuRequest) {
        let target =
            clap_context_menu_target { kind: CLAP_CONTEXT_MENU_TARGET_KIND_PARAM, id: number };
        call!(self.menu.popup(&target, 0, x, y));
    }

    /// Main thread.
    pub fn report_preset(&self, (kind, location, key): PresetPlace, error: Option<&CStr>) {
        let [location, key] = [location, key].map(|text| text.map_or(null(), CStr::as_ptr));
        match error.map(CStr::as_ptr) {
            Some(message) => call!(self.preset_load.on_error(kind, location, key, 0, message)),
            None => call!(self.preset_load.loaded(kind, location, key)),
        };
    }
}
