//! Events in VST3's terms.

use super::lists::{Changes, Events};
use super::params::Table;
use crate::journal::lock;
use crate::{Event, Expression, Format, Note, Timed};
use anyhow::{Result, ensure};
use std::sync::Arc;
use vst3::ComWrapper;
use vst3::Steinberg::Vst::ControllerNumbers_::{kAfterTouch, kPitchBend};
use vst3::Steinberg::Vst::Event_::{EventTypes, EventTypes_::*};
use vst3::Steinberg::Vst::NoteExpressionTypeIDs_::*;
use vst3::Steinberg::Vst::{
    self, Event__type0 as Body, NoteExpressionValueEvent, NoteOffEvent, NoteOnEvent,
    PolyPressureEvent,
};

/// What one block carries besides audio.
pub(super) struct Input {
    pub changes: ComWrapper<Changes>,
    pub events: ComWrapper<Events>,
    pub table: Arc<Table>,
}

impl Input {
    pub fn new(table: Arc<Table>) -> Self {
        let (changes, events) = (Changes::default(), Events::default());
        Self { changes: ComWrapper::new(changes), events: ComWrapper::new(events), table }
    }

    pub fn fill(&self, events: impl Iterator<Item = Timed>) -> Result<()> {
        self.changes.clear();
        lock(&self.events.0).clear();
        for (id, value) in self.table.take_posts() {
            self.changes.add(id, 0, value, self.table.advance(id, value));
        }
        for Timed { frame, event } in events {
            ensure!(event.exists_in(Format::Vst3), "VST3 cannot say {event:?}");
            self.add(i32::try_from(frame)?, event);
        }
        Ok(())
    }

    fn add(&self, frame: i32, event: Event) {
        match event {
            Event::Param(id, plain) | Event::Ramp(id, plain) => {
                let value = self.table.normalised(id, plain);
                let from = self.table.advance(id, value);
                self.changes.add(
                    id,
                    frame,
                    value,
                    from.filter(|_| matches!(event, Event::Param(..))),
                );
            }
            Event::NoteOn(note, velocity) => {
                self.add(frame, Event::TunedNoteOn(note, velocity, 0.0))
            }
            Event::TunedNoteOn(note, velocity, tuning) => {
                let ((channel, pitch, id), velocity) = (address(note), velocity as f32);
                let on = NoteOnEvent { channel, pitch, tuning, velocity, length: 0, noteId: id };
                self.push(frame, kNoteOnEvent, Body { noteOn: on });
            }
            Event::NoteOff(note) => {
                let (channel, pitch, id) = address(note);
                let off = NoteOffEvent { channel, pitch, velocity: 0.0, noteId: id, tuning: 0.0 };
                self.push(frame, kNoteOffEvent, Body { noteOff: off });
            }
            Event::Expression(note, kind, value) => self.express(frame, note, kind, value),
            Event::Midi(bytes) => self.add_midi(frame, bytes),
            Event::Modulate(..)
            | Event::ModulateNotes(..)
            | Event::Choke(_)
            | Event::Transport(_) => {}
        }
    }

    fn express(&self, frame: i32, note: Note, kind: Expression, value: f64) {
        let (channel, pitch, id) = address(note);
        let (kind, value) = match kind {
            Expression::Volume => (kVolumeTypeID, value / 4.0),
            Expression::Pan => (kPanTypeID, value),
            Expression::Tuning => (kTuningTypeID, value / 240.0 + 0.5),
            Expression::Vibrato => (kVibratoTypeID, value),
            Expression::Expression => (kExpressionTypeID, value),
            Expression::Brightness => (kBrightnessTypeID, value),
            Expression::Pressure => {
                let press =
                    PolyPressureEvent { channel, pitch, pressure: value as f32, noteId: id };
                return self.push(frame, kPolyPressureEvent, Body { polyPressure: press });
            }
            _ => return,
        };
        let change = NoteExpressionValueEvent { typeId: kind as u32, noteId: id, value };
        self.push(frame, kNoteExpressionValueEvent, Body { noteExpressionValue: change });
    }

    fn add_midi(&self, frame: i32, [status, first, second]: [u8; 3]) {
        let (channel, first, second) = (status & 0x0F, first & 0x7F, second & 0x7F);
        let note = Note { channel: Some(channel), ..Note::key(first) };
        let share = |value: u8| f64::from(value) / 127.0;
        let (number, value) = match status & 0xF0 {
            0x90 if second > 0 => return self.add(frame, Event::NoteOn(note, share(second))),
            0x80 | 0x90 => return self.add(frame, Event::NoteOff(note)),
            0xA0 => return self.express(frame, note, Expression::Pressure, share(second)),
            0xB0 => (first, share(second)),
            0xD0 => (kAfterTouch as u8, share(first)),
            0xE0 => (kPitchBend as u8, (f64::from(second) * 128.0 + f64::from(first)) / 16_383.0),
            _ => return,
        };
        // Hosts send one point for each message: a second would repeat the message before.
        if let Some(id) = self.table.controller(channel, number) {
            self.changes.add(id, frame, value, None);
        }
    }

    fn push(&self, frame: i32, kind: EventTypes, body: Body) {
        lock(&self.events.0).push(Vst::Event {
            busIndex: 0,
            sampleOffset: frame,
            ppqPosition: 0.0,
            flags: 0,
            r#type: kind as u16,
            __field0: body,
        });
    }
}

/// The channel, the key and the ID, with -1 for what is not known.
fn address(note: Note) -> (i16, i16, i32) {
    let small = |value: Option<u8>| value.map_or(-1, i16::from);
    (small(note.channel), small(note.key), note.id.map_or(-1, |id| id as i32))
}
