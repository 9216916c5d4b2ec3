//! The filters that every agent has: a low-pass for the damping and the tone, and a low cut.

use super::hop::{Glide, Hop, RATE_HZ, log_between};
use std::f32::consts::TAU;

/// The ends of the damping. The first is also the top of the tone.
const OPEN_HZ: f32 = 20_000.0;
const DULLEST_HZ: f32 = 1_000.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Damper {
    /// The damping and the tone that the pole was last worked out for.
    tuned_to: Option<(f32, f32)>,
    pole: f32,
    memory: Glide,
    low: f32,
    offset: f32,
}

impl Damper {
    /// The damping (0..1) and the tone share one low-pass, which is not there when both are open.
    #[inline]
    pub fn tune(&mut self, damping: f32, tone_hz: f32) {
        if self.tuned_to.replace((damping, tone_hz)) != Some((damping, tone_hz)) {
            let lag_s = |corner_hz: f32| (1.0 / corner_hz - 1.0 / OPEN_HZ).max(0.0) / TAU;
            let lag_s = lag_s(log_between(OPEN_HZ, DULLEST_HZ, damping)) + lag_s(tone_hz);
            self.pole = libm::expf(-1.0 / (RATE_HZ as f32 * lag_s));
        }
    }

    #[inline]
    pub fn run(&mut self, hop: &mut Hop, low_cut_hz: f32) {
        let kept = self.memory.step(self.pole).1;
        let drift = TAU * low_cut_hz / RATE_HZ as f32;
        let (mut low, mut offset) = (self.low, self.offset);
        for sample in hop {
            low = kept * low + (1.0 - kept) * *sample;
            *sample = (low - offset) * (1.0 - drift / 2.0);
            offset = (1.0 - drift) * offset + drift * low;
        }
        (self.low, self.offset) = (low, offset);
    }
}
