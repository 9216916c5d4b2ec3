//! A plugin with no host, for testing editors.

use crate::process::{Block, Channels, Processor, Transport};
use crate::store::{Link, Store, lock};
use crate::voices::{Event, Note, Notes};
use crate::{Gesture, Info, Param, Patch, Remote};
use nice_plug::plugin::PluginState;
use nice_plug::prelude::Params;
use std::sync::{Arc, Mutex};

type Log = Vec<(&'static str, Gesture)>;

/// A stereo plugin at 48 kHz whose song is playing, and a record of its editor's gestures.
#[doc(hidden)]
pub struct Rig {
    link: Link,
    processor: Box<Processor>,
    remote: Remote,
    gestures: Arc<Mutex<Log>>,
    events: Vec<Event>,
}

impl Rig {
    /// With `is_host_idle`, edits are recorded but never passed back, as by a stopped VST3 host.
    pub fn new(info: &'static Info, is_host_idle: bool) -> Self {
        let link = Link::new(info);
        let channels = Channels { inputs: if info.is_instrument { 0 } else { 2 }, outputs: 2 };
        let gestures = Arc::<Mutex<Log>>::default();
        let (store, log) = (link.store.clone(), gestures.clone());
        let report = move |index: usize, gesture| {
            lock(&log).push((info.params[index].id, gesture));
            if let (Gesture::Move(position), false) = (gesture, is_host_idle) {
                set_as_host(&store, index, position);
            }
        };
        let remote = Remote::new(link.store.clone(), Some(Arc::new(report)));
        let processor = Processor::new(&link, channels, 48_000.0);
        Self { link, processor, remote, gestures, events: Vec::new() }
    }

    /// What an editor would be given.
    pub fn remote(&self) -> Remote {
        self.remote.clone()
    }

    /// The gestures since the last call, each with its parameter's ID.
    pub fn take_gestures(&self) -> Log {
        std::mem::take(&mut lock(&self.gestures))
    }

    /// Moves a parameter from the host's side.
    pub fn automate(&self, param: &Param, position: f32) {
        if let Some(index) = self.link.store.info.index_of(param) {
            set_as_host(&self.link.store, index, position);
        }
    }

    /// What a host would save now.
    pub fn state_json(&self) -> Vec<u8> {
        let store = &self.link.store;
        let mut patch = Patch::new(store.info);
        patch.positions = store.params.iter().map(|param| param.stored()).collect();
        let state = PluginState { fields: store.serialize_fields(), ..patch.to_state() };
        serde_json::to_vec(&state).unwrap_or_default()
    }

    /// Presses or lifts a key at the start of the next block.
    pub fn set_key(&mut self, key: u8, is_down: bool) {
        self.events.push(match is_down {
            true => Event::On(Note { key, ..Note::default() }, 1.0),
            false => Event::Off(Notes { key: Some(key), ..Notes::default() }),
        });
    }

    /// Processes one block in place.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let transport = Transport { playing: true, ..Transport::default() };
        let events = &mut self.events.drain(..).map(|event| (0, event));
        let block = Block { main: &mut [left, right], sidechain: &[], transport, events };
        self.processor.process(&mut self.link, block);
    }
}

fn set_as_host(store: &Store, index: usize, position: f32) {
    // SAFETY: the pointer leads into `store`, which is borrowed.
    unsafe { store.params[index].pointer()._internal_set_normalized_value(position) };
}
