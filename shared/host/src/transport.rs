//! The host's song, as a plugin is told of it.

use clack_host::events::EventFlags;
use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::prelude::EventHeader;

/// The song at one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    /// Whether the song runs.
    pub playing: bool,
    /// Quarter notes per minute.
    pub tempo_bpm: f64,
    /// The time signature: 6/8 is `(6, 8)`.
    pub signature: (u16, u16),
    /// Quarter notes since the start of the song.
    pub position_beats: f64,
}

impl Transport {
    /// Running from the start, in 4/4 at 120 beats a minute.
    pub const PLAYING: Self =
        Self { playing: true, tempo_bpm: 120.0, signature: (4, 4), position_beats: 0.0 };
    /// The same, standing still.
    pub const STOPPED: Self = Self { playing: false, ..Self::PLAYING };

    /// Where the song stands some time later.
    pub fn after(self, seconds: f64) -> Self {
        let beats = if self.playing { seconds * self.tempo_bpm / 60.0 } else { 0.0 };
        Self { position_beats: self.position_beats + beats, ..self }
    }

    pub(crate) fn clap(self) -> TransportEvent {
        let (numerator, denominator) = self.signature;
        let bar_beats = 4.0 * f64::from(numerator) / f64::from(denominator);
        let bar = (self.position_beats / bar_beats).floor();
        let mut flags = TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_TIME_SIGNATURE;
        flags.set(TransportFlags::IS_PLAYING, self.playing);
        TransportEvent {
            header: EventHeader::new_core(0, EventFlags::empty()),
            flags,
            song_pos_beats: self.position_beats.into(),
            song_pos_seconds: 0.0.into(),
            tempo: self.tempo_bpm,
            tempo_inc: 0.0,
            loop_start_beats: 0.0.into(),
            loop_end_beats: 0.0.into(),
            loop_start_seconds: 0.0.into(),
            loop_end_seconds: 0.0.into(),
            bar_start: (bar * bar_beats).into(),
            bar_number: bar as i32,
            time_signature_numerator: numerator,
            time_signature_denominator: denominator,
        }
    }
}
