//! A drop-down list.

use egui::{
    Align2, Button, Key, Popup, Rect, Response, Role, Sense, TextWrapMode, Ui, WidgetInfo, vec2,
};

use super::icon::Icon;
use super::{focus_outline, label, raised};
use crate::theme;

/// Long lists break into columns, so that they never scroll.
const MAX_ROWS: usize = 14;

/// A drop-down list that fills `rect`. `name` is for screen readers. Returns the new choice.
pub fn menu(
    ui: &Ui,
    rect: Rect,
    name: &str,
    tip: &str,
    items: &[impl AsRef<str>],
    current: usize,
) -> Option<usize> {
    let shown = items.get(current).map_or("", AsRef::as_ref);
    let response = menu_button(ui, rect, name, shown).on_hover_text(tip);
    let mut chosen = after_arrow_keys(&response, current).filter(|&next| next < items.len());
    let rows = items.len().div_ceil(items.len().div_ceil(MAX_ROWS).max(1)).max(1);
    Popup::menu(&response).gap(3.0).show(|ui| {
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        ui.spacing_mut().item_spacing = vec2(4.0, 1.0);
        ui.spacing_mut().button_padding.x = 8.0;
        let text_width = |text: &str| {
            ui.painter().layout_no_wrap(text.into(), theme::body(), theme::TEXT).size().x
        };
        let widest = items.iter().map(|item| text_width(item.as_ref())).fold(0.0, f32::max);
        let size = vec2((widest + 20.0).max(rect.width() - 14.0), theme::FIELD_HEIGHT);
        ui.horizontal_top(|ui| {
            for (column, items) in items.chunks(rows).enumerate() {
                ui.vertical(|ui| {
                    for (index, item) in (column * rows..).zip(items) {
                        let entry = Button::selectable(index == current, item.as_ref());
                        if ui.add(entry.min_size(size)).clicked() {
                            chosen = Some(index);
                        }
                    }
                });
            }
        });
    });
    chosen.filter(|&index| index != current)
}

/// Where the arrow keys lead from the `current` item, if the list has the focus.
pub(crate) fn after_arrow_keys(response: &Response, current: usize) -> Option<usize> {
    response.has_focus().then(|| {
        super::dial::keep_arrow_keys(response);
        let presses = |key| response.ctx.input(|input| input.num_presses(key));
        let down = current + presses(Key::ArrowDown) + presses(Key::ArrowRight);
        down.saturating_sub(presses(Key::ArrowUp) + presses(Key::ArrowLeft))
    })
}

/// The closed state of a list.
pub(crate) fn menu_button(ui: &Ui, rect: Rect, name: &str, shown: &str) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(shown.into()),
        ..WidgetInfo::labeled(Role::ComboBox, true, name)
    });
    let painter = ui.painter();
    painter.rect_filled(rect, theme::FIELD_RADIUS, raised(&response));
    let (words, arrow) = rect.split_left_right_at_x(rect.right() - 18.0);
    let words = words.with_min_x(words.left() + 7.0);
    label(painter, words, Align2::LEFT_CENTER, shown, theme::body(), theme::TEXT);
    Icon::Down.paint(painter, arrow.center() - vec2(1.0, 0.0), theme::LABEL);
    focus_outline(ui, &response, rect);
    response
}
