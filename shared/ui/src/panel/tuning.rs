//! The Tuning tab: Scala files, MTS-ESP, and where the keys' pitches lie.

use bitloam_dsp::math::hz_from_note;
use bitloam_shell::common::{KEYMAP, MTS, TUNING};
use bitloam_shell::{TextField, Tuning};
use egui::{Align2, CursorIcon, Rangef, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use crate::control::{divider, text};
use crate::model::Tuner;
use crate::widgets::icon::Icon;
use crate::widgets::{chip, label, well};
use crate::{Control, Model, choice, custom, theme};

const FILE_WIDTH: f32 = 350.0;
const KEY_COUNT: usize = 128;
const MIDDLE_C: f64 = 60.0;
/// The octave that is drawn. Black keys have no name.
const NOTE_NAMES: [&str; 13] = ["C4", "", "D", "", "E", "F", "", "G", "", "A", "", "B", "C5"];

pub(super) fn controls(model: &Model) -> Vec<Control<'_>> {
    let (tuner, heard) = model.tuning().unzip();
    let of_files = model.remote.tuning();
    let file = |caption, field: TextField, extension, in_brief: String| {
        let show = move |ui: &mut Ui, rect| file(ui, rect, model, field, extension, &in_brief);
        custom(caption, FILE_WIDTH, show).sets(field.id).when(tuner != Some(Tuner::Master))
    };
    vec![
        custom("", 320.0, move |ui, rect| octave(ui, rect, &heard.unwrap_or_default())).tall(),
        file("Scale", TUNING, "scl", scale_in_brief(model, &of_files)),
        file("Keymap", KEYMAP, "kbm", keymap_in_brief(model, &of_files)),
        divider(),
        choice(&MTS),
        custom("Master", 88.0, move |ui, rect| master(ui, rect, model, tuner)),
    ]
}

fn scale_in_brief(model: &Model, tuning: &Tuning) -> String {
    match tuning.title() {
        "" if model.text(&TUNING).is_empty() => "Equal temperament",
        "" => "A scale with no name",
        title => title,
    }
    .into()
}

/// A keymap has no name, so it is known by what it does.
fn keymap_in_brief(model: &Model, tuning: &Tuning) -> String {
    if model.text(&KEYMAP).is_empty() {
        return "The scale starts on key 60".into();
    }
    let nearest = tuning.notes().min_by_key(|(key, _)| key.abs_diff(69));
    let pitch = nearest.map(|(key, note)| format!("Key {key} at {:.2} Hz", hz_from_note(note)));
    let silent = KEY_COUNT - tuning.notes().count();
    let silent = (silent > 0).then(|| format!("{silent} silent"));
    Vec::from_iter(pitch.into_iter().chain(silent)).join(", ")
}

fn file(ui: &Ui, rect: Rect, model: &Model, field: TextField, extension: &str, in_brief: &str) {
    let (rest, more) = rect.split_left_right_at_x(rect.right() - theme::FIELD_HEIGHT);
    let (line, load) = rest.split_left_right_at_x(rest.right() - 56.0);
    let (words, clear) = line.split_left_right_at_x(line.right() - theme::FIELD_HEIGHT);
    let is_loaded = !model.text(&field).is_empty();

    well(ui, line);
    let ink = if is_loaded { theme::TEXT } else { theme::FAINT };
    let room = words.with_min_x(words.left() + 6.0);
    label(ui.painter(), room, Align2::LEFT_CENTER, in_brief, theme::body(), ink);
    let name = ui.interact(words, ui.scope_id().with(field.id), Sense::click());
    name.widget_info(|| WidgetInfo {
        current_text_value: Some(in_brief.into()),
        ..WidgetInfo::labeled(Role::Button, true, field.name)
    });
    let name = name.on_hover_cursor(CursorIcon::PointingHand);
    let name = name.on_hover_text(if is_loaded { in_brief } else { field.tip });

    let lower_name = field.name.to_lowercase();
    let load = load.with_min_x(load.left() + 4.0);
    let load = chip(ui, load, "Load…", &format!("Load {lower_name}"), false);
    if load.on_hover_text(field.tip).clicked() || name.clicked() {
        text::load(model, field, Some(extension));
    }
    let clear_name = format!("Clear {lower_name}");
    if is_loaded
        && Icon::Cross.button(ui, clear, &clear_name, true).on_hover_text(&clear_name).clicked()
    {
        model.set_text(&field, "");
    }
    text::options_button(ui, more, model, &field, Some(extension));
}

