//! Shows egui's output in a window, through OpenGL.

use std::sync::Arc;

use egui::{Context, CursorIcon, FullOutput};
use egui_glow::{Painter, glow};
use nice_plug_egui::baseview::gl::GlContext;
use nice_plug_egui::baseview::{HandlerError, MouseCursor, WindowContext};

use crate::theme;

/// What it holds on the graphics card goes with the window's context. Deleting it first would need
/// the window, which the host may have destroyed.
pub(super) struct Canvas {
    gl: GlContext,
    painter: Painter,
}

impl Canvas {
    pub fn new(window: &WindowContext) -> Result<Self, HandlerError> {
        let gl = window.gl_context().ok_or(HandlerError::from_boxed("no OpenGL".into()))?;
        // SAFETY: this is the window's thread, and its context is current while it is used.
        let painter = unsafe {
            gl.make_current()?;
            let calls = glow::Context::from_loader_function_cstr(|name| gl.get_proc_address(name));
            let painter = Painter::new(Arc::new(calls), "", None, true);
            gl.make_not_current()?;
            painter?
        };
        Ok(Self { gl, painter })
    }

    pub fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    pub fn paint(
        &mut self,
        ctx: &Context,
        output: &mut FullOutput,
        pixels: [u32; 2],
    ) -> Result<(), HandlerError> {
        let FullOutput { shapes, textures_delta, pixels_per_point, .. } = output;
        let meshes = ctx.tessellate(std::mem::take(shapes), *pixels_per_point);
        // SAFETY: this is the window's thread.
        unsafe { self.gl.make_current() }.inspect_err(|_| textures_delta.clear())?;
        self.painter.clear(pixels, theme::BACKGROUND.to_normalized_gamma_f32());
        self.painter.paint_and_update_textures(pixels, *pixels_per_point, &meshes, textures_delta);
        let swapped = self.gl.swap_buffers();
        // SAFETY: as above.
        unsafe { self.gl.make_not_current() }?;
        Ok(swapped?)
    }
}

/// Only the shapes that editors and egui's own widgets use.
pub(super) fn cursor(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::PointingHand | CursorIcon::Grab => MouseCursor::Hand,
        CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::Crosshair => MouseCursor::Crosshair,
        CursorIcon::Cell => MouseCursor::Cell,
        CursorIcon::Help => MouseCursor::Help,
        CursorIcon::Move | CursorIcon::AllScroll => MouseCursor::Move,
        CursorIcon::NotAllowed | CursorIcon::NoDrop => MouseCursor::NotAllowed,
        CursorIcon::ResizeHorizontal | CursorIcon::ResizeEast | CursorIcon::ResizeWest => {
            MouseCursor::EwResize
        }
        CursorIcon::ResizeVertical => MouseCursor::NsResize,
        CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}
