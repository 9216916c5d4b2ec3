//! One line of typing that is checked when it is entered. Refused text stays, with the reason.

use bitloam_shell::InputError;
use egui::text::{CCursor, CCursorRange};
use egui::{
    Align2, Frame, Id, Key, Layout, Margin, Popup, PopupKind, Rect, Response, RichText, Stroke,
    StrokeKind, TextEdit, Ui,
};

use super::region;
use crate::theme;

/// Text that has been typed but not yet taken.
#[derive(Clone, Default)]
pub(crate) struct Draft {
    text: String,
    pub error: Option<String>,
    /// It has just been opened with this text, all of which is to be selected.
    is_fresh: bool,
    /// Leaving text as it was opened must not round the value behind it.
    is_edited: bool,
    /// It was opened in case typing follows, and goes if the pointer leaves before any does.
    is_offer: bool,
}

impl Draft {
    pub fn of(ui: &Ui, id: Id) -> Option<Self> {
        ui.data(|data| data.get_temp(id))
    }
}

/// Starts a draft, and gives it the keyboard.
pub(crate) fn open(ui: &Ui, id: Id, text: &str) {
    let draft = Draft { text: text.into(), is_fresh: true, ..Draft::default() };
    ui.data_mut(|data| data.insert_temp(id, draft));
}

/// Starts a draft that only lasts while [`renew_offer`] says so, or once it is typed in.
pub(crate) fn offer(ui: &Ui, id: Id, text: &str) {
    let draft = Draft { text: text.into(), is_fresh: true, is_offer: true, ..Draft::default() };
    ui.data_mut(|data| data.insert_temp(id, draft));
}

/// Keeps an untouched offer on `text` while the pointer is in `rect`, and else withdraws it.
pub(crate) fn renew_offer(ui: &Ui, rect: Rect, id: Id, text: &str) {
    match Draft::of(ui, id).filter(|draft| draft.is_offer && !draft.is_edited) {
        Some(_) if !ui.rect_contains_pointer(rect) => {
            close(ui, id);
            ui.memory_mut(|memory| memory.surrender_focus(id));
        }
        Some(draft) if draft.text != text => offer(ui, id, text),
        _ => {}
    }
}

/// Forgets a draft.
pub(crate) fn close(ui: &Ui, id: Id) {
    ui.data_mut(|data| data.remove::<Draft>(id));
}

/// Shows the draft, or else `stored`. Enter, or leaving the field, hands the draft to `take`.
pub(crate) fn show(
    ui: &mut Ui,
    rect: Rect,
    id: Id,
    name: &str,
    stored: &str,
    take: impl FnOnce(&str) -> Result<(), InputError>,
) -> Response {
    let mut draft = Draft::of(ui, id).unwrap_or(Draft { text: stored.into(), ..Draft::default() });
    // Focus that is given during a click would be lost again at once.
    if draft.is_fresh && !ui.input(|input| input.pointer.any_click()) {
        draft.is_fresh = false;
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        let end = CCursor::new(draft.text.chars().count());
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), end)));
        TextEdit::store_state(ui.ctx(), id, state);
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    super::well(ui, rect);
    let edit = TextEdit::singleline(&mut draft.text)
        .id(id)
        .frame(Frame::NONE.inner_margin(Margin::symmetric(5, 0)))
        .align(Align2::LEFT_CENTER)
        .text_color(theme::TEXT);
    let mut room = region(ui, rect, Layout::centered_and_justified(egui::Direction::TopDown));
    room.spacing_mut().interact_size.y = rect.height();
    let response = room.add(edit).accessible_name(name);
    if response.changed() {
        (draft.is_edited, draft.error) = (true, None);
    }

    let pressed = |key| ui.input_mut(|input| input.consume_key(Default::default(), key));
    let mut keep = response.has_focus() || draft.is_fresh || draft.error.is_some();
    if response.lost_focus() {
        let (entered, escaped) = (pressed(Key::Enter), pressed(Key::Escape));
        draft.error = (draft.is_edited && !escaped)
            .then(|| take(&draft.text).err().map(|error| error.to_string()))
            .flatten();
        keep = draft.error.is_some();
        if keep && entered {
            response.request_focus();
        }
    }

    let outline = if draft.error.is_some() { theme::ALERT } else { theme::accent(ui) };
    if keep {
        let stroke = Stroke::new(1.0, outline);
        ui.painter().rect_stroke(rect, theme::FIELD_RADIUS, stroke, StrokeKind::Inside);
    }
    if let (Some(error), true) = (&draft.error, response.has_focus() || response.hovered()) {
        let bubble = Popup::from_response(&response).id(id.with("error")).kind(PopupKind::Tooltip);
        bubble.interactable(false).gap(4.0).width(320.0).show(|ui| {
            ui.label(RichText::new(error).color(theme::ALERT));
        });
    }
    // An untouched field follows the stored text, should a preset change it.
    if keep && (draft.is_edited || draft.text != stored || draft.is_fresh) {
        ui.data_mut(|data| data.insert_temp(id, draft));
    } else {
        close(ui, id);
    }
    response
}
