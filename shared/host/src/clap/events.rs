//! Events in CLAP's terms, both ways.

use crate::bars::Bar;
use crate::journal::Journal;
use crate::{Event, Expression, Note, ParamId, Told, Transport};
use clack_host::events::event_types::{
    MidiEvent, NoteChokeEvent, NoteExpressionEvent, NoteOffEvent, NoteOnEvent, ParamModEvent,
    ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::io::{OutputEventBuffer, TryPushError};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::events::{EventFlags, Match};
use clack_host::prelude::{ClapId, EventBuffer, EventHeader, Pckn, UnknownEvent};

pub(super) fn push(list: &mut EventBuffer, time: u32, event: Event) {
    let all = Pckn::match_all();
    match event {
        Event::Param(id, value) | Event::Ramp(id, value) => {
            list.push(&ParamValueEvent::new(time, ClapId::new(id.0), all, value));
        }
        Event::Modulate(id, by) => list.push(&ParamModEvent::new(time, ClapId::new(id.0), all, by)),
        Event::ModulateNotes(note, id, by) => {
            list.push(&ParamModEvent::new(time, ClapId::new(id.0), pckn(note), by));
        }
        Event::NoteOn(note, velocity) => list.push(&NoteOnEvent::new(time, pckn(note), velocity)),
        Event::TunedNoteOn(note, velocity, cents) => {
            push(list, time, Event::NoteOn(note, velocity));
            push(list, time, Event::Expression(note, Expression::Tuning, f64::from(cents) / 100.0));
        }
        Event::NoteOff(note) => list.push(&NoteOffEvent::new(time, pckn(note), 0.0)),
        Event::Choke(note) => list.push(&NoteChokeEvent::new(time, pckn(note))),
        Event::Expression(note, kind, value) => {
            list.push(&NoteExpressionEvent::new(time, pckn(note), kind, value));
        }
        Event::Midi(bytes) => list.push(&MidiEvent::new(time, 0, bytes)),
        Event::Transport(song) => list.push(&transport(time, song, Bar::of(song))),
    }
}

fn pckn(note: Note) -> Pckn {
    let small = |value: Option<u8>| value.map_or(Match::All, |value| u16::from(value).into());
    Pckn {
        port_index: 0u16.into(),
        channel: small(note.channel),
        key: small(note.key),
        note_id: note.id.map_or(Match::All, Match::Specific),
    }
}

pub(super) fn transport(time: u32, song: Transport, bar: Bar) -> TransportEvent {
    let mut flags = TransportFlags::HAS_TEMPO
        | TransportFlags::HAS_BEATS_TIMELINE
        | TransportFlags::HAS_TIME_SIGNATURE;
    flags.set(TransportFlags::IS_PLAYING, song.playing);
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags,
        song_pos_beats: song.position_beats.into(),
        song_pos_seconds: 0.0.into(),
        tempo: song.tempo_bpm,
        tempo_inc: 0.0,
        loop_start_beats: 0.0.into(),
        loop_end_beats: 0.0.into(),
        loop_start_seconds: 0.0.into(),
        loop_end_seconds: 0.0.into(),
        bar_start: bar.start_beats.into(),
        bar_number: bar.number,
        time_signature_numerator: song.signature.0,
        time_signature_denominator: song.signature.1,
    }
}

/// Writes the plugin's gestures and ended notes into the journal.
pub(super) struct Replies<'a>(pub &'a Journal);

impl OutputEventBuffer for Replies<'_> {
    fn try_push(&mut self, event: &UnknownEvent) -> Result<(), TryPushError> {
        let number = |id: Option<ClapId>| ParamId(id.map_or(u32::MAX, |id| id.get()));
        self.0.note(match event.as_core_event() {
            Some(CoreEventSpace::ParamGestureBegin(it)) => Told::BeginEdit(number(it.param_id())),
            Some(CoreEventSpace::ParamValue(it)) => Told::Edit(number(it.param_id()), it.value()),
            Some(CoreEventSpace::ParamGestureEnd(it)) => Told::EndEdit(number(it.param_id())),
            Some(CoreEventSpace::NoteEnd(it)) => {
                let Pckn { channel, key, note_id, .. } = it.pckn();
                let small = |number: Match<u16>| number.into_specific().map(|it| it as u8);
                let id = note_id.into_specific();
                self.0.note_end(Note { channel: small(channel), key: small(key), id });
                return Ok(());
            }
            _ => return Ok(()),
        });
        Ok(())
    }
}
