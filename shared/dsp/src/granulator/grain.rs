//! One windowed grain on its way along the tape.

use super::interpolator::{Kernel, MOST_TAPS};
use super::tape::Tape;
use crate::Frames;
use fearless_simd::prelude::*;
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub(super) struct Grain {
    /// The position on the tape of its first frame.
    pub start: i64,
    /// Frames of tape for each of its own; negative if it plays backwards.
    pub speed: f64,
    /// Which kernel reads between frames, if it is transposed.
    pub kernel: Option<usize>,
    pub age: u32,
    pub length: u32,
    pub gain: f32,
}

impl Grain {
    /// Adds the grain's next frames to `output`.
    #[inline(always)]
    pub fn play<S: Simd, const SIDES: usize>(
        &self,
        simd: S,
        (tape, kernels): (&Tape, &[Kernel]),
        output: &mut [Frames],
        frames: Range<usize>,
    ) {
        let reach = self.speed * f64::from(self.age) + self.speed.min(0.0) * frames.len() as f64;
        if !tape.sounds_from(self.start + reach as i64 - MOST_TAPS as i64) {
            return;
        }
        let kernel = self.kernel.map(|index| &kernels[index]);
        let taps = kernel.map_or(1, |kernel| kernel.taps);
        let slope = 2.0 / self.length as f32;
        for (frame, age) in frames.zip(self.age..self.length) {
            let distance = self.speed * f64::from(age);
            let whole = distance.floor();
            let first = self.start + whole as i64 - (taps as i64 - 1) / 2;
            if first < 0 {
                continue;
            }
            let windows: [_; SIDES] = std::array::from_fn(|side| tape.window(side, first, taps));
            let values = match kernel {
                Some(kernel) => kernel.read(simd, windows, (distance - whole) as f32),
                None => windows.map(|window| window[0]),
            };
            // Nearly a Hann window; like it, two that overlap by half add up to 1.
            let rise = 1.0 - ((age as f32 + 0.5) * slope - 1.0).abs();
            let gain = self.gain * rise * rise * (3.0 - 2.0 * rise);
            for (output, value) in output.iter_mut().zip(values) {
                output[frame] += value * gain;
            }
        }
    }
}
