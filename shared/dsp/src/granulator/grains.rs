//! The settings of the grains, and what follows from them.

use super::{MAX_SPEED, alignment};
use crate::math::{exp, exp2};

/// The mean of the window's square. Its plain mean is a half.
const WINDOW_POWER: f64 = 13.0 / 35.0;
/// Grains that are less than about this far out of step add up by amplitude, others by power.
const COHERENCE_S: f64 = 0.001;
const GREATEST_GAIN: f64 = 1.25;

/// What happens to the input before it meets the filters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grains {
    /// A grain starts up to this far in the past, at most [`MAX_SCATTER_S`](super::MAX_SCATTER_S).
    pub scatter_s: f64,
    /// Within two octaves either way.
    pub pitch_semitones: f64,
    /// The share of grains that play backwards.
    pub reverse: f64,
    /// Whether grains keep to what was heard before this was set.
    pub freeze: bool,
    /// A grain's length, at most [`MAX_GRAIN_S`](super::MAX_GRAIN_S).
    pub size_s: f64,
    /// How many grains overlap, from 1 to 8.
    pub density: f64,
}

impl Grains {
    /// Grains that rejoin into the input.
    pub const UNMOVED: Self = Self {
        scatter_s: 0.0,
        pitch_semitones: 0.0,
        reverse: 0.0,
        freeze: false,
        size_s: 0.08,
        density: 2.0,
    };

    /// Whether the grains differ from the input. If not, size and density do nothing.
    pub(super) fn are_moved(&self) -> bool {
        self.scatter_s != 0.0 || self.pitch_semitones != 0.0 || self.reverse != 0.0 || self.freeze
    }

    pub(super) fn tail_s(&self) -> f64 {
        match (self.freeze, self.are_moved()) {
            (true, _) => f64::INFINITY,
            (_, true) => {
                self.scatter_s + self.size_s * (1.0 + self.speed()) + 1.5 * self.search_s()
            }
            (_, false) => 0.0,
        }
    }

    pub(super) fn speed(&self) -> f64 {
        exp2(self.pitch_semitones / 12.0).min(MAX_SPEED)
    }

    /// How far back a grain may move to be in phase. Only transposed ones do.
    pub(super) fn search_s(&self) -> f64 {
        if self.speed() == 1.0 { 0.0 } else { alignment::search_s(self.size_s, self.speed()) }
    }

    /// How far grains that are not moved into phase add up by amplitude, from 0 to 1.
    pub(super) fn coherence(&self, is_frozen: bool) -> f64 {
        let speed = if is_frozen { 0.0 } else { self.speed() };
        let slip_s = self.scatter_s + (speed - 1.0).abs() * self.size_s / self.density;
        let in_step = (1.0 - self.reverse) * exp(-slip_s / COHERENCE_S);
        in_step * in_step
    }

    /// The gain of each grain that keeps a cloud of this coherence as loud as its source.
    pub(super) fn gain(&self, coherence: f64) -> f64 {
        let (coherent, apart) = (0.25 * self.density * self.density, WINDOW_POWER * self.density);
        (apart + coherence * (coherent - apart)).sqrt().recip().min(GREATEST_GAIN)
    }
}
