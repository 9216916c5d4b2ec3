//! A large field, for text that does not fit on a line.

use bitloam_shell::TextField;
use egui::{ScrollArea, TextEdit, Ui};

use super::{Answer, footer, problem};
use crate::Model;
use crate::widgets::FirstField;

pub(crate) struct TextForm {
    pub field: TextField,
    text: String,
    error: Option<String>,
    first_field: FirstField,
}

impl TextForm {
    pub fn new(field: TextField, text: String) -> Self {
        Self { field, text, error: None, first_field: FirstField::default() }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ui: &mut Ui, model: &Model) -> bool {
        ui.label(self.field.tip);
        ScrollArea::vertical().max_height(320.0).auto_shrink([false, true]).show(ui, |ui| {
            let id = ui.scope_id().with("text");
            // Nothing is selected, since one key would wipe it all.
            self.first_field.keep_focus(ui, id, "");
            let edit = TextEdit::multiline(&mut self.text).id(id).desired_rows(20).margin(8);
            ui.add(edit.desired_width(f32::INFINITY)).accessible_name("Text");
        });
        problem(ui, self.error.as_deref());
        let answer = footer(ui, "Apply", true, |ui| {
            if ui.button("Paste").on_hover_text("Replaces the text with the clipboard's").clicked()
            {
                match model.clipboard_text() {
                    Ok(text) => (self.text, self.error) = (text, None),
                    Err(error) => self.error = Some(error.to_string()),
                }
            }
            if ui.button("Copy").clicked() {
                ui.ctx().copy_text(self.text.clone());
            }
        });
        match answer {
            Answer::Pending => true,
            Answer::Cancelled => false,
            Answer::Given(()) => {
                let taken = model.try_text(&self.field, &self.text);
                self.error = taken.err().map(|error| error.to_string());
                self.error.is_some()
            }
        }
    }
}
