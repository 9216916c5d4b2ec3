//! The three forms in which a stream's values reach the converter.

use super::Plane;
use super::tables::{Moments, Shares, Tables};
use crate::stream::group::{Group, LANES, float};
use crate::stream::{BitDac, Bits};
use fearless_simd::{f32x8, f32x16, prelude::*, u32x16};

/// The moments of a group's cells, two cells to a vector.
pub(super) type Pairs<S> = [f32x16<S>; LANES / 2];

/// A stream's values in time.
pub(super) trait Staircase {
    /// The value that heights are counted from.
    const FLOOR: f32;

    /// The value at one position.
    fn value_at(&self, position: u64) -> f32;

    /// The heights at so many positions past a group's origin.
    fn heights<S: Simd>(&self, group: &Group<S>, offsets: u32x16<S>) -> f32x16<S>;

    /// Each cell's moments over whole bit numbers, but for the share of its closing height.
    fn moments<S: Simd>(&self, group: &Group<S>, tables: &Tables) -> Pairs<S>;

    /// That share, for a cell of so many bits.
    fn closing_share(tables: &Tables, count: u32) -> &Moments {
        &tables.planes.closing[count as usize]
    }
}

impl Staircase for [Plane<'_>] {
    const FLOOR: f32 = -1.0;

    #[inline(always)]
    fn value_at(&self, position: u64) -> f32 {
        self.iter().fold(-1.0, |value, plane| {
            value + f32::from(plane.bits.bit(position.wrapping_sub(plane.lag_bits))) * plane.weight
        })
    }

    #[inline(always)]
    fn heights<S: Simd>(&self, group: &Group<S>, offsets: u32x16<S>) -> f32x16<S> {
        let mut heights = f32x16::splat(group.simd, 0.0);
        for plane in self {
            let bits = group.fetch(plane.bits, group.origin.wrapping_sub(plane.lag_bits), offsets);
            heights += float(bits & 1) * plane.weight;
        }
        heights
    }

    #[inline(always)]
    fn moments<S: Simd>(&self, group: &Group<S>, tables: &Tables) -> Pairs<S> {
        let mut pairs = [f32x16::splat(group.simd, 0.0); _];
        for &plane in self {
            look_up(group, &tables.planes, plane, &mut pairs);
        }
        pairs
    }
}

/// Consecutive bits of one stream as a number, the newest lowest.
pub(super) struct Window<'a> {
    bits: Bits<'a>,
    dac: BitDac,
    /// How many of the DAC's bits lie within the register: at least one.
    size: u32,
    lowest_weight: f32,
}

impl<'a> Window<'a> {
    pub fn new(bits: Bits<'a>, dac: BitDac, size: u32) -> Self {
        Self { bits, dac, size, lowest_weight: dac.weight(0) }
    }

    fn oldest_lag(&self) -> u64 {
        u64::from(self.dac.offset + self.size - 1)
    }
}

impl Staircase for Window<'_> {
    const FLOOR: f32 = -1.0;

    #[inline(always)]
    fn value_at(&self, position: u64) -> f32 {
        let oldest_first = self.bits.read(position.wrapping_sub(self.oldest_lag()));
        BitDac { offset: 0, ..self.dac }.level(oldest_first.reverse_bits() >> (64 - self.size))
    }

    #[inline(always)]
    fn heights<S: Simd>(&self, group: &Group<S>, offsets: u32x16<S>) -> f32x16<S> {
        let kept = self.size.min(f32::MANTISSA_DIGITS);
        let bits = group.fetch(self.bits, group.origin.wrapping_sub(self.oldest_lag()), offsets);
        float(bits.reverse_bits() >> (32 - kept))
            * (self.lowest_weight * (1 << (self.size - kept)) as f32)
    }

    #[inline(always)]
    fn moments<S: Simd>(&self, group: &Group<S>, tables: &Tables) -> Pairs<S> {
        let mut pairs = [f32x16::splat(group.simd, 0.0); _];
        let entering = (u64::from(self.dac.offset).wrapping_sub(1), self.lowest_weight);
        let leaving = (self.oldest_lag(), -self.lowest_weight * (1i64 << self.size) as f32);
        for (lag_bits, weight) in [entering, leaving] {
            look_up(group, &tables.window, Plane { bits: self.bits, lag_bits, weight }, &mut pairs);
        }
        pairs
    }

    fn closing_share(tables: &Tables, count: u32) -> &Moments {
        &tables.window.closing[count as usize]
    }
}

