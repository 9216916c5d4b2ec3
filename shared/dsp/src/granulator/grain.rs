//! One windowed grain on its way along the tape.

use super::alignment::Head;
use super::interpolator::{Kernel, MOST_TAPS};
use super::overlap::Sums;
use super::tape::Tape;
use crate::Frames;
use fearless_simd::prelude::*;
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub(super) struct Grain {
    /// The position on the tape of its first frame.
    pub start: i64,
    /// How many frames before that it reads, to be in phase. Only a transposed grain lags.
    pub lag: f64,
    /// The ages over which it gives up its lag, by a crossfade.
    pub catch_up: Option<(u32, u32)>,
    /// Frames of tape for each of its own; negative if it plays backwards.
    pub speed: f64,
    /// Which kernel reads between frames, if it is transposed.
    pub kernel: Option<usize>,
    pub age: u32,
    pub length: u32,
    pub gain: f32,
    /// How many times too much power a cloud of its like has, if all are in phase.
    pub boost: f32,
}

impl Grain {
    /// Where it reads next.
    pub fn head(&self) -> Head {
        let has_caught_up = self.catch_up.is_some_and(|(from, _)| self.age >= from);
        let distance =
            self.speed * f64::from(self.age) - if has_caught_up { 0.0 } else { self.lag };
        Head {
            frame: self.start + distance.floor() as i64,
            fraction: distance - distance.floor(),
            direction: self.speed.signum() as i64,
        }
    }

    /// Has it give up its lag just before `position`, or else in `frames_ahead`, if it plays forwards.
    pub fn catch_up_by(&mut self, position: i64, frames_ahead: u32, fade_frames: u32) {
        if self.lag != 0.0 && self.speed > 0.0 && self.catch_up.is_none() {
            let arrival = ((position - self.start) as f64 / self.speed) as u32;
            let from = arrival.saturating_sub(fade_frames).max(self.age + frames_ahead);
            self.catch_up = Some((from, from.saturating_add(fade_frames)));
        }
    }

    /// Whether its next frames can be anything but zeros.
    pub fn sounds(&self, tape: &Tape, frames: usize) -> bool {
        let reach =
            self.speed * f64::from(self.age) + self.speed.min(0.0) * frames as f64 - self.lag;
        tape.sounds_from(self.start + reach as i64 - MOST_TAPS as i64)
    }

    /// Adds the grain's next frames to `output`, or to `sums` if it is transposed.
    #[inline(always)]
    pub fn play<S: Simd, const SIDES: usize>(
        &self,
        simd: S,
        (tape, kernels): (&Tape, &[Kernel]),
        (output, sums): (&mut [Frames], &mut [Sums]),
        frames: Range<usize>,
    ) {
        let slope = 2.0 / self.length as f32;
        let (lags_until, is_level_from) = self.catch_up.unwrap_or((u32::MAX, u32::MAX));
        for (frame, age) in frames.zip(self.age..self.length) {
            // Nearly a Hann window; like it, two that overlap by half add up to 1.
            let rise = 1.0 - ((age as f32 + 0.5) * slope - 1.0).abs();
            let gain = self.gain * rise * rise * (3.0 - 2.0 * rise);
            let distance = self.speed * f64::from(age);
            let Some(kernel) = self.kernel.map(|index| &kernels[index]) else {
                let position = self.start + distance as i64;
                for (side, output) in output.iter_mut().enumerate().filter(|_| position >= 0) {
                    output[frame] += tape.window(side, position, 1)[0] * gain;
                }
                continue;
            };
            let lag = if age < is_level_from { self.lag } else { 0.0 };
            let mut values = self.read::<_, SIDES>(simd, tape, kernel, distance - lag);
            if (lags_until..is_level_from).contains(&age) {
                let share = (age - lags_until) as f32 / (is_level_from - lags_until) as f32;
                let level = self.read::<_, SIDES>(simd, tape, kernel, distance);
                values
                    .iter_mut()
                    .zip(level)
                    .for_each(|(value, to)| *value += (to - *value) * share);
            }
            sums[frame].add(values, gain, self.boost);
        }
    }

    /// The tape at `distance` frames after its start.
    #[inline(always)]
    fn read<S: Simd, const SIDES: usize>(
        &self,
        simd: S,
        tape: &Tape,
        kernel: &Kernel,
        distance: f64,
    ) -> [f32; SIDES] {
        let whole = distance.floor();
        let first = self.start + whole as i64 - (kernel.taps as i64 - 1) / 2;
        if first < 0 {
            return [0.0; SIDES];
        }
        let windows = std::array::from_fn(|side| tape.window(side, first, kernel.taps));
        kernel.read(simd, windows, (distance - whole) as f32)
    }
}
