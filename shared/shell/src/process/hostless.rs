//! A plugin with no host, for testing editors.

use super::voices::{Event, Message, Note, Notes};
use super::{Buffers, Channels, Input, Processor, Transport};
use crate::link::remote::{Gesture, Remote, Reporter};
use crate::link::store::{Link, Store, lock};
use crate::settings::{Info, Param};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

type Log = Vec<(&'static str, Gesture)>;

struct Recorder {
    store: Arc<Store>,
    is_host_idle: bool,
    gestures: Mutex<Log>,
    is_marked_changed: AtomicBool,
}

impl Reporter for Recorder {
    fn gesture(&self, index: usize, gesture: Gesture) {
        lock(&self.gestures).push((self.store.info.params[index].id, gesture));
        if let (Gesture::Move(position), false) = (gesture, self.is_host_idle) {
            self.store.set(index, position);
        }
    }

    fn mark_changed(&self) {
        self.is_marked_changed.store(true, Ordering::Relaxed);
    }
}

/// A stereo plugin at 48 kHz whose song is playing, and a record of its editor's gestures.
#[doc(hidden)]
pub struct HostlessPlugin {
    link: Link,
    processor: Box<Processor>,
    recorder: Arc<Recorder>,
    events: Vec<Event>,
}

impl HostlessPlugin {
    /// With `is_host_idle`, edits are recorded but never passed back, as by a stopped VST3 host.
    pub fn new(info: &'static Info, is_host_idle: bool) -> Self {
        let link = Link::new(info);
        let channels = Channels { inputs: if info.is_instrument { 0 } else { 2 }, outputs: 2 };
        let (gestures, is_marked_changed) = Default::default();
        let recorder =
            Recorder { store: link.store.clone(), is_host_idle, gestures, is_marked_changed };
        let processor = Processor::new(&link.store, channels, 48_000.0);
        Self { link, processor, recorder: Arc::new(recorder), events: Vec::new() }
    }

    /// What an editor would be given.
    pub fn remote(&self) -> Remote {
        Remote::reporting_to(self.link.store.clone(), self.recorder.clone())
    }

    /// The gestures since the last call, each with its parameter's ID.
    pub fn take_gestures(&self) -> Log {
        std::mem::take(&mut lock(&self.recorder.gestures))
    }

    /// Whether the host has been told, since the last call, that the song has changed.
    pub fn take_changed_mark(&self) -> bool {
        self.recorder.is_marked_changed.swap(false, Ordering::Relaxed)
    }

    /// Moves a parameter from the host's side.
    pub fn automate(&self, param: &Param, position: f32) {
        if let Some(index) = self.link.store.info.index_of(param) {
            self.link.store.set(index, position);
        }
    }

    /// What a host would save now.
    pub fn state_json(&self) -> Vec<u8> {
        self.link.store.save_json(true)
    }

    /// Opens a saved state as a host would, and says whether it was taken.
    pub fn load_state_json(&self, json: &[u8]) -> bool {
        self.link.store.load_json(json, true)
    }

    /// Presses or lifts a key at the start of the next block.
    pub fn set_key(&mut self, key: u8, is_down: bool) {
        self.events.push(match is_down {
            true => Event::On(Note { key, ..Note::default() }, 1.0),
            false => Event::Off(Notes { key: Some(key), ..Notes::default() }),
        });
    }

    /// Moves a MIDI controller (0 to 119) to a share of its range, at the start of the next block.
    pub fn set_controller(&mut self, number: u8, value: f32) {
        self.events.push(Event::Channel(0, Message::Controller(number, value)));
    }

    /// Processes one block in place.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let transport = Transport { playing: true, ..Transport::default() };
        let source = |take: &mut dyn FnMut(usize, Input)| {
            take(0, Input::Song(transport));
            self.events.iter().for_each(|&event| take(0, Input::Note(event)));
        };
        self.processor.process(
            &mut self.link,
            &mut Buffers::in_place(&mut [left, right], &[]),
            &source,
        );
        self.events.clear();
    }
}
