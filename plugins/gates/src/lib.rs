//! Bitloam Gates: a network of logic gates fed by a counter, bent by painting on it.

mod editor;
mod engine;
mod export;
mod params;
mod text;

pub use export::Format;
pub use text::{parse_network, parse_paint, write_network, write_paint};

bitloam_shell::plugin!(instrument engine::Gates, bitloam_ui::Editor<editor::GatesView>);
