//! A sound as bit planes, cut into blocks: what the coder chooses and the decoder is built from.

/// A block's pattern in one plane is put together from pieces of this many samples, each of which
/// is one gate on two bits of the counter.
pub(super) const PIECE_SAMPLES: usize = 4;
/// From this many uses in one plane, a pattern's blocks are gathered before it is switched on.
pub(super) const GATHERED_FROM: usize = 4;

/// How the counter's bits are shared out, from the lowest up. The rest number the blocks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blocking {
    /// Bits that are ignored, so that each sample is held for longer.
    pub held_bits: usize,
    /// Bits that number the samples of a block, from 2 to 5.
    pub block_bits: usize,
}

impl Blocking {
    pub fn block_samples(self) -> usize {
        1 << self.block_bits
    }

    /// The pattern that is 1 throughout a block.
    pub fn full(self) -> u32 {
        ones(self.block_samples())
    }
}

/// Samples in a Gray code, in which a small step changes one bit, and silence is 0 in every plane.
pub(super) struct Planes {
    pub blocking: Blocking,
    /// For each plane, from the sign down, the pattern of each block, first sample lowest.
    pub patterns: Vec<Vec<u32>>,
}

/// A word whose lowest bits, 1 to 32 of them, are set.
pub(super) fn ones(count: usize) -> u32 {
    u32::MAX >> (32 - count)
}
