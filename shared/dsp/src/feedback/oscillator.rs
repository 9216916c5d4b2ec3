//! The network's oscillators.

use super::hop::{HOP_FRAMES, Hop, Phase, RATE_HZ, SILENCE, ramp, sine};
use crate::math::tan;
use std::f64::consts::PI;

const MAX_HARMONICS: usize = 32;
const TOP_HZ: f32 = 20_000.0;

/// Martin Vicanek's recursive quadrature oscillator. Each step is three shears, which keep the
/// level whatever the rounding of their coefficients.
#[derive(Clone, Copy, Debug)]
pub struct Quadrature {
    cosine: f64,
    sine: f64,
}

impl Default for Quadrature {
    fn default() -> Self {
        Self { cosine: 1.0, sine: 0.0 }
    }
}

impl Quadrature {
    /// The next hop of the cosine and of the sine. A negative frequency turns the other way.
    pub fn run(&mut self, hz: f64) -> [Hop; 2] {
        let outer = tan(PI * hz / RATE_HZ);
        let inner = 2.0 * outer / (1.0 + outer * outer);
        let (mut cosines, mut sines) = (SILENCE, SILENCE);
        for (cosine, sine) in cosines.iter_mut().zip(&mut sines) {
            let halfway = self.cosine - outer * self.sine;
            self.sine += inner * halfway;
            self.cosine = halfway - outer * self.sine;
            (*cosine, *sine) = (self.cosine as f32, self.sine as f32);
        }
        [cosines, sines]
    }
}

/// A classic waveform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wave {
    /// Every harmonic, all equal.
    Impulse,
    /// Every harmonic, falling as 1/n.
    Saw,
    /// The odd ones, falling as 1/n.
    Square,
    /// The odd ones, falling as 1/n².
    Triangle,
}

/// A band-limited oscillator with up to 32 partials.
///
/// It sums them by a recurrence, where the paper integrates an impulse train: with no integrator
/// to settle, the pitch and the count can move freely.
#[derive(Clone, Copy, Debug, Default)]
pub struct HarmonicOscillator {
    phase: Phase,
    amplitudes: [f32; MAX_HARMONICS],
}

impl HarmonicOscillator {
    /// The next hop, at a power of 1. A fractional count fades the last partial.
    pub fn run(&mut self, wave: Wave, hz: f32, partials: f32) -> Hop {
        let stride = if matches!(wave, Wave::Square | Wave::Triangle) { 2.0 } else { 1.0 };
        let partials = partials.min((TOP_HZ / hz - 1.0) / stride).max(1.0);
        let mut amplitudes = [0.0; MAX_HARMONICS];
        for (index, amplitude) in amplitudes.iter_mut().enumerate().take(partials as usize + 1) {
            let number = 1.0 + stride * index as f32;
            let full = match wave {
                Wave::Impulse => 1.0,
                Wave::Saw | Wave::Square => 1.0 / number,
                Wave::Triangle => 1.0 / (number * number),
            };
            *amplitude = full * (partials - index as f32).min(1.0);
        }
        let scale = (2.0 / amplitudes.iter().map(|a| a * a).sum::<f32>()).sqrt();

        // Impulses and triangles are sums of cosines, the others of sines.
        let lead = if matches!(wave, Wave::Impulse | Wave::Triangle) { 0.25 } else { 0.0 };
        let phases = self.phase.advance(hz);
        let twice_cosine = phases.map(|phase| 2.0 * sine(stride * phase + 0.25));
        let mut below = phases.map(|phase| sine((1.0 - stride) * phase + lead));
        let mut partial = phases.map(|phase| sine(phase + lead));
        let mut sum = SILENCE;
        for (old, new) in self.amplitudes.iter_mut().zip(amplitudes) {
            if *old == 0.0 && new == 0.0 {
                break;
            }
            let gains = ramp(*old, new * scale);
            *old = new * scale;
            for frame in 0..HOP_FRAMES {
                sum[frame] += gains[frame] * partial[frame];
                let above = twice_cosine[frame] * partial[frame] - below[frame];
                (below[frame], partial[frame]) = (partial[frame], above);
            }
        }
        sum
    }
}
