//! Sines on their way to another tuning: frequency, weight and place all move frame by frame.
//!
//! Steps at the control rate would put sidebands on high partials, some 80 dB down in a slow bend.

use super::lanes::{CYCLE, LANES, QUARTER_CYCLE, Queue, angles, floats};
use super::sines::{Lookahead, Sines};
use super::tuning::Tuning;
use fearless_simd::{f32x16, i32x16, prelude::*};

pub(super) const MAX_FRAMES: usize = 32;
/// A cosine is a long chain of steps. Working on several frames at once keeps a processor busy.
const ABREAST: usize = 4;

/// A minimax fit of `sin(πx/2)`, within -124 dB: `GAIN · x · (((x² + a) · x² + b) · x² + c)`.
const SINE_GAIN: f32 = -0.004_333_094_7;
const SINE_TERMS: [f32; 3] =
    [0.079_434_34 / SINE_GAIN, -0.645_892_86 / SINE_GAIN, 1.570_791 / SINE_GAIN];

/// The change per frame that takes sixteen cells from one tuning to another.
pub(super) struct Course<S: Simd> {
    pub bends: i32x16<S>,
    pub weights: f32x16<S>,
    pub sides: f32x16<S>,
}

impl<S: Simd> Course<S> {
    #[inline(always)]
    pub fn new(simd: S, now: &Tuning, target: &Tuning, first: usize, frames: usize) -> Self {
        let per_frame = 1.0 / frames as f32;
        let steps = angles(simd, &target.steps, first) - angles(simd, &now.steps, first);
        let weights = floats(simd, &target.weights, first) - floats(simd, &now.weights, first);
        let sides = floats(simd, &target.sides, first) - floats(simd, &now.sides, first);
        Self {
            bends: (steps.to_float::<f32x16<S>>() * per_frame).round_ties_even().to_int(),
            weights: weights * per_frame,
            sides: sides * per_frame,
        }
    }

    /// The angle that sines which start at `steps` turn through in `frames`.
    #[inline(always)]
    pub fn travel(&self, steps: i32x16<S>, frames: i32) -> i32x16<S> {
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
    let zero = f32x16::splat(simd, 0.0);
    let mut all_sums = [[[zero; 2]; ABREAST]; MAX_FRAMES / ABREAST];
    let sums = &mut all_sums[..block.frames.div_ceil(ABREAST)];
    let (frames, length) = (block.frames as i32, block.frames as f32);
    // Amplitudes follow a parabola through the start, the middle and the end of the block.
    // Straight lines would leave sidebands on a sine that fades.
    let eased = sines.levels.eased(f32x16::from_fn(simd, |lane| lane as f32) * (0.5 * length));
    let (per_frame, bow_per_frame) = (1.0 / length, 4.0 / (length * length));
    let mut queue = Queue::<8, 1>::new();
    for first in (0..sines.cells).step_by(LANES) {
        let from = floats(simd, &sines.levels.from, first);
        let rise = floats(simd, &sines.levels.to, first) - from;
        let course = Course::new(simd, sines.now, target, first, frames_left);
        let weights = floats(simd, &sines.now.weights, first);
        let start_levels = (from + rise * eased[0]) * weights;
        let mid_levels = (from + rise * eased[1]) * (weights + course.weights * (0.5 * length));
        let end_levels = (from + rise * eased[2]) * (weights + course.weights * length);
        let alive = (start_levels + mid_levels + end_levels).simd_gt(0.0);
        if !alive.any_true() {
            continue;
        }
        let (phases, steps) =
            (angles(simd, sines.phases, first), angles(simd, &sines.now.steps, first));
        let end_steps = steps + course.bends * frames;
        let held_phases = phases + course.travel(steps, frames) - end_steps * frames;
        for (harmonic, amplitude) in sines.harmonics() {
            let start = steps.to_float::<f32x16<S>>() * harmonic as f32;
            let end = end_steps.to_float::<f32x16<S>>() * harmonic as f32;
            let sounding = alive & start.min(end).simd_lt(sines.band.top_step);
            if !sounding.any_true() {
                break;
            }
            let gain = amplitude * SINE_GAIN;
            let (mut level, mut mid, mut last) =
                (start_levels * gain, mid_levels * gain, end_levels * gain);
            let (mut phase, mut step, mut bend) = (phases, steps, course.bends);
            if sines.band.is_near_top(start.max(end)) {
                level *= sines.band.gain(start);
                mid *= sines.band.gain((start + end) * 0.5);
                last *= sines.band.gain(end);
                // A sine that leaps across the Nyquist frequency would fold back. It fades in or
                // out at the frequency that it has on the near side.
                let (enters, leaves) = (start.simd_ge(0.4999 * CYCLE), end.simd_ge(0.4999 * CYCLE));
                (phase, step) = (enters.select(held_phases, phase), enters.select(end_steps, step));
                bend = (enters | leaves).select(i32x16::splat(simd, 0), bend);
            }
            let bow = (level + last - mid * 2.0) * bow_per_frame;
            let fields = [
                phase * harmonic - QUARTER_CYCLE,
                step * harmonic,
                bend * harmonic,
                level.bitcast(),
                ((last - level) * per_frame - bow * (0.5 * (length - 1.0))).bitcast(),
                bow.bitcast(),
                floats(simd, &sines.now.sides, first).bitcast(),
                course.sides.bitcast(),
            ];
            if sounding.all_true() {
                add_vector::<S, WIDE>(fields, sums);
            } else if queue.push(sounding, fields) {
                add_vector::<S, WIDE>(queue.vector(simd, 0), sums);
                queue.pop();
            }
        }
    }
    if queue.pad() {
        add_vector::<S, WIDE>(queue.vector(simd, 0), sums);
    }
    block.collect::<S, WIDE>(sums.as_flattened());
}

#[inline(always)]
fn add_vector<S: Simd, const WIDE: bool>(
    [mut phase, mut step, bend, level, swell, bow, side, drift]: [i32x16<S>; 8],
    sums: &mut [[[f32x16<S>; 2]; ABREAST]],
) {
    let (mut level, mut swell, bow): (f32x16<S>, f32x16<S>, f32x16<S>) =
        (level.bitcast(), swell.bitcast(), bow.bitcast());
    let (mut side, drift): (f32x16<S>, f32x16<S>) = (side.bitcast(), drift.bitcast());
    for sums in sums {
        let (mut odd, mut squares, mut even) =
            ([level; ABREAST], [level; ABREAST], [level; ABREAST]);
        for x in &mut odd {
            *x = (QUARTER_CYCLE - phase.abs()).to_float::<f32x16<S>>() * (4.0 / CYCLE);
            phase += step;
            step += bend;
        }
        for frame in 0..ABREAST {
            squares[frame] = odd[frame] * odd[frame];
            even[frame] = squares[frame] + SINE_TERMS[0];
            odd[frame] *= level;
            level += swell;
            swell += bow;
        }
        for term in [SINE_TERMS[1], SINE_TERMS[2]] {
            for frame in 0..ABREAST {
                even[frame] = even[frame] * squares[frame] + term;
            }
        }
        for (frame, [mid_sum, side_sum]) in sums.iter_mut().enumerate() {
            let sample = odd[frame] * even[frame];
            *mid_sum += sample;
            if WIDE {
                *side_sum += sample * side;
                side += drift;
            }
        }
    }
}
