//! An offline CLAP and VST3 host, for the command line, the tests and the benchmarks.
//!
//! A [`Library`] creates a [`Plugin`]. Once activated, a plugin has a [`Processor`], which takes one
//! [`BlockInput`] at a time. A [`Job`] drives it through a whole render.
//!
//! ```no_run
//! use bitloam_host::{Job, Library, Setup, phrase};
//!
//! # fn main() -> anyhow::Result<()> {
//! // SAFETY: the file is our own build.
//! let library = unsafe { Library::from_file("target/bundled/Bitloam Crusher.clap".as_ref()) }?;
//! let mut plugin = library.create("org.bitloam.crusher")?;
//! plugin.set("rot", "1%")?;
//! plugin.activate(Setup::default())?;
//! let output = Job::frames(96_000).input(phrase::audio(48_000.0)).render(&mut plugin)?;
//! # Ok(()) }
//! ```

mod automation;
mod backend;
mod bars;
mod channel_layout;
#[doc(hidden)]
pub mod clap;
mod deprecated;
mod draft;
mod editor;
mod event;
mod format;
mod job;
mod journal;
mod library;
mod param;
pub mod phrase;
mod plugin;
mod processor;
mod render;
mod setup;
mod source;
mod state;
mod status;
mod transport;
mod values;
pub mod vst3;
mod wav;

pub use automation::Lane;
pub use channel_layout::ChannelLayout;
#[allow(deprecated)]
pub use deprecated::*;
#[doc(hidden)]
pub use draft::Draft;
pub use event::{Event, Expression, Note, ParamId, Timed};
pub use format::Format;
pub use job::Job;
#[doc(hidden)]
pub use journal::{Thread, Told};
pub use library::{Entry, Library};
pub use param::Param;
pub use plugin::Plugin;
pub use processor::{BlockInput, Processor};
pub use render::Render;
pub use setup::Setup;
pub use source::{Playback, Source, take_frames};
pub use status::{Status, Tail};
pub use transport::Transport;
pub use wav::WavFile;

/// Samples, one list per channel.
pub type Audio = Vec<Vec<f32>>;
