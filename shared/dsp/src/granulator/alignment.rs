//! Starts a transposed grain in phase with the one before it.
//!
//! Grains that start on a fixed beat rejoin with jumps of phase, and a tone then keeps to a grid of
//! frequencies whatever the shift. So a grain starts a little further back, at the nearest place
//! where the tape repeats what the last grain is playing. Sound that does not repeat is left alone.

use super::tape::Tape;
use crate::random::Random;
use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use std::ops::Range;

/// The furthest back that a start is looked for: just over two periods of 27.5 Hz.
const MAX_SEARCH_S: f64 = 0.08;
/// The search covers this share of a grain, so a grain of three periods is enough.
const SEARCHED_SHARE: f64 = 0.75;
/// The last grain is compared at two points in each of this many parts of a window. That costs
/// far less than all its frames, and unlike a lower rate it loses no high tone.
const PARTS: usize = 48;
/// Two places are alike from here on: 1 is equal, 0 unrelated, and -1 opposite.
const LEAST_LIKENESS: f32 = 0.75;
/// A wave is seldom much like itself backwards. This is asked only of one that is known to repeat.
const LEAST_LIKENESS_REVERSED: f32 = 0.2;
/// The search goes this much further, so that a peak at its end is whole even in a high tone.
const FLANK_FRAMES: usize = 8;
const LANES: usize = 16;

/// How far back to search for a grain of `size_s` at `speed`.
pub(super) fn search_s(size_s: f64, speed: f64) -> f64 {
    (SEARCHED_SHARE * size_s * speed.max(1.0)).min(MAX_SEARCH_S)
}

/// A place on the tape, and the way that it is read from there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub frame: i64,
    /// In 0..1.
    pub fraction: f64,
    /// 1, or -1 if backwards.
    pub direction: i64,
}

/// One sample of what the last grain plays.
#[derive(Clone, Copy, Debug)]
struct Point {
    /// Where it lies in [`Aligner::searched`] for the first candidate.
    index: usize,
    value: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Aligner {
    simd: Level,
    /// What the last grain plays in the window.
    window: Vec<f32>,
    points: Vec<Point>,
    /// The tape under every candidate's window, from late to early, one side after the other.
    searched: Vec<f32>,
    /// Of each candidate, nearest first.
    likeness: Vec<f32>,
}

impl Aligner {
    pub fn new(rate_hz: f64) -> Self {
        let most_frames = (MAX_SEARCH_S * rate_hz) as usize + FLANK_FRAMES + 2 * LANES;
        Self {
            simd: crate::vectors::level(),
            window: Vec::with_capacity(most_frames),
            points: Vec::with_capacity(2 * PARTS),
            searched: Vec::with_capacity(4 * most_frames),
            likeness: Vec::with_capacity(most_frames),
        }
    }

    /// How many frames before `planned` a head is in phase with `last`, if one is within
    /// `search_frames`. Only the `readable` part of the tape is looked at.
    pub fn frames_back(
        &mut self,
        (tape, readable): (&Tape, Range<i64>),
        last: Head,
        planned: Head,
        search_frames: usize,
    ) -> Option<f64> {
        let nearest = planned.frame - 2;
        let (length, candidates) = (search_frames / 2, search_frames + FLANK_FRAMES);
        // The window lies as far into both heads' future as has been recorded.
        let forward = [last, planned].into_iter().filter(|head| head.direction > 0);
        let end = forward.fold(length as i64, |end, head| end.min(readable.end - 1 - head.frame));
        let steps = end - length as i64..end;
        let latest = |head: Head, frame| {
            frame + if head.direction > 0 { steps.end - 1 } else { -steps.start }
        };

        if !tape.sounds_from(last.frame - search_frames as i64 + end.min(0)) {
            return None;
        }

        self.points.clear();
        self.searched.clear();
        for side in 0..tape.sides() {
            // With a spare frame at each end, for the slope.
            let first = self.searched.len() + 1;
            let frames = length + candidates + LANES + 2;
            tape.read_back(
                side,
                latest(planned, nearest) + 1,
                frames,
                &readable,
                &mut self.searched,
            );
            self.window.clear();
            tape.read_back(side, latest(last, last.frame), length, &readable, &mut self.window);
            if last.direction != planned.direction {
                self.window.reverse();
            }
            self.pick_points(first, PARTS / tape.sides());
        }
        let energy: f32 = self.points.iter().map(|point| point.value * point.value).sum();
        if energy < f32::MIN_POSITIVE {
            return None;
        }
        dispatch!(self.simd, simd => self.compare(simd, candidates, energy));

        // The last grain's own place is like itself whether or not the sound repeats.
        let own = usize::try_from(nearest - last.frame).ok();
        let likeness = &self.likeness[..candidates];
        let chosen = match last.direction == planned.direction {
            true => choose(likeness, own, LEAST_LIKENESS)?,
            false => choose(likeness, None, LEAST_LIKENESS_REVERSED)?,
        };
        let carried = (last.direction * planned.direction) as f64 * last.fraction;
        let whole = planned.frame - nearest + chosen as i64;
        Some(whole as f64 + planned.fraction - carried + self.between_frames(chosen))
    }

