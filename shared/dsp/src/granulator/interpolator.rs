//! Windowed-sinc reading between frames, narrowed as the speed rises so that it does not alias.

use super::MAX_SPEED;
use crate::math::{cos, exp2, log2, sinc};
use fearless_simd::{f32x16, prelude::*};
use std::f64::consts::TAU;
use std::sync::OnceLock;

const LANES: usize = 16;
const FEWEST_TAPS: usize = 32;
pub(super) const MOST_TAPS: usize = FEWEST_TAPS * MAX_SPEED as usize;
const PHASES: usize = 32;
const KERNELS_PER_OCTAVE: f64 = 6.0;
/// The corner at a speed of 1 or less, as a share of the sample rate.
const CORNER: f64 = 0.45;

/// One low-pass, tabulated at every phase between two frames.
#[derive(Clone, Debug)]
pub(super) struct Kernel {
    pub taps: usize,
    weights: Box<[f32]>,
}

impl Kernel {
    /// The kernels for all speeds, in the order of [`Self::index_for`].
    pub fn all() -> &'static [Self] {
        static KERNELS: OnceLock<Box<[Kernel]>> = OnceLock::new();
        let speeds = (0..=Self::index_for(MAX_SPEED)).map(|at| at as f64 / KERNELS_PER_OCTAVE);
        KERNELS.get_or_init(|| speeds.map(|octaves| Self::new(exp2(octaves))).collect())
    }

    pub fn index_for(speed: f64) -> usize {
        (log2(speed.clamp(1.0, MAX_SPEED)) * KERNELS_PER_OCTAVE - 1e-6).ceil() as usize
    }

    fn new(speed: f64) -> Self {
        let taps = ((FEWEST_TAPS as f64 * speed) as usize).next_multiple_of(LANES);
        let corner = CORNER / speed;
        let weight = |index: usize| {
            let (phase, tap) = ((index / taps) as f64 / PHASES as f64, index % taps);
            let distance = (tap + 1) as f64 - (taps / 2) as f64 - phase;
            let turn = cos(TAU * distance / taps as f64);
            let blackman = 0.34 + turn * (0.5 + 0.16 * turn);
            (2.0 * corner * sinc(2.0 * corner * distance) * blackman) as f32
        };
        // The later phases mirror the earlier ones.
        let mut weights: Vec<_> = (0..(PHASES + 1) * taps / 2).map(weight).collect();
        let half = weights.len();
        weights.extend_from_within(..);
        weights[half..].reverse();
        Self { taps, weights: weights.into() }
    }

    /// The value of each window at `fraction` of a frame after its frame `taps / 2 - 1`.
    #[inline(always)]
    pub fn read<S: Simd, const SIDES: usize>(
        &self,
        simd: S,
        windows: [&[f32]; SIDES],
        fraction: f32,
    ) -> [f32; SIDES] {
        let place = fraction * PHASES as f32;
        let phase = (place as usize).min(PHASES - 1);
        let between = place - phase as f32;
        let (before, after) = self.weights[phase * self.taps..].split_at(self.taps);
        let mut sums = [f32x16::splat(simd, 0.0); SIDES];
        for first in (0..self.taps).step_by(LANES) {
            let before = f32x16::from_slice(simd, &before[first..][..LANES]);
            let after = f32x16::from_slice(simd, &after[first..][..LANES]);
            let weights = before + (after - before) * between;
            for (sum, window) in sums.iter_mut().zip(windows) {
                *sum += f32x16::from_slice(simd, &window[first..][..LANES]) * weights;
            }
        }
        let mut values = [0.0; SIDES];
        for (value, sum) in values.iter_mut().zip(sums) {
            *value = sum.reduce_sum();
        }
        values
    }
}
