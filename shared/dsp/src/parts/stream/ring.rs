//! The recent past of a stream, addressed by position.

use super::{Chunk, for_each_chunk, low_bits};
use fearless_simd::{prelude::*, u8x64};
use std::ops::Range;

/// Keeps the latest bits of a stream in a power-of-two number of words.
#[derive(Clone, Copy, Debug)]
pub struct BitRing<Words = Box<[u64]>> {
    words: Words,
}

/// A ring that holds the longest span and at least 4,000 bits before it, without the heap.
pub type SpanRing = BitRing<[u64; 256]>;

/// A borrowed ring of any size.
pub type Bits<'a> = BitRing<&'a [u64]>;

impl BitRing {
    /// A ring of at least `capacity_bits`, with every word set to `fill`.
    pub fn new(capacity_bits: usize, fill: u64) -> Self {
        Self { words: vec![fill; capacity_bits.div_ceil(64).next_power_of_two()].into() }
    }
}

impl<const N: usize> BitRing<[u64; N]> {
    /// A ring with every word set to `fill`.
    pub const fn filled(fill: u64) -> Self {
        const { assert!(N.is_power_of_two()) };
        Self { words: [fill; N] }
    }

    /// The bits at 64 positions, of which the lowest 16 binary digits are given.
    #[inline(always)]
    pub(super) fn gather<S: Simd>(&self, simd: S, positions: &[u16; 64]) -> u64 {
        const { assert!(N <= 256) };
        let (mut indices, mut shifts) = ([0; 64], [0; 64]);
        for ((index, shift), position) in indices.iter_mut().zip(&mut shifts).zip(positions) {
            (*index, *shift) = ((position / 64 % N as u16) as u8, *position as u8);
        }
        // Reading them back from memory is much quicker than picking them out of vectors.
        let (indices, shifts) = std::hint::black_box((&indices, &shifts));
        let mut bytes = [0; 64];
        for ((byte, &index), &shift) in bytes.iter_mut().zip(indices).zip(shifts) {
            *byte = (self.words[usize::from(index) % N] >> (shift % 64)) as u8;
        }
        (u8x64::load_array_ref(simd, std::hint::black_box(&bytes)) & 1).simd_eq(1).to_bitmask()
    }
}

impl<Words: AsRef<[u64]>> BitRing<Words> {
    /// Borrows the ring.
    #[inline]
    pub fn bits(&self) -> Bits<'_> {
        BitRing { words: self.words.as_ref() }
    }

    /// The 64 bits from `position` on. Positions wrap, so those before 0 can be read too.
    #[inline(always)]
    pub fn read(&self, position: u64) -> u64 {
        let words = self.words.as_ref();
        let (index, wrap) = ((position / 64) as usize, words.len() - 1);
        let pair = u128::from(words[index & wrap]) | u128::from(words[(index + 1) & wrap]) << 64;
        (pair >> (position % 64)) as u64
    }

    /// The whole word of this number.
    #[inline(always)]
    pub(super) fn word(&self, index: usize) -> u64 {
        let words = self.words.as_ref();
        words[index & (words.len() - 1)]
    }

    /// Copies the bits from `position` on, as words of little-endian bytes.
    #[inline(always)]
    pub(crate) fn copy_to(&self, mut position: u64, mut copy: &mut [[u8; 8]]) {
        let (words, shift) = (self.words.as_ref(), position % 64);
        while !copy.is_empty() {
            let run = &words[(position / 64) as usize & (words.len() - 1)..];
            for (bytes, [low, high]) in copy.iter_mut().zip(run.array_windows()) {
                *bytes = (low >> shift | high << 1 << (63 - shift)).to_le_bytes();
            }
            let Some(across_the_end) = copy.get_mut(run.len() - 1) else { break };
            position = position.wrapping_add(64 * run.len() as u64);
            *across_the_end = self.read(position.wrapping_sub(64)).to_le_bytes();
            copy = &mut copy[run.len()..];
        }
    }

    /// The bit at `position`.
    #[inline(always)]
    pub fn bit(&self, position: u64) -> bool {
        let words = self.words.as_ref();
        words[(position / 64) as usize & (words.len() - 1)] >> (position % 64) & 1 == 1
    }
}

impl<Words: AsMut<[u64]>> BitRing<Words> {
    /// All its words, a power of two of them, for loops that go a whole word at a time.
    #[inline(always)]
    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        self.words.as_mut()
    }

    /// Stores one chunk and leaves its neighbours alone.
    #[inline(always)]
    pub fn write(&mut self, chunk: Chunk, bits: u64) {
        let words = self.words.as_mut();
        let word = &mut words[(chunk.position / 64) as usize & (words.len() - 1)];
        if chunk.count == 64 {
            *word = bits;
            return;
        }
        let place = low_bits(chunk.count) << chunk.shift();
        *word = *word & !place | bits << chunk.shift() & place;
    }

    /// Stores `count` whole words, from the one of the number `first` on.
    pub(super) fn write_words(
        &mut self,
        first: usize,
        count: usize,
        word_at: impl Fn(usize) -> u64,
    ) {
        let words = self.words.as_mut();
        let wrap = words.len() - 1;
        (0..count).for_each(|index| words[(first + index) & wrap] = word_at(index));
    }

    /// Stores the chunks of some positions one after another, from any other position on.
    #[inline(always)]
    pub fn write_chunks_at(
        &mut self,
        mut position: u64,
        chunks: Range<u64>,
        mut next_bits: impl FnMut() -> u64,
    ) {
        let words = self.words.as_mut();
        let wrap = words.len() - 1;
        let mut begun = words[(position / 64) as usize & wrap] & low_bits(position as u32 % 64);
        for_each_chunk(
            chunks,
            #[inline(always)]
            |Chunk { count, .. }| {
                let (bits, shift) = (next_bits() & low_bits(count), position as u32 % 64);
                begun |= bits << shift;
                if shift + count >= 64 {
                    words[(position / 64) as usize & wrap] = begun;
                    begun = bits >> 1 >> (63 - shift);
                }
                position += u64::from(count);
            },
        );
        self.write(Chunk { position: position & !63, count: position as u32 % 64 }, begun);
    }

    /// Stores `count` (0..=64) bits from any position on.
    #[inline(always)]
    pub fn write_at(&mut self, position: u64, count: u32, bits: u64) {
        let first = count.min(64 - (position % 64) as u32);
        self.write(Chunk { position, count: first }, bits);
        if first < count {
            let position = position.wrapping_add(u64::from(first));
            self.write(Chunk { position, count: count - first }, bits >> first);
        }
    }
}
