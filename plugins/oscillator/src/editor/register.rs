//! A shift register under its past, with a switch for each tap.

use super::shown::{ShownPattern, knobs};
use super::steps::{Columns, Steps, ink};
use crate::params::{TAPS, TWIST};
use bitloam_dsp::oscillator::{Feedback, Recipe};
use bitloam_dsp::stream::low_bits;
use bitloam_ui::display::{Screen, arrow_head};
use bitloam_ui::{Model, theme, widgets};
use egui::{Align2, Rect, Stroke, StrokeKind, Ui, pos2, vec2};

const CELL_HEIGHT: f32 = 34.0;
const TAP_HEIGHT: f32 = 40.0;
const BUS_HEIGHT: f32 = 24.0;
/// Room on the right for the way back into bit 0.
const RETURN_WIDTH: f32 = 56.0;

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    model: &Model,
    shown: &ShownPattern,
    steps: &mut Steps,
    (feedback, taps): (Feedback, u32),
) {
    let tip = "Bits shift to the left, and the tapped ones make the next. Click a tap to switch it, \
               or drag across the rows to choose the bits that are heard";
    let mut screen = Screen::new(ui, rect, "Register", tip);
    let columns = Columns {
        range: (screen.rect.left()..=screen.rect.right() - RETURN_WIDTH).into(),
        bits: shown.patch.recipe.bits(),
    };
    let bus_y = screen.rect.bottom() - BUS_HEIGHT / 2.0;
    let cells_top = screen.rect.bottom() - BUS_HEIGHT - TAP_HEIGHT - CELL_HEIGHT;
    steps.show(
        &screen,
        Rect::from_x_y_ranges(columns.range, screen.rect.top()..=cells_top),
        model,
        shown,
    );

    let (painter, state) = (&screen.painter, shown.state());
    let wire = Stroke::new(1.5, theme::LABEL);
    let radius = (columns.pitch() * 0.36).min(9.0);
    for bit in 0..columns.bits {
        let column = Rect::from_x_y_ranges(columns.of(bit), cells_top..=cells_top + CELL_HEIGHT);
        let cell = column.shrink2(vec2((columns.pitch() * 0.08).min(3.0), 0.0));
        let (is_set, is_tapped) = (state >> bit & 1 == 1, taps >> bit & 1 == 1);
        let (fill, digit, colour) = match is_set {
            true => (ink(&screen, shown, bit), "1", theme::WELL),
            false => (theme::PANEL, "0", theme::FAINT),
        };
        painter.rect_filled(cell, 3, fill);
        widgets::label(painter, cell, Align2::CENTER_CENTER, digit, theme::strong(13.0), colour);

        let tip = "Whether this bit is fed back";
        let target = column.with_max_y(bus_y);
        let response = widgets::switch(ui, target, &format!("Tap {bit}"), is_tapped, tip);
        if response.clicked() {
            flip_tap(model, bit);
        }
        let centre = pos2(cell.center().x, cell.bottom() + TAP_HEIGHT * 0.55);
        let is_lit = response.hovered() || response.has_focus();
        if is_tapped {
            painter.vline(centre.x, cell.bottom()..=bus_y, wire);
            painter.circle_filled(centre, radius, if is_lit { theme::MARK } else { theme::TEXT });
            for arm in [vec2(radius * 0.6, 0.0), vec2(0.0, radius * 0.6)] {
                painter.line_segment([centre - arm, centre + arm], (1.5, theme::WELL));
            }
        } else {
            let ring = if is_lit { theme::MARK } else { theme::HOVERED };
            painter.circle_stroke(centre, radius - 1.0, (1.5, ring));
        }
    }

    let gate = Rect::from_center_size(pos2(screen.rect.right() - 24.0, bus_y), vec2(46.0, 22.0));
    let entry = pos2(columns.range.max + 1.0, cells_top + CELL_HEIGHT / 2.0);
    let bus_start = taps.checked_ilog2().map_or(gate.left(), |bit| columns.of(bit).center());
    let way = [
        (bus_start, bus_y),
        (gate.center().x, bus_y),
        (gate.center().x, entry.y),
        (entry.x + 6.0, entry.y),
    ];
    painter.line(way.map(|(x, y)| pos2(x, y)).into(), wire);
    painter.add(arrow_head(entry, vec2(-10.0, 0.0), theme::LABEL));
    painter.rect(gate, 4, theme::RAISED, wire, StrokeKind::Inside);
    let name = if feedback == Feedback::Linear { "XOR" } else { "CARRY" };
    widgets::label(painter, gate, Align2::CENTER_CENTER, name, theme::strong(10.0), theme::TEXT);
    shown.explain(&mut screen);
}

/// The way back to maximal taps, and the taps that are heard once the twist is on them.
pub fn tap_buttons(ui: &mut Ui, model: &Model, recipe: Recipe) {
    let Recipe::Register { feedback, width, taps, .. } = recipe else { return };
    let button = egui::Button::new("Maximal").selected(taps == feedback.maximal_taps(width));
    if ui.add(button).on_hover_text("The taps that give the longest pattern").clicked() {
        model.set_text(&TAPS, TAPS.default);
        model.set(&TWIST, 0.0);
    }
    ui.weak(format!("In use: 0x{taps:X}"));
}

/// Changes the written mask, and leaves the twist on top of it as it is.
fn flip_tap(model: &Model, bit: u32) {
    if let Recipe::Register { taps, width, .. } = knobs(model).recipe {
        let mask = (taps ^ model.value(&TWIST) as u32) & low_bits(width) as u32;
        model.set_text(&TAPS, &format!("0x{:X}", mask ^ 1 << bit));
    }
}
