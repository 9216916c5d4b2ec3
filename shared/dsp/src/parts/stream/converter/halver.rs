//! Halves the rate of the cells, and with it the work of the low-pass.
//!
//! Its filter has only to stop what would fold into the audio band, so it can be short. The droop
//! that this leaves is undone by the low-pass.

use crate::math::cos;
use crate::stream::clock::MAX_SPAN_CELLS;
use fearless_simd::{f32x8, prelude::*};
use std::f64::consts::PI;

/// So many pairs of zeros stop 125 dB.
const NULLS: usize = 5;
const PAST_CELLS: usize = 2 * NULLS;
const LANES: usize = 8;
/// More rounds of fitting gain under 1 dB.
const FITTING_ROUNDS: usize = 60;
/// Each round goes this far down the slope. From 4 on it would overshoot.
const FITTING_PACE: f64 = 3.0;

#[derive(Clone, Debug)]
pub(super) struct Halver {
    /// The same from either end.
    taps: [f32; PAST_CELLS + 1],
    /// The even cells and the odd ones, each with their past in front.
    cells: [[f32; NULLS + MAX_SPAN_CELLS / 2]; 2],
}

impl Halver {
    /// Dolph and Chebyshev's filter, which stops the top eighth of the cell rate evenly.
    pub fn new() -> Self {
        let mut taps = [0.0; PAST_CELLS + 1];
        taps[0] = 1.0;
        for null in 0..NULLS {
            let place = cos(PI * 3.0 / 8.0) * cos(PI * (2 * null + 1) as f64 / (4 * NULLS) as f64);
            let middle = 2.0 - 4.0 * place * place;
            let earlier = |index: usize, by| index.checked_sub(by).map_or(0.0, |index| taps[index]);
            taps = std::array::from_fn(|index| {
                (taps[index] + earlier(index, 2) + middle * earlier(index, 1)) / (2.0 + middle)
            });
        }
        Self { taps: taps.map(|tap| tap as f32), cells: [[0.0; _]; _] }
    }

    /// The taps at half the rate that, after this filter, come nearest to `wanted` at the full one.
    pub fn fit(&self, wanted: &[f64]) -> Vec<f64> {
        let own = self.taps.map(f64::from);
        let mut missing = wanted.to_vec();
        let mut taps = vec![0.0; (wanted.len() - PAST_CELLS) / 2];
        for _ in 0..FITTING_ROUNDS {
            let pull = |missing: &[f64]| missing.iter().zip(own).map(|(a, b)| a * b).sum::<f64>();
            let pulls: Vec<_> = missing[1..].windows(own.len()).step_by(2).map(pull).collect();
            for (index, (tap, pull)) in taps.iter_mut().zip(pulls).enumerate() {
                *tap += FITTING_PACE * pull;
                for (missing, own) in missing[2 * index + 1..].iter_mut().zip(own) {
                    *missing -= FITTING_PACE * pull * own;
                }
            }
        }
        taps
    }

    pub fn clear(&mut self) {
        self.cells = [[0.0; _]; _];
    }

    /// Writes a value for every second cell, and may write up to a vector's worth beyond them.
    #[inline(always)]
    pub fn run<S: Simd>(&mut self, simd: S, cells: &[f32], output: &mut [f32]) {
        let (pairs, [evens, odds]) = (cells.as_chunks::<2>().0, &mut self.cells);
        for ((even, odd), pair) in evens[NULLS..].iter_mut().zip(&mut odds[NULLS..]).zip(pairs) {
            [*even, *odd] = *pair;
        }
        let vectors = &mut output.as_chunks_mut().0[..pairs.len().div_ceil(LANES)];
        for (index, output) in vectors.iter_mut().enumerate() {
            self.filter(simd, LANES * index).store_array(output);
        }
        for cells in &mut self.cells {
            cells.copy_within(pairs.len()..pairs.len() + NULLS, 0);
        }
    }

    /// The filter at the odd cells of the pairs from `first` on.
    #[inline(always)]
    fn filter<S: Simd>(&self, simd: S, first: usize) -> f32x8<S> {
        let cells = self.cells.each_ref().map(|cells| &cells[first..][..NULLS + LANES]);
        let under = |tap: usize| &cells[(tap + 1) % 2][tap.div_ceil(2)..][..LANES];
        let mut sum = f32x8::splat(simd, 0.0);
        for (index, &tap) in self.taps[..NULLS].iter().enumerate() {
            let early = f32x8::from_slice(simd, under(index));
            sum += (early + f32x8::from_slice(simd, under(PAST_CELLS - index))) * tap;
        }
        sum + f32x8::from_slice(simd, under(NULLS)) * self.taps[NULLS]
    }
}
