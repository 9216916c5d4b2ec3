//! All the bands. They go frame by frame while their tuning moves, and else by blocks.

use super::blocks::{BLOCK_FRAMES, Blocks, Response};
use super::group::{Group, LANES};
use super::{MAX_BANDS, MAX_OUTPUTS, Resonator};
use crate::Frames;
use crate::automaton::Row;
use fearless_simd::{Level, dispatch, f32x16, prelude::*};

/// Ringing below this level, -160 dB, is over.
pub(super) const SILENCE: f32 = 1e-8;
/// A band whose `share · sin²` is less is so low and narrow that the rounding of each frame is part
/// of its sound, within 95 dB. Blocks round otherwise.
const DELICATE: f64 = 2e-10;

/// For each frame, how much of their way the gains, and the tuning and places, still have to go.
#[derive(Clone, Copy)]
pub(super) struct Left<'a> {
    pub gains: &'a [f32],
    pub tuning: &'a [f32],
}

#[derive(Clone, Debug)]
pub(super) struct Bank {
    pub simd: Level,
    groups: [Group; MAX_BANDS / LANES],
    groups_in_use: usize,
    /// The sum of all gains' targets, and of their distances.
    gain_sums: (f32, f32),
    blocks: Blocks,
    /// For each group, the set of bands that must go frame by frame.
    delicate: [u16; MAX_BANDS / LANES],
    /// It holds until the next tick.
    goes_by_blocks: bool,
}

impl Bank {
    /// `responses` is room to work in, so that this does not allocate.
    pub fn new(responses: Box<[Response]>) -> Self {
        Self {
            simd: crate::vectors::level(),
            groups: Default::default(),
            groups_in_use: 0,
            gain_sums: (0.0, 0.0),
            blocks: Blocks::new(responses),
            delicate: [0; _],
            goes_by_blocks: false,
        }
    }

    /// Hands that room on to the next bank.
    pub fn take_responses(&mut self) -> Box<[Response]> {
        std::mem::take(&mut self.blocks.responses)
    }

    /// Starts a tick of so many frames, in which the tuning and places move or stay.
    pub fn begin_tick(&mut self, frames: usize, is_swept: bool) {
        let is_delicate = self.delicate[..self.groups_in_use].iter().any(|&set| set != 0);
        self.goes_by_blocks = !is_swept && !is_delicate && frames.is_multiple_of(BLOCK_FRAMES);
        if is_swept {
            self.blocks.forget_tuning();
        }
    }

    /// Sends a band from its last tuning and place to new ones.
    pub fn tune(&mut self, band: usize, resonator: &Resonator, pans: [f64; MAX_OUTPUTS]) {
        let tuning = [resonator.share, resonator.cos, resonator.sin];
        let targets = tuning.into_iter().chain(pans.map(|pan| pan * resonator.presence));
        for (moving, target) in self.groups[band / LANES].tuned().zip(targets) {
            moving.aim(band % LANES, target as f32, 0.0);
        }
        let is_delicate = resonator.share * resonator.sin * resonator.sin < DELICATE;
        let (set, lane) = (&mut self.delicate[band / LANES], band % LANES);
        *set = *set & !(1 << lane) | u16::from(is_delicate) << lane;
    }

    /// Keeps this band and all later ones as they are tuned, while they fade out.
    pub fn hold_from(&mut self, band: usize) {
        for (index, group) in self.groups.iter_mut().enumerate().skip(band / LANES) {
            let first = band.saturating_sub(index * LANES);
            group.tuned().for_each(|moving| moving.distance[first..].fill(0.0));
        }
    }

    /// Sends the gains of `bands` bands to a row, and the others to 0, from where they are now.
    pub fn open(&mut self, row: &Row, bands: usize, left: f32) {
        let (mut in_use, mut sums) = (0, (0.0, 0.0));
        let count = self.groups_in_use.max(bands.div_ceil(LANES));
        for (index, group) in self.groups[..count].iter_mut().enumerate() {
            for lane in 0..LANES {
                let band = index * LANES + lane;
                group.gain.aim(lane, f32::from(band < bands && row.get(band)), left);
                sums = (sums.0 + group.gain.target[lane], sums.1 + group.gain.distance[lane]);
                if band < bands || group.gain.distance[lane] != 0.0 {
                    in_use = index + 1;
                }
            }
        }
        self.blocks.forget_gains();
        if in_use > self.groups_in_use {
            // The new groups must not hear the part of the block that came before them.
            self.blocks.leave(&mut self.groups[..self.groups_in_use]);
            self.blocks.forget_tuning();
            self.goes_by_blocks = false;
        }
        self.groups[in_use..count].iter_mut().for_each(|group| group.points = Default::default());
        (self.groups_in_use, self.gain_sums) = (in_use, sums);
    }

