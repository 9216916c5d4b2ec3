//! Saving a preset. One of the same name is only replaced after a warning.

use bitloam_shell::{Preset, quote};
use egui::{Key, TextEdit, Ui};

use super::{Answer, footer, problem};
use crate::Model;

pub(crate) struct SaveForm {
    name: String,
    description: String,
    /// The user has been told that the name is taken.
    warned: bool,
    message: Option<String>,
}

impl SaveForm {
    /// Suggests the present preset's name, so that saving works without a keyboard.
    pub fn new(model: &Model) -> Self {
        let name = model.remote.preset_name();
        let listing = model.listing();
        let named = |name: &str| listing.entries.iter().rfind(|entry| entry.preset.name == name);
        let description = named(&name).map(|entry| entry.preset.description.clone());
        let name = if named(&name).is_some_and(|entry| entry.path.is_some()) {
            name
        } else {
            let stem = if name.is_empty() { "My sound" } else { &name };
            let mut numbered = (2..).map(|number| format!("{stem} {number}"));
            numbered.find(|name| named(name).is_none()).unwrap_or_default()
        };
        Self { name, description: description.unwrap_or_default(), warned: false, message: None }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ui: &mut Ui, model: &Model) -> bool {
        let mut entered = false;
        for (name, text) in [("Name", &mut self.name), ("Description", &mut self.description)] {
            let caption = ui.label(name);
            let edit = TextEdit::singleline(text).desired_width(f32::INFINITY).margin(5);
            let field = ui.add(edit).labelled_by(caption.id);
            entered |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if field.changed() {
                (self.warned, self.message) = (false, None);
            }
        }
        problem(ui, self.message.as_deref());
        let verb = if self.warned { "Replace" } else { "Save preset" };
        match footer(ui, verb, !self.name.trim().is_empty(), |_| ()) {
            Answer::Cancelled => false,
            Answer::Given(()) => !self.save(model),
            // Only the button replaces a preset: Enter twice is too easy.
            Answer::Pending if entered && !self.warned => !self.save(model),
            Answer::Pending => true,
        }
    }

    /// Returns whether it was saved.
    fn save(&mut self, model: &Model) -> bool {
        let name = self.name.trim();
        if !self.warned && model.library.has_user_preset(name) {
            self.warned = true;
            self.message = Some(format!("You have a preset named {} already.", quote(name)));
            return false;
        }
        let description = self.description.trim().into();
        let preset = Preset { name: name.into(), description, patch: model.patch() };
        match model.library.save(&preset, self.warned) {
            Ok(_) => {
                model.remote.set_preset_name(name);
                model.forget_listing();
                model.notify(format!("Saved {}", quote(name)));
                true
            }
            Err(error) => {
                self.message = Some(error.to_string());
                false
            }
        }
    }
}
