//! The bank at a steady tuning, sixteen frames at a time.
//!
//! It is linear, so a block's output is the ringing of each band from where it stood before the
//! block, plus the response of all bands together to the block's own input. No frame then waits for
//! the one before, and a closed band has only to be moved to the block's end.

use super::group::{Group, LANES, Lanes};
use super::{MAX_BANDS, MAX_OUTPUTS};
use crate::Frames;
use fearless_simd::{f32x16, prelude::*};
use std::ops::Range;

pub(super) const BLOCK_FRAMES: usize = 16;

type Block = [f32; BLOCK_FRAMES];

/// What a block does to the bands of one group. Pairs are a point's real and imaginary part.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Response {
    /// Each band's output, from either part of its point.
    ringing: [[Block; 2]; LANES],
    /// Each band's output, from an impulse.
    impulse: [Block; LANES],
    /// Where the input of each frame has moved the points by the end.
    drive: [[Lanes; 2]; BLOCK_FRAMES],
    /// Where either part of the points has gone by then.
    turn: [[Lanes; 2]; 2],
    /// What rounding took from that. It would detune the narrowest bands.
    turn_rest: [[Lanes; 2]; 2],
}

impl Response {
    /// Room for every group.
    pub fn all() -> Box<[Self]> {
        vec![Self::default(); MAX_BANDS / LANES].into()
    }

    fn measure(&mut self, group: &Group) {
        for lane in 0..LANES {
            let mut points = [[1.0, 0.0], [0.0, 1.0]];
            let mut struck = [0.0; 2];
            for frame in 0..BLOCK_FRAMES {
                for (ringing, point) in self.ringing[lane].iter_mut().zip(&mut points) {
                    ringing[frame] = group.filter_one(lane, point, 0.0) as f32;
                }
                let input = f64::from(frame == 0);
                self.impulse[lane][frame] = group.filter_one(lane, &mut struck, input) as f32;
                for (drive, part) in self.drive[BLOCK_FRAMES - 1 - frame].iter_mut().zip(struck) {
                    drive[lane] = part as f32;
                }
            }
            for (from, to) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let rounded = points[from][to] as f32;
                self.turn[from][to][lane] = rounded;
                self.turn_rest[from][to][lane] = (points[from][to] - f64::from(rounded)) as f32;
            }
        }
    }

    /// Moves a group's points to the end of the block.
    #[inline(always)]
    fn advance<S: Simd, const SIDES: usize>(&self, simd: S, group: &mut Group, input: &[Block; 2]) {
        let mut moved = [[f32x16::splat(simd, 0.0); 2]; SIDES];
        for (frame, drive) in self.drive.iter().enumerate() {
            for (point, input) in moved.iter_mut().zip(input) {
                point[0] += load(simd, &drive[0]) * input[frame];
                point[1] += load(simd, &drive[1]) * input[frame];
            }
        }
        for (moved, point) in moved.into_iter().zip(&mut group.points) {
            let (x, y) = (load(simd, &point[0]), load(simd, &point[1]));
            for (part, mut sum) in moved.into_iter().enumerate() {
                for [from_x, from_y] in [&self.turn_rest, &self.turn] {
                    sum += load(simd, &from_x[part]) * x + load(simd, &from_y[part]) * y;
                }
                sum.store_array(&mut point[part]);
            }
        }
    }
}

/// The bands under one set of gains.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Mix {
    /// For each group, each band's gain in each output.
    weights: [[Lanes; MAX_OUTPUTS]; MAX_BANDS / LANES],
    /// Each output's impulse response, after a block of zeros.
    impulses: [[Block; 2]; MAX_OUTPUTS],
    /// For each group, the set of bands whose gain is not 0.
    heard: [u16; MAX_BANDS / LANES],
}

impl Mix {
    #[inline(always)]
    fn weigh<S: Simd, const OUTPUTS: usize>(
        &mut self,
        simd: S,
        (groups, responses): (&[Group], &[Response]),
        gains_of: impl Fn(&Group) -> &Lanes,
    ) {
        let mut impulses = [f32x16::splat(simd, 0.0); OUTPUTS];
        for (index, (group, response)) in groups.iter().zip(responses).enumerate() {
            let (gains, weights) = (load(simd, gains_of(group)), &mut self.weights[index]);
            self.heard[index] = !gains.simd_eq(0.0).to_bitmask() as u16;
            for (weights, pan) in weights.iter_mut().zip(&group.pans) {
                (gains * load(simd, &pan.target)).store_array(weights);
            }
            for lane in members(self.heard[index]) {
                for (impulse, weights) in impulses.iter_mut().zip(&*weights) {
                    *impulse += load(simd, &response.impulse[lane]) * weights[lane];
                }
            }
        }
        for (impulse, [_, kept]) in impulses.into_iter().zip(&mut self.impulses) {
            impulse.store_array(kept);
        }
    }

    /// Each output's block. A frame of it depends on no later input.
    #[inline(always)]
    fn play<S: Simd, const SIDES: usize, const OUTPUTS: usize>(
        &self,
        simd: S,
        (groups, responses): (&[Group], &[Response]),
        input: &[Block; 2],
    ) -> [f32x16<S>; OUTPUTS] {
        let mut sums = [f32x16::splat(simd, 0.0); OUTPUTS];
        #[expect(clippy::needless_range_loop, reason = "the outputs take turns, to wait less")]
        for frame in 0..BLOCK_FRAMES {
            for (channel, sum) in sums.iter_mut().enumerate() {
                let late = &self.impulses[channel].as_flattened()[BLOCK_FRAMES - frame..];
                let late = f32x16::from_slice(simd, &late[..BLOCK_FRAMES]);
                *sum += late * input[channel % SIDES][frame];
            }
        }
        for (index, (group, response)) in groups.iter().zip(responses).enumerate() {
            let mut points = [[[0.0; LANES]; 2]; OUTPUTS];
            for (channel, point) in points.iter_mut().enumerate() {
                let weights = load(simd, &self.weights[index][channel]);
                for (weighed, part) in point.iter_mut().zip(&group.points[channel % SIDES]) {
                    (load(simd, part) * weights).store_array(weighed);
                }
            }
            for lane in members(self.heard[index]) {
                let [from_x, from_y] = &response.ringing[lane];
                for (sum, [x, y]) in sums.iter_mut().zip(&points) {
                    *sum += load(simd, from_x) * x[lane] + load(simd, from_y) * y[lane];
                }
            }
        }
        sums
    }
}

