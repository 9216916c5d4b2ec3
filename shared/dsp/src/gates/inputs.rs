//! What the counter's bits are at each position of a voice's clock.

use super::network::MAX_INPUTS;
use crate::stream::{low_bits, word_from_bit};
use std::ops::Range;

/// The six fastest bits over 64 counts from a multiple of 64.
const FAST_WORDS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];
/// Counts are kept with 64 bits after the point, so that any split is exact at any rate.
pub(super) const ONE_COUNT: f64 = (1u128 << 64) as f64;

/// A second counter, which gives the bits from `split` up. It is read as each position begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct HighCounter {
    pub split: u32,
    /// Where it would stand at position 0, and how far it goes with each. Both wrap.
    pub origin: u128,
    pub per_position: u128,
}

impl HighCounter {
    /// Where it stands, `fraction` of the way through a position.
    pub fn time_at(&self, position: u64, fraction: f64) -> u128 {
        let within = (fraction * self.per_position as f64) as u128;
        self.origin
            .wrapping_add(self.per_position.wrapping_mul(position.into()))
            .wrapping_add(within)
    }

    /// Its bits from `split` up. A turn that rounding has put just after a position is not missed.
    #[inline]
    pub fn bits_at(&self, position: u64) -> u64 {
        let time = self.origin.wrapping_add(self.per_position.wrapping_mul(position.into()));
        (time.wrapping_add(self.per_position >> 10) >> 64) as u64 & !low_bits(self.split)
    }

    #[inline]
    pub fn turns_in(&self, positions: Range<u64>) -> bool {
        self.bits_at(positions.start) != self.bits_at(positions.end - 1)
    }

    /// Each of those bits at so many (1..=64) positions from `first`, the earliest lowest.
    #[inline(always)]
    pub fn words(&self, first: u64, positions: u32) -> [u64; MAX_INPUTS] {
        if !self.turns_in(first..first + u64::from(positions)) {
            let bits = self.bits_at(first);
            return std::array::from_fn(|bit| word_from_bit(bits >> bit & 1 == 1));
        }
        let count = |ahead: usize| self.bits_at(first + ahead as u64) & low_bits(32);
        let mut rows: [u64; MAX_INPUTS] =
            std::array::from_fn(|row| count(row) | count(row + 32) << 32);
        // Two squares of bits lie side by side. Swapping ever larger corners transposes both.
        for (power, upper_columns) in FAST_WORDS[..5].iter().enumerate() {
            let side = 1 << power;
            for pair in rows.chunks_exact_mut(2 * side) {
                let (early, late) = pair.split_at_mut(side);
                for (early, late) in early.iter_mut().zip(late) {
                    let differences = (*early ^ *late << side) & upper_columns;
                    (*early, *late) = (*early ^ differences, *late ^ differences >> side);
                }
            }
        }
        rows
    }
}

/// The way from positions to counts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Inputs {
    /// The fastest so many bits stay at 0, and the others count the positions.
    pub skipped_bits: u32,
    pub high: Option<HighCounter>,
}

impl Inputs {
    /// Whether both are sure to give the same counts at some positions.
    pub fn agrees_with(&self, other: &Self, positions: Range<u64>) -> bool {
        let steady = |high: Option<HighCounter>| {
            let high = high.filter(|high| !high.turns_in(positions.clone()))?;
            Some((high.split, high.bits_at(positions.start)))
        };
        self.skipped_bits == other.skipped_bits
            && (self.high == other.high
                || steady(self.high).is_some_and(|bits| steady(other.high) == Some(bits)))
    }

    #[inline]
    pub fn count_at(&self, position: u64) -> u64 {
        let own = position << self.skipped_bits;
        let count = self.high.map_or(own, |it| own & low_bits(it.split) | it.bits_at(position));
        count & low_bits(MAX_INPUTS as u32)
    }

    /// Each bit at so many (1..=64) positions from `first`, the earliest lowest.
    pub fn words(&self, first: u64, positions: u32) -> [u64; MAX_INPUTS] {
        let (mut words, shift) = ([0; MAX_INPUTS], first % 64);
        for (bit, word) in words.iter_mut().skip(self.skipped_bits as usize).enumerate() {
            *word = match FAST_WORDS.get(bit) {
                Some(fast) => fast.rotate_right(shift as u32),
                None => {
                    let [now, next] =
                        [first, first.wrapping_add(64)].map(|it| word_from_bit(it >> bit & 1 == 1));
                    next ^ (now ^ next) & u64::MAX >> shift
                }
            };
        }
        if let Some(high) = self.high {
            let split = high.split as usize;
            words[split..].copy_from_slice(&high.words(first, positions)[split..]);
        }
        words
    }
}
