//! Sines whose frequencies stand still: a recurrence of one product and two sums a frame.
//!
//! Rounding would make a recurrence drift, so every block starts afresh from whole-number angles.

use super::lanes::{LANES, QUARTER_CYCLE, Queue, angles, cosine, floats, near_sine};
use super::sines::{Lookahead, MAX_AHEAD_FRAMES, Sines};
use fearless_simd::{f32x16, i32x16, prelude::*};

/// Longer blocks would save little more, and the drift grows with their length.
pub(super) const MAX_FRAMES: usize = MAX_AHEAD_FRAMES;
/// Each step waits for the last, so it takes this many vectors to keep a processor busy.
const VECTORS: usize = 4;

/// Renders a block. `EASING` follows the levels from one row to the next; without `WIDE` there is
/// no side channel.
#[inline(always)]
pub(super) fn render<S: Simd, const EASING: bool, const WIDE: bool>(
    simd: S,
    sines: &Sines,
    block: &mut Lookahead,
) {
    let zero = f32x16::splat(simd, 0.0);
    let mut sums = [[zero; 2]; MAX_FRAMES];
    let sums = &mut sums[..block.frames];
    let mut easing = [0.0; MAX_FRAMES];
    if EASING {
        let lanes = f32x16::from_fn(simd, |lane| lane as f32);
        for first in (0..block.frames).step_by(LANES) {
            sines.levels.eased(lanes + first as f32).store_slice(&mut easing[first..first + LANES]);
        }
    }
    let mut queue = Queue::new();
    for (harmonic, amplitude) in sines.harmonics() {
        for first in (0..sines.cells).step_by(LANES) {
            let steps = angles(simd, &sines.now.steps, first);
            let weights = floats(simd, &sines.now.weights, first)
                * sines.band.gain(steps.to_float::<f32x16<S>>() * harmonic as f32)
                * amplitude;
            let to = floats(simd, &sines.levels.to, first) * weights;
            let from = if EASING { floats(simd, &sines.levels.from, first) * weights } else { to };
            let sounding = (from.abs() + to.abs()).simd_gt(0.0);
            if !sounding.any_true() {
                continue;
            }
            let fields = [
                angles(simd, sines.phases, first) * harmonic - QUARTER_CYCLE,
                steps * harmonic,
                from.bitcast(),
                (to - from).bitcast(),
                floats(simd, &sines.now.sides, first).bitcast(),
            ];
            if queue.push(sounding, fields) {
                add_group::<S, EASING, WIDE>(simd, &queue, &easing, sums);
                queue.pop();
            }
        }
    }
    if queue.pad() {
        add_group::<S, EASING, WIDE>(simd, &queue, &easing, sums);
    }
    block.collect::<S, WIDE>(sums);
}

#[derive(Clone, Copy)]
struct Oscillator<S: Simd> {
    value: f32x16<S>,
    /// The difference to the next value. Keeping it apart, as Reinsch does, keeps low notes exact.
    slope: f32x16<S>,
    pull: f32x16<S>,
    level: f32x16<S>,
    rise: f32x16<S>,
    side: f32x16<S>,
}

impl<S: Simd> Oscillator<S> {
    #[inline(always)]
    fn new<const EASING: bool>([phase, step, level, rise, side]: [i32x16<S>; 5]) -> Self {
        let level: f32x16<S> = level.bitcast();
        let chord = near_sine(step >> 1) * 2.0;
        // Two forms of one number, each taken where it rounds less.
        let (low, high) = (chord * chord, 2.0 - cosine(step) * 2.0);
        let value = cosine(phase);
        let slope = chord * cosine(phase + (step >> 1) + QUARTER_CYCLE);
        Self {
            value: if EASING { value } else { value * level },
            slope: if EASING { slope } else { slope * level },
            pull: low.simd_lt(1.0).select(low, high),
            level,
            rise: rise.bitcast(),
            side: side.bitcast(),
        }
    }

    #[inline(always)]
    fn next<const EASING: bool>(&mut self, eased: f32) -> f32x16<S> {
        let value = self.value;
        self.value += self.slope;
        self.slope -= self.pull * self.value;
        if EASING { value * (self.level + self.rise * eased) } else { value }
    }
}

#[inline(always)]
fn add_group<S: Simd, const EASING: bool, const WIDE: bool>(
    simd: S,
    queue: &Queue<5, VECTORS>,
    easing: &[f32],
    sums: &mut [[f32x16<S>; 2]],
) {
    let mut a = Oscillator::new::<EASING>(queue.vector(simd, 0));
    let mut b = Oscillator::new::<EASING>(queue.vector(simd, 1));
    let mut c = Oscillator::new::<EASING>(queue.vector(simd, 2));
    let mut d = Oscillator::new::<EASING>(queue.vector(simd, 3));
    for ([mid, side], &eased) in sums.iter_mut().zip(easing) {
        let (from_a, from_b) = (a.next::<EASING>(eased), b.next::<EASING>(eased));
        let (from_c, from_d) = (c.next::<EASING>(eased), d.next::<EASING>(eased));
        *mid += (from_a + from_b) + (from_c + from_d);
        if WIDE {
            *side += (from_a * a.side + from_b * b.side) + (from_c * c.side + from_d * d.side);
        }
    }
}
