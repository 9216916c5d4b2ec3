//! What keeps an agent within [`CEILING`], however high the feedback.

use super::hop::{HOP_FRAMES, HOP_S, Hop, combine, follow, peak, power, ramp, sine};
use std::f32::consts::TAU;

/// No agent's output is ever greater.
pub const CEILING: f32 = 0.5;
const LOOK_AHEAD_FRAMES: usize = HOP_FRAMES / 2;
/// Longer than half a cycle of the lowest bass, which would otherwise ripple the gain.
const HOLD_STEPS: u32 = 75;
const RELEASE_PER_STEP: f32 = 1.004;
/// The levels at which the compressors halve the gain.
const HALVING_RMS: f32 = 0.2;
const HALVING_PEAK: f32 = 0.4;

/// A brick-wall limiter, which is half a hop late.
#[derive(Clone, Copy, Debug)]
pub struct LookAheadLimiter {
    waiting: [f32; LOOK_AHEAD_FRAMES],
    gain: f32,
    hold_left: u32,
}

impl Default for LookAheadLimiter {
    fn default() -> Self {
        Self { waiting: [0.0; _], gain: 1.0, hold_left: 0 }
    }
}

impl LookAheadLimiter {
    /// Limits a hop in place. Below the ceiling it only delays.
    pub fn run(&mut self, hop: &mut Hop) {
        for half in hop.as_chunks_mut::<LOOK_AHEAD_FRAMES>().0 {
            let coming = peak(half);
            // The margin is for rounding.
            let allowed = 0.9999 * CEILING / coming.max(1e-9);
            let free = if self.hold_left > 0 { self.gain } else { self.gain * RELEASE_PER_STEP };
            self.hold_left = match allowed <= free * RELEASE_PER_STEP {
                true => HOLD_STEPS,
                false => self.hold_left.saturating_sub(1),
            };
            // Both ends of the ramp suit the waiting samples, so all of it does.
            let gain = free.min(allowed).min(1.0);
            std::mem::swap(half, &mut self.waiting);
            for (frame, sample) in half.iter_mut().enumerate() {
                let left = (LOOK_AHEAD_FRAMES - 1 - frame) as f32 / LOOK_AHEAD_FRAMES as f32;
                *sample *= gain + (self.gain - gain) * left;
            }
            self.gain = gain;
        }
    }
}

/// In the order of the gene's words.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stabiliser {
    Soft,
    Cubic,
    Fold,
    Limiter(LookAheadLimiter),
    Rms(Compressor),
    Peak(Compressor),
}

impl Stabiliser {
    pub fn new(gene: i8) -> Self {
        let compressor = Compressor { envelope: 0.0, gain: 1.0 };
        let limiter = Self::Limiter(LookAheadLimiter::default());
        [
            Self::Soft,
            Self::Cubic,
            Self::Fold,
            limiter,
            Self::Rms(compressor),
            Self::Peak(compressor),
        ][gene as usize]
    }

    pub fn latency_frames(&self) -> i32 {
        if matches!(self, Self::Limiter(_)) { LOOK_AHEAD_FRAMES as i32 } else { 0 }
    }

    /// `window_s` is how long the compressors remember.
    pub fn run(&mut self, hop: &mut Hop, window_s: f32) {
        match self {
            Self::Soft => shape(hop, |x| x / (1.0 + x * x).sqrt()),
            Self::Cubic => shape(hop, cubic),
            Self::Fold => shape(hop, |x| sine(x / TAU)),
            Self::Limiter(limiter) => limiter.run(hop),
            Self::Rms(compressor) => {
                let power = follow(&mut compressor.envelope, power(hop), window_s);
                compressor.apply(hop, power / (HALVING_RMS * HALVING_RMS));
            }
            Self::Peak(compressor) => {
                let fallen = compressor.envelope * (1.0 - HOP_S / window_s);
                compressor.envelope = peak(hop).max(fallen).max(1e-6);
                let load = compressor.envelope / HALVING_PEAK;
                compressor.apply(hop, load * load);
            }
        }
    }
}

/// A gain that falls as the envelope rises, with no threshold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Compressor {
    envelope: f32,
    gain: f32,
}

impl Compressor {
    fn apply(&mut self, hop: &mut Hop, load: f32) {
        let before = self.gain;
        follow(&mut self.gain, 1.0 / (1.0 + load), 0.003);
        combine(hop, &ramp(before, self.gain), |sample, gain| sample * gain);
        // Catches what a slow envelope lets through.
        shape(hop, cubic);
    }
}

/// Applies a curve that has a slope of 1 at zero and stays within ±1.
#[inline]
fn shape(hop: &mut Hop, curve: impl Fn(f32) -> f32) {
    for sample in hop {
        *sample = CEILING * curve(*sample / CEILING).clamp(-1.0, 1.0);
    }
}

#[inline]
fn cubic(x: f32) -> f32 {
    let x = x.clamp(-1.5, 1.5);
    x - 4.0 / 27.0 * x * x * x
}
