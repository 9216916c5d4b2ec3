//! A whole number that is no parameter, such as one within a text field, with a parameter's gestures.

use std::cell::Cell;

use bitloam_shell::Param;
use egui::{Rect, Ui};

use super::holder::Holder;
use super::knob;
use crate::Model;
use crate::widgets::dial::Ring;

/// What was done to a [`figure`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FigureEdit {
    /// It was turned or typed to another value.
    Set(i32),
    /// It was double-clicked, or reset from its menu.
    Reset,
}

/// Fills `rect` with a figure that looks and turns like a [`number`](crate::number), but whose
/// `value` the caller keeps. `scale` gives its range and unit, and an ID that no neighbour has.
pub fn figure(
    ui: &mut Ui,
    rect: Rect,
    model: &Model,
    (name, tip): (&str, &str),
    scale: &Param,
    value: i32,
) -> Option<FigureEdit> {
    let figure = Figure { name, tip, value, edit: Cell::new(None) };
    knob::figure(ui, rect, &figure, scale);
    figure.edit.get().inspect(|_| model.begin_turn(scale.id))
}

struct Figure<'a> {
    name: &'a str,
    tip: &'a str,
    value: i32,
    edit: Cell<Option<FigureEdit>>,
}

impl Holder for Figure<'_> {
    fn name(&self, _: &Param) -> String {
        self.name.into()
    }

    fn tip(&self, _: &Param) -> String {
        self.tip.into()
    }

    fn position(&self, scale: &Param) -> f32 {
        scale.position_of(self.value.into())
    }

    fn ring(&self, _: &Param) -> Option<Ring> {
        None
    }

    fn set_position(&self, scale: &Param, position: f32) {
        let value = scale.value_at(position.clamp(0.0, 1.0)).round() as i32;
        self.edit.set((value != self.value).then_some(FigureEdit::Set(value)));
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
