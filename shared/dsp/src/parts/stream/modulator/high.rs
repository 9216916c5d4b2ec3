//! Orders 3 to 8: a chain of resonators, with the input also fed forward to the comparator so that
//! its response is flat. Each channel has a lane of a vector.

use super::loop_filter::{LoopFilter, MAX_ORDER};
use super::{Input, clip};
use fearless_simd::prelude::*;

/// These orders are stable only well inside full scale, so their input is scaled by this.
pub(super) const DEPTH: f64 = 0.5;
/// The peak of full dither. More would unsettle them.
pub(super) const FULL_DITHER: f64 = 0.25;
/// A stable loop never drives its comparator this far. One that does starts again from rest.
const RUNAWAY: f64 = 6.0;
const SIGN: u64 = 1 << 63;

#[derive(Clone, Copy, Debug)]
pub(super) struct HighOrder {
    filter: LoopFilter,
    clock_hz: f64,
    pub integrators: [[f64; 2]; MAX_ORDER],
}

impl HighOrder {
    pub fn new(filter: LoopFilter) -> Self {
        Self { filter, clock_hz: 0.0, integrators: Default::default() }
    }

    pub fn tune(&mut self, clock_hz: f64) {
        if self.clock_hz != clock_hz {
            self.filter.tune(clock_hz);
            self.clock_hz = clock_hz;
        }
    }

    pub fn is_tuned_like(&self, other: &Self) -> bool {
        self.clock_hz == other.clock_hz
    }
}

/// So many stereo modulators with one loop filter, side by side for a span.
#[repr(C, align(64))]
pub(super) struct Bank<const PAIRS: usize> {
    /// What need not wait for the bit before is done on whole rows, ahead of the loop.
    samples: [[[f64; 64]; 2]; PAIRS],
    /// The samples with their dither.
    drives: [[[f64; 64]; 2]; PAIRS],
    integrators: [[[f64; 2]; PAIRS]; MAX_ORDER],
    filter: LoopFilter,
}

impl<const PAIRS: usize> Bank<PAIRS> {
    #[inline(always)]
    pub fn new(members: [&HighOrder; PAIRS]) -> Self {
        Self {
            samples: [[[0.0; _]; _]; _],
            drives: [[[0.0; _]; _]; _],
            integrators: std::array::from_fn(|at| members.map(|member| member.integrators[at])),
            filter: members[0].filter,
        }
    }

    pub fn integrators_of(&self, member: usize) -> [[f64; 2]; MAX_ORDER] {
        self.integrators.map(|lanes| lanes[member])
    }

    /// Each member's bits for one chunk. `V` has a lane for every channel.
    #[inline(always)]
    pub fn run<S: Simd, V: SimdFloat<S, Element = f64>>(
        &mut self,
        simd: S,
        order: usize,
        inputs: &[Input; PAIRS],
    ) -> [[u64; 2]; PAIRS] {
        let count = inputs[0].chunk.count as usize;
        self.fill(inputs);
        let lows = match order {
            3 => self.run_order::<S, V, 3>(simd, count),
            4 => self.run_order::<S, V, 4>(simd, count),
            5 => self.run_order::<S, V, 5>(simd, count),
            6 => self.run_order::<S, V, 6>(simd, count),
            7 => self.run_order::<S, V, 7>(simd, count),
            _ => self.run_order::<S, V, 8>(simd, count),
        };
        let mut words = [[0; 2]; PAIRS];
        (!lows >> (64 - count) as u32).store_slice(words.as_flattened_mut());
        words
    }

    #[inline(always)]
    fn fill(&mut self, inputs: &[Input; PAIRS]) {
        for (pair, input) in inputs.iter().enumerate() {
            for side in 0..2 {
                let (samples, drives) =
                    (&mut self.samples[pair][side], &mut self.drives[pair][side]);
                for (to, &sample) in samples.iter_mut().zip(input.samples[side]) {
                    *to = clip(sample) * DEPTH;
                }
                *drives = *samples;
                if input.dither.peak != 0.0 {
                    input.dither.join(side, input.chunk, drives, |drive, noise| *drive += noise);
                }
            }
        }
    }

    /// Marks the zeros among the next `count` bits, with the latest highest.
    #[inline(always)]
    fn run_order<S: Simd, V: SimdFloat<S, Element = f64>, const ORDER: usize>(
        &mut self,
        simd: S,
        count: usize,
    ) -> V::Bits {
        let LoopFilter { feedback, weights, .. } = self.filter;
        let (zero, one) = (V::splat(simd, 0.0), V::splat(simd, 1.0));
        let mut sums = [zero; ORDER];
        for (sum, stored) in sums.iter_mut().zip(&self.integrators) {
            *sum = V::from_slice(simd, stored.as_flattened());
        }
        let odd = ORDER % 2;
        let mut lows = zero.to_bits();
        let (samples, drives) = (self.samples.as_flattened(), self.drives.as_flattened());
        for bit in 0..count.min(64) {
            let sample = V::from_fn(simd, |lane| samples[lane][bit]);
            let mut drive = V::from_fn(simd, |lane| drives[lane][bit]);
            // The first integrator changed last, so it joins the sum last.
            for at in (0..ORDER).rev() {
                drive += sums[at] * weights[at];
            }
            let error = sample - one.copysign(drive);
            lows = lows >> 1u32 | drive.to_bits() & SIGN;
            for section in (0..ORDER / 2).rev() {
                let first = odd + 2 * section;
                let feed = if first == 0 { error } else { sums[first - 1] };
                sums[first + 1] += sums[first];
                sums[first] = sums[first] - sums[first + 1] * feedback[section] + feed;
            }
            if odd == 1 {
                sums[0] += error;
            }
            let has_run_away = drive.abs().simd_gt(RUNAWAY);
            if has_run_away.any_true() {
                std::hint::cold_path();
                for sum in &mut sums {
                    *sum = has_run_away.select(zero, *sum);
                }
            }
        }
        for (sum, stored) in sums.iter().zip(&mut self.integrators) {
            sum.store_slice(stored.as_flattened_mut());
        }
        lows
    }
}
