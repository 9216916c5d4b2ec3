//! Follows the host's transport.
//!
//! Hosts round the song position anew for each block. So that block size cannot matter, the
//! position is counted here, and the host's is only taken when the two have parted.

use super::bars::Bars;
use crate::engine::SongTime;
use bitloam_dsp::song::Song;

const TEMPO_BPM: (f64, f64) = (1.0, 2000.0);
const BAR_BEATS: (f64, f64) = (1.0 / 64.0, 512.0);
/// Some years of song. Whatever lies beyond is a host's slip.
const FURTHEST_BEATS: f64 = 1e9;
const ROUNDING_FRAMES: f64 = 2.0;
/// A tempo ramp inside a long block parts the two by less than this; a loop or a seek by more.
const JUMP_S: f64 = 0.02;

/// What a host says of its song at one frame.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Transport {
    pub playing: bool,
    pub tempo_bpm: Option<f64>,
    pub bar_beats: Option<f64>,
    pub position_beats: Option<f64>,
    pub bar_start_beats: Option<f64>,
    /// The bar at the start of the song is 0.
    pub bar_number: Option<i32>,
}

impl Transport {
    /// The quarter notes in a bar of a time signature.
    pub fn bar_beats_of(count: impl Into<f64>, unit: impl Into<f64>) -> f64 {
        4.0 * count.into() / unit.into()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SongClock {
    rate_hz: f64,
    /// The song as it stood at `anchor_frame`.
    anchor: Song,
    anchor_frame: u64,
    beats_per_frame: f64,
    bars: Bars,
    bar_offset_beats: f64,
}

impl SongClock {
    pub fn new(rate_hz: f64) -> Self {
        let (anchor, bars) = Default::default();
        Self { rate_hz, anchor, anchor_frame: 0, beats_per_frame: 0.0, bars, bar_offset_beats: 0.0 }
    }

    pub fn is_playing(&self) -> bool {
        self.anchor.playing
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.rate_hz);
        self.anchor.jumped = true;
    }

    /// Whether the host's song is elsewhere than counting has led to.
    pub fn leaps_to(mut self, host: &Transport, frame: u64) -> bool {
        self.follow(host, frame);
        self.at(frame).song.jumped
    }

    /// Says whether the tempo, the metre or the transport's state has changed.
    pub fn follow(&mut self, host: &Transport, frame: u64) -> bool {
        let counted = self.at(frame).song;
        let sane =
            |value: Option<f64>, (min, max)| value.filter(|value| (min..=max).contains(value));
        let mut song = Song {
            playing: host.playing,
            tempo_bpm: sane(host.tempo_bpm, TEMPO_BPM).unwrap_or(counted.tempo_bpm),
            bar_beats: sane(host.bar_beats, BAR_BEATS).unwrap_or(counted.bar_beats),
            ..counted
        };
        let changed = song != counted;
        // A stopped host's position stands still, or creeps within split blocks.
        let told = sane(host.position_beats, (-FURTHEST_BEATS, FURTHEST_BEATS));
        if let Some(told) = told.filter(|_| host.playing) {
            let apart_s = (told - counted.position_beats).abs() * song.beat_s();
            if frame == 0 || apart_s * self.rate_hz > ROUNDING_FRAMES {
                song.position_beats = told;
                song.jumped |= apart_s > JUMP_S;
            }
            let bar_start_beats = sane(host.bar_start_beats, (-FURTHEST_BEATS, FURTHEST_BEATS));
            self.bar_offset_beats = self.bars.follow(&song, bar_start_beats, host.bar_number);
        }
        if frame == 0 || song != counted {
            (self.anchor, self.anchor_frame) = (song, frame);
            self.beats_per_frame = 1.0 / (song.beat_s() * self.rate_hz);
        }
        changed
    }

    #[inline]
    pub fn at(&self, frame: u64) -> SongTime {
        let frames = frame - self.anchor_frame;
        let song = Song {
            position_beats: self.anchor.position_beats + frames as f64 * self.beats_per_frame,
            jumped: self.anchor.jumped && frames == 0,
            ..self.anchor
        };
        SongTime { song, bar_offset_beats: self.bar_offset_beats }
    }
}