    pub fn gain(&self, band: usize, left: f32) -> f32 {
        let gain = &self.groups[band / LANES].gain;
        gain.target[band % LANES] - gain.distance[band % LANES] * left
    }

    /// The denominator of the paper's equation 8.
    #[inline]
    pub fn gain_sum(&self, left: f32) -> f32 {
        self.gain_sums.0 - self.gain_sums.1 * left
    }

    /// Stops the filters that have rung out, and says whether all have.
    pub fn settle(&mut self) -> bool {
        let mut all_silent = true;
        for group in &mut self.groups[..self.groups_in_use] {
            for [real, imaginary] in &mut group.points {
                for (x, y) in real.iter_mut().zip(imaginary) {
                    let is_silent = x.abs() + y.abs() < SILENCE;
                    (*x, *y) = if is_silent { (0.0, 0.0) } else { (*x, *y) };
                    all_silent &= is_silent;
                }
            }
        }
        all_silent
    }

    /// Writes the weighted sum of the band-passes, for frames that begin `first` after the tick.
    /// Odd outputs hear the right input.
    pub fn run(&mut self, first: usize, input: [&[f32]; 2], left: Left, output: &mut [Frames]) {
        match output.len() {
            1 => self.run_layout::<1, 1>(first, input, left, output),
            2 => self.run_layout::<2, 2>(first, input, left, output),
            _ => self.run_layout::<2, 4>(first, input, left, output),
        }
    }

    fn run_layout<const SIDES: usize, const OUTPUTS: usize>(
        &mut self,
        first: usize,
        input: [&[f32]; 2],
        left: Left,
        output: &mut [Frames],
    ) {
        if self.goes_by_blocks {
            let (blocks, groups) = (&mut self.blocks, &mut self.groups[..self.groups_in_use]);
            dispatch!(self.simd, simd => {
                blocks.run::<_, SIDES, OUTPUTS>(simd, groups, (first, input), left.gains, output)
            });
        } else {
            dispatch!(self.simd, simd => self.run_frames::<_, SIDES, OUTPUTS>(simd, input, left, output));
        }
    }

    #[inline(always)]
    fn run_frames<S: Simd, const SIDES: usize, const OUTPUTS: usize>(
        &mut self,
        simd: S,
        input: [&[f32]; 2],
        left: Left,
        output: &mut [Frames],
    ) {
        let zero = f32x16::splat(simd, 0.0);
        let groups = &mut self.groups[..self.groups_in_use];
        let mut batch = [[zero; LANES]; OUTPUTS];
        for (frame, (&gains_left, &tuning_left)) in left.gains.iter().zip(left.tuning).enumerate() {
            let samples: [f32; SIDES] = std::array::from_fn(|side| input[side][frame]);
            let mut sums = [zero; OUTPUTS];
            for group in groups.iter_mut() {
                let gain = group.gain.at(simd, gains_left);
                let mut bands = [zero; SIDES];
                for (side, band) in bands.iter_mut().enumerate() {
                    *band = group.filter(simd, side, samples[side], tuning_left) * gain;
                }
                for (channel, sum) in sums.iter_mut().enumerate() {
                    *sum += bands[channel % SIDES] * group.pans[channel].at(simd, tuning_left);
                }
            }
            for (frames, sum) in batch.iter_mut().zip(sums) {
                frames[frame % LANES] = sum;
            }
            if frame % LANES == LANES - 1 || frame + 1 == left.gains.len() {
                for (frames, output) in batch.iter().zip(output.iter_mut()) {
                    totals(frames).store_slice(&mut output[frame / LANES * LANES..][..LANES]);
                }
            }
        }
    }
}

/// Lane `i` of the result is the sum of the lanes of vector `i`, added in one fixed order. This
/// takes a quarter of the work of summing each vector alone.
#[inline(always)]
fn totals<S: Simd>(vectors: &[f32x16<S>; LANES]) -> f32x16<S> {
    #[inline(always)]
    fn pair<S: Simd>(a: f32x16<S>, b: f32x16<S>) -> f32x16<S> {
        a.unzip_low(b) + a.unzip_high(b)
    }
    #[inline(always)]
    fn four<S: Simd>(vectors: &[f32x16<S>]) -> f32x16<S> {
        pair(pair(vectors[0], vectors[1]), pair(vectors[2], vectors[3]))
    }
    four(&[four(vectors), four(&vectors[4..]), four(&vectors[8..]), four(&vectors[12..])])
}
