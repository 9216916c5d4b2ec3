//! When a pattern cannot follow a tuning.

use super::shown::{knobs, plays_cycle};
use crate::params::TUNE;
use bitloam_dsp::oscillator::CycleFinder;
use bitloam_shell::Tuning;
use bitloam_shell::common::{FINE, TRANSPOSE};
use bitloam_ui::Model;

/// A scale of few notes takes its top keys far beyond this, where nobody plays.
const HIGHEST_PLAYED_NOTE: f64 = 127.0;

pub fn warning(finder: &mut CycleFinder, model: &Model, tuning: &Tuning) -> Option<String> {
    if model.is(&TUNE, "fixed") {
        return Some("Tune is Fixed, which ignores the tuning".into());
    }
    let at_a4 = knobs(model);
    if plays_cycle(&at_a4, finder.study(at_a4.recipe, at_a4.dac)) {
        return None;
    }
    let shift = model.value(&TRANSPOSE) + model.value(&FINE) / 100.0;
    let ceiling_note = 69.0 + 12.0 * (at_a4.recipe.ceiling_hz() / at_a4.clock_hz).log2() - shift;
    let mut played = tuning.notes().filter(|&(_, note)| note <= HIGHEST_PLAYED_NOTE);
    match played.find(|&(_, note)| note > ceiling_note + 1e-9) {
        Some((key, _)) => Some(format!("From key {key} the clock's ceiling stops the tuning")),
        None => at_a4.in_tune.then(|| "No cycle to tune: the tuning only moves the clock".into()),
    }
}
