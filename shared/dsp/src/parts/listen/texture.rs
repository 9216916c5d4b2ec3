//! Measures that read the outputs of the balanced crossover, and so scale with the sound's pitch.

use super::sieve::Sums;
use super::{Mean, Pace};
use crate::filter::{Svf, SvfTuning};

/// The mean relative change between one cycle and the next, in broad-band noise.
const IRREGULARITY_OF_NOISE: f64 = 0.27;
const ROUGHEST_HZ: f64 = 48.0;

/// The change in the zero-crossing rate from each cycle of the lower half to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Noisiness {
    change: Mean,
    length: Mean,
}

impl Noisiness {
    pub fn judge(&mut self, sums: &Sums, window: f64) -> f64 {
        let change = self.change.add(sums.cycle_change.into(), window);
        let length = self.length.add(sums.cycle_length.into(), window);
        (change / (length * IRREGULARITY_OF_NOISE + 1e-9)).min(1.0)
    }
}

/// The depth of the envelope's ripple, weighted towards the rates that sound rough.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Roughness {
    tuning: Option<SvfTuning>,
    stages: [Svf; 2],
    energy: Mean,
    ripple: Mean,
}

impl Roughness {
    pub fn judge(&mut self, sums: &Sums, pace: Pace, window: f64) -> f64 {
        let tuning =
            self.tuning.get_or_insert_with(|| SvfTuning::new(ROUGHEST_HZ, 1.0, 1.0 / pace.hop_s));
        let energy = sums.energy;
        let ripple = self.stages.iter_mut().fold(energy, |x, stage| stage.step(tuning, x).band);
        let mean = self.energy.add(energy.abs().into(), window);
        let depth = f64::from(ripple) / (mean + 1e-12);
        (2.0 * self.ripple.add((depth * depth).min(4.0), window)).sqrt()
    }
}

/// The share of the power that misses the band round the crossover's corner.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spread {
    outside: Mean,
    whole: Mean,
}

impl Spread {
    pub fn judge(&mut self, sums: &Sums, window: f64) -> f64 {
        let outside = self.outside.add(sums.outside.into(), window);
        outside / (self.whole.add(sums.whole.into(), window) + 1e-12)
    }
}
