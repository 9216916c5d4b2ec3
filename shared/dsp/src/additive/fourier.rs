//! An inverse Fourier transform of four real signals at once, with the same bits on any processor.

use crate::math::{cos, sin};
use fearless_simd::{f32x8, prelude::*, u8x32, u32x8};
use std::f64::consts::PI;

/// The most bins from zero up to the Nyquist frequency.
pub(super) const MAX_BINS: usize = 1024;

/// The real and the imaginary part of each of four signals, in turn.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Bin(pub [f32; 8]);

impl Bin {
    pub const ZERO: Self = Self([0.0; 8]);

    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, value: f32x8<S>) {
        value.store_array(&mut self.0);
    }
}

#[inline(always)]
pub(super) fn conjugate<S: Simd>(value: f32x8<S>) -> f32x8<S> {
    const SIGN: u32 = 1 << 31;
    let signs = u32x8::load_array(value.simd, [0, SIGN, 0, SIGN, 0, SIGN, 0, SIGN]);
    (value.bitcast::<u32x8<S>>() ^ signs).bitcast()
}

#[inline(always)]
fn times_i<S: Simd>(value: f32x8<S>) -> f32x8<S> {
    let other_part = u8x32::from_fn(value.simd, |byte| (byte as u8 % 16) ^ 4);
    conjugate(value).swizzle_dyn_within_blocks(other_part)
}

#[inline(always)]
fn rotate<S: Simd>(value: f32x8<S>, &[cosine, sine]: &[f32; 2]) -> f32x8<S> {
    value * cosine + times_i(value) * sine
}

/// The transform of four points, in bit-reversed order.
#[inline(always)]
fn butterfly<S: Simd>([a, b, c, d]: [f32x8<S>; 4]) -> [f32x8<S>; 4] {
    let (even, odd, across) = (a + c, b + d, times_i(b - d));
    [even + odd, even - odd, (a - c) + across, (a - c) - across]
}

pub(super) struct Fourier {
    /// The cosine and sine of angles that go once round the circle.
    circle: [[f32; 2]; 2 * MAX_BINS],
    /// Each index with its bits in the opposite order.
    reversed: [u16; MAX_BINS],
}

impl Fourier {
    pub fn new() -> Self {
        let angle = |index| PI * index as f64 / MAX_BINS as f64;
        Self {
            circle: std::array::from_fn(|at| [cos(angle(at)) as f32, sin(angle(at)) as f32]),
            reversed: std::array::from_fn(|at| ((at * 65_536 / MAX_BINS) as u16).reverse_bits()),
        }
    }

    /// Turns bins 0 to `n` of a real signal, where `n` is a power of two, into its `2n` frames.
    /// They are left two to a bin, and in the order of [`Self::place`].
    #[inline(always)]
    pub fn invert<S: Simd>(&self, simd: S, spectrum: &mut [Bin]) {
        self.pair_frames(simd, spectrum);
        let bins = spectrum.len() - 1;
        let (points, mut size) = (&mut spectrum[..bins], bins);
        while size > 4 {
            for part in points.chunks_exact_mut(size) {
                self.split_in_four(simd, part);
            }
            size /= 4;
        }
        if size == 4 {
            for [a, b, c, d] in points.as_chunks_mut().0 {
                let turned = butterfly([a.get(simd), b.get(simd), c.get(simd), d.get(simd)]);
                for (point, value) in [a, b, c, d].into_iter().zip(turned) {
                    point.set(value);
                }
            }
        } else {
            for [a, b] in points.as_chunks_mut().0 {
                let (first, second) = (a.get(simd), b.get(simd));
                a.set(first + second);
                b.set(first - second);
            }
        }
    }

    /// Which of `bins` holds frames `2 · pair` and `2 · pair + 1`. The signal repeats.
    #[inline(always)]
    pub fn place(&self, pair: usize, bins: usize) -> usize {
        usize::from(self.reversed[(pair << (MAX_BINS.ilog2() - bins.ilog2())) % MAX_BINS])
    }

    /// Makes the spectrum of a signal of half the length, whose imaginary parts are the odd frames.
    #[inline(always)]
    fn pair_frames<S: Simd>(&self, simd: S, spectrum: &mut [Bin]) {
        let bins = spectrum.len() - 1;
        let stride = MAX_BINS / bins;
        for low in 0..bins / 2 + 1 {
            let (near, far) = (spectrum[low].get(simd), conjugate(spectrum[bins - low].get(simd)));
            let odd = rotate(near - far, &self.circle[low * stride + MAX_BINS / 2]);
            spectrum[low].set(near + far + odd);
            spectrum[bins - low].set(conjugate(near + far - odd));
        }
    }

    /// Leaves four transforms of a quarter of the size to be done.
    #[inline(always)]
    fn split_in_four<S: Simd>(&self, simd: S, points: &mut [Bin]) {
        let (quarter, stride) = (points.len() / 4, (2 * MAX_BINS) >> points.len().ilog2());
        let (front, back) = points.split_at_mut(2 * quarter);
        let ((a, b), (c, d)) = (front.split_at_mut(quarter), back.split_at_mut(quarter));
        for (index, (((a, b), c), d)) in a.iter_mut().zip(b).zip(c).zip(d).enumerate() {
            let turn = |times: usize| &self.circle[times * index * stride % (2 * MAX_BINS)];
            let turned = butterfly([a.get(simd), b.get(simd), c.get(simd), d.get(simd)]);
            a.set(turned[0]);
            b.set(rotate(turned[1], turn(2)));
            c.set(rotate(turned[2], turn(1)));
            d.set(rotate(turned[3], turn(3)));
        }
    }
}
