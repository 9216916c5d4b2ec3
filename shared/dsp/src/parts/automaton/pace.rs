//! When generations begin: every so many seconds, or on a grid of the song.

use crate::song::{Period, Song};

/// A line this close ahead of a frame falls on it, so that rounding never makes it a frame late.
const SNAP_FRAMES: f64 = 1e-3;
/// Hosts round their position. Within this distance of it, our own count is the better one.
const DRIFT_FRAMES: f64 = 0.25;

/// The beginning of a generation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Turn {
    /// At a synced pace, how many periods lie between the start of the song and this turn.
    pub(crate) in_song: Option<i64>,
}

/// Frames that belong to one generation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    /// Set if a generation begins on the first frame. The very first generation has no turn.
    pub turn: Option<Turn>,
    /// How many frames: at least one, unless none were asked for.
    pub frames: usize,
    /// The share of the period that has passed at the first frame, in 0..1.
    pub phase: f64,
}

/// The clock of an automaton. Call [`Self::follow`] once a span, then [`Self::take`] until the
/// span is used up. Generation `k` begins on the first frame at or after `k` periods.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    rate_hz: f64,
    period_frames: f64,
    period: Option<Period>,
    synced_beats: Option<f64>,
    /// The position, in periods, `elapsed_frames` ago. Counting whole frames from an anchor keeps
    /// the turns where they are however the spans are cut.
    anchor: f64,
    elapsed_frames: u64,
    /// The whole periods before the present generation.
    index: i64,
    frames_since_turn: u64,
}

impl Pace {
    /// A clock at the start of its first generation.
    pub fn new(rate_hz: f64) -> Self {
        Self {
            rate_hz,
            period_frames: rate_hz,
            period: None,
            synced_beats: None,
            anchor: 0.0,
            elapsed_frames: 0,
            index: 0,
            frames_since_turn: 0,
        }
    }

    /// Goes back to the start of the first generation.
    pub fn reset(&mut self) {
        *self = Self::new(self.rate_hz);
    }

    /// The present length of a generation, at least one frame.
    pub fn period_frames(&self) -> f64 {
        self.period_frames
    }

    /// Takes the period and the song's position at the first frame of a span. A free period keeps
    /// its phase when it changes; a synced one turns only on lines of its grid.
    pub fn follow(&mut self, period: Period, song: &Song) {
        let period_frames = (period.seconds(song) * self.rate_hz).max(1.0);
        let synced_beats = period.synced_beats(song);
        let counted = self.position();
        let position = synced_beats.map_or(counted, |beats| song.position_beats / beats);
        let error = (position - counted).abs();
        // A new metre, or a bar that ends early, leaves the grid of bars as it was.
        let is_on_another_grid = match (self.period.replace(period), period) {
            (before, Period::Bars(_)) if before == Some(period) => counted - position > 0.5,
            _ => synced_beats != self.synced_beats || error > 0.5,
        };
        let leapt = synced_beats.is_some() && (song.jumped || is_on_another_grid);
        if leapt || period_frames != self.period_frames || error * period_frames > DRIFT_FRAMES {
            (self.anchor, self.elapsed_frames) = (position, 0);
        }
        (self.period_frames, self.synced_beats) = (period_frames, synced_beats);
        if leapt {
            // A leap onto a line is a turn, unless the line that it left has only just given one.
            let look_back_frames = if self.frames_since_turn > 1 { 1.0 } else { 0.0 };
            self.index = self.index_at(position - look_back_frames / period_frames);
        }
    }

    /// Moves on by `most_frames`, or as far as the next turn if that comes sooner.
    pub fn take(&mut self, most_frames: usize) -> Stretch {
        let position = self.position();
        let index = self.index_at(position);
        let mut turn = None;
        if index > self.index && most_frames > 0 {
            turn = Some(Turn { in_song: self.synced_beats.map(|_| index) });
            (self.index, self.frames_since_turn) = (index, 0);
        }
        let phase = position - self.index as f64;
        let frames_left = ((1.0 - phase) * self.period_frames - SNAP_FRAMES).ceil() as usize;
        let frames = frames_left.max(1).min(most_frames);
        self.elapsed_frames += frames as u64;
        self.frames_since_turn += frames as u64;
        Stretch { turn, frames, phase: phase.clamp(0.0, 1.0) }
    }

    fn position(&self) -> f64 {
        self.anchor + self.elapsed_frames as f64 / self.period_frames
    }

    fn index_at(&self, position: f64) -> i64 {
        (position + SNAP_FRAMES / self.period_frames).floor() as i64
    }
}
