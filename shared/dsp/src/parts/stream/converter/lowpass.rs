//! The linear-phase filter from the grid of cells down to the host's rate. It is designed at the rate
//! of the cells, and may be run at half that, after a [`Halver`].

use super::halver::Halver;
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
/// Low rates have less. Their filters end too abruptly to be matched at half the rate.
const HALVED_FROM_DB: f64 = 115.0;
const DESIGN_POINTS: usize = 256;
const LANES: usize = 8;
const BATCH: usize = 4;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Taps([f32; LANES]);

#[derive(Clone, Debug)]
pub(super) struct Lowpass {
    latency_frames: usize,
    halver: Option<Halver>,
    /// How many values reach the taps in each frame.
    values_per_frame: usize,
    /// Oldest first, with zeros in front up to a whole number of vectors.
    /// Clones share them.
    taps: Arc<[Taps]>,
    past: Box<[f32]>,
    end: usize,
}

impl Lowpass {
    /// The pass band rises to undo a droop of `sinc^droop_order` at the cell rate.
    pub fn new(grid: Grid, droop_order: usize, may_halve: bool) -> Self {
        let (mut shape, rejection_db) = design(grid, droop_order);
        let halves = may_halve && grid.cells_per_frame > 1 && rejection_db >= HALVED_FROM_DB;
        let halver = halves.then(Halver::new);
        if let Some(halver) = &halver {
            shape = halver.fit(&shape);
        }
        let sum: f64 = shape.iter().sum();
        let mut taps = vec![0.0; shape.len().next_multiple_of(LANES) - shape.len()];
        taps.extend(shape.iter().map(|tap| (tap / sum) as f32));
        Self {
            latency_frames: latency_frames(grid),
            values_per_frame: grid.cells_per_frame >> u32::from(halves),
            halver,
            past: vec![0.0; taps.len() + 2 * MAX_SPAN_CELLS].into(),
            end: taps.len(),
            taps: taps.as_chunks().0.iter().copied().map(Taps).collect(),
        }
    }

    pub fn latency_frames(&self) -> usize {
        self.latency_frames
    }

    pub fn clear(&mut self) {
        self.past.fill(0.0);
        self.halver.iter_mut().for_each(Halver::clear);
    }

    pub fn run(&mut self, simd: Level, cells: &[f32], output: &mut [f32]) {
        let count = output.len() * self.values_per_frame;
        if self.end + count + LANES > self.past.len() {
            let length = self.taps.len() * LANES;
            self.past.copy_within(self.end - length..self.end, 0);
            self.end = length;
        }
        // Frames whose windows lie whole vectors apart share all their loads.
        let stride = LANES / self.values_per_frame;
        let batched = if stride == 0 { 0 } else { output.len() - output.len() % (BATCH * stride) };
        dispatch!(simd, simd => {
            match &mut self.halver {
                Some(halver) => halver.run(simd, cells, &mut self.past[self.end..]),
                None => self.past[self.end..][..count].copy_from_slice(cells),
            }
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
        self.end += count;
    }

    /// One of the new frames, and those whose windows lie one, two and more vectors later.
    #[inline(always)]
    fn filter<S: Simd, const N: usize>(&self, simd: S, frame: usize) -> [f32; N] {
        let start = self.end + (frame + 1) * self.values_per_frame - self.taps.len() * LANES;
        let values = self.past[start..].as_chunks().0;
        let mut sums = [f32x8::splat(simd, 0.0); N];
        // The large taps in the middle go last, so that the small ones keep their digits.
        let (early, late) = self.taps.split_at(self.taps.len() * 9 / 16);
        add_products(simd, late, &values[early.len()..], &mut sums);
        add_products(simd, early, values, &mut sums);
        let mut totals = [0.0; N];
        for (total, sum) in totals.iter_mut().zip(sums) {
            let (low, high) = sum.split();
            let [a, b, c, d] = (low + high).to_array();
            *total = (a + c) + (b + d);
        }
        totals
    }
}

/// Adds to each sum the products of the taps and the values, which move on a vector for each.
#[inline(always)]
fn add_products<S: Simd, const N: usize>(
    simd: S,
    taps: &[Taps],
    values: &[[f32; LANES]],
    sums: &mut [f32x8<S>; N],
) {
    let (opening, rest) = values.split_at(N - 1);
    let mut windows = *sums;
    for (window, values) in windows[1..].iter_mut().zip(opening) {
        *window = f32x8::load_array_ref(simd, values);
    }
    for (taps, values) in taps.iter().zip(rest) {
        let (taps, newest) =
            (f32x8::load_array_ref(simd, &taps.0), f32x8::load_array_ref(simd, values));
        for index in 0..N {
            windows[index] = if index + 1 < N { windows[index + 1] } else { newest };
            sums[index] += windows[index] * taps;
        }
    }
}

fn latency_frames(grid: Grid) -> usize {
    (grid.rate_hz * LATENCY_S) as usize
}

/// The filter at the rate of the cells, at no particular gain, and how much it stops.
pub(super) fn design(grid: Grid, droop_order: usize) -> (Vec<f64>, f64) {
    let reach = ((latency_frames(grid) + 1) * grid.cells_per_frame - 1) as f64 - DELAY_CELLS;
    let edge = BandEdge::at_rate(grid.rate_hz);
    let rejection_db = edge.rejection_db(reach, grid.cell_rate_hz());
    let cutoff = edge.cutoff_hz() / grid.cell_rate_hz();
    // The middle lies between two taps. This is the half after it.
    let mut half = vec![0.0; reach.ceil() as usize];
    for point in 0..DESIGN_POINTS {
        let frequency = cutoff * (point as f64 + 0.5) / DESIGN_POINTS as f64;
        // Each value of a cosine follows from the two before it.
        let first = pow(sinc(frequency), -(droop_order as f64)) * cos(TAU * frequency / 2.0);
        let (turn, mut last, mut value) = (2.0 * cos(TAU * frequency), first, first);
        for tap in &mut half {
            *tap += value;
            (last, value) = (value, turn * value - last);
        }
    }
    for (index, tap) in half.iter_mut().enumerate() {
        *tap *= kaiser((index as f64 + 0.5) / reach, rejection_db);
    }
    (half.iter().rev().chain(&half).copied().collect(), rejection_db)
}
