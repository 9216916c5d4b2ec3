//! The Fibonacci shift register, stepped 64 bits at a time.
//!
//! One step is `state = (state << 1 & (2^width - 1)) | parity(state & taps)`.

use crate::stream::{low_bits, word_from_bit};

/// Masks that run through every state but zero, for widths 1 to 32.
const MAXIMAL_TAPS: [u32; 32] = [
    0x1, 0x3, 0x6, 0xC, 0x14, 0x30, 0x60, 0xB8, 0x110, 0x240, 0x500, 0x829, 0x100D, 0x2015, 0x6000,
    0xB400, 0x12000, 0x20400, 0x40023, 0x90000, 0x140000, 0x300000, 0x420000, 0xE10000, 0x1200000,
    0x2000023, 0x4000013, 0x9000000, 0x14000000, 0x20000029, 0x48000000, 0x80200003,
];

/// Taps that give a register of `width` (1..=32) bits the period `2^width - 1`.
pub fn maximal_taps(width: u32) -> u32 {
    MAXIMAL_TAPS[width.clamp(1, 32) as usize - 1]
}

/// A register's wiring. The next 64 bits are linear in the state, so each byte of the state
/// looks up its share of them.
#[derive(Clone)]
pub struct Register {
    width: u32,
    taps: u32,
    /// Indexed by the state in the order of its stream, the oldest bit lowest.
    shares: [[u64; 256]; 4],
}

impl Register {
    /// A register of `width` (1..=32) bits. Taps beyond the width are ignored.
    pub fn new(width: u32, taps: u32) -> Self {
        let mut register = Self { width: 0, taps: 0, shares: [[0; 256]; 4] };
        register.rewire(width, taps);
        register
    }

    /// Changes the width and the taps.
    pub fn rewire(&mut self, width: u32, taps: u32) {
        let taps = taps & low_bits(width) as u32;
        if (width, taps) == (self.width, self.taps) {
            return;
        }
        (self.width, self.taps) = (width, taps);
        // Each tap feeds a bit of the state in once more, and each feeding sets off the same echo.
        let mut state = 1;
        let echo = (1..64).fold(1, |word, step| {
            state = self.step(state);
            word | u64::from(state & 1) << step
        });
        let mut share = 0;
        for bit in 0..32 {
            share = share << 1 ^ echo & word_from_bit(taps >> (31 - bit) & 1 == 1);
            let (known, new) = self.shares[bit / 8].split_at_mut(1 << (bit % 8));
            known.iter().zip(new).for_each(|(known, new)| *new = known ^ share);
        }
    }

    /// The state one step later.
    #[inline]
    pub fn step(&self, state: u32) -> u32 {
        (state << 1 & low_bits(self.width) as u32) | ((state & self.taps).count_ones() & 1)
    }

    /// The next 64 bits of a stream that this register makes, given its last 64.
    #[inline]
    pub(crate) fn follow(&self, past: u64) -> u64 {
        // Bits beyond the width have no share. Clearing them keeps their tables out of the cache.
        let state = (past >> (64 - self.width) << (32 - self.width)) as u32;
        let shares = self.shares.iter().zip(state.to_le_bytes());
        shares.fold(0, |word, (shares, byte)| word ^ shares[usize::from(byte)])
    }

    /// Takes 64 steps and returns the bits shifted in, the earliest lowest.
    #[inline]
    pub fn leap(&self, state: &mut u32) -> u64 {
        let word = self.follow(u64::from(*state).reverse_bits());
        *state = (word.reverse_bits() & low_bits(self.width)) as u32;
        word
    }
}
