//! The few bins that stand for a sine of any frequency: a Kaiser window laid along the spectrum.
//!
//! Their transform is that sine under a bell-shaped curve. In the middle half of the frames the
//! curve can be divided out, and what else the bins give lies 120 dB down.

use super::lanes::Floats;
use crate::math::{bessel_i0, cos, exp};
use fearless_simd::prelude::*;
use std::array::from_fn;
use std::f64::consts::PI;

/// How many bins a sine touches on each side of the one nearest to it.
pub(super) const REACH: usize = 3;
pub(super) const WIDTH: usize = 2 * REACH + 1;
/// Kaiser's β. The curve's first image ends just short of the middle half.
const BETA: f64 = 0.74 * PI * WIDTH as f64;
const TERMS: usize = 4;

/// The window as polynomials in a sine's offset from its nearest bin.
pub(super) struct Lobe {
    /// The squared offsets at which they are exact.
    nodes: [f32; TERMS],
    /// For each distance in bins, the even and the odd part, in Newton's form. Bins on opposite
    /// sides differ only in the sign of the odd part.
    parts: [[[f32; TERMS]; 2]; REACH + 1],
}

impl Lobe {
    pub fn new() -> Self {
        // Chebyshev's nodes spread the error evenly.
        let offsets: [f64; TERMS] =
            from_fn(|node| 0.5 * cos(PI * (node as f64 + 0.5) / (2 * TERMS) as f64));
        let nodes = offsets.map(|offset| offset * offset);
        let parts = from_fn(|bin| {
            let height = |offset: f64| Self::height(bin as f64 - offset);
            let even = offsets.map(|offset| (height(offset) + height(-offset)) / 2.0);
            let odd = offsets.map(|offset| (height(offset) - height(-offset)) / (2.0 * offset));
            [even, odd].map(|values| divided_differences(nodes, values).map(|term| term as f32))
        });
        Self { nodes: nodes.map(|node| node as f32), parts }
    }

    fn height(distance_bins: f64) -> f64 {
        let position = 2.0 * distance_bins / WIDTH as f64;
        bessel_i0(BETA * (1.0 - position * position).sqrt())
    }

    /// The curve at a distance from its peak, given as a share of the transform's frames.
    pub fn curve(share: f64) -> f64 {
        let angle = PI * WIDTH as f64 * share;
        let root = (BETA * BETA - angle * angle).sqrt();
        WIDTH as f64 * (exp(root) - exp(-root)) / (2.0 * root)
    }

    /// The weight of each bin, lowest first, for sines within half a bin of the middle one.
    #[inline(always)]
    pub fn weights<S: Simd>(&self, offset_bins: Floats<S>) -> [Floats<S>; WIDTH] {
        let square = offset_bins * offset_bins;
        let mut weights = [self.part::<S>(&self.parts[0][0], square); WIDTH];
        for bin in 1..REACH + 1 {
            let even = self.part::<S>(&self.parts[bin][0], square);
            let odd = self.part::<S>(&self.parts[bin][1], square) * offset_bins;
            (weights[REACH - bin], weights[REACH + bin]) = (even - odd, even + odd);
        }
        weights
    }

    #[inline(always)]
    fn part<S: Simd>(&self, terms: &[f32; TERMS], square: Floats<S>) -> Floats<S> {
        let mut sum = Floats::<S>::splat(square.token(), terms[TERMS - 1]);
        for term in (0..TERMS - 1).rev() {
            sum = sum * (square - self.nodes[term]) + terms[term];
        }
        sum
    }
}

fn divided_differences(nodes: [f64; TERMS], mut values: [f64; TERMS]) -> [f64; TERMS] {
    for order in 1..TERMS {
        for at in (order..TERMS).rev() {
            values[at] = (values[at] - values[at - 1]) / (nodes[at] - nodes[at - order]);
        }
    }
    values
}
