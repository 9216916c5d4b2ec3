//! Delta-sigma modulators of orders 1 to 8.
//!
//! Orders 1 and 2 are the paper's, in fixed point. Both start at rest with feedback 0:
//!
//! ```text
//! order 1   a += x - y                  y = a > 0 ? 1 : -1
//! order 2   a += x - y;  b += a - 2y    y = b < 0 ? -1 : 1
//! ```
//!
//! The input clips at ±1 and the integrators at ±16, so an overload is soon forgotten.

use super::Chunk;
use super::loop_filter::{LoopFilter, MAX_ORDER};
use crate::random::Random;

const FRACTION_BITS: u32 = 50;
const ONE: i64 = 1 << FRACTION_BITS;
const LIMIT: i64 = 16 * ONE;
/// Orders 3 to 8 are stable only well inside full scale, so their input is scaled by this.
const HIGH_ORDER_DEPTH: f64 = 0.5;
/// The peak of full dither for orders 3 to 8. More would unsettle them.
const HIGH_ORDER_DITHER: f64 = 0.25;
/// A stable high-order loop never drives its comparator this far.
const RUNAWAY: f64 = 6.0;

/// Turns samples at the stream's clock into bits.
#[derive(Clone, Copy, Debug)]
pub struct Modulator {
    order: usize,
    clock_hz: f64,
    dither: f64,
    noise: Random,
    low: LowOrder,
    filter: LoopFilter,
    integrators: [f64; MAX_ORDER],
}

#[derive(Clone, Copy, Debug, Default)]
struct LowOrder {
    a: i64,
    b: i64,
    y: i64,
}

impl Modulator {
    /// A modulator of `order` (1..=8) at rest, which draws its dither from `noise`.
    pub fn new(order: u32, noise: Random) -> Self {
        let order = (order as usize).clamp(1, MAX_ORDER);
        let filter = if order > 2 { LoopFilter::of_order(order) } else { LoopFilter::default() };
        let (low, integrators) = Default::default();
        let mut modulator =
            Self { order, clock_hz: 0.0, dither: 0.0, noise, low, filter, integrators };
        modulator.set(1.0, 0.0);
        modulator
    }

    /// Designs the loop filters now, so that no later call on the audio thread has to.
    pub fn prepare() {
        LoopFilter::of_order(MAX_ORDER);
    }

    /// The gain that brings the decoded stream of `order` back to the input's level.
    pub fn make_up_gain(order: u32) -> f32 {
        if order > 2 { (1.0 / HIGH_ORDER_DEPTH) as f32 } else { 1.0 }
    }

    /// Sets the clock, by which high orders place their zeros, and the dither (0..=1).
    pub fn set(&mut self, clock_hz: f64, dither: f64) {
        if self.order > 2 && clock_hz != self.clock_hz {
            self.filter.tune(clock_hz);
        }
        (self.clock_hz, self.dither) = (clock_hz, dither);
    }

    /// Modulates the first `chunk.count` of `samples`, which must be finite.
    #[inline]
    pub fn run(&mut self, chunk: Chunk, samples: &[f32]) -> u64 {
        let samples = &samples[..chunk.count as usize];
        match self.order {
            1 => self.run_clipped::<1>(chunk, samples),
            2 => {
                self.run_unclipped(samples).unwrap_or_else(|| self.run_clipped::<2>(chunk, samples))
            }
            3 => self.run_high::<3>(chunk, samples),
            4 => self.run_high::<4>(chunk, samples),
            5 => self.run_high::<5>(chunk, samples),
            6 => self.run_high::<6>(chunk, samples),
            7 => self.run_high::<7>(chunk, samples),
            _ => self.run_high::<8>(chunk, samples),
        }
    }

    /// Even noise in -1..1 for one bit, times the dither. It depends on the position alone.
    #[inline(always)]
    fn dither_at(&self, position: u64) -> f64 {
        if self.dither == 0.0 {
            return 0.0;
        }
        f64::from(self.noise.word_at(position) as i32) * (self.dither / f64::from(1u32 << 31))
    }

