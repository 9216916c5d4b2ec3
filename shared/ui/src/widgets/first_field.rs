//! Gives a dialog or a popup the keyboard, so that typing never goes to the host.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Id, Key, Ui};

/// The field that typing goes to in a dialog or a popup. Make a new one for each opening, and call
/// it just before the field is added.
#[derive(Clone, Copy, Debug, Default)]
pub struct FirstField {
    has_had_focus: bool,
}

impl FirstField {
    /// Focuses the field whenever nothing else in its dialog has the focus. The first time,
    /// `suggested` is selected, so that typing replaces it.
    pub fn keep_focus(&mut self, ui: &Ui, id: Id, suggested: &str) {
        let focused = ui.memory(|memory| memory.focused());
        let holder = focused.and_then(|id| ui.ctx().read_response(id));
        if holder.is_some_and(|holder| holder.layer_id == ui.layer_id()) {
            return;
        }
        ui.ctx().request_repaint();
        // The click or the key that opens or closes the dialog must not reach the field.
        let is_busy = ui.input(|input| {
            input.pointer.any_click()
                || input.key_pressed(Key::Enter)
                || input.key_pressed(Key::Escape)
        });
        if is_busy || ui.is_sizing_pass() || !ui.is_enabled() {
            return;
        }
        if !std::mem::replace(&mut self.has_had_focus, true) {
            let mut state = TextEditState::default();
            let end = CCursor::new(suggested.chars().count());
            state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), end)));
            state.store(ui.ctx(), id);
        }
        ui.memory_mut(|memory| memory.request_focus(id));
    }
}
