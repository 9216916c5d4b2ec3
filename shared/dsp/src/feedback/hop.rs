//! The fixed stretch of samples in which the network works, and arithmetic on it.

use crate::math::{fold_lanes, sum_of_squares};
use std::array::from_fn;
use std::f32::consts::TAU;

/// The network's own sample rate.
pub const RATE_HZ: f64 = 48_000.0;
/// Shorter than the shortest delay, so that agents can run one after the other.
pub const HOP_FRAMES: usize = 32;
pub(super) const HOP_S: f32 = HOP_FRAMES as f32 / RATE_HZ as f32;
pub(super) const SILENCE: Hop = [0.0; _];

/// One hop of one signal.
pub type Hop = [f32; HOP_FRAMES];

/// A straight line that arrives at `to` on the last frame.
#[inline]
pub(super) fn ramp(from: f32, to: f32) -> Hop {
    const STILL_TO_GO: Hop = {
        let (mut shares, mut frame) = (SILENCE, 0);
        while frame < HOP_FRAMES {
            shares[frame] = (HOP_FRAMES - 1 - frame) as f32 / HOP_FRAMES as f32;
            frame += 1;
        }
        shares
    };
    from_fn(|frame| to + (from - to) * STILL_TO_GO[frame])
}

/// Changes each sample of `hop` with the help of its counterpart in `other`.
#[inline]
pub(super) fn combine(hop: &mut Hop, other: &Hop, join: impl Fn(f32, f32) -> f32) {
    for (sample, &other) in hop.iter_mut().zip(other) {
        *sample = join(*sample, other);
    }
}

/// Moves `hop` towards `other` by a share that goes from one value to another.
#[inline]
pub(super) fn blend(hop: &mut Hop, other: &Hop, from: f32, to: f32) {
    for ((sample, other), share) in hop.iter_mut().zip(other).zip(ramp(from, to)) {
        *sample += (other - *sample) * share;
    }
}

/// The mean square.
#[inline]
pub(super) fn power(hop: &Hop) -> f32 {
    sum_of_squares(hop) / HOP_FRAMES as f32
}

#[inline]
pub(super) fn peak(hop: &Hop) -> f32 {
    let lanes = fold_lanes(hop, |peak, x| if x.abs() > peak { x.abs() } else { peak });
    lanes.into_iter().fold(0.0, f32::max)
}

/// `sin(2π·turns)` within 3e-7, in plain arithmetic that runs as vectors.
#[inline]
pub(super) fn sine(turns: f32) -> f32 {
    // Adding this leaves no room for a fraction.
    const ROUNDER: f32 = 12_582_912.0;
    let turns = turns - ((turns + ROUNDER) - ROUNDER);
    let x = TAU * (0.25 - (0.25 - turns.abs()).abs()).copysign(turns);
    let terms = [1.0 / 110.0, 1.0 / 72.0, 1.0 / 42.0, 1.0 / 20.0, 1.0 / 6.0];
    x * terms.iter().fold(1.0, |rest, term| 1.0 - x * x * term * rest)
}

/// The value `share` of the way from `low` to `high`, on a logarithmic scale.
#[inline]
pub(super) fn log_between(low: f32, high: f32, share: f32) -> f32 {
    low * libm::exp2f(share * libm::log2f(high / low))
}

/// Moves a running mean with this time constant on by one hop.
#[inline]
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
    #[inline]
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
    #[inline]
    pub fn step(&mut self, target: f32) -> (f32, f32) {
        let from = self.0.unwrap_or(target);
        let gap = target - from;
        let to = if gap.abs() < 1e-5 { target } else { from + gap * (HOP_S / Self::TIME_S) };
        self.0 = Some(to);
        (from, to)
    }

    /// The value at each frame of the next hop.
    #[inline]
    pub fn ramp(&mut self, target: f32) -> Hop {
        let (from, to) = self.step(target);
        ramp(from, to)
    }

    /// Uses the value as a gain.
    #[inline]
    pub fn scale(&mut self, hop: &mut Hop, target: f32) {
        combine(hop, &self.ramp(target), |sample, gain| sample * gain);
    }

    /// Uses the value as the gain at which `source` joins `sum`.
    #[inline]
    pub fn send(&mut self, source: &Hop, sum: &mut Hop, target: f32) {
        let (from, to) = self.step(target);
        if from != to {
            for ((sum, sample), gain) in sum.iter_mut().zip(source).zip(ramp(from, to)) {
                *sum += sample * gain;
            }
        } else if to != 0.0 {
            combine(sum, source, |sum, sample| sum + sample * to);
        }
    }
}