/// While it is in use, the groups' points stand at the start of the present block.
#[derive(Clone, Debug)]
pub(super) struct Blocks {
    pub responses: Box<[Response]>,
    /// The gains' targets, and their distances.
    mixes: [Mix; 2],
    is_measured: bool,
    is_weighed: bool,
    /// Each side so far, and zeros after that.
    input: [Block; 2],
    frames_filled: usize,
}

impl Blocks {
    pub fn new(responses: Box<[Response]>) -> Self {
        Self {
            responses,
            mixes: Default::default(),
            is_measured: false,
            is_weighed: false,
            input: Default::default(),
            frames_filled: 0,
        }
    }

    pub fn forget_tuning(&mut self) {
        (self.is_measured, self.is_weighed) = (false, false);
    }

    pub fn forget_gains(&mut self) {
        self.is_weighed = false;
    }

    /// Gives up the present block, and brings the points to where its input has got.
    pub fn leave(&mut self, groups: &mut [Group]) {
        let frames = std::mem::take(&mut self.frames_filled);
        for (side, input) in std::mem::take(&mut self.input).iter().enumerate() {
            groups.iter_mut().for_each(|group| group.catch_up(side, &input[..frames]));
        }
    }

    /// Like [`Bank::run`](super::bank::Bank::run), for frames that begin `first` after a block does.
    /// Any frames since the last call were silent, and found the bank at rest.
    #[inline(always)]
    pub fn run<S: Simd, const SIDES: usize, const OUTPUTS: usize>(
        &mut self,
        simd: S,
        groups: &mut [Group],
        (first, input): (usize, [&[f32]; 2]),
        gains_left: &[f32],
        output: &mut [Frames],
    ) {
        if !std::mem::replace(&mut self.is_measured, true) {
            self.responses.iter_mut().zip(&*groups).for_each(|(it, group)| it.measure(group));
        }
        if !std::mem::replace(&mut self.is_weighed, true) {
            let ([targets, distances], bank) = (&mut self.mixes, (&*groups, &*self.responses));
            targets.weigh::<_, OUTPUTS>(simd, bank, |group| &group.gain.target);
            distances.weigh::<_, OUTPUTS>(simd, bank, |group| &group.gain.distance);
        }
        let mut done = 0;
        while done < gains_left.len() {
            let start = (first + done) % BLOCK_FRAMES;
            let within = start..BLOCK_FRAMES.min(start + gains_left.len() - done);
            let frames = done..done + within.len();
            for (block, input) in self.input.iter_mut().zip(input).take(SIDES) {
                copy(&input[frames.clone()], &mut block[within.clone()]);
            }
            let sums = self.play::<_, SIDES, OUTPUTS>(simd, groups, &within, &gains_left[done..]);
            for (sum, output) in sums.into_iter().zip(output.iter_mut()) {
                copy(&sum.to_array()[within.clone()], &mut output[frames.clone()]);
            }
            (self.frames_filled, done) = (within.end % BLOCK_FRAMES, frames.end);
            if self.frames_filled == 0 {
                for (response, group) in self.responses.iter().zip(groups.iter_mut()) {
                    response.advance::<_, SIDES>(simd, group, &self.input);
                }
                self.input = Default::default();
            }
        }
    }

    /// Each output's block, which is right `within` the frames that `gains_left` begins with.
    #[inline(always)]
    fn play<S: Simd, const SIDES: usize, const OUTPUTS: usize>(
        &self,
        simd: S,
        groups: &[Group],
        within: &Range<usize>,
        gains_left: &[f32],
    ) -> [f32x16<S>; OUTPUTS] {
        let ([targets, distances], bank) = (&self.mixes, (groups, &*self.responses));
        let mut sums = targets.play::<_, SIDES, OUTPUTS>(simd, bank, &self.input);
        if gains_left[0] != 0.0 {
            let mut left = [0.0; BLOCK_FRAMES];
            copy(&gains_left[..within.len()], &mut left[within.clone()]);
            let to_go = distances.play::<_, SIDES, OUTPUTS>(simd, bank, &self.input);
            for (sum, to_go) in sums.iter_mut().zip(to_go) {
                *sum -= to_go * load(simd, &left);
            }
        }
        sums
    }
}

/// A whole block is moved in place, where any other length calls the system's library.
#[inline(always)]
fn copy(from: &[f32], to: &mut [f32]) {
    match (<&Block>::try_from(from), <&mut Block>::try_from(&mut *to)) {
        (Ok(from), Ok(to)) => *to = *from,
        _ => to.iter_mut().zip(from).for_each(|(to, from)| *to = *from),
    }
}

/// The lanes in a set, lowest first.
#[inline(always)]
fn members(mut set: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (set != 0).then_some(set.trailing_zeros() as usize % LANES);
        set &= set.wrapping_sub(1);
        lane
    })
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f32; 16]) -> f32x16<S> {
    f32x16::load_array_ref(simd, values)
}
