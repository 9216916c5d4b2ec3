//! The forms in which a stream's values reach the converter.

use super::Plane;
use super::borders::{Borders, LANES};
use super::listing::Listing;
use super::lookup::Lookup;
use super::steps::Steps;
use super::survey::Survey;
use super::tables::{Moments, Tables};
use crate::stream::{BitDac, Bits};
use fearless_simd::{f32x8, prelude::*, u32x8};

/// What a stream may use to make its survey.
#[derive(Clone, Default)]
pub(super) struct Room {
    lookup: Lookup,
    listing: Listing,
}

/// A stream's values in time.
pub(super) trait Staircase {
    /// The value that heights are counted from.
    const FLOOR: f32;

    /// The value at one position.
    fn value_at(&self, position: u64) -> f32;

    fn survey<S: Simd>(
        &self,
        simd: S,
        tables: &Tables,
        borders: &Borders,
        room: &mut Room,
        survey: &mut Survey,
    );

    /// The share of the closing height, for each number of bits in a bin.
    fn closing_shares(tables: &Tables) -> &[Moments] {
        &tables.planes.closing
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
    fn survey<S: Simd>(
        &self,
        simd: S,
        tables: &Tables,
        borders: &Borders,
        room: &mut Room,
        survey: &mut Survey,
    ) {
        if Listing::pays(self, borders) {
            let heights = room.listing.list(simd, self, borders);
            return Steps::starting_at(borders.origin, heights).sum(simd, tables, borders, survey);
        }
        let sums = &mut survey.sums[..borders.count];
        sums.fill(Moments::default());
        let (pairs, odd) = self.as_chunks::<2>();
        for pair in pairs {
            room.lookup.add(simd, &tables.planes, pair, borders, sums);
        }
        if let &[plane] = odd {
            room.lookup.add(simd, &tables.planes, &[plane], borders, sums);
        }
        // Without the closing share, the jumps of a bin add up to the fall from its opening to 0.
        survey.heights.iter_mut().zip(sums).for_each(|(height, sum)| *height = -sum.0[0]);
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
    fn survey<S: Simd>(
        &self,
        simd: S,
        tables: &Tables,
        borders: &Borders,
        Room { lookup, .. }: &mut Room,
        survey: &mut Survey,
    ) {
        let plane = |lag_bits, weight| Plane { bits: self.bits, lag_bits, weight };
        let entering = plane(u64::from(self.dac.offset).wrapping_sub(1), self.lowest_weight);
        let leaving = plane(self.oldest_lag(), -self.lowest_weight * (1i64 << self.size) as f32);
        if borders.most_bits > 1 {
            let sums = &mut survey.sums[..borders.count];
            sums.fill(Moments::default());
            lookup.add(simd, &tables.window, &[entering, leaving], borders, sums);
        } else {
            lookup.glance(&leaving, borders);
        }
        // The bits that are next to leave are the window itself, the oldest first.
        let kept = self.size.min(f32::MANTISSA_DIGITS);
        let weight = self.lowest_weight * (1 << (self.size - kept)) as f32;
        let heights = &mut survey.heights.as_chunks_mut().0[..borders.count.div_ceil(LANES)];
        for (heights, bits) in heights.iter_mut().zip(lookup.leading_bits.as_chunks().0) {
            let numbers = u32x8::load_array_ref(simd, bits).reverse_bits() >> (32 - kept);
            (numbers.cast_signed().to_float::<f32x8<S>>() * weight).store_array(heights);
        }
    }

    fn closing_shares(tables: &Tables) -> &[Moments] {
        &tables.window.closing
    }
}

impl Staircase for Steps<'_> {
    const FLOOR: f32 = 0.0;

    #[inline(always)]
    fn value_at(&self, position: u64) -> f32 {
        self.at(position)
    }

    #[inline(always)]
    fn survey<S: Simd>(
        &self,
        simd: S,
        tables: &Tables,
        borders: &Borders,
        _: &mut Room,
        survey: &mut Survey,
    ) {
        self.sum(simd, tables, borders, survey);
    }
}
