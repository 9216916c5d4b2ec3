//! An elementary automaton's rule as its eight neighbourhoods, each of which can be clicked.

use bitloam_shell::Param;
use egui::{Color32, Rect, Stroke, StrokeKind, Ui, Vec2, vec2};

use crate::widgets::{focus_outline, raised, switch};
use crate::{Model, theme};

const WIDEST_CELL: f32 = 20.0;
const TIP: &str =
    "A cell between its neighbours, and under it whether it lives on. Click to flip that";

/// Fills `rect`, in one row or two, with the rule that is heard. A click flips a case of `param`.
pub fn rule_table(ui: &Ui, rect: Rect, model: &Model, param: &Param) {
    let rule = model.heard(param) as u8;
    let columns = if rect.aspect_ratio() > 6.0 { 8 } else { 4 };
    let pitch = rect.size() / vec2(columns as f32, (8 / columns) as f32);
    // In Wolfram's order, so that the outcomes spell the rule's number in binary.
    for (place, case) in (0..8_u8).rev().enumerate() {
        let corner = rect.min + pitch * vec2((place % columns) as f32, (place / columns) as f32);
        let (tile, lives) = (Rect::from_min_size(corner, pitch).shrink(2.0), rule >> case & 1 == 1);
        let response = switch(ui, tile, &format!("Neighbourhood {case:03b}"), lives, TIP);
        ui.painter().rect_filled(tile, theme::FIELD_RADIUS, raised(&response));
        focus_outline(ui, &response, tile);

        let step = (tile.width() / 3.8).min(tile.height() / 2.9).min(WIDEST_CELL).floor();
        let square = |x, y| {
            Rect::from_center_size(
                tile.center().round() + vec2(x, y) * step,
                Vec2::splat(step - 2.0),
            )
        };
        for (x, bit) in [(-1.0, 4), (0.0, 2), (1.0, 1)] {
            cell(ui, square(x, -0.55), case & bit != 0, theme::LABEL);
        }
        cell(ui, square(0.0, 0.55), lives, theme::accent(ui));
        if response.clicked() {
            model.set(param, (model.value(param) as u8 ^ 1 << case).into());
        }
    }
}

fn cell(ui: &Ui, square: Rect, is_alive: bool, colour: Color32) {
    if is_alive {
        ui.painter().rect_filled(square, 2, colour);
    } else {
        let outline = Stroke::new(1.0, colour.gamma_multiply(0.45));
        ui.painter().rect(square, 2, theme::WELL, outline, StrokeKind::Inside);
    }
}
