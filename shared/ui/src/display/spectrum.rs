//! The spectrum analyser.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rangef, Stroke, pos2};
use realfft::{RealFftPlanner, RealToComplex};

use super::Screen;
use crate::theme;

/// The frames that one spectrum is made of.
pub(crate) const FRAMES: usize = 4096;
pub(crate) const RANGE_HZ: (f32, f32) = (20.0, 24_000.0);
const FLOOR_DB: f32 = -120.0;
const FALL_DB_PER_SECOND: f32 = 90.0;

/// Frequency across a screen, on a log scale.
#[derive(Clone, Copy, Debug)]
pub struct FrequencyAxis {
    x: Rangef,
    log_hz: Rangef,
}

impl FrequencyAxis {
    /// Draws the grid for `low_hz..high_hz` on `screen`, with its figures along the bottom.
    pub fn new(screen: &Screen, low_hz: f32, high_hz: f32) -> Self {
        let axis =
            Self { x: screen.rect.x_range(), log_hz: Rangef::new(low_hz.ln(), high_hz.ln()) };
        let mut free_from = axis.x.min;
        for decade in [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000] {
            for step in [1, 2, 5] {
                let hz = decade * step;
                let x = axis.x(hz as f32);
                if !axis.x.shrink(1.0).contains(x) {
                    continue;
                }
                let line = theme::LINE.gamma_multiply(if step == 1 { 1.0 } else { 0.5 });
                screen.painter.vline(x, screen.rect.y_range(), Stroke::new(1.0, line));
                let figure = match hz {
                    1_000_000.. => format!("{}M", hz / 1_000_000),
                    1_000.. => format!("{}k", hz / 1_000),
                    _ => hz.to_string(),
                };
                let roomy = step == 1 || axis.x(2.0) - axis.x(1.0) > 30.0;
                if roomy && x > free_from && x + 30.0 < axis.x.max {
                    let corner = pos2(x + 3.0, screen.rect.bottom() - 1.0);
                    let (align, font) = (Align2::LEFT_BOTTOM, theme::small());
                    free_from =
                        screen.painter.text(corner, align, figure, font, theme::FAINT).right();
                }
            }
        }
        axis
    }

    /// Where a frequency lies.
    pub fn x(&self, hz: f32) -> f32 {
        egui::remap(hz.max(f32::MIN_POSITIVE).ln(), self.log_hz, self.x)
    }

    /// The frequency at `x`.
    pub fn hz(&self, x: f32) -> f32 {
        egui::remap_clamp(x, self.x, self.log_hz).exp()
    }
}

/// Levels by frequency, which rise at once and fall slowly.
pub(crate) struct Spectrum {
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    latest_db: Vec<f32>,
    levels_db: Vec<f32>,
}

impl Default for Spectrum {
    fn default() -> Self {
        // Blackman-Harris, whose side lobes stay out of sight, scaled so that a full sine is 0 dB.
        const TERMS: [f32; 4] = [0.35875, -0.48829, 0.14128, -0.01168];
        let window = (0..FRAMES).map(|frame| {
            let phase = std::f32::consts::TAU * frame as f32 / FRAMES as f32;
            let sum: f32 = (0..4).map(|k| TERMS[k] * (k as f32 * phase).cos()).sum();
            sum * 2.0 / (TERMS[0] * FRAMES as f32)
        });
        Self {
            fft: RealFftPlanner::new().plan_fft_forward(FRAMES),
            window: window.collect(),
            latest_db: vec![FLOOR_DB; FRAMES / 2 + 1],
            levels_db: vec![FLOOR_DB; FRAMES / 2 + 1],
        }
    }
}

impl Spectrum {
    /// Takes in the latest [`FRAMES`] samples. Returns whether anything is left to see.
    pub fn update(&mut self, samples: &[f32], elapsed_seconds: f32) -> bool {
        let mut windowed: Vec<f32> = samples.iter().zip(&self.window).map(|(x, w)| x * w).collect();
        let mut bins = self.fft.make_output_vec();
        if self.fft.process(&mut windowed, &mut bins).is_ok() {
            for ((level, latest), bin) in
                self.levels_db.iter_mut().zip(&mut self.latest_db).zip(bins)
            {
                *latest = (10.0 * bin.norm_sqr().log10()).clamp(FLOOR_DB, 12.0);
                let fallen = *level - FALL_DB_PER_SECOND * elapsed_seconds;
                *level = latest.max(fallen);
            }
        }
        self.is_visible()
    }

    fn is_visible(&self) -> bool {
        self.levels_db.iter().any(|&level| level > FLOOR_DB)
    }

    /// Draws the level scale, with its figures in a margin that it takes from the right of the screen.
    pub fn paint_scale(screen: &mut Screen) {
        let edge = screen.rect.right();
        screen.rect.max.x -= 26.0;
        let step = if screen.rect.height() < 130.0 { 48 } else { 24 };
        for db in (0..-FLOOR_DB as usize).step_by(step) {
            let y = level_y(screen, -(db as f32));
            let line = Stroke::new(1.0, theme::LINE.gamma_multiply(0.5));
            screen.painter.hline(screen.rect.x_range(), y, line);
            let figure = if db == 0 { "dB".into() } else { format!("−{db}") };
            screen.painter.text(
                pos2(edge, y),
                Align2::RIGHT_CENTER,
                figure,
                theme::small(),
                theme::FAINT,
            );
        }
    }

    pub fn paint(&self, screen: &Screen, axis: FrequencyAxis, sample_rate: f32, colour: Color32) {
        if !self.is_visible() {
            return;
        }
        let bin_at = |x| axis.hz(x) / sample_rate * FRAMES as f32;
        let points: Vec<Pos2> = (0..=(screen.rect.width() / 2.0) as usize)
            .map(|column| screen.rect.left() + 2.0 * column as f32)
            .map(|x| {
                let level_db = level_between(&self.levels_db, bin_at(x - 1.0), bin_at(x + 1.0));
                pos2(x, level_y(screen, level_db))
            })
            .collect();
        screen.trace(points, level_y(screen, FLOOR_DB), colour);
    }

    /// The latest levels, with no slow fall, in even steps of [`RANGE_HZ`] on a log scale.
    pub fn latest_db(&self, columns: usize, sample_rate: f32) -> Vec<f32> {
        let (low_hz, high_hz) = RANGE_HZ;
        let bin_at = |edge: usize| {
            low_hz * (high_hz / low_hz).powf(edge as f32 / columns as f32) / sample_rate
                * FRAMES as f32
        };
        (0..columns).map(|at| level_between(&self.latest_db, bin_at(at), bin_at(at + 1))).collect()
    }
}

/// The highest of several bins, or a smooth curve where they lie further apart than points.
fn level_between(levels_db: &[f32], low_bin: f32, high_bin: f32) -> f32 {
    let level = |bin: usize| levels_db.get(bin).copied().unwrap_or(FLOOR_DB);
    if high_bin - low_bin >= 1.0 {
        return (low_bin.ceil() as usize..=high_bin as usize).map(level).fold(FLOOR_DB, f32::max);
    }
    let middle = low_bin.midpoint(high_bin);
    let (bin, t) = (middle as usize, middle.fract());
    let [a, b, c, d] = [bin.saturating_sub(1), bin, bin + 1, bin + 2].map(level);
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}

/// The floor lies above the figures of the frequency axis.
fn level_y(screen: &Screen, level_db: f32) -> f32 {
    egui::remap(level_db, FLOOR_DB..=0.0, screen.rect.bottom() - 15.0..=screen.rect.top() + 7.0)
}
