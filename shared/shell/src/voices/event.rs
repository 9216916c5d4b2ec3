//! What a player can do, apart from how a plugin format says it.

use nice_plug::prelude::NoteEvent;

const WHEEL: u8 = 1;
const PEDAL: u8 = 64;
const SLIDE: u8 = 74;
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
const ALL_NOTES_OFF: u8 = 123;
/// The mode messages up to here also end all notes.
const POLY_MODE: u8 = 127;
const FURTHEST_TUNING: f32 = 120.0;

/// One note.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Note {
    pub id: Option<i32>,
    pub channel: u8,
    pub key: u8,
}

/// The notes that an event is meant for. What is missing matches anything.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notes {
    pub id: Option<i32>,
    pub channel: Option<u8>,
    pub key: Option<u8>,
}

impl Notes {
    pub fn include(&self, note: &Note) -> bool {
        match (self.id, note.id) {
            // VST3 sends an ID with a key that the framework may have had to guess.
            (Some(wanted), Some(id)) => wanted == id,
            (Some(_), None) if self.key.is_none() => false,
            _ => {
                self.channel.is_none_or(|channel| channel == note.channel)
                    && self.key.is_none_or(|key| key == note.key)
            }
        }
    }
}

/// A controller of a whole channel.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Controller {
    Bend,
    Wheel,
    Pressure,
    Slide,
    Pedal,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    On(Note, f32),
    Off(Notes),
    Choke(Notes),
    Tuning(Notes, f32),
    Pressure(Notes, f32),
    Slide(Notes, f32),
    /// A bend is in -1..=1 and the rest are in 0..=1.
    Control(u8, Controller, f32),
    ResetControllers(u8),
    AllNotesOff(u8),
    AllSoundOff(u8),
}

impl Event {
    pub fn from_host(event: &NoteEvent<()>) -> Option<Self> {
        let within = |value: f32, min, max| value.is_finite().then(|| value.clamp(min, max));
        let share = |value: f32| within(value, 0.0, 1.0);
        let channel = event.channel().and_then(|channel| channel.number());
        let notes = |key: nice_plug::midi::Key| Notes {
            id: event.voice_id().and_then(|id| id.id()).filter(|&id| id >= 0),
            channel: channel.map(|channel| channel % 16),
            key: key.number(),
        };
        Some(match *event {
            NoteEvent::NoteOn { key, velocity, .. } if velocity > 0.0 => {
                let Notes { id, channel, key } = notes(key);
                let note =
                    Note { id, channel: channel.unwrap_or(0), key: key.filter(|&key| key < 128)? };
                Self::On(note, velocity.min(1.0))
            }
            NoteEvent::NoteOn { key, .. } | NoteEvent::NoteOff { key, .. } => Self::Off(notes(key)),
            NoteEvent::Choke { key, .. } => Self::Choke(notes(key)),
            NoteEvent::PolyTuning { key, tuning, .. } => {
                Self::Tuning(notes(key), within(tuning, -FURTHEST_TUNING, FURTHEST_TUNING)?)
            }
            NoteEvent::PolyPressure { key, pressure, .. } => {
                Self::Pressure(notes(key), share(pressure)?)
            }
            NoteEvent::PolyBrightness { key, brightness, .. } => {
                Self::Slide(notes(key), share(brightness)?)
            }
            NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
                Self::Control(channel % 16, Controller::Pressure, share(pressure)?)
            }
            NoteEvent::MidiPitchBend { channel, value, .. } => {
                Self::Control(channel % 16, Controller::Bend, bend(share(value)?))
            }
            NoteEvent::MidiCC { channel, cc, value, .. } => {
                Self::from_cc(channel % 16, cc, share(value)?)?
            }
            _ => return None,
        })
    }

    fn from_cc(channel: u8, number: u8, value: f32) -> Option<Self> {
        Some(match number {
            WHEEL => Self::Control(channel, Controller::Wheel, value),
            PEDAL => Self::Control(channel, Controller::Pedal, value),
            SLIDE => Self::Control(channel, Controller::Slide, value),
            ALL_SOUND_OFF => Self::AllSoundOff(channel),
            RESET_CONTROLLERS => Self::ResetControllers(channel),
            ALL_NOTES_OFF..=POLY_MODE => Self::AllNotesOff(channel),
            _ => return None,
        })
    }
}

/// The wheel rests at 8,192 of 16,383, which is not quite half.
fn bend(share: f32) -> f32 {
    let steps = (share * 16_383.0).round() - 8192.0;
    steps / if steps > 0.0 { 8191.0 } else { 8192.0 }
}
