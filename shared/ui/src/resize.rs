//! The window's sizes, and its requests to change its own.

use std::collections::VecDeque;

use egui::{
    Context, CursorIcon, Rect, Role, Sense, Stroke, Ui, Vec2, ViewportCommand, WidgetInfo, vec2,
};

use crate::theme;

/// The smallest window, in points.
pub const MIN_SIZE: Vec2 = vec2(1000.0, 660.0);
/// The largest window, in points.
pub const MAX_SIZE: Vec2 = vec2(1800.0, 1200.0);
/// A new plugin's window, in points.
pub const DEFAULT_SIZE: Vec2 = vec2(1100.0, 740.0);

/// A host echoes each size a moment later. Requests that overtake the echoes make the window jump
/// back and forth, so each waits until the size has stood still for this long.
const SETTLE_SECONDS: f64 = 0.1;

#[derive(Default)]
pub(crate) struct Resizer {
    /// The sizes still to ask for, in order.
    pub wanted: VecDeque<Vec2>,
    /// The window's size, and the time of the last change or request.
    present: (Vec2, f64),
    /// From the pointer that drags the grip to the window's corner.
    corner_offset: Vec2,
}

impl Resizer {
    /// The corner that resizes the window, for hosts whose own frame does not.
    pub fn grip(&mut self, ui: &Ui, window: Rect) {
        let corner = Rect::from_min_max(window.max - Vec2::splat(13.0), window.max);
        let response = ui.interact(corner, ui.scope_id().with("grip"), Sense::DRAG);
        let response = response.on_hover_cursor(CursorIcon::ResizeNwSe);
        response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, "Window size"));
        let ink = if response.hovered() { theme::TEXT } else { theme::FAINT };
        for reach in [6.0, 10.0] {
            let ends = [window.max - vec2(reach, 2.0), window.max - vec2(2.0, reach)];
            ui.painter().line_segment(ends, Stroke::new(1.0, ink));
        }
        if let Some(pointer) = response.interact_pointer_pos() {
            if response.drag_started() {
                self.corner_offset = ui.ctx().content_rect().max - pointer;
            }
            let size = (pointer.to_vec2() + self.corner_offset).clamp(MIN_SIZE, MAX_SIZE);
            self.wanted = [size].into();
        }
    }

    /// Sends the next request if it is due.
    pub fn ask(&mut self, ctx: &Context) {
        let (size, now) = (ctx.content_rect().size(), ctx.input(|input| input.time));
        if size != self.present.0 {
            self.present = (size, now);
        }
        let differs =
            |wanted: Vec2| (wanted - size).abs().max_elem() * ctx.pixels_per_point() > 0.5;
        if now - self.present.1 >= SETTLE_SECONDS
            && let Some(wanted) = self.wanted.pop_front().filter(|&wanted| differs(wanted))
        {
            ctx.send_viewport_cmd(ViewportCommand::InnerSize(wanted));
            self.present.1 = now;
        }
        if !self.wanted.is_empty() {
            ctx.request_repaint_after_secs(SETTLE_SECONDS as f32);
        }
    }
}
