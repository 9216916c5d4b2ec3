//! The key that the pointer holds on the editor's keyboard.
//!
//! It is a state and not a queue of events, so that no note-off can be dropped.

use std::sync::atomic::{AtomicU32, Ordering};

/// The latest press of a key.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Touch {
    /// Differs from that of the press before.
    pub serial: u8,
    pub key: u8,
    /// From 1 to 127.
    pub velocity: u8,
    pub is_down: bool,
}

#[derive(Default)]
pub(crate) struct Keyboard(AtomicU32);

impl Keyboard {
    pub fn touch(&self) -> Touch {
        let [serial, key, velocity, is_down] = self.0.load(Ordering::Relaxed).to_be_bytes();
        Touch { serial, key, velocity, is_down: is_down != 0 }
    }

    pub fn press(&self, key: u8, velocity: u8) {
        let bytes = [self.touch().serial.wrapping_add(1), key.min(127), velocity.clamp(1, 127), 1];
        self.0.store(u32::from_be_bytes(bytes), Ordering::Relaxed);
    }

    pub fn lift(&self) {
        self.0.fetch_and(!1, Ordering::Relaxed);
    }
}
