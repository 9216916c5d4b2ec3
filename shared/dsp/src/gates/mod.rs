//! Networks of logic gates fed by a counter, from "Synthesizing Music with Logic Gate Networks" by
//! Ian Clester.
//!
//! A [`Network`] is the circuit as written. A [`Bender`] turns it into the circuit as heard, with
//! some gates forced. The [`Synth`] folds that into a short program, which works out up to 2,048 samples
//! with each step. A network with memory goes through its counts in order, for all notes at once.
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
mod ceiling;
mod compiler;
mod counter;
mod ensemble;
pub mod fit;
mod gate;
mod grow;
mod inputs;
mod machine;
mod network;
mod network_text;
mod output;
mod paint_text;
mod program;
mod rhythm;
mod schedule;
mod sequential;
mod settings;
mod simulator;
mod synth;
mod voice;

#[cfg(test)]
mod tests;

pub use bend::{Bend, Bender, Paint, Touch};
pub use ceiling::{ceiling_with_rhythm_hz, memory_load, step_ceiling_hz};
pub use gate::{Element, Function, Gate, Memory, Op, Operand};
pub use network::{Fault, MAX_GATES, MAX_INPUTS, MAX_OUTPUT_BITS, Network};
pub use rhythm::{Rhythm, RhythmSource};
pub use sequential::MemoryState;
pub use settings::{Pace, Tune, VoiceSettings};
pub use simulator::Simulator;
pub use synth::{Circuit, Synth};
pub use voice::Reading;
