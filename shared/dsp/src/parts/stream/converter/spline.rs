//! Convolves the recorded staircase with a B-spline, which has nulls at every multiple of the
//! cell rate: just where noise would otherwise fold into the audio band.

use super::cells::{Cells, PAST_CELLS, ROWS};
use crate::stream::clock::MAX_SPAN_CELLS;
use fearless_simd::{Level, dispatch, f32x16, prelude::*};

/// The spline's length in cells.
pub(super) const ORDER: usize = ROWS - 1;
/// The output for a cell describes the signal this many cells before that cell's start.
pub(super) const DELAY_CELLS: f64 = ORDER as f64 / 2.0 - 1.0;
const LANES: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Spline {
    /// What each row of a cell adds to the output so many cells later.
    weights: [[f32; ORDER]; ORDER],
}

impl Default for Spline {
    fn default() -> Self {
        let row = |power: usize| {
            std::array::from_fn(|age| (piece(age, power) / (power + 1) as f64) as f32)
        };
        Self { weights: std::array::from_fn(row) }
    }
}

/// The coefficient of `t^power` in the spline at `age + 1 - t`, from its truncated powers.
fn piece(age: usize, power: usize) -> f64 {
    let choose =
        |n: usize, k: usize| (0..k).fold(1, |ways, i| ways * (n - i) as i64 / (i + 1) as i64);
    let degree = ORDER - 1;
    let term = |knot: usize| {
        let sign = if (knot + power).is_multiple_of(2) { 1 } else { -1 };
        let distance = (age + 1 - knot) as i64;
        sign * choose(ORDER, knot) * choose(degree, power) * distance.pow((degree - power) as u32)
    };
    (0..=age).map(term).sum::<i64>() as f64 / (1..=degree).product::<usize>() as f64
}

impl Spline {
    pub fn run(
        &self,
        simd: Level,
        cells: &Cells,
        output: &mut [f32; MAX_SPAN_CELLS],
        count: usize,
    ) {
        dispatch!(simd, simd => self.run_with(simd, cells, &mut output[..count.next_multiple_of(LANES)]));
    }

    #[inline(always)]
    fn run_with<S: Simd>(&self, simd: S, cells: &Cells, output: &mut [f32]) {
        for (index, output) in output.chunks_exact_mut(LANES).enumerate() {
            let mut total = f32x16::splat(simd, 0.0);
            // The high moments are the smallest terms, and go first to keep their digits.
            for (row, weights) in cells.rows.iter().zip(&self.weights).rev() {
                let row = &row[index * LANES..][..PAST_CELLS + LANES];
                let mut sum = f32x16::splat(simd, 0.0);
                for (age, &weight) in weights.iter().enumerate() {
                    sum += f32x16::from_slice(simd, &row[PAST_CELLS - age..][..LANES]) * weight;
                }
                total += sum;
            }
            total.store_slice(output);
        }
    }
}
