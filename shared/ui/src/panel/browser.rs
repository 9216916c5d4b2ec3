//! The preset browser: the name in the header, its arrows, and the list that drops from it.

use bitloam_shell::{Entry, Patch, Preset};
use egui::{
    Align2, Popup, PopupCloseBehavior, Rect, RectAlign, RichText, Role, ScrollArea, Sense,
    TextEdit, Ui, WidgetInfo, vec2,
};

use crate::widgets::icon::Icon;
use crate::widgets::{focus_outline, heading, label};
use crate::{Model, theme};

const WIDTH: f32 = 760.0;
const NAME_WIDTH: f32 = 190.0;
const ROW_HEIGHT: f32 = 22.0;

pub(super) fn show(ui: &Ui, rect: Rect, model: &Model) {
    ui.painter().rect_filled(rect, theme::FIELD_RADIUS + 1, theme::WELL);
    let (previous, rest) = rect.split_left_right_at_x(rect.left() + rect.height());
    let (middle, next) = rest.split_left_right_at_x(rest.right() - rect.height());
    let listing = model.listing();
    let (entries, name) = (&listing.entries, model.remote.preset_name());
    let patch = model.patch();
    let named = || entries.iter().enumerate().filter(|(_, entry)| entry.preset.name == name);
    let exact = named().find(|(_, entry)| entry.preset.patch == patch);
    let current = exact.or_else(|| named().next_back()).map(|(index, _)| index);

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

    let edited = match current {
        Some(_) => exact.is_none(),
        None => name.is_empty() && patch != Patch::new(model.info()),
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
        // Another instance, or the command line, may have saved one.
        model.forget_listing();
    }
    let tip = current.map_or("Browse the presets", |index| &entries[index].preset.description);
    let button = if tip.is_empty() { button } else { button.on_hover_text(tip) };
    let window = ui.ctx().content_rect();
    let popup = Popup::from_toggle_button_response(&button).align(RectAlign::BOTTOM);
    let popup = popup.at_position(egui::pos2(window.center().x, rect.bottom())).gap(6.0);
    popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).width(WIDTH).show(|ui| {
        ui.set_width(WIDTH);
        let wanted = toolbar(ui, model);
        let height = window.height() - 110.0;
        let area = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        area.auto_shrink([false, true]).show(ui, |ui| {
            list(ui, model, entries, current, &wanted);
            for error in &listing.errors {
                ui.label(RichText::new(error.to_string()).color(theme::ALERT));
            }
        });
    });
}

/// Returns what is searched for, in lower case.
fn toolbar(ui: &mut Ui, model: &Model) -> String {
    let id = ui.scope_id().with("search");
    let mut search: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    ui.horizontal(|ui| {
        let field = TextEdit::singleline(&mut search).hint_text("Search").margin(4);
        ui.add(field.desired_width(NAME_WIDTH)).accessible_name("Search presets");
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if ui.button("Open a preset file…").clicked() {
                model.open_file("Open a preset", &["toml"], |model, path| {
                    let preset = Preset::from_file(model.info(), path)?;
                    model.load(&preset.patch, &preset.name);
                    Ok(())
                });
                ui.close();
            }
            if ui.button("Start from the defaults").clicked() {
                model.load(&Patch::new(model.info()), "");
                ui.close();
            }
        });
    });
    ui.data_mut(|data| data.insert_temp(id, search.clone()));
    search.trim().to_lowercase()
}

/// A click loads a preset and leaves the list open for the next; a double-click closes it.
fn list(ui: &mut Ui, model: &Model, entries: &[Entry], current: Option<usize>, wanted: &str) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let next_row = |ui: &mut Ui| ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT)).1;
    let mut section = None;
    for (index, Entry { preset, path }) in entries.iter().enumerate() {
        let words = [&preset.name, &preset.description];
        if !words.iter().any(|words| words.to_lowercase().contains(wanted)) {
            continue;
        }
        let title = if path.is_some() { "Yours" } else { "Factory" };
        if section.replace(title) != Some(title) {
            let rect = next_row(ui).shrink2(vec2(8.0, 0.0));
            heading(ui.painter(), rect, title, theme::accent(ui));
        }
        let rect = next_row(ui);
        let row = ui.interact(rect, ui.scope_id().with(index), Sense::click());
        let selected = current == Some(index);
        row.widget_info(|| WidgetInfo::selected(Role::Button, true, selected, &preset.name));
        let painter = ui.painter();
        if selected || row.hovered() {
            let fill = if selected { ui.visuals().selection.bg_fill } else { theme::RAISED };
            painter.rect_filled(rect, theme::FIELD_RADIUS, fill);
        }
        let (left, right) = rect.split_left_right_at_x(rect.left() + NAME_WIDTH);
        let font = if selected { theme::strong(12.0) } else { theme::body() };
        label(
            painter,
            left.shrink2(vec2(8.0, 0.0)),
            Align2::LEFT_CENTER,
            &preset.name,
            font,
            theme::TEXT,
        );
        let font = egui::FontId::proportional(11.0);
        label(
            painter,
            right.shrink(2.0),
            Align2::LEFT_CENTER,
            &preset.description,
            font,
            theme::LABEL,
        );
        if row.clicked() {
            model.load(&preset.patch, &preset.name);
        }
        if row.double_clicked() && selected {
            ui.close();
        }
    }
    if section.is_none() {
        ui.weak("No preset matches.");
    }
}
