//! A record of what a plugin tells its host. Writing to it neither allocates nor waits.

use crate::{Note, ParamId};
use std::cell::Cell;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

/// Later entries are dropped until the journal is read.
const CAPACITY: usize = 1024;

/// One call from a plugin to its host.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Told {
    /// It wants to be activated anew.
    Restart,
    /// Its latency is new. In VST3 that asks for a restart too.
    LatencyChanged,
    /// Its tail is new.
    TailChanged,
    /// The song needs saving.
    Dirty,
    /// Its parameters' values are to be read again.
    RescanValues,
    /// Something else about it is to be read again.
    RescanInfo,
    /// A gesture starts.
    BeginEdit(ParamId),
    /// A value of its own making, as [`crate::Event::Param`] has it.
    Edit(ParamId, f64),
    /// A gesture ends.
    EndEdit(ParamId),
    /// Its editor wants this width and height.
    Resize(u32, u32),
    /// It wants the host's menu on a parameter, at this x and y in its window.
    Menu(ParamId, i32, i32),
    /// It has put a timer or a descriptor into the run loop.
    Registered,
    /// It has taken one out.
    Unregistered,
    /// It has loaded a preset.
    PresetLoaded,
    /// It could not load a preset.
    PresetError,
    /// The journal was full, and what followed is lost.
    Overflow,
}

/// Where a call came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thread {
    /// The thread that created the plugin.
    Main,
    /// Any thread, while it is inside a call to a [`crate::Processor`].
    Audio,
    /// One of the plugin's own.
    Other,
}

thread_local! {
    static IS_AUDIO: Cell<bool> = const { Cell::new(false) };
}

/// Tells living threads apart. Asking for a thread's ID may allocate.
fn thread_mark() -> usize {
    IS_AUDIO.with(|cell| std::ptr::from_ref(cell).addr())
}

/// Makes this thread the audio thread for one call.
pub(crate) fn on_audio_thread<T>(call: impl FnOnce() -> T) -> T {
    IS_AUDIO.set(true);
    let result = call();
    IS_AUDIO.set(false);
    result
}

pub(crate) struct Journal {
    main_thread: usize,
    sender: SyncSender<(Told, Thread)>,
    receiver: Mutex<Receiver<(Told, Thread)>>,
    /// Apart from the rest, which they would crowd out.
    ended_notes: (SyncSender<Note>, Mutex<Receiver<Note>>),
}

impl Journal {
    /// The calling thread is the main thread.
    pub fn new() -> Self {
        let (sender, receiver) = sync_channel(CAPACITY);
        let (note_sender, note_receiver) = sync_channel(CAPACITY);
        let ended_notes = (note_sender, Mutex::new(note_receiver));
        Self { main_thread: thread_mark(), sender, receiver: Mutex::new(receiver), ended_notes }
    }

    pub fn thread(&self) -> Thread {
        match (IS_AUDIO.get(), thread_mark() == self.main_thread) {
            (true, _) => Thread::Audio,
            (false, true) => Thread::Main,
            (false, false) => Thread::Other,
        }
    }

    pub fn note(&self, told: Told) {
        _ = self.sender.try_send((told, self.thread()));
    }

    pub fn note_end(&self, note: Note) {
        _ = self.ended_notes.0.try_send(note);
    }

    pub fn take_ended_notes(&self) -> Vec<Note> {
        lock(&self.ended_notes.1).try_iter().collect()
    }

    pub fn take(&self) -> Vec<(Told, Thread)> {
        let mut entries: Vec<_> = lock(&self.receiver).try_iter().collect();
        entries.extend((entries.len() >= CAPACITY).then_some((Told::Overflow, Thread::Main)));
        entries
    }
}

/// Locks without a panic, which could not unwind through the plugin.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
