//! The linear-phase filter from the grid of cells down to the host's rate.

use super::spline::DELAY_CELLS;
use crate::band_edge::BandEdge;
use crate::math::{cos, kaiser, pow, sinc};
use crate::stream::Grid;
use crate::stream::clock::MAX_SPAN_CELLS;
use fearless_simd::{Level, dispatch, f32x8, prelude::*};
use std::f64::consts::TAU;
use std::sync::Arc;

/// Instruments may be 2 ms late, and that buys 120 dB of rejection.
const LATENCY_S: f64 = 0.00195;
const DESIGN_POINTS: usize = 256;
const LANES: usize = 8;
const BATCH: usize = 4;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Taps([f32; LANES]);

#[derive(Clone, Debug)]
pub(super) struct Lowpass {
    latency_frames: usize,
    cells_per_frame: usize,
    /// Oldest first, with zeros in front up to a whole number of vectors.
    /// Clones share them.
    taps: Arc<[Taps]>,
    past: Box<[f32]>,
    end: usize,
}

impl Lowpass {
    /// The pass band rises to undo a droop of `sinc^droop_order` at the cell rate.
    pub fn new(grid: Grid, droop_order: usize) -> Self {
        let latency_frames = (grid.rate_hz * LATENCY_S) as usize;
        let reach = ((latency_frames + 1) * grid.cells_per_frame - 1) as f64 - DELAY_CELLS;
        let edge = BandEdge::at_rate(grid.rate_hz);
        let rejection_db = edge.rejection_db(reach, grid.cell_rate_hz());
        let cutoff = edge.cutoff_hz() / grid.cell_rate_hz();
        let band: Vec<_> = (0..DESIGN_POINTS)
            .map(|point| cutoff * (point as f64 + 0.5) / DESIGN_POINTS as f64)
            .map(|frequency| (frequency, pow(sinc(frequency), -(droop_order as f64))))
            .collect();
        let count = (2.0 * reach) as usize + 1;
        let mut shape: Vec<f64> = (0..count / 2)
            .map(|index| {
                let distance = index as f64 - reach;
                let ideal: f64 =
                    band.iter().map(|(at, gain)| gain * cos(TAU * at * distance)).sum();
                ideal * kaiser(distance / reach, rejection_db)
            })
            .collect();
        shape.extend(shape.clone().iter().rev());
        let sum: f64 = shape.iter().sum();
        let mut taps = vec![0.0; count.next_multiple_of(LANES) - count];
        taps.extend(shape.iter().map(|tap| (tap / sum) as f32));
        Self {
            latency_frames,
            cells_per_frame: grid.cells_per_frame,
            past: vec![0.0; taps.len() + 4 * MAX_SPAN_CELLS].into(),
            end: taps.len(),
            taps: taps.as_chunks().0.iter().copied().map(Taps).collect(),
        }
    }

    pub fn latency_frames(&self) -> usize {
        self.latency_frames
    }

    pub fn clear(&mut self) {
        self.past.fill(0.0);
    }

    pub fn run(&mut self, simd: Level, cells: &[f32], output: &mut [f32]) {
        if self.end + cells.len() > self.past.len() {
            let length = self.taps.len() * LANES;
            self.past.copy_within(self.end - length..self.end, 0);
            self.end = length;
        }
        self.past[self.end..][..cells.len()].copy_from_slice(cells);
        // Frames whose windows lie whole vectors apart share all their loads.
        let stride = LANES / self.cells_per_frame;
        let batched = if stride == 0 { 0 } else { output.len() - output.len() % (BATCH * stride) };
        dispatch!(simd, simd => {
            for first in (0..batched).step_by(BATCH * stride.max(1)) {
                for frame in first..first + stride {
                    let sums = self.filter::<_, BATCH>(simd, frame);
                    output[frame..].iter_mut().step_by(stride).zip(sums).for_each(|(to, sum)| *to = sum);
                }
            }
            for (frame, output) in output.iter_mut().enumerate().skip(batched) {
                [*output] = self.filter(simd, frame);
            }
        });
        self.end += cells.len();
    }

    /// One of the new frames, and those whose windows lie one, two and more vectors later.
    #[inline(always)]
    fn filter<S: Simd, const N: usize>(&self, simd: S, frame: usize) -> [f32; N] {
        let start = self.end + (frame + 1) * self.cells_per_frame - self.taps.len() * LANES;
        let (opening, rest) = self.past[start..].as_chunks::<LANES>().0.split_at(N - 1);
        let mut sums = [f32x8::splat(simd, 0.0); N];
        let mut windows = sums;
        for (window, cells) in windows[1..].iter_mut().zip(opening) {
            *window = f32x8::load_array_ref(simd, cells);
        }
        for (taps, cells) in self.taps.iter().zip(rest) {
            let (taps, newest) =
                (f32x8::load_array_ref(simd, &taps.0), f32x8::load_array_ref(simd, cells));
            for index in 0..N {
                windows[index] = if index + 1 < N { windows[index + 1] } else { newest };
                sums[index] += windows[index] * taps;
            }
        }
        let mut totals = [0.0; N];
        for (total, sum) in totals.iter_mut().zip(sums) {
            let (low, high) = sum.split();
            let [a, b, c, d] = (low + high).to_array();
            *total = (a + c) + (b + d);
        }
        totals
    }
}
