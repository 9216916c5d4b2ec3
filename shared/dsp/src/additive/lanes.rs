//! Arithmetic on as many sines as fill one of the processor's vectors. An angle is an `i32` that
//! wraps once a cycle.

use fearless_simd::{f32x16, prelude::*};

pub(super) type Floats<S> = <S as Simd>::f32s;
pub(super) type Angles<S> = <S as Simd>::i32s;

/// The width of the widest vector.
pub(super) const LANES: usize = 16;
pub(super) const QUARTER_CYCLE: i32 = 1 << 30;
pub(super) const CYCLE: f32 = 4_294_967_296.0;

/// A minimax fit of `sin(πx/2) / x` in powers of `x²`, highest first, as close as an `f32` gets.
const SINE: [f32; 5] =
    [0.000_151_485_12, -0.004_673_766_4, 0.079_689_68, -0.645_963_7, std::f32::consts::FRAC_PI_2];

/// A minimax fit of `2^x` for `x` within ±0.5, highest power first.
const EXP2: [f32; 7] = [
    0.000_153_533_62,
    0.001_339_887_5,
    0.009_618_437,
    0.055_503_324,
    0.240_226_48,
    std::f32::consts::LN_2,
    1.0,
];

#[inline(always)]
pub(super) const fn width<S: Simd>() -> usize {
    Floats::<S>::LEN
}

#[inline(always)]
pub(super) fn floats<S: Simd>(simd: S, values: &[f32], first: usize) -> Floats<S> {
    Floats::<S>::from_slice(simd, &values[first..first + width::<S>()])
}

#[inline(always)]
pub(super) fn angles<S: Simd>(simd: S, values: &[i32], first: usize) -> Angles<S> {
    Angles::<S>::from_slice(simd, &values[first..first + width::<S>()])
}

#[inline(always)]
pub(super) fn store<S: Simd, V: SimdBase<S>>(vector: V, values: &mut [V::Element], first: usize) {
    vector.store_slice(&mut values[first..first + V::LEN]);
}

/// 0, 1, 2 and so on.
#[inline(always)]
pub(super) fn counting<S: Simd>(simd: S) -> Floats<S> {
    Floats::<S>::from_fn(simd, |lane| lane as f32)
}

/// A sum that is made in the same order by vectors of any width.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Sum([f32; LANES]);

impl Sum {
    pub const ZERO: Self = Self([0.0; LANES]);

    /// Adds the terms from number `first` on.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, first: usize, terms: Floats<S>) {
        let lane = first % LANES / width::<S>() * width::<S>();
        store(floats(terms.token(), &self.0, lane) + terms, &mut self.0, lane);
    }

    #[inline(always)]
    pub fn total<S: Simd>(&self, simd: S) -> f32 {
        f32x16::load_array_ref(simd, &self.0).reduce_sum()
    }
}

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: Floats<S>, terms: [f32; N]) -> Floats<S> {
    let mut sum = x * terms[0] + terms[1];
    for &term in &terms[2..] {
        sum = sum * x + term;
    }
    sum
}

#[inline(always)]
pub(super) fn cosine<S: Simd>(angle: Angles<S>) -> Floats<S> {
    let x = (-angle.abs() + QUARTER_CYCLE).to_float::<Floats<S>>() * (4.0 / CYCLE);
    x * polynomial::<S, _>(x * x, SINE)
}

/// `2^x` for `x` within ±126.
#[inline(always)]
pub(super) fn exp2<S: Simd>(x: Floats<S>) -> Floats<S> {
    // Adding 1.5 · 2^23 leaves the nearest whole number in a float's lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let rounded = x + ROUNDER;
    let power = (rounded.bitcast::<Angles<S>>() + 127) << 23;
    polynomial::<S, _>(x - (rounded - ROUNDER), EXP2) * power.bitcast::<Floats<S>>()
}

/// Rises from 0 at `x = 0` to 1 at `x = 1`, without a corner.
#[inline(always)]
pub(super) fn ease<S: Simd>(x: Floats<S>) -> Floats<S> {
    let x = x.max(0.0).min(1.0);
    x * x * x * ((x * 6.0 - 15.0) * x + 10.0)
}
