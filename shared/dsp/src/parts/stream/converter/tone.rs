//! The decoder's movable low-pass. It runs at the cell rate, so that its curve is the same at
//! every host rate.
//!
//! It is two state-variable filters in a row, which would have to wait for each cell's result. So
//! they take a *stride* of up to four cells at once, as a weighted sum of memories and inputs.
//!
//! Through silence they go cell by cell. The guard lets go of DC once their ringing has underflowed
//! to zero, so a saved sound depends on just how that comes about.

use crate::filter::{Svf, SvfTuning};
use crate::math::{frames_from_seconds, pow, tan};
use crate::ramp::Ramp;
use crate::stream::Grid;
use fearless_simd::{Level, dispatch, f32x4, prelude::*};
use std::f64::consts::PI;

/// The setting at which the tone filter is out of the way.
pub const TOP_TONE_HZ: f64 = 20_000.0;
pub(super) const BUTTERWORTH_QUALITIES: [f64; 2] = [0.541_196_100_146_197, 1.306_562_964_876_377];
const HIGHEST_CORNER_HZ: f64 = 70_000.0;
/// The filter falls by 146 dB in so many periods of its corner.
const RINGING_PERIODS: f64 = 7.0;
const FADE_S: f64 = 0.005;
const MEMORIES: usize = 4;
const MOST_STRIDE_CELLS: usize = 4;

/// What one memory or one input adds to a stride.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
struct Weights {
    /// To the change of each memory. A low corner would lose its digits in their new values.
    changes: [f32; MEMORIES],
    outputs: [f32; MOST_STRIDE_CELLS],
}

#[derive(Clone, Debug)]
pub(super) struct ToneFilter {
    rate_hz: f64,
    /// Never more than a frame, so that it does not matter where spans end.
    stride_cells: usize,
    tone_hz: f64,
    tunings: [SvfTuning; 2],
    /// Those of the memories, then those of the inputs.
    weights: [Weights; MEMORIES + MOST_STRIDE_CELLS],
    pub memories: [f32; MEMORIES],
    share: Ramp,
}

impl ToneFilter {
    pub fn new(grid: Grid) -> Self {
        Self {
            rate_hz: grid.cell_rate_hz(),
            stride_cells: grid.cells_per_frame.min(MOST_STRIDE_CELLS),
            tone_hz: TOP_TONE_HZ,
            tunings: Default::default(),
            weights: Default::default(),
            memories: [0.0; _],
            share: Ramp::at(0.0),
        }
    }

    pub fn set(&mut self, tone_hz: f64) {
        if std::mem::replace(&mut self.tone_hz, tone_hz) == tone_hz {
            return;
        }
        if !self.is_on() {
            self.memories = [0.0; _];
        }
        // Near the top the corner runs off upwards, so the knob arrives at "flat" without a step.
        let room = (1.0 - pow(tone_hz / TOP_TONE_HZ, 16.0)).max(0.0);
        let corner_hz = (tone_hz / room.sqrt().sqrt()).min(HIGHEST_CORNER_HZ);
        self.tunings =
            BUTTERWORTH_QUALITIES.map(|quality| SvfTuning::new(corner_hz, quality, self.rate_hz));
        self.weigh(tan(PI * corner_hz / self.rate_hz));
        self.share.aim(f32::from(room > 0.0), frames_from_seconds(FADE_S, self.rate_hz));
    }

    /// Takes a stride with each memory and each input set to 1 by itself, all side by side.
    fn weigh(&mut self, warped_corner: f64) {
        let alone = |source: usize| -> [f64; MEMORIES + MOST_STRIDE_CELLS] {
            std::array::from_fn(|lane| f64::from(lane == source))
        };
        let scales = BUTTERWORTH_QUALITIES
            .map(|quality| 1.0 / (1.0 + warped_corner * (warped_corner + 1.0 / quality)));
        let mut memories: [_; MEMORIES] = std::array::from_fn(alone);
        for cell in 0..self.stride_cells {
            let mut signals = alone(MEMORIES + cell);
            for ([bands, lows], scale) in memories.as_chunks_mut().0.iter_mut().zip(scales) {
                for (lane, signal) in signals.iter_mut().enumerate() {
                    let band = (bands[lane] + warped_corner * (*signal - lows[lane])) * scale;
                    *signal = lows[lane] + warped_corner * band;
                    (bands[lane], lows[lane]) =
                        (2.0 * band - bands[lane], 2.0 * *signal - lows[lane]);
                }
            }
            for (weights, signal) in self.weights.iter_mut().zip(signals) {
                weights.outputs[cell] = signal as f32;
            }
        }
        for (lane, weights) in self.weights.iter_mut().enumerate() {
            weights.changes =
                std::array::from_fn(|memory| (memories[memory][lane] - alone(memory)[lane]) as f32);
        }
    }

