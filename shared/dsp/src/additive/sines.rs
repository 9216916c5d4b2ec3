//! What the two ways of rendering read, and what they write.

use super::lanes::ease;
use super::tuning::{Band, Tuning};
use crate::automaton::MAX_CELLS;
use fearless_simd::{f32x16, prelude::*};

/// The most frames that are rendered ahead.
pub(super) const MAX_AHEAD_FRAMES: usize = 128;

/// Each cell's share of its weight, on the way from one row to the next.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Levels {
    pub from: [f32; MAX_CELLS],
    pub to: [f32; MAX_CELLS],
    pub age_frames: usize,
    pub ease_frames: usize,
}

impl Levels {
    /// How far along they are, `ahead` frames from now.
    #[inline(always)]
    pub fn eased<S: Simd>(&self, ahead: f32x16<S>) -> f32x16<S> {
        ease((ahead + (self.age_frames + 1) as f32) / (self.ease_frames + 1) as f32)
    }
}

/// What the two ways of rendering read.
pub(super) struct Sines<'a> {
    pub cells: usize,
    pub band: Band,
    pub phases: &'a [i32; MAX_CELLS],
    pub now: &'a Tuning,
    pub levels: &'a Levels,
    pub amplitudes: &'a [f32],
    pub wave_gain: f32,
}

impl Sines<'_> {
    /// The number and the amplitude of each harmonic that is not silent.
    #[inline(always)]
    pub fn harmonics(&self) -> impl Iterator<Item = (i32, f32)> {
        let scaled = self.amplitudes.iter().map(|amplitude| amplitude * self.wave_gain);
        (1..).zip(scaled).filter(|&(_, amplitude)| amplitude != 0.0)
    }
}

/// Sound that is rendered but not all played.
#[derive(Clone, Debug)]
pub(super) struct Lookahead {
    pub frames: usize,
    pub played: usize,
    pub left: [f32; MAX_AHEAD_FRAMES],
    pub right: [f32; MAX_AHEAD_FRAMES],
}

impl Lookahead {
    /// Takes the sound from the lanes of mid and side.
    #[inline(always)]
    pub fn collect<S: Simd, const WIDE: bool>(&mut self, sums: &[[f32x16<S>; 2]]) {
        for ((left, right), [mid, side]) in self.left.iter_mut().zip(&mut self.right).zip(sums) {
            let (mid, side) = (mid.reduce_sum(), if WIDE { side.reduce_sum() } else { 0.0 });
            (*left, *right) = (mid - side, mid + side);
        }
    }
}
