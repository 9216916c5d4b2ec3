//! What covers the window until it is answered.

mod chooser;
mod disks;
mod save;
mod text;

use std::path::Path;

use egui::{Align, Button, Color32, Frame, Id, Layout, Modal, RichText, Ui, vec2};

use self::chooser::Chooser;
use self::save::SaveForm;
use self::text::TextForm;
use crate::model::{FileAction, Request};
use crate::{Model, theme};

pub(crate) enum Dialog {
    File { title: String, chooser: Chooser, action: FileAction },
    Save(SaveForm),
    Text(TextForm),
}

pub(crate) enum Answer<T> {
    Pending,
    Cancelled,
    Given(T),
}

impl Dialog {
    pub fn new(request: Request, model: &Model) -> Self {
        let folder = model.last_folder.borrow().clone();
        match request {
            Request::OpenFile { title, extensions, action } => {
                Self::File { title, chooser: Chooser::to_open(folder, &extensions), action }
            }
            Request::SaveFile { title, name, action } => {
                Self::File { title, chooser: Chooser::to_save(folder, &name), action }
            }
            Request::SavePreset => Self::Save(SaveForm::new(model)),
            Request::EditText(field) => Self::Text(TextForm::new(field, model.text(&field))),
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ui: &Ui, model: &Model) -> bool {
        let (title, width) = match self {
            Self::File { title, .. } => (title.clone(), 620.0),
            Self::Save(_) => ("Save preset".into(), 420.0),
            Self::Text(form) => (form.field.name.into(), 720.0),
        };
        let modal = Modal::new(Id::unique(("dialog", &title)))
            .frame(Frame::popup(ui.style()).inner_margin(18))
            .backdrop_color(Color32::from_black_alpha(150));
        let shown = modal.show(ui.ctx(), |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = 8.0;
            ui.label(RichText::new(title).heading().color(theme::TEXT));
            self.contents(ui, model)
        });
        // A click beside the dialog does not close it, since that would lose what was typed.
        shown.inner && !ui.input(|input| input.key_pressed(egui::Key::Escape))
    }

    fn contents(&mut self, ui: &mut Ui, model: &Model) -> bool {
        match self {
            Self::Save(form) => form.show(ui, model),
            Self::Text(form) => form.show(ui, model),
            Self::File { chooser, action, .. } => match chooser.show(ui) {
                Answer::Pending => true,
                Answer::Cancelled => false,
                Answer::Given(path) => {
                    model.last_folder.replace(path.parent().map(Path::to_path_buf));
                    chooser.error = action(model, &path).err().map(|error| error.to_string());
                    chooser.error.is_some()
                }
            },
        }
    }
}

/// The line for an error or a warning. It keeps its room, so that the buttons do not jump.
fn problem(ui: &mut Ui, text: Option<&str>) {
    ui.label(RichText::new(text.unwrap_or(" ")).color(theme::ALERT));
}

/// The last row: `more` on the left, then Cancel and the button that acts.
fn footer(ui: &mut Ui, verb: &str, enabled: bool, more: impl FnOnce(&mut Ui)) -> Answer<()> {
    let size = vec2(84.0, 26.0);
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().interact_size = size;
        more(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let words = RichText::new(verb).font(theme::strong(12.0)).color(theme::WELL);
            let act =
                ui.add_enabled(enabled, Button::new(words).fill(theme::accent(ui)).min_size(size));
            let cancel = ui.add(Button::new("Cancel").min_size(size));
            // The second half of a double-click must not answer a warning that the first raised.
            match (act.clicked() && !act.double_clicked(), cancel.clicked()) {
                (true, _) => Answer::Given(()),
                (_, true) => Answer::Cancelled,
                _ => Answer::Pending,
            }
        })
    });
    row.inner.inner
}
