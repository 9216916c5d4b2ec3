//! Bitloam's algorithms. Nothing here knows of plugins, hosts or windows.
//!
//! Each plugin's algorithm has that plugin's name: [`crusher`], [`oscillator`], [`gates`],
//! [`additive`], [`granulator`] and [`feedback`]. Every other module is a part that they share,
//! and lies in `src/parts`.
//!
//! Three rules hold throughout, because a saved song must sound the same for good:
//! - only constructors allocate;
//! - a result never depends on how the work was cut into calls;
//! - arithmetic is the same on every processor: [`math`] in place of the system's library, no
//!   fused multiply-add, and vectors of a fixed width whatever instructions carry them out.

// The six: each plugin's algorithm, under that plugin's name.
pub mod additive;
pub mod crusher;
pub mod feedback;
pub mod gates;
pub mod granulator;
pub mod oscillator;

mod deprecated;
mod parts;

#[cfg(test)]
mod testing;

#[allow(deprecated)]
pub use deprecated::{crush, granular, pattern, riff};
pub use parts::*;

/// The most frames that one call may render. A span also lasts at most a millisecond.
pub(crate) const MAX_SPAN_FRAMES: usize = 256;

/// Room for one channel of one span. Only its start is in use.
pub type Frames = [f32; MAX_SPAN_FRAMES];

/// A gain of 1 for each frame of any span.
pub(crate) static FULL_GAINS: Frames = [1.0; _];

/// The distance between control ticks at a sample rate, and so the longest span there.
pub fn grid_frames(rate_hz: f64) -> usize {
    let frames_per_ms = ((rate_hz / 1000.0) as usize).clamp(1, MAX_SPAN_FRAMES);
    1 << frames_per_ms.ilog2()
}
