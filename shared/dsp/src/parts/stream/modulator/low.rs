//! The paper's two modulators, in fixed point. Both start at rest with feedback 0:
//!
//! ```text
//! order 1   a += x - y                  y = a > 0 ? 1 : -1
//! order 2   a += x - y;  b += a - 2y    y = b < 0 ? -1 : 1
//! ```
//!
//! The integrators of order 2 clip at ±16, so that an overload is soon forgotten. That of order 1
//! never gets so far.
//!
//! The loops use no vectors, whose simplest steps take two cycles on recent processors. They are
//! never inlined, which keeps them out of `dispatch!`, where the compiler would pair the channels.

use super::{Input, clip};

pub(super) const FRACTION_BITS: u32 = 50;
const ONE: i64 = 1 << FRACTION_BITS;
pub(super) const LIMIT: i64 = 16 * ONE;

/// One channel's state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Channel {
    pub a: i64,
    pub b: i64,
    y: i64,
}

impl Channel {
    /// The state of order 2 after a bit without dither.
    #[inline(always)]
    pub fn after_bit(a: i64, b: i64) -> Self {
        Self { a, b, y: if b < 0 { -ONE } else { ONE } }
    }

    /// Whether it is enough to watch `b` from here on: `a` cannot climb from 8 to 16 without
    /// taking `b` past its limit.
    #[inline(always)]
    pub fn is_far_from_clips(&self) -> bool {
        self.a.abs() <= LIMIT / 2
    }

    pub fn drop_places(&mut self, count: u32) {
        (self.a, self.b) = (self.a >> count << count, self.b >> count << count);
    }

    /// The next bit less 1.
    #[inline(always)]
    pub fn step<const ORDER: usize>(&mut self, sample: i64, dither: i64) -> i64 {
        self.a += sample - self.y;
        if ORDER == 2 {
            self.a = clipped(self.a);
            self.b = clipped(self.b - 2 * self.y + self.a);
        }
        let low = (if ORDER == 1 { self.a - 1 } else { self.b } + dither) >> 63;
        self.y = (low & (-2 * ONE)) + ONE;
        low
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LowOrder(pub [Channel; 2]);

/// What need not wait for the bit before is done on whole rows, ahead of the loop.
#[repr(C, align(64))]
pub(super) struct Rows {
    /// Each sample less 1, which is the feedback of a one. There is room to read one ahead.
    samples: [[i64; 72]; 2],
    dithers: [[i64; 64]; 2],
}

impl Default for Rows {
    fn default() -> Self {
        Self { samples: [[0; _]; _], dithers: [[0; _]; _] }
    }
}

impl Rows {
    #[inline(always)]
    fn fill(&mut self, input: Input) {
        for channel in 0..2 {
            for (to, &sample) in self.samples[channel].iter_mut().zip(input.samples[channel]) {
                *to = fixed(clip(sample)).wrapping_sub(ONE);
            }
            if input.dither.peak != 0.0 {
                let dithers = &mut self.dithers[channel];
                input.dither.join(channel, input.chunk, dithers, |to, noise| *to = fixed(noise));
            }
        }
    }
}

impl LowOrder {
    #[inline(always)]
    pub fn run(&mut self, order: usize, input: Input, rows: &mut Rows) -> [u64; 2] {
        rows.fill(input);
        let count = input.chunk.count as usize;
        let lows = match order {
            1 => self.run_clipped::<1>(rows, count),
            _ if input.dither.peak != 0.0 => self.run_clipped::<2>(rows, count),
            _ => self
                .run_unclipped(rows, count)
                .unwrap_or_else(|| self.run_clipped::<2>(rows, count)),
        };
        lows.map(|lows| (!lows).reverse_bits() >> (64 - count))
    }

    /// Marks the zeros among the next `count` bits, with the latest lowest.
    #[inline(never)]
    fn run_clipped<const ORDER: usize>(&mut self, rows: &Rows, count: usize) -> [u64; 2] {
        let (mut channels, mut lows) = (self.0, [0; 2]);
        for at in 0..count.min(64) {
            for (side, channel) in channels.iter_mut().enumerate() {
                let low =
                    channel.step::<ORDER>(rows.samples[side][at] + ONE, rows.dithers[side][at]);
                lows[side] = shift_in(lows[side], low);
            }
        }
        self.0 = channels;
        lows
    }

    /// Order 2 without dither and without the clips, which double the time from bit to bit. It
    /// changes nothing and returns `None` if they could have acted.
    #[inline(never)]
    fn run_unclipped(&mut self, rows: &Rows, count: usize) -> Option<[u64; 2]> {
        let [lefts, rights] = &rows.samples;
        let mut left = Unclipped::new(self.0[0], lefts[0])?;
        let mut right = Unclipped::new(self.0[1], rights[0])?;
        let mut reach = 0;
        for (&next_left, &next_right) in lefts[1..][..count].iter().zip(&rights[1..]) {
            left.step(next_left);
            right.step(next_right);
            reach |= (left.b + LIMIT) | (right.b + LIMIT);
        }
        if !(0..2 * LIMIT).contains(&reach) {
            return None;
        }
        self.0 = [left.end(lefts[count]), right.end(rights[count])];
        Some([left.lows, right.lows])
    }
}

/// A channel of order 2. It takes each sample a bit early, which leaves three operations between
/// one bit and the next.
struct Unclipped {
    /// With the next sample, and less 2, which is the constant part of the -2y that `b` takes.
    a: i64,
    b: i64,
    /// The sum of the two.
    ahead: i64,
    /// All ones after a zero.
    low: i64,
    lows: u64,
}

impl Unclipped {
    #[inline(always)]
    fn new(channel: Channel, next: i64) -> Option<Self> {
        let is_safe =
            channel == Channel::after_bit(channel.a, channel.b) && channel.is_far_from_clips();
        let (a, b) = (channel.a + next - 2 * ONE, channel.b);
        is_safe.then_some(Self { a, b, ahead: a + b, low: b >> 63, lows: 0 })
    }

    #[inline(always)]
    fn step(&mut self, next: i64) {
        self.b = self.ahead + (self.low & (6 * ONE));
        self.a += next + (self.low & (2 * ONE));
        self.ahead = self.a + self.b;
        self.low = self.b >> 63;
        self.lows = shift_in(self.lows, self.low);
    }

    #[inline(always)]
    fn end(&self, next: i64) -> Channel {
        Channel::after_bit(self.a - next + 2 * ONE, self.b)
    }
}

/// Appends a bit that is given as 0 or -1.
#[inline(always)]
fn shift_in(bits: u64, bit: i64) -> u64 {
    (bits << 1).wrapping_sub(bit as u64)
}

/// A branch keeps the clip out of the way from bit to bit.
#[inline(always)]
fn clipped(value: i64) -> i64 {
    if (-LIMIT..LIMIT).contains(&value) {
        return value;
    }
    std::hint::cold_path();
    value.clamp(-LIMIT, LIMIT)
}

/// A value in -1..=1 in fixed point. Adding 6 lines the mantissa up with it, and vectorises.
#[inline(always)]
fn fixed(value: f64) -> i64 {
    (value + 6.0).to_bits().wrapping_sub(6f64.to_bits()) as i64
}
