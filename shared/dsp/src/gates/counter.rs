//! The counter that feeds one voice's network.

use super::ceiling::ceiling_hz;
use super::inputs::Inputs;
use super::network::{MAX_INPUTS, Network};
use super::rhythm::{Moment, RhythmClock};
use super::settings::{Pace, Tune, VoiceSettings};
use crate::song::Song;
use crate::stream::{Clock, Grid, Span};

/// Positions start here, beyond any counter's bits, so that there is always a step before.
const ORIGIN: u64 = 1 << 40;
/// Hosts round positions. This keeps a count that begins exactly on a frame from slipping past it.
const ROUNDING_BEATS: f64 = 1e-8;
/// A note starts on one of so many points of the period, which keeps it in time.
const START_POINTS: f64 = 64.0;

#[derive(Clone, Copy)]
pub(super) struct Counter {
    clock: Clock,
    host_rate_hz: f64,
    pub rhythm: RhythmClock,
    /// The stride is 2 to this power.
    skipped_bits: u32,
    /// Counts per second as the note asks for them, and after any drop by octaves.
    pub asked_hz: f64,
    pub rate_hz: f64,
    /// What `asked_hz` was worked out from, since a held note would ask for the same in every span.
    pace: Option<Pace>,
    /// Taken when the note starts.
    first_count: Option<u64>,
    age_frames: u64,
    /// Whether some of its bits leapt with the song, as the last span began.
    pub has_jumped: bool,
}

impl Counter {
    pub fn new(host_rate_hz: f64) -> Self {
        Self {
            clock: Clock::new(Grid::new(host_rate_hz)),
            host_rate_hz,
            rhythm: RhythmClock::default(),
            skipped_bits: 0,
            asked_hz: 0.0,
            rate_hz: 0.0,
            pace: None,
            first_count: None,
            age_frames: 0,
            has_jumped: false,
        }
    }

    pub fn restart(&mut self) {
        (self.first_count, self.age_frames, self.rhythm.high) = (None, 0, None);
    }

    pub fn inputs(&self) -> Inputs {
        Inputs { skipped_bits: self.skipped_bits, high: self.rhythm.high }
    }

    /// The next count to begin.
    pub fn count(&self) -> u64 {
        self.inputs().count_at(self.clock.next_position())
    }

    /// Moves on by `frames`. The song's position is read only at ticks and jumps, which fall on the
    /// same frames however the host cuts its blocks.
    pub fn advance(
        &mut self,
        (network, has_memory): (&Network, bool),
        VoiceSettings { pace, spread, .. }: &VoiceSettings,
        song: &Song,
        on_tick: bool,
        frames: usize,
    ) -> Span {
        if pace.tune == Tune::Tempo || self.pace != Some(*pace) {
            (self.pace, self.asked_hz) = (Some(*pace), pace.rate_hz(song));
        }
        let ceiling_hz = ceiling_hz(network, has_memory, *spread > 0.0, self.rhythm.rhythm());
        let octaves = if self.asked_hz <= ceiling_hz {
            0
        } else {
            let excess = (self.asked_hz / ceiling_hz).ceil().min(u32::MAX.into());
            (excess as u64).next_power_of_two().ilog2()
        };
        let (skipped_bits, dropped_octaves) = if has_memory { (0, octaves) } else { (octaves, 0) };
        let [stride, slowing] = [skipped_bits, dropped_octaves].map(|power| (1u64 << power) as f64);
        self.rate_hz = self.asked_hz / slowing;

        let is_new = self.first_count.is_none();
        let first_count = *self.first_count.get_or_insert_with(|| {
            let point = (pace.start * START_POINTS).min(START_POINTS - 1.0).floor();
            (point / START_POINTS * (1u64 << network.inputs) as f64) as u64
        });
        let (reads_song, before) = (on_tick || is_new || song.jumped, self.clock.time());
        let count = if pace.tune == Tune::Tempo && reads_song {
            let counts = (song.position_beats + ROUNDING_BEATS) * pace.counts_per_beat() / slowing;
            Some((counts + first_count as f64).rem_euclid((1u64 << MAX_INPUTS) as f64))
        } else if is_new {
            Some(first_count as f64)
        } else {
            let own = Inputs { high: None, ..self.inputs() };
            (skipped_bits != self.skipped_bits)
                .then(|| own.count_at(self.clock.next_position()) as f64)
        };
        if let Some(position) = count.map(|count| count / stride) {
            self.clock.seek(ORIGIN + position as u64, position.fract());
        }
        self.skipped_bits = skipped_bits;
        let positions_per_s = self.rate_hz / stride;
        self.clock.set_rate(positions_per_s);

        let mut follows_song = pace.tune == Tune::Tempo;
        if self.rhythm.is_split() {
            let (after, age_s) = (self.clock.time(), self.age_frames as f64 / self.host_rate_hz);
            let moment = Moment { before, after, positions_per_s, reads_song, first_count, age_s };
            self.rhythm.follow(pace, song, &moment);
            follows_song |= self.rhythm.follows_song;
        }
        self.has_jumped = song.jumped && follows_song;
        self.age_frames += frames as u64;
        self.clock.advance(frames)
    }
}
