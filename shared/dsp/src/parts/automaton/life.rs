//! Looping and reviving, for any kind of row.

use super::Turn;
use crate::random::Random;

const REVIVAL_PURPOSE: u64 = u64::from_be_bytes(*b"revivals");

/// A row of cells together with its rule and its first row.
pub trait Colony {
    /// Returns to the first row.
    fn restart(&mut self);
    /// Applies the rule once, and says whether that changed the row.
    fn step(&mut self) -> bool;
    /// Whether the row is silent.
    fn is_dead(&self) -> bool;
    /// Replaces the row by a random one that is not dead.
    fn reseed(&mut self, random: &mut Random);
}

/// When a colony gets another row than its rule would give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Renewal {
    /// Return to the first row every so many generations; 0 is never.
    pub loop_generations: u32,
    /// Reseed a row that has died or frozen, before it is heard.
    pub revive: bool,
}

/// Takes a colony from one generation to the next.
#[derive(Clone, Copy, Debug)]
pub struct Life {
    /// Generations since the first row.
    age: u32,
    first_random: Random,
    random: Random,
}

impl Life {
    /// The life of a colony that stands at its first row.
    pub fn new(seed: u64) -> Self {
        let random = Random::new(seed, REVIVAL_PURPOSE);
        Self { age: 0, first_random: random, random }
    }

    /// Makes the next generation. A loop repeats exactly, revivals included, and at a synced
    /// pace it is counted from the start of the song, so that it stays in step with the bars.
    pub fn advance(&mut self, colony: &mut impl Colony, turn: Turn, renewal: Renewal) {
        self.age = self.age.saturating_add(1);
        let length = renewal.loop_generations;
        let is_loop_start = |index: i64| index % i64::from(length) == 0;
        let loops = length > 0 && (self.age >= length || turn.in_song.is_some_and(is_loop_start));
        let frozen = if loops {
            (self.age, self.random) = (0, self.first_random);
            colony.restart();
            false
        } else {
            !colony.step()
        };
        if renewal.revive && (frozen || colony.is_dead()) {
            colony.reseed(&mut self.random);
        }
    }
}
