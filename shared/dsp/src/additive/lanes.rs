//! Arithmetic on sixteen sines at once. An angle is an `i32` that wraps once a cycle.

use fearless_simd::{f32x16, i32x16, mask32x16, prelude::*};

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
pub(super) fn floats<S: Simd>(simd: S, values: &[f32], first: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &values[first..first + LANES])
}

#[inline(always)]
pub(super) fn angles<S: Simd>(simd: S, values: &[i32], first: usize) -> i32x16<S> {
    i32x16::from_slice(simd, &values[first..first + LANES])
}

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: f32x16<S>, terms: [f32; N]) -> f32x16<S> {
    let mut sum = x * terms[0] + terms[1];
    for &term in &terms[2..] {
        sum = sum * x + term;
    }
    sum
}

/// The sine of an angle within a quarter cycle of zero.
#[inline(always)]
pub(super) fn near_sine<S: Simd>(angle: i32x16<S>) -> f32x16<S> {
    let x = angle.to_float::<f32x16<S>>() * (4.0 / CYCLE);
    x * polynomial(x * x, SINE)
}

#[inline(always)]
pub(super) fn cosine<S: Simd>(angle: i32x16<S>) -> f32x16<S> {
    near_sine(QUARTER_CYCLE - angle.abs())
}

/// `2^x` for `x` within ±126.
#[inline(always)]
pub(super) fn exp2<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    // Adding 1.5 · 2^23 leaves the nearest whole number in a float's lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let rounded = x + ROUNDER;
    let power = (rounded.bitcast::<i32x16<S>>() + 127) << 23;
    polynomial(x - (rounded - ROUNDER), EXP2) * power.bitcast::<f32x16<S>>()
}

/// Rises from 0 at `x = 0` to 1 at `x = 1`, without a corner.
#[inline(always)]
pub(super) fn ease<S: Simd>(x: f32x16<S>) -> f32x16<S> {
    let x = x.max(0.0).min(1.0);
    x * x * x * ((x * 6.0 - 15.0) * x + 10.0)
}

/// Packs the sines that sound side by side, so that silent ones cost nothing. Each has `FIELDS`
/// values, and they leave in groups of `VECTORS` vectors.
pub(super) struct Queue<const FIELDS: usize, const VECTORS: usize> {
    fields: [[i32; 5 * LANES]; FIELDS],
    count: usize,
}

impl<const FIELDS: usize, const VECTORS: usize> Queue<FIELDS, VECTORS> {
    const GROUP: usize = VECTORS * LANES;

    #[inline(always)]
    pub fn new() -> Self {
        Self { fields: [[0; 5 * LANES]; FIELDS], count: 0 }
    }

    /// Adds the lanes that are set in `sounding`, and says whether a group is ready.
    #[inline(always)]
    pub fn push<S: Simd>(&mut self, sounding: mask32x16<S>, values: [i32x16<S>; FIELDS]) -> bool {
        let added = sounding.to_bitmask().count_ones() as usize;
        for (field, value) in self.fields.iter_mut().zip(values) {
            let packed = if added == LANES { value } else { value.compress(sounding) };
            packed.store_slice(&mut field[self.count..self.count + LANES]);
        }
        self.count += added;
        self.count >= Self::GROUP
    }

    /// Fills up the last group with zeros, and says whether there is one.
    #[inline(always)]
    pub fn pad(&mut self) -> bool {
        if self.count > 0 {
            self.fields.iter_mut().for_each(|field| field[self.count..].fill(0));
        }
        self.count > 0
    }

    /// The fields of one vector of the group that is ready.
    #[inline(always)]
    pub fn vector<S: Simd>(&self, simd: S, index: usize) -> [i32x16<S>; FIELDS] {
        let mut values = [i32x16::splat(simd, 0); FIELDS];
        for (value, field) in values.iter_mut().zip(&self.fields) {
            *value = angles(simd, field, index * LANES);
        }
        values
    }

    /// Drops the group that is ready.
    #[inline(always)]
    pub fn pop(&mut self) {
        for field in &mut self.fields {
            field.copy_within(Self::GROUP..Self::GROUP + LANES, 0);
        }
        self.count = self.count.saturating_sub(Self::GROUP);
    }
}