    fn run_clipped<const ORDER: usize>(&mut self, chunk: Chunk, samples: &[f32]) -> u64 {
        let LowOrder { mut a, mut b, mut y } = self.low;
        let mut word = 0;
        for (index, &sample) in samples.iter().enumerate() {
            let dither = fixed(self.dither_at(chunk.position + index as u64));
            a = (a + fixed(clip(sample)) - y).clamp(-LIMIT, LIMIT);
            let low = if ORDER == 1 {
                (a + dither - 1) >> 63
            } else {
                b = (b + a - 2 * y).clamp(-LIMIT, LIMIT);
                (b + dither) >> 63
            };
            y = ONE - (low & (2 * ONE));
            word |= ((low + 1) as u64) << index;
        }
        self.low = LowOrder { a, b, y };
        word
    }

    /// Order 2 without the clips, which double the time from one bit to the next. It changes
    /// nothing and returns `None` if they could have acted. Watching `b` is enough for that:
    /// `a` cannot climb from 8 to 16 without taking `b` past its limit.
    #[inline]
    fn run_unclipped(&mut self, samples: &[f32]) -> Option<u64> {
        let LowOrder { a, mut b, y } = self.low;
        if self.dither != 0.0 || y == 0 || a.abs() > LIMIT / 2 {
            return None;
        }
        let mut inputs = [0; 64];
        for (input, &sample) in inputs.iter_mut().zip(samples) {
            *input = fixed(clip(sample)) - ONE;
        }
        // `a` is kept 2 too low, which is the constant part of the -2y that `b` takes with it.
        let mut a = a - 2 * ONE;
        let mut low = y >> 63;
        let (mut reach, mut lows) = (0, 0i64);
        for input in &inputs[..samples.len()] {
            a = a.wrapping_add(*input);
            b = b.wrapping_add(a).wrapping_add(low & (6 * ONE));
            a = a.wrapping_add(low & (2 * ONE));
            low = b >> 63;
            reach |= b ^ low;
            lows = lows.wrapping_add(lows).wrapping_sub(low);
        }
        (reach < LIMIT).then(|| {
            self.low = LowOrder { a: a + 2 * ONE, b, y: ONE - (low & (2 * ONE)) };
            !(lows as u64).reverse_bits() >> (64 - samples.len())
        })
    }

    fn run_high<const ORDER: usize>(&mut self, chunk: Chunk, samples: &[f32]) -> u64 {
        let LoopFilter { feedback, weights, .. } = self.filter;
        let mut sums: [f64; ORDER] = std::array::from_fn(|index| self.integrators[index]);
        let odd = ORDER % 2;
        let mut word = 0;
        for (index, &sample) in samples.iter().enumerate() {
            let input = clip(sample) * HIGH_ORDER_DEPTH;
            let dither = self.dither_at(chunk.position + index as u64) * HIGH_ORDER_DITHER;
            // The first integrator changed last, so it joins the sum last.
            let drive =
                (0..ORDER).rev().fold(input + dither, |drive, at| drive + weights[at] * sums[at]);
            let error = input - 1f64.copysign(drive);
            word |= u64::from(drive.is_sign_positive()) << index;
            for section in (0..ORDER / 2).rev() {
                let first = odd + 2 * section;
                let feed = if first == 0 { error } else { sums[first - 1] };
                sums[first + 1] += sums[first];
                sums[first] = sums[first] - feedback[section] * sums[first + 1] + feed;
            }
            if odd == 1 {
                sums[0] += error;
            }
            if drive.abs() > RUNAWAY {
                std::hint::cold_path();
                sums = [0.0; ORDER];
            }
        }
        self.integrators[..ORDER].copy_from_slice(&sums);
        word
    }
}

#[inline(always)]
fn clip(sample: f32) -> f64 {
    f64::from(sample.clamp(-1.0, 1.0))
}

/// A value in -1..=1 in fixed point. Adding 6 lines the mantissa up with it, and vectorises.
#[inline(always)]
fn fixed(value: f64) -> i64 {
    (value + 6.0).to_bits() as i64 - 6f64.to_bits() as i64
}