    /// How long it can go on after its input has ended.
    pub fn ringing_s(&self) -> f64 {
        if self.is_on() { RINGING_PERIODS / self.tone_hz } else { 0.0 }
    }

    /// Lets so many cells of silence pass, once it has stopped ringing.
    pub fn rest(&mut self, cells: usize) {
        self.memories = [0.0; _];
        self.share.skip(cells);
    }

    fn is_on(&self) -> bool {
        !self.share.rests_at(0.0)
    }

    /// Takes on another's corner and fade, and is empty.
    pub fn clear_like(&mut self, other: &Self) {
        *self = Self { memories: [0.0; _], ..*other };
    }

    pub fn clear(&mut self) {
        self.memories = [0.0; _];
        self.share.settle();
    }

    pub fn run(&mut self, simd: Level, cells: &mut [f32]) {
        if self.is_on() {
            dispatch!(simd, simd => match self.stride_cells {
                1 => self.run_strides::<_, 1>(simd, cells),
                2 => self.run_strides::<_, 2>(simd, cells),
                _ => self.run_strides::<_, MOST_STRIDE_CELLS>(simd, cells),
            });
        }
    }

    #[inline(always)]
    fn run_strides<S: Simd, const CELLS: usize>(&mut self, simd: S, cells: &mut [f32]) {
        let (of_memories, of_inputs) = self.weights.split_at(MEMORIES);
        let (mut memories, mut share) = (f32x4::load_array(simd, self.memories), self.share);
        for stride in cells.as_chunks_mut::<CELLS>().0 {
            let outputs = if stride.iter().all(|&cell| cell == 0.0) {
                let (later_memories, outputs) = self.ring_on(memories.to_array());
                memories = f32x4::load_array(simd, later_memories);
                outputs
            } else {
                let [fed_changes, fed_outputs] = weighted_sums(simd, of_inputs, *stride);
                let [changes, outputs] = weighted_sums(simd, of_memories, memories.to_array());
                memories += fed_changes + changes;
                (fed_outputs + outputs).to_array()
            };
            if share.rests_at(1.0) {
                stride.copy_from_slice(&outputs[..CELLS]);
            } else {
                for (cell, filtered) in stride.iter_mut().zip(outputs) {
                    let share = share.advance();
                    *cell = filtered * share + *cell * (1.0 - share);
                }
            }
        }
        (self.memories, self.share) = (memories.to_array(), share);
    }

    /// The memories after a silent stride, and its outputs.
    #[inline(always)]
    fn ring_on(
        &self,
        [a, b, c, d]: [f32; MEMORIES],
    ) -> ([f32; MEMORIES], [f32; MOST_STRIDE_CELLS]) {
        let (mut first, mut second) = (Svf::remembering([a, b]), Svf::remembering([c, d]));
        let mut outputs = [0.0; MOST_STRIDE_CELLS];
        for output in outputs.iter_mut().take(self.stride_cells) {
            *output = second.step(&self.tunings[1], first.step(&self.tunings[0], 0.0).low).low;
        }
        let ([a, b], [c, d]) = (first.memories(), second.memories());
        ([a, b, c, d], outputs)
    }
}

/// What so many sources add to the changes, and to the outputs. They are added in pairs, which
/// shortens the wait for the next stride.
#[inline(always)]
fn weighted_sums<S: Simd, const N: usize>(
    simd: S,
    weights: &[Weights],
    sources: [f32; N],
) -> [f32x4<S>; 2] {
    let mut terms = [[f32x4::splat(simd, 0.0); 2]; N];
    for ((term, weights), source) in terms.iter_mut().zip(&weights[..N]).zip(sources) {
        *term = [
            f32x4::load_array_ref(simd, &weights.changes) * source,
            f32x4::load_array_ref(simd, &weights.outputs) * source,
        ];
    }
    for round in 1..=N.ilog2() {
        let reach = N >> round;
        for index in 0..reach {
            let (near, far) = (terms[index], terms[index + reach]);
            terms[index] = [near[0] + far[0], near[1] + far[1]];
        }
    }
    terms[0]
}
