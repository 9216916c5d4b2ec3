//! The paper's bitDAC: a window of a word, heard as a PCM value.

use super::low_bits;

/// A window of `size` bits that starts `offset` bits up a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitDac {
    /// The lowest bit that is heard, 0..=63.
    pub offset: u32,
    /// How many bits are heard, 1..=32.
    pub size: u32,
}

impl BitDac {
    /// The window's value in -1..=1. The paper divides by one less, which overshoots.
    #[inline]
    pub fn level(self, word: u64) -> f32 {
        let value = word >> self.offset & low_bits(self.size);
        (value as f64 / low_bits(self.size) as f64 * 2.0 - 1.0) as f32
    }

    /// How much the window's bit `index` adds to a level that starts from -1.
    #[inline]
    pub(crate) fn weight(self, index: u32) -> f32 {
        ((2u64 << index) as f64 / low_bits(self.size) as f64) as f32
    }
}
