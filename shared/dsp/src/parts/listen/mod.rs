//! Listeners, which turn sound into slow signals in 0..1, and the ways to shape such signals.
//!
//! The measures follow the sketches in "The Edge of Chaos library" by Dario Sanfilippo. Their
//! exact definitions are in `docs/listeners.md`.
//!
//! ```
//! use bitloam_dsp::listen::{Feature, Listener};
//!
//! let mut listener = Listener::new(48_000.0);
//! listener.set(Feature::Level, 0.1);
//! listener.hear(&[0.5, -0.5].repeat(24_000));
//! assert!(listener.value() > 0.9);
//! ```

mod crossover;
mod edge;
mod feature;
mod listener;
mod lorenz;
mod mapping;
mod scene;
mod sieve;
mod texture;

#[cfg(test)]
mod tests;

pub use feature::Feature;
pub use listener::Listener;
pub use lorenz::Lorenz;
pub use mapping::{Curve, Mapping};

use crate::math::ln;

const HOP_FRAMES: usize = 32;
/// The length of the listeners' scale in nepers: ln(1000).
const SCALE_NEPERS: f64 = 6.907_755_278_982_137;

type Hop = [f32; HOP_FRAMES];

/// Where a frequency lies on the listeners' logarithmic scale from 20 Hz to 20 kHz.
fn unit_from_hz(hz: f64) -> f64 {
    (ln(hz.max(20.0) / 20.0) / SCALE_NEPERS).min(1.0)
}

/// The pace at which a listener works: sound is judged a *hop* of under a millisecond at a time.
#[derive(Clone, Copy, Debug)]
struct Pace {
    rate_hz: f64,
    hop_s: f64,
}

impl Pace {
    /// The share of the way that an average with this time constant moves in one hop.
    fn share(self, time_constant_s: f64) -> f64 {
        self.hop_s / (time_constant_s + 0.5 * self.hop_s)
    }
}

/// A running mean that forgets exponentially.
#[derive(Clone, Copy, Debug, Default)]
struct Mean(f64);

impl Mean {
    #[inline]
    fn add(&mut self, value: f64, share: f64) -> f64 {
        self.0 += share * (value - self.0);
        // Keeps the fade to silence clear of subnormal numbers.
        if self.0.abs() < 1e-24 {
            self.0 = 0.0;
        }
        self.0
    }
}
