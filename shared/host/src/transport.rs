//! The host's song, as a plugin is told of it.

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

    pub(crate) fn bar_beats(self) -> f64 {
        4.0 * f64::from(self.signature.0) / f64::from(self.signature.1)
    }
}
