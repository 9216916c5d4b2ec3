//! An additive synth with one automaton cell per partial.

mod engine;
mod params;
mod picture;

bitloam_shell::plugin!(instrument engine::Additive, ());
