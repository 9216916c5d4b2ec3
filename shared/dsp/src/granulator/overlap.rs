//! The sum of the transposed grains, at the level of their source.
//!
//! Grains in phase add up by amplitude and others by power, which is up to 7 dB apart. How far they
//! are in phase depends on the sound, so it is measured.

use crate::{Frames, MAX_SPAN_FRAMES};
use std::ops::Range;

/// The measurement remembers this share of a grain's length, within these times.
const MEMORY_SHARE: f64 = 0.25;
const MEMORY_S: (f64, f64) = (0.005, 0.05);
/// The gain takes this long to follow, so that it cannot click.
const GLIDE_S: f64 = 0.002;
/// Grains that cancel each other are made up for by 2 dB at most.
const LEAST_BOOST: f32 = 0.63;
/// Less power than this, -150 dB, is silence.
const LEAST_POWER: f32 = 1e-15;

/// What the grains add up to in one frame. Powers are summed over the sides.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sums {
    samples: [f32; 2],
    /// Of the windows.
    weight: f32,
    /// Of each window times its grain's boost.
    boost: f32,
    /// Of each window times the power under it.
    power: f32,
    /// Of the powers that the grains have alone.
    power_apart: f32,
}

impl Sums {
    /// Adds one grain's frame under its window, `weight`.
    #[inline(always)]
    pub fn add<const SIDES: usize>(&mut self, values: [f32; SIDES], weight: f32, boost: f32) {
        let power = weight * values.iter().map(|value| value * value).sum::<f32>();
        self.samples.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * value);
        self.weight += weight;
        self.boost += weight * boost;
        self.power += power;
        self.power_apart += weight * power;
    }
}

#[derive(Clone, Debug)]
pub(super) struct Overlap {
    pub sums: [Sums; MAX_SPAN_FRAMES],
    rate_hz: f64,
    memory_step: f32,
    glide_step: f32,
    /// The power that the sum has had beyond that of its grains, and the most that it could have.
    excess: (f32, f32),
    /// How far grains are in phase where nothing can be measured, from 0 to 1.
    expected: f32,
    /// Nothing, until there is sound.
    gain: Option<f32>,
}

impl Overlap {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            sums: [Sums::default(); MAX_SPAN_FRAMES],
            rate_hz,
            memory_step: 1.0,
            glide_step: (GLIDE_S * rate_hz).recip() as f32,
            excess: (0.0, 0.0),
            expected: 0.0,
            gain: None,
        }
    }

    pub fn clear(&mut self) {
        (self.excess, self.gain) = ((0.0, 0.0), None);
    }

    pub fn set(&mut self, size_s: f64, expected_coherence: f64) {
        let memory_s = (MEMORY_SHARE * size_s).clamp(MEMORY_S.0, MEMORY_S.1);
        self.memory_step = (memory_s * self.rate_hz).recip() as f32;
        self.expected = expected_coherence as f32;
    }

    /// Adds these frames of the sums to `output`, and empties them.
    pub fn add_to(&mut self, output: &mut [Frames], frames: Range<usize>) {
        for frame in frames {
            let sums = std::mem::take(&mut self.sums[frame]);
            let (found, most) = &mut self.excess;
            if sums.power == 0.0 && *most < LEAST_POWER {
                self.clear();
                continue;
            }
            let together: f32 = sums.samples.iter().map(|sample| sample * sample).sum();
            *found += (together - sums.power_apart - *found) * self.memory_step;
            *most += (sums.weight * sums.power - sums.power_apart - *most) * self.memory_step;
            if sums.power == 0.0 {
                continue;
            }
            let coherence = (*found + LEAST_POWER * self.expected) / (most.abs() + LEAST_POWER);
            let boost = 1.0 + coherence.clamp(-1.0, 1.0) * (sums.boost / sums.weight - 1.0);
            let wanted = boost.max(LEAST_BOOST).sqrt().recip();
            let gain = self.gain.get_or_insert(wanted);
            *gain += (wanted - *gain) * self.glide_step;
            for (side, sample) in output.iter_mut().zip(sums.samples) {
                side[frame] += sample * *gain;
            }
        }
    }
}
