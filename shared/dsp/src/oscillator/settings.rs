//! What a voice is asked to play, and what it shows of that.

use super::Recipe;
use super::automaton::KEPT_ROWS;
use crate::stream::BitDac;

/// What a voice plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VoiceSettings {
    /// What makes the pattern.
    pub recipe: Recipe,
    /// Which of its bits are heard.
    pub dac: BitDac,
    /// Whether a pattern that repeats is played at `pitch_hz`.
    pub in_tune: bool,
    /// Cycles per second when it is.
    pub pitch_hz: f64,
    /// Steps per second when it is not, up to the recipe's ceiling.
    pub clock_hz: f64,
}

/// A look at a sounding voice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VoiceSnapshot {
    /// What it plays.
    pub patch: VoiceSettings,
    /// The states of its last steps, the newest last, unless it plays a cycle from a table.
    /// Those before the first step are zero.
    pub states: Option<[u64; KEPT_ROWS]>,
    /// How many steps it has taken live.
    pub steps: u64,
}
