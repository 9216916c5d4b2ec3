//! The self-balancing crossover: its corner moves until both sides carry the same power.

use super::Pace;
use crate::filter::{Svf, SvfOutputs, SvfTuning};
use crate::math::{exp, ln};
use std::f64::consts::FRAC_1_SQRT_2;

/// A Butterworth pair, whose two powers add up to the input's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossover {
    filter: Svf,
    /// The corner on the listeners' scale.
    position: f64,
}

impl Default for Crossover {
    fn default() -> Self {
        Self { filter: Svf::default(), position: 0.5 }
    }
}

impl Crossover {
    pub fn position(&self) -> f64 {
        self.position
    }

    /// Splits a hop, shows each sample's parts to `hear`, and moves towards the stronger side.
    /// `power` is the recent mean, and `agility` the usual size of a step in nepers.
    #[inline]
    pub fn split(
        &mut self,
        hop: &[f32],
        pace: Pace,
        power: f64,
        agility: f64,
        mut hear: impl FnMut(SvfOutputs),
    ) {
        let corner_hz = 20.0 * exp(self.position * ln(1000.0));
        let tuning = SvfTuning::new(corner_hz, FRAC_1_SQRT_2, pace.rate_hz);
        let mut excess = 0.0;
        for &sample in hop {
            let parts = self.filter.step(&tuning, sample);
            excess += parts.high * parts.high - parts.low * parts.low;
            hear(parts);
        }
        let imbalance = (f64::from(excess) / (power * hop.len() as f64)).clamp(-4.0, 4.0);
        // A corner that outran the filter's own settling would swing for ever.
        let step = imbalance * agility.min(pace.hop_s * corner_hz / 2.0);
        if step < 0.0 || corner_hz < 0.48 * pace.rate_hz {
            self.position = (self.position + step / ln(1000.0)).clamp(0.0, 1.0);
        }
    }
}
