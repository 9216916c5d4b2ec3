//! Orders 3 to 8: a chain of resonators, with the input also fed forward to the comparator so that
//! its response is flat.

use super::loop_filter::{LoopFilter, MAX_ORDER};
use super::{Input, clip};
use fearless_simd::{f64x2, prelude::*, u64x2};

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
    integrators: [[f64; 2]; MAX_ORDER],
}

/// What need not wait for the bit before is done on whole rows, ahead of the loop.
#[repr(align(64))]
pub(super) struct Scratch {
    samples: [[f64; 2]; 64],
    /// The samples with their dither.
    drives: [[f64; 2]; 64],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { samples: [[0.0; 2]; _], drives: [[0.0; 2]; _] }
    }
}

impl Scratch {
    #[inline(always)]
    fn fill(&mut self, input: Input) {
        let [left, right] = input.samples;
        for (pair, (&left, &right)) in self.samples.iter_mut().zip(left.iter().zip(right)) {
            *pair = [clip(left) * DEPTH, clip(right) * DEPTH];
        }
        self.drives = self.samples;
        if input.dither.peak != 0.0 {
            for (pair, position) in self.drives.iter_mut().zip(input.chunk.position..) {
                *pair = [
                    pair[0] + input.dither.at(0, position),
                    pair[1] + input.dither.at(1, position),
                ];
            }
        }
    }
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

    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        order: usize,
        input: Input,
        scratch: &mut Scratch,
    ) -> [u64; 2] {
        scratch.fill(input);
        match order {
            3 => self.run_order::<S, 3>(simd, input, scratch),
            4 => self.run_order::<S, 4>(simd, input, scratch),
            5 => self.run_order::<S, 5>(simd, input, scratch),
            6 => self.run_order::<S, 6>(simd, input, scratch),
            7 => self.run_order::<S, 7>(simd, input, scratch),
            _ => self.run_order::<S, 8>(simd, input, scratch),
        }
    }

    #[inline(always)]
    fn run_order<S: Simd, const ORDER: usize>(
        &mut self,
        simd: S,
        input: Input,
        scratch: &mut Scratch,
    ) -> [u64; 2] {
        let Scratch { samples, drives } = scratch;
        let LoopFilter { feedback, weights, .. } = self.filter;
        let (zero, one) = (f64x2::splat(simd, 0.0), f64x2::splat(simd, 1.0));
        let mut sums = [zero; ORDER];
        for (sum, stored) in sums.iter_mut().zip(self.integrators) {
            *sum = f64x2::load_array(simd, stored);
        }
        let odd = ORDER % 2;
        let mut lows = u64x2::splat(simd, 0);
        for (&sample, &drive) in samples.iter().zip(&*drives).take(input.samples[0].len()) {
            let (sample, mut drive) =
                (f64x2::load_array(simd, sample), f64x2::load_array(simd, drive));
            // The first integrator changed last, so it joins the sum last.
            for at in (0..ORDER).rev() {
                drive += sums[at] * weights[at];
            }
            let error = sample - one.copysign(drive);
            lows = lows >> 1 | drive.bitcast::<u64x2<S>>() & SIGN;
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
            *stored = sum.to_array();
        }
        lows.to_array().map(|lows| !lows >> (64 - input.chunk.count))
    }
}
