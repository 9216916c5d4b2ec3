//! The `gui` extension, on X11 and Win32.

use super::Instance;
use crate::backend::{Editor, window_handle};
use anyhow::{Context, Result};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use std::sync::atomic::Ordering;

const API: GuiApiType = if cfg!(windows) { GuiApiType::WIN32 } else { GuiApiType::X11 };

impl Editor for Instance {
    unsafe fn open_editor(&mut self, window: u32, scale: f64) -> Result<()> {
        self.create_editor()?;
        // SAFETY: the caller keeps the window.
        unsafe { self.show_editor(window, scale) }
    }

    fn editor_size(&mut self) -> Result<(u32, u32)> {
        let size = self.gui()?.get_size(&self.plugin.plugin_handle());
        size.map(|size| (size.width, size.height)).context("the editor has no size")
    }

    fn resize_editor(&mut self, width: u32, height: u32) -> Result<()> {
        let (gui, wanted) = (self.gui()?, GuiSize { width, height });
        let handle = self.plugin.plugin_handle();
        Ok(gui.set_size(&handle, gui.adjust_size(&handle, wanted).unwrap_or(wanted))?)
    }

    fn close_editor(&mut self) -> Result<()> {
        self.gui()?.destroy(&self.plugin.plugin_handle());
        Ok(())
    }

    fn idle(&mut self) -> bool {
        if self.callbacks.wants_callback.swap(false, Ordering::AcqRel) {
            self.plugin.call_on_main_thread_callback();
        }
        self.callbacks.wants_flush.swap(false, Ordering::AcqRel)
    }
}

impl Instance {
    /// Creates the editor, and gives it no window.
    pub fn create_editor(&mut self) -> Result<()> {
        let embedded = GuiConfiguration { api_type: API, is_floating: false };
        Ok(self.gui()?.create(&self.plugin.plugin_handle(), embedded)?)
    }

    /// Shows the editor that has been created, inside a window.
    ///
    /// # Safety
    /// The window must exist until the editor is closed.
    pub unsafe fn show_editor(&mut self, window: u32, scale: f64) -> Result<()> {
        let (gui, handle) = (self.gui()?, self.plugin.plugin_handle());
        gui.set_scale(&handle, scale)?;
        // SAFETY: the caller keeps the window.
        unsafe { gui.set_parent(&handle, Window::from_generic_ptr(API, window_handle(window))) }?;
        Ok(gui.show(&handle)?)
    }

    /// Hides the open editor.
    pub fn hide_editor(&mut self) -> Result<()> {
        Ok(self.gui()?.hide(&self.plugin.plugin_handle())?)
    }

    pub(crate) fn offer_menu(&self, closes_editor: bool) {
        self.callbacks.menu.offer(self.plugin.raw_instance(), closes_editor);
    }

    fn gui(&self) -> Result<PluginGui> {
        self.plugin.plugin_shared_handle().get_extension().context("the plugin has no editor")
    }
}
