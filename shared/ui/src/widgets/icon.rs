//! Icons, drawn as lines so that they are sharp at any scale.

use egui::{
    Color32, Painter, Pos2, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};

use crate::theme;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Icon {
    Down,
    Previous,
    Next,
    Undo,
    Redo,
    Dice,
    Power,
    Folder,
    File,
    More,
    Alert,
    Cross,
}

impl Icon {
    /// Paints the icon, some 14 points wide, round `centre`.
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let stroke = Stroke::new(1.4, colour);
        let line = |points: &[(f32, f32)]| {
            painter.line(points.iter().map(|&(x, y)| centre + vec2(x, y)).collect(), stroke);
        };
        let arc = |(x, y): (f32, f32), radius, from: f32, to: f32| {
            let path =
                super::dial::arc(centre + vec2(x, y), radius, from.to_radians(), to.to_radians());
            painter.line(path, stroke);
        };
        let dot = |x, y| {
            painter.circle_filled(centre + vec2(x, y), 1.25, colour);
        };
        match self {
            Self::Down => line(&[(-3.5, -1.5), (0.0, 2.0), (3.5, -1.5)]),
            Self::Previous => line(&[(2.0, -4.5), (-2.5, 0.0), (2.0, 4.5)]),
            Self::Next => line(&[(-2.0, -4.5), (2.5, 0.0), (-2.0, 4.5)]),
            Self::Undo | Self::Redo => {
                let side = if matches!(self, Self::Undo) { 1.0 } else { -1.0 };
                line(&[(-2.5 * side, -6.0), (-6.0 * side, -2.5), (-2.5 * side, 1.0)]);
                line(&[(-6.0 * side, -2.5), (2.0 * side, -2.5)]);
                arc((2.0 * side, 1.5), 4.0, 0.0, 180.0 * side);
                line(&[(2.0 * side, 5.5), (-side, 5.5)]);
            }
            Self::Dice => {
                let face = Rect::from_center_size(centre, vec2(15.0, 15.0));
                painter.rect_stroke(face, 3, stroke, StrokeKind::Middle);
                for (x, y) in [(-3.3, -3.3), (3.3, -3.3), (0.0, 0.0), (-3.3, 3.3), (3.3, 3.3)] {
                    dot(x, y);
                }
            }
            Self::Power => {
                arc((0.0, 0.5), 6.0, 35.0, 325.0);
                line(&[(0.0, -7.0), (0.0, 0.0)]);
            }
            Self::Folder => line(&[
                (-6.0, 4.5),
                (-6.0, -4.5),
                (-2.0, -4.5),
                (0.0, -2.5),
                (6.0, -2.5),
                (6.0, 4.5),
                (-6.7, 4.5),
            ]),
            Self::File => {
                line(&[
                    (-4.0, 5.5),
                    (-4.0, -5.5),
                    (1.0, -5.5),
                    (4.0, -2.5),
                    (4.0, 5.5),
                    (-4.7, 5.5),
                ]);
            }
            Self::More => [-4.0, 0.0, 4.0].into_iter().for_each(|x| dot(x, 0.0)),
            Self::Cross => {
                line(&[(-3.5, -3.5), (3.5, 3.5)]);
                line(&[(-3.5, 3.5), (3.5, -3.5)]);
            }
            Self::Alert => {
                painter.circle_stroke(centre, 6.5, stroke);
                line(&[(0.0, -3.5), (0.0, 0.8)]);
                painter.circle_filled(centre + vec2(0.0, 3.2), 0.9, colour);
            }
        }
    }

    /// A button that shows only the icon. `name` is for screen readers.
    pub fn button(self, ui: &Ui, rect: Rect, name: &str, enabled: bool) -> Response {
        let sense = if enabled { Sense::click() } else { Sense::hover() };
        let response = ui.interact(rect, ui.scope_id().with(name), sense);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, enabled, name));
        let mut colour = theme::LABEL;
        if !enabled {
            colour = colour.gamma_multiply(theme::IDLE_OPACITY);
        } else if response.hovered() {
            ui.painter().rect_filled(rect, theme::FIELD_RADIUS, theme::HOVERED);
            colour = theme::TEXT;
        }
        self.paint(ui.painter(), rect.center(), colour);
        super::focus_outline(ui, &response, rect);
        response
    }
}
