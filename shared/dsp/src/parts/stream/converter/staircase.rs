//! The forms in which a stream's values reach the converter.

use super::Plane;
use super::borders::{Borders, LANES, MAX_BORDERS};
use super::listing::Listing;
use super::lookup::{Lookup, opening_height};
use super::narrow::NarrowShares;
use super::steps::Steps;
use super::survey::Survey;
use super::tables::{Moments, Tables};
use crate::stream::{BitDac, Bits};
use fearless_simd::{f32x8, prelude::*, u32x8};

/// What a stream may use to make its survey.
#[derive(Clone)]
#[repr(C, align(32))]
pub(super) struct Room {
    /// The 32 bits of a plane from each bin's opening on.
    leading_bits: [u32; MAX_BORDERS],
    lookup: Lookup,
    listing: Listing,
}

impl Default for Room {
    fn default() -> Self {
        Self { leading_bits: [0; _], lookup: Lookup::default(), listing: Listing::default() }
    }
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
        let (sums, heights) = (&mut survey.sums[..borders.count], &mut survey.heights);
        sums.fill(Moments::default());
        let (shares, height) = (&tables.planes, |_, sum| opening_height(sum));
        let (pairs, odd) = self.as_chunks::<2>();
        for pair in pairs {
            room.lookup.add(simd, (shares, pair), borders, (sums, heights), height);
        }
        if let &[plane] = odd {
            room.lookup.add(simd, (shares, &[plane]), borders, (sums, heights), height);
        }
        if self.is_empty() {
            heights[..borders.count].fill(0.0);
        }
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
        Room { lookup, leading_bits, .. }: &mut Room,
        survey: &mut Survey,
    ) {
        let plane = |lag_bits, weight| Plane { bits: self.bits, lag_bits, weight };
        let entering = plane(u64::from(self.dac.offset).wrapping_sub(1), self.lowest_weight);
        let leaving = plane(self.oldest_lag(), -self.lowest_weight * (1i64 << self.size) as f32);
        if borders.most_bits > 1 {
            let sums = &mut survey.sums[..borders.count];
            sums.fill(Moments::default());
            let stream = (&tables.window, &[entering, leaving]);
            lookup.add(simd, stream, borders, (sums, leading_bits), |bits, _| bits as u32);
        } else {
            lookup.glance(&leaving, borders, leading_bits);
        }
        // The bits that are next to leave are the window itself, the oldest first.
        let kept = self.size.min(f32::MANTISSA_DIGITS);
        let weight = self.lowest_weight * (1 << (self.size - kept)) as f32;
        let heights = &mut survey.heights.as_chunks_mut().0[..borders.count.div_ceil(LANES)];
        for (heights, bits) in heights.iter_mut().zip(leading_bits.as_chunks().0) {
            let numbers = u32x8::load_array_ref(simd, bits).reverse_bits() >> (32 - kept);
            (numbers.cast_signed().to_float::<f32x8<S>>() * weight).store_array(heights);
        }
    }

    fn closing_shares(tables: &Tables) -> &[Moments] {
        &tables.window.closing
    }
}

/// A window that has tables of its own.
pub(super) struct NarrowWindow<'a>(pub &'a Window<'a>, pub &'a NarrowShares);

impl Staircase for NarrowWindow<'_> {
    const FLOOR: f32 = Window::FLOOR;

    #[inline(always)]
    fn value_at(&self, position: u64) -> f32 {
        self.0.value_at(position)
    }

    #[inline(always)]
    fn survey<S: Simd>(
        &self,
        simd: S,
        _: &Tables,
        borders: &Borders,
        room: &mut Room,
        survey: &mut Survey,
    ) {
        let Self(window, shares) = self;
        let oldest = Plane {
            bits: window.bits,
            lag_bits: window.oldest_lag(),
            weight: window.lowest_weight,
        };
        room.lookup.survey_window(simd, (shares, &oldest), borders, survey);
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
