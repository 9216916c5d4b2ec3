//! The preset browser: the name in the header, its arrows, and the list that drops from it.

mod catalogue;
mod change;
mod list;
mod row;

use bitloam_shell::Patch;
use egui::{Align2, Popup, PopupCloseBehavior, Rect, RectAlign, Role, Sense, Ui, WidgetInfo};

use self::list::List;
use crate::widgets::icon::Icon;
use crate::widgets::{focus_outline, label};
use crate::{Model, theme};

const WIDTH: f32 = 940.0;
/// Of its presets. Much of the editor stays in view below, to show what each one sets.
const HEIGHT: f32 = 18.0 * row::HEIGHT;

/// Whether the list was opened by the keyboard, which then goes on from the name.
#[derive(Clone, Default, PartialEq)]
struct HadFocus(bool);

pub(super) fn show(ui: &Ui, rect: Rect, model: &Model) {
    ui.painter().rect_filled(rect, theme::FIELD_RADIUS + 1, theme::WELL);
    let (previous, rest) = rect.split_left_right_at_x(rect.left() + rect.height());
    let (middle, next) = rest.split_left_right_at_x(rest.right() - rect.height());
    let listing = model.listing();
    let (entries, name) = (&listing.entries, model.remote.preset_name());
    let patch = model.patch();
    let current = model.present_preset(entries);

    let count = entries.len().max(1);
    let steps = [
        (Icon::Previous, previous, "Previous preset", current.unwrap_or(0) + count - 1),
        (Icon::Next, next, "Next preset", current.map_or(0, |index| index + 1)),
    ];
    for (icon, rect, name, index) in steps {
        let clicked = icon.button(ui, rect, name, true).on_hover_text(name).clicked();
        if let (true, Some(entry)) = (clicked, entries.get(index % count)) {
            model.load(&entry.preset.patch, &entry.preset.name);
        }
    }

    // A locked control differs from the start, which is no edit.
    let differs = |origin: &Patch| model.remote.keeping_locks(origin) != patch;
    let edited = match current {
        Some(index) => differs(&entries[index].preset.patch),
        None if name.is_empty() => differs(&Patch::new(model.info())),
        None => {
            let thrown = model.thrown.borrow();
            thrown.iter().rfind(|it| it.name == name).is_some_and(|it| differs(&it.patch))
        }
    };
    let shown = format!(
        "{}{}",
        if name.is_empty() { "Default" } else { &name },
        if edited { " *" } else { "" }
    );
    let button = ui.interact(middle, ui.scope_id().with("presets"), Sense::click());
    button.widget_info(|| WidgetInfo {
        current_text_value: Some(shown.clone()),
        ..WidgetInfo::labeled(Role::ComboBox, true, "Presets")
    });
    if button.hovered() {
        ui.painter().rect_filled(middle, theme::FIELD_RADIUS, theme::PANEL);
    }
    label(
        ui.painter(),
        middle.shrink(4.0),
        Align2::CENTER_CENTER,
        &shown,
        theme::strong(13.0),
        theme::TEXT,
    );
    focus_outline(ui, &button, middle);
    if button.clicked() {
        let had_focus = HadFocus(button.has_focus());
        ui.data_mut(|data| {
            data.remove::<List>(button.id);
            data.insert_temp(button.id, had_focus);
        });
    }
    let tip = current.map_or("Browse the presets", |index| &entries[index].preset.description);
    let button = if tip.is_empty() { button } else { button.on_hover_text(tip) };
    let window = ui.ctx().content_rect();
    let popup = Popup::from_toggle_button_response(&button).align(RectAlign::BOTTOM);
    let popup = popup.at_position(egui::pos2(window.center().x, rect.bottom())).gap(6.0);
    let popup = popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).width(WIDTH);
    let shown = popup.show(|ui| {
        ui.set_width(WIDTH);
        let kept = ui.data(|data| data.get_temp(button.id));
        let mut list = kept.unwrap_or_else(|| List::open(model));
        list.show(ui, model, HEIGHT);
        ui.data_mut(|data| data.insert_temp(button.id, list));
    });
    if shown.is_none() && ui.data_mut(|data| data.remove_temp(button.id)) == Some(HadFocus(true)) {
        button.request_focus();
        ui.ctx().request_repaint();
    }
}
