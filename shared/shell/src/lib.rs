//! What makes an engine a plugin: parameters, state, presets, voices, Adapt and the process loop.
//!
//! A plugin implements [`Engine`] and either [`Effect`] or [`Instrument`], and calls [`plugin!`].
//! Programs that only need its settings use [`Patch`] and [`Preset`].

mod adapt;
pub mod common;
mod engine;
mod glide;
mod host_param;
mod info;
mod layouts;
mod library;
mod mistake;
mod monitor;
mod param;
mod patch;
mod plugin;
mod preset;
mod process;
mod remote;
mod rig;
mod state;
mod store;
mod text;
mod values;
mod voices;
mod vst3;

pub use bitloam_dsp::{Frames, quote};
pub use engine::{Audio, Cue, Effect, Engine, Instrument, Restart, Setup, VOICE_SLOTS, Voice};
pub use info::{About, Info};
pub use library::{Entry, Library, Listing};
pub use mistake::Mistake;
pub use monitor::{RouteReading, TapFrame};
pub use param::{Notation, Param, Range, Unit};
pub use patch::Patch;
pub use plugin::{Face, Plugin};
pub use preset::Preset;
pub use remote::{Gesture, Remote, Watch};
pub use text::{
    MAX_TEXT_BYTES, TextField, decode_text, parse_mask, read_text_file, write_text_file,
};
pub use values::Values;

/// Defines the static `clap_entry` for a list of plugin types.
pub use nice_plug::nice_export_clap as export_clap;

#[doc(hidden)]
pub use {
    plugin::Parts,
    process::core::{AsEffect, AsInstrument},
    process::engine_faults,
    rig::Rig,
    vst3::vst3_factory,
};
