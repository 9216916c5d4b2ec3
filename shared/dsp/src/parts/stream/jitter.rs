//! A reader that now and then slips to another distance behind its stream.

use super::chance::Chance;
use super::logic::follow_on;
use super::{BitRing, Chunk, SILENCE, low_bits};
use crate::random::Random;
use fearless_simd::{Level, dispatch, i16x8, i16x32, mask16x32, prelude::*, u8x16};

/// The furthest that the reader can slip.
pub const MAX_SLIP_BITS: u32 = 4096;
/// With more slips than this in a chunk, reading each bit is cheaper than a word for each slip.
const MANY_SLIPS: u32 = 28;
/// The entries before a list of lags, all of which hold the lag before its first.
const LEAD: usize = 8;

/// For each byte of slips, which of eight lags holds at each bit, if the last holds at its end.
/// They are given as pairs of bytes.
static HOLDING: [[u8; 16]; 256] = {
    let (mut table, mut index) = ([[0; 16]; 256], 0);
    while index < 256 * 16 {
        let (slips, byte) = (index / 16, index % 16);
        let later_slips = (slips >> (byte / 2 + 1) as u32) as u8;
        table[slips][byte] = 2 * (7 - later_slips.count_ones() as u8) + byte as u8 % 2;
        index += 1;
    }
    table
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Jitter {
    pub simd: Level,
    slips: Chance,
    distances: Random,
    slip_bits: u32,
    lag_bits: u32,
    /// The stream before the jitter. A chunk is written here before it is read.
    pub past: BitRing<[u64; 2 * MAX_SLIP_BITS as usize / 64]>,
}

impl Jitter {
    pub fn new(slips: Random, distances: Random) -> Self {
        let (simd, past) = (crate::vectors::level(), BitRing::filled(SILENCE));
        Self { simd, slips: Chance::new(slips), distances, slip_bits: 1, lag_bits: 0, past }
    }

    pub fn set(&mut self, chance: f64, slip_bits: u32) {
        self.slips.set(chance, 0.0);
        self.slip_bits = slip_bits.clamp(1, MAX_SLIP_BITS);
        self.lag_bits = if self.is_off() { 0 } else { self.lag_bits.min(self.slip_bits) };
    }

    #[inline]
    pub fn is_off(&self) -> bool {
        self.slips.is_off()
    }

    /// Takes in the stream's next chunk, and gives what the reader hears meanwhile.
    #[inline(always)]
    pub fn pass(&mut self, chunk: Chunk, bits: u64) -> u64 {
        self.past.write(chunk, bits);
        if self.is_off() { bits } else { self.read(chunk) }
    }

    /// The next chunk.
    pub fn read(&mut self, chunk: Chunk) -> u64 {
        let slips = self.slips.pick(chunk);
        if slips.count_ones() <= MANY_SLIPS {
            return self.read_words(chunk, slips);
        }
        dispatch!(self.simd, simd => {
            let lags = self.draw_lags(simd, slips);
            self.read_bits(simd, chunk, &lags)
        })
    }

    /// The next chunk of a stream that the result feeds: `length` bits later, each bit of the
    /// result flips one of the past, where `follows` is set. That is not yet written there.
    pub fn read_in_loop(&mut self, chunk: Chunk, follows: u64, length: u32) -> u64 {
        let slips = self.slips.pick(chunk);
        dispatch!(self.simd, simd => {
            let lags = self.draw_lags(simd, slips);
            let mut bits = self.read_bits(simd, chunk, &lags);
            // Only the bits that come round within the chunk are left to do.
            let places = i16x32::from_fn(simd, |place| place as i16 - length as i16);
            let early = i16x32::from_slice(simd, &lags[..32]).simd_le(places).to_bitmask();
            let late = i16x32::from_slice(simd, &lags[32..]).simd_le(places + 32).to_bitmask();
            let mut left = (early | late << 32) & low_bits(chunk.count);
            while left != 0 {
                let (lag, bit) = (lags[left.trailing_zeros() as usize] as u32, left & left.wrapping_neg());
                bits ^= bits << (length + lag) & (follows << lag & bit);
                left ^= bit;
            }
            bits
        })
    }

    fn read_words(&mut self, chunk: Chunk, mut slips: u64) -> u64 {
        let read = |lag: u32| self.past.read(chunk.position.wrapping_sub(lag.into()));
        let mut bits = read(self.lag_bits);
        while slips != 0 {
            // Skipping the present lag makes every slip a real one.
            let drawn = self.distances.below(self.slip_bits as usize) as u32;
            self.lag_bits = drawn + u32::from(drawn >= self.lag_bits);
            let earlier = low_bits(slips.trailing_zeros());
            bits = bits & earlier | read(self.lag_bits) & !earlier;
            slips &= slips - 1;
        }
        bits
    }

    /// The lag at each bit, from the same draws as in [`Self::read_words`].
    #[inline(always)]
    fn draw_lags<S: Simd>(&mut self, simd: S, slips: u64) -> [i16; 64] {
        let count = slips.count_ones() as usize;
        let mut listed = [self.lag_bits as i16; LEAD + 64];
        self.distances.fill_below(self.slip_bits, &mut listed[LEAD..], count);
        // A draw skips the lag before it if it is above the draw before, or equal to one that
        // did not skip.
        let (mut reaches, mut equals) = (0, 0);
        for first in [0, 32] {
            let drawn = i16x32::from_slice(simd, &listed[LEAD + first..][..32]);
            let before = i16x32::from_slice(simd, &listed[LEAD + first - 1..][..32]);
            reaches |= drawn.simd_ge(before).to_bitmask() << first;
            equals |= drawn.simd_eq(before).to_bitmask() << first;
        }
        let skips = follow_on(reaches, equals, 1);
        for first in [0, 32] {
            let half = &mut listed[LEAD + first..][..32];
            let drawn = i16x32::from_slice(simd, half);
            mask16x32::from_bitmask(simd, skips >> first)
                .select(drawn + 1, drawn)
                .store_slice(half);
        }
        let (mut lags, mut passed) = ([0; 64], 0);
        for (lags, slips) in lags.as_chunks_mut().0.iter_mut().zip(slips.to_le_bytes()) {
            passed += slips.count_ones() as usize;
            let holding = u8x16::load_array_ref(simd, &HOLDING[usize::from(slips)]);
            i16x8::from_slice(simd, &listed[passed..][..8]).swizzle_dyn(holding).store_array(lags);
        }
        self.lag_bits = lags[63] as u32;
        lags
    }

    #[inline(always)]
    fn read_bits<S: Simd>(&self, simd: S, chunk: Chunk, lags: &[i16; 64]) -> u64 {
        let mut sources = [0; 64];
        for (place, (source, &lag)) in sources.iter_mut().zip(lags).enumerate() {
            *source = (chunk.position as u16).wrapping_add(place as u16).wrapping_sub(lag as u16);
        }
        self.past.gather(simd, &sources)
    }
}
