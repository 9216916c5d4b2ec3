//! Small parts that know nothing of parameters. egui's own widgets wear the theme as well.

mod bits;
pub(crate) mod dial;
mod direction;
pub(crate) mod entry;
mod first_field;
pub(crate) mod icon;
pub(crate) mod menu;
mod padlock;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Rect, Response, Role, Sense, Stroke, StrokeKind,
    Ui, UiBuilder, WidgetInfo,
};

pub use self::bits::bits;
pub use self::first_field::FirstField;
pub use self::menu::{MenuItem, menu, menu_of};
pub use self::padlock::padlock;

use crate::theme;

/// Writes one line of text inside `rect`. Text that is too long is set a little smaller, and if
/// that is not enough it ends in an ellipsis. Returns the room that it took.
pub fn label(
    painter: &Painter,
    rect: Rect,
    align: Align2,
    text: &str,
    mut font: FontId,
    colour: Color32,
) -> Rect {
    const SMALLEST_SIZE: f32 = 10.0;
    let text = direction::in_visual_order(text);
    let mut galley = painter.layout_no_wrap(text.clone(), font.clone(), colour);
    if galley.size().x > rect.width() || galley.rows.len() > 1 {
        // Half-point steps keep the number of sizes in the font atlas small.
        let fitting = (font.size * (rect.width() - 1.0) / galley.size().x * 2.0).floor() / 2.0;
        font.size = fitting.max(SMALLEST_SIZE).min(font.size);
        let mut job = LayoutJob::simple_singleline(text, font, colour);
        job.wrap = TextWrapping::truncate_at_width(rect.width());
        galley = painter.layout_job(job);
    }
    let taken = align.align_size_within_rect(galley.size(), rect);
    painter.galley(taken.min, galley, colour);
    taken
}

/// A `Ui` for egui's own widgets that is confined to `rect`.
pub fn region(ui: &mut Ui, rect: Rect, layout: egui::Layout) -> Ui {
    let mut child = ui.new_child(UiBuilder::new().max_rect(rect).layout(layout));
    child.shrink_clip_rect(rect.expand(1.0));
    child
}

/// A place to click, with a name and a tip.
pub fn switch(ui: &Ui, rect: Rect, name: &str, is_on: bool, tip: &str) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, is_on, name));
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tip)
}

/// A button that fills `rect`, lit while `selected`.
pub(crate) fn chip(ui: &Ui, rect: Rect, text: &str, name: &str, selected: bool) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, selected, name));
    let (fill, ink) =
        if selected { (theme::accent(ui), theme::WELL) } else { (raised(&response), theme::LABEL) };
    ui.painter().rect_filled(rect, theme::FIELD_RADIUS, fill);
    let room = rect.shrink(2.0);
    label(ui.painter(), room, Align2::CENTER_CENTER, text, theme::strong(11.5), ink);
    focus_outline(ui, &response, rect);
    response
}

/// The sunken ground of a field. Its outline shows it on a display as well as on a panel.
pub(crate) fn well(ui: &Ui, rect: Rect) {
    let outline = Stroke::new(1.0, theme::LINE);
    ui.painter().rect(rect, theme::FIELD_RADIUS, theme::WELL, outline, StrokeKind::Inside);
}

/// The fill of something that can be pressed.
pub(crate) fn raised(response: &Response) -> Color32 {
    if response.hovered() { theme::HOVERED } else { theme::RAISED }
}

/// Shows where the keyboard's focus is.
pub(crate) fn focus_outline(ui: &Ui, response: &Response, rect: Rect) {
    if response.has_focus() {
        let stroke = Stroke::new(1.0, theme::accent(ui).gamma_multiply(0.6));
        ui.painter().rect_stroke(rect, theme::FIELD_RADIUS, stroke, StrokeKind::Inside);
    }
}

/// The heading of a panel or a display. Returns the room that it took.
pub(crate) fn heading(painter: &Painter, rect: Rect, text: &str, colour: Color32) -> Rect {
    let mut job = heading_job(text, colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = painter.layout_job(job);
    let taken = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), rect);
    painter.galley(taken.min, galley, colour);
    taken
}

fn heading_width(painter: &Painter, text: &str) -> f32 {
    painter.layout_job(heading_job(text, Color32::PLACEHOLDER)).size().x
}

fn heading_job(text: &str, colour: Color32) -> LayoutJob {
    let format = egui::TextFormat {
        extra_letter_spacing: 0.9,
        ..egui::TextFormat::simple(theme::strong(10.0), colour)
    };
    LayoutJob::single_section(text.to_uppercase(), format)
}
