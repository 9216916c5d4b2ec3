//! Logic between two streams, on all bits or on those under a mask.

use super::{Chunk, low_bits, word_from_bit};

/// How a stream is combined with an operand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Logic {
    /// The stream alone.
    #[default]
    Off,
    /// The stream inverted.
    Not,
    /// Ones where both have them.
    And,
    /// Ones where either has them.
    Or,
    /// Ones where they differ.
    Xor,
    /// Their average, by the paper's adder.
    Mean,
}

impl Logic {
    /// Whether the operand has any effect.
    pub(crate) fn uses_operand(self) -> bool {
        !matches!(self, Self::Off | Self::Not)
    }

    /// Combines a chunk with the operand where `mask` is set, and keeps the stream's other bits.
    /// The mask repeats every 32 bits of the stream.
    #[inline]
    pub(crate) fn apply(
        self,
        chunk: Chunk,
        bits: u64,
        operand: u64,
        mask: u32,
        adder: &mut StreamAdder,
    ) -> u64 {
        let mask = (u64::from(mask) << 32 | u64::from(mask)).rotate_right(chunk.shift());
        let combined = match self {
            Self::Off => bits,
            Self::Not => !bits,
            Self::And => bits & operand,
            Self::Or => bits | operand,
            Self::Xor => bits ^ operand,
            // The adder must not see masked bits, or it would spend its carry on them.
            Self::Mean => adder.add(bits, operand & mask | bits & !mask, chunk.count),
        };
        combined & mask | bits & !mask
    }
}

/// The lowest `count` of the bits that are set in `mask`.
pub fn first_set_bits(mask: u32, count: u32) -> u32 {
    mask ^ (0..count).fold(mask, |rest, _| rest & rest.wrapping_sub(1))
}

/// The word in which each bit is that of `own`, flipped by the bit `distance` before it wherever
/// `follows` is set. Each round doubles the distance.
#[inline]
pub(super) fn follow_on(mut own: u64, mut follows: u64, mut distance: u32) -> u64 {
    while distance < 64 {
        own ^= follows & own << distance;
        follows &= follows << distance;
        distance *= 2;
    }
    own
}

/// A full adder that keeps its sum bit and sends out its carry: the mean of two streams.
#[derive(Clone, Copy, Debug, Default)]
pub struct StreamAdder {
    sum: bool,
}

impl StreamAdder {
    /// Adds `count` (1..=64) bits of two streams.
    #[inline]
    pub fn add(&mut self, a: u64, b: u64, count: u32) -> u64 {
        // The kept bit flips wherever the inputs differ, so it is their running parity.
        let differ = (a ^ b) & low_bits(count);
        let parity = [1, 2, 4, 8, 16, 32].iter().fold(differ, |parity, by| parity ^ parity << by);
        let kept_before = parity << 1 ^ word_from_bit(self.sum);
        self.sum ^= parity >> 63 == 1;
        a & b | differ & kept_before
    }
}
