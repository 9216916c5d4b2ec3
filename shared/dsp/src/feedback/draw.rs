//! Ways to draw from a random stream. Saved songs depend on each taking one number from it.

use super::hop::log_between;
use crate::random::Random;

pub(super) fn choose<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.below(choices.len())]
}

/// A value between two others, evenly on a logarithmic scale.
pub(super) fn spread(random: &mut Random, low: f32, high: f32) -> f32 {
    log_between(low, high, random.unit() as f32)
}
