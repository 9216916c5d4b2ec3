//! The theme, widgets and displays of every Bitloam editor.
//!
//! A plugin implements [`View`]: it paints a stage from its engine's picture, and lists its
//! controls in [`group`]s. The header, Adapt, the voice, the output, the layout and the window come
//! from here. It reads and changes the plugin through the [`Model`].

mod app;
mod control;
mod deprecated;
mod dialog;
pub mod display;
mod file_drop;
mod fonts;
mod grab;
mod host_menu;
mod model;
mod panel;
mod paste;
mod resize;
pub mod theme;
pub mod widgets;
mod window;
mod zoom;

pub use app::{Picture, View};
pub use control::figure::{Figure, FigureEdit};
pub use control::rack::{Group, Row, group};
pub use control::rule::rule_table;
pub use control::{Control, choice, custom, knob, number, spelled, text};
#[allow(deprecated)]
pub use deprecated::Desk;
pub use file_drop::FileKind;
pub use model::Model;
pub use window::Editor;

// For the contract tests, which drive editors without a window.
#[doc(hidden)]
pub use {
    app::App,
    file_drop::FileDrag,
    resize::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE},
    window::{Opener, key_capture},
};
