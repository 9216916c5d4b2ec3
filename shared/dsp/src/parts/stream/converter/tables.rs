//! What each bit adds to its bin's moments, with time counted in whole bits so that the same
//! tables serve every clock. Below, `f(n)` is `n^p`, and bit 0 is the first to begin in the bin.

use fearless_simd::{f32x8, prelude::*};
use std::array::from_fn;
use std::sync::OnceLock;

/// The powers 0 to 7.
pub(super) const ROWS: usize = 8;
/// A bin has at most 140 bits.
const MOST_BYTES: usize = 18;
pub(super) const MOST_BITS: usize = 8 * MOST_BYTES;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Moments(pub [f32; ROWS]);

impl Moments {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
    }
}

/// For each value of one byte of a bin, the sum of its set bits' shares.
pub(super) type ByteShares = [Moments; 256];

/// The shares of one kind of stream.
pub(super) struct Shares {
    pub bytes: Box<[ByteShares]>,
    /// The share of the value at which a bin of so many bits closes.
    pub closing: [Moments; MOST_BITS],
}

pub(super) struct Tables {
    /// The value at which a bin opens, and each after it but the last, has an edge on both sides.
    pub steps: [Moments; MOST_BITS],
    /// The same shares, gathered by bytes.
    pub planes: Shares,
    /// A window that slides along a stream follows `v[n] = 2·v[n-1] + u[n]`, where `u` is the bit
    /// that enters less the bit that leaves. With `g(0) = 0` and `2·g(n+1) = g(n) + f(n)`, the
    /// moments of `c` steps telescope to `v[c-1]·g(c) + Σ u[n]·(f(n) - g(n+1))`. So a window of any
    /// size costs as much as two planes.
    pub window: Shares,
}

impl Tables {
    pub fn shared() -> &'static Self {
        static TABLES: OnceLock<Tables> = OnceLock::new();
        TABLES.get_or_init(|| {
            let mut gs = [[0.0; ROWS]; MOST_BITS + 1];
            for n in 0..MOST_BITS {
                gs[n + 1] = from_fn(|power| (gs[n][power] + f(n, power)) / 2.0);
            }
            let g = |n: usize, power: usize| gs[n][power];
            Self {
                steps: from_fn(|n| moments(|power| step(n, power))),
                planes: shares(step, edge),
                window: shares(|n, power| f(n, power) - g(n + 1, power), g),
            }
        })
    }
}

fn f(n: usize, power: usize) -> f64 {
    (n as i64).pow(power as u32) as f64
}

fn edge(n: usize, power: usize) -> f64 {
    if n == 0 { 0.0 } else { f(n - 1, power) }
}

/// The share of a bin's value number `n`, where 0 is the one at which it opens.
pub(super) fn step(n: usize, power: usize) -> f64 {
    edge(n, power) - edge(n + 1, power)
}

fn moments(of_power: impl Fn(usize) -> f64) -> Moments {
    Moments(from_fn(|power| of_power(power) as f32))
}

fn shares(bit: impl Fn(usize, usize) -> f64, closing: impl Fn(usize, usize) -> f64) -> Shares {
    Shares {
        bytes: byte_shares(MOST_BYTES, |n| from_fn(|power| bit(n, power))),
        closing: from_fn(|count| moments(|power| closing(count, power))),
    }
}

pub(super) fn byte_shares(places: usize, bit: impl Fn(usize) -> [f64; ROWS]) -> Box<[ByteShares]> {
    let place = |place: usize| {
        let sums = subset_sums((8 * place..8 * place + 8).map(&bit));
        from_fn(|byte| sums[byte])
    };
    (0..places).map(place).collect()
}

/// For each value of some bits, the sum of its set bits' shares.
pub(super) fn subset_sums(shares: impl Iterator<Item = [f64; ROWS]>) -> Vec<Moments> {
    let mut sums = vec![[0.0; ROWS]];
    for share in shares {
        for lower in 0..sums.len() {
            sums.push(from_fn(|power| sums[lower][power] + share[power]));
        }
    }
    sums.iter().map(|sum| moments(|power| sum[power])).collect()
}
