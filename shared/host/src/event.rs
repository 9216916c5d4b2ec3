//! What a host tells a plugin at a given frame.

use clack_host::events::Match;
use clack_host::events::event_types::{
    MidiEvent, NoteChokeEvent, NoteExpressionEvent, NoteOffEvent, NoteOnEvent, ParamModEvent,
    ParamValueEvent,
};
use clack_host::prelude::{ClapId, EventBuffer, Pckn};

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

    pub(crate) fn clap(self) -> ClapId {
        ClapId::new(self.0)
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

    fn clap(self) -> Pckn {
        let small = |value: Option<u8>| value.map_or(Match::All, |value| u16::from(value).into());
        let id = self.id.map_or(Match::All, Match::Specific);
        Pckn {
            port_index: 0u16.into(),
            channel: small(self.channel),
            key: small(self.key),
            note_id: id,
        }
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

    pub(crate) fn push_to(self, list: &mut EventBuffer, time: u32) {
        let all = Pckn::match_all();
        match self {
            Self::Param(id, value) => list.push(&ParamValueEvent::new(time, id.clap(), all, value)),
            Self::Modulate(id, by) => list.push(&ParamModEvent::new(time, id.clap(), all, by)),
            Self::NoteOn(note, velocity) => {
                list.push(&NoteOnEvent::new(time, note.clap(), velocity))
            }
            Self::NoteOff(note) => list.push(&NoteOffEvent::new(time, note.clap(), 0.0)),
            Self::Choke(note) => list.push(&NoteChokeEvent::new(time, note.clap())),
            Self::Expression(note, kind, value) => {
                list.push(&NoteExpressionEvent::new(time, note.clap(), kind, value));
            }
            Self::Midi(bytes) => list.push(&MidiEvent::new(time, 0, bytes)),
        }
    }
}
