//! Shift registers, Boolean networks and automata as oscillators, after "Creative use of bit-stream
//! DSP in Faust" by Till Bovermann and Dario Sanfilippo.
//!
//! A [`Recipe`] says what makes the pattern. A pattern is a word of state for each step, heard
//! through a [`BitDac`](crate::stream::BitDac). A [`CycleFinder`] finds whether it soon repeats, and an
//! [`Ensemble`] plays voices of it, either live or from the cycle that was found.
//!
//! ```
//! use bitloam_dsp::oscillator::{Fate, Feedback, Recipe, CycleFinder};
//! use bitloam_dsp::stream::BitDac;
//!
//! let feedback = Feedback::Linear;
//! let recipe = Recipe::Register { feedback, width: 5, taps: feedback.maximal_taps(5), seed: 1 };
//! let fate = CycleFinder::default().study(recipe, BitDac { offset: 0, size: 1 });
//! assert_eq!(fate, Fate::Repeats(31));
//! ```

mod automaton;
mod circuit;
mod cycle_finder;
mod ensemble;
mod generator;
mod graph;
mod network;
mod recipe;
mod settings;
mod shift;
mod short_delays;
mod table;
mod voice;

#[cfg(test)]
mod tests;

pub use cycle_finder::{CycleFinder, Fate};
pub use ensemble::Ensemble;
pub use graph::{Node, NodeGraph, TruthTable};
pub use recipe::{Feedback, MAX_DELAY_STEPS, MAX_NODES, Net, Recipe};
pub use settings::{VoiceSettings, VoiceSnapshot};
