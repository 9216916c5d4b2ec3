//! Where a knob or a figure keeps its value: in a parameter, or with the view that shows it.

use bitloam_shell::common::ROUTES;
use bitloam_shell::{InputError, Param, Range, Unit};
use egui::Ui;

use super::{menu, tip};
use crate::Model;
use crate::widgets::dial::Ring;

/// What can be typed in place of the time of a route's cycle.
const RATE: Param = Param::new("rate", "Rate", Range::Log(1e-4, 1e4), Unit::Hertz, 1.0, "");

pub(super) trait Holder {
    /// For screen readers.
    fn name(&self, param: &Param) -> String;
    fn tip(&self, param: &Param) -> String;
    fn position(&self, param: &Param) -> f32;
    /// The value as it is read and typed.
    fn words(&self, param: &Param) -> String {
        param.show(self.position(param))
    }
    fn ring(&self, param: &Param) -> Option<Ring>;
    fn set_position(&self, param: &Param, position: f32);
    fn turn_to(&self, param: &Param, position: f32) {
        self.set_position(param, position);
    }
    fn take_typed(&self, param: &Param, typed: &str) -> Result<(), InputError> {
        param.read_over(typed, self.position(param)).map(|at| self.set_position(param, at))
    }
    fn reset(&self, param: &Param);
    /// The entries of its menu, after the one for typing.
    fn options(&self, ui: &mut Ui, param: &Param);
}

impl Holder for Model {
    fn name(&self, param: &Param) -> String {
        param.name.into()
    }

    fn tip(&self, param: &Param) -> String {
        tip::of_param(self, param)
    }

    fn position(&self, param: &Param) -> f32 {
        Model::position(self, param)
    }

    fn ring(&self, param: &Param) -> Option<Ring> {
        Model::ring(self, param)
    }

    fn set_position(&self, param: &Param, position: f32) {
        Model::set_position(self, param, position);
    }

    fn turn_to(&self, param: &Param, position: f32) {
        Model::turn_to(self, param, position);
    }

    fn take_typed(&self, param: &Param, typed: &str) -> Result<(), InputError> {
        let is_cycle = ROUTES.iter().any(|route| route.time.id == param.id);
        let as_rate = |error| {
            let position = RATE.read(typed).ok().filter(|_| is_cycle).ok_or(error)?;
            Ok(param.position_of(1.0 / RATE.value_at(position)))
        };
        let position = param.read_over(typed, Model::position(self, param)).or_else(as_rate);
        position.map(|position| Model::set_position(self, param, position))
    }

    fn reset(&self, param: &Param) {
        Model::reset(self, param);
    }

    fn options(&self, ui: &mut Ui, param: &Param) {
        menu::of_param(ui, self, param);
    }
}
