//! The editor's `IPlugView`, on X11 and Win32.

use super::{RunLoop, ask, check, lend, size_of};
use crate::backend::window_handle;
use anyhow::{Context, Result};
use vst3::ComPtr;
use vst3::Steinberg::{
    IPlugView, IPlugViewContentScaleSupport, IPlugViewContentScaleSupportTrait, IPlugViewTrait,
    ViewRect, kPlatformTypeHWND, kPlatformTypeX11EmbedWindowID,
};

/// A view whose calls can be made one by one. Dropping it releases it, and does no more.
pub struct View {
    pub(super) view: ComPtr<IPlugView>,
    pub(super) run_loop: RunLoop,
}

impl View {
    /// Gives it the host's frame, or takes that away.
    pub fn set_frame(&self, has_frame: bool) -> Result<()> {
        let frame = if has_frame { lend(&self.run_loop.frame) } else { std::ptr::null_mut() };
        // SAFETY: the frame outlives this reference to the view.
        check(unsafe { self.view.setFrame(frame) }, "setFrame")
    }

    /// Says how many pixels make a point.
    pub fn set_scale(&self, scale: f64) -> Result<()> {
        let view = self.view.cast::<IPlugViewContentScaleSupport>().context("it does not scale")?;
        // SAFETY: the view is alive.
        check(unsafe { view.setContentScaleFactor(scale as f32) }, "setContentScaleFactor")
    }

    /// Puts it into a window, given as to [`crate::Plugin::open_editor`].
    ///
    /// # Safety
    /// The window must exist until the view is removed or released.
    pub unsafe fn attach(&self, window: u32) -> Result<()> {
        let kind = if cfg!(windows) { kPlatformTypeHWND } else { kPlatformTypeX11EmbedWindowID };
        // SAFETY: the caller keeps the window.
        unsafe {
            check(self.view.isPlatformTypeSupported(kind), "isPlatformTypeSupported")?;
            check(self.view.attached(window_handle(window), kind), "attached")
        }
    }

    /// Takes it out of its window.
    pub fn remove(&self) -> Result<()> {
        // SAFETY: the view is alive.
        check(unsafe { self.view.removed() }, "removed")
    }

    /// Its width and height in pixels.
    pub fn size(&self) -> Result<(u32, u32)> {
        // SAFETY: the view is alive, and the answer is four numbers.
        unsafe { ask(|it| self.view.getSize(it)) }.map(size_of).context("the editor has no size")
    }

    pub(super) fn resize(&self, width: u32, height: u32) -> Result<()> {
        let mut rect =
            ViewRect { left: 0, top: 0, right: width.try_into()?, bottom: height.try_into()? };
        // SAFETY: the view is alive, and the rectangle outlives the calls.
        unsafe {
            self.view.checkSizeConstraint(&mut rect);
            check(self.view.onSize(&mut rect), "onSize")
        }
    }
}
