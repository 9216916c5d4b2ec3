//! Sixteen bands, one to each lane of a vector: their filters, ramped gains and places.

use super::MAX_OUTPUTS;
use fearless_simd::{f32x16, prelude::*};

pub(super) const LANES: usize = 16;

pub(super) type Lanes = [f32; LANES];

/// Values on their way: each stands at `target - distance · left`, as `left` falls from 1 to 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moving {
    pub target: Lanes,
    pub distance: Lanes,
}

impl Moving {
    pub fn aim(&mut self, lane: usize, target: f32, left: f32) {
        self.distance[lane] = target - (self.target[lane] - self.distance[lane] * left);
        self.target[lane] = target;
    }

    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, left: f32) -> f32x16<S> {
        let target = f32x16::load_array_ref(simd, &self.target);
        if left == 0.0 {
            target
        } else {
            target - f32x16::load_array_ref(simd, &self.distance) * left
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Group {
    share: Moving,
    cos: Moving,
    sin: Moving,
    /// The real and imaginary parts for the left input, then those for the right.
    pub points: [[Lanes; 2]; 2],
    pub gain: Moving,
    pub pans: [Moving; MAX_OUTPUTS],
}

impl Group {
    pub fn tuned(&mut self) -> impl Iterator<Item = &mut Moving> {
        [&mut self.share, &mut self.cos, &mut self.sin].into_iter().chain(&mut self.pans)
    }

    /// Between two turns a straight line cuts the corner, which can only shorten the point.
    #[inline(always)]
    pub fn filter<S: Simd>(&mut self, simd: S, side: usize, input: f32, left: f32) -> f32x16<S> {
        let [real, imaginary] = &mut self.points[side];
        let (cos, sin) = (self.cos.at(simd, left), self.sin.at(simd, left));
        let x = f32x16::load_array_ref(simd, real);
        let y = f32x16::load_array_ref(simd, imaginary);
        let pull = (f32x16::splat(simd, input) - x) * self.share.at(simd, left);
        let output = x + pull;
        let x = output + pull;
        (cos * x - sin * y).store_array(real);
        (sin * x + cos * y).store_array(imaginary);
        output
    }

    /// The same for one band at its target, in double precision.
    #[inline]
    pub fn filter_one(&self, lane: usize, point: &mut [f64; 2], input: f64) -> f64 {
        let [share, cos, sin] =
            [&self.share, &self.cos, &self.sin].map(|it| it.target[lane] as f64);
        let pull = (input - point[0]) * share;
        let (output, x, y) = (point[0] + pull, point[0] + 2.0 * pull, point[1]);
        *point = [cos * x - sin * y, sin * x + cos * y];
        output
    }

    /// Takes one side's points through frames that have been heard already.
    pub fn catch_up(&mut self, side: usize, input: &[f32]) {
        for lane in 0..LANES {
            let mut point = self.points[side].map(|part| f64::from(part[lane]));
            input.iter().for_each(|&sample| _ = self.filter_one(lane, &mut point, sample.into()));
            self.points[side].iter_mut().zip(point).for_each(|(to, part)| to[lane] = part as f32);
        }
    }
}
