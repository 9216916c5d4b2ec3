//! The border with the host: CLAP, VST3, and what both need.

pub(crate) mod clap;
mod editor;
mod framework;
mod framework_state;
mod guard;
mod host_menu;
mod instance;
mod layouts;
mod notes;
mod plugin_macro;
pub(crate) mod vst3;

pub use framework::Plugin;

use crate::link::remote::Remote;
use crate::process::core::Kinded;
use crate::settings::Info;
use nice_plug::prelude::Editor;

/// What gives a plugin its editor. `()` gives it none.
pub trait Face {
    /// The editor.
    type Editor: Editor;

    /// Prepares the editor. No window opens yet.
    fn editor(remote: Remote) -> Option<Self::Editor>;

    /// Hears of the host's scale before a window opens, so that the size can allow for it.
    fn expect_scale(_editor: &Self::Editor, _scale: f64) {}
}

impl Face for () {
    type Editor = ();

    fn editor(_: Remote) -> Option<()> {
        None
    }
}

/// The parts that [`plugin!`](crate::plugin) joins.
#[doc(hidden)]
pub trait Parts: Send + 'static {
    type Kind: Kinded;
    type Face: Face + 'static;
    fn info() -> &'static Info;
}

/// A plugin with its types forgotten, so that each format is compiled once for all.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Blueprint {
    info: fn() -> &'static Info,
    opener: fn(Remote) -> Option<Box<dyn editor::Opener>>,
}

/// A type that [`plugin!`](crate::plugin) defines.
#[doc(hidden)]
pub trait Exportable {
    fn blueprint() -> Blueprint;
}

impl<P: Parts> Exportable for Plugin<P> {
    fn blueprint() -> Blueprint {
        Blueprint { info: P::info, opener: editor::opener::<P::Face> }
    }
}

/// The number that hosts know an ID by, in both formats.
fn number_of(id: &str) -> u32 {
    id.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
        & (u32::MAX >> 1)
}

/// Writes as much of a text as fits, in whole letters, and a zero behind it.
fn write_text(place: &mut [std::ffi::c_char], text: &str) {
    let Some(room) = place.len().checked_sub(1) else { return };
    let bytes = text[..text.floor_char_boundary(room)].bytes().chain([0]);
    place.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte as _);
}
