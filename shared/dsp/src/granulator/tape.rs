//! The recent past that grains read from, and freezing it.

use super::interpolator::MOST_TAPS;
use super::{MAX_GRAIN_S, MAX_SCATTER_S, MAX_SPEED};
use crate::Frames;
use crate::guard::is_silent;
use crate::math::frames_from_seconds;
use crate::phrase::{
    Extent, FROZEN_MARGIN_FRAMES, FROZEN_REACH_S, Medium, Origin, Phrase, pack_frame, unpack_frame,
};
use crate::ramp::Ramp;
use std::ops::Range;

/// The furthest that a grain falls behind: a frozen one that plays on after a thaw.
const LENGTH_S: f64 = MAX_SCATTER_S + MAX_GRAIN_S * (MAX_SPEED + 2.0) + 0.1;
/// Recording fades out and in over this time, so that the splice after a freeze does not click.
const SPLICE_S: f64 = 0.005;
/// A freeze with nothing to hold waits for a sample this loud, -60 dB.
const AUDIBLE: f32 = 1e-3;

// A phrase keeps all that a grain can read of frozen audio, at any setting.
const _: () = assert!(MAX_SCATTER_S + MAX_GRAIN_S * MAX_SPEED <= FROZEN_REACH_S);
const _: () = assert!(2 * MOST_TAPS as u64 <= FROZEN_MARGIN_FRAMES);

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
    was_awaited: bool,
    /// The end of the frozen audio that has been put aside.
    kept_end: Option<i64>,
    /// Recording goes on for this long after a freeze, for the grains that are under way.
    run_on_frames: i64,
    splice_frames: u32,
    level: Ramp,
}

impl Tape {
    pub fn new(rate_hz: f64, sides: usize) -> Self {
        let length = ((LENGTH_S * rate_hz) as usize + 4 * MOST_TAPS).next_power_of_two();
        let side = |_| {
            let mut side = vec![crate::pages::filler(1.0); length + MOST_TAPS];
            side[..MOST_TAPS].fill(0.0);
            side.into()
        };
        Self {
            sides: (0..sides).map(side).collect(),
            length,
            head: MOST_TAPS as i64,
            silent_from: 0,
            has_heard: false,
            hold: Hold::Off,
            was_awaited: false,
            kept_end: None,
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
        self.kept_end = None;
    }

    /// Keeps in `room` all the frozen audio that grains can reach, for as long as it is frozen.
    pub fn keep(&mut self, room: &Phrase, rate_hz: f64) {
        let end = self.frozen_end(self.head);
        if std::mem::replace(&mut self.kept_end, end) == end {
            return;
        }
        let Some(end) = end else { return room.mark(Origin::Nothing) };
        let sides = [&self.sides[0], &self.sides[self.sides.len() - 1]];
        let frame_at = |position: i64| sides.map(|side| side[self.index_of(position)]);
        let mut reach =
            (end - Medium::Samples.most_length(rate_hz) as i64).max(0)..end.min(self.silent_from);
        let Some(first) = reach.find(|&position| frame_at(position) != [0.0; 2]) else {
            return room.mark(Origin::Nothing);
        };
        let origin = if self.was_awaited { Origin::Awaited } else { Origin::Caught };
        let extent = Extent::new(rate_hz, (end - first) as u64, 0);
        room.write(origin, extent, |index| [pack_frame(frame_at(first + index as i64))]);
    }

    /// Forgets everything, and freezes on a phrase of samples. A mono tape takes its middle.
    pub fn restore(&mut self, phrase: &Phrase) {
        self.clear();
        let room_frames = self.length - MOST_TAPS - self.splice_frames as usize;
        let frames = phrase.words().len().min(room_frames);
        let (end, is_mono) = (MOST_TAPS + frames, self.sides.len() == 1);
        for (index, side) in self.sides.iter_mut().enumerate() {
            let words = phrase.words().skip(phrase.words().len() - frames);
            for (sample, frame) in side[MOST_TAPS..].iter_mut().zip(words.map(unpack_frame)) {
                *sample = if is_mono { 0.5 * (frame[0] + frame[1]) } else { frame[index] };
            }
            // After a thaw grains read past the end, where the sound must not break off.
            for frame in 0..self.splice_frames as usize {
                let level = 1.0 - (frame + 1) as f32 / self.splice_frames as f32;
                side[end + frame] = level * side[(end - 1).saturating_sub(frame)];
            }
            side[self.length..].fill(0.0);
        }
        self.head = end as i64 + i64::from(self.splice_frames);
        (self.silent_from, self.has_heard, self.level) = (self.head, true, Ramp::at(0.0));
        (self.hold, self.kept_end) = (Hold::At(end as i64), Some(end as i64));
    }

    /// Freezes or thaws. With nothing heard yet, a freeze takes the next `wanted_frames` of sound.
    pub fn set_frozen(&mut self, frozen: bool, wanted_frames: i64) {
        self.hold = match self.hold {
            _ if !frozen => Hold::Off,
            _ if !self.has_heard => Hold::Waiting(wanted_frames),
            Hold::At(position) => Hold::At(position),
            _ => {
                self.was_awaited = false;
                Hold::At(self.head)
            }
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
                    self.was_awaited = true;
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

    pub fn sides(&self) -> usize {
        self.sides.len()
    }

    /// Adds `frames` frames to `list`, from `latest` backwards. Outside `readable` they are zeros.
    pub fn read_back(
        &self,
        side: usize,
        latest: i64,
        frames: usize,
        readable: &Range<i64>,
        list: &mut Vec<f32>,
    ) {
        let (end, earliest) =
            (list.len() + frames, (latest + 1 - frames as i64).max(readable.start));
        let mut position = latest.min(readable.end - 1);
        list.resize(end.min(list.len() + (latest - position) as usize), 0.0);
        while position >= earliest {
            let ring = &self.sides[side][..=self.index_of(position)];
            let count = ring.len().min((position + 1 - earliest) as usize);
            list.extend(ring[ring.len() - count..].iter().rev());
            position -= count as i64;
        }
        list.resize(end, 0.0);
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
