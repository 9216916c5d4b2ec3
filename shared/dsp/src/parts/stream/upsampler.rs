//! Takes audio from the host's rate to a stream's clock.
//!
//! A windowed sinc reaches the grid of cells, and straight lines reach each bit from there. It
//! passes through the host's samples, so a clock at the host's rate meets them exactly. Nothing is
//! filtered out for a slow clock: that aliasing is the sound of a crusher.

use super::clock::MAX_SPAN_CELLS;
use super::group::{Group, LANES, float, lanes};
use super::{Grid, MAX_SPAN_BITS, Span};
use crate::MAX_SPAN_FRAMES;
use crate::math::{kaiser, sinc};
use fearless_simd::{Level, dispatch, f32x16, prelude::*};

const MOST_REACH_FRAMES: usize = 24;
const MOST_REACH_S: f64 = 0.002;
/// Images need little rejection here, since the decoder removes them.
const REJECTION_DB: f64 = 72.0;

/// One channel's way up to the clock.
#[derive(Clone, Debug)]
pub struct Upsampler {
    simd: Level,
    reach_frames: usize,
    cells_per_frame: usize,
    /// The taps for each cell of a frame but the first, which needs none, in threes.
    phases: Box<[[f32; 3]]>,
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
        let mut phases = vec![[0.0; 3]; (grid.cells_per_frame - 1).div_ceil(3) * 2 * reach_frames];
        for phase in 1..grid.cells_per_frame {
            let centre = reach - 1.0 + phase as f64 / grid.cells_per_frame as f64;
            let tap = |index: usize| {
                let distance = index as f64 - centre;
                sinc(distance) * kaiser(distance / reach, REJECTION_DB)
            };
            let sum: f64 = (0..2 * reach_frames).map(tap).sum();
            for index in 0..2 * reach_frames {
                phases[(phase - 1) / 3 * 2 * reach_frames + index][(phase - 1) % 3] =
                    (tap(index) / sum) as f32;
            }
        }
        Self {
            simd: crate::vectors::level(),
            reach_frames,
            cells_per_frame: grid.cells_per_frame,
            phases: phases.into(),
            input: [0.0; _],
            borders: [0.0; _],
            samples: vec![0.0; MAX_SPAN_BITS + 2 * LANES].into(),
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
        let taps_per_phase = 2 * self.reach_frames;
        // Three phases at a time share their loads. That is all of them at the usual rates.
        for (trio, taps) in self.phases.chunks_exact(taps_per_phase).enumerate() {
            for first in (0..frames).step_by(LANES) {
                let mut sums = [f32x16::splat(simd, 0.0); 3];
                for (window, taps) in self.input[first..].windows(LANES).zip(taps) {
                    let window = f32x16::from_slice(simd, window);
                    sums = [
                        sums[0] + window * taps[0],
                        sums[1] + window * taps[1],
                        sums[2] + window * taps[2],
                    ];
                }
                let cells =
                    &mut self.borders[first * self.cells_per_frame..frames * self.cells_per_frame];
                for (phase, sums) in (3 * trio + 1..self.cells_per_frame).zip(sums) {
                    for (cells, sum) in
                        cells.chunks_exact_mut(self.cells_per_frame).zip(sums.to_array())
                    {
                        cells[phase] = sum;
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn fill_samples<S: Simd>(&mut self, simd: S, span: &Span) {
        let (spacing, wait_scale) = (span.bit_spacing() as f32, span.wait_scale());
        let (numbers, most_bits) = (float(lanes(simd)), span.most_bits_per_cell() as usize);
        let origin = span.positions().start.wrapping_sub(1);
        for first in (0..span.cells()).step_by(LANES) {
            let group = Group::new(simd, span, first);
            let openings = f32x16::from_slice(simd, &self.borders[first..][..LANES]);
            let rises = f32x16::from_slice(simd, &self.borders[first + 1..][..LANES]) - openings;
            let starts = (openings + rises * (group.waits * wait_scale)).to_array();
            let steps = (rises * spacing).to_array();
            let places = (group.openings + group.origin.wrapping_sub(origin) as u32).to_array();
            // Reading them back from memory is much quicker than picking them out of vectors.
            let (starts, steps, places) = std::hint::black_box((&starts, &steps, &places));
            // Whole vectors run past a cell's end, and the next cell overwrites the excess.
            let cells = places.iter().zip(starts).zip(steps).take(span.cells() - first);
            if most_bits <= LANES {
                for ((&place, &start), &step) in cells {
                    (numbers * step + start)
                        .store_slice(&mut self.samples[place as usize..][..LANES]);
                }
            } else {
                for ((&place, &start), &step) in cells {
                    for done in (0..most_bits).step_by(LANES) {
                        let samples = &mut self.samples[place as usize + done..][..LANES];
                        ((numbers + done as f32) * step + start).store_slice(samples);
                    }
                }
            }
        }
    }
}
