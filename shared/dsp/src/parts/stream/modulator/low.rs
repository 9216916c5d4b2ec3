//! The paper's two modulators, in fixed point. Both start at rest with feedback 0:
//!
//! ```text
//! order 1   a += x - y                  y = a > 0 ? 1 : -1
//! order 2   a += x - y;  b += a - 2y    y = b < 0 ? -1 : 1
//! ```
//!
//! The integrators of order 2 clip at ±16, so that an overload is soon forgotten. That of order 1
//! never gets so far.

use super::{Input, clip};
use crate::stream::low_bits;
use fearless_simd::{i64x2, i64x8, prelude::*};

const FRACTION_BITS: u32 = 50;
const ONE: i64 = 1 << FRACTION_BITS;
const LIMIT: i64 = 16 * ONE;

/// Each of these holds both channels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LowOrder {
    a: [i64; 2],
    b: [i64; 2],
    y: [i64; 2],
}

/// What need not wait for the bit before is done on whole rows, ahead of the loop or after it.
#[repr(C, align(64))]
pub(super) struct Scratch {
    /// With room to read one ahead.
    inputs: [[i64; 2]; 68],
    /// What the comparator sees: the dither before the loop, and all of it afterwards.
    drives: Row,
}

type Row = [[i64; 2]; 64];

impl Default for Scratch {
    fn default() -> Self {
        Self { inputs: [[0; 2]; _], drives: [[0; 2]; _] }
    }
}

impl LowOrder {
    #[inline(always)]
    pub fn run<S: Simd, const ORDER: usize>(
        &mut self,
        simd: S,
        input: Input,
        scratch: &mut Scratch,
    ) -> [u64; 2] {
        let Scratch { inputs, drives } = scratch;
        convert(input, 0, inputs);
        if input.dither.peak == 0.0 {
            drives.fill([0; 2]);
        } else {
            for (drive, position) in drives.iter_mut().zip(input.chunk.position..) {
                *drive = [fixed(input.dither.at(0, position)), fixed(input.dither.at(1, position))];
            }
        }
        let pair = |pair| i64x2::load_array(simd, pair);
        let (mut a, mut b, mut y) = (pair(self.a), pair(self.b), pair(self.y));
        for (&sample, drive) in inputs.iter().zip(&mut *drives).take(input.samples[0].len()) {
            a = a + pair(sample) - y;
            let seen = if ORDER == 1 {
                a + (pair(*drive) - 1)
            } else {
                a = a.max(-LIMIT).min(LIMIT);
                b = (b - y - y + a).max(-LIMIT).min(LIMIT);
                b + pair(*drive)
            };
            y = (seen >> 63 & (-2 * ONE)) + ONE;
            *drive = seen.to_array();
        }
        *self = Self { a: a.to_array(), b: b.to_array(), y: y.to_array() };
        compare(simd, drives, input.chunk.count).0
    }

    /// Order 2 without dither and without the clips, which treble the time from bit to bit. It
    /// changes nothing and returns `None` if they could have acted. Watching `b` is enough for
    /// that: `a` cannot climb from 8 to 16 without taking `b` past its limit.
    #[inline(always)]
    pub fn run_unclipped<S: Simd>(
        &mut self,
        simd: S,
        input: Input,
        scratch: &mut Scratch,
    ) -> Option<[u64; 2]> {
        let feedback = |b: [i64; 2]| b.map(|b| if b < 0 { -ONE } else { ONE });
        if input.dither.peak != 0.0
            || self.y != feedback(self.b)
            || self.a[0].abs().max(self.a[1].abs()) > LIMIT / 2
        {
            return None;
        }
        let Scratch { inputs, drives } = scratch;
        convert(input, -ONE, inputs);
        // `a` is kept 2 too low, which is the constant part of the -2y that `b` takes with it. The
        // sums run one input ahead, which leaves three operations between one bit and the next.
        let count = input.samples[0].len();
        inputs[count] = [0; 2];
        let pair = |pair| i64x2::load_array(simd, pair);
        let (mut a, mut b) = (pair(self.a) - 2 * ONE + pair(inputs[0]), pair(self.b));
        let mut ahead = a + b;
        for (&next, drive) in inputs[1..=count].iter().zip(&mut *drives) {
            let low = b >> 63;
            b = ahead + (low & (6 * ONE));
            a = a + pair(next) + (low & (2 * ONE));
            ahead = a + b;
            *drive = b.to_array();
        }
        let (words, is_within_limit) = compare(simd, drives, input.chunk.count);
        if is_within_limit {
            *self =
                Self { a: (a + 2 * ONE).to_array(), b: b.to_array(), y: feedback(b.to_array()) };
        }
        is_within_limit.then_some(words)
    }
}

#[inline(always)]
fn convert(input: Input, offset: i64, row: &mut [[i64; 2]]) {
    let [left, right] = input.samples;
    for (pair, (&left, &right)) in row.iter_mut().zip(left.iter().zip(right)) {
        *pair = [fixed(clip(left)).wrapping_add(offset), fixed(clip(right)).wrapping_add(offset)];
    }
}

/// The bits for the first `count` drives, and whether all of those lie within the limit.
#[inline(always)]
fn compare<S: Simd>(simd: S, drives: &mut Row, count: u32) -> ([u64; 2], bool) {
    drives[count as usize..].fill([0; 2]);
    let (mut words, mut reach) = ([0; 2], i64x8::splat(simd, 0));
    for (byte, pairs) in drives.as_flattened().as_chunks::<16>().0.iter().enumerate() {
        let (early, late) =
            (i64x8::from_slice(simd, &pairs[..8]), i64x8::from_slice(simd, &pairs[8..]));
        let (left, right) = early.deinterleave(late);
        words[0] |= left.simd_ge(0).to_bitmask() << (8 * byte);
        words[1] |= right.simd_ge(0).to_bitmask() << (8 * byte);
        reach |= (early + LIMIT) | (late + LIMIT);
    }
    let is_within_limit = (reach & !(2 * LIMIT - 1)).simd_eq(0).all_true();
    ([words[0] & low_bits(count), words[1] & low_bits(count)], is_within_limit)
}

/// A value in -1..=1 in fixed point. Adding 6 lines the mantissa up with it, and vectorises.
#[inline(always)]
fn fixed(value: f64) -> i64 {
    (value + 6.0).to_bits().wrapping_sub(6f64.to_bits()) as i64
}
