//! A plugin's editor, embedded in an X11 window.

use crate::Plugin;
use anyhow::{Context, Result};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};

impl Plugin {
    /// Opens the editor inside a window. Call [`Self::idle`] often while it is open.
    ///
    /// # Safety
    /// The window must exist until the editor is closed.
    pub unsafe fn open_editor(&mut self, x11_window: u32, scale: f64) -> Result<()> {
        let gui = self.gui()?;
        let handle = self.instance.plugin_handle();
        gui.create(&handle, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })?;
        gui.set_scale(&handle, scale)?;
        // SAFETY: the caller keeps the window.
        unsafe { gui.set_parent(&handle, Window::from_x11_handle(x11_window.into())) }?;
        Ok(gui.show(&handle)?)
    }

    /// The open editor's width and height in pixels.
    pub fn editor_size(&mut self) -> Result<(u32, u32)> {
        let size = self.gui()?.get_size(&self.instance.plugin_handle());
        size.map(|size| (size.width, size.height)).context("the editor has no size")
    }

    /// Gives the open editor the nearest size that it accepts.
    pub fn resize_editor(&mut self, width: u32, height: u32) -> Result<()> {
        let (gui, wanted) = (self.gui()?, GuiSize { width, height });
        let handle = self.instance.plugin_handle();
        Ok(gui.set_size(&handle, gui.adjust_size(&handle, wanted).unwrap_or(wanted))?)
    }

    /// Closes the open editor.
    pub fn close_editor(&mut self) -> Result<()> {
        self.gui()?.destroy(&self.instance.plugin_handle());
        Ok(())
    }

    /// Lets the plugin do the work that it has queued for the main thread.
    pub fn idle(&mut self) {
        self.instance.call_on_main_thread_callback();
    }

    fn gui(&self) -> Result<PluginGui> {
        self.instance.plugin_shared_handle().get_extension().context("the plugin has no editor")
    }
}
