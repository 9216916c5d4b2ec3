//! What the six algorithms and the shell share. No part uses one of the six.

pub mod automaton;
pub(crate) mod band_edge;
pub mod envelope;
pub mod filter;
pub mod guard;
pub mod listen;
pub mod math;
pub mod pages;
pub mod phrase;
mod quote;
pub mod ramp;
pub mod random;
pub(crate) mod register;
pub mod sinc;
pub mod song;
pub mod stream;
pub(crate) mod vectors;
pub mod voice_filter;

pub use quote::quote;
