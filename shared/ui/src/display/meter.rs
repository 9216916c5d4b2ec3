//! The peak meter.

use egui::{Painter, Rect, Stroke};

use crate::theme;

const FLOOR_DB: f32 = -60.0;
const CEILING_DB: f32 = 3.0;
const FALL_DB_PER_SECOND: f32 = 40.0;
const HOLD_SECONDS: f32 = 1.2;

/// A peak level that falls slowly, and the highest of the last moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter {
    level_db: f32,
    held_db: f32,
    held_seconds: f32,
}

impl Default for Meter {
    fn default() -> Self {
        Self { level_db: FLOOR_DB, held_db: FLOOR_DB, held_seconds: 0.0 }
    }
}

impl Meter {
    pub fn update(&mut self, peak: f32, elapsed_seconds: f32) {
        let fallen = self.level_db - FALL_DB_PER_SECOND * elapsed_seconds;
        self.level_db = (20.0 * peak.log10()).max(fallen).clamp(FLOOR_DB, 24.0);
        self.held_seconds += elapsed_seconds;
        if self.level_db >= self.held_db || self.held_seconds > HOLD_SECONDS {
            (self.held_db, self.held_seconds) = (self.level_db, 0.0);
        }
    }

    /// The highest level of the last moment, unless the meter is at rest.
    pub fn held_db(&self) -> Option<f32> {
        (self.held_db > FLOOR_DB).then_some(self.held_db)
    }

    /// A bar that grows to the right, with a notch at full scale.
    pub fn paint(&self, painter: &Painter, rect: Rect, colour: egui::Color32) {
        let x = |db| egui::remap_clamp(db, FLOOR_DB..=CEILING_DB, rect.x_range());
        painter.rect_filled(rect, 1, theme::RAISED);
        if let Some(held_db) = self.held_db() {
            painter.rect_filled(rect.with_max_x(x(self.level_db)), 1, colour);
            let mark = if held_db > 0.0 { theme::ALERT } else { theme::TEXT };
            painter.vline(x(held_db), rect.y_range(), Stroke::new(1.5, mark));
        }
        for db in [-48.0, -36.0, -24.0, -12.0, 0.0] {
            painter.vline(x(db), rect.y_range(), Stroke::new(1.0, theme::BACKGROUND));
        }
    }
}
