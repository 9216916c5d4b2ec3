//! A wide rule: its numbers of states and neighbours, and its digits as bars to draw on.

use super::shade;
use crate::params::{START, TABLE};
use bitloam_dsp::additive::{Table, Totalistic};
use bitloam_shell::Param;
use bitloam_ui::display::Screen;
use bitloam_ui::{Figure, Model, custom, text, theme, widgets};
use egui::{Align2, Rect, Stroke, Ui, pos2, vec2};
use std::ops::RangeInclusive;

pub const FIELDS_HEIGHT: f32 = 40.0;
const NUMBER_WIDTH: f32 = 52.0;
const AXIS_HEIGHT: f32 = 14.0;
/// The least room for the number of one sum on the axis.
const LABEL_WIDTH: f32 = 24.0;

/// Sets the table, or with none returns to the ten digits. The first row loses the states that
/// are gone beforehand, since it would be refused with them.
pub fn set(model: &Model, table: Option<&Table>) {
    let top = char::from(b'0' + table.map_or(3, |table| table.states() - 1).max(3));
    let lowered = |mark: char| if mark.is_ascii_digit() { mark.min(top) } else { mark };
    model.set_text(&START, &model.text(&START).chars().map(lowered).collect::<String>());
    model.set_text(&TABLE, &table.map(Table::to_string).unwrap_or_default());
}

/// Changing either number turns the ten digits into a table of the same outline.
pub fn fields(ui: &mut Ui, rect: Rect, model: &Model, rule: Totalistic, table: Option<&Table>) {
    let table = table.cloned().unwrap_or_else(|| rule.into());
    let mut rest = rect;
    let mut number = |name, tip, mut value: u8, range: RangeInclusive<u8>, default: u8| {
        let (low, high) = range.into_inner();
        let scale = Param::whole(name, name, low.into(), high.into(), default.into(), tip);
        let field = |ui: &mut Ui, rect: Rect| {
            value = Figure::new(scale, value.into()).value(ui, rect, model) as u8;
        };
        let room = rest.with_max_x(rest.left() + NUMBER_WIDTH);
        rest.min.x = room.right() + theme::GAP;
        custom(name, NUMBER_WIDTH, field).show(ui, room, model);
        value
    };
    let states =
        number("States", "How many levels a partial has", table.states(), Table::STATES, 4);
    let tip = "How many neighbours a cell has on each side";
    let radius = number("Radius", tip, table.radius(), Table::RADII, 1);
    text(&TABLE).show(ui, rest, model);
    if (states, radius) != (table.states(), table.radius()) {
        set(model, Some(&table.resized(states, radius)));
    }
}

pub fn bars(screen: &mut Screen, model: &Model, table: &Table) {
    let (room, axis) = screen.rect.split_top_bottom_at_y(screen.rect.bottom() - AXIS_HEIGHT);
    screen.rect = room;
    let top = f32::from(table.states() - 1);
    let mut heights: Vec<_> =
        table.outcomes().iter().map(|&state| f32::from(state) / top).collect();
    let is_drawing = screen.draw_on(&mut heights);
    let drawn =
        Table::from_fn(table.states(), table.radius(), |sum| (heights[sum] * top).round() as u8);
    if is_drawing {
        set(model, Some(&drawn));
    }

    for state in 1..table.states() {
        let y = screen.point(0.0, f32::from(state) / top).y;
        screen.painter.hline(room.x_range(), y + 0.5, Stroke::new(1.0, theme::LINE));
    }
    let pitch = room.width() / heights.len() as f32;
    let gap = if pitch >= 4.5 { 1.0 } else { 0.0 };
    let every = [1, 2, 5, 10, 20].into_iter().find(|&every| every as f32 * pitch >= LABEL_WIDTH);
    for (sum, &state) in drawn.outcomes().iter().enumerate() {
        let (left, value) = (room.left() + sum as f32 * pitch, f32::from(state) / top);
        let peak = screen.point(0.0, value).y.min(room.bottom() - 2.0);
        let bar = Rect::from_min_max(pos2(left, peak), pos2(left + pitch - gap, room.bottom()));
        screen.painter.rect_filled(bar, 0, shade(screen.accent, value.max(0.15)));
        let place = pos2(bar.center().x, axis.center().y + 1.0);
        let place = Rect::from_center_size(place, vec2(LABEL_WIDTH, AXIS_HEIGHT));
        if every.is_some_and(|every| sum % every == 0)
            && axis.x_range().expand(4.0).contains(place.right())
        {
            let (place, align) =
                (place.with_min_x(place.left().max(axis.left())), Align2::CENTER_CENTER);
            widgets::label(
                &screen.painter,
                place,
                align,
                &sum.to_string(),
                theme::small(),
                theme::FAINT,
            );
        }
    }
}
