//! A titled display that can be touched.

use egui::{
    Align, Align2, Color32, CursorIcon, Layout, Painter, Pos2, Rect, Response, Role, Sense, Stroke,
    StrokeKind, Ui, Vec2, WidgetInfo, pos2, vec2,
};

use super::ribbon;
use crate::theme;
use crate::widgets::{dial, heading, label, region};

const BAR_HEIGHT: f32 = 30.0;
const PADDING: f32 = 10.0;

/// A display with a title bar. Places on it are *shares*: 0..1 from the left and from the bottom.
pub struct Screen {
    /// The picture's room, below the title bar.
    pub rect: Rect,
    /// Paints in that room and nowhere else.
    pub painter: Painter,
    /// Clicks and drags on the picture.
    pub response: Response,
    /// The plugin's colour.
    pub accent: Color32,
    /// What is still free of the title bar.
    bar: Rect,
    bar_painter: Painter,
}

impl Screen {
    /// Fills `frame` with an empty display. `tip` says what it shows and what touching it does.
    pub fn new(ui: &Ui, frame: Rect, title: &str, tip: &str) -> Self {
        let outline = Stroke::new(1.0, theme::LINE);
        ui.painter().rect(frame, theme::PANEL_RADIUS, theme::WELL, outline, StrokeKind::Inside);
        let inside = frame.shrink2(vec2(PADDING, 0.0)).with_max_y(frame.bottom() - PADDING);
        let (bar, rect) = inside.split_top_bottom_at_y(frame.top() + BAR_HEIGHT);
        let written = heading(ui.painter(), bar, title, theme::LABEL);
        let id = ui.scope_id().with(("screen", title));
        // On the title only: a tooltip over the picture would hide what it explains.
        ui.interact(written, id.with("title"), Sense::hover()).on_hover_text(tip);
        let response = ui.interact(rect, id, Sense::CLICK | Sense::DRAG);
        response
            .widget_info(|| WidgetInfo::labeled(Role::Canvas, true, format!("{title} display")));
        Self {
            rect,
            painter: ui.painter_at(rect),
            response,
            accent: theme::accent(ui),
            bar: bar.with_min_x(written.right() + PADDING),
            bar_painter: ui.painter().clone(),
        }
    }

    /// Adds buttons to the title bar, from the right.
    pub fn tools<R>(&mut self, ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
        let mut tools = region(ui, self.bar, Layout::right_to_left(Align::Center));
        tools.spacing_mut().interact_size.y = 20.0;
        tools.spacing_mut().button_padding.y = 2.0;
        let result = add(&mut tools);
        self.bar.max.x = tools.min_rect().left() - PADDING;
        result
    }

    /// Adds a reading or a hint to the title bar, from the right.
    pub fn note(&mut self, text: &str) {
        self.write(text, theme::FAINT);
    }

    /// Adds what a colour stands for to the title bar, from the right.
    pub fn legend(&mut self, text: &str, colour: Color32) {
        self.write(text, theme::LABEL);
        self.bar_painter.circle_filled(self.bar.right_center() + vec2(2.0, 0.0), 3.0, colour);
        self.bar.max.x -= PADDING + 2.0;
    }

    fn write(&mut self, text: &str, colour: Color32) {
        let align = Align2::RIGHT_CENTER;
        let taken = label(&self.bar_painter, self.bar, align, text, theme::small(), colour);
        self.bar.max.x = taken.left() - PADDING;
    }

    /// Writes a line in the middle, for when there is nothing to show.
    pub fn message(&self, text: &str) {
        let plate = self.painter.add(egui::Shape::Noop);
        let align = Align2::CENTER_CENTER;
        let taken = label(&self.painter, self.rect, align, text, theme::body(), theme::FAINT);
        let room = taken.expand2(vec2(12.0, 6.0));
        self.painter.set(plate, egui::Shape::rect_filled(room, theme::FIELD_RADIUS, theme::WELL));
    }

    /// The point at two shares.
    pub fn point(&self, x: f32, y: f32) -> Pos2 {
        self.rect.lerp_inside(vec2(x, 1.0 - y))
    }

    /// The shares under the pointer while it presses on the picture.
    pub fn touch(&self) -> Option<Vec2> {
        self.response.clone().on_hover_cursor(CursorIcon::Crosshair);
        self.response.interact_pointer_pos().map(|pointer| self.shares(pointer))
    }

    /// How far a drag has moved in this frame, in shares; a tenth of that with Shift.
    pub fn pull(&self) -> Option<Vec2> {
        self.response.clone().on_hover_and_drag_cursor(CursorIcon::Move);
        let moved = self.response.drag_delta() / self.rect.size() * vec2(1.0, -1.0);
        (moved != Vec2::ZERO).then(|| moved * dial::precision(&self.response))
    }

