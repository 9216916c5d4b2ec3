//! Where a stream's bits fall among the bins of a span.

use crate::stream::Span;
use crate::stream::clock::MAX_SPAN_BINS;
use crate::stream::group::{self, Group};
use fearless_simd::prelude::*;

/// How many bins go at once.
pub(super) const LANES: usize = 8;
/// A span's bins, and room for the lanes that overhang them.
pub(super) const MAX_BORDERS: usize = MAX_SPAN_BINS + group::LANES;

/// Describes one bin more than the span has, since the last closes as that one opens.
#[derive(Clone)]
#[repr(C, align(32))]
pub(super) struct Borders {
    /// How far past the origin the bit lies that holds as each bin opens.
    pub openings: [u32; MAX_BORDERS],
    /// How far into each bin its first bit begins, in fixed-point bits.
    pub waits: [f32; MAX_BORDERS],
    /// 1 for each bin that has a bit less than the most, and 0 for the others.
    pub shortfalls: [u32; MAX_BORDERS],
    /// The position of the bit that holds as the span opens.
    pub origin: u64,
    /// How many bins are described.
    pub count: usize,
    /// The most bits that begin in any bin.
    pub most_bits: u32,
}

impl Default for Borders {
    fn default() -> Self {
        Self {
            openings: [0; _],
            waits: [0.0; _],
            shortfalls: [0; _],
            origin: 0,
            count: 0,
            most_bits: 0,
        }
    }
}

impl Borders {
    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, span: &Span) {
        let positions = span.positions();
        self.origin = positions.start.wrapping_sub(1);
        (self.count, self.most_bits) = (span.cells() + 1, span.most_bits_per_cell());
        for index in 0..span.cells().min(MAX_SPAN_BINS).div_ceil(group::LANES) {
            let group = Group::new(simd, span, index * group::LANES);
            let openings = group.openings + group.origin.wrapping_sub(self.origin) as u32;
            let shortfalls = group.openings + self.most_bits - group.closings;
            openings.store_array(&mut self.openings.as_chunks_mut().0[index]);
            shortfalls.store_array(&mut self.shortfalls.as_chunks_mut().0[index]);
            group.waits.store_array(&mut self.waits.as_chunks_mut().0[index]);
        }
        // Only its opening matters of the bin after the span, which is not worth a group.
        self.openings[span.cells()] = (positions.end - positions.start) as u32;
        self.shortfalls[span.cells()] = 0;
    }

    /// The openings of the bins that are described.
    #[inline(always)]
    pub fn described(&self) -> &[u32] {
        &self.openings[..self.count]
    }
}
