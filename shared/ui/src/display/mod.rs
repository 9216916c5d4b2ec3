//! The live pictures: a titled [`Screen`], and what can be drawn on one.

mod cells;
pub(crate) mod meter;
pub(crate) mod screen;
pub(crate) mod sound;
mod spectrum;

use egui::{Rangef, Rect};

pub use self::cells::Cells;
pub use self::screen::Screen;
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

fn divide<const N: usize>(range: Rangef, weights: [f32; N]) -> [Rangef; N] {
    let unit = (range.span() - GAP * (N as f32 - 1.0)) / weights.iter().sum::<f32>();
    let mut start = range.min;
    weights.map(|weight| {
        let part = Rangef::new(start.round(), (start + weight * unit).round());
        start += weight * unit + GAP;
        part
    })
}
