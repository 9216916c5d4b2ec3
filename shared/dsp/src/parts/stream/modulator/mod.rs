//! Delta-sigma modulators of orders 1 to 8, two channels at a time.
//!
//! Each bit waits for the one before it, so a second channel costs next to nothing.

mod dither;
mod high;
mod loop_filter;
mod low;
mod relay;

#[cfg(test)]
mod tests;

use super::{Chunk, MAX_SPAN_BITS, chunks};
use crate::random::Random;
use dither::Dither;
use fearless_simd::{Level, dispatch, f64x2, f64x4};
use high::{Bank, HighOrder};
use loop_filter::{LoopFilter, MAX_ORDER};
use low::LowOrder;
use std::ops::Range;

pub use relay::Relay;

/// Above this clock, order 2 without dither runs as a [`Relay`], whose samples are coarser.
const RELAY_CLOCK_HZ: f64 = 1_000_000.0;
/// Above this one, dither takes fewer random bits. Neither changes the spectrum of the noise.
const THRIFTY_CLOCK_HZ: f64 = 6_144_000.0;

/// Both channels' bits for each chunk of a span.
pub type SpanWords = [[u64; 2]; MAX_SPAN_BITS / 64 + 2];

/// Turns samples at the stream's clock into bits.
#[derive(Clone, Copy, Debug)]
pub struct Modulator {
    simd: Level,
    order: usize,
    is_relay: bool,
    dither: Dither,
    low: LowOrder,
    high: HighOrder,
}

/// One chunk of both channels.
#[derive(Clone, Copy)]
struct Input<'a> {
    chunk: Chunk,
    samples: [&'a [f32]; 2],
    dither: &'a Dither,
}

impl<'a> Input<'a> {
    /// Cuts a chunk from the samples of the span that begins at the position `first`.
    #[inline(always)]
    fn new(chunk: Chunk, first: u64, [left, right]: [&'a [f32]; 2], dither: &'a Dither) -> Self {
        let (start, count) = ((chunk.position - first) as usize, chunk.count as usize);
        Self { chunk, samples: [&left[start..][..count], &right[start..][..count]], dither }
    }
}

/// A modulator, with the samples and the words that [`Modulator::run`] takes.
pub struct Modulation<'a> {
    pub modulator: &'a mut Modulator,
    pub samples: [&'a [f32]; 2],
    pub words: &'a mut [[u64; 2]],
}

impl Modulation<'_> {
    /// Runs it in the quickest way for its clock.
    pub fn run(self, positions: Range<u64>, relay: &mut Relay) {
        let Self { modulator, samples, words } = self;
        match modulator.is_relay {
            true => relay.run(modulator.simd, &mut modulator.low.0, positions, samples, words),
            false => modulator.run(positions, samples, words),
        }
    }

    /// Runs both. Two of one high order share their vectors, and take little longer than one.
    pub fn run_beside(self, other: Modulation, positions: Range<u64>, relay: &mut Relay) {
        let (one, two) = (&mut *self.modulator, &mut *other.modulator);
        if one.order <= 2 || one.order != two.order || !one.high.is_tuned_like(&two.high) {
            self.run(positions.clone(), relay);
            return other.run(positions, relay);
        }
        let (first, mut bank) = (positions.start, Bank::new([&one.high, &two.high]));
        dispatch!(one.simd, simd => {
            for (at, chunk) in chunks(positions).enumerate() {
                let inputs = [
                    Input::new(chunk, first, self.samples, &one.dither),
                    Input::new(chunk, first, other.samples, &two.dither),
                ];
                [self.words[at], other.words[at]] = bank.run::<_, f64x4<_>>(simd, one.order, &inputs);
            }
        });
        one.high.integrators = bank.integrators_of(0);
        two.high.integrators = bank.integrators_of(1);
    }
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
            is_relay: false,
            dither: Dither { peak: 0.0, is_thrifty: false, noises },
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
        self.is_relay = self.order == 2 && dither == 0.0 && clock_hz > RELAY_CLOCK_HZ;
        self.dither.is_thrifty = clock_hz > THRIFTY_CLOCK_HZ;
        if self.order > 2 {
            self.high.tune(clock_hz);
            self.dither.peak *= high::FULL_DITHER;
        }
    }

    /// Modulates one finite sample for each of a span's positions. They are clipped at ±1. Each of
    /// the positions' [`chunks`] fills one entry of `words`.
    pub fn run(&mut self, positions: Range<u64>, samples: [&[f32]; 2], words: &mut [[u64; 2]]) {
        let (first, order, dither) = (positions.start, self.order, &self.dither);
        let inputs = chunks(positions).map(|chunk| Input::new(chunk, first, samples, dither));
        if order > 2 {
            let mut bank = Bank::new([&self.high]);
            dispatch!(self.simd, simd => {
                for (input, words) in inputs.zip(words) {
                    [*words] = bank.run::<_, f64x2<_>>(simd, order, &[input]);
                }
            });
            self.high.integrators = bank.integrators_of(0);
        } else {
            let mut rows = low::Rows::default();
            dispatch!(self.simd, _ => {
                for (input, words) in inputs.zip(words) {
                    *words = self.low.run(order, input, &mut rows);
                }
            });
        }
    }
}

#[inline(always)]
fn clip(sample: f32) -> f64 {
    f64::from(sample.clamp(-1.0, 1.0))
}
