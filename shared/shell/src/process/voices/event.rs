//! What a player can do, apart from how a plugin format says it.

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
    /// The note that has just been struck is out of tune by so many semitones.
    Detune(f32),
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
