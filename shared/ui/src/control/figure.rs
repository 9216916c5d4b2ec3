//! A number that is no parameter, such as one within a text field, with a parameter's gestures.

use std::cell::Cell;

use bitloam_shell::{InputError, Param};
use egui::{Rect, Ui};

use super::holder::Holder;
use super::knob;
use crate::Model;
use crate::widgets::dial::Ring;

/// What was done to a [`Figure`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FigureEdit {
    /// It was turned or typed to another value.
    Set(f64),
    /// It was double-clicked, or reset from its menu.
    Reset,
}

/// A figure that looks and turns like a [`number`](crate::number), but whose value the caller keeps.
#[must_use]
pub struct Figure<'a> {
    scale: Param,
    name: &'a str,
    tip: &'a str,
    value: f64,
    reset_word: Option<&'a str>,
    is_reset: bool,
    starts_typing: bool,
    edit: Cell<Option<FigureEdit>>,
}

impl<'a> Figure<'a> {
    /// `scale` gives its range, unit, name and tip, and an ID that no neighbour has.
    pub fn new(scale: Param, value: f64) -> Self {
        let (name, tip, edit) = (scale.name, scale.tip, Cell::new(None));
        Self {
            scale,
            name,
            tip,
            value,
            reset_word: None,
            is_reset: false,
            starts_typing: false,
            edit,
        }
    }

    /// Gives it another name and tip than its scale's.
    pub fn named(self, name: &'a str, tip: &'a str) -> Self {
        Self { name, tip, ..self }
    }

    /// Typing `word` resets it, and that word is what it shows while it `is_reset`.
    pub fn resets_to(self, word: &'a str, is_reset: bool) -> Self {
        Self { reset_word: Some(word), is_reset, ..self }
    }

    /// Gives it the keyboard, in the frame in which its form opens.
    pub fn starts_typing(self, starts_typing: bool) -> Self {
        Self { starts_typing, ..self }
    }

    /// Fills `rect` with it.
    pub fn show(self, ui: &mut Ui, rect: Rect, model: &Model) -> Option<FigureEdit> {
        if self.starts_typing {
            knob::start_typing(ui, &self, &self.scale);
        }
        knob::figure(ui, rect, &self, &self.scale);
        self.edit.get().inspect(|_| model.begin_turn(self.scale.id))
    }

    /// The same, for a caller to whom a reset means the scale's default. Returns the value.
    pub fn value(self, ui: &mut Ui, rect: Rect, model: &Model) -> f64 {
        let (present, default) = (self.value, self.scale.value_at(self.scale.default_position()));
        match self.show(ui, rect, model) {
            Some(FigureEdit::Set(value)) => value,
            Some(FigureEdit::Reset) => default,
            None => present,
        }
    }
}

impl Holder for Figure<'_> {
    fn name(&self, _: &Param) -> String {
        self.name.into()
    }

    fn tip(&self, _: &Param) -> String {
        self.tip.into()
    }

    fn position(&self, scale: &Param) -> f32 {
        scale.position_of(self.value)
    }

    fn words(&self, scale: &Param) -> String {
        let word = self.reset_word.filter(|_| self.is_reset);
        word.map_or_else(|| scale.show(self.position(scale)), String::from)
    }

    fn ring(&self, _: &Param) -> Option<Ring> {
        None
    }

    fn set_position(&self, scale: &Param, position: f32) {
        let value = scale.value_at(position.clamp(0.0, 1.0));
        self.edit.set((self.is_reset || value != self.value).then_some(FigureEdit::Set(value)));
    }

    fn take_typed(&self, scale: &Param, typed: &str) -> Result<(), InputError> {
        match self.reset_word.is_some_and(|word| word.eq_ignore_ascii_case(typed.trim())) {
            true => self.reset(scale),
            false => self.set_position(scale, scale.read_over(typed, self.position(scale))?),
        }
        Ok(())
    }

    fn reset(&self, _: &Param) {
        self.edit.set(Some(FigureEdit::Reset));
    }

    fn options(&self, ui: &mut Ui, scale: &Param) {
        if ui.button("Reset to default").clicked() {
            self.reset(scale);
        }
    }
}
