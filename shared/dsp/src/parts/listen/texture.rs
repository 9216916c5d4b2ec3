//! Measures that read the outputs of the balanced crossover, and so scale with the sound's pitch.

use super::{Mean, Pace};
use crate::filter::{Svf, SvfOutputs, SvfTuning};

/// The mean relative change between one cycle and the next, in broad-band noise.
const IRREGULARITY_OF_NOISE: f64 = 0.27;
const ROUGHEST_HZ: f64 = 48.0;

/// The change in the zero-crossing rate from each cycle of the lower half to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Noisiness {
    previous: f32,
    age_frames: f32,
    cycle_frames: f32,
    hop_change: f32,
    hop_length: f32,
    change: Mean,
    length: Mean,
}

impl Noisiness {
    #[inline]
    pub fn hear(&mut self, parts: SvfOutputs) {
        self.age_frames += 1.0;
        if (self.previous < 0.0) & (parts.low >= 0.0) {
            let since_frames = parts.low / (parts.low - self.previous);
            let cycle_frames = self.age_frames - since_frames;
            self.hop_change += (cycle_frames - self.cycle_frames).abs();
            self.hop_length += cycle_frames + self.cycle_frames;
            (self.age_frames, self.cycle_frames) = (since_frames, cycle_frames);
        }
        self.previous = parts.low;
    }

    pub fn judge(&mut self, window: f64) -> f64 {
        let change = self.change.add(std::mem::take(&mut self.hop_change).into(), window);
        let length = self.length.add(std::mem::take(&mut self.hop_length).into(), window);
        (change / (length * IRREGULARITY_OF_NOISE + 1e-9)).min(1.0)
    }
}

/// The depth of the envelope's ripple, weighted towards the rates that sound rough.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Roughness {
    hop_energy: f32,
    tuning: Option<SvfTuning>,
    stages: [Svf; 2],
    energy: Mean,
    ripple: Mean,
}

impl Roughness {
    #[inline]
    pub fn hear(&mut self, parts: SvfOutputs) {
        // Constant for a sine of any frequency, so that a bass note is not taken for beating.
        self.hop_energy += parts.band * parts.band - parts.low * parts.high;
    }

    pub fn judge(&mut self, pace: Pace, window: f64) -> f64 {
        let tuning =
            self.tuning.get_or_insert_with(|| SvfTuning::new(ROUGHEST_HZ, 1.0, 1.0 / pace.hop_s));
        let energy = std::mem::take(&mut self.hop_energy);
        let ripple = self.stages.iter_mut().fold(energy, |x, stage| stage.step(tuning, x).band);
        let mean = self.energy.add(energy.abs().into(), window);
        let depth = f64::from(ripple) / (mean + 1e-12);
        (2.0 * self.ripple.add((depth * depth).min(4.0), window)).sqrt()
    }
}

/// The share of the power that misses the band round the crossover's corner.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spread {
    hop_outside: f32,
    hop_whole: f32,
    outside: Mean,
    whole: Mean,
}

impl Spread {
    #[inline]
    pub fn hear(&mut self, parts: SvfOutputs) {
        // The two sides cancel at the corner, so their sum is a notch.
        self.hop_outside += (parts.low + parts.high) * (parts.low + parts.high);
        self.hop_whole += parts.low * parts.low + parts.high * parts.high;
    }

    pub fn judge(&mut self, window: f64) -> f64 {
        let outside = self.outside.add(std::mem::take(&mut self.hop_outside).into(), window);
        outside / (self.whole.add(std::mem::take(&mut self.hop_whole).into(), window) + 1e-12)
    }
}
