//! An instance's editor, which is a view that the host keeps.

use super::{Instance, RunLoop, View};
use crate::backend::Editor;
use anyhow::{Context, Result};
use vst3::ComPtr;
use vst3::Steinberg::Vst::{IEditControllerTrait, ViewType};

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
