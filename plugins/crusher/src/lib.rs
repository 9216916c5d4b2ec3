//! Bitloam Crusher: turns audio into a real 1-bit stream, lets it rot, and turns it back.

mod editor;
mod engine;
mod groups;
mod params;
mod port;

#[doc(hidden)]
pub use port::with_port;

bitloam_shell::plugin!(effect engine::Crusher, bitloam_ui::Editor<editor::CrusherView>);
