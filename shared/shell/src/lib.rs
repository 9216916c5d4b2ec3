//! What makes an engine a plugin: parameters, state, presets, voices, Adapt and the process loop.
//!
//! A plugin implements [`Engine`] and either [`Effect`] or [`Instrument`], and calls [`plugin!`].
//! Programs that only need its settings use [`Patch`] and [`Preset`].
//!
//! ```
//! use bitloam_shell::*;
//!
//! const LEVEL: Param = Param::percent("level", "Level", 1.0, "How much gets through");
//!
//! pub struct Fader;
//!
//! impl Engine for Fader {
//!     const ABOUT: About = About { id: "fader", params: &[LEVEL], ..About::BLANK };
//!     type Settings = f32;
//!     type Texts = ();
//!     type Picture = ();
//!
//!     fn texts(_: &Patch) -> Result<(), InputError> { Ok(()) }
//!     fn settings(values: &Values) -> f32 { values.get(&LEVEL) as f32 }
//!     fn new(_: Setup) -> Self { Self }
//!     fn latency_frames(&self) -> usize { 0 }
//!     fn restart(&mut self, _: Restart, _: &Cue<Self>) {}
//!     fn tail_s(&self, _: &Cue<Self>) -> f64 { 0.0 }
//!     fn draw(&mut self, _: &Cue<Self>, _: &mut ()) {}
//! }
//!
//! impl Effect for Fader {
//!     fn render(&mut self, cue: &Cue<Self>, audio: Audio) {
//!         for (output, input) in audio.output.iter_mut().zip(audio.input) {
//!             *output = input.map(|sample| sample * cue.settings);
//!         }
//!     }
//! }
//!
//! plugin!(effect Fader, ());
//!
//! fn main() -> Result<(), InputError> {
//!     let mut patch = Patch::new(info());
//!     patch.set("level", "25 %")?;
//!     assert_eq!(Fader::settings(&patch.values()), 0.25);
//!     let error = patch.set("levle", "0").unwrap_err();
//!     assert_eq!(error.to_string(), "unknown parameter 'levle'; did you mean 'level'?");
//!     Ok(())
//! }
//! ```

// It comes first, so that the others see its macros.
#[macro_use]
mod settings;

mod deprecated;
mod engine;
mod format;
mod link;
mod process;

pub use bitloam_dsp::{Frames, quote};
#[allow(deprecated)]
pub use deprecated::*;
pub use engine::{Audio, Cue, Effect, Engine, Instrument, Restart, Setup, VOICE_SLOTS, Voice};
pub use format::{Face, Plugin};
pub use link::monitor::{RouteReading, SoundingKeys, TapFrame};
pub use link::remote::{Gesture, Remote, Watch};
pub use settings::{
    About, Entry, Favourites, Holding, Info, InputError, Library, Listing, MAX_TEXT_BYTES,
    Notation, Param, ParamGroup, Patch, Preset, PresetFile, Range, Signal, TextField, Tuning, Unit,
    Values, check_not_a_device, common, decode_text, parse_mask, read_text_file, write_file,
    write_text_file,
};

#[doc(hidden)]
pub use {
    format::Parts,
    format::clap::entry as clap_export,
    format::vst3::factory::vst3_factory,
    process::core::{AsEffect, AsInstrument},
    process::{HostlessPlugin, engine_faults},
};
