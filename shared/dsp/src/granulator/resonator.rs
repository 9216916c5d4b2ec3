//! The filter of Vaidhyathan, Minai and Helmuth's equation 4, in a form that can be swept.
//!
//! With `G = 1` and `GB²` half-way between `G²` and `G0²`, equation 4 is `G0 + (1 - G0)·B(z)`,
//! where `B` is a band-pass with a peak gain of 1. We compute `B` as a point in the plane that
//! turns by the centre frequency on each frame, and whose real part is drawn towards the input:
//!
//! ```text
//! pull = share · (input - real)      output = real + pull      real += 2 · pull      turn
//! ```
//!
//! The point is as large as the output and a turn never lengthens it, so no change of tuning can
//! make the filter burst or click, near 0 Hz or near the Nyquist frequency.

use super::Band;
use crate::math::{cos, sin, tan};
use std::f64::consts::{PI, TAU};

/// As shares of the sample rate. A band fades out between this centre and the Nyquist frequency.
const HIGHEST_CENTRE: f64 = 0.499;
const WIDEST: f64 = 0.49;

/// The coefficients of one band at a sample rate.
#[derive(Clone, Copy, Debug)]
pub struct Resonator {
    pub(super) share: f64,
    pub(super) cos: f64,
    pub(super) sin: f64,
    /// 1, or 0 for a band that the sample rate cannot hold.
    pub(super) presence: f64,
}

impl Resonator {
    /// Tunes a band.
    pub fn new(band: Band, rate_hz: f64) -> Self {
        let centre = f64::from(band.centre_hz) / rate_hz;
        let beta = tan(PI * (f64::from(band.width_hz) / rate_hz).min(WIDEST));
        let angle = TAU * centre.min(HIGHEST_CENTRE);
        Self {
            share: beta / (1.0 + beta),
            cos: cos(angle),
            sin: sin(angle),
            presence: ((0.5 - centre) / (0.5 - HIGHEST_CENTRE)).clamp(0.0, 1.0),
        }
    }

    /// The band-pass's gain, as its real and imaginary parts, at the frequency whose angle per
    /// frame has this cosine and sine.
    pub fn response(&self, cos: f64, sin: f64) -> (f64, f64) {
        let (near, off) = (self.share * sin, (1.0 - self.share) * (cos - self.cos));
        let scale = self.presence * near / (near * near + off * off).max(f64::MIN_POSITIVE);
        (scale * near, scale * off)
    }

    /// The share of its amplitude that the slowest part of its ringing loses on each frame.
    pub(super) fn decay(&self) -> f64 {
        let mean = (1.0 - self.share) * self.cos.abs();
        let product = 1.0 - 2.0 * self.share;
        let split = mean * mean - product;
        1.0 - if split > 0.0 { mean + split.sqrt() } else { product.sqrt() }
    }
}
