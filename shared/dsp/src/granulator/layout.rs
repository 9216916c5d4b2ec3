//! Where the bands lie.

use super::{Band, Bands};
use crate::math::{hz_from_note, ln, log2, pow};

/// Lets a band that rounding has put a hair outside `low..=high` count as inside.
const SLACK: f64 = 1.0001;

/// How bands are placed between the lowest and the highest frequency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// At equal musical intervals.
    Log,
    /// At equal distances in Hz.
    Linear,
    /// On the harmonics of the lowest frequency, as far as they fit.
    Harmonic,
    /// On the notes of a scale. If there are more notes than cells, some are skipped evenly.
    Scale {
        /// The keynote, in semitones above C.
        key: u8,
        /// Bit `i` is set if the scale has the note `i` semitones above the keynote.
        degrees: u16,
    },
    /// As listed. An empty list is [`Self::Log`].
    Custom,
}

/// Everything but a custom list that decides where the bands lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BandLayout {
    /// The cells of the automaton, and so the most bands.
    pub cells: usize,
    /// How they are placed.
    pub spacing: Spacing,
    /// The first band's centre.
    pub low_hz: f64,
    /// The last band's centre.
    pub high_hz: f64,
    /// A band's width, as a share of the distance between neighbours.
    pub bandwidth: f64,
}

impl BandLayout {
    /// The bands. There may be fewer than cells; the remaining cells live on unheard.
    pub fn bands(&self, custom: &Bands) -> Bands {
        let gaps = self.cells.saturating_sub(1).max(1) as f64;
        let cells = (0..self.cells).map(|cell| cell as f64);
        let band = |centre_hz, gap_hz: f64| Band::new(centre_hz, gap_hz.abs() * self.bandwidth);
        let (low_hz, high_hz) = (self.low_hz, self.high_hz);
        match self.spacing {
            Spacing::Custom if !custom.is_empty() => {
                custom.iter().copied().take(self.cells).collect()
            }
            Spacing::Log | Spacing::Custom => {
                let ratio = pow(high_hz / low_hz, 1.0 / gaps);
                let gap_share = ln(ratio);
                let centres = std::iter::successors(Some(low_hz), |hz| Some(hz * ratio));
                centres.take(self.cells).map(|hz| band(hz, hz * gap_share)).collect()
            }
            Spacing::Linear => {
                let gap_hz = (high_hz - low_hz) / gaps;
                cells.map(|cell| band(low_hz + cell * gap_hz, gap_hz)).collect()
            }
            Spacing::Harmonic => {
                let (first_hz, last_hz) = (low_hz.min(high_hz), low_hz.max(high_hz) * SLACK);
                let centres = cells.map(|cell| (cell + 1.0) * first_hz);
                centres.take_while(|&hz| hz <= last_hz).map(|hz| band(hz, first_hz)).collect()
            }
            Spacing::Scale { key, degrees } => self.on_scale(key, degrees | 1),
        }
    }

    fn on_scale(&self, key: u8, degrees: u16) -> Bands {
        let note_at = |hz: f64| 69.0 + 12.0 * log2(hz / 440.0);
        let lowest = note_at(self.low_hz.min(self.high_hz) / SLACK).ceil() as i32;
        let highest = note_at(self.low_hz.max(self.high_hz) * SLACK).floor() as i32;
        let in_scale = |note: &i32| degrees >> (note - i32::from(key)).rem_euclid(12) & 1 == 1;
        // A range too narrow to hold a note gets the next one up.
        let notes = (lowest..=highest).filter(in_scale).count().max(1);
        let count = notes.min(self.cells);
        let stride = notes.saturating_sub(1).max(1) as f64 / count.saturating_sub(1).max(1) as f64;
        let gap_share = stride * std::f64::consts::LN_2 / f64::from(degrees.count_ones());
        let mut rising = (lowest..).filter(in_scale).enumerate();
        (0..count)
            .map(|band| (band as f64 * stride).round() as usize)
            .filter_map(|wanted| rising.find(|&(index, _)| index == wanted))
            .map(|(_, note)| hz_from_note(f64::from(note)))
            .map(|hz| Band::new(hz, hz * gap_share * self.bandwidth))
            .collect()
    }
}
