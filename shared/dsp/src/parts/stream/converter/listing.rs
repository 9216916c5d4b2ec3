//! Turns planes into listed values, which is the cheaper form while a bin has few bits.

use super::Plane;
use super::borders::Borders;
use crate::stream::clock::MAX_SPAN_BINS;
use fearless_simd::{f32x8, prelude::*, u32x8};

const MOST_BITS_PER_BIN: usize = 12;
/// So many values are made at once.
const RUN_VALUES: usize = 32;

/// Room for the values of one span.
#[derive(Clone)]
#[repr(align(32))]
pub(super) struct Listing([[f32; RUN_VALUES]; MOST_BITS_PER_BIN * MAX_SPAN_BINS / RUN_VALUES + 1]);

impl Default for Listing {
    fn default() -> Self {
        Self([[0.0; _]; _])
    }
}

impl Listing {
    #[inline(always)]
    pub fn pays(planes: &[Plane], borders: &Borders) -> bool {
        borders.most_bits as usize <= planes.len().clamp(1, MOST_BITS_PER_BIN)
    }

    /// The height as the span opens, and one for each bit that begins in it.
    #[inline(always)]
    pub fn list<S: Simd>(&mut self, simd: S, planes: &[Plane], borders: &Borders) -> &[f32] {
        let count = borders.openings[borders.count - 1] as usize + 1;
        for (index, run) in self.0[..count.div_ceil(RUN_VALUES)].iter_mut().enumerate() {
            list_run(simd, planes, borders.origin.wrapping_add((index * RUN_VALUES) as u64), run);
        }
        &self.0.as_flattened()[..count]
    }
}

#[inline(always)]
fn list_run<S: Simd>(simd: S, planes: &[Plane], position: u64, run: &mut [f32; RUN_VALUES]) {
    let places = u32x8::load_array(simd, [1, 2, 4, 8, 16, 32, 64, 128]);
    let zeros = f32x8::splat(simd, 0.0);
    let mut heights = [zeros; RUN_VALUES / 8];
    for plane in planes {
        let bits = plane.bits.read(position.wrapping_sub(plane.lag_bits)) as u32;
        let weights = f32x8::splat(simd, plane.weight);
        for (byte, heights) in heights.iter_mut().enumerate() {
            let places = places << (8 * byte as u32);
            *heights += (places & bits).simd_eq(places).select(weights, zeros);
        }
    }
    for (heights, values) in heights.into_iter().zip(run.as_chunks_mut().0) {
        heights.store_array(values);
    }
}
