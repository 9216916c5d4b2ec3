//! The self-balancing crossover: its corner moves until both sides carry the same power.

use super::sieve::Sums;
use super::{Pace, SCALE_NEPERS};
use crate::filter::SvfTuning;
use crate::math::exp;
use std::f64::consts::FRAC_1_SQRT_2;

/// A Butterworth pair, whose two powers add up to the input's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossover {
    /// The corner on the listeners' scale.
    position: f64,
    /// The corner at which the present hop is split.
    corner_hz: f64,
}

impl Default for Crossover {
    fn default() -> Self {
        Self { position: 0.5, corner_hz: 0.0 }
    }
}

impl Crossover {
    pub fn position(&self) -> f64 {
        self.position
    }

    /// The filter for the next hop.
    pub fn tune(&mut self, pace: Pace) -> SvfTuning {
        self.corner_hz = 20.0 * exp(self.position * SCALE_NEPERS);
        SvfTuning::new(self.corner_hz, FRAC_1_SQRT_2, pace.rate_hz)
    }

    /// Moves towards the stronger side of that hop. `energy` is a recent hop's mean, and `agility`
    /// the usual size of a step in nepers.
    pub fn balance(&mut self, sums: &Sums, pace: Pace, energy: f64, agility: f64) {
        let imbalance = (f64::from(sums.excess) / energy).clamp(-4.0, 4.0);
        // A corner that outran the filter's own settling would swing for ever.
        let step = imbalance * agility.min(pace.hop_s * self.corner_hz / 2.0);
        if step < 0.0 || self.corner_hz < 0.48 * pace.rate_hz {
            self.position = (self.position + step / SCALE_NEPERS).clamp(0.0, 1.0);
        }
    }
}
