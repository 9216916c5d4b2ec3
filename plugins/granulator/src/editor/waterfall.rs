//! The paper's analysis module: the last seconds of the spectrum in relief, before and after.

use bitloam_ui::display::{self, Screen};
use bitloam_ui::{Model, theme};
use egui::{Align2, Color32, Painter, Pos2, Rect, Ui, Vec2, pos2, vec2};
use std::collections::VecDeque;

const COLUMNS: usize = 128;
const SLICES: usize = 26;
const SLICE_S: f64 = 0.06;
const LEVELS_DB: std::ops::RangeInclusive<f32> = -78.0..=-18.0;
/// The levels lean by this much from the left edge to the right, so that music looks about even.
const TILT_DB: f32 = 24.0;
const AXIS_HZ: (f32, f32) = (20.0, 24_000.0);
const AXIS_HEIGHT: f32 = 14.0;
const TIP: &str = "The spectrum before and after, with time running into the distance. \
                   Drag to turn it";

pub struct Waterfall {
    /// The heights, 0..1, of the input and of the output. Newest first.
    slices: VecDeque<[Vec<f32>; 2]>,
    next_slice_s: f64,
    /// How far to the right and up the oldest slice lies, as shares of the picture.
    depth: Vec2,
}

impl Default for Waterfall {
    fn default() -> Self {
        Self { slices: VecDeque::new(), next_slice_s: 0.0, depth: vec2(0.2, 0.6) }
    }
}

impl Waterfall {
    pub fn show(&mut self, ui: &Ui, rect: Rect, model: &Model) {
        let mut screen = Screen::new(ui, rect, "Waterfall", TIP);
        screen.note("Drag to turn");
        let turn = screen.response.drag_delta() / screen.rect.size();
        self.depth = (self.depth + vec2(turn.x, -turn.y)).clamp(vec2(-0.4, 0.2), vec2(0.4, 0.8));
        self.listen(model, ui.input(|input| input.time));

        let room = screen.rect.with_max_y(screen.rect.bottom() - AXIS_HEIGHT);
        let halves = display::rows(room, [1.0, 1.0]);
        let looks = [("Before", theme::LABEL), ("After", screen.accent)];
        for (side, (half, (name, colour))) in halves.into_iter().zip(looks).enumerate() {
            for age in (0..SLICES).rev() {
                let heights = self.slices.get(age).map_or(&[0.0; 2][..], |slice| &slice[side]);
                self.ridge(
                    &screen.painter,
                    half,
                    age as f32 / (SLICES - 1) as f32,
                    heights,
                    colour,
                );
            }
            let align = if self.depth.x < 0.0 { Align2::RIGHT_TOP } else { Align2::LEFT_TOP };
            screen.painter.text(align.pos_in_rect(&half), align, name, theme::small(), colour);
        }
        for (hz, figure) in [(100.0, "100"), (1e3, "1k"), (1e4, "10k")] {
            let share = (hz / AXIS_HZ.0).ln() / (AXIS_HZ.1 / AXIS_HZ.0).ln();
            let foot = pos2(self.project(halves[1], share, 0.0, 0.0).x, screen.rect.bottom() - 1.0);
            screen.painter.text(foot, Align2::CENTER_BOTTOM, figure, theme::small(), theme::FAINT);
        }
    }

    fn listen(&mut self, model: &Model, now_s: f64) {
        if !model.is_sounding() {
            self.slices.clear();
        } else if (now_s - self.next_slice_s).abs() > 2.0 * SLICE_S || now_s >= self.next_slice_s {
            // A reopened window has a new clock, so the next slice may seem far ahead.
            self.next_slice_s = (self.next_slice_s + SLICE_S).clamp(now_s, now_s + SLICE_S);
            let height = |(column, level_db): (usize, f32)| {
                let tilt_db = TILT_DB * (column as f32 / COLUMNS as f32 - 0.5);
                egui::remap_clamp(level_db + tilt_db, LEVELS_DB, 0.0..=1.0)
            };
            let spectra = model.spectra(COLUMNS);
            self.slices.truncate(SLICES - 1);
            self.slices
                .push_front(spectra.map(|it| it.into_iter().enumerate().map(height).collect()));
        }
    }

    /// Where a point lies, given as shares of the frequencies, the time and the levels.
    fn project(&self, room: Rect, across: f32, away: f32, height: f32) -> Pos2 {
        let x = across * (1.0 - self.depth.x.abs()) + away * self.depth.x - self.depth.x.min(0.0);
        let y = away * self.depth.y + height * (1.0 - self.depth.y);
        room.lerp_inside(vec2(x, 1.0 - y))
    }

    /// One slice, which hides what lies behind it.
    fn ridge(&self, painter: &Painter, room: Rect, away: f32, heights: &[f32], colour: Color32) {
        let colour = theme::glow(colour, if away == 0.0 { 1.0 } else { 0.75 - 0.6 * away });
        let point = |column: usize, height| {
            self.project(room, column as f32 / (heights.len() - 1) as f32, away, height)
        };
        let columns = || heights.iter().copied().enumerate();
        painter.add(display::ribbon(columns().map(|(column, height)| {
            let top = theme::WELL.lerp_to_gamma(colour, 0.45 * height);
            [(point(column, height), top), (point(column, 0.0), theme::WELL)]
        })));
        let crest = columns().map(|(column, height)| point(column, height)).collect();
        let is_flat = heights.iter().all(|&height| height == 0.0);
        painter.line(crest, (1.0, if is_flat { theme::LINE } else { colour }));
    }
}
