//! Glides the bank's bands to their frequencies and their places among the loudspeakers.

use super::bank::{Bank, SILENCE};
use super::{Band, Bands, GLIDE_S, MAX_BANDS, MAX_OUTPUTS, Resonator};
use crate::grid_frames;
use crate::math::{cos, frames_from_seconds, ln, sin};
use std::f64::consts::{PI, TAU};

/// A turn divided by the golden ratio, twice: any run of bands is then spread evenly.
const GOLDEN_ANGLE: f64 = TAU * 0.381_966_011_250_105;
/// The loudest ringing that the tail allows for.
const LOUDEST: f32 = 10.0;

#[derive(Clone, Debug)]
pub(super) struct Tuner {
    rate_hz: f64,
    outputs: usize,
    /// Each band's place at full spread: from -1 (left) to 1, and from 0 (front) to 1.
    places: [(f64, f64); MAX_BANDS],
    bands: [Band; MAX_BANDS],
    target: Bands,
    spread: f64,
    ticks_left: u32,
    ringing_s: f64,
}

impl Tuner {
    pub fn new(rate_hz: f64, outputs: usize) -> Self {
        let place = |band: usize| {
            let angle = band as f64 * GOLDEN_ANGLE;
            let (right, front) = (sin(angle), cos(angle));
            // Four loudspeakers stand in the corners of a square, so the circle is pushed out.
            let reach = if outputs > 2 { right.abs().max(front.abs()) } else { 1.0 };
            (right / reach, 0.5 - 0.5 * front / reach)
        };
        Self {
            rate_hz,
            outputs,
            places: std::array::from_fn(place),
            bands: [Band::default(); MAX_BANDS],
            target: Bands::default(),
            spread: 0.0,
            ticks_left: 0,
            ringing_s: 0.0,
        }
    }

    pub fn target(&self) -> &Bands {
        &self.target
    }

    /// How long the slowest band takes to ring out.
    pub fn ringing_s(&self) -> f64 {
        self.ringing_s
    }

    /// Bands that sound already glide to their targets; new ones start there.
    pub fn aim(&mut self, target: Bands) {
        let kept = self.target.len().min(target.len());
        self.bands[kept..target.len()].copy_from_slice(&target[kept..]);
        self.target = target;
        let tick_rate_hz = self.rate_hz / grid_frames(self.rate_hz) as f64;
        self.ticks_left = if kept == 0 { 1 } else { frames_from_seconds(GLIDE_S, tick_rate_hz) };
    }

    /// Takes one step, and says whether the bank has anywhere to move to.
    pub fn tick(&mut self, bank: &mut Bank, spread: f64) -> bool {
        if self.ticks_left == 0 && spread == self.spread {
            return false;
        }
        self.spread = spread;
        self.ticks_left = self.ticks_left.saturating_sub(1);
        let left = self.ticks_left as f32 / (self.ticks_left + 1) as f32;
        let mut slowest_decay = 1.0_f64;
        for (index, target) in self.target.iter().enumerate() {
            let band = &mut self.bands[index];
            band.centre_hz = target.centre_hz + (band.centre_hz - target.centre_hz) * left;
            band.width_hz = target.width_hz + (band.width_hz - target.width_hz) * left;
            let resonator = Resonator::new(*band, self.rate_hz);
            slowest_decay = slowest_decay.min(resonator.decay());
            bank.tune(index, &resonator, self.pans(index));
        }
        bank.hold_from(self.target.len());
        self.ringing_s = ln(f64::from(LOUDEST / SILENCE)) / (slowest_decay * self.rate_hz);
        true
    }

    /// Gains of constant power for front left, front right, rear left and rear right.
    fn pans(&self, band: usize) -> [f64; MAX_OUTPUTS] {
        let (right, rear) = self.places[band];
        let right = if self.outputs > 1 { right * self.spread } else { 0.0 };
        let rear = if self.outputs > 2 { rear * self.spread } else { 0.0 };
        let (left, right) = ((1.0 - right).sqrt(), (1.0 + right).sqrt());
        let (front, rear) =
            if rear > 0.0 { (cos(0.5 * PI * rear), sin(0.5 * PI * rear)) } else { (1.0, 0.0) };
        [left * front, right * front, left * rear, right * rear]
    }
}
