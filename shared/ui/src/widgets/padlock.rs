//! The mark of what stays through presets or the dice.

use egui::{Painter, Pos2, Rect, Stroke, vec2};

use super::dial::arc;
use crate::theme;

const RADIUS: f32 = 7.0;

/// Paints a padlock round `centre`. Returns the room that it took.
pub fn padlock(painter: &Painter, centre: Pos2) -> Rect {
    painter.circle_filled(centre, RADIUS, theme::PANEL);
    let quarter = std::f32::consts::FRAC_PI_2;
    let mut shackle = arc(centre - vec2(0.0, 2.2), 2.3, -quarter, quarter);
    shackle.insert(0, centre - vec2(2.3, 0.0));
    shackle.push(centre + vec2(2.3, 0.0));
    painter.line(shackle, Stroke::new(1.3, theme::MARK));
    let body = Rect::from_center_size(centre + vec2(0.0, 2.0), vec2(8.0, 6.0));
    painter.rect_filled(body, 1, theme::MARK);
    body.with_min_y(centre.y - 5.0)
}
