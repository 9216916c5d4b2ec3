//! The fixed stretch of samples in which the network works, and arithmetic on it.

use crate::math::sum_of_squares;
use fearless_simd::{f32x16, prelude::*};
use std::f32::consts::TAU;

/// The network's own sample rate.
pub const RATE_HZ: f64 = 48_000.0;
/// Shorter than the shortest delay, so that agents can run one after the other.
pub const HOP_FRAMES: usize = 32;
pub(super) const HOP_S: f32 = HOP_FRAMES as f32 / RATE_HZ as f32;
pub(super) const SILENCE: Hop = [0.0; _];

/// One hop of one signal.
pub type Hop = [f32; HOP_FRAMES];

/// The share of a ramp that is left at each frame.
const STILL_TO_GO: Hop = {
    let (mut shares, mut frame) = (SILENCE, 0);
    while frame < HOP_FRAMES {
        shares[frame] = (HOP_FRAMES - 1 - frame) as f32 / HOP_FRAMES as f32;
        frame += 1;
    }
    shares
};

/// A straight line that arrives at `to` on the last frame.
#[inline(always)]
pub(super) fn ramp(from: f32, to: f32) -> Hop {
    let mut values = STILL_TO_GO;
    for value in &mut values {
        *value = to + (from - to) * *value;
    }
    values
}

/// Changes each sample of `hop` with the help of its counterpart in `other`.
#[inline(always)]
pub(super) fn combine(hop: &mut Hop, other: &Hop, join: impl Fn(f32, f32) -> f32) {
    for (sample, &other) in hop.iter_mut().zip(other) {
        *sample = join(*sample, other);
    }
}

/// Moves `hop` towards `other` by a share that goes from one value to another.
#[inline(always)]
pub(super) fn blend(hop: &mut Hop, other: &Hop, from: f32, to: f32) {
    for ((sample, other), share) in hop.iter_mut().zip(other).zip(&ramp(from, to)) {
        *sample += (other - *sample) * share;
    }
}

/// The mean square.
#[inline(always)]
pub(super) fn power(hop: &Hop) -> f32 {
    sum_of_squares(hop) / HOP_FRAMES as f32
}

/// The greatest magnitude. Magnitudes are in the order of their bits, which compare as vectors.
#[inline(always)]
pub(super) fn peak<const N: usize>(samples: &[f32; N]) -> f32 {
    let greatest = samples.iter().fold(0, |peak, sample| peak.max(sample.abs().to_bits() as i32));
    f32::from_bits(greatest as u32)
}

/// `sin(2π·turns)` within 3e-7, in plain arithmetic that runs as vectors.
#[inline(always)]
pub(super) fn sine(turns: f32) -> f32 {
    // Adding this leaves no room for a fraction.
    const ROUNDER: f32 = 12_582_912.0;
    let turns = turns - ((turns + ROUNDER) - ROUNDER);
    let x = TAU * (0.25 - (0.25 - turns.abs()).abs()).copysign(turns);
    let terms = [1.0 / 110.0, 1.0 / 72.0, 1.0 / 42.0, 1.0 / 20.0, 1.0 / 6.0];
    x * terms.iter().fold(1.0, |rest, term| 1.0 - x * x * term * rest)
}

/// The value `share` of the way from `low` to `high`, on a logarithmic scale.
#[inline(always)]
pub(super) fn log_between(low: f32, high: f32, share: f32) -> f32 {
    low * libm::exp2f(share * libm::log2f(high / low))
}

/// Moves a running mean with this time constant on by one hop.
#[inline(always)]
pub(super) fn follow(mean: &mut f32, value: f32, time_s: f32) -> f32 {
    *mean += (value - *mean) * (HOP_S / (time_s + HOP_S));
    // Keeps a fade to silence clear of subnormal numbers.
    if mean.abs() < 1e-24 {
        *mean = 0.0;
    }
    *mean
}

/// A phase in turns.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Phase(f64);

impl Phase {
    /// The phase at each frame of the next hop. It is wrapped only between hops.
    #[inline(always)]
    pub fn advance(&mut self, hz: f32) -> Hop {
        let (from, to) = (self.0, self.0 + f64::from(hz) * (HOP_FRAMES as f64 / RATE_HZ));
        self.0 = to - f64::from(to as i32);
        ramp(from as f32, to as f32)
    }
}

/// A value that starts on its first target and glides to later ones.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Glide(Option<f32>);

impl Glide {
    const TIME_S: f32 = 0.015;
    /// A glide that rises from nothing.
    pub const ZERO: Self = Self(Some(0.0));

    /// Moves on one hop, and gives the values before and after.
    #[inline(always)]
    pub fn step(&mut self, target: f32) -> (f32, f32) {
        let from = self.0.unwrap_or(target);
        let gap = target - from;
        let to = if gap.abs() < 1e-5 { target } else { from + gap * (HOP_S / Self::TIME_S) };
        self.0 = Some(to);
        (from, to)
    }

    /// The value at each frame of the next hop.
    #[inline(always)]
    pub fn ramp(&mut self, target: f32) -> Hop {
        let (from, to) = self.step(target);
        ramp(from, to)
    }

    /// Uses the value as a gain.
    #[inline(always)]
    pub fn scale(&mut self, hop: &mut Hop, target: f32) {
        combine(hop, &self.ramp(target), |sample, gain| sample * gain);
    }
}

/// A hop that stays in vectors while others are mixed into it.
pub(super) struct Bus<S: Simd>([f32x16<S>; 2]);

impl<S: Simd> Bus<S> {
    #[inline(always)]
    pub fn new(simd: S, hop: &Hop) -> Self {
        Self([f32x16::from_slice(simd, &hop[..16]), f32x16::from_slice(simd, &hop[16..])])
    }

    /// Adds `source`, at a gain that glides towards `target`.
    #[inline(always)]
    pub fn add(&mut self, source: &Hop, gain: &mut Glide, target: f32) {
        let (from, to) = gain.step(target);
        let mut source = Self::new(self.0[0].simd, source);
        if from != to {
            source.ramp(from, to);
        } else if to != 0.0 {
            source.0 = [source.0[0] * to, source.0[1] * to];
        } else {
            return;
        }
        self.0 = [self.0[0] + source.0[0], self.0[1] + source.0[1]];
    }

    /// [`Glide::scale`].
    #[inline(always)]
    pub fn scale(&mut self, gain: &mut Glide, target: f32) {
        let (from, to) = gain.step(target);
        self.ramp(from, to);
    }

    #[inline(always)]
    fn ramp(&mut self, from: f32, to: f32) {
        let Self([early, late]) = Self::new(self.0[0].simd, &STILL_TO_GO);
        self.0 = [self.0[0] * (early * (from - to) + to), self.0[1] * (late * (from - to) + to)];
    }

    #[inline(always)]
    pub fn peak(&self) -> f32 {
        self.0[0].abs().max(self.0[1].abs()).reduce_max()
    }

    #[inline(always)]
    pub fn hop(&self) -> Hop {
        let mut hop = SILENCE;
        self.0[0].store_slice(&mut hop[..16]);
        self.0[1].store_slice(&mut hop[16..]);
        hop
    }
}
