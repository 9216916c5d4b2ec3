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

impl HighOrder {
    pub fn new(filter: LoopFilter) -> Self {
        Self { filter, clock_hz: 0.0, integrators: Default::default() }
    }

    pub fn tune(&mut self, clock_hz: f64) {
        if std::mem::replace(&mut self.clock_hz, clock_hz) != clock_hz {
            self.filter.tune(clock_hz);
        }
    }

    #[inline(always)]
    pub fn run<S: Simd, const ORDER: usize>(&mut self, simd: S, input: Input) -> [u64; 2] {
        let LoopFilter { feedback, weights, .. } = self.filter;
        let (zero, one) = (f64x2::splat(simd, 0.0), f64x2::splat(simd, 1.0));
        let mut sums = [zero; ORDER];
        for (sum, stored) in sums.iter_mut().zip(self.integrators) {
            *sum = f64x2::load_array(simd, stored);
        }
        let odd = ORDER % 2;
        let mut lows = u64x2::splat(simd, 0);
        let [left, right] = input.samples;
        for ((&left, &right), position) in left.iter().zip(right).zip(input.chunk.position..) {
            let sample = f64x2::load_array(simd, [clip(left), clip(right)]) * DEPTH;
            let mut drive = sample;
            if input.dither.peak != 0.0 {
                drive += f64x2::load_array(
                    simd,
                    [input.dither.at(0, position), input.dither.at(1, position)],
                );
            }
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
