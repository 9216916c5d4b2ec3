//! Bitloam Additive: an additive synth with one automaton cell per partial.

mod editor;
mod engine;
mod groups;
mod params;
mod picture;
mod search;

#[doc(hidden)]
pub use search::living_tables;

bitloam_shell::plugin!(instrument engine::Additive, bitloam_ui::Editor<editor::AdditiveView>);