/// Adds the shares of one plane's bits, from the one at which each cell opens to its last but one.
#[inline(always)]
fn look_up<S: Simd>(group: &Group<S>, shares: &Shares, plane: Plane, pairs: &mut Pairs<S>) {
    let simd = group.simd;
    let origin = group.origin.wrapping_sub(plane.lag_bits);
    for (skipped, tables) in (0..group.most_bits).step_by(16).zip(shares.bytes.as_chunks::<2>().0) {
        let bits = group.fetch(plane.bits, origin.wrapping_add(skipped.into()), group.openings);
        let bits = bits & ((u32x16::splat(simd, 1) << (group.counts() - skipped).min(16)) - 1);
        let bytes = bits.to_bytes();
        // Reading the bytes back from memory is much quicker than picking them out of a vector.
        let bytes = std::hint::black_box(&bytes).as_array();
        for (pair, bytes) in pairs.iter_mut().zip(bytes.as_chunks::<8>().0) {
            let [low, high] = tables;
            let first =
                load(simd, &low[usize::from(bytes[0])]) + load(simd, &high[usize::from(bytes[1])]);
            let second =
                load(simd, &low[usize::from(bytes[4])]) + load(simd, &high[usize::from(bytes[5])]);
            *pair += first.combine(second) * plane.weight;
        }
    }
}

/// Values that are simply listed.
pub(super) struct Steps<'a> {
    pub first_position: u64,
    pub values: &'a [f32],
}

impl Steps<'_> {
    #[inline(always)]
    fn listed_from(&self, position: u64) -> &[f32] {
        &self.values[position.wrapping_sub(self.first_position) as usize..]
    }
}

impl Staircase for Steps<'_> {
    const FLOOR: f32 = 0.0;

    #[inline(always)]
    fn value_at(&self, position: u64) -> f32 {
        self.listed_from(position)[0]
    }

    #[inline(always)]
    fn heights<S: Simd>(&self, group: &Group<S>, offsets: u32x16<S>) -> f32x16<S> {
        let values = self.listed_from(group.origin);
        let mut heights = [0.0; LANES];
        // Lanes past the end of the span have no values, and no gain either.
        for (height, offset) in heights.iter_mut().zip(offsets.to_array()) {
            *height = values.get(offset as usize).copied().unwrap_or_default();
        }
        f32x16::load_array(group.simd, heights)
    }

    #[inline(always)]
    fn moments<S: Simd>(&self, group: &Group<S>, tables: &Tables) -> Pairs<S> {
        let (simd, values) = (group.simd, self.listed_from(group.origin));
        let sure = group.most_bits as usize - 1;
        let (openings, counts) = (group.openings.to_array(), group.counts().to_array());
        let (shares, last_share) = (&tables.steps[..sure], load(simd, &tables.steps[sure]));
        let mut pairs = [f32x16::splat(simd, 0.0); _];
        // Four cells at a time keep the adder busy. Those past the span's end read the last values.
        for (index, pairs) in pairs.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let (mut cells, mut sums) = ([values; 4], [last_share; 4]);
            for (lane, (cell, sum)) in (4 * index..).zip(cells.iter_mut().zip(&mut sums)) {
                let opening = (openings[lane] as usize).min(values.len() - 1 - sure);
                *sum *= values[opening + sure] * f32::from(counts[lane] == group.most_bits);
                *cell = &values[opening..][..sure];
            }
            let [a, b, c, d] = cells;
            for ((((share, a), b), c), d) in shares.iter().zip(a).zip(b).zip(c).zip(d) {
                for (sum, value) in sums.iter_mut().zip([*a, *b, *c, *d]) {
                    *sum += load(simd, share) * value;
                }
            }
            *pairs = [sums[0].combine(sums[1]), sums[2].combine(sums[3])];
        }
        pairs
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, moments: &Moments) -> f32x8<S> {
    f32x8::load_array_ref(simd, &moments.0)
}
