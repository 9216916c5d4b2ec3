//! Sixteen cells at once, one to a lane: where their bits fall.

use crate::stream::Span;
use crate::stream::clock::FRACTION_BITS;
use fearless_simd::{f32x16, prelude::*, u32x16};

pub(super) const LANES: usize = 16;
/// Times are split here, so that both halves last a whole span in 32 bits.
const LOW_BITS: u32 = 23;
const HIGH_FRACTION_BITS: u32 = FRACTION_BITS - LOW_BITS;

/// Sixteen cells in a row.
#[derive(Clone, Copy)]
pub(super) struct Group<S: Simd> {
    /// The position of the bit that holds as the first cell opens.
    pub origin: u64,
    /// How far past the origin the bit lies that holds as each cell opens.
    pub openings: u32x16<S>,
    /// The same for the bit that holds as each cell closes.
    pub closings: u32x16<S>,
    /// How far into each cell its first bit begins, in fixed-point bits.
    pub waits: f32x16<S>,
}

impl<S: Simd> Group<S> {
    /// The group that starts at one of a span's cells.
    #[inline(always)]
    pub fn new(simd: S, span: &Span, first_cell: usize) -> Self {
        let (whole, time, step) = span.timing_at(first_cell);
        let rounded_up = time + ((1 << FRACTION_BITS) - 1);
        let (high, low) = times(simd, rounded_up, step);
        let begun = (rounded_up >> FRACTION_BITS) as u32;
        let high_wait = float(!high & ((1 << HIGH_FRACTION_BITS) - 1));
        Self {
            origin: (whole + u64::from(begun)).wrapping_sub(1),
            openings: (high >> HIGH_FRACTION_BITS) - begun,
            closings: (times(simd, rounded_up + step, step).0 >> HIGH_FRACTION_BITS) - begun,
            waits: high_wait * (1 << LOW_BITS) as f32 + float(!low & ((1 << LOW_BITS) - 1)),
        }
    }
}

/// The high and low halves of `time + lane · step`. The low half keeps its carries.
#[inline(always)]
fn times<S: Simd>(simd: S, time: u64, step: u64) -> (u32x16<S>, u32x16<S>) {
    let low_half = |time: u64| (time % (1 << LOW_BITS)) as u32;
    let low = lanes(simd) * low_half(step) + low_half(time);
    let high = lanes(simd) * (step >> LOW_BITS) as u32 + (time >> LOW_BITS) as u32;
    (high + (low >> LOW_BITS), low)
}

/// Each lane's own number.
#[inline(always)]
pub(super) fn lanes<S: Simd>(simd: S) -> u32x16<S> {
    u32x16::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
}

/// Converts numbers under 2^31, which every processor does in one instruction.
#[inline(always)]
pub(super) fn float<S: Simd>(numbers: u32x16<S>) -> f32x16<S> {
    numbers.cast_signed().to_float()
}
