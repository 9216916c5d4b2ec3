//! The rule as its eight neighbourhoods, each of which can be clicked.

use crate::params::RULE;
use bitloam_ui::{Desk, theme};
use egui::{Color32, Rect, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

pub fn show(ui: &mut Ui, rect: Rect, desk: &Desk) {
    let (rule, heard) = (desk.value(&RULE) as u8, desk.heard(&RULE) as u8);
    let pitch = rect.size() / vec2(4.0, 2.0);
    // In Wolfram's order, so that the outcomes spell the rule's number in binary.
    for (place, cells) in (0..8_u8).rev().enumerate() {
        let corner = rect.min + pitch * vec2((place % 4) as f32, (place / 4) as f32);
        let tile = Rect::from_min_size(corner, pitch).shrink(2.0);
        let name = format!("Neighbourhood {cells:03b}");
        let response = ui.interact(tile, ui.scope_id().with(&name), Sense::click());
        let opens = rule >> cells & 1 == 1;
        response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, opens, &name));
        let fill = if response.hovered() { theme::HOVERED } else { theme::RAISED };
        ui.painter().rect_filled(tile, 4, fill);
        if response.has_focus() {
            ui.painter().rect_stroke(tile, 4, (1.0, theme::accent(ui)), StrokeKind::Inside);
        }
        let step = (tile.width() / 3.8).min(tile.height() / 2.9).floor();
        let cell = |x: f32, y: f32, is_open: bool, colour: Color32| {
            let centre = tile.center().round() + vec2(x, y) * step;
            let square = Rect::from_center_size(centre, Vec2::splat(step - 2.0));
            match is_open {
                true => ui.painter().rect_filled(square, 2, colour),
                false => {
                    let outline = Stroke::new(1.0, colour.gamma_multiply(0.45));
                    ui.painter().rect(square, 2, theme::WELL, outline, StrokeKind::Inside)
                }
            };
        };
        for (x, bit) in [(-1.0, 4), (0.0, 2), (1.0, 1)] {
            cell(x, -0.55, cells & bit != 0, theme::LABEL);
        }
        cell(0.0, 0.55, heard >> cells & 1 == 1, theme::accent(ui));
        let tip = "A band between its lower and upper neighbour, and under it what it does next. \
                   Click to flip that";
        if response.on_hover_text(tip).clicked() {
            desk.set(&RULE, (rule ^ 1 << cells).into());
        }
    }
}
