//! Takes audio from the host's rate to a stream's clock.
//!
//! A windowed sinc reaches the grid of cells, and straight lines reach each bit from there. It
//! passes through the host's samples, so a clock at the host's rate meets them exactly. Nothing is
//! filtered out for a slow clock: that aliasing is the sound of a crusher.

use super::clock::MAX_SPAN_CELLS;
use super::{Grid, MAX_SPAN_BITS, Span};
use crate::MAX_SPAN_FRAMES;
use crate::math::{kaiser, sinc};
use fearless_simd::{Level, dispatch, f32x16, prelude::*};

const MOST_REACH_FRAMES: usize = 24;
const MOST_REACH_S: f64 = 0.002;
/// Images need little rejection here, since the decoder removes them.
const REJECTION_DB: f64 = 72.0;
const LANES: usize = 16;

/// One channel's way up to the clock.
#[derive(Clone, Debug)]
pub struct Upsampler {
    simd: Level,
    reach_frames: usize,
    cells_per_frame: usize,
    /// The taps for each cell of a frame but the first, which needs none.
    phases: Box<[f32]>,
    input: [f32; 2 * MOST_REACH_FRAMES + MAX_SPAN_FRAMES + LANES],
    /// The signal at the borders of the last span's cells.
    borders: [f32; MAX_SPAN_CELLS + 1],
    samples: Box<[f32]>,
}

impl Upsampler {
    /// An upsampler with a silent past.
    pub fn new(grid: Grid) -> Self {
        let reach_frames = ((grid.rate_hz * MOST_REACH_S) as usize).clamp(1, MOST_REACH_FRAMES);
        let reach = reach_frames as f64;
        let mut phases = Vec::new();
        for phase in 1..grid.cells_per_frame {
            let centre = reach - 1.0 + phase as f64 / grid.cells_per_frame as f64;
            let tap = |index: usize| {
                let distance = index as f64 - centre;
                sinc(distance) * kaiser(distance / reach, REJECTION_DB)
            };
            let sum: f64 = (0..2 * reach_frames).map(tap).sum();
            phases.extend((0..2 * reach_frames).map(|index| (tap(index) / sum) as f32));
        }
        Self {
            simd: Level::new(),
            reach_frames,
            cells_per_frame: grid.cells_per_frame,
            phases: phases.into(),
            input: [0.0; _],
            borders: [0.0; _],
            samples: vec![0.0; MAX_SPAN_BITS + LANES].into(),
        }
    }

    /// How late the signal comes out.
    pub fn latency_frames(&self) -> usize {
        self.reach_frames
    }

    /// Forgets the past.
    pub fn clear(&mut self) {
        self.input.fill(0.0);
    }

    /// Takes in frames whose bits nobody needs.
    pub fn skip(&mut self, input: &[f32]) {
        self.append(input);
        self.retire(input.len());
    }

    /// Takes in the span's frames and returns one sample for each bit that begins in it.
    pub fn run(&mut self, input: &[f32], span: &Span) -> &[f32] {
        self.append(input);
        dispatch!(self.simd, simd => {
            self.fill_borders(simd, input.len());
            self.fill_samples(simd, span);
        });
        self.retire(input.len());
        let positions = span.positions();
        &self.samples[..(positions.end - positions.start) as usize]
    }

    fn past_frames(&self) -> usize {
        2 * self.reach_frames - 1
    }

    fn append(&mut self, input: &[f32]) {
        let past = self.past_frames();
        self.input[past..][..input.len()].copy_from_slice(input);
    }

    fn retire(&mut self, frames: usize) {
        let past = self.past_frames();
        self.input.copy_within(frames..frames + past, 0);
    }

    #[inline(always)]
    fn fill_borders<S: Simd>(&mut self, simd: S, frames: usize) {
        for frame in 0..=frames {
            self.borders[frame * self.cells_per_frame] = self.input[frame + self.reach_frames - 1];
        }
        for (phase, taps) in self.phases.chunks_exact(2 * self.reach_frames).enumerate() {
            for first in (0..frames).step_by(LANES) {
                let mut sums = f32x16::splat(simd, 0.0);
                for (window, &tap) in self.input[first..].windows(LANES).zip(taps) {
                    sums += f32x16::from_slice(simd, window) * tap;
                }
                for (frame, &sum) in (first..frames).zip(sums.as_slice()) {
                    self.borders[frame * self.cells_per_frame + phase + 1] = sum;
                }
            }
        }
    }

    #[inline(always)]
    fn fill_samples<S: Simd>(&mut self, simd: S, span: &Span) {
        let (spacing, wait_scale) = (span.bit_spacing() as f32, span.wait_scale());
        let lanes = f32x16::from_fn(simd, |lane| lane as f32) * spacing;
        let vectors = (span.most_bits_per_cell() as usize).div_ceil(LANES);
        let origin = span.positions().start;
        for (index, ends) in self.borders[..=span.cells()].windows(2).enumerate() {
            let cell = span.cell(index);
            let mut times = lanes + cell.wait as f32 * wait_scale;
            // Whole vectors run past the cell's end, and the next cell overwrites the excess.
            let samples = self.samples[(cell.first - origin) as usize..].chunks_exact_mut(LANES);
            for samples in samples.take(vectors) {
                (times * (ends[1] - ends[0]) + ends[0]).store_slice(samples);
                times += spacing * LANES as f32;
            }
        }
    }
}
