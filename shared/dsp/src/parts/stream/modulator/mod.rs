//! Delta-sigma modulators of orders 1 to 8, two channels at a time.
//!
//! Each bit waits for the one before it, so a second channel costs next to nothing.

mod high;
mod loop_filter;
mod low;

#[cfg(test)]
mod tests;

use super::{Chunk, MAX_SPAN_BITS, chunks};
use crate::random::Random;
use fearless_simd::{Level, dispatch};
use high::HighOrder;
use loop_filter::{LoopFilter, MAX_ORDER};
use low::LowOrder;
use std::ops::Range;

/// Both channels' bits for each chunk of a span.
pub type SpanWords = [[u64; 2]; MAX_SPAN_BITS / 64 + 2];

/// Turns samples at the stream's clock into bits.
#[derive(Clone, Copy, Debug)]
pub struct Modulator {
    simd: Level,
    order: usize,
    dither: Dither,
    low: LowOrder,
    high: HighOrder,
}

#[derive(Clone, Copy, Debug)]
struct Dither {
    peak: f64,
    noises: [Random; 2],
}

impl Dither {
    /// Even noise for one bit. It depends on the position alone.
    #[inline(always)]
    fn at(&self, channel: usize, position: u64) -> f64 {
        f64::from(self.noises[channel].word_at(position) as i32)
            * (self.peak / f64::from(1u32 << 31))
    }
}

/// One chunk of both channels.
#[derive(Clone, Copy)]
struct Input<'a> {
    chunk: Chunk,
    samples: [&'a [f32]; 2],
    dither: &'a Dither,
}

impl Modulator {
    /// A modulator of `order` (1..=8) at rest, whose channels draw their dither from `noises`.
    pub fn new(order: u32, noises: [Random; 2]) -> Self {
        let order = (order as usize).clamp(1, MAX_ORDER);
        // The first design takes time and a lock, and low orders are also made while rendering.
        let filter = if order > 2 { LoopFilter::of_order(order) } else { LoopFilter::default() };
        let (low, high) = (LowOrder::default(), HighOrder::new(filter));
        Self {
            simd: crate::vectors::level(),
            order,
            dither: Dither { peak: 0.0, noises },
            low,
            high,
        }
    }

    /// The gain that brings the decoded stream of `order` back to the input's level.
    pub fn make_up_gain(order: u32) -> f32 {
        if order > 2 { (1.0 / high::DEPTH) as f32 } else { 1.0 }
    }

    /// Sets the clock, by which high orders place their zeros, and the dither (0..=1).
    pub fn set(&mut self, clock_hz: f64, dither: f64) {
        self.dither.peak = dither;
        if self.order > 2 {
            self.high.tune(clock_hz);
            self.dither.peak *= high::FULL_DITHER;
        }
    }

    /// Modulates one finite sample for each of a span's positions. They are clipped at ±1. Each of
    /// the positions' [`chunks`] fills one entry of `words`.
    pub fn run(&mut self, positions: Range<u64>, samples: [&[f32]; 2], words: &mut [[u64; 2]]) {
        let (first, dither, [left, right]) = (positions.start, &self.dither, samples);
        let inputs = chunks(positions).map(|chunk| {
            let (start, count) = ((chunk.position - first) as usize, chunk.count as usize);
            Input { chunk, samples: [&left[start..][..count], &right[start..][..count]], dither }
        });
        let (order, low, high) = (self.order, &mut self.low, &mut self.high);
        if order > 2 {
            return dispatch!(self.simd, simd => {
                let mut scratch = high::Scratch::default();
                for (input, words) in inputs.zip(words) {
                    *words = high.run(simd, order, input, &mut scratch);
                }
            });
        }
        dispatch!(self.simd, simd => {
            let mut scratch = low::Scratch::default();
            for (input, words) in inputs.zip(words) {
                *words = if order == 1 {
                    low.run::<_, 1>(simd, input, &mut scratch)
                } else if let Some(words) = low.run_unclipped(simd, input, &mut scratch) {
                    words
                } else {
                    low.run::<_, 2>(simd, input, &mut scratch)
                };
            }
        });
    }
}

#[inline(always)]
fn clip(sample: f32) -> f64 {
    f64::from(sample.clamp(-1.0, 1.0))
}
