//! The paper's equation 8: adds the filters' floor to their band-passes, and normalises.

use super::bank::Bank;
use super::loudness::{Loudness, greater};
use super::{GLIDE_S, Settings};
use crate::Frames;
use crate::math::frames_from_seconds;
use crate::ramp::Ramp;
use crate::{MAX_SPAN_FRAMES, grid_frames};
use fearless_simd::{Level, dispatch};

/// What the sum of the bands is divided by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Normalise {
    /// The sum of their gains, or 1 if that is more.
    Paper,
    /// Whatever keeps the level near the input's.
    Loudness,
}

#[derive(Clone, Debug)]
pub(super) struct Mixer {
    simd: Level,
    rate_hz: f64,
    floor: Ramp,
    /// From [`Normalise::Loudness`] (0) to [`Normalise::Paper`] (1).
    paper_share: Ramp,
    loudness: Loudness,
    scratch: [Frames; 4],
}

impl Mixer {
    pub fn new(rate_hz: f64, settings: &Settings) -> Self {
        Self {
            simd: crate::vectors::level(),
            rate_hz,
            floor: Ramp::at(settings.floor as f32),
            paper_share: Ramp::at(f32::from(settings.normalise == Normalise::Paper)),
            loudness: Loudness::new(rate_hz),
            scratch: [[0.0; MAX_SPAN_FRAMES]; 4],
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        self.floor.aim(settings.floor as f32, grid_frames(self.rate_hz) as u32);
        let glide_frames = frames_from_seconds(GLIDE_S, self.rate_hz);
        self.paper_share.aim(f32::from(settings.normalise == Normalise::Paper), glide_frames);
    }

    pub fn tick(&mut self) {
        dispatch!(self.simd, simd => self.loudness.tick(simd));
    }

    /// Lets silent frames go by.
    pub fn skip(&mut self, frames: usize) {
        self.floor.skip(frames);
        self.paper_share.skip(frames);
    }

    /// Turns the bank's sums into the output, for frames that begin `first` after the tick.
    pub fn run(
        &mut self,
        first: usize,
        (bank, gains_left): (&Bank, &[f32]),
        input: [&[f32]; 2],
        sums: &mut [Frames],
    ) {
        dispatch!(self.simd, _ => self.run_with(first, bank, gains_left, input, sums));
    }

    #[inline(always)]
    fn run_with(
        &mut self,
        first: usize,
        bank: &Bank,
        gains_left: &[f32],
        input: [&[f32]; 2],
        sums: &mut [Frames],
    ) {
        let frames = gains_left.len();
        let [floors, wets, drys, gains] = &mut self.scratch;
        let (floors, gains) = (&mut floors[..frames], &mut gains[..frames]);
        let (wets, drys) = (&mut wets[..frames], &mut drys[..frames]);
        // Every open band passes the floor, so many of them could add up to a great deal. Dividing
        // by that at once leaves the slow make-up gain little to do.
        let has_floor = !self.floor.rests_at(0.0);
        self.floor.fill(floors);
        if has_floor {
            for frame in 0..frames {
                let dry = floors[frame] * bank.gain_sum(gains_left[frame]);
                let scale = 1.0 / greater(dry, 1.0);
                (wets[frame], drys[frame]) = ((1.0 - floors[frame]) * scale, dry * scale);
            }
            for sums in sums.iter_mut() {
                sums.iter_mut().zip(&*wets).for_each(|(sum, wet)| *sum *= wet);
            }
            for (sums, input) in sums.iter_mut().zip(input) {
                for ((sum, dry), sample) in sums.iter_mut().zip(&*drys).zip(input) {
                    *sum += dry * sample;
                }
            }
        }
        let heard = input.into_iter().take(sums.len());
        self.loudness.run(first, heard, sums.iter().map(|sums| &sums[..frames]), gains);
        if !self.paper_share.rests_at(0.0) {
            let shares = wets;
            self.paper_share.fill(shares);
            for frame in 0..frames {
                let open = bank.gain_sum(gains_left[frame]);
                let paper = greater(floors[frame] * open, 1.0) / greater(open, 1.0);
                gains[frame] = gains[frame] * (1.0 - shares[frame]) + paper * shares[frame];
            }
        }
        for sums in sums {
            sums.iter_mut().zip(&*gains).for_each(|(sum, gain)| *sum *= gain);
        }
    }
}
