//! The scale of the values that CLAP hosts store.

use crate::link::param_cell::step_count;
use crate::settings::Param;

/// Hosts see a parameter's position, or the index of its step.
pub(super) fn value_at(param: &Param, position: f32) -> f64 {
    match step_count(param) {
        Some(steps) => (f64::from(position) * f64::from(steps)).round(),
        None => position.into(),
    }
}

pub(super) fn position_of(param: &Param, value: f64) -> f32 {
    value as f32 / step_count(param).unwrap_or(1) as f32
}
