//! A menu on parameters, which shows nothing but calls the plugin while it is open.

use crate::journal::Journal;
use crate::{ParamId, Told};
use clack_extensions::context_menu::ContextMenuTarget;
use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_plugin_gui};
use clap_sys::plugin::clap_plugin;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicPtr};

#[derive(Default)]
pub(super) struct Menu {
    /// Null until the menu is offered.
    plugin: AtomicPtr<clap_plugin>,
    closes_editor: AtomicBool,
}

impl Menu {
    pub fn offer(&self, plugin: *const clap_plugin, closes_editor: bool) {
        self.plugin.store(plugin.cast_mut(), Relaxed);
        self.closes_editor.store(closes_editor, Relaxed);
    }

    pub fn is_offered(&self) -> bool {
        !self.plugin.load(Relaxed).is_null()
    }

    pub fn pop_up(&self, journal: &Journal, target: ContextMenuTarget, [x, y]: [i32; 2]) {
        if let ContextMenuTarget::Param(id) = target {
            journal.note(Told::Menu(ParamId(id.get()), x, y));
        }
        // SAFETY: the plugin is the caller, on the main thread, and the ID names this table.
        unsafe {
            let Some(plugin) = self.plugin.load(Relaxed).as_ref() else { return };
            let gui = plugin.get_extension.map(|get| get(plugin, CLAP_EXT_GUI.as_ptr()));
            let close = gui.and_then(|gui| gui.cast::<clap_plugin_gui>().as_ref()?.destroy);
            let calls = [plugin.on_main_thread, close.filter(|_| self.closes_editor.load(Relaxed))];
            calls.into_iter().flatten().for_each(|call| call(plugin));
        }
    }
}
