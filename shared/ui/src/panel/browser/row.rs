//! The lines of the browser: a section on the left, a preset on the right.

use bitloam_shell::Entry;
use egui::{
    Align2, FontId, Id, Rect, Response, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2,
};

use crate::theme;
use crate::widgets::{chip, focus_outline, label};

pub(super) const HEIGHT: f32 = 22.0;
const NAME_WIDTH: f32 = 170.0;
const CATEGORY_WIDTH: f32 = 76.0;
const BUTTON_WIDTH: f32 = 62.0;

/// What a click on a preset's line asks for.
#[derive(Clone, Copy)]
pub(super) enum Wish {
    Load,
    LoadAndClose,
    Star,
    Rename,
    Delete,
    Restore,
}

pub(super) struct PresetRow<'a> {
    pub entry: &'a Entry,
    pub category: &'a str,
    pub is_current: bool,
    pub is_favourite: bool,
    pub is_deleted: bool,
}

pub(super) fn allocate(ui: &mut Ui) -> Rect {
    ui.allocate_space(vec2(ui.available_width(), HEIGHT)).1
}

/// Where a preset's name stands in its line.
pub(super) fn name_rect(row: Rect) -> Rect {
    Rect::from_min_size(row.min + vec2(HEIGHT + 4.0, 0.0), vec2(NAME_WIDTH, HEIGHT))
}

pub(super) fn section(ui: &mut Ui, title: &str, count: usize, is_chosen: bool) -> Response {
    let rect = allocate(ui);
    let response = ground(ui, rect, ui.next_auto_id(), &format!("Show {title}"), is_chosen);
    let (words, figure) = rect.shrink2(vec2(8.0, 0.0)).split_left_right_at_fraction(0.8);
    let ink = if count > 0 || is_chosen { theme::TEXT } else { theme::FAINT };
    label(ui.painter(), words, Align2::LEFT_CENTER, title, font(is_chosen), ink);
    let count = count.to_string();
    label(ui.painter(), figure, Align2::RIGHT_CENTER, &count, theme::small(), theme::LABEL);
    response
}

impl PresetRow<'_> {
    pub fn show(&self, ui: &Ui, rect: Rect) -> Option<Wish> {
        let (name, description) = (&self.entry.preset.name, &self.entry.preset.description);
        let id = ui.scope_id().with("line");
        let line = ground(ui, rect, id, name, self.is_current);
        let mut wish = line.clicked().then_some(Wish::Load);
        if line.double_clicked() && self.is_current {
            wish = Some(Wish::LoadAndClose);
        }
        // Text is only set when it shows, so that a font is not sought before it is needed.
        if !ui.is_rect_visible(rect) {
            return wish;
        }
        if !self.is_deleted && self.star(ui, rect.with_max_x(rect.left() + HEIGHT)).clicked() {
            wish = Some(Wish::Star);
        }
        let buttons: &[_] = match self.entry.path {
            None => &[],
            Some(_) if self.is_deleted => &[("Put back", Wish::Restore)],
            Some(_) => &[("Rename", Wish::Rename), ("Delete", Wish::Delete)],
        };
        // The scroll bar floats over the last few points.
        let right = rect.right() - 10.0 - buttons.len() as f32 * BUTTON_WIDTH;
        for (index, &(verb, asked)) in buttons.iter().enumerate() {
            let left = right + index as f32 * BUTTON_WIDTH;
            let room = Rect::from_x_y_ranges(left..=left + BUTTON_WIDTH, rect.y_range());
            let button = chip(ui, room.shrink(2.0), verb, &format!("{verb} {name}"), false);
            // The next preset moves under the pointer, and must not get a double-click's second half.
            if button.clicked() && !button.double_clicked() && !button.triple_clicked() {
                wish = Some(asked);
            }
        }
        let title = name_rect(rect);
        let rest = rect.with_min_x(title.right() + 8.0).with_max_x(right - 4.0);
        let (category, about) = rest.split_left_right_at_x(rest.left() + CATEGORY_WIDTH);
        let small = FontId::proportional(11.0);
        let dimmed = |ink| if self.is_current { theme::TEXT } else { ink };
        for (room, text, font, ink) in [
            (title, name.as_str(), font(self.is_current), theme::TEXT),
            (
                category.with_max_x(about.left() - 6.0),
                self.category,
                small.clone(),
                dimmed(theme::FAINT),
            ),
            (about, description.as_str(), small, dimmed(theme::LABEL)),
        ] {
            label(ui.painter(), room, Align2::LEFT_CENTER, text, font, ink);
        }
        wish
    }

    fn star(&self, ui: &Ui, rect: Rect) -> Response {
        let response = ui.interact(rect, ui.scope_id().with("star"), Sense::click());
        let name = format!("Favourite {}", self.entry.preset.name);
        response
            .widget_info(|| WidgetInfo::selected(Role::CheckBox, true, self.is_favourite, &name));
        let corner = |index: usize| {
            let radius = if index.is_multiple_of(2) { 6.0 } else { 2.6 };
            rect.center() + radius * Vec2::angled((index as f32 * 36.0 - 90.0).to_radians())
        };
        let mut ink = if response.hovered() { theme::TEXT } else { theme::FAINT };
        if self.is_favourite {
            ink = theme::accent(ui);
            // Only convex shapes can be filled, so each tip is a kite that reaches past the middle.
            for tip in (0..10).step_by(2) {
                let kite = [tip, tip + 1, tip + 5, tip + 9].map(corner);
                ui.painter().add(Shape::convex_polygon(kite.into(), ink, Stroke::NONE));
            }
        }
        ui.painter().add(Shape::closed_line((0..10).map(corner).collect(), Stroke::new(1.0, ink)));
        focus_outline(ui, &response, rect);
        response.on_hover_text("Favourite")
    }
}

fn ground(ui: &Ui, rect: Rect, id: Id, name: &str, is_chosen: bool) -> Response {
    let response = ui.interact(rect, id, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, name));
    if is_chosen || response.hovered() {
        let fill = if is_chosen { ui.visuals().selection.bg_fill } else { theme::RAISED };
        ui.painter().rect_filled(rect, theme::FIELD_RADIUS, fill);
    }
    focus_outline(ui, &response, rect);
    response
}

fn font(is_chosen: bool) -> FontId {
    if is_chosen { theme::strong(12.0) } else { theme::body() }
}
