//! Designs the loop filters of the modulators of orders 3 to 8.
//!
//! The noise transfer function is `N(z) / D(z)`.
//!
//! 1. The zeros of `N` lie on the unit circle, at the roots of the Legendre polynomial scaled to
//!    the audio band. That is the placing with the least noise power in the band.
//! 2. The poles of `D` are those of a Butterworth high-pass. Its corner is found by bisection, so
//!    that the gain at half the clock is [`OUT_OF_BAND_GAIN`] (Lee's rule for a stable loop).
//! 3. The loop filter `(D - N) / N` is built as a chain of resonators, one per pair of zeros, with
//!    a plain integrator in front for odd orders. Dividing `D - N` by the sections' denominators,
//!    last first, leaves each section's two output weights as the remainder.
//!
//! Polynomials are in `w = z - 1`, lowest power first, which keeps them well conditioned.

use crate::math::{cos, sin};
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

pub(super) const MAX_ORDER: usize = 8;
/// With the input halved, this keeps every order stable up to full scale.
const OUT_OF_BAND_GAIN: f64 = 1.45;
const BAND_HZ: f64 = 20_000.0;
/// Below this clock the zeros move down with it, since a wider band would unsettle the loop.
const LOWEST_DESIGN_CLOCK_HZ: f64 = 2_822_400.0;

type Polynomial = [f64; MAX_ORDER + 1];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LoopFilter {
    order: usize,
    poles: Polynomial,
    /// The positive zeros, as shares of the band.
    zeros: [f64; MAX_ORDER / 2],
    /// The feedback round each resonator: `w² + gw + g` is its denominator.
    pub feedback: [f64; MAX_ORDER / 2],
    /// The weight of each integrator at the comparator.
    pub weights: [f64; MAX_ORDER],
}

impl LoopFilter {
    /// The design for an order. [`Self::tune`] must follow.
    pub fn of_order(order: usize) -> Self {
        static DESIGNS: LazyLock<[LoopFilter; MAX_ORDER]> =
            LazyLock::new(|| std::array::from_fn(|index| LoopFilter::design(index + 1)));
        DESIGNS[order - 1]
    }

    fn design(order: usize) -> Self {
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..50 {
            let corner = 0.5 * (low + high);
            if gain_at_half_clock(&butterworth(order, corner), order) < OUT_OF_BAND_GAIN {
                low = corner;
            } else {
                high = corner;
            }
        }
        let mut zeros = [0.0; MAX_ORDER / 2];
        for (index, zero) in zeros[..order / 2].iter_mut().enumerate() {
            *zero = legendre_root(order, order / 2 - 1 - index);
        }
        Self { order, poles: butterworth(order, low), zeros, ..Self::default() }
    }

    /// Spreads the zeros over the audio band at this clock.
    pub fn tune(&mut self, clock_hz: f64) {
        let band = TAU * BAND_HZ / clock_hz.max(LOWEST_DESIGN_CLOCK_HZ);
        self.feedback =
            self.zeros.map(|zero| 2.0 * sin(0.5 * zero * band)).map(|chord| chord * chord);
        // Dividing D gives the same remainders as dividing D - N, since N divides evenly.
        let mut rest = self.poles;
        let odd = self.order % 2;
        for section in (0..self.order / 2).rev() {
            let feedback = self.feedback[section];
            for power in (2..=MAX_ORDER).rev() {
                rest[power - 1] -= feedback * rest[power];
                rest[power - 2] -= feedback * rest[power];
            }
            self.weights[odd + 2 * section] = rest[1];
            self.weights[odd + 2 * section + 1] = rest[0];
            rest = std::array::from_fn(|power| rest.get(power + 2).copied().unwrap_or(0.0));
        }
        if odd == 1 {
            self.weights[0] = rest[0];
        }
    }
}

/// The monic denominator of a Butterworth filter with the prewarped `corner`.
fn butterworth(order: usize, corner: f64) -> Polynomial {
    let mut product: Polynomial = std::array::from_fn(|power| f64::from(power == 0));
    let mut multiply = |factor: [f64; 3]| {
        let before = product;
        product = std::array::from_fn(|power| {
            (0..=power.min(2)).map(|part| factor[part] * before[power - part]).sum()
        });
    };
    for pair in 0..order / 2 {
        let damping = 2.0 * sin(PI * (2 * pair + 1) as f64 / (2 * order) as f64);
        let scale = 1.0 + corner * (damping + corner);
        multiply([
            4.0 * corner * corner / scale,
            corner * (2.0 * damping + 4.0 * corner) / scale,
            1.0,
        ]);
    }
    if order % 2 == 1 {
        multiply([2.0 * corner / (1.0 + corner), 1.0, 0.0]);
    }
    product
}

fn gain_at_half_clock(poles: &Polynomial, order: usize) -> f64 {
    f64::from(1 << order) / poles.iter().rev().fold(0.0, |sum, term| sum * -2.0 + term).abs()
}

/// The root `index` places below the largest, by Newton's method.
fn legendre_root(order: usize, index: usize) -> f64 {
    let degree = order as f64;
    let mut root = cos(PI * (index as f64 + 0.75) / (degree + 0.5));
    for _ in 0..6 {
        let (below, value) = (1..order).fold((1.0, root), |(below, value), n| {
            let n = n as f64;
            (value, ((2.0 * n + 1.0) * root * value - n * below) / (n + 1.0))
        });
        root -= value * (root * root - 1.0) / (degree * (root * value - below));
    }
    root
}
