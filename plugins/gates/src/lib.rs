//! Bitloam Gates: a network of logic gates fed by a counter, bent by painting on it.

mod editor;
mod engine;
mod export;
mod fitting;
mod groups;
mod params;

pub use export::Format;
pub use fitting::{FitOptions, Fitted};

bitloam_shell::plugin!(instrument engine::Gates, bitloam_ui::Editor<editor::GatesView>);
