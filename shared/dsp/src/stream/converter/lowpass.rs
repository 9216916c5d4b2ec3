//! The linear-phase filter from the grid of cells down to the host's rate.

use super::spline::DELAY_CELLS;
use crate::math::{cos, kaiser, pow, sinc};
use crate::stream::Grid;
use crate::stream::clock::MAX_SPAN_CELLS;
use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use std::f64::consts::TAU;

/// Instruments may be 2 ms late, and that buys 120 dB of rejection.
const LATENCY_S: f64 = 0.00195;
/// The same edges at every rate from 44.1 kHz up, so that all of them sound alike.
const PASS_HZ: f64 = 20_000.0;
const STOP_HZ: f64 = 22_050.0;
/// Low rates give up rejection rather than half of their band.
const WIDEST_TRANSITION_SHARE: f64 = 0.28;
const DESIGN_POINTS: usize = 256;
const LANES: usize = 16;
/// This many frames at a time share the loading of the taps.
const BATCH: usize = 4;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Taps([f32; LANES]);

#[derive(Clone, Debug)]
pub(super) struct Lowpass {
    latency_frames: usize,
    cells_per_frame: usize,
    /// Oldest first, with zeros in front up to a whole number of vectors.
    taps: Box<[Taps]>,
    past: Box<[f32]>,
    end: usize,
}

impl Lowpass {
    /// The pass band rises to undo a droop of `sinc^droop_order` at the cell rate.
    pub fn new(grid: Grid, droop_order: usize) -> Self {
        let latency_frames = (grid.rate_hz * LATENCY_S) as usize;
        let reach = ((latency_frames + 1) * grid.cells_per_frame - 1) as f64 - DELAY_CELLS;
        let stop_hz = STOP_HZ.min(grid.rate_hz / 2.0);
        let transition_hz = (STOP_HZ - PASS_HZ).min(stop_hz * WIDEST_TRANSITION_SHARE);
        let rejection_db = 8.0 + 14.36 * 2.0 * reach * transition_hz / grid.cell_rate_hz();
        let cutoff = (stop_hz - transition_hz / 2.0) / grid.cell_rate_hz();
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
        let (batches, rest) = output.as_chunks_mut::<BATCH>();
        dispatch!(simd, simd => {
            for batch in batches {
                self.filter(simd, batch);
            }
            for single in rest {
                self.filter(simd, std::array::from_mut(single));
            }
        });
    }

    #[inline(always)]
    fn filter<S: Simd, const N: usize>(&mut self, simd: S, output: &mut [f32; N]) {
        let mut windows: [&[[f32; LANES]]; N] = [&[]; N];
        for window in &mut windows {
            self.end += self.cells_per_frame;
            let cells = &self.past[self.end - self.taps.len() * LANES..];
            *window = &cells.as_chunks().0[..self.taps.len()];
        }
        let mut sums = [f32x16::splat(simd, 0.0); N];
        for (index, taps) in self.taps.iter().enumerate() {
            let taps = f32x16::load_array_ref(simd, &taps.0);
            for (sum, window) in sums.iter_mut().zip(windows) {
                *sum += f32x16::load_array_ref(simd, &window[index]) * taps;
            }
        }
        for (output, sum) in output.iter_mut().zip(sums) {
            let (low, high) = sum.split();
            let (low, high) = (low + high).split();
            let [a, b, c, d] = (low + high).to_array();
            *output = (a + c) + (b + d);
        }
    }
}
