//! What a player can do, apart from how a plugin format says it.

/// One note.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Note {
    pub id: Option<i32>,
    pub channel: u8,
    pub key: u8,
}

/// The notes that an event is meant for. What is missing matches anything.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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

#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    On(Note, f32),
    /// The note that has just been struck is out of tune by so many semitones.
    Detune(Notes, f32),
    Off(Notes),
    Choke(Notes),
    /// In semitones.
    Tuning(Notes, f32),
    /// An amplitude ratio, up to 4.
    Volume(Notes, f32),
    /// From 0 on the left to 1.
    Pan(Notes, f32),
    Pressure(Notes, f32),
    Slide(Notes, f32),
    /// The host's offset on the position of the parameter at a place. It includes the offset that
    /// all notes have.
    Modulate(Notes, usize, f32),
    Channel(u8, Message),
    AllNotesOff(u8),
    AllSoundOff(u8),
}

/// What is said to a whole MIDI channel. A bend is in -1..=1, and the rest are in 0..=1.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Message {
    Bend(f32),
    Pressure(f32),
    Controller(u8, f32),
    ResetControllers,
    /// A parameter number may have been lost on the way. The usual one is the bend range's.
    AssumeBendRange,
}

/// MIDI's numbers for the controllers that have a meaning of their own.
pub(crate) mod controller {
    pub const WHEEL: u8 = 1;
    pub const DATA: u8 = 6;
    pub const FINE_DATA: u8 = 38;
    pub const PEDAL: u8 = 64;
    pub const SOSTENUTO: u8 = 66;
    pub const SLIDE: u8 = 74;
    pub const FINE_NRPN: u8 = 98;
    pub const NRPN: u8 = 99;
    pub const FINE_RPN: u8 = 100;
    pub const RPN: u8 = 101;
}
