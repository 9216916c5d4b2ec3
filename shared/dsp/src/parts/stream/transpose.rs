//! Turns rows into columns, by squares of four, so that no shuffle crosses the middle of a vector.

use fearless_simd::{f32x8, prelude::*, u32x8};

/// Mirrors the square in the low halves of the rows, and the one in their high halves.
#[inline(always)]
pub(super) fn transpose_squares<S: Simd>(mut rows: [f32x8<S>; 4]) -> [f32x8<S>; 4] {
    for _ in 0..2 {
        let [a, b, c, d] = rows;
        rows = [zip::<S, 0>(a, c), zip::<S, 2>(a, c), zip::<S, 0>(b, d), zip::<S, 2>(b, d)];
    }
    rows
}

/// In each four lanes, the two from `FIRST` on of `a` and `b` in turn. It compiles to one shuffle.
#[inline(always)]
fn zip<S: Simd, const FIRST: u32>(a: f32x8<S>, b: f32x8<S>) -> f32x8<S> {
    let lanes = u32x8::load_array(a.simd, [0, 0, 1, 1, 0, 0, 1, 1]) + FIRST;
    let bytes = (lanes * 0x0404_0404 + 0x0302_0100).to_bytes();
    let is_even = u32x8::load_array(a.simd, [0, 1, 0, 1, 0, 1, 0, 1]).simd_eq(0);
    is_even.select(a.swizzle_dyn_within_blocks(bytes), b.swizzle_dyn_within_blocks(bytes))
}
