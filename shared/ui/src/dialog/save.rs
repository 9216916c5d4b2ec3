//! Saving a preset. One of the same name is only replaced after a warning.

use bitloam_shell::{Preset, PresetFile, quote};
use egui::{Button, Key, TextEdit, Ui};

use super::{Answer, footer, problem};
use crate::Model;
use crate::model::categories;
use crate::widgets::FirstField;

/// Any other can be typed.
const MAX_OFFERED_CATEGORIES: usize = 20;

pub(crate) struct SaveForm {
    name: String,
    description: String,
    category: String,
    name_field: FirstField,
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
        let present = model.present_preset(&listing.entries);
        let description = present.map(|index| listing.entries[index].preset.description.clone());
        let name = if named(&name).is_some_and(|entry| entry.path.is_some()) {
            name
        } else {
            let stem = if name.is_empty() { "My sound" } else { &name };
            let numbered = (2..).map(|number| format!("{stem} {number}"));
            [stem.to_owned()]
                .into_iter()
                .chain(numbered)
                .find(|name| named(name).is_none())
                .unwrap_or_default()
        };
        Self {
            name,
            description: description.unwrap_or_default(),
            category: present.map_or("", |index| listing.category(index)).into(),
            name_field: FirstField::default(),
            warned: false,
            message: None,
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ui: &mut Ui, model: &Model) -> bool {
        let mut entered = false;
        let ids = ui.scope_id();
        self.name_field.keep_focus(ui, ids.with("Name"), &self.name);
        for (name, text) in [
            ("Name", &mut self.name),
            ("Description", &mut self.description),
            ("Category", &mut self.category),
        ] {
            let caption = ui.label(name);
            let edit = TextEdit::singleline(text)
                .id(ids.with(name))
                .desired_width(f32::INFINITY)
                .margin(5);
            let field = ui.add(edit).labelled_by(caption.id);
            entered |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if field.changed() {
                (self.warned, self.message) = (false, None);
            }
        }
        ui.horizontal_wrapped(|ui| self.offer_categories(ui, model));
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

    fn offer_categories(&mut self, ui: &mut Ui, model: &Model) {
        let listing = model.listing();
        for word in categories(model.info(), &listing).into_iter().take(MAX_OFFERED_CATEGORIES) {
            let is_chosen = word.to_lowercase() == self.category.trim().to_lowercase();
            if ui.add(Button::new(word).selected(is_chosen)).clicked() {
                self.category = if is_chosen { String::new() } else { word.into() };
            }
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
        match model.library.save_file(&PresetFile::new(preset, &self.category), self.warned) {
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
