//! Parameters, typed values, text fields, patches, presets and the saved state. Nothing runs here.

// It comes first, so that the others see its macro.
#[macro_use]
mod pick;

pub mod common;
mod error;
pub(crate) mod group;
mod holding;
pub(crate) mod info;
mod library;
pub(crate) mod locks;
mod param;
pub(crate) mod patch;
mod preset;
pub(crate) mod routes;
mod scala;
pub(crate) mod shell_texts;
pub(crate) mod signal;
pub(crate) mod state;
mod text_field;
mod text_file;
mod values;
mod voice_params;

pub use error::InputError;
pub use group::ParamGroup;
pub use holding::Holding;
pub use info::{About, Info};
pub use library::{Entry, Favourites, Library, Listing};
pub use param::{Notation, Param, Range, Unit};
pub use patch::Patch;
pub use preset::{Preset, PresetFile};
pub use scala::Tuning;
pub use signal::Signal;
pub use text_field::{MAX_TEXT_BYTES, TextField, parse_mask};
pub use text_file::{check_not_a_device, decode_text, read_text_file, write_file, write_text_file};
pub use values::Values;
