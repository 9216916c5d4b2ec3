//! Functions that round the same way on every system, and small conversions.

pub use libm::{cos, exp, exp2, expm1, log as ln, log1p as ln_1p, log2, log10, sin};
pub(crate) use libm::{pow, tan};
use std::f64::consts::PI;

/// The amplitude ratio of a level in decibels. 0 dB is exactly 1.
pub fn gain_from_db(level_db: f64) -> f64 {
    pow(10.0, level_db / 20.0)
}

/// The equal-tempered frequency of a MIDI note, which may be fractional. Note 69 is exactly 440.
pub fn hz_from_note(note: f64) -> f64 {
    440.0 * exp2((note - 69.0) / 12.0)
}

/// The inverse of [`hz_from_note`].
pub fn note_from_hz(hz: f64) -> f64 {
    69.0 + 12.0 * log2(hz / 440.0)
}

/// A duration as a whole number of frames, at least one.
pub fn frames_from_seconds(seconds: f64, rate_hz: f64) -> u32 {
    ((seconds * rate_hz).round() as u32).max(1)
}

/// Sums eight lanes side by side, which any processor can run as vectors.
#[inline]
pub(crate) fn sum_of_squares(hop: &[f32; 32]) -> f32 {
    let rows = hop.as_chunks::<8>().0.iter();
    let lanes: [f32; 8] =
        rows.fold([0.0; 8], |sums, row| std::array::from_fn(|n| sums[n] + row[n] * row[n]));
    lanes.iter().sum()
}

/// `sin(πx) / πx`.
pub(crate) fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { sin(PI * x) / (PI * x) }
}

/// The Kaiser window at `position` in -1..=1, shaped for a stop band `rejection_db` down.
pub(crate) fn kaiser(position: f64, rejection_db: f64) -> f64 {
    let beta = 0.1102 * (rejection_db - 8.7).max(0.0);
    bessel_i0(beta * (1.0 - position * position).max(0.0).sqrt()) / bessel_i0(beta)
}

pub(crate) fn bessel_i0(x: f64) -> f64 {
    let mut term = 1.0;
    let mut sum = 1.0;
    for k in 1..40 {
        let factor = x / (2.0 * f64::from(k));
        term *= factor * factor;
        sum += term;
    }
    sum
}
