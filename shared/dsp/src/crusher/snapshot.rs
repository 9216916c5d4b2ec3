//! What an editor can see of the stream.

use super::{Crusher, HoldPhase};
use crate::stream::SILENCE;

const VIEW_WORDS: usize = 192;

/// The recent past of the first channel.
#[derive(Clone, Debug)]
pub struct StreamSnapshot {
    /// The heard bits, 64 to a word, the earliest lowest.
    pub bits: [u64; VIEW_WORDS],
    /// Those among them that rot struck.
    pub rotten: [u64; VIEW_WORDS],
    /// The position in the stream just after the last of them: a multiple of 64.
    pub end: u64,
    /// The stream's clock.
    pub clock_hz: f64,
    /// Whether the stream is muted for lack of sound.
    pub is_idle: bool,
    /// What `hold` is doing.
    pub hold: HoldPhase,
    /// How much of a looping phrase is expected to be left, 0..=1.
    pub loop_level: f64,
}

impl Default for StreamSnapshot {
    fn default() -> Self {
        let (bits, rotten, hold) = ([SILENCE; _], [0; _], HoldPhase::Off);
        Self { bits, rotten, end: 0, clock_hz: 0.0, is_idle: true, hold, loop_level: 0.0 }
    }
}

impl Crusher {
    /// Shows the first channel.
    pub fn snapshot(&self) -> StreamSnapshot {
        let lane = &self.channels[0].lanes[0];
        let end = self.clock.next_position() / 64 * 64;
        let position = |word: usize| end.wrapping_sub(64 * (VIEW_WORDS - word) as u64);
        StreamSnapshot {
            bits: std::array::from_fn(|word| lane.heard.read(position(word))),
            rotten: std::array::from_fn(|word| lane.rotten.read(position(word))),
            end,
            clock_hz: self.settings.clock_hz,
            is_idle: self.gate.is_shut(),
            hold: self.hold.phase,
            loop_level: self.hold.level(),
        }
    }
}
