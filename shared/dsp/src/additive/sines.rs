//! What the two ways of rendering read, and what they write.

use super::fourier::MAX_BINS;
use super::lanes::{Floats, ease};
use super::tuning::{Band, Tuning};
use crate::automaton::MAX_CELLS;
use fearless_simd::prelude::*;

/// The most frames that are rendered ahead. More would save little, and would leave the
/// processor's nearest cache.
pub(super) const MAX_AHEAD_FRAMES: usize = 2 * MAX_BINS;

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
    #[inline(always)]
    pub fn is_easing(&self) -> bool {
        self.age_frames < self.ease_frames
    }

    /// How far along they are, `ahead` frames from now.
    #[inline(always)]
    pub fn eased<S: Simd>(&self, ahead: Floats<S>) -> Floats<S> {
        ease::<S>((ahead + (self.age_frames + 1) as f32) / (self.ease_frames + 1) as f32)
    }

    /// The same for one frame.
    #[inline(always)]
    pub fn eased_at<S: Simd>(&self, simd: S, ahead: f32) -> f32 {
        self.eased::<S>(Floats::<S>::splat(simd, ahead))[0]
    }
}

/// What the two ways of rendering read.
pub(super) struct Sines<'a> {
    pub cells: usize,
    pub band: Band,
    pub phases: &'a [i32; MAX_CELLS],
    pub now: &'a Tuning,
    /// Each cell's place between the speakers, at full spread.
    pub sides: &'a [f32; MAX_CELLS],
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
