//! Grains through a filter bank whose bands an automaton opens and closes.

mod engine;
mod params;

bitloam_shell::plugin!(effect engine::Engine, ());
