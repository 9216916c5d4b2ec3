//! The paper's three forms of a stream (single bits, buses and words), and parts of words.

use std::ops::Range;

/// A word of silence: ones and zeros in turn, which average to nothing.
pub const SILENCE: u64 = 0xAAAA_AAAA_AAAA_AAAA;

/// A word whose lowest `count` (0..=64) bits are set.
#[inline]
pub const fn low_bits(count: u32) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

/// Holds one bit for a whole word.
#[inline]
pub const fn word_from_bit(bit: bool) -> u64 {
    (bit as u64).wrapping_neg()
}

/// Packs up to 64 parallel bits, the first lowest.
pub fn word_from_bus(bus: impl IntoIterator<Item = bool>) -> u64 {
    bus.into_iter().zip(0..64).fold(0, |word, (bit, index)| word | u64::from(bit) << index)
}

/// Unpacks the lowest `N` (at most 64) bits of a word.
pub fn bus_from_word<const N: usize>(word: u64) -> [bool; N] {
    std::array::from_fn(|index| word >> index & 1 == 1)
}

/// A run of 1 to 64 bits that lies within one word of its stream.
///
/// Functions take and return a chunk's bits in the low end of a word; the rest is unspecified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chunk {
    /// The position of its first bit.
    pub position: u64,
    /// How many bits it has.
    pub count: u32,
}

impl Chunk {
    /// Where in its word the chunk starts.
    #[inline]
    pub fn shift(self) -> u32 {
        (self.position % 64) as u32
    }
}

/// Cuts a range of positions at the borders of words.
#[inline]
pub fn chunks(positions: Range<u64>) -> impl Iterator<Item = Chunk> {
    let mut position = positions.start;
    std::iter::from_fn(move || {
        let count = (64 - position % 64).min(positions.end.saturating_sub(position));
        let chunk = Chunk { position, count: count as u32 };
        position += count;
        (count > 0).then_some(chunk)
    })
}

/// Visits the [`chunks`]. The whole words have a loop of their own, from which the compiler drops
/// all that `visit` does about parts of words.
#[inline(always)]
pub fn for_each_chunk(positions: Range<u64>, mut visit: impl FnMut(Chunk)) {
    let Range { start, end } = positions;
    let first_whole = start.next_multiple_of(64).min(end);
    if start < first_whole {
        visit(Chunk { position: start, count: (first_whole - start) as u32 });
    }
    for word in start.div_ceil(64)..end / 64 {
        visit(Chunk { position: 64 * word, count: 64 });
    }
    if first_whole < end && !end.is_multiple_of(64) {
        visit(Chunk { position: end / 64 * 64, count: (end % 64) as u32 });
    }
}
