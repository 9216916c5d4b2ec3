//! The editor, embedded in a CLAP host's window.

use super::super::editor::{Editor, Size, Window, parent_window};
use super::host::Host;
use super::plugin::{Plugin, with};
use super::{answer, c_str};
use clap_sys::ext::gui::*;
use clap_sys::plugin::clap_plugin;
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods, dpi};
use std::error::Error;
use std::ffi::{CStr, c_char};
use std::sync::Arc;

const API: &CStr = if cfg!(windows) {
    CLAP_WINDOW_API_WIN32
} else if cfg!(target_os = "macos") {
    CLAP_WINDOW_API_COCOA
} else {
    CLAP_WINDOW_API_X11
};

pub(super) static GUI: clap_plugin_gui = clap_plugin_gui {
    is_api_supported: Some(is_api_supported),
    get_preferred_api: Some(get_preferred_api),
    create: Some(create),
    destroy: Some(destroy),
    set_scale: Some(set_scale),
    get_size: Some(get_size),
    can_resize: Some(can_resize),
    get_resize_hints: Some(get_resize_hints),
    adjust_size: Some(adjust_size),
    set_size: Some(set_size),
    set_parent: Some(set_parent),
    set_transient: Some(set_transient),
    suggest_title: Some(suggest_title),
    show: Some(show),
    hide: Some(hide),
};

struct Callbacks(Arc<Host>);

impl HostCallbacks for Callbacks {
    fn request_resize(&mut self, size: dpi::Size, scale: f64) -> Result<(), Box<dyn Error>> {
        let Size { width, height } = Size::from_size(size, scale);
        if self.0.request_resize(width, height) {
            Ok(())
        } else {
            Err("the host refuses the size".into())
        }
    }

    fn destroyed(&mut self) {
        self.0.window_was_lost();
    }
}

impl HostMainThreadCaller for Callbacks {
    fn call_main_thread(&mut self) {
        self.0.request_callback();
    }
}

/// # Safety
/// As for [`with`].
unsafe fn with_editor<T: Default>(
    plugin: *const clap_plugin,
    work: impl FnOnce(&Editor) -> T,
) -> T {
    // SAFETY: as the caller promises.
    unsafe { with(plugin, |plugin| plugin.editor.as_ref().map(work).unwrap_or_default()) }
}

/// # Safety
/// As for [`with`].
unsafe fn with_window(plugin: *const clap_plugin, work: impl FnOnce(&dyn Window) -> bool) -> bool {
    // SAFETY: as the caller promises.
    unsafe { with_editor(plugin, |editor| editor.window().is_some_and(|window| work(&*window))) }
}

unsafe extern "C" fn is_api_supported(
    _: *const clap_plugin,
    api: *const c_char,
    is_floating: bool,
) -> bool {
    // SAFETY: the host passes a name.
    !is_floating && unsafe { c_str(api) } == Some(API)
}

unsafe extern "C" fn get_preferred_api(
    _: *const clap_plugin,
    api: *mut *const c_char,
    is_floating: *mut bool,
) -> bool {
    // SAFETY: the host passes room for the answers.
    unsafe { answer(api, Some(API.as_ptr())) && answer(is_floating, Some(false)) }
}

unsafe extern "C" fn create(
    plugin: *const clap_plugin,
    api: *const c_char,
    is_floating: bool,
) -> bool {
    let open = |plugin: &Plugin| {
        let callbacks = || Box::new(Callbacks(plugin.host.clone()));
        let host = HostMethods { callbacks: callbacks(), main_thread_caller: callbacks() };
        plugin.editor.as_ref().is_some_and(|editor| editor.open(None, host))
    };
    // SAFETY: the host passes our plugin, and a name.
    unsafe { is_api_supported(plugin, api, is_floating) && with(plugin, open) }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host passes our plugin.
    unsafe {
        with(plugin, |plugin| plugin.edits.menu.set_offered(false));
        with_editor(plugin, Editor::close);
    }
}

unsafe extern "C" fn set_scale(plugin: *const clap_plugin, scale: f64) -> bool {
    // SAFETY: the host passes our plugin.
    unsafe { with_editor(plugin, |editor| editor.set_scale(scale)) }
}

unsafe extern "C" fn get_size(
    plugin: *const clap_plugin,
    width: *mut u32,
    height: *mut u32,
) -> bool {
    // SAFETY: the host passes our plugin, and room for the answers.
    unsafe {
        let size = with_editor(plugin, |editor| Some(editor.size()));
        answer(width, size.map(|size| size.width)) && answer(height, size.map(|size| size.height))
    }
}

unsafe extern "C" fn can_resize(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes our plugin.
    unsafe { with_editor(plugin, |editor| editor.resize_hint().can_resize) }
}

unsafe extern "C" fn get_resize_hints(
    plugin: *const clap_plugin,
    place: *mut clap_gui_resize_hints,
) -> bool {
    let hints = |editor: &Editor| {
        Some(editor.resize_hint()).filter(|hint| hint.can_resize).map(|hint| {
            clap_gui_resize_hints {
                can_resize_horizontally: hint.can_resize_horizontally,
                can_resize_vertically: hint.can_resize_vertically,
                preserve_aspect_ratio: hint.preserve_aspect_ratio,
                aspect_ratio_width: hint.aspect_ratio_width,
                aspect_ratio_height: hint.aspect_ratio_height,
            }
        })
    };
    // SAFETY: the host passes our plugin, and room for the answer.
    unsafe { answer(place, with_editor(plugin, hints)) }
}

unsafe extern "C" fn adjust_size(
    plugin: *const clap_plugin,
    width: *mut u32,
    height: *mut u32,
) -> bool {
    // SAFETY: the host passes our plugin, and a size that may be changed.
    unsafe {
        let wanted =
            width.as_ref().zip(height.as_ref()).map(|(&width, &height)| Size { width, height });
        let size = with_editor(plugin, |editor| editor.nearest_size(wanted?));
        answer(width, size.map(|size| size.width)) && answer(height, size.map(|size| size.height))
    }
}

unsafe extern "C" fn set_size(plugin: *const clap_plugin, width: u32, height: u32) -> bool {
    // SAFETY: the host passes our plugin.
    unsafe { with_window(plugin, |window| window.set_size(Size { width, height })) }
}

unsafe extern "C" fn set_parent(plugin: *const clap_plugin, parent: *const clap_window) -> bool {
    // SAFETY: the host passes our plugin and its window. Every kind of handle is as wide as a pointer.
    unsafe {
        let parent = parent.as_ref().filter(|parent| c_str(parent.api) == Some(API));
        let parent = parent.and_then(|parent| parent_window(parent.specific.ptr));
        let is_set =
            parent.is_some_and(|parent| with_window(plugin, |window| window.set_parent(parent)));
        with(plugin, |it| it.edits.menu.set_offered(is_set && it.host.can_pop_up_menu()));
        is_set
    }
}

/// This and the title are for floating windows.
extern "C" fn set_transient(_: *const clap_plugin, _: *const clap_window) -> bool {
    false
}

extern "C" fn suggest_title(_: *const clap_plugin, _: *const c_char) {}

unsafe extern "C" fn show(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes our plugin.
    unsafe { with_window(plugin, |window| window.set_visible(true)) }
}

unsafe extern "C" fn hide(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host passes our plugin.
    unsafe {
        // A hidden window never hears that the button has come up.
        with(plugin, |plugin| plugin.remote.lift_key());
        with_window(plugin, |window| window.set_visible(false))
    }
}
