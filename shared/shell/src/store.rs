//! What the host, the editor and the audio thread share.
//!
//! Parameters are atomics that all three touch. Texts belong to the other two threads, which parse
//! them and hand the result to the audio thread. Only they ever take a lock.

use crate::adapt::params::Targets;
use crate::host_param::HostParam;
use crate::monitor::{self, Feed, Monitor};
use crate::process::core::Erased;
use crate::state::{self, Fields, PRESET_FIELD, REFUSAL_FIELD, WINDOW_FIELD};
use crate::{Info, Mistake, Patch};
use nice_plug::prelude::{ParamPtr, Params};
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A host that has played this much since an edit, and has not passed it back, has dropped it.
const EDIT_PATIENCE_US: u64 = 500_000;

pub(crate) struct Store {
    pub info: &'static Info,
    pub params: Box<[HostParam]>,
    /// Counts changes to parameters, so that nobody has to poll them all.
    pub param_changes: Arc<AtomicU32>,
    pub monitor: Monitor,
    played_us: AtomicU64,
    desk: Mutex<Desk>,
}

/// The part that the audio thread never sees.
pub(crate) struct Desk {
    pub texts: Vec<String>,
    pub preset_name: String,
    pub window_size: Option<[u32; 2]>,
    pub notice: Option<Mistake>,
    /// Edits that the host has not yet passed back.
    edits: Vec<Option<Edit>>,
    pub handed: Handover,
    sender: triple_buffer::Input<Handover>,
}

#[derive(Clone, Copy)]
struct Edit {
    wanted: f32,
    /// It stands only until the host next changes its parameter.
    changes_before: u32,
    played_before_us: u64,
}

/// Parsed texts on their way to the audio thread. The sender frees the ones that it replaces.
#[derive(Clone)]
pub(crate) struct Handover {
    pub texts: Erased,
    pub targets: Targets,
    /// How many states have been loaded.
    pub loads: u32,
}

/// The audio thread's ends of the channels.
pub(crate) struct Link {
    pub store: Arc<Store>,
    pub handover: triple_buffer::Output<Handover>,
    pub feed: Feed,
}

impl Link {
    pub fn new(info: &'static Info) -> Self {
        let patch = Patch::new(info);
        let parsed = patch.parse_texts();
        let notice = parsed.as_ref().err().cloned();
        let (texts, targets) = parsed.unwrap_or_else(|_| (Arc::new(()), Targets::default()));
        let handed = Handover { texts, targets, loads: 0 };
        let (sender, handover) = triple_buffer::triple_buffer(&handed);
        let (monitor, feed) = monitor::pair(info);
        let param_changes = Arc::default();
        let desk = Desk {
            texts: patch.texts,
            preset_name: String::new(),
            window_size: None,
            notice,
            edits: vec![None; info.params.len()],
            handed,
            sender,
        };
        let params =
            info.params.iter().map(|param| HostParam::new(param, &param_changes)).collect();
        let (played_us, desk) = (AtomicU64::new(0), Mutex::new(desk));
        let store = Store { info, params, param_changes, monitor, played_us, desk };
        Self { store: Arc::new(store), handover, feed }
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Store {
    pub fn desk(&self) -> MutexGuard<'_, Desk> {
        lock(&self.desk)
    }

    /// Takes a patch's texts. With `is_load`, the audio thread starts afresh on meeting them.
    pub fn take_texts(&self, patch: &Patch, is_load: bool) -> Result<(), Mistake> {
        let (texts, targets) = patch.parse_texts()?;
        let mut desk = self.desk();
        let handed =
            Handover { texts, targets, loads: desk.handed.loads.wrapping_add(is_load.into()) };
        desk.texts.clone_from(&patch.texts);
        desk.sender.write(handed.clone());
        desk.handed = handed;
        self.monitor.touch();
        Ok(())
    }

    /// Remembers where the editor has put a parameter, since an idle host does not pass it back.
    pub fn note_edit(&self, index: usize, wanted: f32) {
        let changes_before = self.params[index].changes();
        let played_before_us = self.played_us.load(Ordering::Relaxed);
        self.desk().edits[index] = Some(Edit { wanted, changes_before, played_before_us });
        self.monitor.touch();
    }

    /// The position of an edit that the host has yet to pass back.
    pub fn pending_edit(&self, index: usize) -> Option<f32> {
        let (edit, param) = (self.desk().edits[index]?, &self.params[index]);
        let waited_us = self.played_us.load(Ordering::Relaxed).wrapping_sub(edit.played_before_us);
        let is_pending = edit.changes_before == param.changes()
            && edit.wanted != param.stored()
            && waited_us < EDIT_PATIENCE_US;
        is_pending.then_some(edit.wanted)
    }

    pub fn note_played(&self, seconds: f64) {
        self.played_us.fetch_add((seconds * 1e6) as u64, Ordering::Relaxed);
    }

    pub fn param_changes(&self) -> u32 {
        self.param_changes.load(Ordering::Acquire)
    }
}

// SAFETY: the pointers lead into `self.params`, which is never moved or changed while `self` lives.
unsafe impl Params for Store {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let params = self.info.params.iter().zip(&self.params);
        params.map(|(param, host)| (param.id.into(), host.pointer(), String::new())).collect()
    }

    fn serialize_fields(&self) -> Fields {
        let params = self.info.params.iter().enumerate();
        let edits = params.filter_map(|(index, param)| Some((param, self.pending_edit(index)?)));
        let mut fields: Fields = edits.map(|(param, at)| state::edit_field(param, at)).collect();
        let desk = self.desk();
        fields.extend(state::fields(self.info, &desk.texts));
        let window = desk.window_size.map(|[width, height]| format!("{width}x{height}"));
        fields.extend(window.map(|size| (WINDOW_FIELD.into(), size)));
        fields.insert(PRESET_FIELD.into(), desk.preset_name.clone());
        fields
    }

    /// The fields have been through [`state::filter`].
    fn deserialize_fields(&self, fields: &Fields) {
        let loaded = match fields.get(REFUSAL_FIELD) {
            Some(reason) => Err(Mistake::new(reason)),
            None => Patch::with_texts(self.info, fields).and_then(|it| self.take_texts(&it, true)),
        };
        let mut desk = self.desk();
        if loaded.is_ok() {
            let size = fields.get(WINDOW_FIELD).and_then(|size| size.split_once('x'));
            let size =
                size.and_then(|(width, height)| Some([width.parse().ok()?, height.parse().ok()?]));
            desk.window_size = size.or(desk.window_size);
            desk.preset_name = fields.get(PRESET_FIELD).cloned().unwrap_or_default();
            desk.edits.fill(None);
        }
        desk.notice = loaded.err();
        self.monitor.touch();
    }
}
