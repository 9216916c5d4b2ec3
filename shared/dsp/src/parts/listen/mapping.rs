//! Curves between a listener and what it steers.

use crate::math::log2;

/// The shape of a mapping from 0..1 to 0..1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curve {
    /// Unchanged.
    Linear,
    /// The cube: little happens until near the top.
    Power,
    /// Most happens near the bottom.
    Log,
    /// An arch: 1 in the middle, 0 at both ends.
    Parabolic,
    /// Opens between 0.55 and 0.7, closes between 0.45 and 0.3, and otherwise stays as it is.
    Hysteresis,
}

impl Curve {
    /// Every curve, in order.
    pub const ALL: [Self; 5] =
        [Self::Linear, Self::Power, Self::Log, Self::Parabolic, Self::Hysteresis];

    /// Their words in presets and texts, in the same order.
    pub const WORDS: [&str; 5] = ["linear", "power", "log", "parabolic", "hysteresis"];
}

/// The memory of a curve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mapping {
    last: f32,
}

impl Mapping {
    /// Maps the next value. No curve jumps, so none clicks.
    #[inline]
    pub fn apply(&mut self, curve: Curve, value: f32) -> f32 {
        let value = value.clamp(0.0, 1.0);
        let mapped = match curve {
            Curve::Linear => value,
            Curve::Power => value * value * value,
            Curve::Log => (log2(1.0 + 31.0 * f64::from(value)) / 5.0) as f32,
            Curve::Parabolic => 4.0 * value * (1.0 - value),
            Curve::Hysteresis => self.last.clamp((value - 0.55) / 0.15, (value - 0.3) / 0.15),
        };
        self.last = mapped.clamp(0.0, 1.0);
        self.last
    }
}
