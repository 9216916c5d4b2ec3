//! What a host tells a plugin at a given frame.

use crate::{Format, Transport};

/// What a note expression moves.
pub use clack_host::events::event_types::NoteExpressionType as Expression;

/// The number that hosts know a parameter by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ParamId(pub u32);

impl ParamId {
    /// The number that the plugin framework derives from a parameter's ID.
    pub fn of(id: &str) -> Self {
        let hash =
            id.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
        Self(hash & (u32::MAX >> 1))
    }
}

/// The notes that an event is meant for. `None` matches all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Note {
    /// The MIDI channel, from 0.
    pub channel: Option<u8>,
    /// The MIDI key.
    pub key: Option<u8>,
    /// The host's own number for one note.
    pub id: Option<u32>,
}

impl Note {
    /// A key on the first channel.
    pub const fn key(key: u8) -> Self {
        Self { channel: Some(0), key: Some(key), id: None }
    }
}

/// One message to a plugin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A new value, as hosts see it: 0..1, or the step's index. [`crate::Plugin::change`] makes
    /// one from text.
    Param(ParamId, f64),
    /// An offset on top of a parameter's value, in the same unit.
    Modulate(ParamId, f64),
    /// A note starts, with a velocity in 0..1.
    NoteOn(Note, f64),
    /// Notes are released.
    NoteOff(Note),
    /// Notes are cut off.
    Choke(Note),
    /// A value for single notes: semitones for tuning, else mostly 0..1.
    Expression(Note, Expression, f64),
    /// A MIDI 1.0 message.
    Midi([u8; 3]),
    /// A value that VST3 reaches along a straight line from the one before. CLAP jumps to it.
    #[doc(hidden)]
    Ramp(ParamId, f64),
    /// A note starts, with a velocity and a detuning in cents.
    #[doc(hidden)]
    TunedNoteOn(Note, f64, f32),
    /// An offset on a parameter for some notes alone. It includes any that all notes have.
    #[doc(hidden)]
    ModulateNotes(Note, ParamId, f64),
    /// The song changes inside a block.
    #[doc(hidden)]
    Transport(Transport),
}

/// An event and its frame, counted from the start of the block or job that carries it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timed {
    /// When it acts.
    pub frame: u64,
    /// What happens.
    pub event: Event,
}

impl Event {
    /// This event at a frame.
    pub const fn at(self, frame: u64) -> Timed {
        Timed { frame, event: self }
    }

    /// Whether a format can say this. VST3 has no wildcards, and finds a note by its ID.
    pub fn exists_in(self, format: Format) -> bool {
        let is_one_key = |note: Note| note.channel.is_some() && note.key.is_some();
        format == Format::Clap
            || match self {
                Self::Param(..) | Self::Ramp(..) | Self::Midi(_) => true,
                Self::Modulate(..)
                | Self::ModulateNotes(..)
                | Self::Choke(_)
                | Self::Transport(_) => false,
                Self::NoteOn(note, _)
                | Self::TunedNoteOn(note, ..)
                | Self::NoteOff(note)
                | Self::Expression(note, Expression::Pressure, _) => is_one_key(note),
                Self::Expression(note, ..) => note.id.is_some(),
            }
    }
}
