//! The converters that turn voices into two channels.

use crate::stream::{Converter, Grid};

#[derive(Clone)]
pub(super) struct Output {
    pub middle: Converter,
    /// Half the difference of the channels. It is left alone until a voice is spread.
    side: Converter,
    is_side_in_use: bool,
}

impl Output {
    pub fn new(grid: Grid) -> Self {
        let middle = Converter::new(grid);
        Self { side: middle.clone(), middle, is_side_in_use: false }
    }

    pub fn set(&mut self, raw: bool, tone_hz: f64) {
        for converter in [&mut self.middle, &mut self.side] {
            converter.set_raw(raw);
            converter.set_tone(tone_hz);
        }
    }

    /// Forgets the past, and ends all fades.
    pub fn clear(&mut self) {
        self.middle.clear();
        self.is_side_in_use = false;
    }

    /// Forgets the past, and goes on with the fades of another output.
    pub fn clear_like(&mut self, other: &Self) {
        self.middle.clear_like(&other.middle);
        self.side.clear_like(&other.side);
        self.is_side_in_use = other.is_side_in_use;
    }

    pub fn side(&mut self) -> &mut Converter {
        if !std::mem::replace(&mut self.is_side_in_use, true) {
            self.side.clear();
        }
        &mut self.side
    }

    /// Ends the span, and writes its frames.
    pub fn finish(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.middle.finish(left);
        if !self.is_side_in_use {
            return right.copy_from_slice(left);
        }
        self.side.finish(right);
        for (left, right) in left.iter_mut().zip(right) {
            (*left, *right) = (*left + *right, *left - *right);
        }
    }
}
