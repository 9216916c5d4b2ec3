//! The song, with the host's bar lines.

use bitloam_dsp::song::{Period, Song};

/// A [`Song`], and how far its bars have been moved by pickups and changes of metre.
#[derive(Clone, Copy)]
pub struct SongTime {
    pub song: Song,
    /// Added to the position, this gives the count of bars times the present bar's length.
    pub bar_offset_beats: f64,
}

impl SongTime {
    /// The song as a period should count it.
    #[inline]
    pub fn for_period(&self, period: Period) -> Song {
        match period {
            Period::Bars(_) => Song {
                position_beats: self.song.position_beats + self.bar_offset_beats,
                ..self.song
            },
            _ => self.song,
        }
    }
}
