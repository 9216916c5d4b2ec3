//! A plugin's editor, embedded in an X11 or a Win32 window.

use crate::Plugin;
use anyhow::Result;

impl Plugin {
    /// Opens the editor inside a window. Call [`Self::idle`] often while it is open.
    ///
    /// `window` is an X11 ID, or on Windows an `HWND`, of which only 32 bits ever count.
    ///
    /// # Safety
    /// The window must exist until the editor is closed.
    pub unsafe fn open_editor(&mut self, window: u32, scale: f64) -> Result<()> {
        // SAFETY: the caller keeps the window.
        unsafe { self.instance.open_editor(window, scale) }
    }

    /// The open editor's width and height in pixels.
    pub fn editor_size(&mut self) -> Result<(u32, u32)> {
        self.instance.editor_size()
    }

    /// Gives the open editor the nearest size that it accepts.
    pub fn resize_editor(&mut self, width: u32, height: u32) -> Result<()> {
        self.instance.resize_editor(width, height)
    }

    /// Offers a menu on parameters to editors that open from now on. Its loop serves the plugin,
    /// as a real one does, and with `closes_editor` also closes the editor.
    #[doc(hidden)]
    pub fn offer_menu(&mut self, closes_editor: bool) {
        self.clap().inspect(|clap| clap.offer_menu(closes_editor));
        self.vst3().inspect(|vst3| vst3.offer_menu(closes_editor));
    }

    /// Closes the open editor.
    pub fn close_editor(&mut self) -> Result<()> {
        self.instance.close_editor()
    }

    /// Lets the plugin do the work that it has queued for the main thread.
    /// On Windows that includes the messages of all this thread's windows.
    pub fn idle(&mut self) {
        #[cfg(windows)]
        dispatch_messages();
        if self.instance.idle() {
            // This fails while another thread renders, whose next block will do as well.
            _ = self.flush(&[]);
        }
    }
}

#[cfg(windows)]
fn dispatch_messages() {
    use std::time::{Duration, Instant};
    use windows_sys::Win32::UI::WindowsAndMessaging::{
        DispatchMessageW, MSG, PM_REMOVE, PeekMessageW, TranslateMessage,
    };
    /// An editor that paints slowly never lets the queue run empty.
    const LONGEST_TURN: Duration = Duration::from_millis(20);

    let (start, mut message) = (Instant::now(), MSG::default());
    // SAFETY: the message outlives the calls, and is passed on as the system filled it.
    unsafe {
        while start.elapsed() < LONGEST_TURN
            && PeekMessageW(&mut message, std::ptr::null_mut(), 0, 0, PM_REMOVE) != 0
        {
            TranslateMessage(&message);
            DispatchMessageW(&message);
        }
    }
}
