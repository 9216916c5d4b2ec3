//! Shift registers, Boolean networks and automata as oscillators, after "Creative use of bit-stream
//! DSP in Faust" by Till Bovermann and Dario Sanfilippo.
//!
//! A [`Recipe`] says what makes the pattern. A pattern is a word of state for each step, heard
//! through a [`BitDac`](crate::stream::BitDac). A [`Survey`] finds whether it soon repeats, and an
//! [`Ensemble`] plays voices of it, either live or from the cycle that was found.

mod automaton;
mod circuit;
mod ensemble;
mod generator;
mod network;
mod recipe;
mod shift;
mod survey;
mod table;
mod voice;
mod wiring;

pub use ensemble::Ensemble;
pub use recipe::{Feedback, MAX_DELAY_STEPS, MAX_NODES, Net, Recipe};
pub use survey::{Fate, MAX_CYCLE_STEPS, Survey};
pub use voice::{Glimpse, Patch};
pub use wiring::{Gate, Node, Wiring};
