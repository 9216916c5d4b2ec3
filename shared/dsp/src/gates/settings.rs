//! What a voice is asked to play, besides the circuit.

use super::bend::Bend;
use crate::math::{exp2, log2};
use crate::song::Song;

/// Counts per beat are chosen at this length of beat, so that a change of tempo keeps the pattern.
const REFERENCE_BEAT_S: f64 = 0.5;
/// Only so many of the heaviest taps are spread. The rest are too quiet to be worth their cost.
pub(super) const SPREAD_TAPS: usize = 4;

/// What sets the counter's rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tune {
    /// The clock, tuned and bent but the same on every key.
    Fixed,
    /// The clock, transposed from note 69 by the key.
    Track,
    /// The song. A beat is the power of two of counts nearest to half a second of the clock, and
    /// the key moves that by whole octaves.
    Tempo,
}

/// How the counter runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    /// Counts per second at note 69.
    pub clock_hz: f64,
    /// What else sets the rate.
    pub tune: Tune,
    /// The voice's note, with tuning and bend.
    pub note: f64,
    /// The key's part in that.
    pub key: f64,
    /// The share of the period at which a note starts.
    pub start: f64,
}

impl Pace {
    pub(super) fn counts_per_beat(&self) -> f64 {
        exp2(log2(self.clock_hz * REFERENCE_BEAT_S).round() + ((self.note - 69.0) / 12.0).round())
    }

    /// Counts per second.
    pub fn rate_hz(&self, song: &Song) -> f64 {
        match self.tune {
            Tune::Fixed => self.clock_hz * exp2((self.note - self.key) / 12.0),
            Tune::Track => self.clock_hz * exp2((self.note - 69.0) / 12.0),
            Tune::Tempo => self.counts_per_beat() / song.beat_s(),
        }
    }
}

/// Everything that can differ from one voice to the next.
#[derive(Clone, Copy, Debug)]
pub struct VoiceSettings {
    /// How the counter runs.
    pub pace: Pace,
    /// How the network is bent.
    pub bend: Bend,
    /// The number of a gate to hear alone. One beyond the network's end is ignored.
    pub probe: Option<usize>,
    /// How far apart the output bits lie in the stereo field, 0..=1.
    pub spread: f32,
}
