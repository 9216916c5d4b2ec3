//! Tells a CLAP host when each of its notes has gone, so that it can free what it keeps for them.
//!
//! A note can go in many ways, or never get a voice. So the notes that were struck are listed, and
//! after each block those that the voices no longer know have ended.

use super::events::header;
use crate::link::store::lock;
use crate::process::voices::{Event, Note};
use crate::process::{Input, MOST_EARLY_EVENTS, Source};
use crate::settings::Info;
use clap_sys::events::{
    CLAP_EVENT_NOTE_END, clap_event_header, clap_event_note, clap_output_events,
};
use std::ptr::from_ref;
use std::sync::Mutex;

/// Each note, and how often it was struck. Only `process` and `flush` take the lock, and they never
/// run at once.
pub(super) struct NoteEnds(Mutex<Vec<(Note, u32)>>);

impl NoteEnds {
    pub fn new(info: &Info) -> Self {
        let room = if info.is_instrument { MOST_EARLY_EVENTS } else { 0 };
        let open = Mutex::new(Vec::with_capacity(room));
        // On macOS a mutex allocates when it is first taken.
        drop(lock(&open));
        Self(open)
    }

    pub fn list_strikes(&self, source: Source) {
        let Some(mut open) = self.0.try_lock().ok().filter(|open| open.capacity() > 0) else {
            return;
        };
        source(&mut |_, input| {
            let Input::Note(Event::On(note, _)) = input else { return };
            if let Some((_, strikes)) = open.iter_mut().find(|(other, _)| *other == note) {
                *strikes = strikes.saturating_add(1);
            } else if open.len() < open.capacity() {
                open.push((note, 1));
            }
        });
    }

    /// Sends one end for each strike. What the host has no room for waits on.
    pub fn send(&self, list: &clap_output_events, time: u32, is_open: impl Fn(Note) -> bool) {
        let (Ok(mut open), Some(try_push)) = (self.0.try_lock(), list.try_push) else { return };
        open.retain_mut(|(note, strikes)| {
            let header = header::<clap_event_note>(CLAP_EVENT_NOTE_END);
            let end = clap_event_note {
                header: clap_event_header { time, flags: 0, ..header },
                note_id: note.id.unwrap_or(-1),
                port_index: 0,
                channel: note.channel.into(),
                key: note.key.into(),
                velocity: 0.0,
            };
            // SAFETY: the host gave the list and its function, and the header starts the event.
            let push = || unsafe { try_push(list, from_ref(&end).cast()) };
            while *strikes > 0 && !is_open(*note) && push() {
                *strikes -= 1;
            }
            *strikes > 0
        });
    }
}
