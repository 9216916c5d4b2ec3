//! Joins the network's fixed rate and hops to the host's rate and spans.

use super::hop::{HOP_FRAMES, Hop, RATE_HZ, SILENCE};
use super::network::{INAUDIBLE, Network};
use super::resampler::Resampler;
use super::settings::Settings;
use crate::math::frames_from_seconds;
use crate::ramp::Ramp;

const RAW_FADE_S: f64 = 0.02;
/// Bounds how far the host's frames run ahead inside the resamplers.
const MOST_FRAMES: usize = 32;

/// Plays a [`Network`] at any sample rate, a fixed number of frames late.
#[derive(Clone, Debug)]
pub struct Bridge {
    inward: Resampler,
    outward: Resampler,
    latency_frames: i64,
    raw: Option<Ramp>,
    fade_frames: u32,
}

impl Bridge {
    /// A bridge with a silent past.
    pub fn new(rate_hz: f64) -> Self {
        let host_hz = (rate_hz.round() as u32).max(1);
        let inward = Resampler::new(host_hz, RATE_HZ as u32);
        let outward = Resampler::new(RATE_HZ as u32, host_hz);
        let wait_s = (outward.reach() + HOP_FRAMES as i64) as f64 / RATE_HZ;
        let latency_frames = inward.reach() + (wait_s * f64::from(host_hz)).ceil() as i64;
        let fade_frames = frames_from_seconds(RAW_FADE_S, rate_hz);
        Self { inward, outward, latency_frames, raw: None, fade_frames }
    }

    /// How late the output is: 4.5 ms.
    pub fn latency_frames(&self) -> usize {
        self.latency_frames as usize
    }

    /// Forgets the past.
    pub fn clear(&mut self) {
        self.inward.clear();
        self.outward.clear();
        self.raw = None;
    }

    /// Replaces finite input with the network's output. Raw output is its held samples.
    pub fn run(
        &mut self,
        network: &mut Network,
        settings: &Settings,
        is_raw: bool,
        [left, right]: [&mut [f32]; 2],
    ) {
        let mut raw = self.raw.unwrap_or(Ramp::at(is_raw.into()));
        raw.aim(is_raw.into(), self.fade_frames);
        let is_idle = !settings.excite && !network.is_awake();
        let is_still = self.inward.is_silent() && self.outward.is_silent();
        if is_idle && is_still && is_inaudible(left) && is_inaudible(right) {
            // Keeps the question of the tail cheap.
            network.replan(&settings.design);
            self.inward.skip(left.len() as i64);
            self.outward.skip(self.hops_ready() * HOP_FRAMES as i64);
            raw.skip(left.len());
            left.fill(0.0);
            right.fill(0.0);
        } else {
            for (left, right) in left.chunks_mut(MOST_FRAMES).zip(right.chunks_mut(MOST_FRAMES)) {
                self.take(left, right);
                for _ in 0..self.hops_ready() {
                    self.run_hop(network, settings);
                }
                self.give(left, right, &mut raw);
            }
        }
        self.raw = Some(raw);
    }

    fn take(&mut self, left: &mut [f32], right: &mut [f32]) {
        for side in [&mut *left, &mut *right] {
            side.iter_mut().for_each(|x| *x = if is_inaudible(&[*x]) { 0.0 } else { *x });
        }
        self.inward.push([left, right]);
    }

    fn hops_ready(&self) -> i64 {
        (self.inward.outputs_ready() - self.outward.pushed()) / HOP_FRAMES as i64
    }

    fn run_hop(&mut self, network: &mut Network, settings: &Settings) {
        let mut hops: [Hop; 2] = [SILENCE; 2];
        if !self.inward.is_silent() {
            let [left, right] = &mut hops;
            self.inward.filter(self.outward.pushed(), [left, right]);
        }
        network.run(settings, &mut hops);
        self.outward.push([&hops[0], &hops[1]]);
    }

    fn give(&self, left: &mut [f32], right: &mut [f32], raw: &mut Ramp) {
        let first = self.inward.pushed() - left.len() as i64 - self.latency_frames;
        self.outward.filter(first, [left, right]);
        if raw.rests_at(0.0) {
            return;
        }
        for (index, (left, right)) in (first..).zip(left.iter_mut().zip(right)) {
            let share = raw.advance();
            if share > 0.0 {
                let held = self.outward.held(index);
                *left = held[0] * share + *left * (1.0 - share);
                *right = held[1] * share + *right * (1.0 - share);
            }
        }
    }
}

/// Far enough below what wakes the network to be dropped without a trace.
#[inline]
fn is_inaudible(samples: &[f32]) -> bool {
    samples.iter().fold(true, |quiet, sample| quiet & (sample.abs() < 1e-3 * INAUDIBLE))
}
