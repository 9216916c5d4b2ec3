//! The lowest or highest partial.
//!
//! A four-pole filter closes until only a sliver of the power passes. That sliver is nearly all
//! the outermost partial, and the ratio of two of the filter's outputs gives its frequency.

use super::sieve::Sums;
use super::{Mean, Pace, unit_from_hz};
use crate::filter::SvfTuning;
use crate::math::tan;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// The shares of the power that pass. Treble is weaker than bass in most sounds.
const LOW_SHARE: f64 = 0.003;
const HIGH_SHARE: f64 = 0.0003;
const SLEW_S: f64 = 0.05;
/// A low corner must move more slowly, to let the filter settle.
const SLEW_CYCLES: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Low,
    High,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    corner_hz: f64,
    /// The power of the sliver's slope and of the sliver itself.
    slope: Mean,
    sliver: Mean,
}

impl Default for Edge {
    fn default() -> Self {
        Self { corner_hz: 632.0, slope: Mean(0.0), sliver: Mean(0.0) }
    }
}

impl Edge {
    /// Each half of the filter for the next hop.
    pub fn tuning(&self, pace: Pace) -> SvfTuning {
        SvfTuning::new(self.corner_hz, FRAC_1_SQRT_2, pace.rate_hz)
    }

    /// The partial's place on the listeners' scale. `energy` is a recent hop's mean.
    pub fn find(&mut self, side: Side, sums: &Sums, pace: Pace, energy: f64, window: f64) -> f64 {
        let (outer, band) = (f64::from(sums.sliver) / energy, f64::from(sums.band) / energy);
        // Each output of the filter is the slope of the one below, in units of the warped corner.
        let (slope, sliver, share, outwards) = match side {
            Side::Low => (band, outer, LOW_SHARE, -1.0),
            Side::High => (outer, band, HIGH_SHARE, 1.0),
        };
        let warped = tan(PI * self.corner_hz / pace.rate_hz);
        // Without this the loud hops before the filter has closed would linger in the means.
        let weight = share / outer.max(4.0 * share);
        let slope = self.slope.add(weight * slope * warped * warped, window);
        let sliver = self.sliver.add(weight * sliver, window);

        let excess = (outer / share - 1.0).min(3.0);
        let step = outwards * excess * pace.hop_s / SLEW_S.max(SLEW_CYCLES / self.corner_hz);
        // Steps are even in the warped frequency, which has room above every partial.
        let corner_hz = self.corner_hz * (1.0 + step / (1.0 + warped));
        self.corner_hz = corner_hz.clamp(8.0, 0.489 * pace.rate_hz);
        unit_from_hz(libm::atan2(slope.sqrt(), sliver.sqrt()) * pace.rate_hz / PI)
    }
}
