//! What both formats say of notes, with every number brought into range.

use crate::process::voices::{Event, Message, Note, Notes};
use crate::settings::signal::CONTROLLER_COUNT;

const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
const ALL_NOTES_OFF: u8 = 123;
/// The mode messages up to here also end all notes.
const POLY_MODE: u8 = 127;
const FURTHEST_TUNING: f32 = 120.0;
/// +12 dB, in both formats.
pub(super) const LOUDEST_VOLUME: f32 = 4.0;

/// The notes that a host means. A negative number matches all.
pub(super) fn notes(id: i32, channel: i16, key: i16) -> Notes {
    Notes {
        id: (id >= 0).then_some(id),
        channel: (channel >= 0).then_some((channel % 16) as u8),
        key: (key >= 0).then_some(key.min(u8::MAX.into()) as u8),
    }
}

/// In CLAP, a note can have no velocity.
pub(super) fn strike(notes: Notes, velocity: f32) -> Option<Event> {
    let (channel, key) = (notes.channel.unwrap_or(0), notes.key.filter(|&key| key < 128)?);
    Some(Event::On(Note { id: notes.id, channel, key }, share(velocity)?))
}

/// As in MIDI, where it ends the note if it has no velocity.
pub(super) fn note_on(notes: Notes, velocity: f32) -> Option<Event> {
    if velocity > 0.0 { strike(notes, velocity) } else { Some(Event::Off(notes)) }
}

pub(super) fn semitones(value: f32) -> Option<f32> {
    value.is_finite().then(|| value.clamp(-FURTHEST_TUNING, FURTHEST_TUNING))
}

pub(super) fn volume(ratio: f32) -> Option<f32> {
    ratio.is_finite().then(|| ratio.clamp(0.0, LOUDEST_VOLUME))
}

pub(super) fn share(value: f32) -> Option<f32> {
    value.is_finite().then(|| value.clamp(0.0, 1.0))
}

/// A MIDI 1.0 message.
pub(super) fn midi([status, first, second]: [u8; 3]) -> Option<Event> {
    let (channel, value) = (status % 16, f32::from(second) / 127.0);
    let key = notes(-1, channel.into(), first.into());
    match status >> 4 {
        0x8 => Some(Event::Off(key)),
        0x9 => note_on(key, value),
        0xA => Some(Event::Pressure(key, share(value)?)),
        0xB => control_change(channel, first, value),
        0xD => channel_pressure(channel, f32::from(first) / 127.0),
        0xE => pitch_bend(channel, (f32::from(first) + 128.0 * f32::from(second)) / 16_383.0),
        _ => None,
    }
}

pub(super) fn control_change(channel: u8, number: u8, value: f32) -> Option<Event> {
    let value = share(value)?;
    Some(match number {
        ..CONTROLLER_COUNT => Event::Channel(channel, Message::Controller(number, value)),
        ALL_SOUND_OFF => Event::AllSoundOff(channel),
        RESET_CONTROLLERS => Event::Channel(channel, Message::ResetControllers),
        ALL_NOTES_OFF..=POLY_MODE => Event::AllNotesOff(channel),
        _ => return None,
    })
}

pub(super) fn channel_pressure(channel: u8, value: f32) -> Option<Event> {
    Some(Event::Channel(channel, Message::Pressure(share(value)?)))
}

/// The wheel rests at 8,192 of 16,383, which is not quite half.
pub(super) fn pitch_bend(channel: u8, value: f32) -> Option<Event> {
    let steps = (share(value)? * 16_383.0).round() - 8192.0;
    Some(Event::Channel(channel, Message::Bend(steps / if steps > 0.0 { 8191.0 } else { 8192.0 })))
}
