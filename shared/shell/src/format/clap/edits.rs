//! The editor's edits on their way to a CLAP host, which takes them on its audio thread.

use super::super::host_menu::{HostMenu, MenuRequest};
use super::super::number_of;
use super::events::header;
use super::host::Host;
use super::scale::value_at;
use crate::link::remote::{Gesture, Reporter};
use crate::link::store::{Store, lock};
use clap_sys::events::*;
use std::ptr::{from_ref, null_mut};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex};

const ROOM: usize = 4096;
/// When a host takes none for long, moves are left out first, so that each gesture can still end.
const ROOM_FOR_ENDS: usize = 512;

#[derive(Clone, Copy)]
struct Edit {
    index: usize,
    gesture: Gesture,
    /// How many states or presets had been loaded when it was made.
    loads: u32,
}

pub(super) struct Edits {
    store: Arc<Store>,
    host: Arc<Host>,
    /// With the parameters whose gesture found no room to begin.
    sender: Mutex<(rtrb::Producer<Edit>, Vec<bool>)>,
    /// Only `process` and `flush` take this, and they never run at once.
    receiver: Mutex<rtrb::Consumer<Edit>>,
    loads: AtomicU32,
    is_song_changed: AtomicBool,
    has_left_out_moves: AtomicBool,
    pub menu: HostMenu,
}

impl Edits {
    pub fn new(store: Arc<Store>, host: Arc<Host>) -> Self {
        let (sender, receiver) = rtrb::RingBuffer::new(ROOM);
        let receiver = Mutex::new(receiver);
        // On macOS a mutex allocates when it is first taken.
        drop(lock(&receiver));
        Self {
            sender: (sender, vec![false; store.params.len()]).into(),
            receiver,
            loads: 0.into(),
            is_song_changed: false.into(),
            has_left_out_moves: false.into(),
            menu: HostMenu::default(),
            store,
            host,
        }
    }

    /// Moves that the host has yet to hear of are out of date.
    pub fn follow_load(&self) {
        self.loads.fetch_add(1, Relaxed);
    }

    /// Says what can only be said on the main thread.
    pub fn serve(&self) {
        if self.has_left_out_moves.swap(false, Acquire) {
            self.host.rescan_values();
            self.host.mark_dirty();
        }
        if self.is_song_changed.swap(false, Acquire) {
            self.host.mark_dirty();
        }
    }

    /// Has the host show the menu that the editor has asked for, if any. On the main thread.
    pub fn serve_menu(&self) {
        self.menu.serve(|request| self.host.pop_up_menu(request));
    }

    /// Hands over what is waiting. What the host has no room for waits on.
    pub fn send(&self, list: &clap_output_events) {
        let (Ok(mut receiver), Some(try_push)) = (self.receiver.try_lock(), list.try_push) else {
            return;
        };
        // SAFETY: the host gave the list and its function, and each header is the start of its event.
        let push = |event: *const clap_event_header| unsafe { try_push(list, event) };
        while let Ok(&Edit { index, gesture, loads }) = receiver.peek() {
            let param = &self.store.info.params[index];
            let param_id = number_of(param.id);
            let edge = |kind| clap_event_param_gesture {
                header: header::<clap_event_param_gesture>(kind),
                param_id,
            };
            let is_taken = match gesture {
                Gesture::Begin => push(from_ref(&edge(CLAP_EVENT_PARAM_GESTURE_BEGIN)).cast()),
                Gesture::End => push(from_ref(&edge(CLAP_EVENT_PARAM_GESTURE_END)).cast()),
                Gesture::Move(_) if loads != self.loads.load(Relaxed) => true,
                Gesture::Move(position) => {
                    let event = clap_event_param_value {
                        header: header::<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE),
                        param_id,
                        cookie: null_mut(),
                        note_id: -1,
                        port_index: -1,
                        channel: -1,
                        key: -1,
                        value: value_at(param, position),
                    };
                    push(from_ref(&event).cast())
                }
            };
            if !is_taken {
                return;
            }
            _ = receiver.pop();
        }
    }

    fn flag(&self, flag: &AtomicBool) {
        if !flag.swap(true, Release) {
            self.host.request_callback();
        }
    }
}

impl Reporter for Edits {
    /// A CLAP host does not pass an edit back, so it acts at once.
    fn gesture(&self, index: usize, gesture: Gesture) {
        if let Gesture::Move(position) = gesture {
            self.store.set(index, position);
        }
        let mut guard = lock(&self.sender);
        let (sender, are_left_out) = &mut *guard;
        let is_crowded = sender.slots() <= ROOM_FOR_ENDS;
        if gesture == Gesture::Begin {
            are_left_out[index] = is_crowded;
        }
        let is_left_out = are_left_out[index] || is_crowded && gesture != Gesture::End;
        if !is_left_out {
            _ = sender.push(Edit { index, gesture, loads: self.loads.load(Relaxed) });
        }
        drop(guard);
        if is_left_out {
            self.flag(&self.has_left_out_moves);
        }
        self.host.request_flush();
    }

    fn mark_changed(&self) {
        self.flag(&self.is_song_changed);
    }

    fn has_menu(&self) -> bool {
        self.menu.is_offered()
    }

    fn show_menu(&self, index: usize, at: [i32; 2]) {
        self.menu.post(MenuRequest { number: number_of(self.store.info.params[index].id), at });
        self.host.request_callback();
    }
}
