//! Switches, menus and short lists.

use bitloam_shell::{Param, Range};
use egui::{Align2, Rect, Role, Sense, Tooltip, Ui, WidgetInfo, pos2, vec2};

use super::{caption, caption_and_field, is_tall, spelled, tip};
use crate::widgets::{MenuItem, focus_outline, label, menu_of, raised};
use crate::{Model, theme};

const LONGEST_OPEN_LIST: usize = 4;

pub(super) fn show(
    ui: &Ui,
    rect: Rect,
    model: &Model,
    param: &Param,
    name: &str,
    word_tips: &[&str],
) {
    let param = model.own(param);
    let Some(words) = param.range.words() else {
        debug_assert!(false, "{} has no words to choose from", param.id);
        return;
    };
    let (above, field) = caption_and_field(rect);
    let below = field.with_max_y(rect.bottom() - 2.0);
    let align = if is_tall(rect) { Align2::CENTER_CENTER } else { Align2::LEFT_CENTER };
    caption(ui, above, align, name, theme::LABEL);
    let words: Vec<String> = words.iter().map(|word| spelled(word)).collect();
    let current = model.value(param) as usize;
    let tip = &tip::of_param(model, param);
    let chosen = if param.range == Range::Toggle {
        switch(ui, if is_tall(rect) { below } else { field }, param, tip, current == 1)
            .then_some(1 - current.min(1))
    } else if is_tall(rect) && words.len() <= LONGEST_OPEN_LIST {
        list(ui, below, param, tip, &words, current)
    } else {
        // Alone in its column, it lines up with the middle of the knobs.
        let drop = if is_tall(rect) { (rect.center().y - field.center().y).round() } else { 0.0 };
        let items = MenuItem::with_tips(&words, word_tips);
        menu_of(ui, field.translate(vec2(0.0, drop)), param.name, tip, &items, current)
    };
    if let Some(index) = chosen {
        model.set(param, index as f64);
    }
    if model.ring(param).is_some() {
        ui.painter().circle_filled(above.right_center() - vec2(3.0, 0.0), 2.6, theme::MARK);
    }
}

/// Returns whether it was clicked.
fn switch(ui: &Ui, rect: Rect, param: &Param, tip: &str, on: bool) -> bool {
    const SIZE: egui::Vec2 = vec2(28.0, 16.0);
    let response = ui.interact(rect, ui.scope_id().with(param.id), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, on, param.name));
    let (track, words, align) = if rect.height() > 2.0 * theme::FIELD_HEIGHT {
        let (upper, words) = rect.split_top_bottom_at_y(rect.bottom() - 14.0);
        (Rect::from_center_size(upper.center(), SIZE * 1.25), words, Align2::CENTER_CENTER)
    } else {
        let track = Align2::LEFT_CENTER.align_size_within_rect(SIZE, rect);
        (track, rect.with_min_x(track.right() + 5.0), Align2::LEFT_CENTER)
    };
    let travel = ui.ctx().animate_bool(response.id, on);
    let radius = track.height() / 2.0;
    let painter = ui.painter();
    let unlit = if response.hovered() { theme::HOVERED } else { theme::WELL };
    painter.rect_filled(track, radius, unlit.lerp_to_gamma(theme::accent(ui), travel));
    let x = egui::lerp(track.x_range().shrink(radius), travel);
    let thumb = theme::LABEL.lerp_to_gamma(theme::WELL, travel);
    painter.circle_filled(pos2(x, track.center().y), radius - 3.0, thumb);
    label(painter, words, align, if on { "On" } else { "Off" }, theme::body(), theme::TEXT);
    focus_outline(ui, &response, rect);
    response.on_hover_text(tip).clicked()
}

fn list(
    ui: &Ui,
    rect: Rect,
    param: &Param,
    tip: &str,
    words: &[String],
    current: usize,
) -> Option<usize> {
    let id = ui.scope_id().with(param.id);
    let pitch = (rect.height() / words.len() as f32).min(theme::FIELD_HEIGHT + 2.0).floor();
    let rect =
        Rect::from_center_size(rect.center(), vec2(rect.width(), pitch * words.len() as f32));
    ui.painter().rect_filled(rect, theme::FIELD_RADIUS, theme::RAISED);
    let mut chosen = None;
    for (index, word) in words.iter().enumerate() {
        let corner = rect.min + vec2(0.0, index as f32 * pitch);
        let item = Rect::from_min_size(corner, vec2(rect.width(), pitch));
        let response = ui.interact(item, id.with(index), Sense::click());
        // Beside the whole list, so that it covers no other word.
        let mut tooltip = Tooltip::for_enabled(&response);
        tooltip.popup = tooltip.popup.anchor(rect);
        tooltip.show(|ui| {
            ui.set_max_width(ui.spacing().tooltip_width);
            ui.label(tip);
        });
        let (selected, name) = (index == current, format!("{}: {word}", param.name));
        response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, selected, &name));
        let (fill, ink, font) = if selected {
            let lit = ui.visuals().selection;
            (lit.bg_fill, lit.stroke.color, theme::strong(12.0))
        } else {
            (raised(&response), theme::LABEL, theme::body())
        };
        ui.painter().rect_filled(item, theme::FIELD_RADIUS, fill);
        let font = egui::FontId { size: if pitch < 19.0 { 11.0 } else { font.size }, ..font };
        label(ui.painter(), item.shrink2(vec2(3.0, 0.0)), Align2::CENTER_CENTER, word, font, ink);
        focus_outline(ui, &response, item);
        if response.clicked() {
            chosen = Some(index);
        }
    }
    chosen
}
