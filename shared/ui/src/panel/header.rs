//! The strip along the top: name, presets, undo, A/B, dice, bypass and the output meter.

use bitloam_shell::common::BYPASS;
use egui::{Align2, Color32, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::browser;
use crate::control::{lock, tip};
use crate::display::meter::Meter;
use crate::model::Request;
use crate::widgets::icon::Icon;
use crate::widgets::{chip, label};
use crate::{Model, theme};

const BUTTON: f32 = 28.0;
const NAME_WIDTH: f32 = 190.0;
const ZOOM_WIDTH: f32 = 46.0;
const METER_WIDTH: f32 = 170.0;
/// All that stands in the middle, apart from the browser.
const TOOLS_WIDTH: f32 = 292.0;

pub(crate) fn show(ui: &Ui, rect: Rect, model: &Model) {
    let rect = Rect::from_center_size(rect.center(), vec2(rect.width(), BUTTON));
    let (name, rest) = rect.split_left_right_at_x(rect.left() + NAME_WIDTH);
    let (zoom, rest) = rest.split_left_right_at_x(rest.left() + ZOOM_WIDTH);
    crate::zoom::menu(ui, zoom.shrink2(vec2(0.0, 2.0)).translate(vec2(-8.0, 0.0)), model);
    let (middle, output) = rest.split_left_right_at_x(rest.right() - METER_WIDTH - BUTTON - 24.0);
    wordmark(ui, name, model);

    let browser_width = (middle.width() - TOOLS_WIDTH).min(380.0);
    let mut left = (middle.center().x - (browser_width + TOOLS_WIDTH) / 2.0).round();
    let mut take = |gap: f32, width: f32| {
        left += gap + width;
        Rect::from_x_y_ranges(left - width..=left, rect.y_range())
    };
    browser::show(ui, take(0.0, browser_width), model);
    let save = chip(ui, take(6.0, 52.0), "Save", "Save", false);
    if save.on_hover_text("Saves this sound as a preset of your own").clicked() {
        model.ask(Request::SavePreset);
    }
    let dice = Icon::Dice.button(ui, take(6.0, BUTTON), "Dice", true);
    let breeds = format!(
        "Breeds a new sound, of any kind, from the factory presets. Undo brings this one back\n{}",
        lock::summary(model)
    );
    if dice.on_hover_text(breeds).clicked() {
        model.roll_dice();
    }

    let (can_undo, can_redo, is_on_b) = {
        let history = model.history.borrow();
        (history.can_undo(), history.can_redo(), history.is_on_b)
    };
    if Icon::Undo
        .button(ui, take(16.0, BUTTON), "Undo", can_undo)
        .on_hover_text("Undo. Keyboard shortcuts stay with your host")
        .clicked()
    {
        model.travel(|history, present| history.undo(present));
    }
    if Icon::Redo.button(ui, take(2.0, BUTTON), "Redo", can_redo).on_hover_text("Redo").clicked() {
        model.travel(|history, present| history.redo(present));
    }

    for (side, gap, selected) in [("A", 16.0, !is_on_b), ("B", 2.0, is_on_b)] {
        let room = take(gap, BUTTON).shrink2(vec2(0.0, 2.0));
        let button = chip(ui, room, side, &format!("Sound {side}"), selected);
        if button
            .on_hover_text(
                "Compares two sounds. B starts as a copy of A, and each has its own undo",
            )
            .clicked()
            && !selected
        {
            model.travel(|history, present| history.switch(present));
        }
    }
    let (arrow, copy) =
        if is_on_b { ("B → A", "Copy B to A") } else { ("A → B", "Copy A to B") };
    let room = take(2.0, 48.0).shrink2(vec2(0.0, 2.0));
    if chip(ui, room, arrow, copy, false).on_hover_text(copy).clicked() {
        model.travel(|history, present| {
            history.copy_across(present);
            None
        });
    }

    let (power, meters) = output.split_left_right_at_x(output.right() - METER_WIDTH);
    let sound = model.sound.borrow();
    if model.info().is_instrument {
        meter(ui, meters, "Out", sound.output_meters, theme::accent(ui));
    } else {
        let (upper, lower) = meters.split_top_bottom_at_fraction(0.5);
        meter(ui, upper, "In", sound.input_meters, theme::FAINT);
        meter(ui, lower, "Out", sound.output_meters, theme::accent(ui));
        bypass(
            ui,
            Rect::from_center_size(power.center() + vec2(4.0, 0.0), vec2(BUTTON, BUTTON)),
            model,
        );
    }
}

/// A woven mark of bits, then the plugin's name.
fn wordmark(ui: &Ui, rect: Rect, model: &Model) {
    const MARK: [u8; 4] = [0b1000, 0b1110, 0b1001, 0b1110];
    let (painter, accent) = (ui.painter(), theme::accent(ui));
    let corner = pos2(rect.left() + 4.0, (rect.center().y - 10.0).round());
    for (row, column) in (0..4).flat_map(|row| (0..4).map(move |column| (row, column))) {
        let lit = MARK[row] >> (3 - column) & 1 == 1;
        let cell =
            Rect::from_min_size(corner + 5.0 * vec2(column as f32, row as f32), vec2(4.0, 4.0));
        painter.rect_filled(cell, 1, if lit { accent } else { theme::RAISED });
    }
    let name = model.info().about.name;
    let (family, own) = name.split_once(' ').unwrap_or(("", name));
    let room = rect.with_min_x(rect.left() + 32.0);
    let font = egui::FontId::proportional(15.0);
    let taken = label(painter, room, Align2::LEFT_CENTER, family, font, theme::FAINT);
    let room = room.with_min_x(taken.right() + 5.0);
    label(painter, room, Align2::LEFT_CENTER, own, theme::strong(15.0), theme::TEXT);
    ui.interact(rect, ui.scope_id().with("name"), Sense::hover()).on_hover_text(format!(
        "{} (version {})",
        model.info().about.summary,
        env!("CARGO_PKG_VERSION")
    ));
}

fn bypass(ui: &Ui, rect: Rect, model: &Model) {
    let bypassed = model.is_on(&BYPASS);
    let response = ui.interact(rect, ui.scope_id().with(BYPASS.id), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, bypassed, BYPASS.name));
    if response.hovered() {
        ui.painter().rect_filled(rect, theme::FIELD_RADIUS, theme::HOVERED);
    }
    Icon::Power.paint(
        ui.painter(),
        rect.center(),
        if bypassed { theme::FAINT } else { theme::accent(ui) },
    );
    crate::widgets::focus_outline(ui, &response, rect);
    if response.on_hover_text(tip::of_param(model, &BYPASS)).clicked() {
        model.set(&BYPASS, f64::from(!bypassed));
    }
}

