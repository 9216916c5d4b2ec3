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
use fearless_simd::{Level, dispatch, f32x4, f32x8, f32x16, prelude::*};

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
    borders: [f32; MAX_SPAN_CELLS + 4 * LANES + 1],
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
            match span.most_bits_per_cell() {
                ..=4 => self.fill_samples::<_, f32x4<_>>(simd, span),
                5..=8 => self.fill_samples::<_, f32x8<_>>(simd, span),
                _ => self.fill_samples::<_, f32x16<_>>(simd, span),
            }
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
        let (taps_per_phase, passed) = (2 * self.reach_frames, self.reach_frames - 1);
        if self.cells_per_frame == 4 {
            // At the usual rates the four phases are woven together as vectors.
            for first in (0..frames).step_by(LANES) {
                let [second, third, fourth] = filter(simd, &self.input[first..], &self.phases);
                let whole = f32x16::from_slice(simd, &self.input[first + passed..][..LANES]);
                let (even, odd) = (whole.interleave(third), second.interleave(fourth));
                let (early, late) = (even.0.interleave(odd.0), even.1.interleave(odd.1));
                let rows = self.borders[4 * first..][..4 * LANES].as_chunks_mut().0;
                for (row, cells) in rows.iter_mut().zip([early.0, early.1, late.0, late.1]) {
                    cells.store_array(row);
                }
            }
            self.borders[4 * frames] = self.input[frames + passed];
            return;
        }
        for frame in 0..=frames {
            self.borders[frame * self.cells_per_frame] = self.input[frame + passed];
        }
        for (trio, taps) in self.phases.chunks_exact(taps_per_phase).enumerate() {
            for first in (0..frames).step_by(LANES) {
                let sums = filter(simd, &self.input[first..], taps);
                for (phase, sums) in (3 * trio + 1..self.cells_per_frame).zip(sums) {
                    for (frame, sum) in (first..frames).zip(sums.to_array()) {
                        self.borders[frame * self.cells_per_frame + phase] = sum;
                    }
                }
            }
        }
    }

    /// Draws each cell's line in vectors of the kind `V`.
    #[inline(always)]
    fn fill_samples<S: Simd, V: SimdBase<S, Element = f32>>(&mut self, simd: S, span: &Span) {
        let (spacing, wait_scale) = (span.bit_spacing() as f32, span.wait_scale());
        let numbers = V::from_slice(simd, &float(lanes(simd)).to_array()[..V::LEN]);
        let (most_bits, samples) = (span.most_bits_per_cell() as usize, &mut *self.samples);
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
            let cells = places.iter().zip(starts).zip(steps);
            if most_bits <= V::LEN && span.cells() - first >= LANES {
                for ((&place, &start), &step) in cells {
                    (numbers * step + start)
                        .store_slice(&mut samples[place as usize..place as usize + V::LEN]);
                }
            } else {
                for ((&place, &start), &step) in cells.take(span.cells() - first) {
                    let mut numbers = numbers;
                    let length = most_bits.next_multiple_of(V::LEN);
                    for samples in samples[place as usize..][..length].chunks_exact_mut(V::LEN) {
                        (numbers * step + start).store_slice(samples);
                        numbers += V::LEN as f32;
                    }
                }
            }
        }
    }
}

/// Three phases of sixteen frames, which share their loads.
#[inline(always)]
fn filter<S: Simd>(simd: S, input: &[f32], taps: &[[f32; 3]]) -> [f32x16<S>; 3] {
    let mut sums = [f32x16::splat(simd, 0.0); 3];
    for (window, taps) in input[..taps.len() + LANES - 1].array_windows().zip(taps) {
        let window = f32x16::load_array_ref(simd, window);
        sums = [sums[0] + window * taps[0], sums[1] + window * taps[1], sums[2] + window * taps[2]];
    }
    sums
}
