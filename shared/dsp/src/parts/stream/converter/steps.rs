//! Streams whose values are simply listed, once or as a cycle.

use super::borders::Borders;
use super::survey::Survey;
use super::tables::{MOST_BITS, Tables};
use crate::stream::Span;
use fearless_simd::prelude::*;

/// How far the list of a cycle goes on into the next turn, so that no bin has to wrap round.
pub const OVERLAP_STEPS: usize = MOST_BITS;

/// So many steps share the upkeep of the loop.
const ROUND_STEPS: usize = 4;

pub(super) struct Steps<'a> {
    values: &'a [f32],
    /// The position that holds as the span opens, and its place in the list.
    origin: u64,
    origin_place: usize,
    /// After so many steps the list starts again.
    period: usize,
}

impl<'a> Steps<'a> {
    /// The value that holds as a span opens, and each that begins in it.
    #[inline]
    pub fn starting_at(origin: u64, values: &'a [f32]) -> Self {
        Self { values, origin, origin_place: 0, period: usize::MAX }
    }

    pub fn in_cycle(span: &Span, values: &'a [f32]) -> Self {
        let (origin, period) =
            (span.positions().start.wrapping_sub(1), values.len() - OVERLAP_STEPS);
        let next_place = (span.positions().start % period as u64) as usize;
        Self {
            values,
            origin,
            origin_place: next_place.checked_sub(1).unwrap_or(period - 1),
            period,
        }
    }

    #[inline(always)]
    pub fn at(&self, position: u64) -> f32 {
        let place = self.origin_place + position.wrapping_sub(self.origin) as usize;
        self.values[if place < self.period { place } else { place % self.period }]
    }

    /// Finds the place of each opening in turn, since dividing is slow.
    #[inline(always)]
    fn place_finder(&self) -> impl FnMut(u32) -> usize {
        let (mut lead, period) = (self.origin_place, self.period);
        move |opening| {
            if lead.wrapping_add(opening as usize) >= period {
                lead = lead.wrapping_sub(period);
            }
            lead.wrapping_add(opening as usize)
        }
    }

    #[inline(always)]
    pub fn sum<S: Simd>(&self, simd: S, tables: &Tables, borders: &Borders, survey: &mut Survey) {
        let (values, mut place_of) = (self.values, self.place_finder());
        for (height, &opening) in survey.heights.iter_mut().zip(borders.described()) {
            *height = values[place_of(opening)];
        }
        let sure = borders.most_bits as usize - 1;
        if sure == 0 {
            return;
        }
        let (shares, last_share) = (&tables.steps[..sure], tables.steps[sure].load(simd));
        // Four bins at a time keep the adder busy. Those past the span's end read the last values.
        let fours = &mut survey.sums.as_chunks_mut::<4>().0[..(borders.count - 1).div_ceil(4)];
        let borders =
            borders.openings.as_chunks::<4>().0.iter().zip(borders.shortfalls.as_chunks::<4>().0);
        let mut place_of = self.place_finder();
        for (four, (openings, shortfalls)) in fours.iter_mut().zip(borders) {
            let (mut bins, mut sums) = ([values; 4], [last_share; 4]);
            for (lane, (bin, sum)) in bins.iter_mut().zip(&mut sums).enumerate() {
                let place = place_of(openings[lane]).min(values.len() - 1 - sure);
                let if_full = shortfalls[lane].wrapping_sub(1);
                *sum *= f32::from_bits(values[place + sure].to_bits() & if_full);
                *bin = &values[place..][..sure];
            }
            let rounds = sure / ROUND_STEPS;
            for round in 0..rounds {
                for step in 0..ROUND_STEPS {
                    let share = shares.as_chunks::<ROUND_STEPS>().0[round][step].load(simd);
                    for (sum, bin) in sums.iter_mut().zip(bins) {
                        *sum += share * bin.as_chunks::<ROUND_STEPS>().0[round][step];
                    }
                }
            }
            for step in rounds * ROUND_STEPS..sure {
                for (sum, bin) in sums.iter_mut().zip(bins) {
                    *sum += shares[step].load(simd) * bin[step];
                }
            }
            for (bin, sum) in four.iter_mut().zip(sums) {
                sum.store_array(&mut bin.0);
            }
        }
    }
}
