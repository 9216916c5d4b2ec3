//! What each bit adds to its cell's moments, with time counted in whole bits so that the same
//! tables serve every clock. Below, `f(n)` is `n^p`, and bit 0 is the first to begin in the cell.

use std::sync::OnceLock;

/// The powers 0 to 7.
pub(super) const ROWS: usize = 8;
/// A cell has at most 70 bits, and they are looked up 16 at a time.
const MOST_BYTES: usize = 10;
const MOST_BITS: usize = 8 * MOST_BYTES;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Moments(pub [f32; ROWS]);

/// The shares of one kind of stream.
pub(super) struct Shares {
    /// For each byte of a cell, the sum of its set bits' shares.
    pub bytes: [[Moments; 256]; MOST_BYTES],
    /// The share of the value at which a cell of so many bits closes.
    pub closing: [Moments; MOST_BITS],
}

pub(super) struct Tables {
    /// The value at which a cell opens, and each after it but the last, has an edge on both sides.
    pub steps: [Moments; MOST_BITS],
    /// The same shares, gathered by bytes.
    pub planes: Box<Shares>,
    /// A window that slides along a stream follows `v[n] = 2·v[n-1] + u[n]`, where `u` is the bit
    /// that enters less the bit that leaves. With `g(0) = 0` and `2·g(n+1) = g(n) + f(n)`, the
    /// moments of `c` steps telescope to `v[c-1]·g(c) + Σ u[n]·(f(n) - g(n+1))`. So a window of any
    /// size costs as much as two planes.
    pub window: Box<Shares>,
}

impl Tables {
    pub fn shared() -> &'static Self {
        static TABLES: OnceLock<Tables> = OnceLock::new();
        TABLES.get_or_init(|| {
            let f = |n: usize, power: usize| (n as i64).pow(power as u32) as f64;
            let g = |n: usize, power: usize| (0..n).fold(0.0, |g, k| (g + f(k, power)) / 2.0);
            let edge = |n: usize, power: usize| if n == 0 { 0.0 } else { f(n - 1, power) };
            let step = |n: usize, power: usize| edge(n, power) - edge(n + 1, power);
            Self {
                steps: std::array::from_fn(|n| moments(|power| step(n, power))),
                planes: shares(step, edge),
                window: shares(|n, power| f(n, power) - g(n + 1, power), g),
            }
        })
    }
}

fn moments(of_power: impl Fn(usize) -> f64) -> Moments {
    Moments(std::array::from_fn(|power| of_power(power) as f32))
}

fn shares(bit: impl Fn(usize, usize) -> f64, closing: impl Fn(usize, usize) -> f64) -> Box<Shares> {
    let bits: [[f64; ROWS]; MOST_BITS] =
        std::array::from_fn(|n| std::array::from_fn(|power| bit(n, power)));
    let byte = |place: usize, byte: usize| {
        let set = || (0..8).filter(move |bit| byte >> bit & 1 == 1);
        moments(|power| set().map(|bit| bits[8 * place + bit][power]).sum())
    };
    Box::new(Shares {
        bytes: std::array::from_fn(|place| std::array::from_fn(|value| byte(place, value))),
        closing: std::array::from_fn(|count| moments(|power| closing(count, power))),
    })
}