fn meter(ui: &Ui, rect: Rect, side: &str, meters: [Meter; 2], colour: Color32) {
    let response = ui.interact(rect, ui.scope_id().with(side), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Meter, true, format!("{side}put level")));
    response.on_hover_text(format!("{side}put peaks, left and right, with a notch every 12 dB"));
    let (name, rest) = rect.split_left_right_at_x(rect.left() + 24.0);
    let (bars, figure) = rest.split_left_right_at_x(rest.right() - 52.0);
    label(ui.painter(), name, Align2::LEFT_CENTER, side, theme::small(), theme::FAINT);
    let pitch = (rect.height() / 3.0).floor().min(6.0);
    let gap = (1.0 / ui.pixels_per_point()).max(1.0);
    for (meter, top) in meters.iter().zip([-pitch, 0.0]) {
        let corner = pos2(bars.left(), (bars.center().y + top).round());
        meter.paint(
            ui.painter(),
            Rect::from_min_size(corner, vec2(bars.width(), pitch - gap)),
            colour,
        );
    }
    let (text, ink) = match meters.iter().filter_map(Meter::held_db).reduce(f32::max) {
        Some(db) if db > 0.0 => (format!("+{db:.1} dB"), theme::ALERT),
        Some(db) => (format!("−{:.1} dB", db.abs()), theme::LABEL),
        None => ("−∞ dB".into(), theme::FAINT),
    };
    label(ui.painter(), figure, Align2::RIGHT_CENTER, &text, theme::small(), ink);
}
