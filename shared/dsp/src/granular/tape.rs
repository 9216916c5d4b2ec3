//! The recent past that grains read from, and freezing it.

use super::interpolator::MOST_TAPS;
use super::{MAX_GRAIN_S, MAX_SCATTER_S, MAX_SPEED};
use crate::Frames;
use crate::guard::is_silent;
use crate::math::frames_from_seconds;
use crate::ramp::Ramp;

/// The furthest that a grain falls behind: a frozen one that plays on after a thaw.
const LENGTH_S: f64 = MAX_SCATTER_S + MAX_GRAIN_S * (MAX_SPEED + 2.0) + 0.1;
/// Recording fades out and in over this time, so that the splice after a freeze does not click.
const SPLICE_S: f64 = 0.005;
/// A freeze with nothing to hold waits for a sample this loud, -60 dB.
const AUDIBLE: f32 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Hold {
    Off,
    /// Waits for a first sound, to hold this many frames of it.
    Waiting(i64),
    /// Grains read only what lies before this position.
    At(i64),
}

#[derive(Clone, Debug)]
pub(super) struct Tape {
    /// Rings whose first frames are repeated after their end, so that a window never wraps.
    sides: Box<[Box<[f32]>]>,
    length: usize,
    /// The position of the next frame to be recorded.
    head: i64,
    /// Only zeros lie at and after this position.
    silent_from: i64,
    has_heard: bool,
    hold: Hold,
    /// Recording goes on for this long after a freeze, for the grains that are under way.
    run_on_frames: i64,
    splice_frames: u32,
    level: Ramp,
}

impl Tape {
    pub fn new(rate_hz: f64, sides: usize) -> Self {
        let length = ((LENGTH_S * rate_hz) as usize + 4 * MOST_TAPS).next_power_of_two();
        Self {
            sides: vec![vec![0.0; length + MOST_TAPS].into(); sides].into(),
            length,
            head: MOST_TAPS as i64,
            silent_from: 0,
            has_heard: false,
            hold: Hold::Off,
            run_on_frames: frames_from_seconds(MAX_GRAIN_S, rate_hz).into(),
            splice_frames: frames_from_seconds(SPLICE_S, rate_hz),
            level: Ramp::at(1.0),
        }
    }

    /// Forgets everything. Negative positions read as silence, so little needs wiping.
    pub fn clear(&mut self) {
        self.sides.iter_mut().for_each(|side| side[..MOST_TAPS].fill(0.0));
        (self.head, self.silent_from) = (MOST_TAPS as i64, 0);
        (self.has_heard, self.hold, self.level) = (false, Hold::Off, Ramp::at(1.0));
    }

    /// Freezes or thaws. With nothing heard yet, a freeze takes the next `wanted_frames` of sound.
    pub fn set_frozen(&mut self, frozen: bool, wanted_frames: i64) {
        self.hold = match self.hold {
            _ if !frozen => Hold::Off,
            _ if !self.has_heard => Hold::Waiting(wanted_frames),
            Hold::At(position) => Hold::At(position),
            _ => Hold::At(self.head),
        };
    }

    pub fn head(&self) -> i64 {
        self.head
    }

    /// Where the frozen audio ends, if that is no later than `now`.
    pub fn frozen_end(&self, now: i64) -> Option<i64> {
        match self.hold {
            Hold::At(end) if end <= now => Some(end),
            _ => None,
        }
    }

    /// Whether a window at or after this position can hold anything but zeros.
    pub fn sounds_from(&self, position: i64) -> bool {
        self.silent_from > 0 && position < self.silent_from
    }

    pub fn record(&mut self, input: &[Frames], frames: usize) {
        let is_quiet = input.iter().all(|side| is_silent(&side[..frames]));
        if !self.has_heard && !is_quiet {
            let is_audible = |&frame: &usize| input.iter().any(|side| side[frame].abs() > AUDIBLE);
            if let Some(onset) = (0..frames).find(is_audible) {
                self.has_heard = true;
                if let Hold::Waiting(wanted) = self.hold {
                    self.hold = Hold::At(self.head + onset as i64 + wanted);
                }
            }
        }
        let (first, before) = (self.index_of(self.head), self.head);
        let is_plain = self.level.rests_at(1.0) && !matches!(self.hold, Hold::At(_));
        if is_plain && first >= MOST_TAPS && first + frames <= self.length {
            for (side, input) in self.sides.iter_mut().zip(input) {
                side[first..][..frames].copy_from_slice(&input[..frames]);
            }
            self.head += frames as i64;
        } else {
            self.record_frame_by_frame(input, frames);
        }
        if !is_quiet && self.head > before {
            self.silent_from = self.head;
        }
    }

    fn record_frame_by_frame(&mut self, input: &[Frames], frames: usize) {
        for frame in 0..frames {
            let stops = self.frozen_end(self.head - self.run_on_frames).is_some();
            self.level.aim(if stops { 0.0 } else { 1.0 }, self.splice_frames);
            if self.level.rests_at(0.0) {
                return;
            }
            let (level, index) = (self.level.advance(), self.index_of(self.head));
            for (side, input) in self.sides.iter_mut().zip(input) {
                side[index] = input[frame] * level;
                if index < MOST_TAPS {
                    side[index + self.length] = side[index];
                }
            }
            self.head += 1;
        }
    }

    /// Up to [`MOST_TAPS`] frames from a position that is not negative.
    #[inline(always)]
    pub fn window(&self, side: usize, position: i64, frames: usize) -> &[f32] {
        &self.sides[side][self.index_of(position)..][..frames]
    }

    #[inline(always)]
    fn index_of(&self, position: i64) -> usize {
        position as usize & (self.length - 1)
    }
}
