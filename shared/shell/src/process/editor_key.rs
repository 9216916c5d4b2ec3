//! Makes notes of the editor's keyboard.

use super::voices::{Event, Note, Notes};
use crate::link::keyboard::Touch;

/// Hosts' IDs are never negative, so its note-off ends none of their notes.
const NOTE_ID: Option<i32> = Some(-3);

/// The touch that has been played.
#[derive(Default)]
pub(super) struct EditorKey(Touch);

impl EditorKey {
    /// A click within one block is a short note, unless it `is_stale`: one that was made while the
    /// host did not play must not sound when it starts, in a bounce least of all.
    pub fn follow(&mut self, touch: Touch, is_stale: bool, mut play: impl FnMut(Event)) {
        let before = std::mem::replace(&mut self.0, touch);
        let off = Event::Off(Notes { id: NOTE_ID, ..Notes::default() });
        let is_new = touch.serial != before.serial;
        if before.is_down && (is_new || !touch.is_down) {
            play(off);
        }
        if is_new && (touch.is_down || !is_stale) {
            let note = Note { id: NOTE_ID, channel: 0, key: touch.key };
            play(Event::On(note, f32::from(touch.velocity) / 127.0));
            if !touch.is_down {
                play(off);
            }
        }
    }
}
