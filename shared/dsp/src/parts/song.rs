//! Where the host's song stands.

/// The tempo and the position at the first frame of a span.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Song {
    /// Whether the transport runs. Only then is `position_beats` the song's own; otherwise it
    /// counts on at the tempo, so that synced rhythms keep going.
    pub playing: bool,
    /// Quarter notes per minute.
    pub tempo_bpm: f64,
    /// Quarter notes per bar.
    pub bar_beats: f64,
    /// Quarter notes since the start of the song. Negative in a count-in.
    pub position_beats: f64,
    /// Whether the position leapt to get here: a loop, a seek or a start.
    pub jumped: bool,
}

impl Default for Song {
    fn default() -> Self {
        Self {
            playing: false,
            tempo_bpm: 120.0,
            bar_beats: 4.0,
            position_beats: 0.0,
            jumped: false,
        }
    }
}

impl Song {
    /// The length of one quarter note.
    pub fn beat_s(&self) -> f64 {
        60.0 / self.tempo_bpm
    }
}

/// A length of time that may follow the tempo.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Period {
    /// So many seconds, whatever the tempo.
    Seconds(f64),
    /// So many quarter notes, locked to the song position.
    Beats(f64),
    /// So many bars, locked to the song position.
    Bars(f64),
}

impl Period {
    /// The length in quarter notes, if it follows the tempo.
    pub fn synced_beats(self, song: &Song) -> Option<f64> {
        match self {
            Self::Seconds(_) => None,
            Self::Beats(beats) => Some(beats),
            Self::Bars(bars) => Some(bars * song.bar_beats),
        }
    }

    /// The length at the song's present tempo.
    pub fn seconds(self, song: &Song) -> f64 {
        match self {
            Self::Seconds(seconds) => seconds,
            Self::Beats(beats) => beats * song.beat_s(),
            Self::Bars(bars) => bars * song.bar_beats * song.beat_s(),
        }
    }
}