fn master(ui: &Ui, rect: Rect, model: &Model, tuner: Option<Tuner>) {
    let (words, lamp, ink) = match model.remote.master_tuning() {
        _ if tuner == Some(Tuner::Master) => ("Followed", theme::accent(ui), theme::TEXT),
        Some(_) => ("Available", theme::LABEL, theme::TEXT),
        None => ("None found", theme::HOVERED, theme::FAINT),
    };
    ui.painter().circle_filled(rect.left_center() + vec2(4.0, 0.0), 3.5, lamp);
    let room = rect.with_min_x(rect.left() + 13.0);
    label(ui.painter(), room, Align2::LEFT_CENTER, words, theme::body(), ink);
}

/// An octave of equal temperament, and on it each pitch that a key plays, with how far off that is.
fn octave(ui: &Ui, frame: Rect, tuning: &Tuning) {
    let (frame, painter, accent) = (frame.shrink2(vec2(0.0, 2.0)), ui.painter(), theme::accent(ui));
    painter.rect_filled(frame, theme::FIELD_RADIUS, theme::WELL);
    ui.interact(frame, ui.scope_id().with("octave"), Sense::hover()).on_hover_text(
        "The pitches that the keys play from C4 to C5, in cents from equal temperament",
    );
    let rect = frame.shrink(4.0);
    let (figures, keys) = rect.split_top_bottom_at_y(rect.top() + 16.0);
    let width = rect.width() / NOTE_NAMES.len() as f32;
    let x_of = |note: f64| rect.left() + ((note - MIDDLE_C) as f32 + 0.5) * width;
    let names_top = keys.bottom() - 16.0;
    for (step, name) in (0..).zip(NOTE_NAMES) {
        let x = Rangef::point(x_of(MIDDLE_C + f64::from(step))).expand(width / 2.0 - 1.0);
        let key = Rect::from_x_y_ranges(x, keys.y_range());
        painter.rect_filled(key, 2, if name.is_empty() { theme::BACKGROUND } else { theme::LINE });
        painter.vline(x.center(), key.top()..=names_top, (1.0, theme::HOVERED));
        let room = key.with_min_y(names_top);
        label(painter, room, Align2::CENTER_CENTER, name, theme::small(), theme::FAINT);
    }

    let notes = tuning.notes().map(|(_, note)| note);
    let mut notes: Vec<f64> = notes.filter(|&note| rect.x_range().contains(x_of(note))).collect();
    notes.sort_by(f64::total_cmp);
    notes.dedup();
    let mut free_from = f32::MIN;
    for &note in &notes {
        let x = x_of(note);
        painter.vline(x, keys.top()..=names_top, (1.5, accent));
        painter.circle_filled(pos2(x, keys.top() + 1.0), 2.5, accent);
        let figure = match ((note - note.round()) * 100.0).round() as i32 {
            0 => "0".into(),
            cents @ 1.. => format!("+{cents}"),
            cents => format!("−{}", -cents),
        };
        let galley = painter.layout_no_wrap(figure, theme::small(), theme::LABEL);
        // Over their keys, the figures of a twelve-note scale cannot crowd each other out.
        let is_alone = notes.iter().filter(|other| other.round() == note.round()).count() == 1;
        let x = if is_alone { x_of(note.round()) } else { x };
        let room = Rect::from_center_size(pos2(x, figures.center().y - 2.0), galley.size());
        if room.left() > free_from && frame.contains_rect(room) {
            painter.galley(room.min, galley, theme::LABEL);
            free_from = room.right() + 1.0;
        }
    }
}
