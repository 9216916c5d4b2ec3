//! What the host, the editor and the audio thread share.
//!
//! Parameters are atomics that all three touch. Texts belong to the other two threads, which parse
//! them and hand the result to the audio thread. Only they ever take a lock.

use super::keyboard::Keyboard;
use super::monitor::{self, Feed, Monitor};
use super::mts;
use super::param_cell::ParamCell;
use crate::settings::info::ParsedTexts;
use crate::settings::locks::Locks;
use crate::settings::shell_texts::ShellTexts;
use crate::settings::{Info, InputError, Patch};
use bitloam_dsp::phrase::Phrase;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) struct Store {
    pub info: &'static Info,
    pub params: Box<[ParamCell]>,
    pub monitor: Monitor,
    pub keyboard: Keyboard,
    /// The [`Handover::loads`] that the audio thread has taken up.
    pub loads_taken: AtomicU32,
    /// Counts changes to parameters and texts, so that nobody has to poll them all.
    param_changes: AtomicU32,
    played_us: AtomicU64,
    main: Mutex<MainState>,
    _mts_client: Option<mts::Client>,
}

/// The part that the audio thread never sees.
pub(crate) struct MainState {
    pub texts: Vec<String>,
    pub preset_name: String,
    pub window_size: Option<[u32; 2]>,
    pub locks: Locks,
    pub zoom_percent: Option<u32>,
    pub notice: Option<InputError>,
    /// Counts the presets and states that have taken the place of all settings.
    pub replacements: u64,
    /// Whether nothing has been loaded, or edited in the editor.
    pub is_fresh: bool,
    /// A newer release's state, which is saved back in place of the settings.
    pub refused_json: Option<Vec<u8>>,
    /// The held audio that came with a state or an earlier activation, at its own rate.
    pub loaded_phrase: Option<Arc<Phrase>>,
    /// Where the audio thread keeps what it captures, and its sample rate.
    pub phrase_room: Option<(Arc<Phrase>, f64)>,
    pub handed: Handover,
    sender: triple_buffer::Input<Handover>,
}

impl MainState {
    /// Sends a changed [`Self::handed`] to the audio thread.
    pub fn hand_over(&mut self) {
        self.sender.write(self.handed.clone());
    }
}

/// Parsed texts on their way to the audio thread. The sender frees the ones that it replaces.
#[derive(Clone)]
pub(crate) struct Handover {
    pub texts: ParsedTexts,
    pub shell_texts: ShellTexts,
    /// [`MainState::loaded_phrase`], at the engine's rate.
    pub phrase: Option<Arc<Phrase>>,
    /// Counts the times that the audio thread had to start afresh, as for a loaded state.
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
        let (texts, shell_texts) = parsed.unwrap_or_else(|_| (Arc::new(()), ShellTexts::default()));
        let handed = Handover { texts, shell_texts, phrase: None, loads: 0 };
        let (sender, handover) = triple_buffer::triple_buffer(&handed);
        let (monitor, feed) = monitor::pair(info);
        let main = MainState {
            texts: patch.texts,
            preset_name: String::new(),
            window_size: None,
            locks: Locks::default(),
            zoom_percent: None,
            notice,
            replacements: 0,
            is_fresh: true,
            refused_json: None,
            loaded_phrase: None,
            phrase_room: None,
            handed,
            sender,
        };
        let store = Store {
            info,
            params: info.params.iter().map(ParamCell::new).collect(),
            monitor,
            keyboard: Keyboard::default(),
            loads_taken: 0.into(),
            param_changes: 0.into(),
            played_us: 0.into(),
            main: main.into(),
            _mts_client: info.has_voice_stage().then(mts::Client::register).flatten(),
        };
        Self { store: Arc::new(store), handover, feed }
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Store {
    pub fn main_state(&self) -> MutexGuard<'_, MainState> {
        lock(&self.main)
    }

    /// Takes a patch's texts. The sound goes on.
    pub fn take_texts(&self, patch: &Patch) -> Result<(), InputError> {
        let (texts, shell_texts) = patch.parse_texts()?;
        let mut main = self.main_state();
        (main.handed.texts, main.handed.shell_texts) = (texts, shell_texts);
        main.texts.clone_from(&patch.texts);
        main.hand_over();
        self.param_changes.fetch_add(1, Ordering::Release);
        self.monitor.touch();
        Ok(())
    }

    /// From here on, the settings are what the user wants saved.
    pub fn adopt_settings(&self) {
        let mut main = self.main_state();
        (main.is_fresh, main.refused_json) = (false, None);
    }

    pub fn set(&self, index: usize, position: f32) {
        if self.params[index].set(position) {
            self.param_changes.fetch_add(1, Ordering::Release);
        }
    }

    pub fn modulate(&self, index: usize, offset: f32) {
        if self.params[index].modulate(offset) {
            self.param_changes.fetch_add(1, Ordering::Release);
        }
    }

    /// Remembers where a parameter has been put, since an idle host does not pass it back.
    pub fn note_edit(&self, index: usize, wanted: f32) {
        self.params[index].note_edit(wanted, self.played_us.load(Ordering::Relaxed));
        self.monitor.touch();
    }

    /// The position of an edit that the host has yet to pass back.
    pub fn pending_edit(&self, index: usize) -> Option<f32> {
        self.params[index].pending_edit(self.played_us.load(Ordering::Relaxed))
    }

    /// Where a knob stands. It follows edits at once, even while the host is idle.
    pub fn position(&self, index: usize) -> f32 {
        self.pending_edit(index).unwrap_or_else(|| self.params[index].stored())
    }

    /// All settings as they are now.
    pub fn patch(&self) -> Patch {
        let mut patch = Patch::new(self.info);
        patch.positions = (0..self.params.len()).map(|index| self.position(index)).collect();
        patch.texts.clone_from(&self.main_state().texts);
        patch
    }

    /// A preset's settings, but for those that are locked.
    pub fn keeping_locks(&self, wanted: &Patch) -> Patch {
        let locks = self.main_state().locks.clone();
        locks.keep(&self.patch(), wanted)
    }

    pub fn note_played(&self, seconds: f64) {
        self.played_us.fetch_add((seconds * 1e6) as u64, Ordering::Relaxed);
    }

    pub fn param_changes(&self) -> u32 {
        self.param_changes.load(Ordering::Acquire)
    }
}
