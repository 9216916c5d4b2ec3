//! Networks of logic gates fed by a counter, from "Synthesizing Music with Logic Gate Networks" by
//! Ian Clester.
//!
//! A [`Network`] is the circuit as written. A [`Bender`] turns it into the circuit as heard, with
//! some gates forced. The [`Synth`] folds that into a short program, which works out 512 samples
//! with each vector operation.
//!
//! ```
//! use bitloam_dsp::gates::Network;
//!
//! // One gate, on the two lowest bits of the counter.
//! let network: Network = r#"[[["xor", 0, 1]]]"#.parse()?;
//! let words = network.trace(std::array::from_fn(|count| count as u64));
//! assert_eq!(words[0] & 0xFF, 0b0110_0110);
//! # Ok::<(), bitloam_dsp::gates::Fault>(())
//! ```

mod bend;
mod counter;
mod grow;
mod network;
mod network_text;
mod output;
mod paint_text;
mod program;
mod settings;
mod synth;
mod voice;

#[cfg(test)]
mod tests;

pub use bend::{Bend, Bender, Paint, Touch};
pub use counter::step_ceiling_hz;
pub use network::{Fault, Gate, MAX_GATES, MAX_INPUTS, MAX_OUTPUT_BITS, Network, Op};
pub use settings::{Pace, Tune, VoiceSettings};
pub use synth::{Circuit, Synth};
pub use voice::Reading;
