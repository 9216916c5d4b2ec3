//! The filters, their ramped gains and their places, sixteen bands to a vector.

use super::{MAX_BANDS, MAX_OUTPUTS, Resonator};
use crate::Frames;
use crate::automaton::Row;
use fearless_simd::{Level, dispatch, f32x16, prelude::*};

const LANES: usize = 16;
/// Ringing below this level, -160 dB, is over.
pub(super) const SILENCE: f32 = 1e-8;

type Lanes = [f32; LANES];

/// Values on their way: each stands at `target - distance · left`, as `left` falls from 1 to 0.
#[derive(Clone, Copy, Debug, Default)]
struct Moving {
    target: Lanes,
    distance: Lanes,
}

impl Moving {
    fn aim(&mut self, lane: usize, target: f32, left: f32) {
        self.distance[lane] = target - (self.target[lane] - self.distance[lane] * left);
        self.target[lane] = target;
    }

    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, left: f32) -> f32x16<S> {
        let target = f32x16::load_array_ref(simd, &self.target);
        if left == 0.0 {
            target
        } else {
            target - f32x16::load_array_ref(simd, &self.distance) * left
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Group {
    share: Moving,
    cos: Moving,
    sin: Moving,
    /// The real and imaginary parts for the left input, then those for the right.
    points: [[Lanes; 2]; 2],
    gain: Moving,
    pans: [Moving; MAX_OUTPUTS],
}

impl Group {
    fn tuned(&mut self) -> impl Iterator<Item = &mut Moving> {
        [&mut self.share, &mut self.cos, &mut self.sin].into_iter().chain(&mut self.pans)
    }

    /// Between two turns a straight line cuts the corner, which can only shorten the point.
    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, side: usize, input: f32, left: f32) -> f32x16<S> {
        let [real, imaginary] = &mut self.points[side];
        let (cos, sin) = (self.cos.at(simd, left), self.sin.at(simd, left));
        let x = f32x16::load_array_ref(simd, real);
        let y = f32x16::load_array_ref(simd, imaginary);
        let pull = (f32x16::splat(simd, input) - x) * self.share.at(simd, left);
        let output = x + pull;
        let x = output + pull;
        (cos * x - sin * y).store_array(real);
        (sin * x + cos * y).store_array(imaginary);
        output
    }
}

/// For each frame, how much of their way the gains, and the tuning and places, still have to go.
#[derive(Clone, Copy)]
pub(super) struct Left<'a> {
    pub gains: &'a [f32],
    pub tuning: &'a [f32],
}

#[derive(Clone, Debug)]
pub(super) struct Bank {
    simd: Level,
    groups: [Group; MAX_BANDS / LANES],
    groups_in_use: usize,
    /// The sum of all gains' targets, and of their distances.
    gain_sums: (f32, f32),
}

impl Bank {
    pub fn new() -> Self {
        let groups = Default::default();
        Self { simd: crate::vectors::level(), groups, groups_in_use: 0, gain_sums: (0.0, 0.0) }
    }

    /// Sends a band from its last tuning and place to new ones.
    pub fn tune(&mut self, band: usize, resonator: &Resonator, pans: [f64; MAX_OUTPUTS]) {
        let tuning = [resonator.share, resonator.cos, resonator.sin];
        let targets = tuning.into_iter().chain(pans.map(|pan| pan * resonator.presence));
        for (moving, target) in self.groups[band / LANES].tuned().zip(targets) {
            moving.aim(band % LANES, target as f32, 0.0);
        }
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

    /// Writes the weighted sum of the band-passes. Odd outputs hear the right input.
    pub fn run(&mut self, input: [&[f32]; 2], left: Left, output: &mut [Frames]) {
        dispatch!(self.simd, simd => match left.tuning.first() {
            Some(0.0) => self.run_layout::<_, false>(simd, input, left, output),
            _ => self.run_layout::<_, true>(simd, input, left, output),
        });
    }

    #[inline(always)]
    fn run_layout<S: Simd, const IS_SWEPT: bool>(
        &mut self,
        simd: S,
        input: [&[f32]; 2],
        left: Left,
        output: &mut [Frames],
    ) {
        match output.len() {
            1 => self.run_with::<_, IS_SWEPT, 1, 1>(simd, input, left, output),
            2 => self.run_with::<_, IS_SWEPT, 2, 2>(simd, input, left, output),
            _ => self.run_with::<_, IS_SWEPT, 2, 4>(simd, input, left, output),
        }
    }

    #[inline(always)]
    fn run_with<S: Simd, const IS_SWEPT: bool, const SIDES: usize, const OUTPUTS: usize>(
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
            // A constant here takes every trace of sweeping out of the usual loop.
            let tuning_left = if IS_SWEPT { tuning_left } else { 0.0 };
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
