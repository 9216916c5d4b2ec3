//! Text fields. Some hosts keep the keyboard to themselves, so each can be filled by mouse alone.

use bitloam_shell::{InputError, TextField, read_text_file};
use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Popup, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::{caption, caption_and_field, lock, tip};
use crate::widgets::entry::{self, Draft};
use crate::widgets::icon::Icon;
use crate::widgets::{label, well};
use crate::{Model, theme};

/// Longer text is edited in a dialog.
const LONGEST_LINE_BYTES: usize = 400;

pub(super) fn show(ui: &mut Ui, rect: Rect, model: &Model, field: &TextField, name: &str) {
    let (above, line) = caption_and_field(rect);
    let (line, more) = line.split_left_right_at_x(line.right() - theme::FIELD_HEIGHT);
    let id = ui.scope_id().with(field.id);
    let stored = model.text(field);
    // A draft is out of date once something else has changed the text, or the whole sound.
    let version = egui::Id::unique((&stored, model.remote.replacements()));
    if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, version), version)) != version
    {
        entry::close(ui, id);
    }

    if stored.len() > LONGEST_LINE_BYTES || stored.contains('\n') {
        let response = ui.interact(line, id.with("summary"), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, field.name));
        well(ui, line);
        let room = line.shrink2(vec2(5.0, 0.0));
        let is_narrow = room.width() < 110.0;
        let count = stored.chars().count();
        let summary = if is_narrow { "Edit…".into() } else { format!("Edit {count} characters") };
        let ink = if response.hovered() { theme::TEXT } else { theme::LABEL };
        label(ui.painter(), room, Align2::LEFT_CENTER, &summary, theme::body(), ink);
        if response.on_hover_text(tip::of_text(field)).clicked() {
            model.edit_text(field);
        }
    } else {
        let take = |typed: &str| model.try_text(field, typed).map_err(|it| without_id(&it, field));
        let shown = if is_in_use(ui, field) { &stored } else { &shortened(ui, &stored, line) };
        let response = entry::show(ui, line, id, field.name, shown, take);
        if Draft::of(ui, id).is_none() && !response.has_focus() {
            if stored.is_empty() {
                let room = line.shrink2(vec2(5.0, 0.0));
                label(
                    ui.painter(),
                    room,
                    Align2::LEFT_CENTER,
                    "Empty",
                    theme::body(),
                    theme::FAINT,
                );
            }
            response.on_hover_text(tip::of_text(field));
        }
    }

    if Draft::of(ui, id).is_some_and(|draft| draft.error.is_some()) {
        caption(ui, above, Align2::LEFT_CENTER, &format!("{name}: not accepted"), theme::ALERT);
    } else {
        caption(ui, above, Align2::LEFT_CENTER, name, theme::LABEL);
    }
    options_button(ui, more, model, field, None);
}

/// Under its own field an error needs no ID, which is not the caption.
fn without_id(error: &InputError, field: &TextField) -> InputError {
    let words = error.to_string();
    InputError::new(words.strip_prefix(&format!("{}: ", field.id)).unwrap_or(&words))
}

/// What fits in a field that is not being typed in, with an ellipsis for the rest.
fn shortened(ui: &Ui, text: &str, line: Rect) -> String {
    let mut job = LayoutJob::simple_singleline(text.into(), theme::body(), theme::TEXT);
    job.wrap = TextWrapping::truncate_at_width(line.width() - 12.0);
    ui.painter().layout_job(job).rows.iter().map(|row| row.text()).collect()
}

/// A field whose files have an `extension` of their own is only offered those.
pub(crate) fn options_button(
    ui: &Ui,
    rect: Rect,
    model: &Model,
    field: &TextField,
    extension: Option<&str>,
) {
    let button = Icon::More.button(ui, rect, &format!("{} options", field.name), true);
    Popup::menu(&button.on_hover_text("Paste, copy, load or save this text"))
        .show(|ui| options(ui, model, *field, extension));
}

/// Asks for a file to fill the field from.
pub(crate) fn load(model: &Model, field: TextField, extension: Option<&str>) {
    let title = format!("Load {}", field.name.to_lowercase());
    let needs_content = extension.is_some();
    model.open_file(&title, extension.as_slice(), move |model, path| {
        if needs_content {
            return model.fill_from_file(&field, path);
        }
        model.try_text(&field, &read_text_file(path)?).map_err(|error| error.within(path.display()))
    });
}

/// Whether it is being typed in, or holds text that was refused.
pub(super) fn is_in_use(ui: &Ui, field: &TextField) -> bool {
    let id = ui.scope_id().with(field.id);
    Draft::of(ui, id).is_some() || ui.memory(|memory| memory.has_focus(id))
}

fn options(ui: &mut Ui, model: &Model, field: TextField, extension: Option<&str>) {
    if ui.button("Paste").clicked() {
        model.paste_text(&field);
    }
    if ui.button("Copy").clicked() {
        ui.ctx().copy_text(model.text(&field));
    }
    ui.separator();
    if ui.button("Load from a file…").clicked() {
        load(model, field, extension);
    }
    if ui.button("Save to a file…").clicked() {
        let title = format!("Save {}", field.name.to_lowercase());
        let name = format!("{}.{}", field.id, extension.unwrap_or("txt"));
        model.save_file(&title, &name, model.text(&field));
    }
    ui.separator();
    if ui.button("Edit in a larger field…").clicked() {
        model.edit_text(&field);
    }
    if ui.button("Reset to default").clicked() {
        model.set_text(&field, field.default);
    }
    lock::offer(ui, model, field.id);
}
