//! Reads a signal between its samples, for a change of rate that is the same on every processor.
//!
//! Resampling crates take their sines from the system and their vectors from the processor, and
//! `feedback` grows a difference in the last bit into another piece of music.

use crate::math::{cos, sin};
use std::f64::consts::PI;

/// The windowed sinc reaches this many frames of the lower rate to each side.
const REACH: f64 = 128.0;
/// As a share of the lower Nyquist frequency. The band is flat to 94 % of that, and stopped above it.
const CUTOFF: f64 = 0.969;
/// For each frame of the lower rate. A straight line between two errs by -118 dB at most.
const FINEST_PHASES: f64 = 1024.0;
/// The sums run in this many lanes, whatever the width of the vectors that carry them out.
const LANES: usize = 16;

/// A low-pass below both Nyquist frequencies, at evenly spaced phases from one frame to the next.
pub struct Sinc {
    taps: usize,
    phases: usize,
    weights: Box<[f32]>,
}

impl Sinc {
    /// For a change between two rates. If every frame of the output falls on one of
    /// `exact_phases` between two of the input, and those are few, reading costs half.
    pub fn new(from_hz: f64, to_hz: f64, exact_phases: Option<usize>) -> Self {
        let squeeze = (to_hz / from_hz).min(1.0);
        let finest = (FINEST_PHASES * squeeze).ceil() as usize;
        let phases = exact_phases.unwrap_or(finest).clamp(1, finest);
        let taps = ((2.0 * REACH / squeeze).ceil() as usize).next_multiple_of(LANES);
        let weight = |index: usize| {
            let place = (taps / 2 - 1) as f64 + (index / taps) as f64 / phases as f64;
            (squeeze * windowed_sinc(((index % taps) as f64 - place) * squeeze)) as f32
        };
        Self { taps, phases, weights: (0..(phases + 1) * taps).map(weight).collect() }
    }

    /// How many frames one reading takes in. It is even.
    pub fn taps(&self) -> usize {
        self.taps
    }

    /// The signal `part / whole` of the way from the frame before the middle of `window` to the next.
    #[inline]
    pub fn read(&self, window: &[f32], part: u64, whole: u64) -> f32 {
        let place = part * self.phases as u64;
        let (phase, between) = ((place / whole) as usize, place % whole);
        let at = |phase: usize| dot(&self.weights[phase * self.taps..][..self.taps], window);
        let first = at(phase);
        match between {
            0 => first,
            _ => first + (at(phase + 1) - first) * (between as f64 / whole as f64) as f32,
        }
    }
}

/// Under a Blackman-Harris window.
fn windowed_sinc(frames: f64) -> f64 {
    if frames.abs() >= REACH {
        return 0.0;
    }
    let sinc = if frames == 0.0 { CUTOFF } else { sin(PI * CUTOFF * frames) / (PI * frames) };
    let harmonic = |number: f64| cos(number * PI * frames / REACH);
    sinc * (0.35875 + 0.48829 * harmonic(1.0) + 0.14128 * harmonic(2.0) + 0.01168 * harmonic(3.0))
}

#[inline]
fn dot(weights: &[f32], window: &[f32]) -> f32 {
    let mut sums = [0.0; LANES];
    let (weights, window) = (weights.as_chunks::<LANES>().0, window.as_chunks::<LANES>().0);
    for (weights, samples) in weights.iter().zip(window) {
        for lane in 0..LANES {
            sums[lane] += weights[lane] * samples[lane];
        }
    }
    sums.into_iter().sum()
}