    /// From each part of the window its peak, which finds narrow pulses, and a frame by chance.
    fn pick_points(&mut self, first: usize, parts: usize) {
        let (window, mut random) = (&self.window, Random::new(0, 0));
        let part_frames = window.len().div_ceil(parts).max(2);
        for start in (0..window.len()).step_by(part_frames) {
            let part = start..window.len().min(start + part_frames);
            let any = start + random.below(part.len());
            let peak = part.max_by_key(|&frame| window[frame].abs().to_bits()).unwrap_or(any);
            let point = |frame: usize| Point { index: first + frame, value: window[frame] };
            self.points.extend([peak, any].map(point));
        }
    }

    /// A change of level counts as unlike too, so a drum is not matched with its own tail.
    #[inline(always)]
    fn compare<S: Simd>(&mut self, simd: S, candidates: usize, energy: f32) {
        self.likeness.resize(candidates.next_multiple_of(LANES), 0.0);
        for (block, likeness) in self.likeness.chunks_exact_mut(LANES).enumerate() {
            let (mut product, mut energies) =
                (f32x16::splat(simd, 0.0), f32x16::splat(simd, energy));
            for point in &self.points {
                let there = &self.searched[point.index + block * LANES..][..LANES];
                let there = f32x16::from_slice(simd, there);
                product += there * point.value;
                energies += there * there;
            }
            likeness.copy_from_slice(((product + product) / energies).as_slice());
        }
    }

    /// How much further back than a candidate the match is best. It fits the points with the tape
    /// and its slope, which is exact for a sine of any frequency.
    fn between_frames(&self, candidate: usize) -> f64 {
        let [mut level, mut slope, mut both, mut around, mut on_level, mut on_slope] = [0.0; 6];
        for point in &self.points {
            let three = &self.searched[point.index + candidate - 1..];
            let [before, here, after] = [three[0], three[1], three[2]].map(f64::from);
            let (rise, value) = (0.5 * (after - before), f64::from(point.value));
            level += here * here;
            slope += rise * rise;
            both += here * rise;
            around += here * 0.5 * (after + before);
            on_level += value * here;
            on_slope += value * rise;
        }
        let (of_level, of_slope) =
            (on_level * slope - on_slope * both, on_slope * level - on_level * both);
        if of_level <= 0.0 {
            return 0.0;
        }
        let radians_a_frame = libm::acos((around / level).clamp(-1.0, 1.0)).max(1e-6);
        let radians = libm::atan2(of_slope * libm::sin(radians_a_frame), of_level);
        (radians / radians_a_frame).clamp(-1.0, 1.0)
    }
}

/// The top of the nearest peak that is nearly as high as any, apart from the one at `own`.
fn choose(likeness: &[f32], own: Option<usize>, least: f32) -> Option<usize> {
    let others = peaks(likeness).filter(|&top| own.is_none_or(|own| own.abs_diff(top) > 1));
    let best = others.map(|top| likeness[top]).fold(0.0, f32::max);
    let enough = best - (1.0 - best).min(0.1) - 0.02;
    peaks(likeness).find(|&top| likeness[top] >= enough).filter(|_| best >= least)
}

/// The top of each whole peak. Ripples on a peak's flanks, such as noise makes, are none.
fn peaks(likeness: &[f32]) -> impl Iterator<Item = usize> {
    const DIP: f32 = 0.1;
    let (mut top, mut foot) = (None, f32::INFINITY);
    likeness.iter().enumerate().filter_map(move |(index, &here)| match top {
        Some(at) if here < likeness[at] - DIP => {
            foot = here;
            top.take()
        }
        Some(at) => {
            top = Some(if here > likeness[at] { index } else { at });
            None
        }
        None => {
            foot = foot.min(here);
            top = (here > foot + DIP).then_some(index);
            None
        }
    })
}
