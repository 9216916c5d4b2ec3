//! Networks of logic gates fed by a counter, from "Synthesizing Music with Logic Gate Networks" by
//! Ian Clester.
//!
//! A [`Network`] is the circuit as written. A [`Bender`] turns it into the circuit as heard, with
//! some gates forced. The [`Synth`] folds that into a short program, which works out 512 samples
//! with each vector operation.

mod bend;
mod counter;
mod grow;
mod network;
mod network_text;
mod paint_text;
mod program;
mod synth;
mod voice;

pub use bend::{Bend, Bender, Paint, Touch};
pub use counter::{Pace, Tune, step_ceiling_hz};
pub use network::{Fault, Gate, MAX_GATES, MAX_INPUTS, MAX_OUTPUT_BITS, Network, Op};
pub use synth::{Circuit, Synth};
pub use voice::{Reading, VoiceSettings};
