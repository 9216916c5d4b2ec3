//! Sines on their way to another tuning: frequency, weight and place all move frame by frame.
//!
//! Steps at the control rate would put sidebands on high partials, some 80 dB down in a slow bend.

use super::chirps::{Chirp, Chirps, SINE_GAIN};
use super::lanes::{Angles, CYCLE, Floats, QUARTER_CYCLE, angles, counting, floats, store, width};
use super::sines::{Lookahead, Sines};
use super::tuning::Tuning;
use fearless_simd::prelude::*;

/// How many cells are prepared at once.
const BATCH: usize = 128;

/// The change per frame that takes a vector of cells from one tuning to another.
pub(super) struct Course<S: Simd> {
    pub bends: Angles<S>,
    pub weights: Floats<S>,
}

impl<S: Simd> Course<S> {
    #[inline(always)]
    pub fn new(simd: S, now: &Tuning, target: &Tuning, first: usize, frames: usize) -> Self {
        let per_frame = 1.0 / frames as f32;
        let steps = angles(simd, &target.steps, first) - angles(simd, &now.steps, first);
        let weights = floats(simd, &target.weights, first) - floats(simd, &now.weights, first);
        Self {
            bends: (steps.to_float::<Floats<S>>() * per_frame).round_ties_even().to_int(),
            weights: weights * per_frame,
        }
    }

    /// The angle that sines which start at `steps` turn through in `frames`.
    #[inline(always)]
    pub fn travel(&self, steps: Angles<S>, frames: i32) -> Angles<S> {
        steps * frames + self.bends * (frames * (frames - 1) / 2)
    }
}

/// Renders a block of a glide that reaches `target` in `frames_left`.
#[inline(always)]
pub(super) fn render<S: Simd, const WIDE: bool>(
    simd: S,
    sines: &Sines,
    (target, frames_left): (&Tuning, usize),
    block: &mut Lookahead,
) {
    let (frames, mut chirps) = (block.frames, Chirps::<S, WIDE>::new(simd, block.frames));
    let mut cells = Cells {
        sines,
        target,
        frames_left,
        frames,
        first: 0,
        bends: [0; _],
        levels: [[0.0; _]; _],
    };
    for first in (0..sines.cells).step_by(BATCH) {
        let count = cells.take(simd, first);
        for harmonic in sines.harmonics() {
            let mut is_in_band = false;
            for place in (0..count).step_by(width::<S>()) {
                if let Some((chirp, sounding)) = cells.chirp(simd, harmonic, place) {
                    chirps.add(chirp, sounding);
                    is_in_band = true;
                }
            }
            if !is_in_band {
                break;
            }
        }
    }
    let widening = (target.spread - sines.now.spread) / frames_left as f32;
    for (frame, [mid, side]) in chirps.finish().iter().enumerate() {
        let spread = sines.now.spread + widening * frame as f32;
        let (mid, side) = (mid.total(simd), if WIDE { side.total(simd) * spread } else { 0.0 });
        (block.left[frame], block.right[frame]) = (mid - side, mid + side);
    }
}

/// What all harmonics of a batch of cells have in common.
#[repr(align(64))]
struct Cells<'a> {
    sines: &'a Sines<'a>,
    target: &'a Tuning,
    frames_left: usize,
    frames: usize,
    first: usize,
    bends: [i32; BATCH],
    /// At the start, the middle and the end of the block. Amplitudes follow a parabola through
    /// them, since straight lines would leave sidebands on a sine that fades.
    levels: [[f32; BATCH]; 3],
}

impl Cells<'_> {
    /// Moves on to the cells from `first` on, and says how many it has.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, first: usize) -> usize {
        let (sines, half) = (self.sines, 0.5 * self.frames as f32);
        let (count, eased) =
            (BATCH.min(sines.cells - first), sines.levels.eased::<S>(counting(simd) * half));
        self.first = first;
        for place in (0..count).step_by(width::<S>()) {
            let first = first + place;
            let course = Course::new(simd, sines.now, self.target, first, self.frames_left);
            store(course.bends, &mut self.bends, place);
            let from = floats(simd, &sines.levels.from, first);
            let rise = floats(simd, &sines.levels.to, first) - from;
            let (mut weights, swell) =
                (floats(simd, &sines.now.weights, first), course.weights * half);
            for (point, levels) in self.levels.iter_mut().enumerate() {
                store((from + rise * eased[point]) * weights, levels, place);
                weights += swell;
            }
        }
        count
    }

    /// One harmonic of a vector of cells and which of them sound, unless all lie above the band.
    #[inline(always)]
    fn chirp<S: Simd>(
        &self,
        simd: S,
        (harmonic, amplitude): (i32, f32),
        place: usize,
    ) -> Option<(Chirp<S>, S::mask32s)> {
        let (sines, band, first) = (self.sines, self.sines.band, self.first + place);
        let (frames, length) = (self.frames as i32, self.frames as f32);
        let mut phase = angles(simd, sines.phases, first);
        let (mut step, mut bend) =
            (angles(simd, &sines.now.steps, first), angles(simd, &self.bends, place));
        let [mut level, mut mid, mut last] = [
            floats(simd, &self.levels[0], place),
            floats(simd, &self.levels[1], place),
            floats(simd, &self.levels[2], place),
        ];
        let end_step = step + bend * frames;
        if band.is_near_top::<S>(step.max(end_step).to_float::<Floats<S>>() * harmonic as f32) {
            let start = step.to_float::<Floats<S>>() * harmonic as f32;
            let end = end_step.to_float::<Floats<S>>() * harmonic as f32;
            if !start.min(end).simd_lt(band.top_step).any_true() {
                return None;
            }
            level *= band.gain::<S>(start);
            mid *= band.gain::<S>((start + end) * 0.5);
            last *= band.gain::<S>(end);
            // A sine that leaps across the Nyquist frequency would fold back. It fades in or
            // out at the frequency that it has on the near side.
            let (enters, leaves) = (start.simd_ge(0.4999 * CYCLE), end.simd_ge(0.4999 * CYCLE));
            if (enters | leaves).any_true() {
                let held_phase = phase - bend * (frames * (frames + 1) / 2);
                (phase, step) = (enters.select(held_phase, phase), enters.select(end_step, step));
                bend = (enters | leaves).select(Angles::<S>::splat(simd, 0), bend);
            }
        }
        let gain = amplitude * SINE_GAIN;
        let bow = (level + last - (mid + mid)) * (gain * (4.0 / (length * length)));
        let chirp = Chirp::<S> {
            phase: phase * harmonic - QUARTER_CYCLE,
            step: step * harmonic,
            bend: bend * harmonic,
            level: level * gain,
            swell: (last - level) * (gain * (1.0 / length)) - bow * (0.5 * (length - 1.0)),
            bow,
            side: floats(simd, sines.sides, first),
        };
        Some((chirp, (level + mid + last).simd_gt(0.0)))
    }
}
