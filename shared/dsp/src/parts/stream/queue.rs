//! A stream on its way from or to a file.

use super::{Chunk, low_bits};
use std::collections::VecDeque;

/// DSD's silence: the byte 0x69, with its highest bit first.
pub const DSD_SILENCE: u64 = 0x9696_9696_9696_9696;

/// Words of a stream, in order and with none left out. It grows, so it is not for live sound.
#[derive(Debug, Default)]
pub struct WordQueue(VecDeque<u64>);

impl WordQueue {
    /// An empty queue that holds so many bits before it grows.
    pub fn with_room(bits: u64) -> Self {
        Self(VecDeque::with_capacity(bits.div_ceil(64) as usize))
    }

    /// Appends whole words.
    pub fn extend(&mut self, words: &[u64]) {
        self.0.extend(words);
    }

    /// Removes the first `count` words, which must be there.
    pub fn drain(&mut self, count: usize) -> impl Iterator<Item = u64> {
        self.0.drain(..count)
    }

    /// How many words it holds. The last may be unfinished.
    pub fn word_count(&self) -> usize {
        self.0.len()
    }

    /// Reads the next chunk. Silence follows the last word.
    pub(crate) fn take(&mut self, chunk: Chunk) -> u64 {
        let ends_word = chunk.shift() + chunk.count == 64;
        let word = if ends_word { self.0.pop_front() } else { self.0.front().copied() };
        word.unwrap_or(DSD_SILENCE) >> chunk.shift()
    }

    /// Appends the next chunk.
    pub(crate) fn put(&mut self, chunk: Chunk, bits: u64) {
        let bits = (bits & low_bits(chunk.count)) << chunk.shift();
        match self.0.back_mut().filter(|_| chunk.shift() > 0) {
            Some(word) => *word |= bits,
            None => self.0.push_back(bits),
        }
    }
}