    /// A ring that says "drag me".
    pub fn handle(&self, at: Pos2) {
        let at = self.rect.shrink(8.0).clamp(at);
        let lit = self.response.hovered() || self.response.dragged();
        let ring = Stroke::new(2.0, theme::MARK.gamma_multiply(if lit { 1.0 } else { 0.8 }));
        self.painter.circle_filled(at, 8.0, theme::WELL);
        self.painter.circle_stroke(at, 4.5, ring);
    }

    /// Draws on `values` (each 0..1, left to right) with the pointer, leaving no gaps however fast
    /// it moves. Returns whether it is drawing.
    pub fn draw_on(&self, values: &mut [f32]) -> bool {
        let (Some(to), Some(pointer)) = (self.touch(), self.response.interact_pointer_pos()) else {
            return false;
        };
        let Some(last) = values.len().checked_sub(1) else { return false };
        let from = self.shares(pointer - self.response.drag_delta());
        let index = |share: f32| ((share * (last + 1) as f32) as usize).min(last);
        let (start, end) = (index(from.x), index(to.x));
        for (at, value) in
            values.iter_mut().enumerate().take(start.max(end) + 1).skip(start.min(end))
        {
            let behind = at.abs_diff(end) as f32 / start.abs_diff(end).max(1) as f32;
            *value = egui::lerp(to.y..=from.y, behind);
        }
        true
    }

    fn shares(&self, pointer: Pos2) -> Vec2 {
        let share = (pointer - self.rect.min) / self.rect.size();
        vec2(share.x, 1.0 - share.y).clamp(Vec2::ZERO, Vec2::splat(1.0))
    }

    /// A line through `points`, left to right, with a wash of its colour down to `base_y`.
    pub fn trace(&self, points: Vec<Pos2>, base_y: f32, colour: Color32) {
        trace(&self.painter, self.rect, points, base_y, colour);
    }

    /// A line through evenly spaced `values`, each 0..1.
    pub fn curve(&self, values: &[f32], colour: Color32) {
        let step = 1.0 / (values.len().max(2) - 1) as f32;
        let room = self.rect.shrink(1.0);
        let at = |(index, value): (usize, &f32)| {
            room.lerp_inside(vec2(index as f32 * step, 1.0 - value))
        };
        self.trace(values.iter().enumerate().map(at).collect(), room.bottom(), colour);
    }

    /// A bar for each of `values`, each 0..1.
    pub fn bars(&self, values: &[f32], colour: Color32) {
        let pitch = self.rect.width() / values.len() as f32;
        let gap = if pitch > 3.0 { (pitch * 0.2).clamp(1.0, 3.0) } else { 0.0 };
        for (index, value) in values.iter().enumerate() {
            let left = self.rect.left() + index as f32 * pitch + gap / 2.0;
            let top = self.point(0.0, *value).y.min(self.rect.bottom() - 1.5);
            let bar =
                Rect::from_min_max(pos2(left, top), pos2(left + pitch - gap, self.rect.bottom()));
            self.painter.rect_filled(bar, 0, colour.gamma_multiply(0.4));
            self.painter.rect_filled(bar.with_max_y(top + 1.5), 0, colour);
        }
    }

    /// A waveform whose `samples` reach the edges at ±1.
    pub fn wave(&self, samples: &[f32], colour: Color32) {
        let middle = self.rect.center().y;
        self.painter.hline(self.rect.x_range(), middle, Stroke::new(1.0, theme::LINE));
        // With more samples than points, each column keeps its two extremes, in their order.
        let per_column = samples.len().div_ceil(self.rect.width().max(1.0) as usize).max(1);
        let step = self.rect.width() / (samples.len().max(2) - 1) as f32;
        let reach = self.rect.height() / 2.0 - 1.0;
        let mut points = Vec::new();
        for (column, chunk) in samples.chunks(per_column).enumerate() {
            let by_value = |a: &usize, b: &usize| chunk[*a].total_cmp(&chunk[*b]);
            let low = (0..chunk.len()).min_by(by_value).unwrap_or(0);
            let high = (0..chunk.len()).max_by(by_value).unwrap_or(0);
            let ends = [low.min(high), low.max(high)];
            points.extend(ends[..if low == high { 1 } else { 2 }].iter().map(|&index| {
                let x = self.rect.left() + (column * per_column + index) as f32 * step;
                pos2(x, middle - chunk[index].clamp(-1.0, 1.0) * reach)
            }));
        }
        self.trace(points, middle, colour);
    }
}

/// A line with a wash that fades towards `base_y`.
pub(crate) fn trace(
    painter: &Painter,
    room: Rect,
    points: Vec<Pos2>,
    base_y: f32,
    colour: Color32,
) {
    let reach = (base_y - room.top()).max(room.bottom() - base_y).max(1.0);
    let wash = ribbon(points.iter().map(|&point| {
        let height = ((point.y - base_y).abs() / reach).min(1.0);
        let ink = |height: f32| colour.gamma_multiply(0.04 + 0.34 * height);
        [(point, ink(height)), (pos2(point.x, base_y), ink(0.0))]
    }));
    painter.add(wash);
    painter.line(points, Stroke::new(1.3, colour));
}
