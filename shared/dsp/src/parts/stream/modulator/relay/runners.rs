//! The lanes of a relay on their way: the recurrence without its clips.

use super::{LIMIT, Lanes, ONE, States};
use fearless_simd::{i32x16, prelude::*};

/// They take each sample a bit early, which leaves three operations between one bit and the next.
pub(super) struct Runners<S: Simd> {
    /// With the next sample, and less 2, which is the constant part of the -2y that `b` takes.
    a: i32x16<S>,
    /// Raised by its limit, so that it is negative only beyond that.
    b: i32x16<S>,
    /// The sum of the two.
    ahead: i32x16<S>,
    /// All ones after a zero, and the latest 32 of those with the last lowest.
    low: i32x16<S>,
    pub lows: i32x16<S>,
    /// Negative once `b` has been.
    pub passed_limit: i32x16<S>,
}

impl<S: Simd> Runners<S> {
    #[inline(always)]
    pub fn new(simd: S, states: &States, next: &Lanes<i32>) -> Self {
        let (a, b) = (load(simd, &states.a) + load(simd, next) - 2 * ONE, load(simd, &states.b));
        let (low, b, nothing) = (b >> 31, b + LIMIT, i32x16::splat(simd, 0));
        Self { a, b, ahead: a + b, low, lows: nothing, passed_limit: nothing }
    }

    #[inline(always)]
    pub fn step(&mut self, next: &Lanes<i32>) {
        let simd = self.a.simd;
        self.b = self.ahead + (self.low & (6 * ONE));
        self.a = self.a + load(simd, next) + (self.low & (2 * ONE));
        self.ahead = self.a + self.b;
        self.low = self.b.simd_lt(LIMIT).select(i32x16::splat(simd, -1), i32x16::splat(simd, 0));
        self.lows = self.lows + self.lows - self.low;
        self.passed_limit |= self.b;
    }

    #[inline(always)]
    pub fn states(&self, next: &Lanes<i32>) -> States {
        let mut states = States::default();
        (self.a - load(self.a.simd, next) + 2 * ONE).store_slice(states.a.as_flattened_mut());
        (self.b - LIMIT).store_slice(states.b.as_flattened_mut());
        states
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, lanes: &Lanes<i32>) -> i32x16<S> {
    i32x16::from_slice(simd, lanes.as_flattened())
}
