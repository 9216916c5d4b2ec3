//! The editor's edits on their way to a VST3 host, which takes them on its main thread only.
//!
//! On Windows and macOS a window runs on that thread. On X11 it has its own, so edits wait here
//! until the host's run loop comes for them.

use super::super::host_menu::{HostMenu, MenuRequest};
use super::super::number_of;
use super::run_loop::{HAS_RUN_LOOP, Registration};
use super::{menu, normalised};
use crate::link::remote::{Gesture, Reporter};
use crate::link::store::{Store, lock};
use std::collections::VecDeque;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use vst3::ComPtr;
use vst3::Steinberg::IPlugView;
use vst3::Steinberg::Linux::IRunLoop;
use vst3::Steinberg::Vst::*;

#[derive(Clone, Copy, PartialEq)]
enum Message {
    Gesture(usize, Gesture),
    SongChanged,
    /// Parameters have moved, and the host has not heard how.
    ValuesChanged,
}

/// None of these is locked while the host is called, since it may call back.
pub(super) struct Edits {
    store: Arc<Store>,
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
    /// For a view whose frame offers none.
    run_loop: Mutex<Option<ComPtr<IRunLoop>>>,
    waiting: Mutex<VecDeque<Message>>,
    registration: Mutex<Option<Registration>>,
    menu: HostMenu,
    /// The one that has the window, or null.
    view: AtomicPtr<IPlugView>,
}

impl Edits {
    pub fn new(store: Arc<Store>) -> Self {
        let (handler, run_loop, waiting, registration, menu, view) = Default::default();
        Self { store, handler, run_loop, waiting, registration, menu, view }
    }

    pub fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        replace(&self.handler, handler);
    }

    pub fn offer_run_loop(&self, run_loop: Option<ComPtr<IRunLoop>>) {
        if run_loop.is_some() {
            replace(&self.run_loop, run_loop);
        }
    }

    pub fn run_loop(&self) -> Option<ComPtr<IRunLoop>> {
        lock(&self.run_loop).clone()
    }

    pub fn set_registration(&self, registration: Option<Registration>) {
        replace(&self.registration, registration);
    }

    /// Has the host's run loop call soon, from any thread.
    pub fn wake(&self) {
        lock(&self.registration).iter().for_each(Registration::wake);
    }

    /// Says what is left to say, and lets go of the host.
    pub fn disconnect(&self) {
        self.deliver();
        self.set_registration(None);
        self.set_handler(None);
        replace(&self.run_loop, None);
    }

    /// Moves that the host has yet to hear of are out of date, as are the values that it has.
    pub fn follow_load(&self) {
        lock(&self.waiting)
            .retain(|message| !matches!(message, Message::Gesture(_, Gesture::Move(_))));
        self.tell(Message::ValuesChanged);
    }

    /// On the main thread.
    pub fn deliver(&self) {
        let next = || lock(&self.waiting).pop_front();
        std::iter::from_fn(next).for_each(|message| self.tell(message));
    }

    /// Names the view that the host's menu would belong to. It must be null before that goes.
    pub fn set_view(&self, view: *mut IPlugView) {
        self.view.store(view, Relaxed);
        let has_menu = !view.is_null() && self.is_reachable() && self.menu_handler().is_some();
        self.menu.set_offered(has_menu);
    }

    /// Has the host show the menu that the editor has asked for, if any. On the main thread.
    pub fn serve_menu(&self) {
        self.menu.serve(|request| {
            if let Some(handler) = self.menu_handler() {
                // SAFETY: this is the main thread, and a view is taken out before it goes.
                unsafe { menu::pop_up(&handler, self.view.load(Relaxed), request) };
            }
        });
    }

    fn menu_handler(&self) -> Option<ComPtr<IComponentHandler3>> {
        let handler = lock(&self.handler).clone();
        handler?.cast()
    }

    fn is_reachable(&self) -> bool {
        lock(&self.handler).is_some() && (!HAS_RUN_LOOP || lock(&self.registration).is_some())
    }

    fn tell(&self, message: Message) {
        let Some(handler) = lock(&self.handler).clone() else { return };
        let number = |index: usize| number_of(self.store.info.params[index].id);
        // SAFETY: the handler is the host's, and this is its main thread.
        unsafe {
            let rescan = || handler.restartComponent(RestartFlags_::kParamValuesChanged);
            match message {
                Message::Gesture(index, Gesture::Begin) => handler.beginEdit(number(index)),
                Message::Gesture(index, Gesture::Move(to)) => handler
                    .performEdit(number(index), normalised(&self.store.info.params[index], to)),
                Message::Gesture(index, Gesture::End) => handler.endEdit(number(index)),
                Message::SongChanged => handler
                    .cast::<IComponentHandler2>()
                    .map_or_else(rescan, |handler| handler.setDirty(1)),
                Message::ValuesChanged => rescan(),
            };
        }
    }

    fn post(&self, message: Message) {
        if !HAS_RUN_LOOP {
            return self.tell(message);
        }
        let mut waiting = lock(&self.waiting);
        if matches!(message, Message::Gesture(..)) || !waiting.contains(&message) {
            waiting.push_back(message);
        }
        drop(waiting);
        self.wake();
    }
}

/// The old value may call the host as it goes, so it goes after the lock.
fn replace<T>(place: &Mutex<Option<T>>, value: Option<T>) {
    let old = std::mem::replace(&mut *lock(place), value);
    drop(old);
}

impl Reporter for Edits {
    /// The host passes an edit back with its next block. One that cannot be reached hears the result
    /// when the window closes.
    fn gesture(&self, index: usize, gesture: Gesture) {
        match gesture {
            Gesture::Move(position) if !self.is_reachable() => {
                self.store.set(index, position);
                self.post(Message::ValuesChanged);
            }
            // A gesture may have begun while the host could still be reached.
            _ => self.post(Message::Gesture(index, gesture)),
        }
    }

    fn mark_changed(&self) {
        self.post(Message::SongChanged);
    }

    fn has_menu(&self) -> bool {
        self.menu.is_offered()
    }

    fn show_menu(&self, index: usize, at: [i32; 2]) {
        self.menu.post(MenuRequest { number: number_of(self.store.info.params[index].id), at });
        if HAS_RUN_LOOP { self.wake() } else { self.serve_menu() }
    }
}
