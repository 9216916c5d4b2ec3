//! A plugin's editor, embedded in an X11 window.

use crate::Plugin;
use anyhow::Result;

impl Plugin {
    /// Opens the editor inside a window. Call [`Self::idle`] often while it is open.
    ///
    /// # Safety
    /// The window must exist until the editor is closed.
    pub unsafe fn open_editor(&mut self, x11_window: u32, scale: f64) -> Result<()> {
        // SAFETY: the caller keeps the window.
        unsafe { self.instance.open_editor(x11_window, scale) }
    }

    /// The open editor's width and height in pixels.
    pub fn editor_size(&mut self) -> Result<(u32, u32)> {
        self.instance.editor_size()
    }

    /// Gives the open editor the nearest size that it accepts.
    pub fn resize_editor(&mut self, width: u32, height: u32) -> Result<()> {
        self.instance.resize_editor(width, height)
    }

    /// Closes the open editor.
    pub fn close_editor(&mut self) -> Result<()> {
        self.instance.close_editor()
    }

    /// Lets the plugin do the work that it has queued for the main thread.
    pub fn idle(&mut self) {
        if self.instance.idle() {
            // This fails while another thread renders, whose next block will do as well.
            _ = self.flush(&[]);
        }
    }
}
