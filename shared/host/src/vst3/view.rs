//! The editor's `IPlugView`, on X11 and Win32.

use super::{Instance, RunLoop, ask, check, lend};
use crate::backend::Editor;
use crate::editor::window_handle;
use anyhow::{Context, Result};
use vst3::ComPtr;
use vst3::Steinberg::Vst::{IEditControllerTrait, ViewType};
use vst3::Steinberg::{
    IPlugView, IPlugViewContentScaleSupport, IPlugViewContentScaleSupportTrait, IPlugViewTrait,
    ViewRect, kPlatformTypeHWND, kPlatformTypeX11EmbedWindowID,
};

/// A view whose calls can be made one by one. Dropping it releases it, and does no more.
pub struct View {
    view: ComPtr<IPlugView>,
    run_loop: RunLoop,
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

    fn resize(&self, width: u32, height: u32) -> Result<()> {
        let mut rect =
            ViewRect { left: 0, top: 0, right: width.try_into()?, bottom: height.try_into()? };
        // SAFETY: the view is alive, and the rectangle outlives the calls.
        unsafe {
            self.view.checkSizeConstraint(&mut rect);
            check(self.view.onSize(&mut rect), "onSize")
        }
    }
}

pub(super) fn size_of(rect: ViewRect) -> (u32, u32) {
    (rect.right.abs_diff(rect.left), rect.bottom.abs_diff(rect.top))
}

impl Instance {
    /// A new view, with no frame and no window.
    pub fn create_view(&mut self) -> Result<View> {
        // SAFETY: the controller is initialised, and answers with null or an owned reference.
        let view = unsafe { ComPtr::from_raw(self.controller.createView(ViewType::kEditor)) };
        Ok(View { view: view.context("the plugin has no editor")?, run_loop: self.run_loop() })
    }

    /// Hands over the open editor's view, which the plugin will then not close.
    pub fn take_view(&mut self) -> Option<View> {
        self.view.take()
    }

    /// The run loop of all its views.
    pub fn run_loop(&self) -> RunLoop {
        self.run_loop.clone()
    }

    fn open_view(&self) -> Result<&View> {
        self.view.as_ref().context("the editor is not open")
    }
}

impl Editor for Instance {
    unsafe fn open_editor(&mut self, window: u32, scale: f64) -> Result<()> {
        let view = self.create_view()?;
        view.set_frame(true)?;
        // A view may decline a scale, as all do on macOS.
        _ = view.set_scale(scale);
        // SAFETY: the caller keeps the window.
        unsafe { view.attach(window) }?;
        self.view = Some(view);
        Ok(())
    }

    fn editor_size(&mut self) -> Result<(u32, u32)> {
        self.open_view()?.size()
    }

    fn resize_editor(&mut self, width: u32, height: u32) -> Result<()> {
        self.open_view()?.resize(width, height)
    }

    fn close_editor(&mut self) -> Result<()> {
        self.view.take().map_or(Ok(()), |view| view.remove().and(view.set_frame(false)))
    }

    fn idle(&mut self) -> bool {
        self.run_loop.serve();
        false
    }
}
