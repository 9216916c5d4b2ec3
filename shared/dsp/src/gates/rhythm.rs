//! Where the counter's slow bits come from, so that a chord can have one rhythm.

use super::inputs::{HighCounter, ONE_COUNT};
use super::network::MAX_INPUTS;
use super::settings::{Pace, Tune};
use crate::song::{Period, Song};

/// What drives the bits from the split up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RhythmSource {
    /// The note's own counter.
    #[default]
    Key,
    /// A counter that runs as it would for note 69, unbent.
    Fixed,
    /// The song's position.
    Tempo,
}

/// How a voice's counter is split into pitch and rhythm.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rhythm {
    /// What drives the slow bits.
    pub source: RhythmSource,
    /// The lowest of them, 1..=31.
    pub split: u32,
    /// How often that bit turns with the song. Without one, it goes as [`Tune::Tempo`] has it at
    /// note 69.
    pub step: Option<Period>,
}

impl Rhythm {
    /// A rhythm from its parts.
    pub fn new(source: RhythmSource, split: u32, step: Option<Period>) -> Self {
        Self { source, split: split.clamp(1, MAX_INPUTS as u32 - 1), step }
    }

    /// Counts of the slow counter in a beat, if that follows the song.
    fn counts_per_beat(&self, pace: &Pace, song: &Song) -> Option<f64> {
        let step = self.step.filter(|_| self.source == RhythmSource::Tempo);
        match step.map(|step| step.seconds(song) / song.beat_s()) {
            Some(beats) => Some((1u64 << self.split) as f64 / beats),
            None => (self.source == RhythmSource::Tempo || pace.tune == Tune::Tempo)
                .then(|| Pace { note: 69.0, ..*pace }.counts_per_beat()),
        }
    }
}

/// The start of a span, as a voice's own counter has it.
pub(super) struct Moment {
    /// Its clock's position and the fraction of that, before and after any seek.
    pub before: (u64, f64),
    pub after: (u64, f64),
    pub positions_per_s: f64,
    /// Whether the song's position may be read: the same frames, however the blocks are cut.
    pub reads_song: bool,
    pub first_count: u64,
    pub age_s: f64,
}

/// Keeps a voice's slow counter on course.
#[derive(Clone, Copy, Default)]
pub(super) struct RhythmClock {
    rhythm: Rhythm,
    position_beats: f64,
    /// How far that lies from the song's own position. It leaps where a bar is short or long.
    bar_offset_beats: f64,
    pub high: Option<HighCounter>,
    pub follows_song: bool,
}

impl RhythmClock {
    pub fn set(&mut self, rhythm: Rhythm, position_beats: f64) {
        // A counter that runs freely carries on through any other change.
        if rhythm.source != self.rhythm.source || self.follows_song && rhythm != self.rhythm {
            self.high = None;
        }
        (self.rhythm, self.position_beats) = (rhythm, position_beats);
    }

    pub fn is_split(&self) -> bool {
        self.rhythm.source != RhythmSource::Key
    }

    pub fn rhythm(&self) -> Rhythm {
        self.rhythm
    }

    pub fn follow(&mut self, pace: &Pace, song: &Song, moment: &Moment) {
        let counts_per_beat = self.rhythm.counts_per_beat(pace, song);
        let rate_hz = counts_per_beat.map_or(pace.clock_hz, |counts| counts / song.beat_s());
        let per_position = (rate_hz / moment.positions_per_s * ONE_COUNT) as u128;
        let from_start = |counts: f64| {
            let counts =
                (counts + moment.first_count as f64).rem_euclid((1u64 << MAX_INPUTS) as f64);
            (counts * ONE_COUNT) as u128
        };
        let offset = self.position_beats - song.position_beats;
        let has_leapt =
            (std::mem::replace(&mut self.bar_offset_beats, offset) - offset).abs() > 1e-6;
        let reads_song = moment.reads_song || has_leapt || !self.follows_song;
        let time = match (self.high, counts_per_beat) {
            (high, Some(counts)) if high.is_none() || reads_song => {
                from_start(self.position_beats * counts)
            }
            (Some(high), _) => high.time_at(moment.before.0, moment.before.1),
            (None, _) => from_start(moment.age_s * rate_hz),
        };
        // At an unchanged rate this gives the origin that it had, to the last bit.
        let course = HighCounter { split: self.rhythm.split, origin: 0, per_position };
        let origin = time.wrapping_sub(course.time_at(moment.after.0, moment.after.1));
        (self.high, self.follows_song) =
            (Some(HighCounter { origin, ..course }), counts_per_beat.is_some());
    }
}
