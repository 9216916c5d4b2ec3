//! All of a listener's work on single samples: its filters, and the sums that it judges a hop by.
//!
//! Each sample waits for the one before, so eight listeners in the lanes of a vector take no longer
//! than one. Both ways give the same sums.

use super::{Feature, Hop};
use crate::filter::{Svf, SvfLanes, SvfOutputs, SvfTuning};
use fearless_simd::{f32x8, prelude::*};

pub(super) const LANES: usize = 8;

/// The sums over one hop. A feature may find the others' left out.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sums {
    /// By how much the power above the first filter's corner exceeds that below.
    pub excess: f32,
    /// How much the length of the lower half's cycles changed, and the lengths that were compared.
    pub cycle_change: f32,
    pub cycle_length: f32,
    /// Constant for a sine of any frequency, so that a bass note is not taken for beating.
    pub energy: f32,
    /// The power that misses the band round the corner, and the power of both sides.
    pub outside: f32,
    pub whole: f32,
    /// The power that passes both filters, and that in the band of the second.
    pub sliver: f32,
    pub band: f32,
}

/// One listener's hop, and how it is to be filtered.
#[derive(Clone, Copy)]
pub(super) struct Sifting<'a> {
    pub sieve: Sieve,
    pub feature: Feature,
    pub tuning: SvfTuning,
    pub hop: &'a Hop,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sieve {
    stages: [Svf; 2],
    /// The lower half's last sample, the time since it rose through zero, and its last cycle.
    previous: f32,
    age_frames: f32,
    cycle_frames: f32,
}

impl Sieve {
    /// The sums that a feature needs.
    pub fn sift(&mut self, feature: Feature, tuning: &SvfTuning, hop: &[f32]) -> Sums {
        match feature {
            Feature::Level => Sums::default(),
            Feature::Brightness => self.split(tuning, hop, |_, _, _| ()),
            Feature::Lowest => self.cascade(tuning, hop, |parts| parts.low),
            Feature::Highest => self.cascade(tuning, hop, |parts| parts.high),
            Feature::Roughness => self.split(tuning, hop, |_, parts, sums| {
                sums.energy += parts.band * parts.band - parts.low * parts.high;
            }),
            Feature::Spread => self.split(tuning, hop, |_, parts, sums| {
                // The two sides cancel at the corner, so their sum is a notch.
                sums.outside += (parts.low + parts.high) * (parts.low + parts.high);
                sums.whole += parts.low * parts.low + parts.high * parts.high;
            }),
            _ => self.split(tuning, hop, Self::time_cycles),
        }
    }

    #[inline(always)]
    fn split(
        &mut self,
        tuning: &SvfTuning,
        hop: &[f32],
        hear: impl Fn(&mut Self, SvfOutputs, &mut Sums),
    ) -> Sums {
        let mut sums = Sums::default();
        for &sample in hop {
            let parts = self.stages[0].step(tuning, sample);
            sums.excess += parts.high * parts.high - parts.low * parts.low;
            hear(self, parts, &mut sums);
        }
        sums
    }

    #[inline(always)]
    fn cascade(
        &mut self,
        tuning: &SvfTuning,
        hop: &[f32],
        side: impl Fn(SvfOutputs) -> f32,
    ) -> Sums {
        let ([first, second], mut sums) = (&mut self.stages, Sums::default());
        for &sample in hop {
            let parts = second.step(tuning, side(first.step(tuning, sample)));
            sums.sliver += side(parts) * side(parts);
            sums.band += parts.band * parts.band;
        }
        sums
    }

    #[inline(always)]
    fn time_cycles(&mut self, parts: SvfOutputs, sums: &mut Sums) {
        self.age_frames += 1.0;
        if (self.previous < 0.0) & (parts.low >= 0.0) {
            let since_frames = parts.low / (parts.low - self.previous);
            let cycle_frames = self.age_frames - since_frames;
            sums.cycle_change += (cycle_frames - self.cycle_frames).abs();
            sums.cycle_length += cycle_frames + self.cycle_frames;
            (self.age_frames, self.cycle_frames) = (since_frames, cycle_frames);
        }
        self.previous = parts.low;
    }
}

/// [`Sieve::sift`] for a whole hop in each lane. It takes every sum, whatever the feature.
#[inline(always)]
pub(super) fn sift_together<S: Simd>(simd: S, lanes: &mut [Sifting; LANES]) -> [Sums; LANES] {
    let mut samples = [[0.0; LANES]; super::HOP_FRAMES];
    for (lane, sifting) in lanes.iter().enumerate() {
        samples.iter_mut().zip(sifting.hop).for_each(|(row, &sample)| row[lane] = sample);
    }
    let (sieves, tunings) = (lanes.map(|it| it.sieve), lanes.map(|it| it.tuning));
    let mut first = SvfLanes::new(simd, &sieves.map(|it| it.stages[0]), &tunings);
    let mut second = SvfLanes::new(simd, &sieves.map(|it| it.stages[1]), &tunings);
    let mut previous = f32x8::load_array(simd, sieves.map(|it| it.previous));
    let mut age_frames = f32x8::load_array(simd, sieves.map(|it| it.age_frames));
    let mut cycle_frames = f32x8::load_array(simd, sieves.map(|it| it.cycle_frames));
    let seeks_lowest = lanes.map(|it| f32::from(it.feature == Feature::Lowest));
    let seeks_lowest = f32x8::load_array(simd, seeks_lowest).simd_gt(0.0);
    let zero = f32x8::splat(simd, 0.0);
    let [mut excess, mut cycle_change, mut cycle_length, mut energy] = [zero; _];
    let [mut outside, mut whole, mut sliver, mut last_band] = [zero; _];
    for row in &samples {
        let SvfOutputs { low, band, high } = first.step(f32x8::load_array_ref(simd, row));
        excess += high * high - low * low;
        energy += band * band - low * high;
        outside += (low + high) * (low + high);
        whole += low * low + high * high;

        age_frames += 1.0;
        let has_risen = previous.simd_lt(0.0) & low.simd_ge(0.0);
        let since_frames = low / (low - previous);
        let new_cycle = age_frames - since_frames;
        cycle_change += has_risen.select((new_cycle - cycle_frames).abs(), zero);
        cycle_length += has_risen.select(new_cycle + cycle_frames, zero);
        age_frames = has_risen.select(since_frames, age_frames);
        cycle_frames = has_risen.select(new_cycle, cycle_frames);
        previous = low;

        let parts = second.step(seeks_lowest.select(low, high));
        let passed = seeks_lowest.select(parts.low, parts.high);
        sliver += passed * passed;
        last_band += parts.band * parts.band;
    }
    let mut sums = [Sums::default(); LANES];
    for (lane, (sifting, sums)) in lanes.iter_mut().zip(&mut sums).enumerate() {
        sifting.sieve = Sieve {
            stages: [first.lane(lane), second.lane(lane)],
            previous: previous[lane],
            age_frames: age_frames[lane],
            cycle_frames: cycle_frames[lane],
        };
        *sums = Sums {
            excess: excess[lane],
            cycle_change: cycle_change[lane],
            cycle_length: cycle_length[lane],
            energy: energy[lane],
            outside: outside[lane],
            whole: whole[lane],
            sliver: sliver[lane],
            band: last_band[lane],
        };
    }
    sums
}
