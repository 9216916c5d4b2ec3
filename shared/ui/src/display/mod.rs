//! The live pictures: a titled [`Screen`], and what can be drawn on one.

mod cells;
pub(crate) mod meter;
pub(crate) mod screen;
mod shapes;
pub(crate) mod spectrum;

use std::ops::RangeInclusive;

use egui::{Rangef, Rect};

pub use self::cells::Cells;
pub use self::screen::Screen;
pub use self::shapes::{arrow_head, ribbon};
pub use self::spectrum::FrequencyAxis;
use crate::theme::GAP;

/// Cuts `rect` into columns whose widths are in the ratio of `weights`, with gaps between.
pub fn columns<const N: usize>(rect: Rect, weights: [f32; N]) -> [Rect; N] {
    divide(rect.x_range(), weights).map(|x| Rect::from_x_y_ranges(x, rect.y_range()))
}

/// Cuts `rect` into rows whose heights are in the ratio of `weights`, with gaps between.
pub fn rows<const N: usize>(rect: Rect, weights: [f32; N]) -> [Rect; N] {
    divide(rect.y_range(), weights).map(|y| Rect::from_x_y_ranges(rect.x_range(), y))
}

/// Cuts a row of this `height` off the bottom of `rect`, with a gap above it.
pub fn with_foot(rect: Rect, height: f32) -> [Rect; 2] {
    let (upper, foot) = rect.split_top_bottom_at_y(rect.bottom() - height.round());
    [upper.with_max_y(upper.bottom() - GAP), foot]
}

/// Where an amplitude lies on a scale of decibels, 0..=1.
pub fn level_share(amplitude: f32, scale_db: impl Into<RangeInclusive<f32>>) -> f32 {
    egui::remap_clamp(20.0 * amplitude.max(1e-9).log10(), scale_db, 0.0..=1.0)
}

fn divide<const N: usize>(range: Rangef, weights: [f32; N]) -> [Rangef; N] {
    let unit = (range.span() - GAP * (N as f32 - 1.0)) / weights.iter().sum::<f32>();
    let mut start = range.min;
    weights.map(|weight| {
        let part = Rangef::new(start.round(), (start + weight * unit).round());
        start += weight * unit + GAP;
        part
    })
}
